"""The peak stress at a fastener hole that carries both bearing and bypass load."""

from collections.abc import Iterator

from stressdoc.solvers import (
    Arrow,
    Case,
    Circle,
    Dimension,
    Dot,
    Drawing,
    Input,
    Label,
    Polygon,
    Result,
    Working,
    solver,
)
from stressdoc.solvers.sources import TAKI, WASZCZAK


@solver(
    title="Stress at a loaded hole (Waszczak)",
    version=1,
    inputs=[
        Input("P_bearing", "N", "Load that the fastener puts into the hole", rule="nonnegative"),
        Input("P_bypass", "N", "Tension that passes the hole", rule="nonnegative"),
        Input("D", "mm", "Hole diameter"),
        Input("t", "mm", "Thickness"),
        Input("s", "mm", "Width of the strip that belongs to this hole"),
        Input("lambda_s", "", "Factor for the width, read from a chart"),
        Input("lambda_b", "", "Factor for bearing, read from a chart"),
        Input("lambda_h", "", "Factor for neighbouring holes, read from a chart", "1"),
        Input("lambda_cs", "", "Factor for a countersink, read from a chart", "1"),
    ],
    results=[
        Result("f_max", "Peak stress at the side of the hole"),
        Result("f_net", "Mean stress on the net section"),
        Result("K_t", "Stress concentration factor, on the net section"),
    ],
    assumptions=["One hole in an elastic strip in tension, with both loads along the strip."],
    limits=["`s` greater than `D`."],
    sources=[WASZCZAK, TAKI],
    example="""
        H = hole_stress(P_bearing=8834.5 N, P_bypass=15058.5 N, D=7.9375 mm, t=8 mm, s=35 mm,
                        lambda_s=1.085, lambda_b=1.53, lambda_h=0.94)
        L = sn_life("2024-T3", K_t=H.K_t, S_max=H.f_net, S_min=0 MPa)
    """,
)
def hole_stress(w: Working) -> None:
    """Peak stress, net stress and the stress concentration factor between them, for `sn_life` or
    `miner`."""
    w.limit("s > D", "the strip must be wider than the hole", "check s and D", about="s")
    hint = "K_t depends on the mix of the two loads, so give a case with load"
    w.limit("P_bearing + P_bypass > 0", "the hole has no load", hint, about="P_bearing")
    w.per_case(lambda case: _draw(w, case))
    bypass = "f_bypass = 3 * lambda_s * lambda_h * lambda_cs * P_bypass / (s * t)"
    w.let(bypass, "Peak stress from the bypass load")
    bearing = "f_bearing = 8 / pi^2 * lambda_b * P_bearing / (D * t)"
    w.let(bearing, "Peak stress from the bearing load")
    w.let("f_max = f_bypass + f_bearing", "Peak stress at the side of the hole")
    w.let("f_net = (P_bypass + P_bearing) / ((s - D) * t)", "Mean stress on the net section")
    w.let("K_t = f_max / f_net", "Stress concentration factor, on the net section")


def _draw(w: Working, case: Case) -> Iterator[Drawing]:
    side, radius = case.number("s", "mm") / 2, case.number("D", "mm") / 2
    end = 3.2 * side
    total = w.format(case.number("P_bearing + P_bypass", "N"), "N")
    shapes = (
        Polygon(((-end, -side), (end, -side), (end, side), (-end, side))),
        Circle((0, 0), radius),
        Arrow((-end, 0), (-1, 0), (total,), reaction=True),
        Arrow((end, 0), (1, 0), w.say("`P_bypass` = {value}", value=case.format("P_bypass"))),
        Arrow((radius, 0), (1, 0), w.say("`P_bearing` = {value}", value=case.format("P_bearing"))),
        Dot((0, radius), w.say("`f_max`"), "black"),
        Label((0, -radius), w.say("`D` = {value}", value=case.format("D")), (0, -1)),
        Dimension((-end, -side), (-end, side), w.say("`s` = {value}", value=case.format("s")), -30),
    )
    yield Drawing(w.say("The strip at the hole, and its loads."), shapes, True, height=90)
