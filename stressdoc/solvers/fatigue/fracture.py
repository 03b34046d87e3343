"""The stress intensity and the residual strength of a cracked plate."""

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.fatigue.crack_geometry import (
    GEOMETRY_ASSUMPTIONS,
    GEOMETRY_INPUTS,
    GEOMETRY_LIMITS,
    net_width,
    read_geometries,
    write_beta,
)
from stressdoc.solvers.sources import SAKAMOTO

TOUGHNESS = Input("K_c", "MPa*m^0.5", "Fracture toughness, for this thickness")
YIELD_STRENGTH = Input("F_ty", "MPa", "Tensile yield strength, for the net section", "none")
_LENGTH = Input("a", "mm", "Crack length; half of it for a crack with two tips")


@solver(
    title="Stress intensity",
    version=1,
    inputs=[
        Input("S", "MPa", "Tensile stress on the gross section", rule="nonnegative"),
        _LENGTH,
        *GEOMETRY_INPUTS,
    ],
    results=[Result("beta", "Geometry factor"), Result("K", "Stress intensity factor")],
    assumptions=GEOMETRY_ASSUMPTIONS,
    limits=GEOMETRY_LIMITS,
    sources=[SAKAMOTO],
    example="""
        C = stress_intensity(S=20 ksi, a=1 in, geometry="centre", W=12 in)
        MS = margin(72 ksi*in^0.5, C.K, mode="Fracture")
    """,
)
def stress_intensity(w: Working) -> None:
    """K = β S √(πa). The geometries are `"infinite"`; `"centre"` and `"edge"`, which need `W`; and
    `"hole"` (one crack) and `"hole2"` (two), which need `r` and measure `a` from the hole's edge.
    Your own chart is a table of two columns: `a` with its unit, or the ratio `a_W` or `a_r`, and
    then `beta`. The same geometries serve `residual_strength` and `crack_growth`."""
    beta = write_beta(w, read_geometries(w, "a"), "a")
    w.let(f"K = {beta} * S * sqrt(pi * a)", "Stress intensity factor")


@solver(
    title="Residual strength",
    version=1,
    inputs=[
        _LENGTH,
        TOUGHNESS,
        Input("F_tu", "MPa", "Ultimate tensile strength"),
        *GEOMETRY_INPUTS,
        YIELD_STRENGTH,
    ],
    results=[
        Result("S_res", "Residual strength, on the gross section"),
        Result("beta", "Geometry factor"),
    ],
    assumptions=GEOMETRY_ASSUMPTIONS,
    limits=GEOMETRY_LIMITS,
    sources=[SAKAMOTO],
    example="""
        C = residual_strength(a=2 in, K_c=72 ksi*in^0.5, F_tu=78 ksi, F_ty=69 ksi,
                              geometry="centre", W=20 in)
        MS = margin(C.S_res, 20 ksi, mode="Residual strength", basis="limit")
    """,
)
def residual_strength(w: Working) -> None:
    """The gross stress that a cracked plate carries: the least of fracture, `F_tu` and, with a
    width, the net section at `F_ty` (or else at `F_tu`). For orientation, the source gives these
    toughnesses from MIL-HDBK-5F, in ksi√in. Plane strain: 2024-T351 31, 7075-T7351 30,
    Ti-6Al-4V 35, 4340 steel 53. Thin sheet: 2024-T3 130, 7075-T6 72."""
    plates = read_geometries(w, "a")
    strength = net_section_strength(w)
    beta = write_beta(w, plates, "a")
    w.let(f"S_fracture = K_c / ({beta} * sqrt(pi * a))", "Gross stress at fracture")
    if strength:
        formula = f"S_net = {strength} * ({net_width(plates[0], 'a')}) / W"
        w.let(formula, "Gross stress at which the net section fails")
    formula = f"S_res = min(S_fracture, {'S_net' if strength else 'F_tu'})"
    w.let(formula, "Residual strength, on the gross section")


def net_section_strength(w: Working) -> str | None:
    """The name of the strength that limits the net section, if there is one."""
    if w.given("F_ty") and not w.given("W"):
        message = "`F_ty` is for the net section, which needs a width"
        w.refuse(message, "add W=…, or remove F_ty", about="F_ty")
    if w.given("F_ty") and w.given("F_tu"):
        w.limit("F_ty <= F_tu", "`F_ty` must not be above `F_tu`", "swap them", about="F_ty")
    return next((name for name in ("F_ty", "F_tu") if w.given(name) and w.given("W")), None)
