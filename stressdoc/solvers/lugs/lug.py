"""The strength of one pin-loaded lug, by Ekvall's method."""

import math
from collections.abc import Iterator

from stressdoc.solvers import (
    Arrow,
    Case,
    Circle,
    Dimension,
    Drawing,
    Input,
    Label,
    Line,
    Polygon,
    Result,
    Shape,
    Working,
    solver,
)
from stressdoc.solvers.sources import EKVALL, TAKI


@solver(
    title="Lug strength (Ekvall)",
    version=1,
    inputs=[
        Input("W", "mm", "Width, twice the end radius"),
        Input("D", "mm", "Hole diameter, outside of the bush"),
        Input("t", "mm", "Thickness"),
        Input("F_tu", "MPa", "Ultimate tensile strength, the least over grain directions"),
        Input("taper", "deg", "Taper angle `beta`, between the two sides", "0 deg", "any"),
        Input("angle", "deg", "Angle `theta` of the load from the axis", "0 deg", "any"),
        Input("K_e", "", "Factor for an eccentric hole, read from a chart", "1"),
        Input("F_bru", "MPa", "Ultimate bearing strength, which caps the result", "none"),
    ],
    results=[
        Result("K_tb", "Elastic stress concentration factor, on the bearing stress"),
        Result("K_BR", "Bearing efficiency factor"),
        Result("P_allow", "Ultimate allowable load"),
    ],
    assumptions=["Static ultimate load, pulling in the plane of a metal lug."],
    limits=["`W`/`D` of 1.332 or more, and past 3.40 taken as 3.40; taper 0–45°; angle 0–90°."],
    sources=[EKVALL, TAKI],
    example="""
        L = lug(W=38.1 mm, D=15.9 mm, t=5 mm, F_tu=76 ksi, taper=30 deg, angle=30 deg)
        MS = margin(L.P_allow, 18 kN, factor=1.15, mode="Lug")
    """,
)
def lug(w: Working) -> None:
    """Ultimate load of a straight or tapered lug under an axial, oblique or transverse load."""
    w.limit("0 deg <= taper <= 45 deg", "the taper must be 0 to 45°", _NO_DATA, about="taper")
    w.limit("0 deg <= angle <= 90 deg", "the angle must be 0 to 90°", _NO_DATA, about="angle")
    w.limit("W / D >= 1.332", "W/D must be at least 1.332", "widen the lug", about="W")
    w.per_case(lambda case: _draw(w, case))

    if w.holds("W / D > 3.40"):
        note = "Width ratio, held at 3.40: beyond it the fit would run past the bearing strength"
        w.let("r = min(W / D, 3.40)", note)
    else:
        w.let("r = W / D", "Width ratio")
    oblique, tapered = w.holds("angle > 0 deg"), w.holds("taper > 0 deg")
    if tapered:
        w.let("beta = taper / 1 deg", "Taper, in degrees")
    if oblique:
        _oblique(w, tapered)
    if tapered and (not oblique or w.holds("angle == 0 deg")):
        formula = "K_beta = (2.75 - beta / 135) * (r - 1)^-(0.675 - beta / 1000)"
        w.let(formula, "Tapered lug, axial load")
    elif not oblique:
        _straight_axial(w)

    if not oblique:
        factor = "K_beta" if tapered else "K_0"
    elif not tapered:
        factor = "K_straight"
    else:
        factor = "(K_straight + (K_tapered - K_straight) * beta / 45)"
        if w.given("K_beta"):
            factor = f"({factor} if theta > 0 else K_beta)"
    w.let(f"K_tb = K_e * {factor}", "Stress concentration factor, on the bearing stress")
    w.let("K_BR = 2.50 * K_tb^-0.85 - 0.245", "Bearing efficiency factor")
    w.limit("K_BR > 0", "the stress concentration is beyond the fit", "check K_e", about="K_e")
    if w.given("F_bru"):
        note = "Ultimate allowable load, capped at the bearing strength"
        w.let("P_allow = min(K_BR * F_tu, F_bru) * D * t", note)
    else:
        w.let("P_allow = K_BR * D * t * F_tu", "Ultimate allowable load")


_NO_DATA = "the method has no data beyond that"


def _straight_axial(w: Working) -> None:
    w.let("K_0 = 2.75 * (r - 1)^-0.675", "Straight lug, axial load")


def _oblique(w: Working, tapered: bool) -> None:
    w.let("theta = angle / 1 deg", "Load angle, in degrees")
    _straight_axial(w)
    w.let(
        "K_90 = 7.78 * r^-1.333 if r > 1.724 else 9.333 * r^-1.667", "Straight lug, transverse load"
    )
    w.let(
        "K_straight = K_0 + (K_90 - K_0) * theta / 90",
        "Straight lug at the load angle. The source has a chart here; "
        "this line is within 1 % of its readings at 30°",
    )
    if tapered:
        w.let("K_45 = (2.75 - 45 / 135) * (r - 1)^-(0.675 - 45 / 1000)", "45° taper, axial load")
        w.let(
            "K_tapered = K_45 * (1 + 6.33e-3 * theta - 8.15e-5 * theta^2)",
            "45° taper at the load angle",
        )


def _draw(w: Working, case: Case) -> Iterator[Drawing]:
    R, hole = case.number("W", "mm") / 2, case.number("D", "mm") / 2
    half_taper, theta = case.number("taper", "rad") / 2, case.number("angle", "rad")
    reach = math.pi / 2 - half_taper
    arc = [(R * math.cos(a), R * math.sin(a)) for a in (reach * (i / 24 - 1) for i in range(49))]
    root_x = -2.2 * R
    root_y = arc[-1][1] + (arc[-1][0] - root_x) * math.tan(half_taper)
    along = (math.cos(theta), math.sin(theta))
    outside = (1.25 * R * along[0], 1.25 * R * along[1])
    shapes: list[Shape] = [
        Polygon(((root_x, -root_y), *arc, (root_x, root_y))),
        Line(((root_x, -1.1 * root_y), (root_x, 1.1 * root_y)), "thick"),
        Circle((0, 0), hole),
        Line(((root_x, 0), (1.3 * R, 0)), "centre"),
        Line(((0, -1.15 * R), (0, 1.15 * R)), "centre"),
        Line(((0, 0), outside), "thick"),
        Arrow(outside, along, w.say("`P` at `theta` = {angle}", angle=case.format("angle"))),
        Dimension((-R, 0), (R, 0), w.say("`W` = {value}", value=case.format("W")), -100),
        Dimension((-hole, 0), (hole, 0), w.say("`D` = {value}", value=case.format("D")), -80),
        Label((-1.6 * R, 0.15 * R), w.say("`t` = {value}", value=case.format("t"))),
    ]
    if half_taper:
        side = (-1.2 * R, arc[-1][1] + (arc[-1][0] + 1.2 * R) * math.tan(half_taper))
        shapes.append(Label(side, w.say("`beta` = {value}", value=case.format("taper"))))
    caption = w.say("The lug and its load, to scale. The length to the root is schematic.")
    yield Drawing(caption, tuple(shapes), height=140)
