"""One protruding rivet or bolt in shear: the lesser of its own strength and the sheet's bearing."""

from collections.abc import Iterator

from stressdoc.solvers import Case, Drawing, Input, Result, Working, solver
from stressdoc.solvers.joints.sketches import fastener_section, sketch, stated
from stressdoc.solvers.joints.tables import SHIPPED, Lookup
from stressdoc.solvers.sources import MMPDS, TAKI

_NOMINAL_HOLES = {
    "1/16": 0.067,
    "3/32": 0.096,
    "1/8": 0.1285,
    "5/32": 0.159,
    "3/16": 0.191,
    "1/4": 0.257,
    "5/16": 0.323,
    "3/8": 0.386,
}
PLANES = Input("planes", "", "Number of shear planes, 1 or 2", "1", "count")
EDGE = Input("e", "mm", "Edge distance, from the centre of the hole", "none")
_SHEETS = (
    Input("t", "mm", "Thickness of the thinnest sheet, or in double shear of the middle one"),
    Input("F_bru", "MPa", "Ultimate bearing strength of the sheet"),
    PLANES,
    Input("t_outer", "mm", "Thickness of both outer sheets together, in double shear", "none"),
)
_RESULTS = (
    Result("P_shear", "Allowable load of the fastener in shear"),
    Result("P_bearing", "Allowable load of the sheet in bearing"),
    Result("P_allow", "Ultimate allowable load"),
    Result("mode", "What fails first"),
)
EDGE_LIMIT = "The bearing values assume `e`/`D` of 2 or more."


@solver(
    title="Solid rivet in shear",
    version=1,
    inputs=[
        Input("code", "text", "Material code: B, AD, D, DD, E, M, T or A-286"),
        Input("size", "text", "Size in inches, from 1/16 to 3/8"),
        *_SHEETS,
        Input("D", "mm", "Diameter for bearing; by default the nominal hole", "none"),
        EDGE,
        Input("strengths", "table", "Own table, with columns code, size and P_single", "none"),
        Input("corrections", "table", "Own table, with columns planes, size, t and k", "none"),
    ],
    results=[Result("k", "Correction to the shear strength for thin sheet"), *_RESULTS],
    assumptions=["A solid rivet with a protruding head, under static ultimate load."],
    limits=["`t` is at least the table's first row. " + SHIPPED, EDGE_LIMIT],
    sources=[TAKI],
    example="""
        R = rivet(code="AD", size="3/16", t=0.063 in, F_bru=127 ksi, e=0.4 in)
        MS = margin(R.P_allow, 2.8 kN, factor=1.15, mode=R.mode)
    """,
)
def rivet(w: Working) -> None:
    """Ultimate load of one protruding solid rivet, in single or double shear. Its warnings are
    `edge-distance`, `outer-sheets` (no `t_outer` in double shear) and `hole-size`."""
    planes, size = shear_planes(w), w.text("size").strip()
    strength = Lookup(
        w, "strengths", "rivet_single_shear.csv", {"code": w.text("code"), "size": size}
    )
    correction = Lookup(
        w, "corrections", "rivet_shear_correction.csv", {"planes": str(planes), "size": size}
    )
    _hole(w, size)
    _check_sheets(w)
    strength.put_constant("P_single", "N", "Single-shear strength of the rivet")
    strength.show(["material", "F_su", "P_single"])
    correction.show(["t", "k"], correction.rows_at_thickness())
    correction.interpolate("k", "k", "", "Correction for thin sheet")
    w.limit("k <= 1", "the correction cannot be above 1", "check the table", about="corrections")
    w.let("P_shear = planes * k * P_single", "Fastener in shear")
    _bearing_and_least(w)


@solver(
    title="Bolt in shear",
    version=1,
    inputs=[
        Input("D", "mm", "Shank diameter"),
        Input("F_su", "MPa", "Ultimate shear strength of the bolt"),
        *_SHEETS,
        EDGE,
    ],
    results=_RESULTS,
    assumptions=["Static ultimate load, with no thread in a shear plane and no bolt bending."],
    limits=["Protruding tension heads only: flush and shear heads need test data.", EDGE_LIMIT],
    sources=[MMPDS, TAKI],
    example="""
        B = bolt(D=1/4 in, F_su=95 ksi, t=4 mm, F_bru=127 ksi, planes=2, t_outer=5 mm)
        MS = margin(B.P_allow, 15 kN, factor=1.15, mode=B.mode)
    """,
)
def bolt(w: Working) -> None:
    """Ultimate load of one bolt with a protruding tension head, in single or double shear.
    Its warnings are `edge-distance` and `outer-sheets` (no `t_outer` in double shear)."""
    shear_planes(w)
    _check_sheets(w)
    w.let("P_shear = planes * F_su * pi * D^2 / 4", "Fastener in shear")
    _bearing_and_least(w)


def shear_planes(w: Working) -> int:
    w.limit("planes <= 2", "`planes` must be 1 or 2", "the method covers no more", about="planes")
    return int(w.scalar("planes"))


def check_edge_distance(w: Working) -> None:
    if not w.given("e"):
        return
    hint = "measure `e` from the centre of the hole"
    w.limit("e > D / 2", "the hole breaks through the edge", hint, about="e")
    w.let("r_e = e / D", "Edge distance, in diameters")
    if w.holds("r_e < 2"):
        sentence = "the edge distance is under 2 diameters, which the bearing values assume"
        hint = "move the hole, or use a bearing strength for this e/D and accept the warning"
        w.warn("edge-distance", sentence, hint, about="e")


def put_mode(w: Working, test: str, if_so: str, otherwise: str) -> None:
    mode = w.value(f'"{w.say.plain(if_so)}" if {test} else "{w.say.plain(otherwise)}"')
    w.put("mode", mode, "", "What fails first", depends=["P_allow"])


def _hole(w: Working, size: str) -> None:
    nominal = _NOMINAL_HOLES.get(size)
    if not w.given("D"):
        if nominal is None:
            w.refuse(f'no nominal hole is known for size "{size}"', "give `D=`", about="size")
        w.put("D", nominal, "in", "Nominal hole diameter", depends=["size"])
    elif nominal and w.holds(f"abs(D / {nominal} in - 1) > 0.15"):
        sentence = "the diameter is more than 15 % from the nominal hole of this rivet"
        w.warn("hole-size", sentence, f"a {size} rivet's hole is {nominal} in", about="D")


def _check_sheets(w: Working) -> None:
    is_double = w.holds("planes == 2")
    if w.given("t_outer") and not is_double:
        w.refuse("`t_outer` is for double shear", "add planes=2, or remove it", about="t_outer")
    if is_double and not w.given("t_outer"):
        sentence = "bearing in the outer sheets is not checked"
        w.warn("outer-sheets", sentence, "give `t_outer=`, both together", about="planes")
    sketch(w, "D t t_outer", lambda case: _draw(w, case, is_double))
    check_edge_distance(w)


def _bearing_and_least(w: Working) -> None:
    thickness = "min(t, t_outer)" if w.given("t_outer") else "t"
    w.let(f"P_bearing = F_bru * D * {thickness}", "Sheet in bearing")
    w.let("P_allow = min(P_shear, P_bearing)", "Ultimate allowable load")
    put_mode(w, "P_shear <= P_bearing", "Fastener shear", "Sheet bearing")


def _draw(w: Working, case: Case, is_double: bool) -> Iterator[Drawing]:
    t = case.number("t", "mm")
    sheet = (t, stated(case, "t"))
    if not is_double:
        yield fastener_section(w, case, [sheet, (t, ())])
    elif w.given("t_outer"):
        outer = case.number("t_outer", "mm") / 2
        yield fastener_section(w, case, [(outer, w.say("`t_outer`/2")), sheet, (outer, ())])
    else:
        yield fastener_section(w, case, [(t / 2, ()), sheet, (t / 2, ())])
