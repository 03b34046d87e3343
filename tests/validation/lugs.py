"""Lugs and pins"""

from tests.validation import Case, book, check

JOINT = """
outer = lug(W=38.1 mm, D={D} mm, t=5 mm, F_tu=76 ksi, taper=30 deg, angle=30 deg)
inner = lug(W=38.1 mm, D={D} mm, t=9.5 mm, F_tu=76 ksi)
J = lug_joint(P_outer=outer.P_allow, P_inner=inner.P_allow, t_1=5 mm, t_2=9.5 mm, gap=1 mm,
              D_pin={D_pin} mm, F_su=75 ksi, F_b=180 ksi, F_cy_bush=60 ksi)
MS = margin(J.P_allow, 36 kN, factor=1.15)
"""
RESULTS = {
    "Both outer lugs": "2 * outer.P_allow -> N",
    "Inner lug": "inner.P_allow -> N",
    "Outer bushes": "J.P_bush_outer -> N",
    "Inner bush": "J.P_bush_inner -> N",
    "Pin shear": "J.P_shear -> N",
    "Pin bending": "J.P_bend -> N",
    "Joint": "J.P_allow -> N",
}
ROUNDING = 1e-4, "The book rounds."
KSI = 0.014, "The book converts ksi with 6.985 for 6.895."
RATIO = 0.05, "The book takes 38.1/21 as 1.86 for 1.814."


def rows(checked, printed):
    for (label, formula), exact, (figure, why) in zip(
        RESULTS.items(), checked, printed, strict=True
    ):
        yield check(label, formula, exact)
        yield book(label, formula, figure, *why)


CASES = [
    Case(
        "Clevis joint, 9.525 mm pin (Taki §6.5.8.4)",
        JOINT.format(D=15.9, D_pin=9.525),
        [
            *rows(
                [85528, 82029, 51382, 48813, 73694, 41664, 41664],
                [
                    (84152, (0.017, "The book reads 1.16 where the angle formula gives 1.117.")),
                    (81528, (0.007, "The book reads its factors from charts.")),
                    (51384, ROUNDING),
                    (48815, ROUNDING),
                    (73696, ROUNDING),
                    (41965, KSI),
                    (41965, KSI),
                ],
            ),
            check("M.S.", "MS", 0.0064, 0.008, "The reference has two figures."),
            book("M.S.", "MS", 0.01, 0.4, "The book's joint load is 0.7 % high, as above."),
        ],
    ),
    Case(
        "Clevis joint, 12.7 mm pin (Taki §6.5.8.4)",
        JOINT.format(D=21, D_pin=12.7),
        [
            *rows(
                [77051, 72697, 68510, 65084, 131011, 84962, 65084],
                [
                    (78131, (0.014, "The book takes W/D as 1.86, and reads 1.16 for 1.117.")),
                    (76316, RATIO),
                    (68512, ROUNDING),
                    (65086, ROUNDING),
                    (132726, KSI),
                    (86074, KSI),
                    (65086, ROUNDING),
                ],
            ),
            check("M.S.", "MS", 0.5721),
            book("M.S.", "MS", 0.57, 0.004, "The book gives two decimals."),
        ],
    ),
]
