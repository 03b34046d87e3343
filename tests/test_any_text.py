"""Arbitrary text gives a result or a diagnostic: never a crash, and never a hang."""

import faulthandler
import json
import random

import pytest

import stressdoc
from tests.helpers import SKETCH, calc, note

each = str.split

DEFINED = """\
a = 2
d = 5 mm
P = 3 kN
T = 20 degC
z = 0
v = [1, 2, 3] kN
long = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14]
rows = table(case=["A", "B"], F=[1, -2] kN, name=["x", "y"])
nobody = 1 > [2, 3]
grid = [rows.F, 2 * rows.F]
high = margin(1 N, 0 N)
f(x) = x^2
top(x) = max(x)
"""
ATOMS = [
    *each("a d P T z v long rows rows.F rows.name nobody grid high n.a pi true none"),
    *["0", "1", "2.5", "1e308", "1e-308", "3/16 in", "2 m^2", "30 deg", "0 degF", "5 %", "60 rpm"],
    *['"A"', '""', '"<b>$x$"', "[1, 2]", '["A", "B"]'],
]
FORMS = [
    *(f"{{}} {operator} {{}}" for operator in each("+ - * / ^ < >= == != and or")),
    *(f"{name}({{}})" for name in each("sqrt abs min sum mean exp ln tan acos floor f top")),
    *["({})", "-{}", "not {}", "[{}, {}]", "[{}] kN", "({})[{}]", "({}).F", "max({}, {})"],
    *["{} if {} else {}", "{} if rows.F > 0 else {}", "{} if a > 3 else {}", "atan2({}, {})"],
    *["margin({}, {})", "margin({}, {}, factor={})", "margin(P, rows.F, required={})"],
    *["interaction([{}, {}], [2, {}])", "interaction({}, {})", "require({})", "require({}, {})"],
    *["accept({}, {})", "where({}, {})", "table(k={}, w={})", "plot(x={}, y={})", "lug({})"],
]
SCRAPS = [
    *ATOMS,
    *"+-*/^()[],.=<>#\"'\\{}$@!%°·√×²⁻½㎟１₁π_|&;:\t\n\n\u00a0\u200b\u202e\x07\u0301板",
    *["->", "**", " if ", " else ", "digits", "mm", "N", "K", "e", "9" * 30, "margin(", "x = "],
]
MARKDOWN = [
    *"#*_-+>`~|[]()<>!{}$\\&:=\t \n\n\n",
    *["\n\n", "\n# ", "\n## ", "\n- ", "\n1. ", "\n    ", "\n> ", "\n```\n", "\n---\n", "**"],
    *["{{ a }}", "{{ rows.F }}", "{{ a * d -> in }}", "[#a]", "[#rows]", "[@r, p. 1]", "{#x}"],
    *["![c](s.svg)", "[t](http://x.invalid)", "<http://x.invalid>", "<b>", "&#0;", "<!--", "word"],
    *["\n| h | i |\n|-|:-:|\n| 1 | 2 |\n", "\nTable: t\n", "$x^2$", "$$\\frac{a}{b}$$", "板厚"],
]
LATEX = [
    *"x1^_{}&()[]|.,' -=",
    *(f"\\{name} " for name in each("frac sqrt left right hat bar sum alpha text mathbf over")),
    *(f"\\{end}{{{name}}}" for end in ("begin", "end") for name in ("cases", "bmatrix", "aligned")),
    *["\\\\", "{x}", "{}", "\\left(", "\\right)", "\\right.", "\\,", "\\binom", "\\underbrace"],
]


def formula(chance, depth):
    if depth == 0 or chance.random() < 0.2:
        return chance.choice(ATOMS)
    form = chance.choice(FORMS)
    return form.format(*(formula(chance, depth - 1) for _ in range(form.count("{}"))))


def scraps(chance, pieces, most):
    return "".join(chance.choices(pieces, k=chance.randint(1, most)))


def calc_line(chance, at):
    line = formula(chance, chance.randint(1, 3))
    line += chance.choice(["", "", "", "", " -> kN", " -> deg", " -> digits=15"])
    if chance.random() < 0.3:
        cut = chance.randint(0, len(line))
        line = line[:cut] + scraps(chance, SCRAPS, 4) + line[cut + chance.randint(0, 3) :]
    return f"y{at} = {line}"


def lines_of(kind, chance):
    if kind == "calc":
        return ["```calc", *(calc_line(chance, at) for at in range(250)), "```"]
    if kind == "latex":
        return [f"$${scraps(chance, LATEX, 7)} $$\n" for _ in range(150)]
    return [scraps(chance, MARKDOWN, 10) for _ in range(100)]


def survive(folder, kind, seed, suffix=".html"):
    """Take out each line that is refused, until the rest builds. Gives how many lines did."""
    lines = (calc(DEFINED) + "\n".join(lines_of(kind, random.Random(seed)))).split("\n")
    while True:
        text = "\n".join(lines)
        path = note(folder, text, {"s.svg": SKETCH}, '[references.r]\ntitle = "R"')
        results = stressdoc.build(path, folder / f"out{suffix}")
        json.dumps(results.to_dict(), allow_nan=False)
        if results.status != 2:
            return sum(map(bool, lines)) - DEFINED.count("\n")
        before = list(lines)
        for problem in results.diagnostics:
            assert problem.hint
            assert problem.code != "solver-failed", problem
            if problem.severity == "error":
                assert problem.line > 4, problem
                lines[problem.line - 5] = ""
        assert lines != before, results.diagnostics


@pytest.fixture(autouse=True)
def _a_hang_fails():
    faulthandler.dump_traceback_later(600, exit=True)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", ["calc", "markdown", "latex"])
def test_any_text_gives_a_page_or_a_diagnostic(tmp_path, kind, seed):
    assert survive(tmp_path, kind, seed, ".html" if seed else ".pdf") > 15
