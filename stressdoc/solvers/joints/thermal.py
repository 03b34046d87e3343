"""Shear in a bonded or riveted lap joint from temperature and load (Sunakawa, Volkersen)."""

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.joints.sketches import sketch
from stressdoc.solvers.joints.thermal_drawing import draw_joint
from stressdoc.solvers.joints.thermal_profile import Profile, plot_shear, rivet_loads
from stressdoc.solvers.sources import SUNAKAWA

_SPAN_INPUTS = ("l_1", "l_2", "dT_1_wall", "dT_2_wall")


@solver(
    title="Lap joint under temperature and load (Sunakawa)",
    version=1,
    inputs=[
        Input("E_1", "MPa", "Modulus of plate 1"),
        Input("t_1", "mm", "Thickness of plate 1"),
        Input("alpha_1", "1/K", "Expansion coefficient of plate 1", rule="any"),
        Input("E_2", "MPa", "Modulus of plate 2"),
        Input("t_2", "mm", "Thickness of plate 2"),
        Input("alpha_2", "1/K", "Expansion coefficient of plate 2", rule="any"),
        Input(
            "K", "N/mm^3", "Shear stiffness: `G`/`a` for an adhesive, `k`/(`b`·pitch) for rivets"
        ),
        Input("l", "mm", "Length of the overlap"),
        Input("b", "mm", "Width"),
        Input("dT_1", "K", "Temperature rise of plate 1 at `x` = 0, its free end", rule="any"),
        Input("dT_2", "K", "Temperature rise of plate 2 at `x` = 0", rule="any"),
        Input("P", "N", "Tension applied to a free joint; by default none", "none", "any"),
        Input("dT_1_end", "K", "Rise of plate 1 at `x` = `l`, if it differs", "none", "any"),
        Input("dT_2_end", "K", "Rise of plate 2 at `x` = `l`, if it differs", "none", "any"),
        Input(
            "restraint",
            "text",
            "Walls: none, one at each end, or one that both plates run to from `x` = `l`",
            '"free"',
            choices=("free", "both", "one"),
        ),
        Input("l_1", "mm", "Span of plate 1 from the overlap to its wall", "none", "nonnegative"),
        Input("l_2", "mm", "Span of plate 2 from the overlap to its wall", "none", "nonnegative"),
        Input("dT_1_wall", "K", "Rise of plate 1 at its wall, if its span's varies", "none", "any"),
        Input("dT_2_wall", "K", "Rise of plate 2 at its wall, if its span's varies", "none", "any"),
        Input("pitch", "mm", "Rivet pitch, for the load on each rivet", "none"),
    ],
    results=[
        Result("tau_0", "Shear stress at `x` = 0, positive where plate 1 slips toward `l`"),
        Result("tau_l", "Shear stress at `x` = `l`"),
        Result("tau_max", "Largest magnitude of the shear stress"),
        Result("P", "Tension in plate 1 beyond the overlap"),
        Result("l_eff", "Effective length"),
        Result("rivet_loads", "Load on each rivet from `x` = 0, where `pitch` is given"),
    ],
    assumptions=[
        "Elastic plates that only stretch, joined by an elastic layer that only shears: "
        "no bending, peel or buckling. Temperatures vary linearly along each part."
    ],
    limits=["Walls are rigid. With rivets, the overlap is a whole number of pitches."],
    sources=[SUNAKAWA],
    example="""
        J = thermal_joint(E_1=72 GPa, t_1=2 mm, alpha_1=23e-6 /K,
                          E_2=110 GPa, t_2=1.5 mm, alpha_2=9e-6 /K,
                          K=1500 N/mm^3, l=25 mm, b=20 mm, dT_1=80 K, dT_2=80 K, P=2 kN)
        MS = margin(25 MPa, J.tau_max, mode="Adhesive shear")
    """,
)
def thermal_joint(w: Working) -> None:
    """Shear along the overlap of two plates that expand differently, free or between walls."""
    restraint = w.text("restraint")
    _check_restraint(w, restraint)
    sketch(w, "t_1 t_2 l l_1 l_2 P", lambda case: draw_joint(w, case, restraint))
    w.let("S_1 = E_1 * t_1", "Stiffness of plate 1 for a unit width")
    w.let("S_2 = E_2 * t_2", "Stiffness of plate 2 for a unit width")
    w.let("C = sqrt(K * (1 / S_1 + 1 / S_2))", "Rate at which shear dies away from an end")
    message = "the joint is too soft to solve: C·l is under 0.0001"
    w.limit("C * l >= 1e-4", message, "check the unit of `K`", about="K")
    w.let("l_eff = tanh(C * l / 4) / C", "Effective length")
    w.let("h = tanh(C * l / 2)")
    end_1, end_2 = (f"dT_{i}_end" if w.given(f"dT_{i}_end") else f"dT_{i}" for i in "12")
    _thermal_slips(w, end_1, end_2)
    if restraint == "free" and not w.given("P"):
        w.let("P = 0 N", "No load is applied")
        w.let("tau_0 = K * delta_T0", "Shear stress at `x` = 0")
        w.let("tau_l = K * delta_Tl", "Shear stress at `x` = `l`")
    else:
        _slips_under_load(w, restraint)
        if restraint != "free":
            _wall_force(w, restraint, end_1, end_2)
        w.let("tau_0 = K * (delta_T0 + f_0 * P)", "Shear stress at `x` = 0")
        w.let("tau_l = K * (delta_Tl + f_l * P)", "Shear stress at `x` = `l`")

    profile, peaks = Profile.of(w), "abs(tau_0), abs(tau_l)"
    if (inside := profile.peak_inside()) is not None:
        w.put("tau_i", inside, "MPa", "Shear stress where it peaks inside the overlap")
        peaks += ", abs(tau_i)"
    w.let(f"tau_max = max({peaks})", "Largest magnitude of the shear stress")
    w.per_case(lambda case: plot_shear(w, case, profile))
    if w.given("pitch"):
        rivet_loads(w, profile)


def _check_restraint(w: Working, restraint: str) -> None:
    if restraint == "free":
        for name in filter(w.given, _SPAN_INPUTS):
            hint = 'add restraint="both" or "one", or remove it'
            w.refuse(f"`{name}` has no effect on a free joint", hint, about=name)
    elif w.given("P"):
        w.refuse("between walls, `P` is a result", "remove it, or the restraint", about="P")
    elif not (w.given("l_1") and w.given("l_2")):
        w.refuse("a restrained joint needs both spans", "give `l_1=` and `l_2=`", about="restraint")


def _thermal_slips(w: Working, end_1: str, end_2: str) -> None:
    """The slip at each end with no load. Written in tanh alone, it is finite at any C·l."""
    w.let("epsilon_0 = alpha_1 * dT_1 - alpha_2 * dT_2", "Mismatch of thermal strain at `x` = 0")
    at_0, at_l = (
        "Slip at `x` = 0 from temperature alone",
        "Slip at `x` = `l` from temperature alone",
    )
    if (end_1, end_2) == ("dT_1", "dT_2"):
        w.let("delta_T0 = -epsilon_0 * h / C", at_0)
        w.let("delta_Tl = epsilon_0 * h / C", at_l)
        return
    w.let(
        f"epsilon_l = alpha_1 * {end_1} - alpha_2 * {end_2}",
        "Mismatch of thermal strain at `x` = `l`",
    )
    w.let(
        "delta_g = (epsilon_l - epsilon_0) * (1 / (2 * C * h) - 1 / (C^2 * l))",
        "Slip at both ends from the gradient of that mismatch",
    )
    w.let("delta_T0 = delta_g - (epsilon_0 + epsilon_l) * h / (2 * C)", at_0)
    w.let("delta_Tl = delta_g + (epsilon_0 + epsilon_l) * h / (2 * C)", at_l)


def _slips_under_load(w: Working, restraint: str) -> None:
    notes = "Slip at `x` = 0 for a unit `P`", "Slip at `x` = `l` for a unit `P`"
    for name, sign, note in zip(("f_0", "f_l"), "-+", notes, strict=True):
        if restraint == "one":
            slip = f"(1 / S_1 + 1 / S_2) * (1 / h {sign} h)"
        else:
            slip = f"((1 / S_1 + 1 / S_2) * (1 / h) {sign} (1 / S_1 - 1 / S_2) * h)"
        w.let(f"{name} = 1 / (2 * C * b) * {slip}", note)


def _wall_force(w: Working, restraint: str, end_1: str, end_2: str) -> None:
    starts = end_1, end_2 if restraint == "one" else "dT_2"
    for plate, start in enumerate(starts, 1):
        wall = f"dT_{plate}_wall"
        mean = f"({start} + {wall}) / 2" if w.given(wall) else start
        formula = f"u_{plate} = alpha_{plate} * l_{plate} * {mean}"
        w.let(formula, "Free growth of the span of plate {plate}", plate=plate)
    spans = "l_1 / (b * S_1) + l_2 / (b * S_2)"
    if restraint == "one":
        w.let("u_T = u_1 - u_2 + delta_Tl", "Misfit at the wall with no force")
        w.let(f"f_P = {spans} + f_l", "Misfit for a unit `P`")
    else:
        rise_1, rise_2 = (
            start if start == end else f"({start} + {end}) / 2"
            for start, end in (("dT_1", end_1), ("dT_2", end_2))
        )
        w.let(
            f"""u_J = (S_1 * (alpha_1 * l * {rise_1} + delta_T0)
                       + S_2 * (alpha_2 * l * {rise_2} + delta_Tl)) / (S_1 + S_2)""",
            "Free growth of the overlap",
        )
        w.let("u_T = u_1 + u_2 + u_J", "Misfit at the wall with no force")
        w.let(
            f"f_P = {spans} + (S_1 * f_0 + S_2 * f_l + l / b) / (S_1 + S_2)",
            "Misfit for a unit `P`",
        )
    w.let(
        "P = -u_T / f_P",
        "Tension in the span of plate 1, from compatibility. The source's equation 30 is not used: "
        "in the copy consulted it disagrees with its equations 26–29",
    )
