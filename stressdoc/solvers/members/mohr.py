"""Principal stresses, and Mohr's circle."""

from collections.abc import Iterator

from stressdoc.solvers import (
    Case,
    Circle,
    Dot,
    Drawing,
    Input,
    Label,
    Line,
    Result,
    Shape,
    Working,
    solver,
)
from stressdoc.solvers.sources import NAKAMURA


@solver(
    title="Principal stresses",
    version=1,
    inputs=[
        Input("s_x", "MPa", "Direct stress along `x`, tension positive", rule="any"),
        Input("s_y", "MPa", "Direct stress along `y`, tension positive", rule="any"),
        Input("t_xy", "MPa", "Shear stress", rule="any"),
    ],
    results=[
        Result("s_1", "Greater principal stress"),
        Result("s_2", "Lesser principal stress"),
        Result("tau_max", "Greatest shear stress in the plane"),
        Result("tau_abs", "Greatest shear stress on any plane, the third stress being zero"),
        Result("angle", "Direction of `s_1`, from `x` toward `y`"),
        Result("von_mises", "Von Mises stress"),
    ],
    assumptions=["Plane stress."],
    sources=[NAKAMURA],
    example="""
        S = principal_stresses(s_x=180 MPa, s_y=-40 MPa, t_xy=75 MPa)
        MS = margin(345 MPa, S.von_mises, mode="Yield")
    """,
)
def principal_stresses(w: Working) -> None:
    """Principal stresses, greatest shear and von Mises stress at a point, with Mohr's circle."""
    w.let("s_m = (s_x + s_y) / 2", "Centre of Mohr's circle")
    w.let("tau_max = sqrt(((s_x - s_y) / 2)^2 + t_xy^2)", "Greatest shear stress in the plane")
    w.let("s_1 = s_m + tau_max", "Greater principal stress")
    w.let("s_2 = s_m - tau_max", "Lesser principal stress")
    guard = " if tau_max > 0 else 0 deg" if w.holds("tau_max == 0") else ""
    w.let(
        f"angle = atan2(2 * t_xy, s_x - s_y) / 2{guard}", "Direction of `s_1`, from `x` toward `y`"
    )
    w.let(
        "tau_abs = max(tau_max, abs(s_1) / 2, abs(s_2) / 2)", "Greatest shear stress on any plane"
    )
    w.let("von_mises = sqrt(s_1^2 - s_1 * s_2 + s_2^2)", "Von Mises stress")
    w.per_case(lambda case: _draw(w, case))


def _draw(w: Working, case: Case) -> Iterator[Drawing]:
    s_x, s_y, t_xy, centre, radius = (
        case.number(name, "MPa") for name in ("s_x", "s_y", "t_xy", "s_m", "tau_max")
    )
    if not radius:
        return
    # An origin far from a small circle would shrink it to a dot.
    has_origin = abs(centre) < 4 * radius
    ends = [centre - radius, centre + radius, *([0.0] if has_origin else [])]
    left, right = min(ends) - 0.15 * radius, max(ends) + 0.15 * radius
    on_x, on_y = (s_x, -t_xy), (s_y, t_xy)
    shapes: list[Shape] = [
        Circle((centre, 0), radius, "none", "thick"),
        Line(((left, 0), (right, 0)), "thin"),
        Line((on_x, on_y), "dashed"),
        Dot((centre + radius, 0), w.say("`s_1` = {value}", value=case.format("s_1")), "black"),
        Dot((centre - radius, 0), w.say("`s_2` = {value}", value=case.format("s_2")), "black"),
        Dot((centre, radius), w.say("`tau_max` = {value}", value=case.format("tau_max")), "black"),
        Dot(on_x, w.say("(`s_x`, −`t_xy`)")),
        Dot(on_y, w.say("(`s_y`, `t_xy`)")),
    ]
    if has_origin:
        shapes.append(Line(((0, -1.15 * radius), (0, 1.15 * radius)), "thin"))
        shapes.append(Label((0, 1.15 * radius), w.say("`tau`")))
    caption = w.say("Mohr's circle, to scale: direct stress across, shear stress up.")
    yield Drawing(caption, tuple(shapes), height=140)
