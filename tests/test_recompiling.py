"""A compile that remembers the last one gives what a fresh compile gives."""

import random

from stressdoc.report.compiler import Memory, compile_report
from stressdoc.results import Results
from tests.helpers import calc, report

# Each line of two sections, in the forms that an edit may give it.
LINES = {
    "a": [
        ["P = 3 kN", "P = 4 kN", "P = 3 mm", "P = (", "", "P(x) = x"],
        ["A = 10 mm^2", "A = 0 mm^2", "A = 10 mm^2  # [@nowhere]"],
        ["f = P / A", "f = P / A -> ksi", "f = b.F / A"],
        ["g(x) = 2 * x", "g(x) = 3 * x * sin(1)", "g = 2"],
        ["s = sin(30 deg)", "s = sin(30)", "s = g(2)"],
        ["margin(400 MPa, f)", "MS = margin(400 MPa, f, factor=0.9)", "MS_1 = 1"],
    ],
    "b": [
        ["", "# A remark", "a = 1"],
        ['rows = table("rows.csv")'],
        ["F = a.P * 2", "F = rows.F", "F = a.f * a.A", "F = a.g(1 N)"],
        ["MS = margin(5 kN, F)", "require(F < 7 kN)"],
    ],
}
SETTINGS = ["", 'units = "US"', "digits = 6"]


def test_random_edits_give_the_same_results_with_and_without_memory(tmp_path):
    chance, memory, statuses = random.Random(1), Memory(), set()
    texts = {key: [forms[0] for forms in lines] for key, lines in LINES.items()}
    for edit in range(300):
        key = chance.choice("ab")
        at = chance.randrange(len(LINES[key]))
        texts[key][at] = chance.choice(LINES[key][at][: chance.choice([1, 2, 9])])
        sections = {key: f"# {key}\n" + calc("\n".join(lines)) for key, lines in texts.items()}
        rows = {"rows.csv": f"case,F [kN]\nA,1\nB,{edit // 7}\n"}
        report(tmp_path, sections, SETTINGS[edit // 20 % 3], rows)
        fresh = Results(compile_report(tmp_path)).to_dict()
        assert Results(compile_report(tmp_path, memory=memory)).to_dict() == fresh
        statuses.add(fresh["status"])
    assert statuses == {0, 1, 2}


def test_only_what_an_edit_touches_is_worked_again(tmp_path):
    def steps(load):
        sections = {"a": "# A\n" + calc(f"P = {load} N"), "b": "# B\n" + calc("x = a.P\ny = 2 * 3")}
        return compile_report(report(tmp_path, sections), memory=memory).steps

    memory = Memory()
    before, after = steps(1), steps(2)
    assert [name for name in after if after[name] is before[name]] == ["b.y"]
