"""Shells and cylinders under pressure, and interference fits."""

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.members.elastic import (
    OPTIONAL_MODULUS,
    OPTIONAL_POISSON,
    given_together,
    limit_poisson,
)

_LAME = "Lamé's classical solution: elastic, with open ends and no axial stress."


@solver(
    title="Thin shell under pressure",
    version=1,
    inputs=[
        Input("p", "MPa", "Inside pressure less outside pressure", rule="any"),
        Input("r", "mm", "Mean radius"),
        Input("t", "mm", "Thickness"),
        Input("shape", "text", "Shape", '"cylinder"', choices=("cylinder", "sphere")),
        OPTIONAL_MODULUS,
        OPTIONAL_POISSON,
    ],
    results=[
        Result("hoop", "Hoop stress, tension positive"),
        Result("axial", "Axial stress; in a sphere, the same as `hoop`"),
        Result("p_cr", "Outside pressure that collapses a long cylinder, with `E` and `nu`"),
    ],
    assumptions=["Classical membrane theory: closed ends, away from joints, frames and holes."],
    limits=["`r`/`t` of 10 or more."],
    example="""
        S = thin_shell(p=60 kPa, r=1900 mm, t=1.6 mm, shape="cylinder")
        MS = margin(420 MPa, S.hoop, factor=2, mode="Hoop tension")
    """,
)
def thin_shell(w: Working) -> None:
    """Membrane stresses of a cylinder or sphere, and the collapse pressure of a long tube."""
    w.limit("r / t >= 10", "r/t must be at least 10", "use `thick_cylinder`", about="t")
    limit_poisson(w)
    is_tube = w.text("shape") == "cylinder"
    w.let("hoop = p * r / t" if is_tube else "hoop = p * r / (2 * t)", "Hoop stress")
    w.let("axial = p * r / (2 * t)", "Axial stress")
    if given_together(w, "E", "nu") and is_tube:
        note = "Elastic collapse pressure of a long, perfectly round tube"
        w.let("p_cr = E / (4 * (1 - nu^2)) * (t / r)^3", note)
        if w.holds("-p >= p_cr"):
            hint = "thicken or stiffen the tube, and take a margin on `p_cr`"
            w.warn(
                "collapse", "The outside pressure is past the collapse pressure.", hint, about="p"
            )
    elif w.holds("p < 0"):
        hint = "give `E` and `nu` for `p_cr`" if is_tube else "check the sphere by another method"
        sentence = "The shell is under outside pressure, and its buckling is not checked."
        w.warn("unchecked-buckling", sentence, hint, about="p")


@solver(
    title="Thick cylinder (Lamé)",
    version=1,
    inputs=[
        Input("a", "mm", "Inside radius"),
        Input("b", "mm", "Outside radius"),
        Input("p_i", "MPa", "Inside pressure", rule="any"),
        Input("p_o", "MPa", "Outside pressure", "0 MPa", "any"),
        Input("r", "mm", "Radius at which the results are wanted; else the bore", "none"),
        OPTIONAL_MODULUS,
        OPTIONAL_POISSON,
    ],
    results=[
        Result("hoop", "Hoop stress at `r`, tension positive"),
        Result("radial", "Radial stress at `r`"),
        Result("u", "Outward displacement at `r`, with `E` and `nu`"),
    ],
    assumptions=[_LAME],
    example="""
        C = thick_cylinder(a=20 mm, b=28 mm, p_i=35 MPa, E=200 GPa, nu=0.3)
        MS = margin(860 MPa, C.hoop - C.radial, factor=2.5, mode="Yield at the bore")
    """,
)
def thick_cylinder(w: Working) -> None:
    """Stresses and growth of a thick tube under inside and outside pressure."""
    w.limit("a < b", "the inside radius must be the smaller", "`a` is the inside", about="a")
    limit_poisson(w)
    if not w.given("r"):
        w.let("r = a", "The results are for the bore")
    w.limit("a <= r <= b", "`r` must lie in the wall", "give a radius from `a` to `b`", about="r")
    w.let("A = (p_i * a^2 - p_o * b^2) / (b^2 - a^2)", "Lamé's first constant")
    w.let("B = (p_i - p_o) * a^2 * b^2 / (b^2 - a^2)", "Lamé's second constant")
    w.let("hoop = A + B / r^2", "Hoop stress")
    w.let("radial = A - B / r^2", "Radial stress")
    if given_together(w, "E", "nu"):
        w.let("u = r * (hoop - nu * radial) / E", "Outward displacement")


@solver(
    title="Interference fit",
    version=1,
    inputs=[
        Input("interference", "mm", "Interference, on the diameter", rule="nonnegative"),
        Input("d", "mm", "Diameter of the fit"),
        Input("d_o", "mm", "Outside diameter of the outer part"),
        Input("d_i", "mm", "Bore of the inner part; 0 if it is solid", "0 mm", "nonnegative"),
        Input("E_o", "MPa", "Young's modulus of the outer part"),
        Input("nu_o", "", "Poisson's ratio of the outer part", rule="nonnegative"),
        Input("E_i", "MPa", "Young's modulus of the inner part"),
        Input("nu_i", "", "Poisson's ratio of the inner part", rule="nonnegative"),
    ],
    results=[
        Result("p", "Contact pressure"),
        Result("hoop_outer", "Greatest hoop stress of the outer part, at the fit"),
        Result("tau_outer", "Greatest shear stress of the outer part, at the fit"),
        Result("hoop_inner", "Greatest hoop stress of the inner part, a compression"),
        Result("closure", "Loss of diameter of the inner part's bore"),
    ],
    assumptions=[_LAME, "Two concentric rings of equal length, at one temperature."],
    limits=["Neither part may yield. An interference over 2 % of `d` is refused."],
    example="""
        F = shrink_fit(interference=0.03 mm, d=15.9 mm, d_o=38.1 mm, d_i=12.7 mm,
                       E_o=71 GPa, nu_o=0.33, E_i=200 GPa, nu_i=0.3)
        require(F.hoop_outer <= 120 MPa, "The bush leaves little sustained tension in the lug")
    """,
)
def shrink_fit(w: Working) -> None:
    """Contact pressure and stresses of a bush in a lug, a hub on a shaft or a built-up tube."""
    w.limit("d_i < d < d_o", "the diameters are out of order", "d_i < d < d_o", about="d")
    message, hint = "the interference is too large to be elastic", "check its unit"
    w.limit("interference <= 0.02 * d", message, hint, about="interference")
    limit_poisson(w, "nu_o")
    limit_poisson(w, "nu_i")
    w.let("C_o = (d_o^2 + d^2) / (d_o^2 - d^2)", "Shape factor of the outer part")
    w.let("C_i = (d^2 + d_i^2) / (d^2 - d_i^2)", "Shape factor of the inner part")
    w.let("p = interference / (d * ((C_o + nu_o) / E_o + (C_i - nu_i) / E_i))", "Contact pressure")
    w.let("hoop_outer = C_o * p", "Hoop stress of the outer part, at the fit")
    w.let("tau_outer = (hoop_outer + p) / 2", "Greatest shear stress of the outer part")
    hollow = "-(2 * p * d^2 / (d^2 - d_i^2))"
    if w.holds("d_i == 0"):
        hollow = f"{hollow} if d_i > 0 else -p" if w.holds("d_i > 0") else "-p"
    w.let(f"hoop_inner = {hollow}", "Greatest hoop stress of the inner part")
    w.let("closure = abs(hoop_inner) * d_i / E_i", "Loss of diameter of the bore")
