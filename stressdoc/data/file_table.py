"""A table in a text file or a workbook."""

import re
from contextlib import suppress
from functools import cached_property

import numpy as np

from stressdoc.calc.units import Unit
from stressdoc.calc.values import Labels, Quantity, Table, Text
from stressdoc.data.columns import Column, Columns, Rows
from stressdoc.data.headings import CASE_HEADING
from stressdoc.data.labels import kind_of_labels
from stressdoc.data.layout import RANGE_HINT
from stressdoc.diagnostics import InputError, suggest

_ID_HEADING = re.compile(r"(?i:(?:.*[ _-])?id|eid|no\.?|#|label|番号)|.*[a-z]ID")
# Such a column describes a case, and gives way to one that names it.
_DESCRIPTION = re.compile(
    r"(?i)(?:load[ _-]?)?condition|description|(?:remark|note|comment)s?|荷重条件"
)


class FileTable(Table):
    def __init__(self, columns: Columns, rows: Rows | None = None) -> None:
        self._columns = columns
        self._rows = np.arange(len(columns.rows)) if rows is None else rows
        self._numbers: dict[str, Quantity] = {}

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(self._columns.by_name)

    @property
    def names(self) -> tuple[str, ...]:
        return self._names

    def __len__(self) -> int:
        return len(self._rows)

    def labels(self) -> Labels | None:
        return self._labels

    @cached_property
    def _labels(self) -> Labels | None:
        if (column := self._columns.label) is None:
            return None
        labels = kind_of_labels(column.heading.name)(column.checked_texts(self._rows))
        if len(labels.positions) < len(labels) or "" in labels.positions:
            seen: dict[str, int] = {}
            for row, name in zip(self._rows.tolist(), labels.names, strict=True):
                if not name:
                    column.refuse(row, "is empty", "give each row a label of its own")
                if seen.setdefault(name, row) != row:
                    problem = f"repeats `{name}` from cell {column.cell_name(seen[name])}"
                    hint = "give each row its own label, pick rows with where(…), or set `label=`"
                    column.refuse(row, problem, hint, "repeated-label")
        return labels

    def cells(self, name: str) -> Quantity | Text:
        column = self._column(name)
        is_mixed_label = column is self._columns.label and column.holds_names
        if column.is_numeric and not is_mixed_label:
            return self.numbers(name)
        return Text(np.array(self.texts(name), dtype=object))

    def numbers(self, name: str) -> Quantity:
        if name not in self._numbers:
            self._numbers[name] = self._column(name).numbers(self._rows)
        return self._numbers[name]

    def texts(self, name: str) -> tuple[str, ...]:
        return tuple(self._column(name).checked_texts(self._rows))

    def select(self, rows: Rows) -> "FileTable":
        return FileTable(self._columns, self._rows[rows])

    def known(self, name: str) -> str:
        """An underscore stands for a space, so that `loads.Axial_load` can be typed."""
        if name in self._columns.by_name:
            return name
        if name.replace("_", " ") in self._columns.by_name:
            return name.replace("_", " ")
        line = self._columns.sheet.lines[self._columns.layout.header]
        listed = ", ".join(name[:40] for name in self.names[:20])
        otherwise = f"row {line} is read as the header, with: {listed}. If it is not, {RANGE_HINT}"
        message = f"the table has no column `{name}`"
        raise InputError("unknown-column", message, suggest(name, self.names, otherwise))

    @property
    def label_name(self) -> str:
        return self._columns.label.heading.name if self._columns.label else ""

    @property
    def starts_with_row_count(self) -> bool:
        return self._columns.by_name[self.names[0]][0].is_row_count

    def line(self, row: int) -> int:
        """Where a row is in the file."""
        return self._columns.sheet.lines[self._columns.layout.body[int(self._rows[row])]]

    def as_written(self, name: str) -> list[str]:
        """A column's cells whatever they hold, errors too."""
        return list(map(self._columns.by_name[name][0].text, self._rows.tolist()))

    def as_read(self, name: str) -> tuple[Unit | None, list[float | str]]:
        """For a listing: the unit of a column of numbers, and each cell as a number or as text."""
        column = self._columns.by_name[name][0]
        unit = None
        if column.is_numeric and (column is not self._columns.label or column.heading.unit):
            with suppress(InputError):
                unit = column.unit
        rows = self._rows.tolist()
        return unit, [_as_read(column, r) if unit else column.text(r) for r in rows]

    def _column(self, name: str) -> Column:
        return self._columns.named(self.known(name))


def _as_read(column: Column, row: int) -> float | str:
    try:
        return column.number(row)
    except InputError:
        return column.text(row)


def label_column(columns: Columns) -> Column | None:
    """A first column of text; else one headed as a case; else a first one headed as an id."""
    every = [named[0] for named in columns.by_name.values()]
    cases = [c for c in every if CASE_HEADING.fullmatch(c.heading.name) and not c.heading.unit]
    # Labels that only count the rows would pair two files by position.
    if not cases and len(every) > 1 and every[0].is_row_count:
        names = every[1]
        is_id = names.holds_names or _ID_HEADING.fullmatch(names.heading.name)
        if is_id and len(set(names.texts)) == len(names.texts):
            return names
    proper = [column for column in cases if not _DESCRIPTION.fullmatch(column.heading.name)]
    if every[0].holds_names and not (proper and _DESCRIPTION.fullmatch(every[0].heading.name)):
        return every[0]
    return next(
        iter(proper or cases), every[0] if _ID_HEADING.fullmatch(every[0].heading.name) else None
    )
