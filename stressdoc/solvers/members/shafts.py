"""Round shafts and coil springs."""

import numpy as np

from stressdoc.solvers import Input, Result, Working, solver
from stressdoc.solvers.members.elastic import given_together, limit_poisson
from stressdoc.solvers.sources import NAKAMURA

_ELASTIC = "A straight, round, elastic shaft, away from shoulders, keyways and holes."


@solver(
    title="Round shaft under torsion, bending and axial load",
    version=1,
    inputs=[
        Input("d", "mm", "Outside diameter"),
        Input("d_i", "mm", "Inside diameter", "0 mm", "nonnegative"),
        Input("T", "N*mm", "Torque", "0 N*mm", "any"),
        Input("M", "N*mm", "Bending moment", "0 N*mm", "any"),
        Input("P", "N", "Axial load, tension positive", "0 N", "any"),
        Input("nu", "", "Poisson's ratio", "0.3", "nonnegative"),
        Input("L", "mm", "Length", "none"),
        Input("G", "MPa", "Shear modulus", "none"),
        Input("sigma_allow", "MPa", "Allowable direct stress", "none"),
        Input("tau_allow", "MPa", "Allowable shear stress", "none"),
    ],
    results=[
        Result("sigma", "Direct stress at the fibre where bending adds to the axial stress"),
        Result("tau", "Size of the torsional shear stress at the surface"),
        Result("sigma_1", "Greatest principal stress anywhere in the section"),
        Result("sigma_2", "Lesser principal stress at the fibre of `sigma`"),
        Result("tau_max", "Greatest shear stress"),
        Result("angle", "Angle of `sigma_1` from the shaft's axis"),
        Result("T_principal", "Equivalent torque by principal stress, without `P`"),
        Result("T_shear", "Equivalent torque by shear stress, without `P`"),
        Result("T_energy", "Equivalent torque by strain energy, without `P`"),
        Result("twist", "Angle of twist, with `L` and `G`"),
        Result("energy", "Strain energy of torsion, with `L` and `G`"),
        Result("ratio", "Matsumura's ratio, with both allowables; 1 is the limit"),
    ],
    assumptions=[_ELASTIC],
    limits=["Buckling and transverse shear are not covered."],
    sources=[NAKAMURA],
    example="""
        S = shaft(d=40 mm, d_i=30 mm, T=900 N*m, M=400 N*m, L=600 mm, G=79 GPa)
        MS = margin(450 MPa, S.tau_max, factor=1.5, mode="Shear")
    """,
)
def shaft(w: Working) -> None:
    """Stresses, equivalent torques and twist of a solid or hollow round shaft."""
    w.limit("d_i < d", "the bore must be smaller than the shaft", "both are diameters", about="d_i")
    limit_poisson(w)
    w.let("A = pi * (d^2 - d_i^2) / 4", "Area")
    w.let("J = pi * (d^4 - d_i^4) / 32", "Polar second moment of area")
    w.let("Z = J / d", "Section modulus in bending")
    pushed = w.holds("P < 0")
    direct = "P / A + abs(M) / Z"
    w.let(
        f"sigma = {direct} if P >= 0 else P / A - abs(M) / Z" if pushed else f"sigma = {direct}",
        "Direct stress, where bending adds to the axial stress",
    )
    w.let("tau = abs(T) * d / (2 * J)", "Torsional shear stress")
    w.let("tau_max = sqrt((sigma / 2)^2 + tau^2)", "Greatest shear stress")
    if pushed:
        # Under thrust the greatest tension is on the other side of the shaft.
        w.let(f"sigma_t = {direct}", "Direct stress on the tension side")
        fibre, radius = "sigma_t", "sqrt((sigma_t / 2)^2 + tau^2)"
    else:
        fibre, radius = "sigma", "tau_max"
    w.let(f"sigma_1 = {fibre} / 2 + {radius}", "Greater principal stress")
    w.let("sigma_2 = sigma / 2 - tau_max", "Lesser principal stress")
    angle = f"angle = atan2(2 * tau, {fibre}) / 2"
    if w.holds(f"tau == 0 and {fibre} == 0"):
        angle += f" if tau > 0 or {fibre} != 0 else 0 deg"
    w.let(angle, "Direction of `sigma_1`, from the axis")

    w.let("T_shear = sqrt(M^2 + T^2)", "Equivalent torque, by shear stress")
    w.let("T_principal = abs(M) + T_shear", "Equivalent torque, by principal stress")
    w.let("T_energy = sqrt(2 * M^2 / (1 + nu) + T^2)", "Equivalent torque, by strain energy")
    if w.holds("P != 0"):
        w.note("The equivalent torques leave out the axial load.")
    if given_together(w, "L", "G"):
        w.let("twist = T * L / (G * J) * 1 rad", "Angle of twist")
        w.let("energy = T^2 * L / (2 * G * J)", "Strain energy of torsion")
    if given_together(w, "sigma_allow", "tau_allow"):
        w.let("ratio = sqrt((sigma / sigma_allow)^2 + (tau / tau_allow)^2)", "Matsumura's ratio")


@solver(
    title="Least diameter of a shaft",
    version=1,
    inputs=[
        Input("T", "N*mm", "Torque", rule="any"),
        Input("tau_allow", "MPa", "Allowable shear stress"),
        Input("M", "N*mm", "Bending moment", "0 N*mm", "any"),
        Input("d_i", "mm", "Inside diameter", "none", "nonnegative"),
        Input("ratio", "", "Inside diameter over outside diameter", "none", "nonnegative"),
    ],
    results=[
        Result("d", "Least outside diameter"),
        Result("d_solid", "Diameter of the solid shaft of the same strength"),
        Result("saving", "Share of the solid shaft's weight that a hollow one saves"),
    ],
    assumptions=[_ELASTIC, "The greatest shear stress governs."],
    limits=["Buckling and transverse shear are not covered."],
    sources=[NAKAMURA],
    example="""
        S = shaft_diameter(T=900 N*m, M=400 N*m, tau_allow=300 MPa, ratio=0.75)
        require(S.d <= 40 mm, "The shaft fits its bearings")
    """,
)
def shaft_diameter(w: Working) -> None:
    """The least outside diameter of a solid or hollow shaft for a torque and a bending moment."""
    if w.given("d_i") and w.given("ratio"):
        w.refuse("`d_i` and `ratio` both set the bore", "give one of them", about="ratio")
    w.limit("T != 0 or M != 0", "the shaft has no load", "give a torque or a moment", about="T")
    w.let("T_shear = sqrt(M^2 + T^2)", "Equivalent torque, by shear stress")
    w.let("d_solid = (16 * T_shear / (pi * tau_allow))^(1 / 3)", "Diameter of a solid shaft")
    if w.given("ratio"):
        w.limit("ratio < 1", "the ratio must be below 1", "it is bore over diameter", about="ratio")
        w.let("d = d_solid / (1 - ratio^4)^(1 / 3)", "Least outside diameter")
        w.let("saving = 1 - (1 - ratio^2) * (d / d_solid)^2 -> %", "Weight saved by the bore")
    elif w.given("d_i"):
        solid, bore = w.number("d_solid", "mm"), w.number("d_i", "mm")
        d = solid + bore
        for _ in range(60):  # a contraction: each pass leaves under a quarter of the error
            d = np.power(bore**4 + d * solid**3, 0.25)
        w.put("d", d, "mm", "Least outside diameter, found numerically and proved below")
        w.let("tau = 16 * T_shear * d / (pi * (d^4 - d_i^4))", "Greatest shear stress")
        w.let("saving = 1 - (d^2 - d_i^2) / d_solid^2 -> %", "Weight saved by the bore")
    else:
        w.let("d = d_solid", "Least outside diameter")


@solver(
    title="Close-coiled helical spring",
    version=1,
    inputs=[
        Input("R", "mm", "Mean radius of the coil"),
        Input("d", "mm", "Wire diameter"),
        Input("n", "", "Number of active coils"),
        Input("G", "MPa", "Shear modulus"),
        Input("P", "N", "Axial load", rule="any"),
    ],
    results=[
        Result("deflection", "Change of length, with the sign of `P`"),
        Result("stiffness", "Load per unit of deflection"),
        Result("tau", "Size of the shear stress, with no correction for curvature"),
        Result("K_wahl", "Wahl's factor for curvature and direct shear"),
        Result("tau_wahl", "Shear stress at the inside of the coil, with Wahl's factor"),
    ],
    assumptions=[
        "Round wire, close coiled, in torsion alone. `tau` has no correction for curvature; "
        "`tau_wahl` has Wahl's, a classical result."
    ],
    limits=["The coils must not close up, and the spring must not buckle."],
    sources=[NAKAMURA],
    example="""
        S = coil_spring(R=12 mm, d=3 mm, n=8, G=79 GPa, P=150 N)
        MS = margin(700 MPa, S.tau_wahl, mode="Shear")
    """,
)
def coil_spring(w: Working) -> None:
    """Stiffness and shear stress of a close-coiled helical spring of round wire."""
    hint = "`R` is the coil's mean radius, and `d` the wire's diameter"
    w.limit("2 * R > d", "the wire is too thick for the coil", hint, about="d")
    w.let("stiffness = d^4 * G / (64 * n * R^3)", "Stiffness")
    w.let("deflection = 64 * n * R^3 * P / (d^4 * G)", "Deflection")
    w.let("tau = 16 * abs(P) * R / (pi * d^3)", "Torsional shear stress")
    w.let("C = 2 * R / d", "Spring index")
    w.let("K_wahl = (4 * C - 1) / (4 * C - 4) + 0.615 / C", "Wahl's factor")
    w.let("tau_wahl = K_wahl * tau", "Shear stress at the inside of the coil")
