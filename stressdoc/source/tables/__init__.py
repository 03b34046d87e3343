"""Reads text tables and workbooks as rows of cells."""

from stressdoc.diagnostics import InputError
from stressdoc.source.folder import MEGABYTE, Folder
from stressdoc.source.tables.delimited import read_delimited
from stressdoc.source.tables.sheet import Sheet
from stressdoc.source.tables.workbook import is_workbook, read_workbook

MAX_BYTES = 200 * MEGABYTE


def read_sheet(folder: Folder, written: str, sheet: str = "", delimiter: str = "") -> Sheet:
    """The content decides the format, since many programs give text the extension .xls."""
    name = folder.name(written)
    content = folder.read(name, MAX_BYTES)
    if is_workbook(content):
        return read_workbook(content, name, sheet)
    if sheet:
        raise InputError("arguments", f"`{name}` is text, so it has no sheets", "remove `sheet=`")
    return read_delimited(folder.text(name, MAX_BYTES), name, delimiter)
