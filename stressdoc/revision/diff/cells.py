"""Compares two tables cell by cell: rows by label where they have one, and numbers in any unit."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from stressdoc.calc.units import same_dimension
from stressdoc.calc.values import Labels, Quantity, Table, Text
from stressdoc.data.file_table import FileTable
from stressdoc.diagnostics import InputError
from stressdoc.revision.diff.side import same_numbers
from stressdoc.revision.words import edits
from stressdoc.revision.writing import with_unit

_Columns = dict[str, Quantity | Text]


class Cell(NamedTuple):
    row: str
    """Its label, or else its number."""
    column: str
    old: str | None
    new: str | None
    """None where the row or the column is absent."""


def changed_cells(old: Table, new: Table) -> list[Cell]:
    before, after = _columns(old), _columns(new)
    labels = table_labels(old), table_labels(new)
    if labels[0] and labels[1]:
        names = list(dict.fromkeys((*labels[1].names, *labels[0].names)))
        rows = [[own.positions.get(name, -1) for name in names] for own in labels if own]
    else:
        pairs = list(_aligned(before, after, len(old), len(new)))
        names = [str((now if now >= 0 else was) + 1) for was, now in pairs]
        rows = [[pair[side] for pair in pairs] for side in (0, 1)]
    was, now = (np.array(own, np.intp) for own in rows)
    found = []
    for order, name in enumerate({**after, **before}):
        one, other = before.get(name), after.get(name)
        differs = (was < 0) | (now < 0) | ~_same(one, was, other, now)
        for at in np.flatnonzero(differs).tolist():
            cell = Cell(names[at], name, _text(one, was[at]), _text(other, now[at]))
            found += [(at, order, cell)] * (cell.old != cell.new)
    return [cell for *_, cell in sorted(found)]


def table_labels(table: Table) -> Labels | None:
    try:
        return table.labels()
    except InputError:
        return None


def _columns(table: Table) -> _Columns:
    """A column that nothing reads may hold blanks and errors. It is compared as it is written."""
    columns: _Columns = {}
    for name in table.names:
        try:
            columns[name] = table.cells(name)
        except InputError:
            if not isinstance(table, FileTable):
                raise
            columns[name] = Text(np.array(table.as_written(name), object))
    return columns


def _aligned(old: _Columns, new: _Columns, *counts: int) -> Iterator[tuple[int, int]]:
    """Each row's place in both tables, or -1. One row put in does not change all after it."""
    shared = [name for name in new if name in old]
    keys = (
        [tuple(_text(columns[name], row) for name in shared) for row in range(count)]
        for columns, count in zip((old, new), counts, strict=True)
    )
    for _, gone, come in edits(*keys):
        yield from zip(gone, come, strict=False)
        yield from ((row, -1) for row in gone[len(come) :])
        yield from ((-1, row) for row in come[len(gone) :])


def _same(old: Quantity | Text | None, was: Any, new: Quantity | Text | None, now: Any) -> Any:
    if isinstance(old, Quantity) and isinstance(new, Quantity):
        return same_numbers(old.base[was], new.base[now]) & same_dimension(old.unit, new.unit)
    if isinstance(old, Text) and isinstance(new, Text):
        return old.data[was] == new.data[now]
    return np.zeros(len(was), bool)


def _text(column: Quantity | Text | None, row: int) -> str | None:
    if column is None or row < 0:
        return None
    if isinstance(column, Text):
        return str(column.data[row])
    return with_unit(f"{column.data[row] + 0.0:.12g}", column.unit)
