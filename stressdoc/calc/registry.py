"""The curated pint registry: every unit there is, under the name a stress office uses.

pint's own definitions are not loaded, and there are no prefixes: they would read `Nm` as a
yarn count and accept `mPa` for `MPa`.
"""

from fractions import Fraction
from functools import cache
from typing import Any

_TURN = "6.283185307179586476925286767"

# Kind, then each unit with its exact definition. N, mm, s and K are the base.
DEFINITIONS: dict[str, dict[str, str]] = {
    "length": {
        "mm": "[length]",
        "um": "mm / 1000",
        "cm": "10 * mm",
        "m": "1000 * mm",
        "km": "1000 * m",
        "in": "25.4 * mm",
        "mil": "25.4 * mm / 1000",
        "ft": "304.8 * mm",
        "nmi": "1852 * m",
    },
    "force": {
        "N": "[force]",
        "daN": "10 * N",
        "kN": "1000 * N",
        "MN": "1000 * kN",
        "lbf": "4.4482216152605 * N",
        "lb": "lbf",
        "kip": "1000 * lbf",
        "kgf": "9.80665 * N",
    },
    "stress": {
        "Pa": "N / m ** 2",
        "hPa": "100 * Pa",
        "kPa": "1000 * Pa",
        "MPa": "1000 * kPa",
        "GPa": "1000 * MPa",
        "bar": "100 * kPa",
        "mbar": "100 * Pa",
        "atm": "101325 * Pa",
        "psi": "lbf / (25.4 * mm) ** 2",
        "ksi": "1000 * psi",
        "msi": "1000 * ksi",
        "psf": "lbf / ft ** 2",
    },
    "moment and energy": {"Nm": "N * m", "Nmm": "N * mm", "kNm": "kN * m", "J": "Nm", "kJ": "kNm"},
    "mass": {
        "kg": "N * s ** 2 / m",
        "gram": "kg / 1000",
        "tonne": "1000 * kg",
        "lbm": "0.45359237 * kg",
        "slug": "lbf * s ** 2 / ft",
    },
    "time": {"s": "[time]", "ms": "s / 1000", "min": "60 * s", "hr": "3600 * s"},
    "speed and acceleration": {"kt": "nmi / hr", "g": "9.80665 * m / s ** 2"},
    "power": {"W": "J / s", "kW": "1000 * W", "hp": "550 * ft * lbf / s", "PS": "75 * kgf * m / s"},
    "angle and rotation": {
        "rad": "[angle]",
        "deg": "rev / 360",
        "rev": f"{_TURN} * rad",
        "rpm": "rev / min",
    },
    "frequency": {"Hz": "_cycle / s", "kHz": "1000 * Hz"},
    "temperature": {
        "K": "[temperature]",
        "delta_degC": "K",
        "delta_degF": "5 * K / 9",
        "degC": "K",
        "degF": "5 * K / 9",
    },
    "ratio": {"%": "1 / 100", "microstrain": "1 / 1000000"},
}
ALIASES = {
    "μm": "um",
    "inch": "in",
    "lbs": "lb",
    "kips": "kip",
    "Msi": "msi",
    "sec": "s",
    "°": "deg",
    "°C": "degC",
    "°F": "degF",
}
# Degrees from absolute zero up to each scale's own zero.
ABSOLUTE_ZEROS = {"degC": 273.15, "degF": 459.67}
NAMES = tuple(name for kind in DEFINITIONS.values() for name in kind)
AXES = ("[force]", "[length]", "[time]", "[temperature]", "[angle]", "[cycle]")

# Words that pint's expression parser reads as operators.
_PINT_NAMES = {"in": "inch", "%": "percent"}


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None, non_int_type=Fraction)
    registry.define("_cycle = [cycle]")
    for kind in DEFINITIONS.values():
        for name, definition in kind.items():
            registry.define(f"{_PINT_NAMES.get(name, name)} = {definition}")
    return registry


@cache
def resolve(name: str) -> tuple[Fraction, tuple[float, ...]]:
    """A unit's exact size in base units, and its exponent along each of `AXES`."""
    size = _registry().Quantity(Fraction(1), _PINT_NAMES.get(name, name)).to_root_units()
    return Fraction(size.magnitude), tuple(float(size.dimensionality[axis]) for axis in AXES)
