"""A lap joint of equal sheets with rows of fasteners."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stressdoc.solvers import (
    Arrow,
    Case,
    Circle,
    Dimension,
    Drawing,
    Input,
    Label,
    Line,
    Plot,
    Result,
    Series,
    Shape,
    Working,
    solver,
)
from stressdoc.solvers.joints.lists import in_case, put_list
from stressdoc.solvers.joints.shear import put_mode
from stressdoc.solvers.joints.sketches import box, sketch, stated
from stressdoc.solvers.sources import TAKI

_MOST_DRAWN = 12
_END_SHARE = "Share of an end row, the most loaded"


@solver(
    title="Lap joint with rows of fasteners",
    version=1,
    inputs=[
        Input("P_fastener", "N", "Allowable load of one fastener"),
        Input("rows", "", "Number of rows across the load", rule="count"),
        Input("per_row", "", "Fasteners in each row", rule="count"),
        Input("W", "mm", "Width of the strip"),
        Input("D", "mm", "Hole diameter"),
        Input("t", "mm", "Thickness of each sheet"),
        Input("F_tu", "MPa", "Ultimate tensile strength of the sheet"),
        Input("stiffness_ratio", "", "A row's stiffness over the sheet's between rows", "none"),
    ],
    results=[
        Result("shares", "Each row's share of the load"),
        Result("P_fasteners", "Joint load at which the most loaded row reaches its allowable"),
        Result("P_net", "Allowable load of the net section"),
        Result("P_allow", "Ultimate allowable load of the joint"),
        Result("mode", "What fails first"),
    ],
    assumptions=[
        "Equal sheets and equal, evenly spaced rows, which share the load elastically. "
        "Secondary bending is left out."
    ],
    limits=["Up to 100 rows; past two, the stiffness ratio is needed. The holes fit in the strip."],
    sources=[TAKI],
    example="""
        J = lap_joint(P_fastener=860 lbf, rows=3, per_row=4, W=80 mm, D=0.190 in, t=0.063 in,
                      F_tu=63 ksi, stiffness_ratio=0.2)
        MS = margin(J.P_allow, 30 kN, factor=1.15, mode=J.mode)
    """,
)
def lap_joint(w: Working) -> None:
    """Ultimate load of a lap joint: the lesser of its most loaded row and its net section."""
    hint = "use fewer or smaller holes, or a wider strip"
    w.limit("per_row * D < W", "the holes of a row are wider than the strip", hint, about="W")
    w.limit("rows <= 100", "`rows` must be 100 or fewer", "use spring_model", about="rows")
    rows = int(w.scalar("rows"))
    if rows <= 2:
        w.let("s_max = 1 / rows", "Share of each row, equal by symmetry")
        shares = np.full(rows, 1 / rows)
    else:
        shares = _elastic_shares(w, rows)
    put_list(w, "shares", shares, "", "Each row's share of the load")
    sketch(w, "W D per_row stiffness_ratio", lambda case: _draw(w, case, in_case(shares, case)))
    w.let(
        "P_fasteners = P_fastener * per_row / s_max",
        "Joint load at which the most loaded row reaches its allowable",
    )
    w.let("P_net = F_tu * (W - per_row * D) * t", "Net section in tension")
    w.let("P_allow = min(P_fasteners, P_net)", "Ultimate allowable load of the joint")
    put_mode(w, "P_fasteners <= P_net", "Fasteners", "Net section")


def _elastic_shares(w: Working, rows: int) -> Any:
    """The spring model gives s[i-1] + s[i+1] = 2 (1 + r) s[i], which powers of q satisfy."""
    if not w.given("stiffness_ratio"):
        hint = "give stiffness_ratio=: per_row times huth(…).K, over E W t / (row spacing)"
        w.refuse("past two rows, the rows do not share the load equally", hint, about="rows")
    w.let("r = stiffness_ratio")
    decay = "1 / (1 + r + sqrt(r * (r + 2)))"
    if rows == 3:
        w.let("s_max = (1 + r) / (3 + 2 * r)", _END_SHARE)
    else:
        note = "Exact solution of the spring model: each end's effect falls by this factor a row"
        w.let(f"q = {decay}", note)
        w.let("s_max = (1 + q^(rows - 1)) * (1 - q) / (2 * (1 - q^rows))", _END_SHARE)
    from_one_end = np.power.outer(w.number(decay), np.arange(rows)).T
    weights = from_one_end + from_one_end[::-1]
    return weights / weights.sum(axis=0)


def _draw(w: Working, case: Case, shares: Any) -> Iterator[Drawing | Plot]:
    W, D, per_row = case.number("W", "mm"), case.number("D", "mm"), int(case.number("per_row"))
    if len(shares) > _MOST_DRAWN or per_row > 5 * _MOST_DRAWN:
        bars = Series(np.arange(1, len(shares) + 1), 100 * shares, style="bars")
        yield Plot(w.say("Each row's share of the load"), w.say("Row"), ("%",), (bars,))
        return
    spacing = max(4 * D, 0.4 * W)
    lap, tail = len(shares) * spacing, 0.7 * W
    shapes: list[Shape] = [
        box(lap, lap + tail, 0, W, "dark"),
        box(-tail, lap, 0, W),
        Line(((0, 0), (0, W)), "dashed"),
        Arrow((lap + tail, W / 2), (1, 0), w.say("`P`")),
        Arrow((-tail, W / 2), (-1, 0), w.say("`P`"), reaction=True),
        Dimension((-tail / 4, 0), (-tail / 4, W), stated(case, "W"), 0),
    ]
    for row, share in enumerate(shares):
        x = (row + 0.5) * spacing
        shapes += [Circle((x, (at + 0.5) * W / per_row), D / 2) for at in range(per_row)]
        shapes.append(Label((x, W), (f"{100 * share:.1f} %",)))
    caption = w.say("The joint, with each row's share of the load. Spacings are schematic.")
    yield Drawing(caption, tuple(shapes), free_body=True, height=100)
