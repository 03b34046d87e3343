"""Equivalent-stress S-N fits, and the curve between two of them. Stresses are in ksi."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any, NamedTuple

import numpy as np

from stressdoc.calc.arithmetic import convert
from stressdoc.calc.numbers import DUST
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import PLAIN
from stressdoc.diagnostics import suggest
from stressdoc.solvers import Input, Working
from stressdoc.solvers.fatigue.sheet import Floats, in_each_case
from stressdoc.solvers.sources import MMPDS

KSI = parse_unit("ksi").scale
"""In MPa."""
SHORTEST_LIFE = 1000

MATERIAL = Input("material", "text", "Material: 2024-T3, 7075-T6, or one in the table of curves")
NOTCH = Input("K_t", "", "Stress concentration factor, on the net section")
CURVES = Input(
    "curves",
    "table",
    "S-N fits in ksi, in place of the built-in ones: columns material, K_t, A, B, C_ksi and p",
    "none",
)
SN_ASSUMPTIONS = (
    "Stresses are on the net section, and log₁₀`N` = `A` − `B` log₁₀(`S_eq` − `C`) in ksi, "
    "with `S_eq` = `S_max`(1 − `R`)ᵖ.",
    "Between two tabulated `K_t`, `S_max` is interpolated linearly at the same `N` and `R`.",
    "A cycle at or below the endurance limit, or wholly in compression, has an infinite life.",
)
SN_LIMITS = (
    "`K_t` within the table. The fits are extrapolated for `R` below −1 or `N` below 1000. "
    "Static strength is not checked.",
)
_LAYOUT = "the columns are material, K_t, A, B, C_ksi and p: plain numbers, fitted in ksi"


class Fit(NamedTuple):
    """Each field is a number, or an array over the load cases."""

    K_t: Any
    A: Any
    B: Any
    C_ksi: Any
    p: Any

    def stress(self, N: Any, R: Any) -> Any:
        return (self.C_ksi + 10 ** ((self.A - np.log10(N)) / self.B)) / (1 - R) ** self.p


@dataclass(frozen=True)
class Curve:
    """The fits on either side of a K_t. At a tabulated K_t, both are that fit."""

    lower: Fit
    upper: Fit
    share: Any
    """How far the K_t lies from the lower fit's to the upper's."""

    def in_case(self, position: int) -> "Curve":
        lower, upper = (Fit(*(field[position] for field in fit)) for fit in self.fits)
        return Curve(lower, upper, self.share[position])

    @property
    def fits(self) -> tuple[Fit, Fit]:
        return self.lower, self.upper

    def stress(self, N: Any, R: Any) -> Any:
        """The S_max that gives the life N. For an infinite N, the endurance limit."""
        return (1 - self.share) * self.lower.stress(N, R) + self.share * self.upper.stress(N, R)

    def life(self, S_max: Floats, S_min: Floats) -> Floats:
        """Cycles to failure of each row, for a curve of one load case."""
        N = np.full(len(S_max), np.inf)
        rows = np.flatnonzero((S_max > 0) & (S_max > S_min))
        S, one_less_R = S_max[rows], 1 - S_min[rows] / S_max[rows]
        lower, upper = self.fits
        weights = (1 - self.share) * one_less_R**-lower.p, self.share * one_less_R**-upper.p
        excess = S - weights[0] * lower.C_ksi - weights[1] * upper.C_ksi
        damaging = excess > DUST * S
        first, second = (weight[damaging] / excess[damaging] for weight in weights)
        N[rows[damaging]] = 10 ** self._log_life(first, second)
        return N

    def _log_life(self, first: Floats, second: Floats) -> Any:
        """Solve first·10^((A₁ − x)/B₁) + second·10^((A₂ − x)/B₂) = 1 for x.

        The left side's logarithm is convex and nearly straight, so Newton's method converges
        from below in a few steps. It starts where the larger term alone is 1.
        """
        lower, upper = self.fits
        alone = lower.A + lower.B * np.log10(first)
        if not self.share:
            return alone
        other = upper.A + upper.B * np.log10(second)
        x = np.maximum(alone, other)
        slopes = np.log(10) / lower.B, np.log(10) / upper.B
        for _ in range(100):
            one, two = np.exp((alone - x) * slopes[0]), np.exp((other - x) * slopes[1])
            step = np.log(one + two) * (one + two) / (one * slopes[0] + two * slopes[1])
            x += step
            if np.all(abs(step) < 1e-9):
                return x
        raise ArithmeticError("the life between two S-N curves did not converge")


def read_curve(w: Working) -> Curve:
    """The curve of `material` at `K_t`, over the load cases."""
    material = w.text("material")
    known = _own_fits(w) if w.given("curves") else _built_in_fits()
    if material not in known:
        hint = suggest(material, known, f"there are curves for {', '.join(list(known)[:10])}")
        message = f'there is no S-N curve for "{material}"'
        w.refuse(message, f"{hint} (`curves=` takes your own)", about="material")
    if not w.given("curves"):
        w.cite(MMPDS)
        w.note("The S-N fits are from MMPDS-01, which newer editions replace.")
    fits = known[material][np.argsort(known[material][:, 0])]
    tabulated = fits[:, 0]
    if np.any(np.diff(tabulated) == 0):
        w.refuse(f"{material} has two curves for one K_t", "keep one of them", about="curves")
    least, most = float(tabulated[0]), float(tabulated[-1])
    message = f"the curves of {material} cover K_t from {least:g} to {most:g}"
    hint = "they are never extrapolated; `curves=` takes your own"
    w.limit(f"{least!r} <= K_t <= {most!r}", message, hint, about="K_t")
    K_t = in_each_case(w, "K_t")
    below = np.maximum(np.searchsorted(tabulated, K_t * (1 + DUST), "right") - 1, 0)
    is_between = (K_t > tabulated[below] * (1 + DUST)) & (below < len(fits) - 1)
    lower, upper = Fit(*fits[below].T), Fit(*fits[below + is_between].T)
    gap = np.where(is_between, upper.K_t - lower.K_t, np.inf)
    return Curve(lower, upper, abs(K_t - lower.K_t) / gap)


def check_lives(w: Working, S_max: Floats, S_min: Floats, N: Floats, occurs: Any = True) -> None:
    """Warn where the fits are extrapolated for a cycle that `occurs`."""
    if not np.all(N > 0):
        w.refuse("a stress is far beyond the S-N curve", "check its unit", about="S_max")
    hint = "check the life against test data, then accept(…) this warning"
    if np.any(low := occurs & (S_max > 0) & (S_min < -S_max * (1 + DUST))):
        R = w.format(np.min(S_min[low] / S_max[low]))
        sentence = "The S-N fit is extrapolated: `R` goes down to {R}, below −1"
        w.warn("low-stress-ratio", sentence, hint, about="S_min", R=R)
    if np.any(short := occurs & (N < SHORTEST_LIFE)):
        sentence = "The S-N fit is extrapolated: `N` goes down to {N}, below 1000"
        w.warn("short-life", sentence, hint, about="S_max", N=w.format(np.min(N[short])))


@cache
def _built_in_fits() -> dict[str, Floats]:
    file = resources.files("stressdoc.solvers.fatigue") / "data" / "sn_curves.csv"
    rows = list(csv.DictReader(file.read_text(encoding="utf-8").splitlines()))
    numbers = np.array([[float(row[name]) for name in Fit._fields] for row in rows])
    return _by_material([row["material"] for row in rows], numbers)


def _own_fits(w: Working) -> dict[str, Floats]:
    table = w.table("curves")
    if missing := [name for name in ("material", *Fit._fields) if name not in table.names]:
        w.refuse(f"`curves` has no column {', '.join(missing)}", _LAYOUT, about="curves")
    columns = [table.numbers(name) for name in Fit._fields]
    if not all(column.unit.is_plain for column in columns):
        w.refuse("`curves` has a column with a unit", _LAYOUT, about="curves")
    numbers = np.column_stack([convert(column, PLAIN).data for column in columns])
    K_t, _, B, C, p = numbers.T
    if not np.all(np.isfinite(numbers).all(axis=1) & (K_t >= 1) & (B > 0) & (C >= 0) & (p > 0)):
        message = "each S-N fit needs K_t ≥ 1, B > 0, C_ksi ≥ 0 and p > 0"
        w.refuse(message, "the fit is log10(N) = A - B log10(S_eq - C)", about="curves")
    return _by_material(list(table.texts("material")), numbers)


def _by_material(materials: list[str], numbers: Floats) -> dict[str, Floats]:
    rows: dict[str, list[int]] = {}
    for row, material in enumerate(materials):
        rows.setdefault(material, []).append(row)
    return {material: numbers[own] for material, own in rows.items()}
