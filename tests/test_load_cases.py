"""The example report, against a calculation that shares no code with stressdoc."""

import csv
import math

import pytest

import stressdoc
from tests.helpers import ROOT

REPORT = ROOT / "reports/load-cases"


def rows(name):
    return list(csv.reader((REPORT / "data" / name).read_text().splitlines()))


def test_the_chart_is_the_formula_that_the_report_states():
    for ratio, supported, clamped in (map(float, row) for row in rows("shear-buckling.csv")[1:]):
        assert supported == pytest.approx(5.35 + 4 / ratio**2, abs=5.1e-4)
        assert clamped == pytest.approx(8.98 + 5.6 / ratio**2, abs=5.1e-4)


def test_the_margins_and_their_cases():
    a, b, t = 290, 170, 2.8
    reference = math.pi**2 * 72_000 / (12 * (1 - 0.33**2)) * (t / b) ** 2
    buckling, rupture = {}, {}
    for case, _, V, P in rows("web-loads.csv")[2:]:
        shear, direct = (1000 * float(load) / (b * t) for load in (V, P))
        R_s = shear / ((5.35 + 4 * (b / a) ** 2) * reference)
        R_c = max(-direct, 0) / (4 * reference)
        buckling[case] = 2 / (R_c + math.hypot(R_c, 2 * R_s)) - 1
        rupture[case] = 420 / math.sqrt(direct**2 + 3 * shear**2) - 1
    results = stressdoc.check(REPORT, strict=True)
    assert (results.status, results.diagnostics, len(rupture)) == (0, (), 72)
    for margin, expected in zip(results.margins, (buckling, rupture), strict=True):
        assert margin.case == min(expected, key=expected.get)
        # Straight lines between the chart's points lie up to 0.25 % above the formula.
        assert 1 + margin.value == pytest.approx(1 + expected[margin.case], rel=2.5e-3)
