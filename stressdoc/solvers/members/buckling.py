"""Buckling of columns and of flat plates."""

from collections.abc import Iterator

import numpy as np

from stressdoc.solvers import Case, Input, Plot, Reading, Result, Series, Working, solver
from stressdoc.solvers.members.elastic import MODULUS, POISSON, limit_poisson, limit_strength


@solver(
    title="Column buckling (Euler and Johnson)",
    version=1,
    inputs=[
        Input("L", "mm", "Length"),
        Input("A", "mm^2", "Area"),
        Input("I", "mm^4", "Least second moment of area"),
        MODULUS,
        Input("F_cy", "MPa", "Compressive yield strength", "none"),
        Input("fixity", "", "End fixity: 1 pinned, 4 clamped, 0.25 for a cantilever", "1"),
        Input("F_cc", "MPa", "Crippling stress, which takes the place of `F_cy`", "none"),
    ],
    results=[
        Result("slenderness", "Effective length over radius of gyration"),
        Result("F_cr", "Buckling stress"),
        Result("P_cr", "Buckling load, as a positive number"),
    ],
    assumptions=["Classical: a straight, uniform column, loaded through its centroid."],
    limits=[
        "Fixity up to 4. Torsional buckling is not covered, and local buckling only through `F_cc`."
    ],
    example="""
        C = column(L=1.2 m, A=238.8 mm^2, I=43216 mm^4, E=210 GPa, F_cy=600 MPa)
        MS = margin(C.P_cr, 35 kN, factor=1.5, mode="Column buckling")
    """,
)
def column(w: Working) -> None:
    """Buckling load of a long or short column. It needs `F_cy`, `F_cc` or both."""
    if not (w.given("F_cy") or w.given("F_cc")):
        w.refuse("a column needs `F_cy` or `F_cc`", "without one a short column has no limit")
    hint = "it multiplies Euler's load: 1 pinned, 4 clamped"
    w.limit("fixity <= 4", "the fixity cannot exceed 4", hint, about="fixity")
    limit_strength(w, "F_cy")
    limit_strength(w, "F_cc")
    top = "F_cc" if w.given("F_cc") else "F_cy"
    if w.given("F_cy") and w.holds(f"{top} > F_cy"):
        w.let("F_co = min(F_cc, F_cy)", "Crippling stress, capped at yield")
        top = "F_co"
    w.let("rho = sqrt(I / A)", "Radius of gyration")
    w.let("L' = L / sqrt(fixity)", "Effective length")
    w.let("slenderness = L' / rho", "Slenderness ratio")
    w.let(f"transition = pi * sqrt(2 * E / {top})", "Slenderness at which the two curves meet")
    euler = "pi^2 * E / slenderness^2"
    johnson = f"{top} - {top}^2 * slenderness^2 / (4 * pi^2 * E)"
    if not w.holds("slenderness < transition"):
        w.let(f"F_cr = {euler}", "A long column: Euler's curve")
    elif not w.holds("slenderness >= transition"):
        w.let(f"F_cr = {johnson}", "A short column: Johnson's parabola")
    else:
        formula = f"F_cr = {euler} if slenderness >= transition else {johnson}"
        w.let(formula, "Euler's curve if long, else Johnson's parabola")
    w.let("P_cr = F_cr * A", "Buckling load")
    w.per_case(lambda case: _column_curve(w, case, top))


def _column_curve(w: Working, case: Case, top: str) -> Iterator[Plot]:
    ours, transition = case.number("slenderness"), case.number("transition")
    strength, unit = w.in_report_units(case.number(top, "MPa"), "MPa")
    reached, _ = w.in_report_units(case.number("F_cr", "MPa"), "MPa")
    short = np.linspace(0, 1, 30)
    long = np.geomspace(1, max(2, 1.2 * ours / transition), 40)
    yield Plot(
        w.say("The column curve, and this column on it."),
        w.say("Slenderness ratio"),
        w.say("`F_cr` [{unit}]", unit=unit),
        (
            Series(short * transition, strength * (1 - short**2 / 2), w.say("Johnson"), "dashed"),
            Series(long * transition, strength / (2 * long**2), w.say("Euler")),
        ),
        (Reading((ours, reached), (case.format("F_cr"),)),),
    )


@solver(
    title="Buckling of a flat plate",
    version=1,
    inputs=[
        Input("a", "mm", "Length, along a compressive load"),
        Input("b", "mm", "Width, across a compressive load"),
        Input("t", "mm", "Thickness"),
        MODULUS,
        POISSON,
        Input("load", "text", "Kind of load", '"compression"', choices=("compression", "shear")),
        Input(
            "edges",
            "text",
            "Support of the edges; simply supported if not given",
            "none",
            choices=("simply_supported", "one_free"),
        ),
        Input("k", "", "Buckling coefficient, read from a chart", "none"),
        Input("F_cy", "MPa", "Compressive yield strength", "none"),
        Input("eta", "", "Plasticity factor, read from a chart", "none"),
    ],
    results=[Result("k", "Buckling coefficient"), Result("F_cr", "Buckling stress")],
    assumptions=["Classical: a flat, rectangular, isotropic plate under an even load."],
    limits=[
        "Elastic unless `eta` is given. With `F_cy`, an elastic answer past half of the yield "
        "stress (`F_cy`/√3 in shear) gives a warning."
    ],
    example="""
        B = plate_buckling(a=400 mm, b=120 mm, t=2 mm, E=72 GPa, nu=0.33, F_cy=270 MPa)
        MS = margin(B.F_cr, 55 MPa, mode="Panel buckling")
    """,
)
def plate_buckling(w: Working) -> None:
    """Buckling stress of a panel or a flange, in compression or in shear."""
    limit_poisson(w)
    limit_strength(w, "F_cy")
    w.limit("t < min(a, b)", "the plate is thicker than it is wide", "check the units", about="t")
    in_shear = w.text("load") == "shear"
    width = _coefficient(w, in_shear)
    elastic = f"k * pi^2 * E / (12 * (1 - nu^2)) * (t / {width})^2"
    if w.given("eta"):
        w.limit("eta <= 1", "the plasticity factor cannot exceed 1", "check it", about="eta")
        w.let(f"F_e = {elastic}", "Elastic buckling stress")
        w.let("F_cr = eta * F_e", "Buckling stress, with plasticity")
    else:
        w.let(f"F_cr = {elastic}", "Elastic buckling stress")
    if not w.given("F_cy"):
        return
    yields = "F_cy / sqrt(3)" if in_shear else "F_cy"
    if w.holds(f"F_cr > {yields}" if w.given("eta") else f"F_cr > {yields} / 2"):
        sentence = "The buckling stress is near or past yield, where it is unconservative."
        w.note(sentence)
        hint = "give `eta=`, the material's plasticity factor at this stress"
        w.warn("plastic-buckling", sentence, hint, about="F_cy")


def _coefficient(w: Working, in_shear: bool) -> str:
    """Define `k`, and give the name of the width that goes with it."""
    has_free_edge = w.given("edges") and w.text("edges") == "one_free"
    if w.given("k"):
        if w.given("edges"):
            w.refuse("`k` already stands for the edges", "give `k` or `edges`", about="edges")
        if in_shear:
            w.limit(
                "b <= a", "in shear `k` goes with the short side", "swap `a` and `b`", about="b"
            )
    elif in_shear:
        if has_free_edge:
            w.refuse("there is no formula for shear with a free edge", "give `k=`", about="edges")
        w.let("b_s = min(a, b)", "Short side")
        w.let("k = 5.35 + 4 * (b_s / max(a, b))^2", "Shear, all edges simply supported")
        return "b_s"
    elif has_free_edge:
        w.let("k = 0.425 + (b / a)^2", "One unloaded edge free, the others simply supported")
    else:
        note = "Number of half waves that gives the least `k`"
        w.let("m = ceil(max(sqrt((a / b)^2 + 1 / 4) - 1 / 2, 1))", note)
        w.let("k = (m * b / a + a / (m * b))^2", "Compression, all edges simply supported")
    return "b"
