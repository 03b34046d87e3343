"""`margin`, `interaction`, `require` and `accept`, and the summary that lists them."""

import pytest
from scipy.optimize import brentq

import stressdoc
from tests.helpers import built_html, calc, check, error, note, report, warning_codes, words

CASES = 'loads = table(case=["A", "B", "C"], P=[1, 4, 0] kN)\n'


@pytest.mark.parametrize(
    ("arguments", "shown", "status"),
    [
        ("112 ksi, 238.33 MPa, factor=1.15", "+1.81", 0),
        ("1.0064 N, 1 N", "+0.00", 0),
        ("0.999 N, 1 N", "-0.01", 1),
        ("1.0999 N, 1 N", "+0.09", 0),
        ("7.62 mm, 0.3 in", "+0.00", 0),
        ("0.3 in, 7.62 mm", "+0.00", 0),
        ("115 N, 100 N, factor=1.15", "+0.00", 0),
        ("0.99999999 N, 1 N", "-0.01", 1),
        ("-200 N, -100 N", "+1.00", 0),
        ("applied=1 N, allowable=3 N", "+2.00", 0),
        ("1 N, 0 N", "High", 0),
        ("1 N, 0", "High", 0),
        ("0, 1 N", "-1.00", 1),
        ("115 N, 100 N, required=0.15", "+0.15", 0),
        ("114.9 N, 100 N, required=15 %", "+0.14", 1),
        ('1 N, 2 N, waiver="Shown by test"', "-0.50", 0),
    ],
)
def test_margin(arguments, shown, status):
    results = check(f"MS = margin({arguments})")
    assert (results.margins[0].shown, results.status) == (shown, status)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("margin(1 N, -1 N)", "abs(…), or leave out the other sign with max(…, 0)"),
        ("margin(1 MPa, 1 N)", "a stress but the applied value is a force"),
        ("margin(2 N, 1 N, 1.15)", "options by name"),
        ("margin(2 N, 1 N, facter=1.15)", "`factor`"),
        ("margin(2 N, 1 N, factor=0)", "above zero"),
        ("margin(2 N, 1 N, factor=1 N)", "plain number"),
        ('margin(2 N, 1 N, basis="yield")', "limit, ultimate"),
        ("margin(2 N, 1 N, required=-0.1)", "waiver"),
        ('margin(1 N, 2 N, waiver=" ")', "say why"),
        (f'{CASES}margin(9 kN, loads.P, case="A")', "its own critical case"),
        ("interaction([0.5, -0.1], [2, 2])", "negative"),
        ("interaction([0.5, 0.1], [2])", "one exponent for each"),
        ("interaction([1 N], [2])", "plain number"),
        ('require(1, "x")', "true or false"),
        ('accept("bare-angle")', "needs `reason`"),
    ],
)
def test_refusal(code, cause):
    refusal = error(code)
    assert cause in f"{refusal.message} {refusal.hint}"


def test_a_factor_below_one_is_a_warning():
    assert warning_codes("margin(2 N, 1 N, factor=0.15)") == ["factor-below-one"]


def test_a_margin_over_cases_is_the_lowest_and_names_its_case():
    results = check(f"{CASES}MS = margin(6 kN, loads.P)")
    assert (results.margins[0].value, results.margins[0].case) == (0.5, "B")
    assert results.to_dict()["values"]["n.MS"]["value"] == [5, 0.5, "inf"]


@pytest.mark.parametrize(
    ("ratios", "exponents"),
    [([0.5, 0.6], [2, 3]), ([0.9, 0.9], [1, 1]), ([0.3, 0, 2], [0.5, 2, 1.75]), ([1e-6], [8])],
)
def test_interaction_finds_the_load_multiple(ratios, exponents):
    pairs = list(zip(ratios, exponents, strict=True))
    multiple = brentq(lambda k: sum((k * R) ** n for R, n in pairs) - 1, 0, 1e7, xtol=1e-14)
    (margin,) = check(f"interaction({ratios}, {exponents}, factor=1.15)").margins
    assert margin.value == pytest.approx(multiple / 1.15 - 1, rel=1e-10)


def test_interaction_over_cases():
    code = f"{CASES}interaction([loads.P / 10 kN, 0.3], [2, 2])"
    (margin,) = check(code).margins
    assert (margin.value, margin.case) == (pytest.approx(1), "B")


def test_require_fails_the_run_unless_waived():
    assert check('require(2 > 1, "Thick enough")').status == 0
    assert check('require(1 > 2, "Thick enough", waiver="By test")').status == 0
    results = check(f'{CASES}require(loads.P < 2 kN, "Light")')
    assert (results.status, results.requirements[0].case) == (1, "B")


def test_accept_answers_a_warning_in_its_own_section_only(tmp_path):
    answered = calc('x = sin(1)\naccept("bare-angle", "It is radians")')
    assert stressdoc.check(note(tmp_path, calc("x = sin(1)")), strict=True).status == 2
    assert stressdoc.check(note(tmp_path, answered), strict=True).status == 0
    assert words(built_html(tmp_path / "n.md")).count("It is radians") == 2
    folder = report(tmp_path, {"a": f"# A\n{answered}", "b": f"# B\n{calc('x = sin(1)')}"})
    still_open = [d.file for d in stressdoc.check(folder).diagnostics if d.code == "bare-angle"]
    assert still_open == ["sections/b.md"]


def test_accept_never_answers_an_error():
    assert error('x = 1 / 0\naccept("division-by-zero", "Fine")').code == "division-by-zero"


def test_an_accept_that_answers_nothing_is_a_warning():
    wrong, left = check('accept("bare-angel", "x")\ny = sin(1)').diagnostics
    assert (wrong.code, wrong.hint) == ("unused-accept", "did you mean `bare-angle`?")
    assert left.code == "bare-angle"


def test_the_summary_lists_every_margin_and_marks_the_lowest(tmp_path):
    first = """
        margin(3 kN, 1 kN, factor=1.5, mode="Shear", location="Pin", case="LC-1", basis="limit")
        margin(1 N, 2 N, mode="Bearing", waiver="Shown by test")
        require(1 > 2, "Thick enough")
    """
    second = f'{CASES}margin(4.4 kN, loads.P, mode="Tension", required=0.15)'
    page = built_html(
        report(tmp_path, {"a": f"# Lug\n{calc(first)}", "b": f"# Tie\n{calc(second)}"})
    )
    margins, unmet, warnings = (t for t in page.iter("table") if "summary" in t.get("class"))
    assert [[words(cell) for cell in row] for row in margins.iter("tr")][1:] == [
        ["5.1 Lug"],
        ["Pin", "LC-1 (limit)", "Shear", "1.000 kN", "3.000 kN", "1.50", "+1.00", "(5.1-1)"],
        ["—", "—", "Bearing", "2.000 N", "1.000 N", "1.00", "−0.50 ◀FAILS", "(5.1-2)"],
        ["Waived: Shown by test"],
        ["5.2 Tie"],
        ["—", "B", "Tension", "4.000 kN", "4.400 kN", "1.00", "+0.10(≥ +0.15)FAILS", "(5.2-2)"],
    ]
    assert "Thick enough" in words(unmet)
    assert "the chapter Purpose is missing" in words(warnings)
    assert "Checks that fail: 2" in words(page.find(".//div[@class='cover']"))
