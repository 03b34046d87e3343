"""How an imported file and its rows appear in the report, at a length that stays bounded."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import compress

import numpy as np

from stressdoc.calc.exhibits import Listing
from stressdoc.calc.numbers import format_number, pretty_number, pretty_unit
from stressdoc.calc.steps import Deferred, MethodCall
from stressdoc.calc.tree import Remark
from stressdoc.calc.units import Unit
from stressdoc.calc.values import Quantity, Table
from stressdoc.data.arguments import phrases
from stressdoc.data.file_table import FileTable
from stressdoc.data.labels import DataTable
from stressdoc.diagnostics import InputError
from stressdoc.source.inlines import RichText, Symbol, plain_text

WHOLE = 60
"""A table of up to this many rows is listed whole."""
EXTRACT = 10
MAX_COLUMNS = 40
_PAGE_WIDTH = 100  # in characters, with three for each gap
_LONGEST_CELL = 80
_MOST_PLACES = 4

_Column = tuple[RichText, list[str]]


def provenance(call: MethodCall, file: str, digest: str, part: RichText) -> Remark:
    """The file's name and hash, and the `part` of it that was read."""
    say = phrases(call)
    return Remark(say("{file}, {part}. SHA-256 {digest}", file=file, part=part, digest=digest))


def rows_of(call: MethodCall, table: Table) -> Deferred:
    """A short table whole; of a long one, the section's critical cases and the first rows."""

    def make(critical: tuple[str, ...]) -> Iterator[Listing | Remark]:
        say, marked = phrases(call), _positions(table, critical)
        caption: RichText = (Symbol(call.id.rpartition(".")[2]),)
        rows = list(range(len(table))) if len(table) <= WHOLE else []
        if not rows:
            filler = [row for row in range(EXTRACT) if row not in marked]
            rows = sorted([*marked, *filler[: max(EXTRACT - len(marked), 0)]])
            fields = {"name": caption, "shown": len(rows), "count": len(table)}
            caption = say("{name}: {shown} of {count} rows", **fields)
        if marked:
            caption = say("{caption} (critical cases in bold)", caption=caption)
        bold = tuple(place for place, row in enumerate(rows) if row in marked)
        yield from listings(caption, table.select(np.array(rows, np.intp)), bold)
        if len(table.names) > MAX_COLUMNS:
            fields = {"shown": MAX_COLUMNS, "count": len(table.names)}
            yield Remark(say("The first {shown} of {count} columns are listed.", **fields))

    return Deferred(make)


def listings(caption: RichText, table: Table, bold: tuple[int, ...] = ()) -> Iterator[Listing]:
    """Every row. Columns that would not fit the page go into further listings."""
    label = table.label_name if isinstance(table, FileTable) else ""
    key, *others = sorted(table.names, key=lambda name: name != label)[:MAX_COLUMNS]
    first = _column(table, key)
    groups = [[first]]
    for column in (_column(table, name) for name in others):
        if len(groups[-1]) > 1 and sum(map(_width, [*groups[-1], column])) > _PAGE_WIDTH:
            groups.append([first])
        groups[-1].append(column)
    for group in groups:
        rows = tuple(zip(*(cells for _, cells in group), strict=True))
        yield Listing(caption, tuple(heading for heading, _ in group), rows, bold)


def titled(name: str, unit: Unit | None) -> RichText:
    """The heading of a column or the title of an axis. `unit` is None for text."""
    is_symbol = unit is not None and name.replace("'", "").isidentifier()
    sign = (f" [{pretty_unit(unit)}]",) if unit and unit.factors else ()
    return (Symbol(name) if is_symbol else name, *sign)


def _positions(table: Table, critical: Sequence[str]) -> set[int]:
    # Labels that repeat are an error only where they are used, and listing is no use.
    with suppress(InputError):
        if critical and (labels := table.labels()):
            return {labels.positions[name] for name in critical if name in labels.positions}
    return set()


def _column(table: Table, name: str) -> _Column:
    if isinstance(table, FileTable):
        unit, cells = table.as_read(name)
    else:
        column = table.cells(name)
        unit, cells = column.unit if isinstance(column, Quantity) else None, list(column.data)
        if unit and isinstance(table, DataTable) and name in table.digits:
            return titled(name, unit), computed_cells(column.data, table.digits[name])
    texts = [_shortened(cell) if isinstance(cell, str) else _number(cell) for cell in cells]
    # Trailing zeros line the decimal points up, unless they would swamp the figures.
    decimals = [not isinstance(c, str) and "e" not in t for c, t in zip(cells, texts, strict=True)]
    places = max((len(text.partition(".")[2]) for text in compress(texts, decimals)), default=0)
    for row, cell in enumerate(cells):
        if not isinstance(cell, str):
            padded = decimals[row] and places <= _MOST_PLACES
            texts[row] = pretty_number(f"{float(texts[row]):.{places}f}" if padded else texts[row])
    return titled(name, unit), texts


def computed_cells(numbers: Iterable[float], digits: int) -> list[str]:
    return [pretty_number(format_number(number, digits)) for number in numbers]


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else text[: _LONGEST_CELL - 1] + "…"


def _number(number: float) -> str:
    return f"{number + 0.0:.{10 if number.is_integer() else 7}g}"


def _width(column: _Column) -> int:
    heading, cells = column
    longest_word = max(map(len, plain_text(heading).split()), default=0)
    return min(max(longest_word, *map(len, cells)), 30) + 3
