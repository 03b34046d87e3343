"""Counting, S-N lives, Miner's rule and safe life."""

import json
import math
from collections import Counter
from itertools import groupby, pairwise

import fatpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import stressdoc
from tests.helpers import ROOT, built_text, calc, check, cli, error, note, values, warning_codes

HISTORIES = st.lists(st.integers(-5, 5), min_size=2, max_size=60)
FITS = {2: (9.2, 3.33, 12.3, 0.68), 4: (8.3, 3.30, 8.5, 0.66)}
OWN = 'own = table(material=["X"], K_t=[3], A=[10], B=[4], C_ksi=[5], p=[0.5])\n'
CASES = 'c = table(case=["A", "B", "C", "D"], S=[30, 5, -10, 20] ksi, K_t=[2, 3, 4, 3.5])\n'


def counted(history, repeating="false"):
    found = values(f"R = rainflow({list(history)}, repeating={repeating})")
    cycles = Counter()
    for low, high, n in zip(found["R.S_min"], found["R.S_max"], found["R.n"], strict=True):
        cycles[low, high] += n
    return cycles


def counted_by_fatpack(history):
    """By the four-point method, which closes cycles in another order."""
    points = [level for level, _ in groupby(history)]
    inner = zip(points, points[1:], points[2:], strict=False)
    turns = [points[0], *(b for a, b, c in inner if (b - a) * (c - b) < 0), *points[1:][-1:]]
    closed, residue = fatpack.find_rainflow_cycles(turns)
    cycles = Counter(tuple(sorted(pair)) for pair in closed)
    for pair in pairwise(residue):
        cycles[tuple(sorted(pair))] += 0.5
    return cycles


def life(K_t=2, S_max=20, S_min=0, more=""):
    return f'L = sn_life("2024-T3", K_t={K_t}, S_max={S_max} ksi, S_min={S_min} ksi{more})'


def damage(S_max="[30, 20] ksi", S_min="0", n="[1000, 5000]", K_t=3, more=""):
    return f'D = miner("2024-T3", K_t={K_t}, S_max={S_max}, S_min={S_min}, n={n}, scatter=2{more})'


@given(HISTORIES)
def test_counting_agrees_with_fatpack_on_histories_with_ties(history):
    assert counted(history) == counted_by_fatpack(history)


def test_counting_agrees_with_fatpack_on_a_long_history():
    history = np.random.default_rng(1).integers(-30, 30, 3000).tolist()
    assert counted(history) == counted_by_fatpack(history)


@given(HISTORIES)
def test_a_repeating_history_has_the_cycles_that_one_more_pass_adds(history):
    added = counted_by_fatpack(history * 3) - counted_by_fatpack(history * 2)
    assert counted(history, "true") == added


def test_two_points_are_half_a_cycle_or_repeating_a_whole_one():
    assert counted([1, 4]) == {(1, 4): 0.5}
    assert counted([1, 4], "true") == {(1, 4): 1}


def test_a_flat_history_warns_and_does_no_damage(tmp_path):
    code = "R = rainflow([5, 5, 5] MPa)\n" + damage("R.S_max", "R.S_min", "R.n")
    assert warning_codes(code) == ["no-cycles"]
    assert values(code)["D.damage"] == 0
    assert "Miner damage" in built_text(note(tmp_path, calc(code)))


def test_loads_are_counted_in_their_own_kind_of_unit():
    found = values("R = rainflow([0, 2, 1, 3] kN)\nP = R.range -> kN\nP_m = R.mean -> kN")
    assert (found["P"], found["P_m"]) == ([1, 3], [1.5, 1.5])


@given(st.floats(2, 4), st.floats(3.1, 12), st.floats(-1, 0.9))
def test_the_stress_interpolated_at_a_life_gives_that_life_back(K_t, log_N, R):
    low, high = ((C + 10 ** ((A - log_N) / B)) / (1 - R) ** p for A, B, C, p in FITS.values())
    S_max = low + (high - low) * (K_t - 2) / 2
    in_miner = damage(f"{S_max} ksi", f"{R * S_max} ksi", 1, K_t)
    found = values(f"{life(K_t, S_max, R * S_max)}\n{in_miner}")
    assert [found["L.N"], *found["D.N"]] == approx([10**log_N] * 2, rel=1e-5)


@pytest.mark.parametrize("K_t", [2, 3])
@pytest.mark.parametrize("cycle", [(10, 0), (-1, -40), (0, -40), (40, 40)])
def test_low_compressive_and_steady_stresses_last_for_ever(K_t, cycle):
    code = life(K_t, *cycle) + "\n" + damage(f"{cycle[0]} ksi", f"{cycle[1]} ksi", 1e9, K_t)
    found = values(code)
    assert (found["L.N"], found["D.damage"], warning_codes(code)) == (math.inf, 0, [])


def test_the_endurance_limit_itself_lasts_for_ever():
    assert values(life(2, 12.3))["L.N"] == values(life(3, 10.4))["L.N"] == math.inf


@pytest.mark.parametrize("K_t", ["2", "c.K_t"])
def test_each_load_case_gets_the_life_that_it_has_alone(K_t, tmp_path):
    code = CASES + f'L = sn_life("2024-T3", K_t={K_t}, S_max=c.S, S_min=-10 ksi)'
    notches = [2] * 4 if K_t == "2" else [2, 3, 4, 3.5]
    alone = [values(life(K, S, -10))["L.N"] for K, S in zip(notches, [30, 5, -10, 20], strict=True)]
    assert values(code)["L.N"] == approx(alone)
    assert check(code).fatigue[0].case == "ABCD"[np.argmin(alone)]
    assert "MMPDS-01, which newer editions replace" in built_text(note(tmp_path, calc(code)))


def test_a_spectrum_may_vary_by_load_case(tmp_path):
    code = CASES + damage("[abs(c.S), abs(c.S) / 2]", K_t="c.K_t")
    alone = [
        values(damage(f"[{S}, {S / 2}] ksi", K_t=K_t))["D.damage"]
        for S, K_t in [(30, 2), (5, 3), (10, 4), (20, 3.5)]
    ]
    assert values(code)["D.damage"] == approx(alone)
    assert "Damage of each row" in built_text(note(tmp_path, calc(code)))


def test_rows_are_matched_by_label():
    tables = 'a = table(id=["x", "y"], S=[30, 20] ksi)\nb = table(id=["y", "x"], n=[5000, 1000])\n'
    assert values(tables + damage("a.S", n="b.n"))["D.sum"] == values(damage())["D.sum"]


def test_units_do_not_change_the_damage():
    in_psi = values(damage("[30000, 20000] psi"), settings='units = "kgf"')
    assert in_psi["D.damage"] == approx(values(damage())["D.damage"])


def test_extrapolation_warns():
    assert warning_codes(life(2, 20, -20)) == []
    assert warning_codes(life(2, 20, -21)) == ["low-stress-ratio"]
    assert warning_codes(damage("[90, 20] ksi", n="[1, 1]")) == ["short-life"]


def test_damage_above_one_fails_the_run_apart_from_the_margins():
    results = check(damage(n="[1e5, 0]", more=', location="Hole 4"'))
    (row,) = results.fatigue
    assert (results.status, results.margins) == (1, ())
    assert (row.passed, row.required, row.location) == (False, 1, "Hole 4")
    assert check(damage(n="[1e5, 0]", more=', waiver="Replaced in service"')).status == 0


def test_the_command_reports_failed_damage(tmp_path):
    done = cli("check", note(tmp_path, calc(damage(n="[1e5, 0]"))), "--json")
    (row,) = json.loads(done.stdout)["fatigue"]
    assert (done.returncode, row["id"], row["passed"]) == (1, "n.D.damage", False)


def test_a_life_below_the_required_one_fails_the_run():
    assert check(life(more=", N_required=1.7e6")).status == 0
    assert check(life(more=", N_required=1.8e6")).status == 1


def test_own_curves_replace_the_built_in_ones(tmp_path):
    code = OWN + 'L = sn_life("X", K_t=3, S_max=15 ksi, S_min=0, curves=own)'
    assert values(code)["L.N"] == approx(1e6)
    assert "MMPDS" not in built_text(note(tmp_path, calc(code)))


def test_a_long_spectrum_prints_its_worst_rows_and_a_total(tmp_path):
    history = np.random.default_rng(2).normal(110, 25, 20_000)
    files = {"h.csv": "S [MPa]\n" + "\n".join(f"{stress:.2f}" for stress in history)}
    code = 'h = table("h.csv")\nR = rainflow(h.S)\n' + damage("R.S_max", "R.S_min", "R.n")
    found, text = values(code, files), built_text(note(tmp_path, calc(code), files))
    assert f"The 20 most damaging of {len(found['R.n'])} rows" in text
    assert f"Total {sum(found['R.n']):g}" in text
    assert len(text) < 15_000


def test_a_sample_sigma_divides_by_the_count_and_warns():
    code = "S = safe_life([1e4, 1e6], p=0.15865525393)"
    assert (values(code)["S.N_p"], values(code)["S.scatter"]) == approx((1e4, 10))
    assert warning_codes(code) == ["small-sample"]


def test_an_open_hole_in_a_wide_strip_has_a_factor_of_three():
    code = "H = hole_stress(0 N, P_bypass=1 kN, D=1 mm, t=1 mm, s=1e5 mm, lambda_s=1, lambda_b=1)"
    assert values(code)["H.K_t"] == approx(3, rel=1e-4)


HOLE = "H = hole_stress({}, P_bypass=0 N, D=6 mm, t=2 mm, s={} mm, lambda_s=1, lambda_b=1)"
OWN_LIFE = 'L = sn_life("X", K_t=3, S_max=15 ksi, S_min=0, curves=own)'


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("R = rainflow([1] MPa)", "two points"),
        ('R = rainflow("h.csv")', "needs a number"),
        ("R = rainflow([0, 50] degC)", "absolute temperature"),
        (life(5.1), "cover K_t from 1 to 5"),
        (life(3, 1e300), "far beyond"),
        (life(0.9), "cover K_t from 1 to 5"),
        (life(2, 10, 20), "above `S_max`"),
        (life().replace("2024-T3", "2024-T4"), "no S-N curve"),
        (damage(S_min="[0, 25] ksi"), "in row 2"),
        (damage(n="[1, 2, 3]"), "a list of 2 meets a list of 3"),
        (damage(n="[1, -2]"), "zero or more"),
        (damage("[30, 20] kN"), "must be a stress"),
        (damage().replace("scatter=2", "scatter=0.5"), "1 or more"),
        (OWN.replace("C_ksi", "C") + OWN_LIFE, "no column C_ksi"),
        (OWN.replace("[5]", "[5] MPa") + OWN_LIFE, "with a unit"),
        (OWN.replace("[4]", "[-4]") + OWN_LIFE, "B > 0"),
        (HOLE.format("1 kN", 6), "wider than the hole"),
        (HOLE.format("0 kN", 30), "no load"),
        (HOLE.format("-1 kN", 30), "zero or more"),
        ("S = safe_life([1e5], p=1e-3)", "no scatter"),
        ("S = safe_life([1e5], p=0.999, sigma=0.14)", "at most 0.5"),
        ("S = safe_life([1e5], p=1e-3, sigma=0.14, confidence=95)", "below 1"),
    ],
)
def test_refusals(code, words):
    assert words in error(code).message


def test_the_example_splice_chains_its_spring_model_to_the_damage():
    results = stressdoc.check(ROOT / "reports" / "wing-splice")
    (row,) = results.fatigue
    assert (results.status, results.diagnostics) == (0, ())
    # The reference rounds K_t from 3.054 to 3.05.
    assert row.value == approx(0.22784, rel=0.005)
    assert "stringer_splice.model.spring_loads" in results.values["splice_fatigue.V"].depends
