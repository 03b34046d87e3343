"""The sideways slip at which a nut starts to turn loose."""

from collections.abc import Iterator

from stressdoc.solvers import Arrow, Case, Dimension, Drawing, Input, Result, Working, solver
from stressdoc.solvers.joints.preload import DIAMETER, FRICTIONS, PITCH_DIAMETER, limit_thread
from stressdoc.solvers.joints.sketches import box, sketch, stated, upright_bolt
from stressdoc.solvers.sources import JAXA


@solver(
    title="Critical slip for a nut to loosen",
    version=1,
    inputs=[
        Input("F_p", "N", "Preload"),
        DIAMETER,
        PITCH_DIAMETER,
        Input("l_g", "mm", "Length of the plain shank", rule="nonnegative"),
        Input("l_p", "mm", "Length of the thread, up to the middle of the nut"),
        Input("m", "mm", "Height of the nut"),
        Input("E", "MPa", "Modulus of the bolt"),
        *FRICTIONS,
        Input("k_w", "1/N/mm", "Tilt of the head for a unit moment", "none", "nonnegative"),
        Input("F_r", "N", "Side load on the bolt", "none"),
        Input("M_n", "N*mm", "Moment at the nut, against the side load", "none", "any"),
    ],
    results=[
        Result("S_cr", "Slip at which the nut loosens"),
        Result("Delta", "Deflection of the bolt, where `F_r` is given"),
        Result("F_left", "Preload left after loosening, where `F_r` is given"),
    ],
    assumptions=["The bolt bends as an elastic cantilever from its head, and has a 60° thread."],
    limits=["The critical slip and the bolt's deflection are above zero."],
    sources=[JAXA],
    example="""
        S = bolt_slip(F_p=18.5 kN, d=12.7 mm, d_p=11.875 mm, l_g=20 mm, l_p=8 mm, m=11 mm,
                      E=200 GPa, mu_s=0.18, mu_w=0.18)
        MS = margin(S.S_cr, 0.1 mm, mode="Nut loosening")
    """,
)
def bolt_slip(w: Working) -> None:
    """The relative slip of two clamped plates past which the nut loosens. It warns
    `preload-left` if `F_left` comes out above `F_p`."""
    limit_thread(w)
    if w.given("M_n") and not w.given("F_r"):
        w.refuse("`M_n` goes with a side load", "give `F_r=` too", about="M_n")
    sketch(w, "d l_g l_p m", lambda case: _draw(w, case))
    w.let("l_n = l_g + l_p", "Length from the head to the middle of the nut")
    w.let("I_g = pi * d^4 / 64", "Second moment of the shank")
    w.let("I_p = pi * d_p^4 / 64", "Second moment of the thread")
    if not w.given("k_w"):
        w.let(
            "k_w = 0.168 mm^2/kN / d^3",
            "Tilt of the head. The source gives no unit: 1/(kN·mm) is assumed, "
            "which makes the head as flexible as 1.65 diameters of steel shank",
        )
    w.let(
        """A = l_g^3 / (3 * E * I_g) + l_p^3 / (3 * E * I_p) + l_g * l_p * l_n / (E * I_g)
               + k_w * l_n^2""",
        "Deflection for a unit side load",
    )
    w.let(
        "B = l_g^2 / (2 * E * I_g) + l_p^2 / (2 * E * I_p) + l_p * l_g / (E * I_g) + k_w * l_n",
        "Deflection for a unit moment",
    )
    w.let(
        "S_cr = 2 * F_p * (mu_w * A - m / 4 * mu_s / cos(30 deg)^2 * B)",
        "Slip at which the nut loosens",
    )
    hint = "the method needs a longer bolt, or more friction on the face against the thread's"
    w.limit("S_cr > 0", "the critical slip is not positive", hint, about="mu_w")
    if w.given("F_r"):
        _preload_left(w)


def _preload_left(w: Working) -> None:
    if w.given("M_n"):
        w.let("Delta = F_r * A - M_n * B", "Deflection of the bolt")
    else:
        w.let("Delta = F_r * A", "Deflection of the bolt, with no moment at the nut")
    hint = "check the size and sign of `M_n`"
    w.limit("Delta > 0", "the bolt's deflection is not positive", hint, about="M_n")
    w.let("F_left = F_p * 2 * Delta / S_cr", "Preload left: that at which `S_cr` = 2`Delta`")
    if w.holds("F_left > F_p"):
        sentence = "the preload left comes out above the preload, so it has no physical meaning"
        hint = "2Δ is past the critical slip even at full preload: check `F_r` and `M_n`"
        w.warn("preload-left", sentence, hint, about="F_r")


def _draw(w: Working, case: Case) -> Iterator[Drawing]:
    d, l_g, l_p, m = (case.number(name, "mm") for name in ("d", "l_g", "l_p", "m"))
    middle, grip = -l_g - l_p, max(l_g + l_p - m / 2, 0)
    shapes = (
        *(box(side * 0.6 * d, side * 2 * d, -grip / 2, 0) for side in (-1, 1)),
        *(box(side * 0.6 * d, side * 2 * d, -grip, -grip / 2) for side in (-1, 1)),
        *upright_bolt(d, l_g, l_p, m),
        Dimension((-2 * d, -l_g), (-2 * d, 0), stated(case, "l_g")),
        Dimension((-2 * d, middle), (-2 * d, -l_g), stated(case, "l_p")),
        Dimension((0.8 * d, middle + m / 2), (0.8 * d, middle - m / 2), stated(case, "m")),
        Arrow((2 * d, -0.75 * grip), (1, 0), w.say("Slip"), size=0.6),
    )
    yield Drawing(w.say("The bolt and its nut. The plates are schematic."), shapes, height=100)
