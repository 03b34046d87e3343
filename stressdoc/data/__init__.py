"""The methods that bring data into a calculation."""

from stressdoc.calc.steps import Method
from stressdoc.data.typed_table import typed_table
from stressdoc.source.folder import Folder


def methods(folder: Folder) -> dict[str, Method]:
    return {"table": typed_table}
