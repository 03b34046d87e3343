"""Numbers as they are printed. Nothing here feeds back into the arithmetic."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal

from stressdoc.calc.units import Unit
from stressdoc.calc.values import Entries, Quantity, Truth

DUST = 1e-9
"""Differences this small come from floating point, and move no margin or comparison."""

_UNIT_SIGNS = {
    "deg": "°",
    "degC": "°C",
    "degF": "°F",
    "delta_degC": "Δ°C",
    "delta_degF": "Δ°F",
    "um": "μm",
}
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def format_number(number: float, digits: int) -> str:
    """`number` to `digits` significant figures, as it could be typed: `238.3`, `1.000e-4`."""
    if number == 0 or not math.isfinite(number):
        return "0" if number == 0 else str(float(number))
    # Halves round up as they do by hand, whichever side of the half the binary value fell.
    decimal = Decimal(f"{number:.{max(15, digits)}g}")
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).plus(decimal)
    exponent = rounded.adjusted()
    if -3 <= exponent < max(6, digits):
        return f"{rounded:.{max(digits - 1 - exponent, 0)}f}"
    return f"{rounded.scaleb(-exponent):.{digits - 1}f}e{exponent}"


def format_margin(margin: float) -> str:
    """A margin with its sign and two decimals, rounded down."""
    if margin == math.inf:
        return "High"
    if margin > 1e9:
        return f"+{format_number(margin, 3)}"
    return f"{math.floor((margin + DUST) * 100) / 100:+.2f}"


def unit_sign(name: str) -> str:
    return _UNIT_SIGNS.get(name, name)


def pretty_number(text: str) -> str:
    """A typed or formatted number in plain Unicode: `−1.000×10⁻⁴`."""
    if scientific := re.fullmatch(r"(.*\d\.?)[eE]([+-]?\d+)", text):
        text = f"{scientific[1]}×10{str(int(scientific[2])).translate(_SUPERSCRIPTS)}"
    return text.replace("-", "−").replace("inf", "∞")


def pretty_unit(unit: Unit) -> str:
    """A unit in plain Unicode: `N·mm`, `kgf/mm²`, `MPa·√m`."""

    def factor(name: str, power: float) -> str:
        if power == 0.5:
            return f"√{unit_sign(name)}"
        if power != int(power):
            return f"{unit_sign(name)}^{power:.9g}"
        return unit_sign(name) + (str(int(power)).translate(_SUPERSCRIPTS) if power != 1 else "")

    above = "·".join(factor(name, power) for name, power in unit.factors if power > 0)
    below = [factor(name, -power) for name, power in unit.factors if power < 0]
    if not below:
        return above
    return f"{above or '1'}/" + (below[0] if len(below) == 1 else f"({'·'.join(below)})")


def with_unit(number: str, unit: Unit) -> str:
    """A formatted number and its unit in plain Unicode, joined so that no line parts them."""
    sign = pretty_unit(unit)
    sign = sign[1:] if sign.startswith("1/") else sign
    return pretty_number(number) + (sign if sign in ("", "°") else f"\u00a0{sign}")


def format_entry(value: Entries, digits: int) -> str:
    """One number with its unit, one truth value or one string, in plain Unicode."""
    if isinstance(value, Quantity):
        return with_unit(format_number(value.data, digits), value.unit)
    return str(bool(value.data)).lower() if isinstance(value, Truth) else str(value.data)
