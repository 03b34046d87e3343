"""Round plates in bending, and discs that spin."""

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.members.elastic import MODULUS, OPTIONAL_POISSON, POISSON, limit_poisson


@solver(
    title="Round plate in bending",
    version=1,
    inputs=[
        Input("a", "mm", "Radius"),
        Input("t", "mm", "Thickness"),
        MODULUS,
        POISSON,
        Input("edge", "text", "Support of the edge", choices=("simply_supported", "clamped")),
        Input("p", "MPa", "Uniform pressure", "none", "any"),
        Input("P", "N", "Central load", "none", "any"),
        Input("r_0", "mm", "Radius of the patch that carries the central load", "none"),
    ],
    results=[
        Result("deflection", "Deflection at the centre, with the sign of the load"),
        Result("M_centre", "Bending moment per length at the centre; for `P` it needs `r_0`"),
        Result("M_edge", "Radial bending moment per length at a clamped edge"),
        Result("sigma", "Size of the greatest bending stress; for `P` it needs `r_0`"),
    ],
    assumptions=["Kirchhoff's classical theory of thin elastic plates, with no membrane action."],
    limits=["`a`/`t` of 5 or more. A deflection past `t`/2 gives a warning."],
    example="""
        cover = round_plate(a=90 mm, t=4 mm, E=71 GPa, nu=0.33, edge="clamped", p=120 kPa)
        MS = margin(420 MPa, cover.sigma, factor=2, mode="Bending")
    """,
)
def round_plate(w: Working) -> None:
    """Deflection and bending stress of a round plate under a pressure or a central load."""
    if w.given("p") == w.given("P"):
        w.refuse("the plate takes one load", "give a pressure `p` or a central load `P`")
    if w.given("p") and w.given("r_0"):
        w.refuse("`r_0` goes with a central load", "`p` covers the whole plate", about="r_0")
    w.limit("a / t >= 5", "a/t must be at least 5", "shear governs a thicker plate", about="t")
    limit_poisson(w)
    clamped = w.text("edge") == "clamped"
    w.let("D = E * t^3 / (12 * (1 - nu^2))", "Bending stiffness")
    load = "p" if w.given("p") else "patch" if w.given("r_0") else "point"
    if load == "patch":
        w.limit("r_0 <= a", "the patch must lie on the plate", "both are radii", about="r_0")
    deflection, centre, edge = (_CLAMPED if clamped else _SIMPLY_SUPPORTED)[load]
    w.let(f"deflection = {deflection}", "Deflection at the centre")
    if edge:
        w.let(f"M_edge = {edge}", "Moment per length at the edge")
    if centre:
        w.let(f"M_centre = {centre}", "Moment per length at the centre")
        moment = "max(abs(M_centre), abs(M_edge))" if clamped else "abs(M_centre)"
        w.let(f"sigma = 6 * {moment} / t^2", "Greatest bending stress")
    else:
        w.note("Under a point load the stress at the centre has no bound: it needs `r_0`.")
    if w.holds("abs(deflection) > t / 2"):
        sentence = "The plate deflects more than half its thickness, so membrane action matters."
        w.warn("large-deflection", sentence, "thicken it, or use a large-deflection method")


# By load: the deflection, the moment at the centre and the moment at the edge.
_SIMPLY_SUPPORTED = {
    "p": ("(5 + nu) / (1 + nu) * p * a^4 / (64 * D)", "(3 + nu) * p * a^2 / 16", ""),
    "point": ("(3 + nu) / (1 + nu) * P * a^2 / (16 * pi * D)", "", ""),
    "patch": (
        "P / (16 * pi * D) * ((3 + nu) / (1 + nu) * a^2 - r_0^2 * ln(a / r_0)"
        " - (7 + 3 * nu) / (4 * (1 + nu)) * r_0^2)",
        "P / (4 * pi) * ((1 + nu) * ln(a / r_0) + 1 - (1 - nu) * r_0^2 / (4 * a^2))",
        "",
    ),
}
_CLAMPED = {
    "p": ("p * a^4 / (64 * D)", "(1 + nu) * p * a^2 / 16", "-(p * a^2 / 8)"),
    "point": ("P * a^2 / (16 * pi * D)", "", "-P / (4 * pi)"),
    "patch": (
        "P / (16 * pi * D) * (a^2 - r_0^2 * ln(a / r_0) - 3 * r_0^2 / 4)",
        "(1 + nu) * P / (4 * pi) * (ln(a / r_0) + r_0^2 / (4 * a^2))",
        "-P / (4 * pi) * (1 - r_0^2 / (2 * a^2))",
    ),
}


@solver(
    title="Rotating disc or ring",
    version=1,
    inputs=[
        Input("b", "mm", "Outside radius of a disc, or mean radius of a ring"),
        Input("omega", "rpm", "Speed of rotation", rule="any"),
        Input("rho", "kg/m^3", "Density"),
        OPTIONAL_POISSON,
        Input("a", "mm", "Radius of the bore; 0 for a solid disc", "0 mm", "nonnegative"),
        Input("shape", "text", "Shape", '"disc"', choices=("disc", "ring")),
    ],
    results=[
        Result("hoop", "Greatest hoop stress: at the centre, or at the bore"),
        Result("radial", "Greatest radial stress of a disc"),
        Result("hoop_rim", "Hoop stress at the rim of a disc"),
    ],
    assumptions=["Classical plane stress: thin, elastic, of even thickness, with free edges."],
    example="""
        D = rotating_disc(b=150 mm, a=25 mm, omega=12000 rpm, rho=7850 kg/m^3, nu=0.3)
        MS = margin(860 MPa, D.hoop, factor=1.5, mode="Hoop tension at the bore")
    """,
)
def rotating_disc(w: Working) -> None:
    """Stresses that its own spin sets up in a thin ring, a solid disc or a bored disc."""
    if w.text("shape") == "ring":
        w.limit("a == 0", "a thin ring has only its mean radius", 'use shape="disc"', about="a")
        w.let("hoop = rho * omega^2 * b^2", "Hoop stress")
        return
    if not w.given("nu"):
        w.refuse("a disc needs `nu`", "give Poisson's ratio")
    limit_poisson(w)
    w.limit("a < b", "the bore must be smaller than the disc", "both are radii", about="a")
    w.let("s = (3 + nu) / 8 * rho * omega^2 * b^2", "Stress at the centre of a solid disc")
    hoop = "2 * s * (1 + (1 - nu) / (3 + nu) * (a / b)^2)"
    if w.holds("a == 0"):  # the smallest hole doubles the stress, so one formula cannot serve
        hoop = f"{hoop} if a > 0 else s" if w.holds("a > 0") else "s"
    w.let(f"hoop = {hoop}", "Greatest hoop stress")
    w.let("radial = s * (1 - a / b)^2", "Greatest radial stress")
    w.let("hoop_rim = 2 * s * ((a / b)^2 + (1 - nu) / (3 + nu))", "Hoop stress at the rim")
