"""Preloaded bolts"""

from tests.validation import Case, book, check

FITTED = 1e-3, "The friction diameter was fitted to these figures, so they check the form only."
# Preload in N and friction; then the mean, highest and amplitude in ksi.
CYCLES = [
    (33779, 0, 116, 127, 11),
    (18584, 0, 92, 127, 35),
    (13646, 0, 85, 127, 42),
    (0, 0, 63, 127, 63),
    (13646, 0.15, 79, 115, 36),
    (13646, 0.25, 75, 107, 32),
    (13646, 0.45, 67, 92, 25),
]
PRELOADS, FRICTIONS, *_ = map(list, zip(*CYCLES, strict=True))
BY_ENERGY = "By the unit-load integral. The source's bolt lengths were not available."


def cycle_rows():
    for at, (F_p, mu, *stresses) in enumerate(CYCLES, 1):
        for name, stress in zip(("S_mean", "S_max", "S_a"), stresses, strict=True):
            label, formula = f"`{name}`, {F_p} N, μ {mu}", f"C.{name}[{at}] -> ksi"
            yield book(
                label, formula, stress, round(0.5 / stress, 4), "The source gives whole ksi."
            )


CASES = [
    Case(
        "Preload from torque (JAXA)",
        """
mu = [0.10, 0.18, 0.25]
B = bolt_preload(T=54 N*m, d=12.7 mm, d_p=11.875 mm, pitch=1.27 mm, mu_s=mu, mu_w=mu, d_v=16.328 mm)
screw = bolt_preload(T=1 N*m, d=10 mm, d_p=9 mm, pitch=1 mm, mu_s=0, mu_w=0, d_w=16 mm, d_h=11 mm)
""",
        [
            book("μ 0.10", "B.F_p[1] -> N", 31687, *FITTED),
            book("μ 0.18", "B.F_p[2] -> N", 18584, *FITTED),
            book("μ 0.25", "B.F_p[3] -> N", 13646, *FITTED),
            check("No friction", "screw.F_p -> N", 6283.19, reason="By work: 2πT over the pitch."),
        ],
    ),
    Case(
        "Stress cycle under the head (JAXA)",
        f"""
C = bolt_cycle(F_p={PRELOADS} N, mu={FRICTIONS}, d=12.7 mm, K_t=2.71, S_peak=874 MPa, V=14800 N)
""",
        list(cycle_rows()),
    ),
    Case(
        "Critical slip",
        """
S = bolt_slip(F_p=18.5 kN, d=12.7 mm, d_p=11.875 mm, l_g=20 mm, l_p=8 mm, m=11 mm, E=200 GPa,
              mu_s=0.15, mu_w=0.18, F_r=1 kN, M_n=5 N*m)
""",
        [
            check("Critical slip", "S.S_cr -> mm", 0.54167, reason=BY_ENERGY),
            check("Preload left", "S.F_left -> N", 5041.6, reason=BY_ENERGY),
        ],
    ),
]
