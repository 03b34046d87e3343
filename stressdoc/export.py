"""The margin summary as a spreadsheet."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterator
from pathlib import Path

from stressdoc.diagnostics import InputError
from stressdoc.output import replace_file
from stressdoc.results import Results

COLUMNS = (
    *("id", "structure", "location", "case", "mode", "basis"),
    *("applied", "allowable", "unit", "factor", "value", "shown", "required", "passed", "waiver"),
)
"""Named as in `check --json`. New ones are only ever added at the end."""

_Row = tuple[str | float | bool, ...]
_FORMULA_START = re.compile(r"\s*[-=+@＝＋－＠]|[\t\r]")
# What a spreadsheet would turn into another number, or a date: 007, 1E5, 1/13, Mar-12.
_NUMBER_LIKE = re.compile(
    r"(?![1-9]\d{0,10}$)(?:[\d\s.,:/%eE+-]|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)+",
    re.IGNORECASE,
)


def write_margins(results: Results, path: Path) -> None:
    """Write one row a margin, as .csv or .xlsx according to the name."""
    writers = {".csv": _csv, ".xlsx": _xlsx}
    if path.suffix.lower() not in writers:
        message = f"cannot export margins as `{path.name}`"
        raise InputError("output", message, "end the name with .csv or .xlsx")
    if results.status == 2:
        message = "the margins were not exported, because the report has errors"
        raise InputError("output", message, "correct them first")
    if path.exists() and any(map(path.samefile, results._report.source.folder.used.values())):
        message = f"`{path.name}` is one of the report's own inputs"
        raise InputError("output", message, "export the margins under another name")
    replace_file(path, writers[path.suffix.lower()](list(_rows(results))))


def _rows(results: Results) -> Iterator[_Row]:
    titles = {section.id: section.title for section in results._report.sections}
    for margin in results.margins:
        fields = vars(margin) | {"structure": titles[margin.id.partition(".")[0]]}
        yield tuple(_cell(fields[column]) for column in COLUMNS)


def _cell(field: str | float | bool | None) -> str | float | bool:
    if isinstance(field, float):
        return float(field) if math.isfinite(field) else str(field)
    return "" if field is None else field


def _csv(rows: list[_Row]) -> bytes:
    writer = csv.writer(output := io.StringIO())
    writer.writerow(COLUMNS)
    for row in rows:
        cells = zip(COLUMNS, row, strict=True)
        writer.writerow(cell if column == "shown" else _guarded(cell) for column, cell in cells)
    return output.getvalue().encode("utf-8-sig")  # without the mark, Excel assumes a code page


def _guarded(cell: str | float | bool) -> str | float:
    """An apostrophe keeps a spreadsheet from running or converting text."""
    if not isinstance(cell, str):
        return str(cell).upper() if isinstance(cell, bool) else cell
    # Where lists are split at semicolons or tabs, a formula could also start after one.
    cell = re.sub(r"(?<=[;\t\r\n])(?=[ \"]*[-=+@])", "'", cell)
    is_number_like = _NUMBER_LIKE.fullmatch(cell) and re.search(r"\d", cell)
    return f"'{cell}" if _FORMULA_START.match(cell) or is_number_like else cell


def _xlsx(rows: list[_Row]) -> bytes:
    import xlsxwriter

    with xlsxwriter.Workbook(output := io.BytesIO(), {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same every run
        sheet, bold = workbook.add_worksheet("Margins"), workbook.add_format({"bold": True})
        text = workbook.add_format({"num_format": "@"})
        sheet.write_row(0, 0, COLUMNS, bold)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                if not isinstance(cell, str):
                    sheet.write(number, column, cell)
                elif cell.startswith("<r>") and cell.endswith("</r>"):
                    # XlsxWriter would take this for its own markup, and write it unescaped.
                    sheet.write_rich_string(number, column, cell[:1], cell[1:2], cell[2:], text)
                elif cell:
                    sheet.write_string(number, column, cell, text)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(rows), len(COLUMNS) - 1)
        sheet.autofit()
    return output.getvalue()
