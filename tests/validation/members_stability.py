"""Sections and stability"""

import numpy as np
from numpy import pi

from tests.validation import Case, check

PLATE = "b=100 mm, t=1 mm, E=72 GPa, nu=0.3"


def polygon(corners):
    """Area, centroid and the tensor of second moments of an outline, by Green's theorem."""
    here = np.array(corners, float)
    there = np.roll(here, -1, axis=0)
    cross = here[:, 0] * there[:, 1] - there[:, 0] * here[:, 1]
    area = cross.sum() / 2
    centroid = cross @ (here + there) / (6 * area)
    terms = sum((cross * p.T) @ p for p in (here, there, here + there)) / 24
    return area, centroid, terms - area * np.outer(centroid, centroid)


def johnson(slenderness, E, F_cy):
    """Engesser's load with the tangent modulus 4E(F/F_cy)(1 − F/F_cy), by bisection."""
    low, high = F_cy / 2, F_cy
    for _ in range(50):
        F = (low + high) / 2
        stands = pi**2 * 4 * E * F / F_cy * (1 - F / F_cy) / slenderness**2 > F
        low, high = (F, high) if stands else (low, F)
    return low


def ritz(ratio, shear):
    """The coefficient k of a simply supported plate, from a double sine series."""
    m, n = (waves.ravel() for waves in np.meshgrid(np.arange(1, 25), np.arange(1, 11)))
    root = m**2 / ratio**2 + n**2
    if not shear:
        return (root**2 * ratio**2 / m**2).min()
    across, down = m[:, None] ** 2 - m**2, n**2 - n[:, None] ** 2
    odd = (across % 2 == 1) & (down % 2 == 1)
    work = odd * np.outer(m * n, m * n) / np.where(odd, across * down, 1) * 32 / (ratio * pi**2)
    return 1 / np.linalg.eigvalsh(work / np.outer(root, root)).max()


def flange(ratio, nu=0.3):
    """The coefficient k with one edge free, from one half wave times a polynomial."""
    y, weights = np.polynomial.legendre.leggauss(12)
    y, powers, wave = (y + 1) / 2, np.arange(1, 6)[:, None], pi / ratio
    f, slope = y**powers, powers * y ** (powers - 1)
    bend = powers * (powers - 1) * y ** (powers - 2.0)

    def integral(first, second):
        return (first * weights) @ second.T

    mixed = integral(f, bend) + integral(bend, f)
    twisting = 2 * (1 - nu) * integral(slope, slope) - nu * mixed
    energy = integral(bend, bend) + wave**4 * integral(f, f) + wave**2 * twisting
    return np.linalg.eigvals(np.linalg.solve(wave**2 * integral(f, f), energy)).real.min() / pi**2


AREA, CENTROID, TENSOR = polygon([(0, 0), (30, 0), (30, 3), (3, 3), (3, 40), (0, 40)])
MOMENTS, AXES = np.linalg.eigh(TENSOR)
FIT = 0.035, "The formula is a fit to the exact solution."
TUBE = "A=pi * (40^2 - 36^2) / 4 * 1 mm^2, I=pi * (40^4 - 36^4) / 64 * 1 mm^4, E=210 GPa"
GYRATION = np.hypot(40, 36) / 4
ONE_FREE, NONE_FREE = (C * (270 * 72e3) ** 0.5 / r**0.75 for C, r in ((0.342, 20), (0.366, 30)))

CASES = [
    Case(
        "Unequal angle, against integration round its outline",
        "S = section(table(b=[3, 27] mm, h=[40, 3] mm, x=[1.5, 16.5] mm, y=[20, 1.5] mm))",
        [
            check("Area", "S.A -> mm^2", AREA),
            check("Centroid, x", "S.x_c -> mm", CENTROID[0]),
            check("Centroid, y", "S.y_c -> mm", CENTROID[1]),
            check("Second moment about x", "S.I_x -> mm^4", TENSOR[1, 1]),
            check("Second moment about y", "S.I_y -> mm^4", TENSOR[0, 0]),
            check("Product of area", "S.I_xy -> mm^4", TENSOR[0, 1]),
            check("Greater principal moment", "S.I_1 -> mm^4", MOMENTS[1]),
            check("Lesser principal moment", "S.I_2 -> mm^4", MOMENTS[0]),
            check("Angle", "S.angle -> deg", np.degrees(np.arctan(AXES[1, 0] / AXES[0, 0]))),
            check("Least radius of gyration", "S.rho_min -> mm", (MOMENTS[0] / AREA) ** 0.5),
        ],
    ),
    Case(
        "Steel tube, 40/36 mm, as a column",
        f"""
long = column(L=1.2 m, {TUBE}, F_cy=600 MPa)
clamped = column(L=2.4 m, {TUBE}, F_cy=600 MPa, fixity=4)
short = column(L=0.6 m, {TUBE}, F_cy=600 MPa)
thin = column(L=0.6 m, {TUBE}, F_cy=600 MPa, F_cc=450 MPa)
nodes = table(node=["A", "B"], x=[0, 1.2] m, y=[0, 0] m, fixed=["xy", "y"])
tube = table(member=["AB"], node_a=["A"], node_b=["B"], E=[210] GPa, A=[238.8] mm^2, I=[43216] mm^4)
M_1 = frame(nodes, members=tube, second_order=true, loads=table(node=["A", "B"],
            F_x=[0, -61000] N, M_z=[1, -1] N*mm)).M_max["AB"]
""",
        [
            check("1.2 m, pinned", "long.P_cr -> N", 62201),
            check(
                "The same from the growth of a moment in `frame`",
                "61000 N * (pi / 2 * 1 rad / acos(1 N*mm / M_1))^2 -> N",
                62201,
            ),
            check("2.4 m, clamped", "clamped.P_cr -> N", 62201),
            check(
                "0.6 m, against a tangent modulus",
                "short.F_cr -> MPa",
                johnson(600 / GYRATION, 210e3, 600),
            ),
            check("With crippling", "thin.F_cr -> MPa", johnson(600 / GYRATION, 210e3, 450)),
        ],
    ),
    Case(
        "Plate buckling, against the Rayleigh–Ritz method",
        f"""
A = plate_buckling(a=50 mm, {PLATE})
B = plate_buckling(a=145 mm, {PLATE})
C = plate_buckling(a=300 mm, {PLATE})
D = plate_buckling(a=400 mm, {PLATE}, edges="one_free")
E = plate_buckling(a=100 mm, {PLATE}, load="shear")
F = plate_buckling(a=50 mm, {PLATE}, load="shear")
""",
        [
            check("Compression, a/b 0.5", "A.k", ritz(0.5, False)),
            check("Compression, a/b 1.45", "B.k", ritz(1.45, False)),
            check("Stress at a/b 3, 3.615E(t/b)²", "C.F_cr -> MPa", 3.615 * 7.2),
            check("One edge free, a/b 4", "D.k", flange(4), *FIT),
            check("Shear, square", "E.k", ritz(1, True), *FIT),
            check("Shear, sides 2 to 1", "F.k", ritz(2, True), *FIT),
            check("Its stress, on the short side", "F.F_cr -> MPa", 6.35 * 0.9038 * 72e3 / 50**2),
        ],
    ),
    Case(
        "Crippling: by the formula, in its stocky limit, and against another empirical law",
        """
parts = table(a=[20, 30] mm, b=[20, 30] mm, t=[1, 1] mm, free_edges=[1, 0])
C = crippling(parts, E=72 GPa, F_cy=270 MPa)
stocky = crippling(table(a=[10] mm, b=[10] mm, t=[3] mm, free_edges=[2]), E=72 GPa, F_cy=270 MPa)
angle = crippling(table(a=[25] mm, b=[25] mm, t=[1] mm, free_edges=[2]), E=72 GPa, F_cy=270 MPa)
""",
        [
            check("Two angles, mean by area", "C.F_cc -> MPa", 0.4 * ONE_FREE + 0.6 * NONE_FREE),
            check("A stocky angle yields", "stocky.F_cc -> MPa", 270),
            check(
                "Equal angle, 0.56 F_cy (2t²/A √(E/F_cy))^0.85",
                "angle.F_cc -> MPa",
                0.56 * 270 * (2 / 50 * (72e3 / 270) ** 0.5) ** 0.85,
                0.2,
                "They are separate fits to tests, and Needham's is the higher here.",
            ),
        ],
    ),
]
