"""Fatigue"""

from tests.validation import Case, book, check

EXACT = 1e-12, "Counting is exact."
HISTORY = "[-2, 1, -3, 5, -1, 3, -4, 4, -2]"
# Taki §7.4: the load spectrum of the wing splice.
SPECTRUM = """
loads = table(block=["GAG-1", "GAG-2", "GAG-3", "F-1", "F-2", "F-3", "F-4", "F-5", "F-6", "F-7"],
              P_max=[155, 120, 100, 130, 100, 100, 100, 80, 80, 80] kN,
              P_min=[-50, -35, -32, -40, -20, 0, 20, -20, 0, 20] kN,
              n=[2000, 3000, 5000, 200, 1000, 20000, 10000, 10000, 20000, 60000])
"""
SPLICE = """
f = {stress} MPa / 100 kN
D = miner("2024-T3", K_t={K_t}, S_max=f * loads.P_max, S_min=f * loads.P_min, n=loads.n, scatter=2)
"""
CHART = "The book reads each life from a chart."
# Taki §7.4: P_bearing, P_bypass, D, t, lambda_s, lambda_h, lambda_b; then f_max, f_net, K_t.
HOLES = {
    2: ((4298, 23892.5, 6.35, 11.5, 1.07, 0.96, 1.43), (251.1, 85.6, 2.94)),
    4: ((8834.5, 15058.5, 7.9375, 8, 1.085, 0.94, 1.53), (337.1, 110.4, 3.05)),
    5: ((8508, 6551, 7.9375, 8, 1.085, 0.93, 1.53), (237.0, 69.6, 3.41)),
    20: ((8219.5, 8228.5, 7.9375, 6.5, 1.085, 1, 1.53), (315.3, 93.5, 3.37)),
}
HOLE = (
    "H{} = hole_stress(P_bearing={} N, P_bypass={} N, D={} mm, t={} mm, s=35 mm, "
    "lambda_s={}, lambda_h={}, lambda_b={})"
)
TWO_DECIMALS = "The book gives two decimals."
QUANTILES = {2: 2.33, 3: 3.09, 4: 3.72, 5: 4.26}
CONFIDENCES = {90: 1.28, 95: 1.65, 99: 2.33}


def counts(by_range):
    for size, count in by_range.items():
        formula = f"sum(R.n if R.range == {size} else 0)"
        yield book(f"Cycles of range {size}", formula, count, *EXACT)
    yield book("All cycles", "sum(R.n)", sum(by_range.values()), *EXACT)


def hole_rows(hole, f_max, f_net, K_t):
    one_decimal = 8e-4, "The book gives one decimal."
    yield book(f"Hole {hole}, peak stress", f"H{hole}.f_max -> MPa", f_max, *one_decimal)
    yield book(f"Hole {hole}, net stress", f"H{hole}.f_net -> MPa", f_net, *one_decimal)
    yield book(f"Hole {hole}, K_t", f"H{hole}.K_t", K_t, 0.002, TWO_DECIMALS)


CASES = [
    Case(
        "Rainflow count of a history applied once (ASTM E1049; Taki §7.3.3)",
        f"R = rainflow({HISTORY})",
        [*counts({3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5})],
    ),
    Case(
        "Rainflow count of the same history, repeating",
        f"R = rainflow({HISTORY}, repeating=true)",
        [*counts({3: 1, 4: 1, 7: 1, 9: 1})],
    ),
    Case(
        "Life of 2024-T3 at K_t 2, 20 ksi and R 0 (Taki §7.3)",
        'L = sn_life("2024-T3", K_t=2, S_max=20 ksi, S_min=0 ksi)',
        [
            check("Life", "L.N", 1.7701e6),
            book("Life", "L.N", 2e6, 0.12, "The book gives one figure."),
        ],
    ),
    Case(
        "Stresses at the holes of a wing splice (Taki §7.4)",
        "\n".join(HOLE.format(hole, *given) for hole, (given, _) in HOLES.items()),
        [row for hole, (_, printed) in HOLES.items() for row in hole_rows(hole, *printed)],
    ),
    Case(
        "Damage of the splice at 110.4 MPa per 100 kN and K_t 3.05 (Taki §7.4)",
        SPECTRUM + SPLICE.format(stress=110.4, K_t=3.05),
        [
            check("Sum of n/N", "D.sum", 0.11392),
            book("Sum of n/N", "D.sum", 0.111, 0.03, CHART),
            check("Damage", "D.damage", 0.22784),
            book("Damage", "D.damage", 0.22, 0.04, CHART),
        ],
    ),
    Case(
        "Damage of the splice at 98.4 MPa per 100 kN and K_t 3.40 (Taki §7.4)",
        SPECTRUM + SPLICE.format(stress=98.4, K_t=3.40),
        [check("Damage", "D.damage", 0.19332), book("Damage", "D.damage", 0.21, 0.08, CHART)],
    ),
    Case(
        "Normal quantiles for a safe life (Sakamoto)",
        "\n".join(
            [
                *(f"P{power} = safe_life([1e5], p=1e-{power}, sigma=0.14)" for power in QUANTILES),
                *(
                    f"C{level} = safe_life([1e5], p=1e-3, sigma=0.14, confidence={level} %)"
                    for level in CONFIDENCES
                ),
            ]
        ),
        [
            *(
                book(f"k_p for p = 1e-{power}", f"P{power}.k_p", k, 0.002, TWO_DECIMALS)
                for power, k in QUANTILES.items()
            ),
            *(
                book(f"k_β for {level} %", f"C{level}.k_beta", k, 0.004, TWO_DECIMALS)
                for level, k in CONFIDENCES.items()
            ),
        ],
    ),
    Case(
        "Safe life of two tests, 1e5 and 4e5 cycles, at p = 1e-3",
        "US = safe_life([1e5, 4e5], p=1e-3, sigma=0.14)\n"
        "JP = safe_life([1e5, 4e5], p=1e-3, sigma=0.154, confidence=0.95)",
        [
            check("Life, σ 0.14", "US.N_p", 2e5 / 10 ** (3.090232 * 0.14)),
            check(
                "Scatter, σ 0.154 at 95 %",
                "JP.scatter",
                10 ** (0.154 * (3.090232 + 1.644854 / 2**0.5)),
            ),
        ],
    ),
]
