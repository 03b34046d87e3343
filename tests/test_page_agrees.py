"""Random formulas: the source, the symbols and the numbers on the page all give the result."""

import itertools
import math
import random
import re

import pytest

import stressdoc
from tests.helpers import built_html, calc, note, problems
from tests.mathml_reader import UNITS, Cases, evaluate, sides, value

INPUTS = """\
a = 2.5
b = -3
c = 1.25e-4
k = 1 / 3
d = 15.9 mm
t = 3/16 in
u = -0.04 m
P = 36 kN
Q = -250 lbf
s = P / (d * t) -> ksi
theta = 30 deg
cases = table(case=["A", "B", "C"], F=[1.5, -22.25, 7] kN, r=[0.3, 2, -1.1])
F = cases.F * k
r = cases.r
"""
EXACT = {"a": 2.5, "b": -3, "c": 1.25e-4, "k": 1 / 3, "d": 15.9, "t": 25.4 * 3 / 16, "u": -40}
EXACT |= {"P": 36e3, "Q": -250 * UNITS["lbf"], "θ": math.pi / 6}
EXACT["s"] = EXACT["P"] / (EXACT["d"] * EXACT["t"])
BY_CASE = {"F": [500, -22250 / 3, 7000 / 3], "r": [0.3, 2, -1.1]}
# By the powers of force and length: names, then typed numbers with their Python.
LEAVES = {
    (0, 0): [
        "a",
        "b",
        "c",
        "k",
        "r",
        "pi",
        "2",
        "7",
        "0.35",
        "1.5e3",
        "sum(r)",
        ("(15 %)", "0.15"),
    ],
    (0, 1): ["d", "t", "u", ("2 mm", "2"), ("0.5 in", "12.7"), ("(5/8 in)", "15.875")],
    (1, 0): ["P", "Q", "F", "max(F)", ("3 kN", "3e3")],
    (0, 2): [("2 m^2", "2e6")],
    (1, -2): ["s", ("4 N/mm^2", "4")],
    (1, 1): [("20 N*m", "2e4")],
}
CHOICE, SUM, PRODUCT, SIGN, POWER, ATOM = range(6)


class Formulas:
    """Writes one formula twice, for stressdoc and for Python, with few brackets."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def fill(self, form, *parts):
        return tuple(form.format(*(part[at] for part in parts)) for at in (0, 1))

    def make(self, kind, depth, needed=CHOICE):
        texts, level = self.bare(kind, depth)
        return self.fill("({})", texts) if level < needed or self.random.random() < 0.05 else texts

    def bare(self, kind, depth):
        pick = self.random.choice
        if depth <= 0:
            return self.leaf(kind)

        def part(kind, needed=CHOICE):
            return self.make(kind, depth - pick([1, 1, 2, 9]), needed)

        other = pick(list(LEAVES))
        rest, both = (
            tuple(x + sign * y for x, y in zip(kind, other, strict=True)) for sign in (-1, 1)
        )
        plain = (0, 0)
        forms = [
            ("{} + {}", SUM, (kind, SUM), (kind, PRODUCT)),
            ("{} - {} - {}", SUM, (kind, SUM), (kind, PRODUCT), (kind, PRODUCT)),
            ("{} * {}", PRODUCT, (rest, PRODUCT), (other, SIGN)),
            ("{} / {}", PRODUCT, (both, PRODUCT), (other, SIGN)),
            ("{} / {} / {}", PRODUCT, (kind, PRODUCT), (plain, SIGN), (plain, SIGN)),
            ("{} / {} * {}", PRODUCT, (kind, PRODUCT), (other, SIGN), (other, SIGN)),
            ("-{}", SIGN, (kind, SIGN)),
            ("abs({})", ATOM, (kind, CHOICE)),
            (pick(["max({}, {})", "min({}, {})"]), ATOM, (kind, CHOICE), (kind, CHOICE)),
            ("sqrt(abs({}))", ATOM, ((2 * kind[0], 2 * kind[1]), CHOICE)),
            ("({})**2 / {}", PRODUCT, (kind, CHOICE), (kind, SIGN)),
            ("{} * sin(theta)", PRODUCT, (kind, PRODUCT)),
            (
                "{} if {} > 1.01 * {} else {}",
                CHOICE,
                (kind, SUM),
                (other, SUM),
                (other, SIGN),
                (kind, CHOICE),
            ),
        ]
        if kind == plain:
            forms += [
                ("{}**{}", POWER, (plain, ATOM), (plain, SIGN)),
                ("{}**-2", POWER, (plain, ATOM)),
                (pick(["ln({})", "floor({})", "ceil({})"]), ATOM, (plain, CHOICE)),
            ]
        form, level, *parts = pick(forms)
        return self.fill(form, *(part(*wanted) for wanted in parts)), level

    def leaf(self, kind):
        if kind not in LEAVES:
            return self.fill("P**{} * d**{}".format(*kind)), PRODUCT
        leaf = self.random.choice(LEAVES[kind])
        return ((leaf, leaf), ATOM) if isinstance(leaf, str) else (leaf, POWER)


def variables(case):
    found = dict(EXACT, theta=EXACT["θ"])
    for name, entries in BY_CASE.items():
        found[name] = Cases(entries["ABC".index(case)])
        found[name].all_cases = entries
    return found


def is_tame(python):
    """Real, of a usable size, and not the noise that is left when large terms cancel."""
    try:
        for case, nudge in itertools.product("ABC", (1e-13, -3e-13, 7e-13)):
            exact = variables(case)
            moved = exact | {name: EXACT[name] * (1 + nudge * at) for at, name in enumerate(EXACT)}
            first, second = evaluate(python, exact), evaluate(python, moved)
            if not (1e-30 < abs(float(first)) < 1e30 and math.isclose(first, second, rel_tol=1e-9)):
                return False
    except (ArithmeticError, ValueError, TypeError):
        return False
    return True


def check_page(folder, seed, count):
    maker = Formulas(seed)
    made = (maker.make(maker.random.choice(list(LEAVES)), 1 + at % 7) for at in range(count))
    formulas = {
        f"y{at}": (source, python)
        for at, (source, python) in enumerate(made)
        if is_tame(re.sub(r"(?<![\w.])(\d+)(?![\w.])", r"\1.0", python))
    }

    def written():
        lines = [f"{name} = {source}" for name, (source, _) in formulas.items()]
        return note(folder, calc(INPUTS + "\n".join(lines)))

    for refusal in problems(stressdoc.check(written())):
        # Python hides a complex number inside abs(), and reads 7 / 2 mm without a doubt.
        assert refusal.code in ("complex-result", "ambiguous-number"), refusal
        formulas.pop(refusal.source_line.split()[0], None)
    page = built_html(written())
    read = 0
    for name, (source, python) in formulas.items():
        if not (equation := sides(page, name))[1:]:
            continue  # an input
        read += 1
        tests = [side[1:] for side in equation if side[0] == "since"]
        _, symbols, *numbers, result = equation[: len(equation) - len(tests)]
        case = result.pop()[1] if "largest of" in result[-1] else "A"
        exact = evaluate(python, variables(case))
        assert value(symbols, variables(case)) == pytest.approx(exact, rel=1e-8), source
        printed = value(result, {})
        if printed == 0 and abs(exact) < 1e-12:
            continue  # an exact cancellation, of which Python leaves dust
        assert printed == pytest.approx(exact, rel=5.001e-4), source
        figures = next(mark for mark in result if mark[0].isdigit()).replace(".", "").lstrip("0")
        last_digit = abs(printed) / int(figures[:4].ljust(4, "0"))
        for side in numbers:
            assert abs(value(side, {}) - printed) <= 1.001 * last_digit, source
        for *test, answer in tests:
            assert value(test, {}) == (answer == "is true"), source
    return read


def test_the_page_read_back_gives_the_printed_result(tmp_path):
    assert check_page(tmp_path, 1, 250) > 150
