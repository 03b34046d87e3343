"""The methods that bring data into a calculation."""

from functools import partial

from stressdoc.calc.steps import Method
from stressdoc.data.chart import chart
from stressdoc.data.nastran import nastran
from stressdoc.data.plot import plot
from stressdoc.data.tables import table, where
from stressdoc.source.folder import Folder


def methods(folder: Folder) -> dict[str, Method]:
    return {
        "table": partial(table, folder),
        "where": where,
        "nastran": partial(nastran, folder, {}),
        "chart": partial(chart, folder),
        "plot": plot,
    }
