"""`plot(x=a, y=S_res, caption="Residual strength")`."""

from typing import Literal, cast

import numpy as np

from stressdoc.calc import tree
from stressdoc.calc.exhibits import Plot, Series
from stressdoc.calc.numbers import pretty_unit
from stressdoc.calc.steps import MethodCall, Outcome, Step
from stressdoc.calc.units import Unit
from stressdoc.calc.values import Entries, Grid, Quantity, Text, align, need_number
from stressdoc.data.arguments import Arguments, phrases
from stressdoc.diagnostics import InputError
from stressdoc.source.inlines import RichText, Symbol

Log = Literal["", "x", "y", "xy"]
Style = Literal["line", "points", "steps", "bars"]
_NAMES = ("y", "x", "caption", "log", "style", "x_title", "y_title")
_USAGE = 'plot(x=a, y=S_res, caption="Residual strength")'
_MOST_SERIES = 12


def log_axes(arguments: Arguments) -> Log:
    return cast(Log, arguments.text("log", ("x", "y", "xy")))


def plot(call: MethodCall) -> Outcome:
    arguments, say = Arguments(call, _NAMES, _USAGE, unnamed=0, required=1), phrases(call)
    log, y_step = log_axes(arguments), arguments.steps["y"]
    x_step = arguments.steps["x"] if arguments.given("x") else None
    with arguments.about("y"):
        ys = _curves(y_step)
        for y in ys:
            _check(y, "y", log)
    with arguments.about("x"):
        x = _abscissa(x_step, ys[0])
        if isinstance(x, Quantity):
            _check(x, "x", log)
        elif "x" in log:
            raise InputError("plot", "names have no logarithm", 'give `x`, or use log="y"')
        (across, *heights), labels = align([x, *ys])
    if isinstance(x, Text):
        names, across, style = tuple(across), np.arange(len(across)), "bars"
    else:
        steps = np.diff(across)
        is_ordered = (steps >= 0).all() or (steps <= 0).all()
        names, style = (), "line" if is_ordered or not labels else "points"
    style = arguments.text("style", ("line", "points", "steps", "bars")) or style
    keys = _keys(y_step, len(ys))
    series = tuple(
        Series(across, height, key, cast(Style, style))
        for height, key in zip(heights, keys, strict=True)
    )
    y_name = _symbol(y_step.tree) or _common_name(keys)
    x_name = (_symbol(x_step.tree) or (Symbol("x"),)) if x_step else ()
    caption = say("{y} against {x}", y=y_name, x=x_name) if x_step else y_name
    figure = Plot(
        (arguments.text("caption"),) if arguments.given("caption") else caption,
        _title(arguments.text("x_title"), x_name, x.unit if isinstance(x, Quantity) else None),
        _title(arguments.text("y_title"), y_name, ys[0].unit),
        series,
        log=log,
        x_labels=names,
    )
    # A formula that is plotted prints above the figure, so that nothing is hidden.
    formulas = tuple(step for step in (x_step, y_step) if step and not _only_names(step.tree))
    depends = tuple(step.id for step in formulas)
    return Outcome("plot", 1, say("Plot"), None, (*formulas, figure), depends)


def _curves(step: Step) -> tuple[Quantity, ...]:
    value = step.value
    curves = value.items if isinstance(value, Grid) else (need_number(value, "`y`"),)
    if len(curves) > _MOST_SERIES:
        message = f"a plot holds at most {_MOST_SERIES} curves, not {len(curves)}"
        raise InputError("plot", message, "split it into several plots")
    return curves


def _abscissa(step: Step | None, y: Quantity) -> Quantity | Text:
    if step is None:
        return Text(np.array(y.labels.names if y.labels else _counted(y), dtype=object), y.labels)
    if isinstance(step.value, Text) and step.value.is_vector:
        return step.value
    return need_number(step.value, "`x`")


def _counted(y: Entries) -> list[str]:
    return [str(number + 1) for number in range(len(y.data))]


def _check(values: Quantity, axis: str, log: str) -> None:
    if not values.is_vector:
        message = f"`{axis}` is one value, and a plot needs a list"
        raise InputError("plot", message, "give a list or a column; y=[f, F] draws a constant F")
    fits = (abs(values.data) < 1e200) & ((values.data > 1e-200) | (axis not in log))
    if not fits.all():
        position = int(np.argmin(fits))
        problem = "too large to draw" if abs(values.data[position]) >= 1 else "not above zero"
        message = f"`{axis}` is {problem} in {values.name_of(position)}"
        raise InputError("plot", message, "leave that row out with where(…), or remove `log=`")


def _symbol(node: tree.Node | None) -> RichText:
    return (Symbol(node.parts[-1]),) if isinstance(node, tree.Name) else ()


def _keys(step: Step, count: int) -> list[RichText]:
    """What each curve is called in the key."""
    if not isinstance(step.value, Grid):
        return [()]
    if step.value.labels:
        return [(name,) for name in step.value.labels.names]
    items = step.tree.items if isinstance(step.tree, tree.ListOf) else [None] * count
    return [_symbol(item) or (Symbol(f"y_{n}"),) for n, item in enumerate(items, 1)]


def _common_name(keys: list[RichText]) -> RichText:
    if not 1 < len(keys) <= 4:
        return (Symbol("y"),)
    return tuple(piece for key in keys for piece in (", ", *key))[1:]


def _only_names(node: tree.Node | None) -> bool:
    parts = node.items if isinstance(node, tree.ListOf) else (node,)
    return all(isinstance(part, tree.Name) for part in parts)


def _title(given: str, name: RichText, unit: Unit | None) -> RichText:
    sign = (f" [{pretty_unit(unit)}]",) if unit and unit.factors else ()
    return (*((given,) if given else name), *sign)
