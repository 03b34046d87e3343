"""Stress intensity, residual strength and crack growth."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad

import stressdoc
from tests.helpers import ROOT, built_text, calc, check, error, note, values, warning_codes
from tests.validation.fatigue_cracks import CURVE

USUAL = {
    "a_0": "1 mm",
    "S_max": "100 MPa",
    "S_min": "0 MPa",
    "K_c": "1000 MPa*mm^0.5",
    "rate": "1e-4 mm",
    "at": "300 MPa*mm^0.5",
    "m": "3",
}
A_CR = 100 / math.pi
OWN_CURVE = {"curve": "growth", "rate": None, "at": None, "m": None}
GEOMETRIES = [
    {"geometry": '"centre"', "W": "100 mm"},
    {"geometry": '"edge"', "W": "100 mm"},
    {"geometry": '"hole"', "r": "0.5 mm"},
    {"geometry": '"hole2"', "r": "0.5 mm"},
    {"geometry": '"hole"', "r": "200 mm"},
    {"geometry": '"hole2"', "r": "20 mm"},
]


def arguments(named):
    return ", ".join(f"{name}={value}" for name, value in named.items() if value is not None)


def growth(**changes):
    return f"G = crack_growth({arguments(USUAL | changes)})\n"


def paris_life(start=1, end=A_CR, m=3):
    return quad(lambda a: 1e4 * (math.sqrt(math.pi * a) / 3) ** -m, start, end)[0]


@given(st.floats(0.5, 12) | st.just(2), st.floats(0.01, 30))
def test_paris_life_matches_adaptive_quadrature(m, a_0):
    found = values(growth(m=m, a_0=f"{a_0} mm"))
    assert (found["G.a_cr"], found["G.N"]) == approx((A_CR, paris_life(a_0, m=m)), rel=1e-6)


@pytest.mark.parametrize("plate", GEOMETRIES, ids=str)
def test_growth_uses_the_beta_that_is_printed(plate):
    found = values(growth(**plate))
    a = np.geomspace(1, found["G.a_cr"], 400)
    code = f"C = stress_intensity(100 MPa, a={a.tolist()} mm, {arguments(plate)})\n"
    K = np.array(values(code + "K = C.K -> MPa*mm^0.5")["K"])
    assert K[-1] == approx(1000)
    assert found["G.N"] == approx(np.trapezoid(1e4 * a * (K / 300) ** -3, np.log(a)), rel=1e-4)


def test_a_counted_block_matches_stepping_through_its_rows():
    history = np.random.default_rng(3).uniform(-4, 14, 40).round(1).tolist()
    code = f"{CURVE}R = rainflow({history} ksi, repeating=true)\n"
    block = {"S_max": "R.S_max", "S_min": "R.S_min", "n": "R.n"}
    code += growth(a_0="0.3 in", K_c="60 ksi*in^0.5", **block, **OWN_CURVE)
    found = values(code, settings='units = "US"')
    ranges = np.array(found["R.range"])[np.array(found["R.S_max"]) > 0]
    # The outer points lie on the extended end segments.
    log_K = np.log([6 * (6 / 13) ** 20, 13, 34, 52 * 52 / 34])
    log_rate = np.log([4e-6 * 0.2**20, 2e-5, 1e-3, 6e-2 * 60])
    a, blocks = 0.3, 0
    while max(history) * math.sqrt(math.pi * a) < 60:
        a += np.exp(np.interp(np.log(ranges * math.sqrt(math.pi * a)), log_K, log_rate)).sum() / 10
        blocks += 0.1
    assert found["G.N"] == approx(blocks, rel=1e-3)


def test_compressive_rows_leave_the_crack_closed():
    found = values(growth(S_max="[100, -10] MPa", S_min="[0, -200] MPa", n="[10, 1000]"))
    assert found["G.N"] == approx(paris_life() / 10)


def test_a_steady_stress_grows_nothing(tmp_path):
    code = growth(S_min="100 MPa", after=1e6)
    assert (values(code)["G.N"], values(code)["G.a"]) == (math.inf, 1)
    assert "does not grow" in built_text(note(tmp_path, calc(code)))


def test_a_crack_that_is_already_critical_fails_the_run(tmp_path):
    code = growth(a_0="40 mm")
    assert (values(code)["G.N"], values(code)["G.a_cr"]) == approx((0, A_CR))
    assert check(code).status == 1
    assert "shorter than the critical one" in built_text(note(tmp_path, calc(code)))


def test_a_crack_may_reach_the_edge_first():
    code = growth(beta=1, W="40 mm")
    assert (values(code)["G.a_cr"], values(code)["G.N"]) == approx((20, paris_life(end=20)))
    assert set(warning_codes(code)) == {"reaches-edge", "net-section-unchecked"}


@pytest.mark.parametrize(
    ("plate", "a_cr"),
    [
        ({"geometry": '"centre"'}, 4),
        ({"geometry": '"edge"'}, 8),
        ({"geometry": '"hole"', "r": "2 mm"}, 4),
        ({"geometry": '"hole2"', "r": "2 mm"}, 2),
        ({"beta": 1, "tips": 1}, 8),
    ],
)
def test_the_net_section_ends_growth_and_limits_strength(plate, a_cr):
    plate = {"W": "40 mm", "F_ty": "125 MPa", **plate}
    strength = f"C = residual_strength(G.a_cr, K_c={USUAL['K_c']}, F_tu=1 GPa, {arguments(plate)})"
    found = values(growth(**plate) + strength)
    assert (found["G.a_cr"], found["C.S_res"]) == approx((a_cr, 100))


def test_the_ultimate_strength_caps_a_short_crack():
    code = "C = residual_strength(1 mm, K_c=100 MPa*m^0.5, F_tu=400 MPa{})"
    assert values(code.format(""))["C.S_res"] == 400
    assert values(code.format(', geometry="centre", W=10 mm'))["C.S_res"] == approx(320)


def test_the_greater_of_the_peak_and_the_required_stress_is_critical():
    assert values(growth(S_required="200 MPa"))["G.a_cr"] == approx(A_CR / 4)
    assert values(growth(S_required="50 MPa"))["G.a_cr"] == approx(A_CR)


@pytest.mark.parametrize(("a_detect", "start", "status"), [(5, 5, 0), (0.5, 1, 0), (40, A_CR, 1)])
def test_inspection_interval(a_detect, start, status):
    code = growth(a_detect=f"{a_detect} mm", scatter=3)
    assert values(code)["G.interval"] == approx(paris_life(start) / 3)
    assert check(code).status == status


def test_the_length_after_a_life_inverts_the_life():
    assert values(growth(after=paris_life(end=7)))["G.a"] == approx(7, rel=1e-6)


def test_own_chart_of_beta_by_length_or_by_ratio():
    by_length = (
        "b = table(a=[0, 50] mm, beta=[1, 2])\nC = stress_intensity(1 MPa, a=1 in, geometry=b)"
    )
    by_ratio = "b = table(a_W=[0, 0.5], beta=[1, 1])\n" + growth(geometry="b", W="100 mm")
    assert values(by_length)["C.beta"] == approx(1.508)
    assert values(by_ratio)["G.N"] == approx(paris_life())


def test_fracture_is_found_between_the_points_of_a_falling_chart():
    found = values("b = table(a=[0, 90] mm, beta=[2, 0.2])\n" + growth(geometry="b"))
    a = found["G.a_cr"]
    assert a < 33
    assert (2 - a / 50) * math.sqrt(math.pi * a) == approx(10)


def test_without_n_the_stresses_are_load_cases_matched_by_label():
    tables = 'p = table(id=["x", "y"], a=[1, 2] mm)\nq = table(id=["y", "x"], S=[50, 100] MPa)\n'
    code = tables + growth(a_0="p.a", S_max="q.S", N_required=1e6)
    assert values(code)["G.N"] == approx([paris_life(), 8 * paris_life(2, 4 * A_CR)])
    assert (check(code).status, check(code).fatigue[0].case) == (1, "x")
    assert warning_codes(growth(S_max="[50, 100] MPa")) == ["rows-as-cases"]


def test_doubtful_uses_warn():
    assert warning_codes(growth(S_max="[50, 100] MPa", n="[1e4, 1e4]")) == ["few-blocks"]
    hole = {"geometry": '"hole"', "r": "3 mm", "W": "200 mm", "F_ty": "400 MPa"}
    assert warning_codes(growth(**hole)) == ["finite-width"]


def test_an_extended_curve_is_stated_only_when_it_is_used(tmp_path):
    inside = {"a_0": "0.125 in", "S_max": "20 ksi", "K_c": "50 ksi*in^0.5", **OWN_CURVE}
    outside = inside | {"a_0": "0.01 in", "K_c": "72 ksi*in^0.5"}
    for loading, count in ((inside, 0), (outside, 2)):
        text = built_text(note(tmp_path, calc(CURVE + growth(**loading))))
        assert text.count("end segment is extended") == count


@pytest.mark.parametrize(
    ("t", "at", "shape"),
    [
        ("1.27 mm", "hole", "through"),
        ("1.3 mm", "notch", "corner"),
        ("1/8 in", "surface", "through"),
        ("3.2 mm", "surface", "surface"),
    ],
)
def test_shape_of_the_initial_flaw(t, at, shape):
    assert values(f'F = initial_flaw({t}, at="{at}")')["F.shape"] == shape


def test_the_example_report_gives_the_panels_life():
    results = stressdoc.check(ROOT / "reports" / "cracked-panel")
    assert (results.status, results.diagnostics) == (0, ())
    assert results.values["panel.G.N"].value == approx(6343.4, rel=1e-5)


SHORT_EDGE = {"geometry": '"edge"', "W": "10 mm", "S_max": "10 MPa"}


def test_growth_may_be_stopped_where_beta_ends():
    assert values(growth(**SHORT_EDGE, a_max="6 mm"))["G.a_cr"] == 6


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (growth(**SHORT_EDGE), "ends at a/W = 0.6"),
        (growth(**SHORT_EDGE, a_0="7 mm"), "ends at a/W = 0.6"),
        (growth(geometry='"centre"', W="2 mm"), "reaches the edge"),
        (growth(geometry='"centre"'), "needs `W`"),
        (growth(geometry='"center"'), "no geometry"),
        (growth(geometry=1.12), "name in quotes"),
        (growth(geometry='"edge"', beta=1), "both given"),
        (growth(r="3 mm"), "has no hole"),
        (growth(beta=1, tips=3), "1 or 2 tips"),
        (growth(F_ty="300 MPa"), "needs a width"),
        (growth(beta=1, W="50 mm", F_ty="90 MPa"), "no crack at all"),
        (growth(S_max="-10 MPa", S_min="-50 MPa"), "never tensile"),
        (growth(S_min="150 MPa"), "above `S_max`"),
        (growth(K_c="1e300 MPa*m^0.5"), "out of all proportion"),
        (growth(at="1e300 MPa*m^0.5"), "too long or too short"),
        (growth(m=None), "one growth law"),
        (CURVE + growth(curve="growth"), "one growth law"),
        (CURVE.replace("13", "6") + growth(**OWN_CURVE), "rise from row to row"),
        (CURVE.replace("] in", "]") + growth(**OWN_CURVE), "and a length"),
        (growth(after=1e9), "critical before"),
        (growth(a_detect="5 mm"), "both `a_detect` and `scatter`"),
        ("b = table(a=[0, 9] mm, beta=[1, 1])\n" + growth(geometry="b"), "not yet critical"),
        ("b = table(a=[2, 90] mm, beta=[1, 1])\n" + growth(geometry="b"), "covers 2.000"),
        ("b = table(x=[0, 1], beta=[1, 1])\n" + growth(geometry="b"), "wrong columns"),
        ("R = rainflow([5, 5] MPa)\n" + growth(S_max="R.S_max", n="R.n"), "no cycles"),
    ],
)
def test_refusals(code, words):
    assert words in error(code).message


def test_a_vanishing_beta_is_refused():
    usual = ", ".join(f"{name}={value}" for name, value in USUAL.items())
    assert "`beta` is so small" in error(f"G = crack_growth({usual}, beta=1e-200)").message


def test_a_table_of_beta_against_the_whole_length_is_refused():
    code = 'C = stress_intensity(S=100 MPa, a=10 mm, geometry=table("b.csv"))'
    assert "halve" in error(code, {"b.csv": "2a [mm],beta\n0,1\n40,2\n"}).hint
