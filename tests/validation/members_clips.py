"""Tension clips"""

from math import cosh, sinh, sqrt, tanh

import numpy as np

from tests.validation import Case, check

SIZES = "P=5000 N, a=10 mm, b=12 mm, t=4 mm, F_ty=440 MPa"
P, a, b, h = 5000, 10, 12, 30
M_Y = 440 * 24 * 4**2 / 6


def prying(turns):
    """By the three-moment equation, where a unit moment turns the corner by `turns`/EI."""
    corner = P * b * (b / 2 + a / 3) / (turns + b + a / 3)
    return (P * b - corner) / a


def formed_prying(r):
    """By least work along the leg, the bend and the foot, with the fastener's reaction unknown."""
    turn = np.linspace(0, np.pi / 2, 2000)
    x = np.concatenate([np.zeros(2000), r * (1 - np.cos(turn)), np.linspace(r, b, 2000)])
    y = np.concatenate([np.linspace(h, r, 2000), r * (1 - np.sin(turn)), np.zeros(2000)])
    s = np.append(0, np.cumsum(np.hypot(np.diff(x), np.diff(y))))
    H = P * (np.trapezoid(x * (h - y), s) + b * h * a / 3)
    H /= np.trapezoid((h - y) ** 2, s) + h * h * a / 3
    return (P * b - H * h) / a


def second_order_prying(EI=71e3 * 24 * 2**3 / 12):
    """The leg and the foot as tie-beams. The foot's tension is the fastener's reaction."""
    kh = h * sqrt(P / EI)
    turns, corner = h * (kh / tanh(kh) - 1) / kh**2, P * b / 2
    for _ in range(30):
        k = sqrt(corner / h / EI)
        # From the bolt, M = Qa cosh ks + (Qa ka/3 − P/k) sinh ks. Its integral turns the corner.
        grows, sinh_kb, cosh_kb = k * a / 3, sinh(k * b), cosh(k * b)
        weight_0, weight_1 = sinh_kb / k + turns * cosh_kb, (cosh_kb - 1) / k + turns * sinh_kb
        at_bolt = P / k * weight_1 / (a / 3 + weight_0 + grows * weight_1)
        corner = -(at_bolt * cosh_kb + (grows * at_bolt - P / k) * sinh_kb)
    return at_bolt / a


CASES = [
    Case(
        "Tee (Taki §6.5.8.6), and the same foot by `frame`",
        f"""
C = tension_clip({SIZES})
nodes = table(node=["leg", "bolt", "toe"], x=[0, 12, 22] mm, y=[0, 0, 0] mm, fixed=["xr", "y", "y"])
members = table(member=["b", "a"], node_a=["leg", "bolt"], node_b=["bolt", "toe"],
                E=[71, 71] GPa, A=[96, 96] mm^2, I=[128, 128] mm^4)
F = frame(nodes, members=members, loads=table(node=["leg"], F_y=[5000] N))
""",
        [
            check("Prying force", "C.Q -> N", 2347.8),
            check("Prying force by `frame`", 'F.reactions["toe_y"] -> N', 2347.8),
            check("Bolt load over that by `frame`", '-C.P_bolt / F.reactions["bolt_y"]', 1),
            check("Moment over that by `frame`", "C.M / max(F.M_max)", 1),
            check("First yield", "C.P_allow -> N", P * M_Y / (P * b - 2347.8 * a)),
        ],
    ),
    Case(
        "Angles with one fastener 30 mm up, against closed forms",
        f"""
pair = tension_clip({SIZES.replace("t=4", "t=2")}, kind="back_to_back", fasteners=[30] mm)
one = tension_clip({SIZES.replace("t=4", "t=2")}, kind="single", fasteners=[30] mm, E=71 GPa)
formed = tension_clip({SIZES.replace("t=4", "t=2")}, kind="back_to_back", fasteners=[30] mm,
                      bend_radius=5 mm)
""",
        [
            check("Prying force, back to back", "pair.Q -> N", prying(h / 3)),
            check("The same with a 5 mm bend, by least work", "formed.Q -> N", formed_prying(5)),
            check("Prying force, single", "one.Q -> N", second_order_prying()),
        ],
    ),
    Case(
        "Scaling a chart reading of 500 lbf (Taki §6.5.8.6)",
        """
A = clip_allowable(500 lbf, F_ty=60 ksi, form="formed", arrangement="back_to_back", spacing=0.8 in)
B = clip_allowable(500 lbf, F_ty=63 ksi, form="extruded", arrangement="tee", spacing=1.5 in)
C = clip_allowable(500 lbf, F_ty=42 ksi, form="extruded", arrangement="single", spacing=1 in)
""",
        [
            check("Formed angles back to back, 60 ksi, at 0.8 in", "A.P_allow -> lbf", 1500),
            check("Extruded tee, 63 ksi, at 1.5 in", "B.P_allow -> lbf", 2250),
            check("Extruded angle, 42 ksi, at 1 in", "C.P_allow -> lbf", 500),
        ],
    ),
]
