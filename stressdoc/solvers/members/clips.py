"""Tension clips: prying and first yield by beam theory, and allowables from charts."""

import re
from collections.abc import Iterator

from stressdoc.solvers import Case, Drawing, Input, Result, Working, solver
from stressdoc.solvers.members.clip_angles import angle_clip
from stressdoc.solvers.members.clip_drawing import clip_drawing
from stressdoc.solvers.sources import TAKI

_FOR_ANGLES = ("fasteners", "bend_radius", "E", "offset")


@solver(
    title="Tension clip",
    version=1,
    inputs=[
        Input("P", "N", "Tension per bolt", rule="nonnegative"),
        Input("a", "mm", "From the bolt to the toe"),
        Input("b", "mm", "From the leg's centre to the bolt"),
        Input("t", "mm", "Thickness of the foot, and of an angle's leg"),
        Input("F_ty", "MPa", "Tensile yield strength"),
        Input("kind", "text", "Kind of clip", '"tee"', choices=("tee", "back_to_back", "single")),
        Input("width", "mm", "Width that works with one bolt; else 2`b`", "none"),
        Input(
            "fillet", "mm", "From the leg's centre to the end of the fillet", "0 mm", "nonnegative"
        ),
        Input(
            "fasteners",
            "mm",
            "For angles: heights of the leg's fasteners above the foot's mid-plane",
            "none",
            is_list=True,
        ),
        Input(
            "bend_radius", "mm", "For formed angles: radius of the bend, at mid-thickness", "none"
        ),
        Input("E", "MPa", "For a single angle: Young's modulus", "none"),
        Input(
            "offset",
            "mm",
            "For a single angle: from the leg's centre to the load, away from the foot",
            "none",
            "any",
        ),
    ],
    results=[
        Result("Q", "Prying force at the toe"),
        Result("P_bolt", "Tension in the bolt"),
        Result("M", "Greatest bending moment, over `width`"),
        Result("P_allow", "Tension per bolt at first yield"),
    ],
    assumptions=["The foot is a beam, simply supported at the bolt and the toe, with no preload."],
    limits=["`P_allow` is first yield in bending alone. It is not an ultimate load."],
    sources=[TAKI],
    example="""
        tee = tension_clip(P=2000 N, a=10 mm, b=12 mm, t=4 mm, F_ty=440 MPa, fillet=4 mm)
        MS_tee = margin(tee.P_allow, 2000 N, basis="limit", mode="Foot bending")
        angle = tension_clip(P=1200 N, a=10 mm, b=12 mm, t=3 mm, F_ty=440 MPa, kind="single",
                             fasteners=[15, 35] mm, bend_radius=6 mm, E=71 GPa, offset=2 mm)
        MS_angle = margin(angle.P_allow, 1200 N, basis="limit", mode="Foot bending")
    """,
)
def tension_clip(w: Working) -> None:
    """Prying force, bolt load and yield load of a tee, a pair of angles or a single angle.

    An angle has one thickness throughout, and its fillet adds no stiffness. So at equal sizes a
    square corner pries more than a bend, although Taki's formed angles pry the most.
    """
    w.limit("fillet < b", "the fillet must end before the bolt", "check `b`", about="fillet")
    kind = w.text("kind")
    unused = {"tee": _FOR_ANGLES, "back_to_back": ("offset",), "single": ()}[kind]
    for name in filter(w.given, unused):
        w.refuse(f'`{name}` has no meaning for kind="{kind}"', "remove it", about=name)

    def draw(case: Case) -> Iterator[Drawing]:
        yield clip_drawing(w, case)

    w.per_case(draw)
    if not w.given("width"):
        w.let("width = 2 * b", "Width that works with one bolt")
    w.let("M_y = F_ty * width * t^2 / 6", "Moment at first yield")
    if kind == "tee":
        _tee(w)
    else:
        angle_clip(w)


def _tee(w: Working) -> None:
    w.let("k = 3 * b^2 / (2 * a * (3 * b + a))", "Prying force per unit of load")
    w.let("Q = k * P", "Prying force")
    w.let("P_bolt = P + Q", "Tension in the bolt")
    w.let("e_bolt = k * a", "Moment per unit of load, at the bolt line")
    w.let("e_fillet = abs(b - fillet - k * a)", "Moment per unit of load, at the end of the fillet")
    w.let("M = P * max(e_bolt, e_fillet)", "Greatest bending moment")
    w.let("P_allow = M_y / max(e_bolt, e_fillet)", "Tension per bolt at first yield")


@solver(
    title="Ultimate load of a clip, from a chart",
    version=1,
    inputs=[
        Input("P_chart", "N", "Ultimate load of one angle, read from Bruhn's chart for its form"),
        Input("F_ty", "MPa", "Tensile yield strength"),
        Input("form", "text", "How the clip is made", choices=("formed", "extruded")),
        Input("arrangement", "text", "Kind of clip", choices=("single", "back_to_back", "tee")),
        Input("spacing", "mm", "Bolt spacing along the clip"),
        Input("material", "text", "Name of the material", "none"),
    ],
    results=[
        Result("P_allow", "Ultimate load on one spacing: one bolt of a single angle, else two")
    ],
    assumptions=["The reading is per inch up to a spacing of 1 in, and per bolt beyond."],
    limits=["Not for magnesium. A tee must be extruded."],
    sources=[TAKI],
    example="""
        C = clip_allowable(P_chart=500 lbf, F_ty=64 ksi, form="extruded", arrangement="tee",
                           spacing=1.25 in, material="7075-T6")
        MS = margin(C.P_allow, 1800 lbf, factor=1.15, basis="ultimate", mode="Clip")
    """,
)
def clip_allowable(w: Working) -> None:
    """Scales an ultimate load read from Bruhn's charts to the clip's material and arrangement."""
    if w.given("material") and re.search(_MAGNESIUM, w.text("material"), re.IGNORECASE):
        w.refuse("the charts do not hold for magnesium", "use test data", about="material")
    form, arrangement = w.text("form"), w.text("arrangement")
    if (form, arrangement) == ("formed", "tee"):
        w.refuse("a tee must be extruded", 'two formed angles are "back_to_back"', about="form")
    w.let(f"K_m = F_ty / {40 if form == 'formed' else 42} ksi", "Factor for the material")
    factor = {"single": 1.0, "back_to_back": 2.5, "tee": 3.0}[arrangement]
    w.put("K_a", factor, "", "Factor for the arrangement", depends=["arrangement"])
    w.let("K_s = min(spacing / 1 in, 1)", "Factor for the spacing")
    w.let("P_allow = K_m * K_a * K_s * P_chart", "Ultimate load on one bolt spacing")


_MAGNESIUM = r"magnes|マグネシウム|^\s*mg\b|\b(AZ|ZK|ZE|HK|HM|EZ|QE|WE)\d\d"
