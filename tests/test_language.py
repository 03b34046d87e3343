"""The rules of a calc block, and how it prints."""

import math

import pytest

import stressdoc
from tests.helpers import built_html, calc, check, error, note, problems, report, values, words
from tests.mathml_reader import shown

CASES = 'loads = table(case=["A", "B", "C"], P=[1, -4, 3] kN)\n'


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1 + 2 * 3 - 4 / 8", 6.5),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("-2^2", -4),
        ("2^1/2", 1),
        ("8 / 2 * 4", 16),
        ("1 < 2 <= 2 != 3", True),
        ("1 < 2 < 2", False),
        ("true or false and false", True),
        ("not 1 > 2 and 1 ≠ 2", True),
        ("false and 1 / 0 > 1", False),
        ('"a" == "a"', True),
        ("1 if false else 2 if true else 3", 2),
        ("1 / 0 if false else 4", 4),
        ("[1, 2, 3] kN * 2 -> kN", [2, 4, 6]),
        ("[1 in, 2 mm] -> mm", [25.4, 2]),
        ("[5, 6, 7][1]", 5),
        ("sqrt(9 mm^2)", 3),
        ("abs(-2 N)", 2),
        ("min(1 in, 30 mm)", 25.4),
        ("max([1, 5, 2])", 5),
        ("max([-1, 5] N, 0)", [0, 5]),
        ("sum([1, 2, 6])", 9),
        ("mean([1, 2, 6])", 3),
        ("mean(1, 2)", 1.5),
        ("ln(exp(2))", 2),
        ("log10(1000)", 3),
        ("cos(90 deg)", 0),
        ("tan(pi / 4)", 1),
        ("sec(60 deg) + csc(30 deg) + cot(45 deg)", 5),
        ("asin(0.5) + acos(0.5) + atan(1)", 135),
        ("atan2(1 mm, -1 mm)", 135),
        ("sinh(1) + cosh(1)", math.e),
        ("asinh(sinh(2)) + acosh(1) + atanh(tanh(0.5))", 2.5),
        ("floor(0.3 / 0.1) + ceil(2.01)", 6),
        ("floor(-1.5)", -2),
        ("(1 +\n  2) * [3,  # a note\n 4]", [9, 12]),
        ("0.1 + 0.2 - 0.3", 0),
    ],
)
def test_operators_and_functions(formula, expected):
    assert values(f"x = {formula}")["x"] == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("code", "problem", "cause"),
    [
        ("x = log(10)", "unknown-function", "`ln`"),
        ("x = sqroot(4)", "unknown-function", "`sqrt`"),
        ("x = [1,500, 2,300]", "ambiguous-number", "comma"),
        ("x = max(1,2)", "ambiguous-number", "comma"),
        ("t = 1\nx = 2 t", "syntax", "never multiplies"),
        ("x = 2π", "syntax", "never multiplies"),
        ("x = 2 (1 + 1)", "syntax", "never multiplies"),
        ("t = 1\nx = t(1 + 1)", "unknown-function", "to multiply"),
        ("x = (1 + 2", "syntax", "never closed"),
        ("x = 1 +\n", "syntax", "in brackets"),
        ("x = 1\n+ 2", "syntax", "no name"),
        ("x = 1; y = 2", "syntax", "one statement a line"),
        ("x = 1\nx = 2", "duplicate-name", "line 2"),
        ("sigma_a = 1\nσ_a = 2", "duplicate-name", "print the same"),
        ("P = 1\n\u03a1 = 2", "duplicate-name", "print the same"),
        ("c = 1\n\u0441 = 2", "duplicate-name", "print the same"),
        ("① = 5", "syntax", "U+2460"),
        ("pi = 3", "syntax", "part of the language"),
        ("max(a) = a", "duplicate-name", "built-in"),
        ("width = 1\nx = widht", "unknown-name", "`width`"),
        ("a = b\nb = c\nc = a\nd = a", "cycle", "a -> b -> c -> a"),
        ("a = b\nb = a + c\nc = a", "cycle", "a -> b -> a"),
        ("f(x) = f(x)", "cycle", "f -> f"),
        ("f(a) = a\nx = f(1, 2)", "arguments", "f(a)"),
        ("f(a) = 1 / a\nx = f(0)", "division-by-zero", "in `f` (line 2)"),
        ("f(a) = margin(a, 1)", "syntax", "line of its own"),
        ("x = [1, 2][0]", "unknown-label", "from 1 to 2"),
        ("x = [1, 2] + [1, 2, 3]", "length-mismatch", "2 meets a list of 3"),
        (f"{CASES}x = loads.P * [1, 2, 3]", "label-mismatch", "never by position"),
        ("x = 1 if 2 else 3", "type", "true or false"),
        ("x = 1 mm if true else 1 N", "unit-mismatch", "one branch"),
        ("x = 1 -> digits=16", "syntax", "1 to 15"),
        ("x = __import__('os')", "unknown-function", "__import__"),
    ],
)
def test_refusal(code, problem, cause):
    refusal = error(code)
    assert refusal.code == problem
    assert cause in f"{refusal.message} {refusal.hint}"


def test_names_are_defined_in_any_order_and_keep_their_dependencies():
    value = check("f = P / (D * D)\nD = 2 mm\nP = 8 N").values["n.f"]
    assert (value.value, value.depends, value.line) == (2, ("n.P", "n.D"), 2)


def test_a_chain_of_thousands_of_steps_evaluates():
    lines = [f"x{at} = x{at + 1} + 1" for at in range(3000)]
    assert values("\n".join([*lines, "x3000 = 0"]))["x0"] == 3000


@pytest.mark.parametrize(
    "name", ["N", "m", "t", "g", "e", "E", "lambda", "in", "max", "lug", "板厚"]
)
def test_any_name_is_free(name):
    found = values(f"{name} = 3\nx = max({name}, 2) * 2 N -> N\ny = 2 m")
    assert (found["x"], found["y"]) == (6, 2)


def test_own_functions_take_names_and_work_case_by_case():
    code = f"{CASES}k = 2\nf(a, b) = k * a - b\nx = f(b=1, a=3)\ny = f(loads.P, 0) -> kN"
    assert (values(code)["x"], values(code)["y"]) == (5, [2, -8, 6])


def test_a_branch_fails_only_in_the_cases_that_take_it():
    code = f'{CASES}x = sqrt(loads.P / 1 kN) if loads.P > 0 else 0\ny = x["C"]'
    assert values(code)["x"] == [1, 0, math.sqrt(3)]
    assert values(code)["y"] == math.sqrt(3)
    assert "(B)" in error(f"{CASES}x = sqrt(loads.P / 1 kN)").message


def test_vectors_combine_by_label():
    other = 'more = table(case=["C", "A", "B"], P=[30, 10, 20] kN)\n'
    value = check(f"{CASES}{other}x = loads.P + more.P").values["n.x"]
    assert dict(zip(value.cases, value.value, strict=True)) == {"A": 11, "B": 16, "C": 33}


def two_sections(folder, first, second):
    sections = {"50-lug": f"# Lug\n{calc(first)}", "51-skin-joint": f"# Skin\n{calc(second)}"}
    return stressdoc.check(report(folder, sections))


def test_a_dot_reaches_another_section(tmp_path):
    found = two_sections(tmp_path, "P = skin_joint.P\nf(x) = 2 * x", "P = 3 N\nQ = lug.f(lug.P)")
    assert found.values["skin_joint.Q"].value == 6
    assert found.values["lug.P"].depends == ("skin_joint.P",)


def test_a_name_in_this_section_hides_a_section(tmp_path):
    found = two_sections(tmp_path, "P = 1", "lug = table(P=[7])\nQ = lug.P")
    assert found.values["skin_joint.Q"].value == [7]


def test_a_name_does_not_leak_between_sections(tmp_path):
    (refusal,) = problems(two_sections(tmp_path, "P = 1", "Q = P"))
    assert refusal.hint == "did you mean `lug.P`?"


def test_a_cycle_through_two_sections_is_shown(tmp_path):
    (refusal,) = problems(two_sections(tmp_path, "P = skin_joint.Q", "Q = lug.P"))
    assert refusal.message.endswith("lug.P -> skin_joint.Q -> lug.P")


def test_calls_that_print_get_names_of_their_own():
    code = "margin(2 N, 1 N)\nrequire(true)\nx = 2 * margin(3 N, 1 N)\ny = table(a=[4]).a"
    assert list(values(code))[:4] == ["MS_1", "require_1", "x_margin", "x"]
    assert (values(code)["x"], values(code)["y"], values(code)["y_table"]) == (4, [4], None)


def test_results_are_never_rounded_in_the_arithmetic():
    assert values("a = 1 / 3 -> digits=1\nb = 3 * a")["b"] == 1


PAGE = f"""
{CASES}
P = 36 kN  # Ultimate load [@loads, table 3]
D = 15.90 mm
F = 112 ksi
f = P / D^2
five = P / D^2 -> ksi, digits=5
third = 1 / 3 -> digits=2
near = 1000 + 1 / 7
gap = near - 1000
tie = 0.12345 * 10
count = ceil(2.5)
life = 1386.97 * 1
blocks = floor(life)
made = table(id=[1, 2], Q=[1, 2] / 3, R=[0.123456, 1])
Q = made.Q[1] + made.R[1]
P_2 = n.P
D_2 = n.D
F_2 = n.F
sigma_max = 1
σ_min = 1
Delta_K = 1
f' = 1
板厚 = 1
_1 = 5
symbols = sigma_max + σ_min + Delta_K + f' + 板厚 + _1
area(d) = pi * d^2 / 4
A = area(D)
MS = margin(F, f, factor=1.15)
twice = 2 * loads.P
MS_low = margin(1 kN, max(-twice, 0))
MS_high = margin(9 kN, max(twice, 0))
"""


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    settings = '[references.loads]\ntitle = "Loads"'
    return built_html(note(tmp_path_factory.mktemp("page"), calc(PAGE), settings=settings))


@pytest.mark.parametrize(
    "equation",
    [
        "f = ⟦⟦P⟧/⟦D^⟦2⟧⟧⟧ = ⟦⟦36kN⟧/⟦(15.90mm)^⟦2⟧⟧⟧ = 142.4MPa",
        "five = ⟦⟦P⟧/⟦D^⟦2⟧⟧⟧ = ⟦⟦36kN⟧/⟦(15.90mm)^⟦2⟧⟧⟧ = 20.653ksi",
        "third = ⟦⟦1⟧/⟦3⟧⟧ = 0.33",
        "gap = near−1000 = 1000.1429−1000 = 0.1429",
        "tie = 0.12345·10 = 1.235",
        "count = ⌈2.5⌉ = 3",
        "blocks = ⌊life⌋ = ⌊1386.97⌋ = 1386",
        "Q = made.Q[1]+made.R[1] = 0.3333+0.123456 = 0.4568",
        "P_2 = n.P = 36000N",
        "D_2 = n.D = 15.90mm",
        "F_2 = n.F = 112ksi = 772.2MPa",
        "symbols = σ_max+σ_min+ΔK+f^⟦′⟧+板厚+_1 = 1+1+1+1+1+5 = 10.00",
        "A = area(D) = area(15.90mm) = 198.6mm^⟦2⟧",
        "MS = ⟦⟦F⟧/⟦f·1.15⟧⟧−1 = ⟦⟦112ksi⟧/⟦142.4MPa×1.15⟧⟧−1 = +3.71",
        "twice = 2·loads.P = 2×(−4kN) = −8000N(B)twice = 2×3kN = 6000N(C)",
    ],
)
def test_equation(page, equation):
    assert shown(page, equation.split()[0]) == equation


def test_an_input_is_a_numbered_row_of_symbol_value_note_and_source(page):
    cells = [words(cell) for cell in page.find(".//*[@id='value-n.P']")]
    assert cells == ["P", "= 36 kN", "Ultimate load", "[1, table 3]", "(2)"]


def test_each_symbol_links_to_its_definition(page):
    step = page.find(".//*[@id='value-n.f']")
    assert [link.get("href") for link in step.iter("a")] == ["#value-n.P", "#value-n.D"]
    assert words(step).endswith("(5)")


def test_digits_in_the_settings(tmp_path):
    page = built_html(note(tmp_path, calc("x = 2 / 3"), settings="digits = 6"))
    assert shown(page, "x").endswith("0.666667")


def test_another_section_never_changes_the_cases_shown(tmp_path):
    first = f"# A\n{calc(CASES + 'F = 2 * loads.P' + chr(10) + 'margin(9 kN, max(F, 0))')}"
    second = f"# B\n{calc('margin(9 kN, max(-a.F, 0))')}"
    page = built_html(report(tmp_path, {"a": first, "b": second}))
    assert "(C)" in (text := words(page.find(".//*[@id='value-a.F']")))
    assert "(B)" not in text
