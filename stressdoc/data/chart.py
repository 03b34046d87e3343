"""`chart("data/lug-k.csv", x=e/D)`: a value read off digitised curves, and the drawing of it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stressdoc.calc.arithmetic import check_fit, convert
from stressdoc.calc.exhibits import Listing, Plot, Reading, Series
from stressdoc.calc.numbers import format_entry, format_number, pretty_number
from stressdoc.calc.steps import Item, MethodCall, Outcome, PerCase
from stressdoc.calc.tree import Remark
from stressdoc.calc.units import PLAIN, Unit, describe
from stressdoc.calc.values import Quantity, Table, Text, align, need_number
from stressdoc.data.arguments import Arguments, phrases
from stressdoc.data.curves import Curve, from_axis, parameters, read_curve, to_axis, within
from stressdoc.data.file_table import FileTable
from stressdoc.data.listing import titled
from stressdoc.data.plot import log_axes
from stressdoc.data.tables import FILE_OPTIONS, read_table
from stressdoc.diagnostics import InputError, suggest
from stressdoc.source.folder import Folder
from stressdoc.source.inlines import RichText, Symbol

_NAMES = ("file", "x", "curve", "log", "caption", *FILE_OPTIONS)
_USAGE = 'chart("data/lug-k.csv", x=e/D)'
_MOST_CURVES = 12  # beyond this, only those that were read are drawn
_SCALES = {
    "": "Interpolated linearly.",
    "x": "Interpolated linearly in log `x`.",
    "y": "Interpolated linearly in log `y`.",
    "xy": "Interpolated linearly in log `x` and log `y`.",
}


@dataclass(frozen=True, eq=False)
class _Share:
    """A curve, and its weight in each case."""

    curve: Curve
    weight: Any


def chart(folder: Folder, call: MethodCall) -> Outcome:
    arguments, say = Arguments(call, _NAMES, _USAGE, unnamed=2, required=2), phrases(call)
    log, table, file = log_axes(arguments), arguments.steps["file"].value, ""
    items: list[Item] = []
    if not isinstance(table, Table):
        table, file, origin = read_table(folder, call, arguments)
        items.append(origin)
    elif extra := [name for name in FILE_OPTIONS if arguments.given(name)]:
        raise InputError("arguments", f"`{extra[0]}` applies to a file", "give it to table(…)")
    if len(table.names) < 2:
        message = "a chart needs a column of x and a column for each curve"
        raise InputError("chart", message, "head them like `e/D,K`", arguments.steps["file"].span)
    if isinstance(table, FileTable) and table.starts_with_row_count:
        message = "the first column has no header and counts the rows, so it may not be x"
        hint = 'leave it out with range="B:Z", or give it a header if it is x'
        raise InputError("chart", message, hint, arguments.steps["file"].span)
    reader = _Reader(call, arguments, table, file)
    value = reader.read()
    shown = [arguments.steps[name] for name in ("x", "curve") if arguments.given(name)]
    items += [replace(shown[0], note=say("The chart's {name}", name=table.names[0])), *shown[1:]]
    items.append(Remark(say(_SCALES[log])))
    items.append(PerCase(value if value.is_vector else None, lambda at: reader.show(value, at)))
    depends = tuple(step.id for step in shown)
    files = (file,) if file else ()
    return Outcome("chart", 1, say("Chart reading"), value, tuple(items), depends, files=files)


class _Reader:
    def __init__(self, call: MethodCall, arguments: Arguments, table: Table, file: str) -> None:
        self.call, self.arguments, self.table, self.file = call, arguments, table, file
        self.log, self.caption = log_axes(arguments), arguments.text("caption")
        with arguments.about("x"):
            self.x = need_number(arguments.steps["x"].value, "`x`")
        with arguments.about("curve"):
            weights = self._weights()
        self.shares = [_Share(self._curve(name), weight) for name, weight in weights.items()]
        first = self.shares[0].curve
        with arguments.about("x"):
            self.x = _in_unit(self.x, first.x.unit, "`x`", f"`{table.names[0]}`")
        if any(share.curve.y.unit is not first.y.unit for share in self.shares):
            message = "the curves to interpolate between have different units"
            raise InputError("unit-mismatch", message, "end every header with the same unit")

    def read(self) -> Quantity:
        total = 0.0
        for share in self.shares:
            curve = share.curve
            with self.arguments.about("x"):
                what = f"the curve `{curve.name}`, which runs"
                x = within(self.x, curve.x.data, "`x`", what, share.weight > 0)
            total += share.weight * to_axis(curve.read(x), "y", self.log)
        return Quantity(from_axis(total, "y", self.log), self.x.labels, curve.y.unit)

    def show(self, value: Quantity, position: int) -> Iterator[Listing | Plot]:
        say, digits = phrases(self.call), self.call.digits
        x, y = self.x.at(position), value.at(position)
        used = [
            s.curve for s in self.shares if Quantity(np.asarray(s.weight)).at(position).data > 0
        ]
        name: RichText = (Symbol(self.call.id.rpartition(".")[2]),)
        names = self.table.names
        x_title = titled(names[0], x.unit)
        y_title = titled(names[1] if len(names) == 2 else self.call.id.rpartition(".")[2], y.unit)
        curves = self._drawn(used)
        series = tuple(
            Series(curve.x.data, curve.y.data, (curve.name,) * (len(names) > 2)) for curve in curves
        )
        label = (f"({format_entry(x, digits)}, {format_entry(y, digits)})",)
        caption = (self.caption,) if self.caption else say("Chart reading for {name}", name=name)
        reading = Reading((float(x.data), float(y.data)), label)
        yield Plot(caption, x_title, y_title, series, (reading,), self.log)
        rows = tuple(
            (curve.name, _exact(curve.x.data[point]), _exact(curve.y.data[point]))
            for curve in used
            for point in curve.around(x.data)
        )
        result = (
            say.plain("Reading"),
            *(pretty_number(format_number(v.data, digits)) for v in (x, y)),
        )
        caption = say("Chart points used for {name}", name=name)
        yield Listing(caption, (say("Curve"), x_title, y_title), (*rows, result), (len(rows),))

    def _curve(self, name: str) -> Curve:
        with self.arguments.about("file"):
            return read_curve(self.table, name, self.log, self.file)

    def _drawn(self, used: list[Curve]) -> list[Curve]:
        """Also the curves that were not read, where they are sound and share the axis."""
        if len(self.table.names) - 1 > _MOST_CURVES:
            return used
        curves = []
        for name in self.table.names[1:]:
            with suppress(InputError):
                curves.append(self._curve(name))
        return [curve for curve in curves if curve.y.unit is used[0].y.unit]

    def _weights(self) -> dict[str, Any]:
        """Each curve that is read, with its weight. This also lines `x` up with `curve`."""
        names, arguments = self.table.names[1:], self.arguments
        if not arguments.given("curve"):
            if len(names) > 1:
                message = f"the chart has {len(names)} curves: {', '.join(names[:20])}"
                hint = f'choose one with curve="{names[0]}", or give a number to interpolate'
                raise InputError("arguments", message, hint)
            return {names[0]: 1.0}
        given = arguments.steps["curve"].value
        if isinstance(given, Text):
            name = arguments.text("curve")
            alike = [own for own in names if own.replace(" ", "") == name.replace(" ", "")]
            if name not in names and len(alike) != 1:
                raise InputError("chart", f"the chart has no curve `{name}`", suggest(name, names))
            return {name if name in names else alike[0]: 1.0}
        levels = parameters(names)
        wanted = _in_unit(need_number(given, "`curve`"), levels.unit, "`curve`", "the curves")
        level = within(wanted, levels.data, "`curve`", "the curves, which run")
        (x, level), labels = align([self.x, replace(wanted, data=level)])
        x, level = (side[()] for side in np.broadcast_arrays(x, level))
        self.x = Quantity(x, labels, self.x.unit)
        weights = {}
        rising = np.sort(levels.data)
        for name, own in zip(names, levels.data, strict=True):
            weight = np.interp(level, rising, rising == own)
            # Dust must not bring in a neighbour, which may end before `x`.
            weight = np.where(abs(weight - np.round(weight)) < 1e-9, np.round(weight), weight)[()]
            if np.any(weight):
                weights[name] = weight
        return weights


def _in_unit(value: Quantity, unit: Unit, role: str, owner: str) -> Quantity:
    message = f"{role} is {describe(value.unit)}, but the chart has {describe(unit)} for {owner}"
    check_fit(value.unit, unit, message)
    if (unit.is_angle and value.unit is PLAIN) or (not unit.is_angle and value.unit.is_angle):
        raise InputError("unit-mismatch", message, "give an angle its unit in both: theta [deg]")
    return convert(value, unit)


def _exact(number: float) -> str:
    return pretty_number(f"{number:.7g}")
