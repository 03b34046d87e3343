"""The methods that bring data into a calculation."""

from functools import partial

from stressdoc.calc.steps import Method
from stressdoc.data.tables import table, where
from stressdoc.source.folder import Folder


def methods(folder: Folder) -> dict[str, Method]:
    return {"table": partial(table, folder), "where": where}
