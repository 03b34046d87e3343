"""Fastened joints"""

from tests.validation import Case, book, check

RODS = """rod,node_a,node_b,L [mm],A [mm^2]
1-2,1,2,15,805
2-3,2,3,16,805
3-4,3,4,16,560
4-5,4,5,32,560
5-6,5,6,14.5,560
6-7,6,7,14.5,315
8-9,8,9,32,210
9-10,9,10,32,804.56
10-11,10,11,29,804.56
11-12,11,12,32,804.56
13-14,13,14,15,490
15-16,15,16,32,473.44
16-17,16,17,29,473.44
17-18,17,18,32,473.44
19-20,19,20,47,455
20-21,20,21,32,455
"""
SPRINGS = """spring,node_a,node_b,K [N/mm]
2-8,2,8,90470
4-9,4,9,170660
5-10,5,10,170660
7-11,7,11,116150
8-14,8,14,102294
15-20,15,20,151980
16-21,16,21,151980
9-15,9,15,160582
10-16,10,16,160582
11-17,11,17,160582
"""
SPLICE_FILES = {"rods.csv": RODS, "springs.csv": SPRINGS}
SPLICE = """
rods = table("rods.csv")
springs = table("springs.csv")
model = spring_model(rods=rods, springs=springs, E=73800 MPa, fixed=[1, 13, 19], pulled=[12, 18],
                     P=100 kN)
"""
BOLT_LOADS = {
    "2-8": 8596,
    "4-9": 17669,
    "5-10": 17016,
    "7-11": 13102,
    "8-14": 10721,
    "15-20": 16439,
    "16-21": 16457,
}
RIVETED = """
R = rivet(code="AD", size="3/16", t=0.063 in, F_bru=127 ksi, D=0.190 in)
shear = lap_joint(P_fastener=R.P_shear, {strip})
bearing = lap_joint(P_fastener=R.P_bearing, {strip})
"""
STRIP = "per_row=4, W=80 mm, D=0.190 in, t=0.063 in, F_tu=63 ksi"
ROUNDING = 2e-4, "The book rounds."
SHARE = 0.009, "The book reads an end share of 0.35 from a chart; it is 0.3529."
FROM_TABLE = "Worked separately from the table."

CASES = [
    Case(
        "One fastener",
        """
R = rivet(code="AD", size="3/16", t=0.0565 in, F_bru=100 ksi)
double = rivet(code="DD", size="1/4", t=0.1 in, F_bru=100 ksi, planes=2, t_outer=0.08 in)
B = bolt(D=0.25 in, F_su=95 ksi, t=0.2 in, F_bru=100 ksi)
T = bolt_tension(thread="1/4-28", F_tu=160 ksi)
old = bolt_tension(thread="1/4-28", F_tu=160 ksi, spec="MIL-S-7742")
H = tested_fastener(fastener="HL11", size="3/16", t=0.085 in, sheet="Clad 7075-T6")
""",
        [
            check("Rivet between two rows", "R.P_shear -> lbf", 847.1, reason=FROM_TABLE),
            check("Bearing on its nominal hole", "R.P_bearing -> lbf", 1079.15),
            check("Rivet in double shear", "double.P_shear -> lbf", 3697.5, reason=FROM_TABLE),
            check("Bearing in its outer sheets", "double.P_allow -> lbf", 2056),
            book("1/4 in pin in shear", "B.P_shear -> lbf", 4660, 1e-3, "MMPDS-01 rounds."),
            check("Tension, MIL-S-8879", "T.P_allow -> lbf", 5478.56, reason=FROM_TABLE),
            check("Tension, MIL-S-7742", "old.P_allow -> lbf", 5343.04, reason=FROM_TABLE),
            check("HL11 between two rows", "H.P_allow -> lbf", 1914.5, reason=FROM_TABLE),
            check("Its yield load", "H.P_yield -> lbf", 1552.5, reason=FROM_TABLE),
        ],
    ),
    Case(
        "Lap joint, two rows of rivets (Taki §6.5.8.3)",
        RIVETED.format(strip=f"rows=2, {STRIP}"),
        [
            book("Shear", "shear.P_fasteners -> N", 30600, *ROUNDING),
            book("Bearing", "bearing.P_fasteners -> N", 54099, *ROUNDING),
            book("Net section", "shear.P_net -> N", 42189, *ROUNDING),
        ],
    ),
    Case(
        "Lap joint, three rows of rivets (Taki §6.5.8.3)",
        RIVETED.format(strip=f"rows=3, stiffness_ratio=0.2, {STRIP}"),
        [
            check("End share", "shear.shares[1]", 0.3529),
            book("End share", "shear.shares[1]", 0.35, *SHARE),
            book("Shear", "shear.P_fasteners -> N", 43714, *SHARE),
            book("Bearing", "bearing.P_fasteners -> N", 77284, *SHARE),
            book("Net section", "shear.P_net -> N", 42189, *ROUNDING),
        ],
    ),
    Case(
        "Lap joint, two rows of HL11 pins (Taki §6.5.8.3)",
        """
H = tested_fastener(fastener="HL11", size="3/16", t=0.080 in, sheet="Clad 7075-T6")
J = lap_joint(P_fastener=H.P_allow, rows=2, per_row=4, W=80 mm, D=0.190 in, t=0.080 in, F_tu=77 ksi)
""",
        [
            book("Fasteners", "J.P_fasteners -> N", 63304, *ROUNDING),
            book("Net section", "J.P_net -> N", 65480, *ROUNDING),
        ],
    ),
    Case(
        "Fastener stiffness (Taki §7.4.4)",
        """
H = huth(t_1=[11.5, 8, 4.5, 3, 6] mm, t_2=[3, 11, 11, 7, 6.5] mm,
         D=[6.35, 7.9375, 6.35, 6.35, 7.9375] mm, E_1=73800 MPa, E_2=73800 MPa, E_f=200000 MPa)
riveted = huth(t_1=4 mm, t_2=4 mm, D=2 mm, E_1=70 GPa, E_2=70 GPa, E_f=70 GPa, kind="riveted")
composite = huth(t_1=10 mm, t_2=6 mm, D=1 mm, E_1=50 GPa, E_2=25 GPa, E_f=100 GPa, planes=2,
                 kind="composite")
""",
        [
            book("One bolt, 11.5 and 3 mm", "H.K[1] -> N/mm", 45235, *ROUNDING),
            book("Two bolts, 8 and 11 mm", "2 * H.K[2] -> N/mm", 170660, *ROUNDING),
            book("Two bolts, 4.5 and 11 mm", "2 * H.K[3] -> N/mm", 116150, *ROUNDING),
            book("Two bolts, 3 and 7 mm", "2 * H.K[4] -> N/mm", 102294, *ROUNDING),
            book("Two bolts, 6 and 6.5 mm", "2 * H.K[5] -> N/mm", 151980, *ROUNDING),
            check("Riveted", "riveted.K -> N/mm", 32151.6),
            check("Composite, double shear", "composite.K -> N/mm", 19047.6),
        ],
    ),
    Case(
        "Stringer splice (Taki §7.4.4)",
        SPLICE,
        [
            book(f"Bolts {name}", f'abs(model.spring_loads["{name}"]) -> N', load, *ROUNDING)
            for name, load in BOLT_LOADS.items()
        ],
        SPLICE_FILES,
    ),
    Case(
        "Bolt group",
        """
G = bolt_group(x=[0, 150, 150, 0] mm, y=[0, 0, 120, 120] mm, F_x=0 N, F_y=16 kN, M=16 kN * 425 mm)
pair = bolt_group(x=[0, 100] mm, y=[0, 0] mm, areas=[30, 10] mm^2, F_y=4 kN, M=100 N*m)
""",
        [
            check("Four bolts, eccentric load", "G.P_max -> N", 20973),
            check("Unequal pair, large bolt", "pair.loads[1] -> N", 2000, reason="By statics."),
            check("Unequal pair, small bolt", "pair.loads[2] -> N", 2000, reason="By statics."),
        ],
    ),
]
