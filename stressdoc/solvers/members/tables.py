"""Reads a solver's tables, and hands back results that are labelled by node or member."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stressdoc.calc.numbers import format_number, pretty_number
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import ANY, describe, same_dimension
from stressdoc.calc.values import Grid, Labels, Quantity, Text
from stressdoc.data.headings import CASE_HEADING
from stressdoc.diagnostics import InputError, suggest
from stressdoc.solvers import Working
from stressdoc.source.inlines import RichText, Symbol

Array = NDArray[Any]
_LOAD_UNITS = ("N", "N*mm", "N/mm")
_LOAD_COLUMNS = ("fx", "fy", "fz", "mx", "my", "mz", "wx", "wy", "wxb", "wyb")


class Columns:
    """One table argument. Every fault in it is refused at that argument."""

    def __init__(
        self, w: Working, name: str, required: Sequence[str], optional: Sequence[str] = ()
    ) -> None:
        self._w, self.name, self._table = w, name, w.table(name)
        self._known = (*required, *optional)
        # A misspelt optional column would otherwise be passed over without a word.
        meant = {_plain(column): column for column in self._known}
        for column in self._unknown():
            if _plain(column) in meant and meant[_plain(column)] not in self:
                self.refuse(f"`{column}` is not read", f"did you mean `{meant[_plain(column)]}`?")
        if missing := [column for column in required if column not in self]:
            self.refuse(f"there is no column `{missing[0]}`", f"it needs {', '.join(required)}")
        if not len(self):
            self.refuse("there are no rows", "add at least one")

    def __contains__(self, column: str) -> bool:
        return column in self._table.names

    def __len__(self) -> int:
        return len(self._table)

    def refuse(self, message: str, hint: str) -> NoReturn:
        self._w.refuse(f"in `{self.name}`, {message}", hint, about=self.name)

    def refuse_rows(self, bad: ArrayLike, message: str, hint: str) -> None:
        if np.any(bad):
            self.refuse(f"{message} (row {np.argmax(bad) + 1})", hint)

    def numbers(self, column: str, unit: str) -> Array:
        """A column in `unit`. One that is absent is all zeros."""
        if column not in self:
            return np.zeros(len(self))
        cells, wanted = self._table.numbers(column), parse_unit(unit)
        if cells.unit is not ANY and not same_dimension(cells.unit, wanted):
            message = f"`{column}` must be {describe(wanted)}, not {describe(cells.unit)}"
            hint = f"a file's header reads `{column} [{unit}]`" if unit else "take its unit away"
            span = self._w.steps[self.name].span
            raise InputError("unit-mismatch", f"in `{self.name}`, {message}", hint, span)
        numbers = np.asarray(cells.to(wanted).data, dtype=float)
        self.refuse_rows(~np.isfinite(numbers), f"`{column}` is infinite", "give a finite value")
        return numbers

    def vectors(self, columns: Iterable[str], unit: str) -> Array:
        """Several columns side by side."""
        return np.column_stack([self.numbers(column, unit) for column in columns])

    def sizes(self, column: str, unit: str) -> Array:
        numbers = self.numbers(column, unit)
        self.refuse_rows(numbers <= 0, f"`{column}` must be above zero", "correct that row")
        return numbers

    def texts(self, column: str) -> tuple[str, ...]:
        cells = self._table.texts(column) if column in self else ("",) * len(self)
        return tuple(cell.strip() for cell in cells)

    def names(self, column: str) -> Labels:
        labels = Labels(self.texts(column))
        self._refuse_blanks(column, labels.names)
        for row, name in enumerate(labels.names):
            if labels.positions[name] != row:
                self.refuse(f"the {column} `{name}` comes twice", "give each a name of its own")
        return labels

    def positions(self, column: str, among: Labels, kind: str) -> Array:
        """Where each name of the column stands in `among`."""
        names = self.texts(column)
        for row, name in enumerate(names):
            if name not in among.positions:
                message = f"there is no {kind} `{name}` (row {row + 1})"
                self.refuse(message, suggest(name, among.names))
        return np.array([among.positions[name] for name in names], dtype=np.intp)

    def row_names(self) -> tuple[str, ...]:
        """The first column of text that the solver has no other use for."""
        spare = (column for column in self._unknown() if self._unit(column) is None)
        return self.texts(next(spare, ""))

    def cases(self) -> Labels | None:
        """For a table of loads: its cases in their first order, if it has any."""
        for column in self._unknown():
            unit = self._unit(column)
            is_case = "case" in _plain(column) or CASE_HEADING.fullmatch(column)
            if is_case and "case" not in self:
                self.refuse(f"`{column}` is not read", "load cases go in a column named `case`")
            if unit and any(same_dimension(unit, parse_unit(load)) for load in _LOAD_UNITS):
                hint = f"the columns are {', '.join(self._known)}"
                self.refuse(f"`{column}` holds loads that would be left out", hint)
        if "case" not in self:
            return None
        self._refuse_blanks("case", self.texts("case"))
        return Labels(dict.fromkeys(self.texts("case")))

    def refuse_unread(self, words: Sequence[str], hint: str) -> None:
        """Refuse columns that would be passed over. `words` are in lower case, with no `_`."""
        for given in self._unknown():
            if _plain(given) in words:
                self.refuse(f"`{given}` is not read", hint)

    def refuse_loads(self, *arguments: str) -> None:
        """Refuse loads in a table of nodes or members, unless it is also one of `arguments`."""
        w = self._w
        if not any(w.table(name) is self._table for name in filter(w.given, arguments)):
            self.refuse_unread(_LOAD_COLUMNS, f"loads go in `{'` or `'.join(arguments)}`")

    def need_any(self, columns: Sequence[str]) -> None:
        if not any(column in self for column in columns):
            self.refuse("there is no column of loads", f"give any of {', '.join(columns)}")

    def gathered(self, values: Array, places: Array, count: int, cases: Labels | None) -> Array:
        """Rows of `values` summed by place and case: (count, components, cases).

        A table with no `case` column acts in every case.
        """
        own = cases if "case" in self else None
        total = np.zeros((count, len(own) if own else 1, values.shape[1]))
        in_case = self.positions("case", own, "case") if own else np.zeros_like(places)
        np.add.at(total, (places, in_case), values)
        shape = (count, values.shape[1], len(cases) if cases else 1)
        return np.broadcast_to(total.transpose(0, 2, 1), shape)

    def _unknown(self) -> list[str]:
        return [column for column in self._table.names if column not in self._known]

    def _unit(self, column: str) -> Any:
        """None for a column of text."""
        try:
            return getattr(self._table.cells(column), "unit", None)
        except InputError:  # blanks are no fault in a column that nothing reads
            filled = np.flatnonzero([cell.strip() for cell in self._table.texts(column)])
            try:
                return getattr(self._table.select(filled[:1]).cells(column), "unit", None)
            except InputError:
                return None

    def _refuse_blanks(self, column: str, cells: Sequence[str]) -> None:
        blank = np.array([not cell for cell in cells])
        self.refuse_rows(blank, f"`{column}` is blank", "name it in every row")


def _plain(column: str) -> str:
    return column.lower().replace("_", "").replace(" ", "")


def run_over_cases(w: Working, *tables: Columns) -> Labels | None:
    """Make the working run over the cases of these tables of loads, which must agree."""
    found = [(table, cases) for table in tables if (cases := table.cases())]
    if not found:
        return None
    first, cases = found[0]
    for table, others in found[1:]:
        if odd := sorted(set(cases.names) ^ set(others.names)):
            message = f"the cases differ from those of `{first.name}`: only one has {odd[0]}"
            table.refuse(message, "give both the same cases; a row of zeros will do")
    w.run_over(Text(np.array(cases.names, dtype=object), cases))
    return cases


def labelled(numbers: Array, names: Labels, cases: Labels | None, unit: str) -> Quantity | Grid:
    """An array of items by cases, as a value from which `["name"]` picks an item."""
    parsed = parse_unit(unit)
    if cases is None:
        return Quantity(numbers[:, 0], names, parsed)
    return Grid(tuple(Quantity(row, cases, parsed) for row in numbers), names)


def without_dust(numbers: Array, size: Any) -> Array:
    """Round-off would give a member with no load a sign, which a margin then refuses."""
    return np.where(abs(numbers) <= 1e-10 * size, 0.0, numbers)


def printed(w: Working, numbers: Any, unit: str) -> list[str]:
    """Numbers as cells, in the report's own unit."""
    shown, _ = w.in_report_units(numbers, unit)
    return [pretty_number(format_number(number, w.digits)) for number in shown]


def heading(w: Working, symbol: str, unit: str) -> RichText:
    return (Symbol(symbol), f" [{w.in_report_units(0.0, unit)[1]}]")


def number_columns(
    w: Working, columns: Mapping[str, tuple[Any, str]]
) -> tuple[tuple[RichText, ...], list[list[str]]]:
    """The headings and the cells of columns that are given as symbol: (numbers, unit)."""
    return (
        tuple(heading(w, symbol, unit) for symbol, (_, unit) in columns.items()),
        [printed(w, *column) for column in columns.values()],
    )
