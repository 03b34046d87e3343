"""A cracked plate: its geometry factor β, its net section and the crack lengths it allows.

Lengths are in mm and stresses in MPa.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stressdoc.calc.arithmetic import convert
from stressdoc.calc.numbers import DUST
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import PLAIN, same_dimension
from stressdoc.calc.values import Table, Text
from stressdoc.diagnostics import suggest
from stressdoc.solvers import Input, Working
from stressdoc.solvers.fatigue.sheet import Floats, as_result, case_count, in_case, in_each_case

GEOMETRY_INPUTS = (
    Input(
        "geometry",
        "any",
        "Geometry: infinite (if left out), centre, edge, hole, hole2, or a table of `beta`",
        "none",
    ),
    Input("W", "mm", "Width of the plate", "none"),
    Input("r", "mm", "Radius of the hole", "none"),
    Input("beta", "", "Constant geometry factor, in place of a geometry", "none"),
    Input("tips", "", "Crack tips, 1 or 2 (if left out), with the analyst's own `beta`", "none"),
)
GEOMETRY_ASSUMPTIONS = (
    "A through crack in a linear elastic plate, square to a uniform stress on the gross section.",
)
GEOMETRY_LIMITS = ("An edge crack up to `a`/`W` = 0.6. A table of `beta` is never extrapolated.",)

_TIPS = {"infinite": 2, "centre": 2, "edge": 1, "hole": 1, "hole2": 2}
_DESCRIPTIONS = {
    "infinite": "A crack of length 2`a` in an infinite plate.",
    "centre": "A crack of length 2`a` in the centre of the plate.",
    "edge": "A crack of length `a` from one edge. `beta` is a classical polynomial fit.",
    "hole": "One crack of length `a` from a hole. `beta` is a classical fit to Bowie's solution.",
    "hole2": "Two cracks, each of length `a`, from a hole. "
    "`beta` is a classical fit to Bowie's solution.",
    "constant": "`beta` is the analyst's own, and the same at every crack length.",
    "chart": "`beta` is the analyst's own, straight between the points of its table.",
}
_EDGE_FIT = (1.12, -0.231, 10.55, -21.72, 30.39)
_EDGE_FIT_END = 0.6
_HOLE_FITS = {"hole": (0.6762, 0.8734, 0.3246), "hole2": (0.9439, 0.6865, 0.2772)}
_CHART_LAYOUT = "give two columns: a with a unit of length (or a_W for a/W, a_r for a/r), then beta"


@dataclass(frozen=True, eq=False)
class Geometry:
    """The plate in one load case. Without a width `W` is infinite; without a hole `r` is 0."""

    kind: str
    W: float
    r: float
    tips: int
    constant: float = 1.0
    chart: tuple[Floats, Floats] | None = None

    def beta(self, a: Any) -> Any:
        if self.chart:
            return np.interp(a, *self.chart)
        if self.kind == "centre":
            return np.cos(np.pi * a / self.W) ** -0.5
        if self.kind == "edge":
            return np.polynomial.polynomial.polyval(a / self.W, _EDGE_FIT)
        if self.kind in _HOLE_FITS:
            far, rise, offset = _HOLE_FITS[self.kind]
            fit = far + rise / (offset + a / self.r)
            plain = np.sqrt((2 * self.r + self.tips * a) / (2 * np.maximum(a, self.r)))
            return np.where(a >= self.r, np.maximum(fit, plain), fit)
        return np.full(np.shape(a), self.constant)

    def intensity(self, a: Any) -> Any:
        """K under a stress of 1."""
        return self.beta(a) * np.sqrt(np.pi * a)

    def net_share(self, a: Any) -> Any:
        """The share of the width that is left to carry load."""
        return 1 - (2 * self.r + self.tips * a) / self.W

    @property
    def edge(self) -> float:
        """The crack length at which a tip reaches the edge. A hole is in the centre."""
        return self.W if self.tips == 1 and not self.r else self.W / 2 - self.r

    @property
    def known(self) -> tuple[float, float]:
        """The shortest and longest crack for which there is a β."""
        if self.chart:
            return self.chart[0][0], self.chart[0][-1]
        return 0, _EDGE_FIT_END * self.W if self.kind == "edge" else np.inf

    @property
    def turning_points(self) -> Floats:
        """Crack lengths between which K only rises or only falls."""
        if not self.chart:
            return np.empty(0)
        a, beta = self.chart
        slope = np.diff(beta) / np.diff(a)
        falls = slope < 0
        peaks = (a[:-1][falls] - beta[:-1][falls] / slope[falls]) / 3
        return np.union1d(a, np.clip(peaks, a[:-1][falls], a[1:][falls]))


def read_geometries(w: Working, length: str) -> list[Geometry]:
    """The plate in each load case, which must hold the crack that the input `length` gives."""
    kind = _kind(w)
    _check_dimensions(w, kind)
    w.note(_DESCRIPTIONS[kind])
    W, r = in_each_case(w, "W", "mm", np.inf), in_each_case(w, "r", "mm", 0)
    beta = in_each_case(w, "beta", "", 1)
    tips = int(w.scalar("tips")) if w.given("tips") else _TIPS.get(kind, 2)
    charts = _charts(w) if kind == "chart" else [None] * case_count(w)
    plates = [Geometry(kind, W[at], r[at], tips, beta[at], charts[at]) for at in range(len(W))]
    for at, (plate, a) in enumerate(zip(plates, in_each_case(w, length, "mm"), strict=True)):
        crack = f"`{length}` is {w.format(a, 'mm')}{in_case(w, at)}"
        if a >= plate.edge * (1 - DUST):
            message = f"{crack}, and the crack reaches the edge at {w.format(plate.edge, 'mm')}"
            hint = "with two tips it is half of the crack; at a hole it starts from the hole's edge"
            w.refuse(message, hint, about=length)
        if not plate.known[0] * (1 - DUST) <= a <= plate.known[1] * (1 + DUST):
            hint = "give a table of beta that covers it, as `geometry`"
            w.refuse(f"{crack}, but {known_range(w, plate)}", hint, about=length)
    return plates


def known_range(w: Working, plate: Geometry) -> str:
    shortest, longest = (w.format(a, "mm") for a in plate.known)
    if plate.chart:
        return f"the table of beta covers {shortest} to {longest}"
    return f"the fit for an edge crack ends at a/W = {_EDGE_FIT_END}, which is {longest}"


def write_beta(w: Working, plates: list[Geometry], a: str, suffix: str = "") -> str:
    """Print β at the crack length named `a`, and give the name of that step."""
    kind, name, note = plates[0].kind, f"beta{suffix}", "Geometry factor"
    if kind == "constant":
        return "beta"
    if kind == "centre":
        w.let(f"{name} = sqrt(sec(pi * {a} / W))", note)
    elif kind == "edge":
        x = f"x{suffix}"
        w.let(f"{x} = {a} / W", "Cracked share of the width")
        terms = (
            f"{factor:+} * {x}{f'^{power}' * (power > 1)}"
            for power, factor in enumerate(_EDGE_FIT[1:], 1)
        )
        w.let(f"{name} = {_EDGE_FIT[0]} {' '.join(terms)}", note)
    elif kind in _HOLE_FITS:
        fit = "{} + {} / ({} + {} / r)".format(*_HOLE_FITS[kind], a)
        if w.holds(f"{a} >= r"):
            w.let(f"beta_fit{suffix} = {fit}", "Geometry factor, from the fit")
            plain = f"(2 * r + {a}) / (2 * {a})" if kind == "hole" else f"(r + {a}) / {a}"
            fit = f"max(beta_fit{suffix}, sqrt({plain})) if {a} >= r else beta_fit{suffix}"
            note = "Geometry factor, at least that of a plain crack of the same overall length"
        w.let(f"{name} = {fit}", note)
    else:
        lengths = in_each_case(w, a, "mm")
        betas = [plate.beta(length) for plate, length in zip(plates, lengths, strict=True)]
        w.put(name, as_result(w, betas), "", note, depends=(a, "geometry", "W", "r"))
    return name


def net_width(plate: Geometry, a: str) -> str:
    """A formula for the width that the crack named `a` leaves."""
    return f"W{' - 2 * r' if plate.r else ''} - {'2 * ' if plate.tips == 2 else ''}{a}"


def _kind(w: Working) -> str:
    if not w.given("geometry"):
        return "constant" if w.given("beta") else "infinite"
    if w.given("beta"):
        w.refuse("`geometry` and `beta` are both given", "give one of them", about="beta")
    value = w.value("geometry")
    if isinstance(value, Table):
        return "chart"
    if not isinstance(value, Text):
        message = "`geometry` must be a name in quotes, or a table"
        w.refuse(message, "a constant factor goes in as `beta=`", about="geometry")
    if (kind := w.text("geometry")) not in _TIPS:
        w.refuse(f'there is no geometry "{kind}"', suggest(kind, _TIPS), about="geometry")
    return kind


def _check_dimensions(w: Working, kind: str) -> None:
    needed = {"centre": "W", "edge": "W", "hole": "r", "hole2": "r"}.get(kind)
    if needed and not w.given(needed):
        w.refuse(f'the geometry "{kind}" needs `{needed}`', f"add {needed}=…", about="geometry")
    if w.given("r") and kind in ("infinite", "centre", "edge"):
        w.refuse(f'the geometry "{kind}" has no hole', 'use "hole" or "hole2"', about="r")
    if w.given("tips"):
        if kind in _TIPS:
            w.refuse(f'the geometry "{kind}" sets its own tips', "remove `tips`", about="tips")
        if w.scalar("tips") not in (1, 2):
            w.refuse("a crack has 1 or 2 tips", "give tips=1 or tips=2", about="tips")
    if w.given("W") and w.given("r"):
        w.limit("W > 2 * r", "the hole must fit in the width", "r is the radius", about="r")
    if w.given("W") and kind in ("infinite", *_HOLE_FITS):
        sentence = "`beta` is for an infinite plate, so it runs low as the crack nears the edge"
        hint = 'use geometry="centre" or a table of beta; or accept(…) this for a wide plate'
        w.warn("finite-width", sentence, hint, about="W")


def _charts(w: Working) -> list[tuple[Floats, Floats] | None]:
    table = w.table("geometry")
    if len(table.names) != 2 or len(table) < 2:
        w.refuse("a table of beta needs two columns and two rows", _CHART_LAYOUT, about="geometry")
    if table.names[0].startswith("2") or table.names[0].lower() in ("two_a", "two_c"):
        message = f"the table of beta is against `{table.names[0]}`, the whole length of the crack"
        w.refuse(message, "halve that column, and head it `a`", about="geometry")
    x, y = map(table.numbers, table.names)
    ratio = {"a_W": "W", "a/W": "W", "a_r": "r", "a/r": "r"}.get(table.names[0])
    unit = PLAIN if ratio else parse_unit("mm")
    if not (same_dimension(x.unit, unit) and y.unit.is_plain):
        w.refuse("the table of beta has the wrong columns", _CHART_LAYOUT, about="geometry")
    if ratio and not w.given(ratio):
        w.refuse(f"the table of beta needs `{ratio}`", f"add {ratio}=…", about="geometry")
    a, beta = convert(x, unit).data, convert(y, PLAIN).data
    if a[0] < 0 or np.any(np.diff(a) <= 0) or np.any(beta <= 0):
        message = "in the table of beta, the crack length must rise and beta must be above zero"
        w.refuse(message, "sort its rows, and remove any repeat", about="geometry")
    scales = in_each_case(w, ratio, "mm") if ratio else np.ones(case_count(w))
    return [(a * scale, beta) for scale in scales]
