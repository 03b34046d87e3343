"""Finds the table in a sheet: its header below any title, its row of units, and its rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from stressdoc.data.headings import CASE_HEADING, Heading, is_header_unit, read_heading, unit_text
from stressdoc.diagnostics import InputError, Span
from stressdoc.source.tables.numerals import read_numeral
from stressdoc.source.tables.sheet import SPACES, Cell, Sheet, cell_text, check_size, fault_of

RANGE_HINT = 'give the table\'s cells, header included: range="A3:D52"'
_UNITS_WORD = re.compile(r"units?:?|単位", re.IGNORECASE)
_TOTAL = re.compile(r"(?:grand |sub-?)?totals?:?|sum:?|average|合計|総計|小計|平均", re.IGNORECASE)
_HEAD = 120  # the header is among this many rows that are not blank
_LOOK_AHEAD = 20


@dataclass(frozen=True)
class Layout:
    header: int
    headings: dict[int, Heading]
    """By column. A column with no header is left out, unless it is the first."""
    body: list[int]


@dataclass(frozen=True)
class _Row:
    at: int
    texts: dict[int, str]
    """The cells that are not empty, by column."""
    numbers: frozenset[int]
    has_fault: bool


def find_layout(sheet: Sheet, *, is_range: bool) -> Layout:
    """`is_range` says that the analyst chose the cells, so the first row is the header."""
    filled = (_survey(at, row) for at, row in enumerate(sheet.rows) if not _is_blank(row))
    head = list(islice(filled, _HEAD))
    if not head:
        hint = "check `sheet=` and `range=`" if sheet.name or is_range else "save the table again"
        raise InputError("table", f"`{sheet.file}` holds no table", hint)
    place = 0 if is_range else _find_header(sheet, head)
    header, below = head[place], head[place + 1 :]
    units = below[0] if _starts_with_units(header, below) else None
    headings = {
        column: read_heading(text, units.texts.get(column, "") if units else "")
        for column, text in header.texts.items()
    }
    first = min(headings)
    headings[first] = _first_heading(
        header.texts[first], units.texts.get(first, "") if units else ""
    )
    if below and sum(first - 1 in row.texts for row in below) * 2 >= len(below):
        # An empty corner stands over the labels.
        headings = {first - 1: Heading("label", is_blank=True), **headings}
    repeats = [sheet.rows[row.at] for row in (header, units) if row]
    body = _body(sheet, (units or header).at + 1, headings, repeats)
    if not body:
        message = "the table has a header and no rows"
        raise InputError("table", message, f"add rows, or {RANGE_HINT}", sheet.span(header.at))
    check_size(len(body) * len(headings), sheet.file)
    if sheet.delimiter:
        _check_widths(sheet, header.at, headings, body)
    if not is_range:
        _refuse_summary(sheet, header.at, headings, body)
    return Layout(header.at, headings, body)


def _refuse_summary(
    sheet: Sheet, header: int, headings: dict[int, Heading], body: list[int]
) -> None:
    """A row of totals would count its loads twice. Its title is the first thing in it."""
    first = min(headings)
    for place, at in enumerate(body):
        title = next((cell for cell in sheet.rows[at][first:] if cell != ""), "")
        if place and isinstance(title, str) and _TOTAL.fullmatch(title.strip()):
            message = f"the row `{title.strip()}` looks like a summary of the rows above"
            above = f"{sheet.lines[header]}:{sheet.lines[at] - 1}"
            hint = f'to end the table above it write range="{above}"; to keep it, include it'
            raise InputError("table", message, hint, sheet.span(at))


def _first_heading(text: str, below: str) -> Heading:
    below = "" if _UNITS_WORD.fullmatch(unit_text(below)) else below
    return read_heading(text.removeprefix("#").strip() or text, below)


def _cell(row: Sequence[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def _is_blank(row: Sequence[Cell]) -> bool:
    return not any(cell != "" and cell_text(cell) for cell in row)


def _survey(at: int, row: Sequence[Cell]) -> _Row:
    texts = {column: text for column, cell in enumerate(row) if (text := cell_text(cell))}
    numbers = frozenset(column for column in texts if read_numeral(row[column]))
    return _Row(at, texts, numbers, any(fault_of(row[column]) for column in texts))


def _find_header(sheet: Sheet, head: list[_Row]) -> int:
    """Of the rows of words that span the data, one with units or `case`; else the first."""
    least = min(2, max(len(row.texts) for row in head))
    best: tuple[tuple[bool, int], int] | None = None
    data_rows = 0
    for place, row in enumerate(head):
        below = head[place + 1 : place + 1 + _LOOK_AHEAD]
        gaps = _gaps(row, below)
        has_corner = bool(below and below[0].numbers and min(row.texts) - 1 in below[0].texts)
        if gaps is None or len(row.texts) + has_corner < least or (best and not below):
            continue
        is_marked = _is_marked(row, below)
        # The curves of a chart are headed by numbers, but its first column never is.
        is_data = bool(row.numbers) and (
            min(row.texts) in row.numbers or bool(best and not best[0][1])
        )
        is_data = is_data or (bool(row.numbers) and data_rows > 0)
        if is_data or row.has_fault:
            data_rows += 1
            if (best and best[0][0]) or data_rows > 3:
                break
            continue
        rank = (is_marked, -gaps)
        stands_apart = (
            place > 0 and row.at > head[place - 1].at + 1 and bool(below and below[0].numbers)
        )
        if best is None or (rank > best[0] and (is_marked or not data_rows)):
            best = rank, place
        elif rank == best[0] and not data_rows and (is_marked or stands_apart):
            best = best if _starts_with_units(head[best[1]], head[place:]) else (rank, place)
    if best is None:
        widest = max(head, key=lambda row: len(row.texts))
        if sheet.delimiter and not head[0].numbers and len(head[0].texts) > 1:
            return 0  # its rows are too long, which `_check_widths` explains
        hint = f"put a row of names above the numbers, such as `case,P [kN]`, or {RANGE_HINT}"
        raise InputError("table", "no header stands above this row", hint, sheet.span(widest.at))
    return best[1]


def _gaps(row: _Row, below: list[_Row]) -> int | None:
    """How many of the data's columns this row leaves unnamed; None if too many for a header."""
    data = [other for other in below if other.numbers] or below
    counts = Counter(column for other in data for column in other.texts)
    needed = sorted(column for column, count in counts.items() if 2 * count > len(data))
    gaps = sum(column not in row.texts for column in needed[1:])
    return gaps if 2 * gaps < max(len(needed), 1) else None


def _is_marked(row: _Row, below: list[_Row]) -> bool:
    return _starts_with_units(row, below) or any(
        CASE_HEADING.fullmatch(text) or is_header_unit(read_heading(text).unit)
        for text in row.texts.values()
    )


def _starts_with_units(header: _Row, below: list[_Row]) -> bool:
    """Whether the first row below is one of units, and not a case whose cells are all bad."""
    if len(below) < 2 or below[0].has_fault:
        return False
    row, first = below[0], min(header.texts)
    numeric = {column for other in below[1:_LOOK_AHEAD] for column in other.numbers}
    units = {column: unit for column, text in row.texts.items() if (unit := unit_text(text))}
    if _UNITS_WORD.fullmatch(units.get(first, "")):
        return True
    known = {column for column, unit in units.items() if is_header_unit(unit)}
    if row.numbers & units.keys() or (row.numbers and not known) or not numeric:
        return False
    if first in units:
        return first in known and first in numeric
    return bool(known & numeric) or (units.keys() <= numeric and first <= min(row.texts))


def _body(
    sheet: Sheet, start: int, headings: dict[int, Heading], repeats: list[Sequence[Cell]]
) -> list[int]:
    """The rows of data. A header that is repeated, as on each page of a listing, is none."""
    first, last = min(headings), max(headings)
    body = []
    for at in range(start, len(sheet.rows)):
        row = sheet.rows[at]
        lead = row[first] if first < len(row) else ""
        if not isinstance(lead, str) or lead[:1].isalnum():
            is_data = True
        elif lead.startswith("# ") and sheet.delimiter and not any(map(read_numeral, row[1:])):
            is_data = False
        else:
            is_data = not _is_blank(row if sheet.delimiter else row[first : last + 1])
        if is_data and row not in repeats:
            body.append(at)
    return body


def _check_widths(sheet: Sheet, header: int, headings: dict[int, Heading], body: list[int]) -> None:
    """Refuse a row whose cells may have slipped into the wrong columns."""
    width, named = len(sheet.rows[header]), max(headings) + 1
    lengths = {len(sheet.rows[at]) for at in body}
    if lengths == {named} == {width}:
        return
    unnamed = [column for column in range(min(headings), named) if column not in headings]
    for at in body:
        row = sheet.rows[at]
        is_split = sheet.delimiter == "," and _may_hold_split_number(row)
        too_long = not _is_blank(row[width:]) or (
            is_split and (not _is_blank(row[named:]) or len(row) > max(width, min(lengths)))
        )
        if sheet.delimiter == SPACES:
            slipped = len(row) != width
            hint = "fill every cell, and put two spaces between columns or quotes around a name"
        elif sheet.delimiter == "\t":
            slipped = too_long or (len(row) != width and any(_cell(row, c) for c in unnamed))
            hint = "put exactly one tab between cells, and give every column a header"
        else:
            slipped = too_long
            hint = f'put quotes around a cell that holds `{sheet.delimiter}`, such as "1,500"'
        if slipped:
            message = f"this row has {len(row)} cells, but the header has {named}"
            raise InputError("table", message, hint, Span(sheet.file, sheet.lines[at]))


def _may_hold_split_number(row: Sequence[Cell]) -> bool:
    return any(
        re.fullmatch(r"[-+]?\d+", cell_text(left)) and str(right)[:1].isdigit()
        for left, right in pairwise(row)
    )
