"""Looks values up in a shipped MMPDS-01 table, or in the analyst's own of the same layout."""

import csv
from collections.abc import Mapping, Sequence
from functools import cache
from importlib import resources
from typing import Any

import numpy as np

from stressdoc.calc.memory_table import MemoryTable
from stressdoc.calc.numbers import DUST, pretty_number, pretty_unit, with_unit
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import describe, same_dimension
from stressdoc.calc.values import Quantity, Table, Text
from stressdoc.solvers import Listing, Working
from stressdoc.solvers.sources import MMPDS
from stressdoc.source.inlines import RichText, Symbol

SHIPPED = "The shipped tables are from MMPDS-01, which newer editions replace."


def positive_column(w: Working, argument: str, table: Table, name: str, unit: str) -> Any:
    """A column of the table given as `argument`, in `unit`."""
    need_columns(w, argument, table, [name])
    cells, wanted = table.numbers(name), parse_unit(unit)
    if not same_dimension(cells.unit, wanted):
        message = f"the column `{name}` must be {describe(wanted)}, not {describe(cells.unit)}"
        w.refuse(message, f"head it like this: {name} [{unit}]".removesuffix(" []"), about=argument)
    numbers = cells.to(wanted).data
    if (bad := ~(np.isfinite(numbers) & (numbers > 0))).any():
        row = int(np.argmax(bad))
        message = f"the column `{name}` of `{argument}` must be above zero"
        place = f"correct the row that starts with {table.texts(table.names[0])[row]}"
        w.refuse(f"{message}, but holds {cells.data[row]:g}", place, about=argument)
    return numbers


def need_columns(w: Working, argument: str, table: Table, names: Sequence[str]) -> None:
    if missing := [name for name in names if name not in table.names]:
        message = f"`{argument}` has no column {', '.join(f'`{name}`' for name in missing)}"
        w.refuse(message, f"its columns are {', '.join(table.names)}", about=argument)
    if not len(table):
        w.refuse(f"`{argument}` has no rows", "check the table", about=argument)


@cache
def _shipped(file: str) -> Table:
    text = (resources.files(__package__) / "data" / file).read_text(encoding="utf-8")
    columns: dict[str, Quantity | Text] = {}
    for heading, *cells in zip(*csv.reader(text.splitlines()), strict=True):
        name, _, unit = heading.rstrip("]").partition(" [")
        if unit or name == "k":
            numbers = np.array([float(cell or "nan") for cell in cells])
            columns[name] = Quantity(numbers, None, parse_unit(unit))
        else:
            columns[name] = Text(np.array(cells, dtype=object))
    return MemoryTable(columns)


class Lookup:
    """The rows of a table that match `keys`. Each key is both a column and an input."""

    def __init__(self, w: Working, argument: str, file: str, keys: Mapping[str, str]) -> None:
        self.w, self.argument, self.keys = w, argument, keys
        self.is_own = w.given(argument)
        table = w.table(argument) if self.is_own else _shipped(file)
        if not self.is_own and MMPDS not in w.sources:
            w.cite(MMPDS)
        need_columns(w, argument, table, list(keys))
        matched: list[str] = []
        for name, wanted in keys.items():
            cells = table.texts(name)
            rows = np.flatnonzero([cell.strip() == wanted.strip() for cell in cells])
            if not len(rows):
                within = f" for {', '.join(matched)}" if matched else ""
                known = ", ".join(f'"{cell}"' for cell in list(dict.fromkeys(cells))[:20])
                hint = f"it has {known}; `{argument}=` takes a table of your own"
                w.refuse(f'the table has no {name} "{wanted}"{within}', hint, about=name)
            table = table.select(rows)
            matched.append(wanted)
        self.table = table

    def filled(self, name: str) -> Any:
        """The positions of the rows that have a value in an optional column."""
        cells = self.table.texts(name) if name in self.table.names else ()
        return np.flatnonzero([cell.strip() not in ("", "nan") for cell in cells])

    def numbers(self, name: str, unit: str, rows: Any = None) -> Any:
        table = self.table if rows is None else self.table.select(rows)
        return positive_column(self.w, self.argument, table, name, unit)

    def put_constant(self, name: str, unit: str, note: str, rows: Any = None) -> None:
        """Record a column that has one value in these rows."""
        numbers = self.numbers(name, unit, rows)
        if np.ptp(numbers):
            message = f"the table gives more than one `{name}` for {', '.join(self.keys.values())}"
            self.w.refuse(message, "keep one", about=self.argument)
        self.w.put(name, numbers[0], unit, note, depends=[*self.keys, self.argument])

    def rows_at_thickness(self, among: Any = None) -> tuple[Any, Any]:
        """The rows either side of `t` in each case. On a row or past the end, that row twice."""
        among = np.arange(len(self.table)) if among is None else among
        listed = self.numbers("t", "mm", among)
        order = np.argsort(listed)
        listed, among = listed[order], among[order]
        if (np.diff(listed) <= DUST * listed[1:]).any():
            self.w.refuse("the table has a thickness twice", "keep one", about=self.argument)
        first = self.table.select(among[:1]).numbers("t")
        least = with_unit(f"{first.data[0]:g}", first.unit).replace("\u00a0", " ")
        if first.unit.scale != 1:
            least += f", or {listed[0]:.6g} mm"
        message = f"the sheet is thinner than the table's first row, {least}"
        hint = "tables are never extrapolated: use a thicker sheet or a smaller fastener"
        self.w.limit(f"t >= {listed[0]:.17g} mm", message, hint, about="t")
        t = self.w.number("t", "mm")
        below = np.maximum(np.searchsorted(listed, t * (1 + DUST), side="right") - 1, 0)
        above = np.minimum(np.searchsorted(listed, t * (1 - DUST)), len(listed) - 1)
        return among[below], among[above]

    def interpolate(
        self, result: str, name: str, unit: str, note: str, among: Any = None, ends: str = "ab"
    ) -> None:
        """Print `result`, read from the column `name` at `t`. `ends` are the rows' subscripts."""
        w, depends = self.w, [*self.keys, self.argument, "t"]
        below, above = self.rows_at_thickness(among)

        def read(column: str, unit: str, rows: Any) -> Any:
            distinct, places = np.unique(rows, return_inverse=True)
            return self.numbers(column, unit, distinct)[places].reshape(np.shape(rows))[()]

        if np.any(w.number("t", "mm") > read("t", "mm", above) * (1 + DUST)):
            w.note(
                "Past the table's last value of {name}, that value is held.", name=(Symbol(name),)
            )
        if np.array_equal(below, above):
            w.put(result, read(name, unit, below), unit, note, depends=depends)
            return
        for end, rows, side in zip(ends, (below, above), ("Row below", "Row above"), strict=True):
            if not w.given(f"t_{end}"):
                w.put(f"t_{end}", read("t", "mm", rows), "mm", side, depends=depends)
            w.put(f"{name}_{end}", read(name, unit, rows), unit, side, depends=depends)
        a, b = ends[0], ends[1]
        formula = f"{name}_{a} + ({name}_{b} - {name}_{a}) * (t - t_{a}) / (t_{b} - t_{a})"
        if np.any(below == above):
            formula += f" if t_{b} > t_{a} else {name}_{a}"
        w.let(f"{result} = {formula}", note)

    def show(self, names: Sequence[str], rows: Any = None) -> None:
        """Print the rows that were read, as the table has them."""
        table = self.table if rows is None else self.table.select(np.unique(rows))
        header: list[RichText] = [(key,) for key in self.keys]
        columns = [table.texts(key) for key in self.keys]
        for name in (name for name in names if name in table.names):
            cells = table.texts(name)
            filled = np.flatnonzero([cell.strip() not in ("", "nan") for cell in cells])
            if not len(filled):
                continue
            content = table.select(filled).cells(name)
            title: RichText = (Symbol(name),) if len(name.split("_")[0]) == 1 else (name,)
            if isinstance(content, Quantity):
                cells = tuple("–" if c in ("", "nan") else pretty_number(c) for c in cells)
                title += (f" [{pretty_unit(content.unit)}]",) if content.unit.factors else ()
            header.append(title)
            columns.append(cells)
        if self.is_own:
            caption = self.w.say("Read from the table given as {name}.", name=self.argument)
        else:
            caption = self.w.say("Read from MMPDS-01, which newer editions replace.")
        self.w.show(Listing(caption, tuple(header), tuple(zip(*columns, strict=True))))
