"""A bolt's preload from its tightening torque, and the stress cycle that it leaves."""

from collections.abc import Iterator

import numpy as np

from stressdoc.solvers import (
    Arrow,
    Case,
    Dimension,
    Drawing,
    Input,
    Moment,
    Plot,
    Reading,
    Result,
    Series,
    Working,
    solver,
)
from stressdoc.solvers.joints.sketches import box, sketch, stated, upright_bolt
from stressdoc.solvers.sources import JAXA

DIAMETER = Input("d", "mm", "Nominal diameter")
PITCH_DIAMETER = Input("d_p", "mm", "Pitch diameter of the thread")
FRICTIONS = (
    Input("mu_s", "", "Friction in the thread", rule="nonnegative"),
    Input("mu_w", "", "Friction on the bearing face", rule="nonnegative"),
)


def limit_friction(w: Working, *names: str) -> None:
    hint = "it is about 0.15–0.25 dry and 0.10–0.18 lubricated"
    for name in names:
        w.limit(f"{name} <= 1", "a coefficient of friction must be 1 or less", hint, about=name)


def limit_thread(w: Working) -> None:
    message = "the pitch diameter must lie between half the nominal diameter and the whole"
    w.limit("d / 2 < d_p <= d", message, "it is about d − 0.65 × pitch", about="d_p")
    limit_friction(w, "mu_s", "mu_w")


@solver(
    title="Bolt preload from torque",
    version=1,
    inputs=[
        Input("T", "N*mm", "Tightening torque", rule="nonnegative"),
        DIAMETER,
        PITCH_DIAMETER,
        Input("pitch", "mm", "Pitch of the thread"),
        *FRICTIONS,
        Input("d_w", "mm", "Outer diameter of the bearing face", "none"),
        Input("d_h", "mm", "Inner diameter of the bearing face", "none"),
        Input("d_v", "mm", "Friction diameter of that face, in place of `d_w` and `d_h`", "none"),
    ],
    results=[Result("K", "Torque coefficient"), Result("F_p", "Preload")],
    assumptions=[
        "A single-start 60° thread with no prevailing torque, and even pressure on the face.",
        "Friction is 0.15–0.25 dry and 0.10–0.18 lubricated. Check both ends of its range.",
    ],
    limits=["The bolt stays elastic: check its strength under the highest preload."],
    sources=[JAXA],
    example="""
        B = bolt_preload(T=54 N*m, d=12.7 mm, d_p=11.875 mm, pitch=1.27 mm,
                         mu_s=0.18, mu_w=0.18, d_w=19 mm, d_h=13 mm)
        require(B.F_p >= 15 kN, "The preload is at least 15 kN")
    """,
)
def bolt_preload(w: Working) -> None:
    """The clamping force that a tightening torque gives, after friction in the thread and face."""
    limit_thread(w)
    hint = "give the length of one thread, such as 1/20 in"
    w.limit("pitch < d / 2", "the pitch must be under half the diameter", hint, about="pitch")
    if [w.given(name) for name in ("d_w", "d_h")] != [not w.given("d_v")] * 2:
        w.refuse("the bearing face needs `d_w` and `d_h`, or else `d_v`", "give one or the other")
    sketch(w, "d T", lambda case: _draw_bolt(w, case))
    inside = "the bearing face cannot be inside the bolt"
    if w.given("d_v"):
        w.limit("d_v > d", inside, "`d_v` is about the face's mean diameter", about="d_v")
    else:
        w.limit("d_h >= d", inside, "`d_h` is the diameter of the hole", about="d_h")
        w.limit("d_w > d_h", "the bearing face has no width", "check `d_w` and `d_h`", about="d_w")
        w.let("d_v = 2 * (d_w^3 - d_h^3) / (3 * (d_w^2 - d_h^2))", "Friction diameter of the face")
    w.let(
        "K = 1 / (2 * d) * (mu_s * d_p / cos(30 deg) + pitch / pi + mu_w * d_v)",
        "Torque coefficient",
    )
    w.let("F_p = T / (K * d)", "Preload")


def _draw_bolt(w: Working, case: Case) -> Iterator[Drawing]:
    shapes = (
        *(box(side * 0.55, side * 3, -1.8, 0) for side in (-1, 1)),
        *upright_bolt(1, 1.4, 0.8, 0.8),
        Dimension((-0.5, 0.6), (0.5, 0.6), stated(case, "d"), 12),
        Arrow((2, 0), (0, -1), w.say("`F_p`"), pushes=True, size=0.6),
        Arrow((2, -1.8), (0, 1), w.say("`F_p`"), pushes=True, size=0.6),
        Moment((0, -4.2), False, stated(case, "T")),
    )
    caption = w.say("The torque, and the force that clamps the plates. Schematic.")
    yield Drawing(caption, shapes, free_body=True, height=80)


@solver(
    title="Stress cycle under the head of a preloaded bolt",
    version=1,
    inputs=[
        Input("F_p", "N", "Preload", rule="nonnegative"),
        DIAMETER,
        Input("K_t", "", "Stress concentration factor under the head, in tension"),
        Input("S_peak", "MPa", "Peak stress under `V` with no friction, from finite elements"),
        Input("V", "N", "Shear load"),
        Input("mu", "", "Friction between the plates", "0", "nonnegative"),
    ],
    results=[
        Result("S_min", "Stress under the preload alone"),
        Result("S_max", "Highest stress"),
        Result("S_mean", "Mean stress"),
        Result("S_a", "Stress amplitude"),
    ],
    assumptions=[
        "Single shear, cycling from zero to `V`. Friction carries `mu`·`F_p` and the bolt the "
        "rest. The stresses are local: they include the notch."
    ],
    limits=["The stress under the preload alone is below `S_peak`."],
    sources=[JAXA],
    example="""
        C = bolt_cycle(F_p=13646 N, d=12.7 mm, K_t=2.71, S_peak=874 MPa, V=14800 N, mu=0.15)
        S_a = C.S_a -> ksi
    """,
)
def bolt_cycle(w: Working) -> None:
    """The fatigue cycle at the fillet of a bolt in single shear, which preload narrows."""
    w.limit("K_t >= 1", "`K_t` must be 1 or more", "it is peak over nominal stress", about="K_t")
    limit_friction(w, "mu")
    w.let("S_min = 4 * K_t * F_p / (pi * d^2)", "Stress under the preload alone")
    hint = "`S_peak` must come from an analysis that includes this preload"
    w.limit("S_min < S_peak", "the preload alone reaches the peak stress", hint, about="S_peak")
    w.let("Delta_S = (S_peak - S_min) * max(V - mu * F_p, 0) / V", "Stress range")
    w.let("S_max = S_min + Delta_S", "Highest stress")
    w.let("S_mean = (S_max + S_min) / 2", "Mean stress")
    w.let("S_a = Delta_S / 2", "Stress amplitude")
    w.per_case(lambda case: _plot_cycle(w, case))


def _plot_cycle(w: Working, case: Case) -> Iterator[Plot]:
    V, friction = case.number("V", "N"), case.number("min(mu * F_p, V)", "N")
    low, high, peak = (case.number(name, "MPa") for name in ("S_min", "S_max", "S_peak"))
    loads, force = w.in_report_units(np.array([0, friction, V]), "N")
    stresses, stress = w.in_report_units(np.array([low, low, high, peak]), "MPa")
    series = [Series(loads, stresses[:3], w.say("With friction") if friction else ())]
    if friction:
        series.append(Series(loads[::2], stresses[::3], w.say("With no friction"), "dashed"))
    yield Plot(
        w.say("Stress under the head as the shear load is applied."),
        (*w.say("Shear load"), f" [{force}]"),
        (*w.say("Stress"), f" [{stress}]"),
        tuple(series),
        (Reading((loads[2], stresses[2]), stated(case, "S_max")),),
    )
