"""Shells, plates and discs"""

import numpy as np

from tests.validation import Case, check

E, NU = 200e3, 0.3


def rings(radii, modulus, poisson, spin=0.0):
    """Stiffness and centrifugal load of a plane-stress disc, by linear finite elements."""
    stiffness, load = np.zeros((len(radii),) * 2), np.zeros(len(radii))
    for at, (r, dr) in enumerate(zip((radii[1:] + radii[:-1]) / 2, np.diff(radii), strict=True)):
        strains = np.array([[-1 / dr, 1 / dr], [0.5 / r, 0.5 / r]])
        elastic = modulus / (1 - poisson**2) * np.array([[1, poisson], [poisson, 1]])
        stiffness[at : at + 2, at : at + 2] += strains.T @ elastic @ strains * r * dr
        load[at : at + 2] += spin * r**2 * dr / 2
    return stiffness, load


def spun(a, b, spin, nodes=301):
    """The greatest hoop stress, the greatest radial stress and the hoop stress at the rim."""
    r = np.linspace(a, b, nodes) if a == 0 else np.geomspace(a, b, nodes)
    stiffness, load = rings(r, E, NU, spin)
    free, u = slice(a == 0, None), np.zeros_like(r)
    u[free] = np.linalg.solve(stiffness[free, free], load[free])
    along, around = np.diff(u) / np.diff(r), (u[1:] + u[:-1]) / (r[1:] + r[:-1])
    radial = (E / (1 - NU**2) * (along + NU * around)).max()
    return E * u[0] / a if a else radial, radial, E * u[-1] / b


def pressed(inside, outside, modulus, poisson, face):
    """How far each face of a ring moves out under a unit outward pressure on one of them."""
    r = np.linspace(inside, outside, 201)
    load = np.zeros_like(r)
    load[face] = r[face]
    return np.linalg.solve(rings(r, modulus, poisson)[0], load)[[0, -1]]


def bent(a, D, P, patch, clamped):
    """A plate's centre deflection and moments. Its slope obeys the equation of a disc's growth."""
    r = np.linspace(0, a, 401)
    middle = (r[1:] + r[:-1]) / 2
    shear = P / (2 * np.pi) * np.minimum(middle / patch, 1) ** 2 * np.diff(r) / 2
    load = np.append(shear, 0) + np.append(0, shear)
    stiffness = rings(r, D * (1 - NU**2), NU)[0]
    free, slope = slice(1, -1 if clamped else None), np.zeros_like(r)
    slope[free] = np.linalg.solve(stiffness[free, free], load[free])
    edge = (stiffness @ slope - load)[-1] / a
    return np.trapezoid(slope, r), D * (1 + NU) * slope[1] / r[1], edge


def plate(edge, title, load, P, patch):
    deflection, centre, rim = bent(100, E * 5**3 / (12 * (1 - NU**2)), P, patch, edge == "clamped")
    rows = [check("Deflection", "R.deflection -> mm", deflection)]
    rows += [check("Moment at the centre", "R.M_centre -> N", centre)] * (patch > 1)
    rows += [check("Moment at the edge", "R.M_edge -> N", rim)] * (edge == "clamped")
    return Case(
        f"Round plate, {edge.replace('_', ' ')}, {title}, against finite elements",
        f'R = round_plate(a=100 mm, t=5 mm, E=200 GPa, nu=0.3, edge="{edge}", {load})',
        rows,
    )


def disc(title, a):
    hoop, radial, rim = spun(a, 150, 7.85e-9 * (400 * np.pi) ** 2)
    return Case(
        f"{title} disc, against finite elements",
        f"D = rotating_disc(b=150 mm, a={a} mm, omega=12000 rpm, rho=7850 kg/m^3, nu=0.3)",
        [
            check("Greatest hoop stress", "D.hoop -> MPa", hoop),
            check("Greatest radial stress", "D.radial -> MPa", radial),
            check("Hoop stress at the rim", "D.hoop_rim -> MPa", rim),
        ],
    )


def collapse(r, t):
    """The least pressure at which a ring bends with no load, by finite differences."""
    count = 400
    second = np.roll(np.eye(count), 1, 0) + np.roll(np.eye(count), -1, 0) - 2 * np.eye(count)
    roots = np.linalg.eigvalsh(-second * (count / (2 * np.pi)) ** 2) - 1
    return roots[roots > 0.1].min() * E * t**3 / (12 * (1 - NU**2)) / r**3


LUG, BUSH = pressed(8, 19, 71e3, 0.33, 0), pressed(6, 8, E, NU, -1)
CONTACT = 0.015 / (LUG[0] + BUSH[1])
LOADS = (
    ("uniform load", "p=0.2 MPa", 0.2 * np.pi * 100**2, 100),
    ("load on a patch", "P=2 kN, r_0=20 mm", 2000, 20),
    ("point load", "P=2 kN", 2000, 1e-6),
)

CASES = [
    Case(
        "Thick cylinder, 4 and 8 in, at 30000 psi",
        """
C = thick_cylinder(a=4 in, b=8 in, p_i=30000 psi, r=[4, 6, 8] in, E=30e6 psi, nu=0.3)
""",
        [
            check("Hoop stress at 4 in", "C.hoop[1] -> psi", 50000),
            check("Hoop stress at 6 in", "C.hoop[2] -> psi", 27778),
            check("Hoop stress at 8 in", "C.hoop[3] -> psi", 20000),
            check("Growth of the bore", "C.u[1] -> in", 0.0078667),
            check(
                "The same by finite elements", "C.u[1] -> in", 3e4 * pressed(4, 8, 3e7, NU, 0)[0]
            ),
        ],
    ),
    Case(
        "Thin shells, against the thick cylinder, statics and a ring's eigenvalue",
        """
tube = thin_shell(p=1 MPa, r=1000 mm, t=0.5 mm)
ball = thin_shell(p=1 MPa, r=1000 mm, t=0.5 mm, shape="sphere")
thick = thick_cylinder(a=999.75 mm, b=1000.25 mm, p_i=1 MPa)
pipe = thin_shell(p=-0.1 MPa, r=50 mm, t=1 mm, E=200 GPa, nu=0.3)
""",
        [
            check("Hoop stress over Lamé's", "tube.hoop / thick.hoop", 1),
            check("Axial stress, end load over area", "tube.axial -> MPa", 1e6 / (2 * 1000 * 0.5)),
            check("Sphere, load over area", "ball.hoop -> MPa", 1e6 / (2 * 1000 * 0.5)),
            check("Collapse pressure", "pipe.p_cr -> MPa", collapse(50, 1)),
        ],
    ),
    Case(
        "Steel bush in an aluminium ring, against finite elements; a solid pin of one material",
        """
F = shrink_fit(interference=0.03 mm, d=16 mm, d_o=38 mm, d_i=12 mm,
               E_o=71 GPa, nu_o=0.33, E_i=200 GPa, nu_i=0.3)
pin = shrink_fit(interference=0.02 mm, d=20 mm, d_o=40 mm,
                 E_o=200 GPa, nu_o=0.3, E_i=200 GPa, nu_i=0.3)
""",
        [
            check("Contact pressure", "F.p -> MPa", CONTACT),
            check(
                "Ring's hoop stress", "F.hoop_outer -> MPa", CONTACT * (71e3 * LUG[0] / 8 - 0.33)
            ),
            check("Bush's hoop stress", "F.hoop_inner -> MPa", -CONTACT * E * BUSH[0] / 6),
            check("Closure of the bore", "F.closure -> mm", 2 * CONTACT * BUSH[0]),
            check("Pin, Eδ(1 − d²/D²)/2d", "-pin.hoop_inner -> MPa", 75),
        ],
    ),
    *(plate(edge, *load) for edge in ("simply_supported", "clamped") for load in LOADS),
    disc("Solid", 0),
    disc("Bored", 25),
    Case(
        "Thin ring, against a disc bored almost to its rim",
        'R = rotating_disc(b=150 mm, omega=12000 rpm, rho=7850 kg/m^3, shape="ring")',
        [
            check(
                "Hoop stress",
                "R.hoop -> MPa",
                # More elements across so thin a ring would only add round-off.
                spun(149.99, 150.01, 7.85e-9 * (400 * np.pi) ** 2, nodes=2)[0],
            )
        ],
    ),
]
