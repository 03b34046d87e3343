"""Statics: free bodies, trusses, frames and axes"""

from math import cos, cosh, pi, radians, sin, sqrt, tan

from tests.validation import Case, book, check

ROOF = """
nodes = table(node=["A", "B", "C"], x=[0, 6, 2.4] m, y=[0, 0, 3] m, fixed=["xy", "y", ""])
members = table(member=["AB", "AC", "BC"], node_a=["A", "A", "B"], node_b=["B", "C", "C"])
T = truss(nodes, members=members, loads=table(node=["C"], F_y=[-6800] kgf))
"""
SHEAR_LEGS = """
nodes = table(node=["P", "A", "B", "S"], x=[4, 0, 0, -4] m, y=[0, 1.5, -1.5, 0] m,
              z=[5, 0, 0, 0] m, fixed=["", "xyz", "xyz", "xyz"])
members = table(member=["AP", "BP", "SP"], node_a=["A", "B", "S"], node_b=["P", "P", "P"])
T = truss(nodes, members=members, loads=table(node=["P"], F_z=[-2000] kgf))
"""
THREE_BARS = """
nodes = table(node=["A", "B", "C", "P"], x=[-300, 0, 300, 0] mm, y=[400, 400, 400, 0] mm,
              fixed=["xy", "xy", "xy", ""])
members = table(member=["AP", "BP", "CP"], node_a=["A", "B", "C"], node_b=["P", "P", "P"],
                A=[50, 50, 50] mm^2, E=[70, 70, 70] GPa)
T = truss(nodes, members=members, loads=table(node=["P"], F_y=[-10] kN))
"""
DRAWN = 0.004, "The book's figures are approximate; statics gives the Check values exactly."

L, EI, P, w = 1000, 70e3 * 2e5, 1000, 2
EULER = pi**2 * EI / L**2


def beam(fixed, loads, hinged=("", "")):
    """A span of 1000 mm along x, with the nodes A, M at midspan, and B."""
    return f"""
nodes = table(node=["A", "M", "B"], x=[0, 500, 1000] mm, y=[0, 0, 0] mm, fixed={list(fixed)})
members = table(member=["AM", "MB"], node_a=["A", "M"], node_b=["M", "B"], hinged={list(hinged)},
                E=[70, 70] GPa, A=[400, 400] mm^2, I=[2e5, 2e5] mm^4)
F = frame(nodes, members=members, {loads})
""".replace("'", '"')


UNIFORM = 'distributed=table(member=["AM", "MB"], w_y=[-2, -2] N/mm)'
PINNED = ("xy", "", "y")
PORTAL = """
nodes = table(node=["A", "B", "C", "D"], x=[0, 0, 1000, 1000] mm, y=[0, 600, 600, 0] mm,
              fixed=["xy", "", "", "xy"])
members = table(member=["AB", "BC", "CD"], node_a=["A", "B", "C"], node_b=["B", "C", "D"],
                E=[70, 70, 70] GPa, A=[1e6, 1e6, 1e6] mm^2, I=[2e5, 2e5, 2e5] mm^4)
F = frame(nodes, members=members, distributed=table(member=["BC"], w_y=[-2] N/mm))
"""


def eccentric(share, e=2):
    thrust = share * EULER
    loads = f"""second_order=true, loads=table(node=["A", "B"], F_x=[0, {-thrust}] N,
                M_z=[{-thrust * e}, {thrust * e}] N*mm)"""
    secant = 1 / cos(pi / 2 * sqrt(share))
    return Case(
        f"Eccentric column at {share:g} of Euler's load, against the secant formula",
        beam(PINNED, loads),
        [
            check("Moment, Pe sec(kL/2)", "max(F.M_max) -> N*mm", thrust * e * secant),
            check("Deflection, e(sec(kL/2) − 1)", '-F.u_y["M"] -> mm', e * (secant - 1)),
        ],
    )


def axial(force):
    return f'second_order=true, loads=table(node=["B"], F_x=[{force}] N), {UNIFORM}'


K = sqrt(0.5 * EULER / EI)
SWEEP, DIHEDRAL = radians(20), radians(5)
SPAN = 3000 * cos(DIHEDRAL) + 400 * sin(DIHEDRAL)

CASES = [
    Case(
        "Plane truss (Nakamura)",
        ROOF,
        [
            check("Reaction at A", 'T.reactions["A_y"] -> kgf', 4080),
            check("Reaction at B", 'T.reactions["B_y"] -> kgf', 2720),
            check("Tie", 'T.forces["AB"] -> kgf', 3264),
        ],
    ),
    Case(
        "Space truss: shear legs (Nakamura)",
        SHEAR_LEGS,
        [
            check("First leg", 'T.forces["AP"] -> kgf', -2630.6),
            check("Second leg", 'T.forces["BP"] -> kgf', -2630.6),
            book("Leg", 'T.forces["AP"] -> kgf', -2627, *DRAWN),
            check("Stay", 'T.forces["SP"] -> kgf', 3773.6),
            book("Stay", 'T.forces["SP"] -> kgf', 3762, *DRAWN),
        ],
    ),
    Case(
        "Indeterminate truss of three bars, against compatibility",
        THREE_BARS,
        [
            check("Middle bar, P/(1 + 2cos³α)", 'T.forces["BP"] -> N', 1e4 / 2.024),
            check("Outer bar", 'T.forces["AP"] -> N', 0.64e4 / 2.024),
            check("Drop", '-T.displacements["P_y"] -> mm', 1e4 / 2.024 * 400 / (50 * 70e3)),
        ],
    ),
    Case(
        "Free body of the plane truss",
        "B = free_body(table(x=[0, 6, 2.4] m, y=[0, 0, 3] m, F_y=[4080, 2720, -6800] kgf))",
        [check("Sum of forces", "B.F_y -> N", 0), check("Sum of moments", "B.M_z -> N*mm", 0)],
    ),
    Case(
        "Cantilever with a tip load, against the closed form",
        beam(("xyr", "", ""), 'loads=table(node=["B"], F_y=[-1000] N)'),
        [
            check("Tip deflection, PL³/3EI", '-F.u_y["B"] -> mm', P * L**3 / (3 * EI)),
            check("Tip slope, PL²/2EI", '-F.rotation["B"] -> rad', P * L**2 / (2 * EI)),
            check("Root moment, PL", 'F.M_reaction["A"] -> N*mm', P * L),
        ],
    ),
    Case(
        "Propped cantilever with a uniform load, against the closed form",
        beam(("xyr", "", "y"), UNIFORM),
        [
            check("Prop, 3wL/8", 'F.reactions["B_y"] -> N', 3 * w * L / 8),
            check("Root moment, −wL²/8", 'F.M_a["AM"] -> N*mm', -w * L**2 / 8),
            check("Span moment, 9wL²/128", 'F.M_max["MB"] -> N*mm', 9 * w * L**2 / 128),
            check(
                "Greatest deflection",
                "max(F.deflection) -> mm",
                (39 + 55 * sqrt(33)) / 65536 * w * L**4 / EI,
            ),
        ],
    ),
    Case(
        "Simple beam with a triangular load, against the closed form",
        beam(
            PINNED, 'distributed=table(member=["AM", "MB"], w_y=[0, -1] N/mm, w_y_b=[-1, -2] N/mm)'
        ),
        [
            check("Greater reaction, wL/3", "max(F.V_max) -> N", w * L / 3),
            check("Moment, wL²/9√3", "max(F.M_max) -> N*mm", w * L**2 / (9 * sqrt(3))),
            check("Deflection", "max(F.deflection) -> mm", 0.006522 * w * L**4 / EI),
        ],
    ),
    Case(
        "Clamped beam with a hinge at midspan, against two cantilevers",
        beam(("xyr", "", "xyr"), UNIFORM, ("b", "a")),
        [
            check("Root moment", 'F.M_max["AM"] -> N*mm', w * 500**2 / 2),
            check("Deflection at the hinge", '-F.u_y["M"] -> mm', w * 500**4 / (8 * EI)),
        ],
    ),
    Case(
        "Two-pinned portal, against the closed form",
        PORTAL,
        [check("Thrust, wL²/4h(2h/L + 3)", 'F.reactions["A_x"] -> N', w * L**2 / (2400 * 4.2))],
    ),
    eccentric(0.5),
    eccentric(0.95),
    Case(
        "Beam-column with a uniform load, against the closed form",
        beam(PINNED, axial(-0.5 * EULER)),
        [
            check("Moment", "max(F.M_max) -> N*mm", w / K**2 * (1 / cos(K * L / 2) - 1)),
            check("End shear", "max(F.V_max) -> N", w / K * tan(K * L / 2)),
        ],
    ),
    Case(
        "Tie-beam with a uniform load, against the closed form",
        beam(PINNED, axial(0.5 * EULER)),
        [check("Moment", "max(F.M_max) -> N*mm", w / K**2 * (1 - 1 / cosh(K * L / 2)))],
    ),
    Case(
        "Rear-spar axes of a wing (the steps of Taki §9.2), against the formulas of each step",
        """
wing = swapped(shifted(axes(), by=[9500, 0, -600] mm), pair="xy")
spar = rotated(rotated(wing, about="y", angle=-5 deg), about="z", angle=20 deg)
A = to_local(spar, point=[10700, 3000, -200] mm)
B = to_local(wing, moment=[1, 2, 3] N*m)
""",
        [
            check("x", "A.x -> mm", SPAN * cos(SWEEP) + 1200 * sin(SWEEP)),
            check("y", "A.y -> mm", 1200 * cos(SWEEP) - SPAN * sin(SWEEP)),
            check("z", "A.z -> mm", 400 * cos(DIHEDRAL) - 3000 * sin(DIHEDRAL)),
            check("Moment about x, after the swap", "B.M_x -> N*m", -2),
            check("Moment about z, after the swap", "B.M_z -> N*m", -3),
        ],
    ),
]
