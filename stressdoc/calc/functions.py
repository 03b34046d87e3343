"""The built-in mathematical functions."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from stressdoc.calc.arithmetic import Arithmetic, common_unit, need_plain, refuse_absolute
from stressdoc.calc.numbers import DUST
from stressdoc.calc.tree import Call, Node
from stressdoc.calc.units import PLAIN, named
from stressdoc.calc.values import Grid, Quantity, Value, align, need_number
from stressdoc.diagnostics import InputError

TRIGONOMETRIC = ("sin", "cos", "tan", "sec", "csc", "cot")
REDUCTIONS = ("min", "max", "sum", "mean")
ROUNDINGS = ("floor", "ceil")


def _exact_zero(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """cos 90° is 0, not 6e-17, so that tan 90° is refused and not printed as 1.6e16."""

    def snapped(angle: Any) -> Any:
        value = function(angle)
        return np.where(abs(value) < 1e-15 * np.minimum(abs(angle), 100), 0.0, value)[()]

    return snapped


def _without_dust(number: Any, nearest: Any) -> Any:
    return np.where(abs(number - nearest) < DUST, nearest, number)[()]


_sin, _cos = _exact_zero(np.sin), _exact_zero(np.cos)
_OF_PLAIN_NUMBERS: dict[str, Callable[[Any], Any]] = {
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda angle: _sin(angle) / _cos(angle),
    "sec": lambda angle: 1 / _cos(angle),
    "csc": lambda angle: 1 / _sin(angle),
    "cot": lambda angle: _cos(angle) / _sin(angle),
    "asin": lambda ratio: np.arcsin(_without_dust(ratio, np.clip(ratio, -1, 1))),
    "acos": lambda ratio: np.arccos(_without_dust(ratio, np.clip(ratio, -1, 1))),
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "asinh": np.arcsinh,
    "acosh": np.arccosh,
    "atanh": np.arctanh,
    "floor": lambda number: np.floor(_without_dust(number, np.round(number))),
    "ceil": lambda number: np.ceil(_without_dust(number, np.round(number))),
}
NAMES = frozenset({"sqrt", "abs", "atan2", *REDUCTIONS, *_OF_PLAIN_NUMBERS})


def is_reduction(node: Node) -> bool:
    """Whether this is a call such as `max(f)`, which makes one number of a vector."""
    return isinstance(node, Call) and node.function in REDUCTIONS and len(node.arguments) == 1


def is_rounding(node: Node) -> bool:
    return isinstance(node, Call) and node.function in ROUNDINGS


def apply(name: str, values: Sequence[Value], arithmetic: Arithmetic) -> Value:
    """Call the function `name`, one of `NAMES`."""
    first = values[0] if values else None
    if name == "abs" and len(values) == 1 and isinstance(first, Grid):
        return Grid(tuple(_absolute(item) for item in first.items), first.labels)
    if name in REDUCTIONS and len(values) == 1 and isinstance(first, Grid):
        return _across(name, first.items, arithmetic)
    arguments = [need_number(value, f"`{name}`") for value in values]
    wanted = 2 if name == "atan2" else 1
    if len(arguments) != wanted and not (name in REDUCTIONS and arguments):
        message = f"`{name}` takes {wanted} value{'s' * (wanted > 1)}, not {len(arguments)}"
        raise InputError("arguments", message, "check the commas and brackets")
    if name in REDUCTIONS:
        one = len(arguments) == 1
        return (
            _along(name, arguments[0], arithmetic) if one else _across(name, arguments, arithmetic)
        )
    if name == "abs":
        return _absolute(arguments[0])
    if name == "sqrt":
        return arithmetic.power(arguments[0], Quantity(np.float64(0.5)))
    if name == "atan2":
        return _atan2(arguments, arithmetic)
    return _of_plain_number(name, arguments[0], arithmetic)


def _of_plain_number(name: str, argument: Quantity, arithmetic: Arithmetic) -> Quantity:
    need_plain(argument, f"`{name}`")
    if name in ROUNDINGS and argument.unit.angle:
        message = f"`{name}` needs a plain number, not an angle"
        raise InputError("unit-mismatch", message, "divide it by `1 deg` or `1 rev` first")
    unit = named("rad") if name in ("asin", "acos", "atan") else PLAIN
    result = Quantity(_OF_PLAIN_NUMBERS[name](argument.base), argument.labels, unit)
    if name not in ("exp", "sinh", "cosh"):
        undefined = ~np.isfinite(result.data) & np.isfinite(argument.data)
        message = f"`{name}` has no real value for this argument"
        arithmetic.refuse_where(undefined, result, "domain", message, "check its sign and size")
    return arithmetic.finite(result, argument.data)


def _absolute(argument: Quantity) -> Quantity:
    refuse_absolute(argument)
    return Quantity(abs(argument.data), argument.labels, argument.unit)


def _atan2(arguments: Sequence[Quantity], arithmetic: Arithmetic) -> Quantity:
    refuse_absolute(*arguments)
    unit = common_unit(arguments, "`atan2` cannot take {0} with {1}")
    (y, x), labels = align([argument.to(unit) for argument in arguments])
    result = Quantity(np.arctan2(y + 0.0, x), labels, named("rad"))
    message = "`atan2` has no direction at the origin"
    arithmetic.refuse_where((x == 0) & (y == 0), result, "domain", message, "check both values")
    return result


def _along(name: str, vector: Quantity, arithmetic: Arithmetic) -> Quantity:
    """One number from a vector's entries."""
    if name == "sum":
        refuse_absolute(vector)
    if np.size(vector.data) == 0:
        raise InputError("empty", f"`{name}` of no values", "check the rows that were selected")
    result = getattr(np, name)(vector.data)
    largest = np.max(abs(vector.data))
    if name in ("sum", "mean") and abs(result) < 4e-15 * largest:
        result = np.float64(0)
    return arithmetic.finite(Quantity(result, None, vector.unit), largest)


def _across(name: str, arguments: Sequence[Quantity], arithmetic: Arithmetic) -> Quantity:
    """Several values combined case by case."""
    if name in ("sum", "mean"):
        total = reduce(arithmetic.add, arguments)
        count = len(arguments) if name == "mean" else 1
        return Quantity(total.data / count, total.labels, total.unit)
    unit = common_unit(arguments, f"`{name}` cannot compare {{0}} with {{1}}")
    data, labels = align([argument.to(unit) for argument in arguments])
    return Quantity(reduce(np.minimum if name == "min" else np.maximum, data), labels, unit)
