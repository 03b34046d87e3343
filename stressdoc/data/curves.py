"""The curves of a digitised chart, and straight-line interpolation along and between them."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from stressdoc.calc.arithmetic import Arithmetic, convert
from stressdoc.calc.numbers import DUST, format_entry
from stressdoc.calc.units import PLAIN
from stressdoc.calc.values import Quantity, Table
from stressdoc.data.file_table import FileTable
from stressdoc.data.headings import header_unit, is_header_unit
from stressdoc.diagnostics import InputError, Span
from stressdoc.source.tables.numerals import read_numeral

NEVER_EXTRAPOLATED = "a chart is never extrapolated: digitise more of it, or use another method"


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    x: Quantity
    """Rising."""
    y: Quantity
    log: str

    def read(self, x: Any) -> Any:
        along = np.interp(to_axis(x, "x", self.log), to_axis(self.x.data, "x", self.log), self._ys)
        return from_axis(along, "y", self.log)

    def around(self, x: float) -> list[int]:
        """The one point at `x`, or the two on either side of it."""
        after = int(np.clip(np.searchsorted(self.x.data, x), 1, len(self.x.data) - 1))
        on_point = [n for n in (after - 1, after) if np.isclose(self.x.data[n], x, 1e-12, 0)]
        return on_point[:1] or [after - 1, after]

    @property
    def _ys(self) -> Any:
        return to_axis(self.y.data, "y", self.log)


def to_axis(values: Any, axis: str, log: str) -> Any:
    return np.log(values) if axis in log else values


def from_axis(values: Any, axis: str, log: str) -> Any:
    return np.exp(values) if axis in log else values


def read_curve(table: Table, name: str, log: str, file: str) -> Curve:
    """A curve may start late or end early; a gap inside it is an error."""
    cells = table.as_written(name) if isinstance(table, FileTable) else table.texts(name)
    filled = [row for row, cell in enumerate(cells) if cell]
    if len(filled) < 2:
        message = f"the curve `{name}` has fewer than two points"
        raise InputError("chart", message, "digitise at least two")
    part = table.select(np.arange(filled[0], filled[-1] + 1))
    x, y = part.numbers(table.names[0]), part.numbers(name)

    def refuse_first(bad: Any, message: str, hint: str) -> None:
        if np.any(bad):
            row = int(np.argmax(bad))
            span = Span(file, part.line(row)) if file and isinstance(part, FileTable) else None
            raise InputError("chart", f"{message} at {format_entry(x.at(row), 6)}", hint, span)

    direction = 1 if x.data[-1] >= x.data[0] else -1
    turns = np.append(False, direction * np.diff(x.data) <= 0)
    hint = "sort the rows by the first column, with each value once"
    refuse_first(turns, f"`{table.names[0]}` repeats or turns back", hint)
    for axis, values in (("x", x), ("y", y)):
        message = f"the curve `{name}` cannot lie on a logarithmic {axis} axis"
        refuse_first((values.data <= 0) & (axis in log), message, "every value must be above zero")
    x, y = (Quantity(values.data[::direction], None, values.unit) for values in (x, y))
    return Curve(name, x, y, log)


def parameters(names: tuple[str, ...]) -> Quantity:
    """The number in each curve's header: `0.1`, `t/D = 0.1` or `t = 2 mm`."""
    found = []
    for name in names:
        numeral = read_numeral(re.split("[=＝]", name)[-1])
        if not numeral or (numeral.unit and not is_header_unit(numeral.unit)):
            message = f"the curve `{name}` is not headed by a number, so none lies between curves"
            hint = f'choose one by name, curve="{name}", or head each like `t/D = 0.1`'
            raise InputError("chart", message, hint)
        if numeral.is_ambiguous and "," in name:
            message = f"the number that heads the curve `{name}` is ambiguous"
            raise InputError("ambiguous-number", message, "write it with a decimal point or none")
        number = float(numeral.readings.get(".") or numeral.readings[","])
        unit = header_unit(numeral.unit) if numeral.unit else PLAIN
        found.append(Quantity(np.float64(number), None, unit))
    numbers = np.array([convert(parameter, found[0].unit).data for parameter in found])
    if len(set(numbers)) < len(numbers) or not np.isfinite(numbers).all():
        message = "two curves are headed by the same number"
        raise InputError("chart", message, "give each its own, or choose one by name")
    return Quantity(numbers, None, found[0].unit)


def within(value: Quantity, ends: Any, role: str, what: str, applies: Any = True) -> Any:
    """`value`'s numbers with rounding dust taken off. Those beyond `ends` are refused."""
    low, high = np.min(ends), np.max(ends)
    beyond = (value.data < low - DUST * abs(low)) | (value.data > high + DUST * abs(high))
    if np.any(bad := beyond & applies):
        first, start, end = (
            format_entry(Quantity(number, None, value.unit), 6).replace("\u00a0", " ")
            for number in (value.at(int(np.argmax(bad))).data, low, high)
        )
        message = f"{role} is {first}, outside {what} from {start} to {end}"
        Arithmetic().refuse_where(bad, value, "limit", message, NEVER_EXTRAPOLATED)
    return np.clip(value.data, low, high)
