"""Shafts and springs"""

from math import atan2, degrees, pi

import numpy as np

from tests.validation import Case, check

STRESS = "-> kgf/cm^2"
THREE_FIGURES = 0.001, "The reference has three figures."
STRESSES, DIRECTIONS = np.linalg.eigh([[180, 75], [75, -40]])
WIRE, J = 2 * pi * 12 * 8, pi * 3**4 / 32

CASES = [
    Case(
        "Hollow shaft as strong as a solid one of 23 cm (Nakamura)",
        """
solid = shaft(d=23 cm, T=1000 kgf*m)
S = shaft_diameter(T=1000 kgf*m, tau_allow=solid.tau, ratio=0.5)
""",
        [
            check("Diameter", "S.d -> cm", 23.50),
            check("Weight saved", "S.saving -> %", 21.7),
        ],
    ),
    Case(
        "Propeller shaft, 10000 PS at 240 rpm (Nakamura)",
        "S = shaft_diameter(T=10000 PS / 240 rpm, tau_allow=1575 kgf/cm^2, d_i=15.2 cm)",
        [check("Diameter", "S.d -> cm", 22.88)],
    ),
    Case(
        "Hollow shaft with torque and thrust (Nakamura)",
        "S = shaft(d=20.3 cm, d_i=7.6 cm, T=3097 kgf*m, P=-5080 kgf)",
        [
            check("Compressive stress", f"-S.sigma {STRESS}", 18.25),
            check("Shear stress", f"S.tau {STRESS}", 192.3),
            check("Greatest shear stress", f"S.tau_max {STRESS}", 192.5),
        ],
    ),
    Case(
        "Solid shaft with torque and bending (Nakamura)",
        "S = shaft(d=10 cm, T=155 kgf*m, M=103 kgf*m, nu=0.3)",
        [
            check("Bending stress", f"S.sigma {STRESS}", 104.9),
            check("Shear stress", f"S.tau {STRESS}", 78.9, *THREE_FIGURES),
            check("Greater principal stress", f"S.sigma_1 {STRESS}", 147.2),
            check("Lesser principal stress", f"S.sigma_2 {STRESS}", -42.3, *THREE_FIGURES),
            check("Greatest shear stress", f"S.tau_max {STRESS}", 94.8),
            check("Angle", "S.angle -> deg", 28.2),
            check("Torque by principal stress", "S.T_principal -> kgf*m", 289.1),
            check("Torque by shear stress", "S.T_shear -> kgf*m", 186.1),
            check("Torque by strain energy", "S.T_energy -> kgf*m", 200.9),
        ],
    ),
    Case(
        "Principal stresses, against the eigenvalues of the stress tensor",
        "S = principal_stresses(s_x=180 MPa, s_y=-40 MPa, t_xy=75 MPa)",
        [
            check("Greater", "S.s_1 -> MPa", STRESSES[1]),
            check("Lesser", "S.s_2 -> MPa", STRESSES[0]),
            check("Angle", "S.angle -> deg", degrees(atan2(*DIRECTIONS[::-1, 1])) % 180),
            check(
                "Von Mises", "S.von_mises -> MPa", (180**2 + 40**2 + 180 * 40 + 3 * 75**2) ** 0.5
            ),
        ],
    ),
    Case(
        "Coil spring, against its wire as a straight shaft",
        f"""
S = coil_spring(R=12 mm, d=3 mm, n=8, G=79 GPa, P=150 N)
wire = shaft(d=3 mm, T=1800 N*mm, L={WIRE} mm, G=79 GPa)
""",
        [
            check("Deflection", "S.deflection -> mm", 12 * 1800 * WIRE / (79e3 * J)),
            check("Deflection over radius times twist", "S.deflection / (12 mm * wire.twist)", 1),
            check("Work over strain energy", "150 N * S.deflection / 2 / wire.energy", 1),
            check("Stress over the wire's", "S.tau / wire.tau", 1),
            check("Wahl's factor at an index of 8", "S.K_wahl", 1.184),
        ],
    ),
]
