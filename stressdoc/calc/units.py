"""Units as products of the registry's names, and the unit that each system displays."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from stressdoc.calc import registry
from stressdoc.diagnostics import InputError, closest

Factors = tuple[tuple[str, float], ...]
Dimension = tuple[float, ...]
_PLAIN: Dimension = (0.0, 0.0, 0.0, 0.0)
MAX_EXPONENT = 1000


@dataclass(frozen=True, eq=False, slots=True)
class Unit:
    """Equal factors give the same object, so units compare by identity."""

    factors: Factors
    scale: float
    """Its size in N, mm, s, K and rad."""
    dimension: Dimension
    """Exponents of force, length, time and temperature."""
    angle: float = 0.0
    cycles: float = 0.0
    """Radians and cycles have no dimension. They are tracked to keep rpm from meeting Hz."""
    zero: float | None = None
    """For an absolute temperature, its degrees from absolute zero up to 0."""

    @property
    def is_plain(self) -> bool:
        return self.dimension == _PLAIN

    @property
    def is_angle(self) -> bool:
        return self.is_plain and self.angle == 1

    @property
    def is_turning(self) -> bool:
        """Whether this holds an angle per unit time, as rpm does, or its inverse."""
        return self.angle * self.dimension[2] < 0

    @property
    def is_of_time_alone(self) -> bool:
        force, length, time, temperature = self.dimension
        return bool(time) and not (force or length or temperature)

    def __str__(self) -> str:
        """The unit as it can be typed: `N*mm`, `kgf/mm^2`, `1/K`."""
        above = [_power(name, power) for name, power in self.factors if power > 0]
        below = [_power(name, -power) for name, power in self.factors if power < 0]
        return "/".join(["*".join(above) or "1", *below]) if self.factors else ""


PLAIN = Unit((), 1.0, _PLAIN)
ANY = Unit((), 1.0, _PLAIN)
"""The unit of a bare 0, which fits every other."""


def _power(name: str, power: float) -> str:
    return name if power == 1 else f"{name}^{power:.9g}"


def is_unit(name: str) -> bool:
    return name in registry.NAMES or name in registry.ALIASES


def unit_hint(name: str) -> str | None:
    """A correction for a misspelt unit."""
    words = {"t": "tonne", "h": "hr", "C": "degC", "F": "degF", "KN": "kN", "nm": "Nm"}
    if name[-1] in "234" and is_unit(name[:-1]):
        return f"did you mean `{name[:-1]}^{name[-1]}`?"
    match = words.get(name) or closest(name, registry.NAMES)
    return match and f"did you mean `{match}`?"


@cache
def unit_of(factors: Factors) -> Unit:
    """The unit made of these names and powers."""
    merged: dict[str, float] = {}
    for name, power in factors:
        name = registry.ALIASES.get(name, name)
        merged[name] = _snap(merged.get(name, 0.0) + power)
    tidy = tuple((name, power) for name, power in merged.items() if power)
    if not tidy:
        return PLAIN
    if tidy != factors:
        return unit_of(tidy)
    exact, inexact, axes = Fraction(1), 1.0, [0.0] * len(registry.AXES)
    try:
        for name, power in tidy:
            size, exponents = registry.resolve(name)
            if power == int(power):
                exact *= size ** int(power)
            else:
                inexact *= float(size) ** power
            axes = [total + power * own for total, own in zip(axes, exponents, strict=True)]
        scale = float(exact) * inexact
    except OverflowError:
        scale = math.inf
    if not 1e-300 < scale < 1e300:
        raise _too_high_a_power()
    *dimension, angle, cycles = map(_snap, axes)
    # Inside a compound unit such as /degC, a degree is a difference.
    zero = registry.ABSOLUTE_ZEROS.get(tidy[0][0]) if len(tidy) == 1 and tidy[0][1] == 1 else None
    return Unit(tidy, scale, tuple(dimension), angle, cycles, zero)


def named(name: str) -> Unit:
    return unit_of(((name, 1.0),))


def _too_high_a_power() -> InputError:
    return InputError("overflow", "a unit is raised to too high a power", "check the exponent")


def _snap(power: float) -> float:
    """Take the dust off an exponent, so that fractional powers cancel."""
    if not abs(power) <= MAX_EXPONENT:
        raise _too_high_a_power()
    twelfths = round(power * 12) / 12
    return twelfths + 0.0 if abs(power - twelfths) < 1e-8 else round(power, 10)


def same_dimension(first: Unit, second: Unit) -> bool:
    return first.dimension == second.dimension or all(
        abs(a - b) < 1e-8 for a, b in zip(first.dimension, second.dimension, strict=True)
    )


@lru_cache(maxsize=4096)
def base_product(first: Unit, second: Unit, power: float = 1.0) -> Unit:
    """The base unit of `first * second^power`. Its scale is 1."""
    axes = zip(
        (*first.dimension, first.angle, first.cycles),
        (*second.dimension, second.angle, second.cycles),
        strict=True,
    )
    force, length, time, temperature, angle, cycles = (a + power * b for a, b in axes)
    powers = (force, length, time + cycles, temperature, angle, cycles)
    return unit_of(tuple(zip(("N", "mm", "s", "K", "rad", "Hz"), powers, strict=True)))


def base(unit: Unit) -> Unit:
    return base_product(unit, PLAIN)


# Dimension: what it is called, then its display unit in SI, US and kgf. None composes one.
_KINDS: dict[Dimension, tuple[str, tuple[Factors, Factors, Factors] | None]] = {
    (0, 0, 0, 0): ("a plain number", None),
    (1, 0, 0, 0): ("a force", None),
    (0, 1, 0, 0): ("a length", None),
    (0, 2, 0, 0): ("an area", None),
    (0, 3, 0, 0): ("a volume or section modulus", None),
    (0, 4, 0, 0): ("a second moment of area", None),
    (1, 1, 0, 0): ("a moment", None),
    (1, -1, 0, 0): ("a force per length", None),
    (0, 0, 1, 0): ("a time", None),
    (0, 0, -1, 0): ("a frequency or speed of rotation", None),
    (0, 0, 0, 1): ("a temperature difference", None),
    (0, 0, 0, -1): ("an expansion coefficient", None),
    (1, -2, 0, 0): ("a stress", ((("MPa", 1),), (("ksi", 1),), (("kgf", 1), ("mm", -2)))),
    (1, -1.5, 0, 0): (
        "a stress intensity",
        ((("MPa", 1), ("m", 0.5)), (("ksi", 1), ("in", 0.5)), (("kgf", 1), ("mm", -1.5))),
    ),
    (1, -1, 2, 0): ("a mass", ((("kg", 1),), (("lbm", 1),), (("kg", 1),))),
    (1, -4, 2, 0): (
        "a density",
        ((("kg", 1), ("m", -3)), (("lbm", 1), ("in", -3)), (("kg", 1), ("m", -3))),
    ),
    (0, 1, -1, 0): (
        "a speed",
        ((("m", 1), ("s", -1)), (("ft", 1), ("s", -1)), (("m", 1), ("s", -1))),
    ),
    (0, 1, -2, 0): (
        "an acceleration",
        ((("m", 1), ("s", -2)), (("ft", 1), ("s", -2)), (("m", 1), ("s", -2))),
    ),
    (1, 1, -1, 0): ("a power", ((("kW", 1),), (("hp", 1),), (("PS", 1),))),
}
_SYSTEMS = {
    "SI": ("N", "mm", "s", "K"),
    "US": ("lbf", "in", "s", "delta_degF"),
    "kgf": ("kgf", "mm", "s", "K"),
}


def describe(unit: Unit) -> str:
    """The kind of quantity, with its article: "a force"."""
    if unit.zero is not None:
        return "an absolute temperature"
    if unit.is_angle:
        return "an angle"
    kind = _KINDS.get(unit.dimension)
    return kind[0] if kind else f"a quantity in {unit}"


@lru_cache(maxsize=4096)
def display_unit(unit: Unit, system: str) -> Unit:
    """The unit in which a report in `system` shows a quantity of this kind."""
    if unit is ANY:
        return unit
    if unit.zero is not None:
        return named("degF" if system == "US" else "degC")
    if unit.is_plain:
        return named("deg") if unit.is_angle else PLAIN
    if unit.dimension[:2] == (0, 0) and (unit.is_turning or unit.cycles):
        return base(unit)
    if unit.dimension[:2] == (1, 1) and unit.angle == -1:  # a stiffness against rotation
        return unit_of((*zip(_SYSTEMS[system], unit.dimension, strict=True), ("rad", -1.0)))
    _, customary = _KINDS.get(unit.dimension, ("", None))
    if customary:
        return unit_of(customary[list(_SYSTEMS).index(system)])
    return unit_of(tuple(zip(_SYSTEMS[system], unit.dimension, strict=True)))
