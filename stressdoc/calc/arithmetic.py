"""Operators on quantities: the unit rules, and the refusal of results that are not numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stressdoc.calc.numbers import DUST
from stressdoc.calc.units import (
    ANY,
    PLAIN,
    Dimension,
    Unit,
    base,
    base_product,
    describe,
    named,
    same_dimension,
)
from stressdoc.calc.values import Entries, Quantity, Truth, align
from stressdoc.diagnostics import InputError

# A sum this small against its terms is what is left of an exact cancellation.
_CANCELLED = 4e-15
_DIFFERENCES = {"degC": "delta_degC", "degF": "delta_degF"}
_USE_A_DIFFERENCE = (
    "degC and degF are absolute; for a difference write K, delta_degC or delta_degF, "
    "or subtract two temperatures"
)
_OFTEN_MISSING: dict[Dimension, str] = {
    (0, 1, 0, 0): "a length",
    (0, 2, 0, 0): "an area",
    (1, 0, 0, 0): "a force",
}
_USE_REV = (
    "rpm and rad/s count angle while Hz counts cycles, so they differ by 2π: "
    "convert with `n / 1 rev` or `f * 1 rev`"
)


@dataclass(frozen=True)
class Arithmetic:
    """The operators. Entries outside `active` belong to a branch not taken, and never fail."""

    active: Truth | None = None

    def refuse_where(self, bad: Any, like: Entries, code: str, message: str, hint: str) -> None:
        """Raise if `bad` holds in an active entry of a vector shaped `like`, naming that entry."""
        if bad is np.False_ or not np.any(bad):
            return
        if self.active is not None:
            if like.is_vector:
                (_, active), _ = align([like, self.active])
                bad = bad & active
            if not (np.any(bad) and np.any(self.active.data)):
                return
        if like.is_vector:
            message += f" ({like.name_of(int(np.argmax(bad)))})"
        raise InputError(code, message, hint)

    def finite(self, result: Quantity, *operands: Any) -> Quantity:
        """`result`, unless it overflowed. An infinite life or margin may be carried on."""
        bad = ~np.isfinite(result.data)
        if bad is np.False_ or not np.any(bad):
            return result
        for operand in operands:
            bad = bad & np.isfinite(operand)
        message = "the result is too large, or is not a number"
        hint = "check the sizes and units of the values that go into it"
        self.refuse_where(bad | np.isnan(result.data), result, "overflow", message, hint)
        return result

    def add(self, left: Quantity, right: Quantity, sign: int = 1) -> Quantity:
        if left.unit.zero is not None or right.unit.zero is not None:
            return self._add_temperatures(left, right, sign)
        doing = "cannot add {1} to {0}" if sign > 0 else "cannot subtract {1} from {0}"
        unit = common_unit([left, right], doing)
        (a, b), labels = align([left.to(unit), right.to(unit)])
        total = a + b if sign > 0 else a - b
        cancelled = abs(total) < _CANCELLED * abs(a)
        if cancelled is not np.False_:
            total = np.where(cancelled, 0.0, total)[()]
        return self.finite(Quantity(total, labels, unit), a, b)

    def _add_temperatures(self, left: Quantity, right: Quantity, sign: int) -> Quantity:
        if left.unit.zero is None and sign > 0:
            left, right = right, left
        subtracts_two = right.unit.zero is not None
        if left.unit.zero is None or (subtracts_two and sign > 0):
            message = (
                "an absolute temperature cannot be added to another, or taken from a difference"
            )
            raise InputError("absolute-temperature", message, _USE_A_DIFFERENCE)
        degree = named(_DIFFERENCES[str(left.unit)])
        if subtracts_two:
            (a, b), labels = align([left, right.to(left.unit)])
            return Quantity(a - b, labels, degree)
        common_unit([Quantity(1.0, None, degree), right], "cannot add {1} to a temperature")
        (a, b), labels = align([left, right.to(degree)])
        return self.finite(Quantity(a + sign * b, labels, left.unit), a, b)

    def negate(self, operand: Quantity) -> Quantity:
        refuse_absolute(operand)
        return Quantity(0.0 - operand.data, operand.labels, operand.unit)

    def multiply(self, left: Quantity, right: Quantity, power: int = 1) -> Quantity:
        """The product, or with `power` -1 the quotient."""
        refuse_absolute(left, right)
        if left.unit.cycles or right.unit.cycles:
            _refuse_turns_with_cycles(left.unit, right.unit)
        (a, b), labels = align([in_base(left), in_base(right)])
        unit = base_product(left.unit, right.unit, power)
        result = Quantity(a * b if power > 0 else np.divide(a, b), labels, unit)
        if power < 0:
            hint = "check the divisor, or guard it: `a / b if b != 0 else 0`"
            self.refuse_where(np.equal(b, 0), result, "division-by-zero", "division by zero", hint)
        return self.finite(result, a, b)

    def power(self, operand: Quantity, exponent: Quantity) -> Quantity:
        refuse_absolute(operand)
        need_plain(exponent, "an exponent")
        (a, b), labels = align([in_base(operand), in_base(exponent)])
        unit = PLAIN
        if not exponent.is_vector and np.isfinite(b):
            unit = base_product(PLAIN, operand.unit, float(b))
        elif not operand.unit.is_plain:
            if np.ptp(b) != 0:
                message = f"{describe(operand.unit)} is raised to a power that varies"
                raise InputError("unit-mismatch", message, "divide it by a reference value first")
            unit = base_product(PLAIN, operand.unit, float(b[0]))
        result = Quantity(np.power(a, b), labels, unit)
        message = "a root or fractional power of a negative number is complex"
        hint = "check the sign, or use abs(…)"
        self.refuse_where((a < 0) & (b != np.floor(b)), result, "complex-result", message, hint)
        message, hint = "division by zero: 0 has a negative power", "check the base"
        self.refuse_where((a == 0) & (b < 0), result, "division-by-zero", message, hint)
        return self.finite(result, a, b)


def compare(operator: str, left: Quantity, right: Quantity) -> Truth:
    unit = common_unit([left, right], "cannot compare {0} with {1}")
    (a, b), labels = align([left.to(unit), right.to(unit)])
    equal = np.equal(a, b) | (abs(a - b) <= DUST * np.minimum(abs(a), abs(b)))
    if operator in ("==", "!="):
        return Truth(equal if operator == "==" else ~equal, labels)
    beyond = np.less(a, b) if operator[0] == "<" else np.greater(a, b)
    return Truth(beyond | equal if "=" in operator else beyond & ~equal, labels)


def in_base(quantity: Quantity) -> Quantity:
    if quantity.unit.scale == 1:
        return quantity
    return Quantity(quantity.base, quantity.labels, base(quantity.unit))


def common_unit(quantities: Sequence[Quantity], doing: str) -> Unit:
    """A unit that all of them convert to. `doing` is the message; `{0}` and `{1}` are kinds."""
    units = [quantity.unit for quantity in quantities]
    first = next((unit for unit in units if unit is not ANY), ANY)
    for other in units:
        if other is not first:
            check_fit(other, first, doing.format(describe(first), describe(other)))
    if first.zero is not None or all(unit is first or unit is ANY for unit in units):
        return first
    return base(max(units, key=lambda unit: (unit is not ANY, abs(unit.angle))))


def check_fit(given: Unit, wanted: Unit, message: str) -> None:
    """Refuse with `message` unless `given` converts to `wanted`."""
    if given is ANY and wanted.zero is not None:
        raise InputError("absolute-temperature", message, "say which zero: 0 degC or 0 degF")
    if given is ANY:
        return
    if not same_dimension(given, wanted):
        raise InputError("unit-mismatch", message, _mismatch_hint(given, wanted))
    if (given.zero is None) != (wanted.zero is None):
        raise InputError("absolute-temperature", message, _USE_A_DIFFERENCE)
    _refuse_turns_with_cycles(given, wanted)
    if given.is_turning != wanted.is_turning and given.is_of_time_alone:
        message = "it is unclear whether a plain rate, such as 1/s, counts radians or turns"
        hint = "say which: multiply or divide by `1 rad` or `1 rev`. A period is `1 rev / omega`"
        raise InputError("unit-mismatch", message, hint)


def convert(quantity: Quantity, unit: Unit) -> Quantity:
    given = quantity.unit
    if given is unit:
        return quantity
    # `sqrt(k / m) -> rad/s` says by its arrow that the rate counts radians.
    if not (given.angle or given.cycles) and "rad" in dict(unit.factors):
        given = base_product(given, named("rad"), unit.angle) if given is not ANY else given
    check_fit(
        given, unit, f"cannot show {describe(quantity.unit)} in {unit}, which is {describe(unit)}"
    )
    return quantity.to(unit)


def need_plain(quantity: Quantity, role: str) -> None:
    if not quantity.unit.is_plain:
        message = f"{role} needs a plain number, not {describe(quantity.unit)}"
        hint = f"divide it by a reference value, such as `x / (1 {quantity.unit})`"
        raise InputError("unit-mismatch", message, hint)


def refuse_absolute(*quantities: Quantity) -> None:
    for quantity in quantities:
        if quantity.unit.zero is not None:
            message = "an absolute temperature cannot be multiplied, divided, negated or summed"
            raise InputError("absolute-temperature", message, _USE_A_DIFFERENCE)


def _refuse_turns_with_cycles(first: Unit, second: Unit) -> None:
    for turning, cycling in ((first, second), (second, first)):
        if cycling.cycles and turning.is_turning and not cycling.angle:
            raise InputError("unit-mismatch", "a speed of rotation meets a frequency", _USE_REV)


def _mismatch_hint(given: Unit, wanted: Unit) -> str:
    ratio = tuple(abs(a - b) for a, b in zip(given.dimension, wanted.dimension, strict=True))
    if ratio == (0, 1, 2, 0):
        return "kg and lbm are masses: for a force write kgf or lbf, or multiply by `1 g`"
    if given.is_plain or wanted.is_plain:
        return "is a unit missing from a number? A mixed fraction such as 1-1/2 in is 1.5 in"
    if ratio in _OFTEN_MISSING:
        return f"is a multiplication or division by {_OFTEN_MISSING[ratio]} missing?"
    return f"one is in {given} and the other in {wanted}: check the formula's terms"
