"""Cracks"""

from math import cos, log, pi, sin, sqrt, tan

from tests.validation import Case, book, check

CURVE = "growth = table(Delta_K=[6, 13, 34, 52] ksi*in^0.5, rate=[4e-6, 2e-5, 1e-3, 6e-2] in)\n"
PARIS = (
    "G = crack_growth(a_0=1 mm, S_max=300 MPa, S_min=0 MPa, K_c=50 MPa*m^0.5, beta=1.12, "
    "rate=4.2e-10 m, at=1 MPa*m^0.5, m={m})"
)
SKIPPED = "The book skips the curve's first segment."
TOUGHNESS = {
    "2024-T351": 31,
    "7075-T7351": 30,
    "Ti-6Al-4V": 35,
    "4340": 53,
    "2024-T3 sheet": 130,
    "7075-T6 sheet": 72,
}
FLAWS = [
    ("hole", 0.05, 0.05, 0.05),
    ("hole", 0.2, 0.05, 0.05),
    ("surface", 0.125, 0.25, 0.125),
    ("surface", 0.2, 0.125, 0.125),
]
GIVEN = 1e-12, "The source gives the size exactly."


def edge_by_tada(x):
    angle = pi * x / 2
    return sqrt(tan(angle) / angle) * (0.752 + 2.02 * x + 0.37 * (1 - sin(angle)) ** 3) / cos(angle)


def centre_by_tada(x):
    return (1 - 0.5 * x + 0.37 * x**2 - 0.044 * x**3) / sqrt(1 - x)


CASES = [
    Case(
        "Crack growth in a 7075-T6 panel (Sakamoto)",
        CURVE + "G = crack_growth(a_0=0.125 in, S_max=20 ksi, S_min=0 ksi, K_c=72 ksi*in^0.5, "
        "curve=growth, after=4000)",
        [
            check("Critical length", "G.a_cr -> in", 4.1253),
            book("Critical length", "G.a_cr -> in", 4.13, 0.002, "The book gives two decimals."),
            check("Life", "G.N", 6343.4),
            book("Life", "G.N", 6360, 0.003, SKIPPED),
            check("2a after 4000 cycles", "2 * G.a -> in", 0.5693),
            book("2a after 4000 cycles", "2 * G.a -> in", 0.566, 0.007, SKIPPED),
        ],
    ),
    Case(
        "Paris's law with exponent 3",
        PARIS.format(m=3),
        [check("Critical length", "G.a_cr -> mm", 7.0487), check("Life", "G.N", 444.39)],
    ),
    Case(
        "Paris's law with exponent 2, against its logarithmic closed form",
        PARIS.format(m=2),
        [check("Life", "G.N", log(7.0487) / (4.2e-10 * (1.12 * 300) ** 2 * pi))],
    ),
    Case(
        "Classical geometry factors, by a second route",
        """
centre = stress_intensity(1 MPa, a=30 mm, geometry="centre", W=100 mm)
edge = stress_intensity(1 MPa, a=50 mm, geometry="edge", W=100 mm)
short = stress_intensity(1 MPa, a=1e-6 mm, geometry="hole", r=5 mm)
short2 = stress_intensity(1 MPa, a=1e-6 mm, geometry="hole2", r=5 mm)
long = stress_intensity(1 MPa, a=500 mm, geometry="hole", r=5 mm)
long2 = stress_intensity(1 MPa, a=500 mm, geometry="hole2", r=5 mm)
""",
        [
            check("Centre, 2a/W 0.6", "centre.beta", centre_by_tada(0.6), 0.005, "Another fit."),
            check("Edge, a/W 0.5", "edge.beta", edge_by_tada(0.5), 0.005, "Another fit."),
            check("One short crack", "short.beta", 3 * 1.1215, 0.002, "An edge crack at K_t 3."),
            check("Two short cracks", "short2.beta", 3 * 1.1215, 0.02, "An edge crack at K_t 3."),
            check(
                "One long crack", "long.K -> MPa*mm^0.5", sqrt(pi * 255), reason="A plain crack."
            ),
            check("Two long cracks", "long2.K -> MPa*mm^0.5", sqrt(pi * 505), reason="Likewise."),
        ],
    ),
    Case(
        "The source's toughnesses: K at the residual strength of a 4 in crack gives each back",
        "\n".join(
            f"R{K} = residual_strength(2 in, K_c={K} ksi*in^0.5, F_tu=100 ksi)\n"
            f"C{K} = stress_intensity(R{K}.S_res, a=2 in)"
            for K in TOUGHNESS.values()
        ),
        [
            book(name, f"C{K}.K -> ksi*in^0.5", K, 1e-9, "A round trip: toughness is an input.")
            for name, K in TOUGHNESS.items()
        ],
    ),
    Case(
        "Assumed initial flaws (Sakamoto)",
        "\n".join(
            f'F{row} = initial_flaw({t} in, at="{at}")' for row, (at, t, _, _) in enumerate(FLAWS)
        ),
        [
            book(f"At a {at}, t {t} in: {name}", f"F{row}.{name} -> in", length, *GIVEN)
            for row, (at, t, size, a_0) in enumerate(FLAWS)
            for name, length in (("size", size), ("a_0", a_0))
        ],
    ),
]
