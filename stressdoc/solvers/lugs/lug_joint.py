"""The strength of a pinned joint in double shear."""

from collections.abc import Iterator

from stressdoc.solvers import (
    Arrow,
    Case,
    Dimension,
    Drawing,
    Input,
    Line,
    Polygon,
    Result,
    Working,
    solver,
)
from stressdoc.solvers.sources import AFFDL, TAKI


@solver(
    title="Pinned joint in double shear",
    version=1,
    inputs=[
        Input("P_outer", "N", "Allowable load of one outer lug"),
        Input("P_inner", "N", "Allowable load of the inner lug"),
        Input("t_1", "mm", "Thickness of one outer lug"),
        Input("t_2", "mm", "Thickness of the inner lug"),
        Input("gap", "mm", "Gap on each side of the inner lug", rule="nonnegative"),
        Input("D_pin", "mm", "Pin diameter"),
        Input("F_su", "MPa", "Ultimate shear strength of the pin"),
        Input("F_b", "MPa", "Bending modulus of rupture of the pin"),
        Input("F_cy_bush", "MPa", "Compressive yield strength of the bushes", "none"),
    ],
    results=[
        Result("P_bush_outer", "Allowable load of both outer bushes, where there are bushes"),
        Result("P_bush_inner", "Allowable load of the inner bush, where there are bushes"),
        Result("P_shear", "Allowable load of the pin in double shear"),
        Result("P_bend", "Allowable load of the pin in bending"),
        Result("P_allow", "Ultimate allowable load of the joint"),
        Result("mode", "What fails first"),
    ],
    assumptions=["A solid pin, and two equal outer lugs that share the load equally."],
    limits=["Static ultimate load. The joint is never rated above its lugs or their bushes."],
    sources=[AFFDL, TAKI],
    example="""
        J = lug_joint(P_outer=42.8 kN, P_inner=82.0 kN, t_1=5 mm, t_2=9.5 mm, gap=1 mm,
                      D_pin=9.525 mm, F_su=75 ksi, F_b=180 ksi, F_cy_bush=60 ksi)
        MS = margin(J.P_allow, 36 kN, factor=1.15, mode=J.mode)
    """,
)
def lug_joint(w: Working) -> None:
    """Ultimate load of a clevis joint: the least of its lugs, bushes, pin shear and pin bending."""
    w.per_case(lambda case: _draw(w, case))
    modes = {"2 * P_outer": "Outer lugs", "P_inner": "Inner lug"}
    if w.given("F_cy_bush"):
        w.let("P_bush_outer = 2 * 1.304 * F_cy_bush * D_pin * t_1", "Both outer bushes in bearing")
        w.let("P_bush_inner = 1.304 * F_cy_bush * D_pin * t_2", "Inner bush in bearing")
        w.let("P_1 = min(P_outer, P_bush_outer / 2)", "One outer lug with its bush")
        w.let("P_2 = min(P_inner, P_bush_inner)", "Inner lug with its bush")
        modes |= {"P_bush_outer": "Outer bush bearing", "P_bush_inner": "Inner bush bearing"}
    else:
        w.let("P_1 = P_outer", "One outer lug, with no bush")
        w.let("P_2 = P_inner", "Inner lug, with no bush")
    w.let("P_shear = 2 * F_su * pi * D_pin^2 / 4", "Pin in double shear")
    w.let("M = pi * D_pin^3 * F_b / 32", "Allowable bending moment of the pin")
    w.let("arm = t_1 / 2 + t_2 / 4 + gap", "Moment arm, with the load spread over each lug")
    w.let("P_b = 2 * M / arm", "Pin in bending, with the load so spread")

    if w.holds("P_b < min(2 * P_1, P_2, P_shear)"):
        w.let("C = P_1 * P_2 / (P_1 * t_2 + P_2 * t_1)", "Bearing load per length of pin")
        w.let(
            """P_bend = 2 * C * sqrt(P_b * arm / C + gap^2) - 2 * C * gap
               if P_b < min(2 * P_1, P_2, P_shear) else P_b""",
            "Where bending is the lowest, it moves the contact toward the shear planes",
        )
    else:
        w.let("P_bend = P_b", "Bending is not the lowest, so the contact stays spread")
    w.let("P_allow = min(2 * P_1, P_2, P_shear, P_bend)", "Ultimate allowable load of the joint")

    modes |= {"P_shear": "Pin shear"}
    tests = [f'"{w.say.plain(mode)}" if P_allow == {load} else' for load, mode in modes.items()]
    mode = w.value(f'{" ".join(tests)} "{w.say.plain("Pin bending")}"')
    w.put("mode", mode, "", "What fails first", depends=["P_allow"])


def _draw(w: Working, case: Case) -> Iterator[Drawing]:
    t_1, t_2, gap, D = (case.number(name, "mm") for name in ("t_1", "t_2", "gap", "D_pin"))
    inner, near, far = t_2 / 2, t_2 / 2 + gap, t_2 / 2 + gap + t_1
    end, tail, pin = 1.2 * D, 3 * D, far + 0.35 * D

    def plate(
        left: float, right: float, low: float, high: float
    ) -> tuple[tuple[float, float], ...]:
        return (left, low), (right, low), (right, high), (left, high)

    half = w.say("`P`/2")
    shapes = (
        Polygon(plate(-tail, end, near, far)),
        Polygon(plate(-tail, end, -far, -near)),
        Polygon(plate(-end, tail, -inner, inner), "dark"),
        Polygon(plate(-D / 2, D / 2, -pin, pin), "white"),
        Line(((0, -pin - D / 4), (0, pin + D / 4)), "centre"),
        Arrow((tail, 0), (1, 0), w.say("`P`")),
        Arrow((-tail, (near + far) / 2), (-1, 0), half, reaction=True),
        Arrow((-tail, -(near + far) / 2), (-1, 0), half, reaction=True),
        Dimension(
            (-D / 2, pin), (D / 2, pin), w.say("`D_pin` = {value}", value=case.format("D_pin"))
        ),
        Dimension((end, far), (end, near), w.say("`t_1` = {value}", value=case.format("t_1"))),
        Dimension(
            (-end, -inner), (-end, inner), w.say("`t_2` = {value}", value=case.format("t_2")), 10
        ),
    )
    caption = w.say(
        "Section through the pin, to scale, with gaps of {gap}.", gap=case.format("gap")
    )
    yield Drawing(caption, shapes, free_body=True, height=120)
