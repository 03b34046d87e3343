"""Reads one sheet of an Excel workbook, keeping error values and unsaved formulas visible."""

import io
from collections.abc import Callable, Sequence
from typing import Any

from stressdoc.diagnostics import InputError, suggest
from stressdoc.source.tables.sheet import Cell, Sheet, Unsaved, check_size
from stressdoc.source.tables.xlsx_parts import Package, misleading_format

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


def read_workbook(content: bytes, file: str, wanted: str) -> Sheet:
    try:
        return (_read_xlsx if content.startswith(_ZIP) else _read_xls)(content, file, wanted)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine's Rust is no Exception
        message = f"`{file}` is damaged, protected by a password, or not an .xlsx or .xls workbook"
        hint = "open it in a spreadsheet program and save it as .xlsx, with no password"
        raise InputError("table", message, hint) from None


def _choose(wanted: str, names: Sequence[str], holds_data: Callable[[str], bool], file: str) -> str:
    """The named sheet, or else the only one that is visible and not empty."""
    if wanted:
        alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
        if wanted not in names and len(alike) != 1:
            message = f"`{file}` has no sheet `{wanted}`"
            raise InputError("unknown-sheet", message, suggest(wanted, names))
        return wanted if wanted in names else alike[0]
    filled = [name for name in names if holds_data(name)]
    if len(filled) > 1:
        message = f"`{file}` has several sheets: {', '.join(filled[:20])}"
        raise InputError("unknown-sheet", message, f'name one: sheet="{filled[0]}"')
    if not filled:
        hint = "save the table again, or name a hidden sheet with `sheet=`"
        raise InputError("table", f"every visible sheet of `{file}` is empty", hint)
    return filled[0]


def _read_xlsx(content: bytes, file: str, wanted: str) -> Sheet:
    from python_calamine import CalamineWorkbook

    package = Package(content, file)
    name = _choose(wanted, list(package.sheets), package.holds_data, file)
    # First, because calamine allocates the whole rectangle of cells at once.
    survey = package.survey(name)
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as workbook:
        values = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = [[c if type(c) is float or type(c) is str else _cell(c) for c in row] for row in values]
    for (row, column), cell in survey.items():
        rows += [[] for _ in range(row - len(rows))]
        rows[row - 1] += [""] * (column - len(rows[row - 1]))
        rows[row - 1][column - 1] = cell
    return Sheet(file, rows, range(1, len(rows) + 1), name)


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int) else str(value)  # a date is no number


def _read_xls(content: bytes, file: str, wanted: str) -> Sheet:
    # calamine gives an error value as an empty cell, so a row of #REF! would pass as a blank one.
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
    )

    def holds_data(name: str) -> bool:
        sheet = book.sheet_by_name(name)
        return not sheet.visibility and any(c.value != "" for row in sheet for c in row)

    def read(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return (formats[cell.xf_index] or float)(cell.value)
        if cell.ctype == xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode)).removesuffix(" 00:00:00")
        if cell.ctype == xlrd.XL_CELL_TEXT and not cell.value:  # how the format stores no result
            return Unsaved("=…")
        return _cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    codes = (book.format_map[style.format_key].format_str or "" for style in book.xf_list)
    formats = list(map(misleading_format, codes))
    name = _choose(wanted, book.sheet_names(), holds_data, file)
    sheet = book.sheet_by_name(name)
    check_size(sheet.nrows * sheet.ncols, file)
    rows = [[read(cell) for cell in row] for row in sheet]
    return Sheet(file, rows, range(1, len(rows) + 1), name)
