"""Lap joints under temperature"""

from tests.validation import Case, book, check

PLATES = """E_1=72000 MPa, t_1=2 mm, alpha_1=23e-6 /K, E_2=110000 MPa, t_2=1.5 mm, alpha_2=9e-6 /K,
K=1500 N/mm^3, l=25 mm, b=20 mm"""
BY_ELEMENTS = "By finite elements."


def case(title, arguments, P, tau_0, tau_l, *more):
    rows = [
        check("Force", "J.P -> N", P, reason=BY_ELEMENTS),
        check("Shear at 0", "J.tau_0 -> MPa", tau_0, reason=BY_ELEMENTS),
        check("Shear at l", "J.tau_l -> MPa", tau_l, reason=BY_ELEMENTS),
    ]
    return Case(title, f"J = thermal_joint({PLATES}, {arguments})", [*rows, *more])


CASES = [
    case(
        "Free joint, heated evenly",
        "dT_1=80 K, dT_2=80 K",
        0,
        -11.318,
        11.318,
        check("Effective length", "J.l_eff -> mm", 5.0323),
    ),
    case("Load alone (Volkersen)", "dT_1=0 K, dT_2=0 K, P=5000 N", 5000, 17.439, 19.672),
    case(
        "A wall at each end",
        """dT_1=80 K, dT_1_end=60 K, dT_1_wall=20 K, dT_2=50 K, dT_2_end=70 K, dT_2_wall=30 K,
        l_1=100 mm, l_2=150 mm, restraint="both" """,
        -1976.0,
        -19.388,
        1.354,
    ),
    case(
        "Both plates run to one wall",
        """dT_1=80 K, dT_1_end=68 K, dT_1_wall=20 K, dT_2=50 K, dT_2_end=46 K, dT_2_wall=30 K,
        l_1=100 mm, l_2=100 mm, restraint="one" """,
        -1078.1,
        -13.924,
        4.659,
    ),
    Case(
        "Long joint of equal sheets (Sunakawa)",
        """
t = [1, 4] mm
J = thermal_joint(E_1=7400 kgf/mm^2, t_1=t, alpha_1=23e-6 /K, E_2=7400 kgf/mm^2, t_2=t,
                  alpha_2=23e-6 /K, K=32.2 kgf/mm^2 / 0.2 mm, l=5 m, b=20 mm, dT_1=80 K, dT_2=0 K)
""",
        [
            book("Effective length, 1 mm", "J.l_eff[1] -> mm", 4.8, 2e-3, "The paper has 4.8√t."),
            book("Effective length, 4 mm", "J.l_eff[2] -> mm", 9.6, 2e-3, "The paper has 4.8√t."),
        ],
    ),
]
