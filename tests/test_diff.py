"""`diff` compares meaning, and names the cause of each margin that moved."""

import random
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stressdoc
from tests.helpers import ROOT, SKETCH, TOML, calc, note, write
from tests.revision_helpers import (
    BEARING,
    BRACKET_A,
    BRACKET_B,
    altered,
    built,
    edit_json,
    refusal,
    report_of,
    run,
    run_json,
)

LOADS = "case,P [kN],Q [kN]\nA,10,1\nB,20,2\nC,15,3\n"
TABLE = 'loads = table("loads.csv")\nF = 50 kN\n'
LUG = """
t = 9.5 mm
P = 36 kN
L = lug(W=38.1 mm, D=15.9 mm, t=t, F_tu=76 ksi)
MS = margin(L.P_allow, P)
"""


def text_diff(folder, old, new, old_files=None, new_files=None):
    return run_json("diff", note(folder / "a", old, old_files), note(folder / "b", new, new_files))


def diff(folder, old, new, *files):
    return text_diff(folder, calc(old), calc(new), *files)


def causes(found):
    return {margin["id"]: margin["causes"] for margin in found["margins"]}


def changes(found, group):
    return {entry["id"]: entry["change"] for entry in found[group]}


def listed(found):
    return {key for key, entries in found.items() if isinstance(entries, list) and entries}


def test_the_json_of_one_changed_input(tmp_path):
    found = diff(tmp_path, BEARING, BEARING.replace("9.5", "9.1"))
    (margin,) = found["margins"]
    assert (found["format"], found["status"]) == (1, 1)
    assert (margin["id"], margin["change"], margin["causes"]) == ("n.MS", "changed", ["n.t"])
    assert margin["old"] == pytest.approx(772 * 15.9 * 9.5 / 41400 - 1)
    assert margin["new"] == pytest.approx(772 * 15.9 * 9.1 / 41400 - 1)
    assert found["values"][0] == {
        "id": "n.t",
        "change": "changed",
        "old": 9.5,
        "new": 9.1,
        "unit": "mm",
    }
    assert changes(found, "values") == {"n.t": "changed", "n.f": "changed"}
    assert found["sections"] == [{"id": "n", "change": "changed"}]


def test_the_docs_show_what_the_example_prints():
    done = run("diff", BRACKET_A, BRACKET_B)
    assert done.exit_code == 1
    assert done.stdout.strip() in (ROOT / "docs/revisions.md").read_text(encoding="utf-8")
    assert [stressdoc.check(path, strict=True).status for path in (BRACKET_A, BRACKET_B)] == [0, 0]


def test_forty_numbers_that_follow_are_one_cause_and_one_line(tmp_path):
    chain = "\n".join(f"f_{n} = f_{n - 1} * 1.01" for n in range(1, 41))
    code = f"f_0 = 10 MPa\n{chain}\nMS = margin(50 MPa, f_40)"
    paths = (note(tmp_path / n, calc(code.replace("10 MPa", f"{n} MPa"))) for n in ("10", "11"))
    text = run("diff", *paths).stdout
    assert "n.f_0" in text and "f_7" not in text
    assert "Values that follow from these changes: 40" in text


def test_newly_failing_margins_come_first(tmp_path):
    code = "P = 1\na = margin(9, P)\nb = margin(0.1, P)\nc = margin(1.5, P)"
    found = diff(tmp_path, code, code.replace("P = 1", "P = 2"))
    order = [(margin["id"], margin["newly_fails"]) for margin in found["margins"]]
    assert order == [("n.c", True), ("n.b", False), ("n.a", False)]


CHAIN = "a = 2\nb = 5\nc = 3\nm = max(a, b)\ny = m * c\nMS = margin(100, y)"


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({"a = 2": "a = 4", "c = 3": "c = 4"}, ["n.c"]),
        ({"a = 2": "a = 6", "c = 3": "c = 4"}, ["n.a", "n.c"]),
        ({"m * c": "c * m", "c = 3": "c = 4"}, ["n.c"]),
        ({"m * c": "m * c * 2", "c = 3": "c = 4"}, ["n.c", "n.y"]),
        ({"b = 5": "b = 500 %", "c = 3": "c = 4"}, ["n.c"]),
        ({"100, y": '100, y, mode="Shear"', "c = 3": "c = 4"}, ["n.c"]),
        ({"100, y": "100, y, factor=1.5"}, ["n.MS"]),
        ({"100, y": "100, y, required=9"}, ["n.MS"]),
        ({"m * c": "m * c * k\nk = 2"}, ["n.y", "n.k"]),
        ({"m * c": "m * a", "c = 3": "c = 4"}, ["n.y"]),
    ],
)
def test_only_an_edit_that_changed_a_value_on_the_way_is_a_cause(tmp_path, edits, expected):
    new = CHAIN
    for old, replacement in edits.items():
        new = new.replace(old, replacement)
    assert causes(diff(tmp_path, CHAIN, new)) == {"n.MS": expected}


def test_an_own_function_is_a_cause(tmp_path):
    code = "area(d) = pi * d^2 / 4\nMS = margin(area(5 mm), 10 mm^2)"
    assert causes(diff(tmp_path, code, code.replace("/ 4", "/ 8"))) == {"n.MS": ["n.area"]}


def test_within_a_solver_only_the_inputs_that_feed_the_result_are_causes(tmp_path):
    code = """
        t = 9.5 mm
        J = lug_joint(P_outer=90 kN, P_inner=90 kN, t_1=5 mm, t_2=t, gap=1 mm, D_pin=9.525 mm,
                      F_su=25 ksi, F_b=180 ksi)
        shear = margin(J.P_shear, 30 kN)
        bending = margin(J.P_bend, 30 kN)
    """
    new = code.replace("9.5 mm", "9 mm").replace("25 ksi", "20 ksi")
    assert causes(diff(tmp_path, code, new)) == {"n.shear": ["n.J"], "n.bending": ["n.t"]}


@pytest.fixture(scope="module")
def lug(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lug")
    return note(folder, calc(LUG)), built(folder / "n.md", folder / "n.pdf")


def test_a_pdf_differs_from_its_source_in_nothing(lug):
    assert run("diff", *lug).stdout == "No change.\n"


def made_by_another_version(moves):
    def edit(results):
        results["methods"]["n.L"]["version"] = 7
        if moves:
            results["values"]["n.L.P_allow"]["value"] *= 1.1
            margin = (results["margins"][0]["value"] + 1) * 1.1 - 1
            results["values"]["n.MS"]["value"] = results["margins"][0]["value"] = margin

    return lambda pdf: edit_json(pdf, "results.json", edit)


def test_a_solver_whose_version_changed_is_a_cause(lug, tmp_path):
    old = altered(lug[1], tmp_path / "old.pdf", made_by_another_version(moves=True))
    found = run_json("diff", old, lug[0])
    (margin,) = found["margins"]
    assert margin["causes"] == ["n.L"]
    assert margin["old"] + 1 == pytest.approx(1.1 * (margin["new"] + 1))
    assert "n.L method version 7 version 1" in " ".join(run("diff", old, lug[0]).stdout.split())
    assert run("diff", old, lug[0], "-o", tmp_path / "redline.html").exit_code == 1
    assert "P</i><sub>allow</sub> = 90230" in (tmp_path / "redline.html").read_text()
    assert "not-as-recorded" in run("whatif", old, "--set", "t=9 mm").stderr


def test_a_new_version_that_moves_nothing_is_listed_and_is_no_cause(lug, tmp_path):
    old = altered(lug[1], tmp_path / "old.pdf", made_by_another_version(moves=False))
    found = run_json("diff", old, note(tmp_path, calc(LUG.replace("36 kN", "40 kN"))))
    assert causes(found) == {"n.MS": ["n.P"]}
    assert found["methods"] == [{"id": "n.L", "change": "changed", "old": "7", "new": "1"}]


def table_diff(folder, code, loads, new_code=None):
    return diff(
        folder, TABLE + code, new_code or TABLE + code, {"loads.csv": LOADS}, {"loads.csv": loads}
    )


def test_a_cell_is_a_cause_and_a_new_critical_case_is_named(tmp_path):
    found = table_diff(tmp_path, "MS = margin(F, loads.P)", LOADS.replace("15", "25"))
    (margin,) = found["margins"]
    assert (margin["old_case"], margin["new_case"], margin["causes"]) == ("B", "C", ["n.loads"])
    assert found["tables"][0]["cells"] == [
        {"row": "C", "column": "P", "old": "15 kN", "new": "25 kN"}
    ]


@pytest.mark.parametrize(
    ("code", "loads", "expected"),
    [
        ("MS = margin(F, loads.P)", LOADS.replace("20,2", "20,9"), ["n.F"]),
        ("MS = margin(F, 2 * loads.P)", LOADS.replace("10,1", "11,1"), ["n.F"]),
        ('MS = margin(F, loads.P["A"])', LOADS.replace("20,2", "21,2"), ["n.F"]),
        (
            "s = where(loads, loads.P > 12 kN)\nMS = margin(F, s.P)",
            LOADS.replace("15", "16"),
            ["n.F"],
        ),
        (
            "s = where(loads, loads.Q > 1 kN)\nMS = margin(F, s.P)",
            LOADS.replace("20,2", "20,0"),
            ["n.loads", "n.F"],
        ),
        (
            "MS = margin(F, loads.P + mean(loads.P))",
            LOADS.replace("10,1", "11,1"),
            ["n.loads", "n.F"],
        ),
        ("MS = margin(F, loads.P)", LOADS + "D,30,1\n", ["n.loads", "n.F"]),
        ("MS = margin(F, loads.P)", LOADS.replace("B,20,2\n", ""), ["n.loads", "n.F"]),
    ],
)
def test_a_cell_is_a_cause_only_where_it_reaches_the_critical_case(tmp_path, code, loads, expected):
    found = table_diff(tmp_path, code, loads, (TABLE + code).replace("50 kN", "60 kN"))
    assert causes(found) == {"n.MS": expected}


def test_a_chart_is_compared_by_cell(tmp_path):
    code = 'K = chart("k.csv", x=1.5)\nMS = margin(K, 1)'
    files = ({"k.csv": f"x,K\n1,1\n2,{y}\n3,3\n"} for y in (2, 2.2))
    found = diff(tmp_path, code, code, *files)
    assert causes(found) == {"n.MS": ["n.K"]}
    assert found["tables"][0]["cells"] == [{"row": "2", "column": "K", "old": "2", "new": "2.2"}]


def test_fatigue_results_and_requirements_have_causes_too(tmp_path):
    code = 't = 3 mm\nrequire(t > 2 mm, "Thick enough")'
    (requirement,) = diff(tmp_path, code, code.replace("3 mm", "1 mm"))["requirements"]
    assert (requirement["old"], requirement["new"], requirement["causes"]) == (True, False, ["n.t"])
    code = """
        S = 20 ksi
        growth = table(Delta_K=[6, 13, 34, 52] ksi*in^0.5, rate=[4e-6, 2e-5, 1e-3, 6e-2] in)
        G = crack_growth(a_0=0.125 in, S_max=S, S_min=0 ksi, K_c=72 ksi*in^0.5, curve=growth)
    """
    life = diff(tmp_path, code, code.replace("20 ksi", "22 ksi").replace("2e-5", "3e-5"))[
        "fatigue"
    ][0]
    assert life["new"] < life["old"] and life["causes"] == ["n.S", "n.growth"]


PROSE = """# Lug

The lug is {{ t }} thick, and carries
the whole load ([#f]).

荷重は中心に
作用する。

"""


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("carries\nthe", "carries the").replace("is {{ t }}", "is\n{{t}}"),
        lambda text: text.replace("に\n作用", "に作\n用"),
        lambda text: text.replace("P / (D * t)", "P/(D*t)").replace("   #", " #"),
        lambda text: text.replace(calc(BEARING), calc("\n".join(BEARING.split("\n")[::-1]))),
    ],
)
def test_another_way_of_typing_or_saving_is_no_change(tmp_path, saved):
    text = PROSE + calc(BEARING)
    new = write(tmp_path / "b", {"n.md": saved(text)}) / "n.md"
    found = run_json("diff", note(tmp_path / "a", text), new)
    assert (found["status"], listed(found)) == (0, set())


def test_a_table_saved_another_way_is_no_change_even_where_cases_tie(tmp_path):
    head, *rows = LOADS.splitlines()
    saved = "\r\n".join([head, *rows[::-1]]).encode("utf-8-sig")
    assert table_diff(tmp_path, "MS = margin(F, min(loads.P, 12 kN))", saved)["status"] == 0


def test_unnamed_margins_are_known_by_what_they_say_not_by_their_order(tmp_path):
    lines = ['margin(2, a, mode="A")', 'margin(3, b, mode="B")', "require(a < b)", "require(b > 0)"]
    old, new = ("\n".join(["a = 1", "b = 1.5", *order]) for order in (lines, lines[::-1]))
    assert diff(tmp_path, old, new)["status"] == 0
    (margin,) = diff(tmp_path, old, new.replace("margin(3", "margin(6"))["margins"]
    assert (margin["change"], margin["old"], margin["new"]) == ("changed", 1, 3)


def test_another_unit_changes_the_text_and_no_value(tmp_path):
    code = "t = 25.4 mm\ngap = t - 1 in\nMS = margin(t * 3, 1 in)"
    found = diff(tmp_path, code, code.replace("25.4 mm", "1 in"))
    assert (found["status"], listed(found)) == (1, {"text", "sections"})
    assert (found["text"][0]["old"], found["text"][0]["new"]) == ("t = 25.4 mm", "t = 1 in")


def test_a_change_too_small_to_print_is_still_listed(tmp_path):
    assert causes(diff(tmp_path, BEARING, BEARING.replace("9.5", "9.500001"))) == {"n.MS": ["n.t"]}


def test_a_rename_shows_as_a_rename_and_nothing_else(tmp_path):
    text = PROSE + calc(BEARING)
    new = text.replace("t = 9", "t_2 = 9").replace("* t)", "* t_2)").replace("{{ t }}", "{{ t_2 }}")
    found = text_diff(tmp_path, text, new)
    assert [(v["old_id"], v["id"], v["change"]) for v in found["values"]] == [
        ("n.t", "n.t_2", "renamed")
    ]
    assert not found["margins"] and [entry["change"] for entry in found["text"]] == ["renamed"]


def test_renames_are_told_apart_where_values_are_equal_or_changed_too(tmp_path):
    old = "a = 5\nb = 5\nc = a - 2 * b\nMS = margin(20, abs(c))"
    new = "q = 5\np = 6\nr = p - 2 * q\nMS = margin(20, abs(r))"
    found = diff(tmp_path, old, new)
    assert {v["id"]: v["old_id"] for v in found["values"]} == {
        "n.p": "n.a",
        "n.q": "n.b",
        "n.r": "n.c",
    }
    assert causes(found) == {"n.MS": ["n.p"]}


def test_unrelated_inputs_with_one_value_are_not_a_rename(tmp_path):
    found = diff(tmp_path, "a = 5 mm # Width", "b = 5 mm # Gap")
    assert changes(found, "values") == {"n.a": "removed", "n.b": "added"}


def test_sections_added_removed_moved_and_renamed(tmp_path):
    lug = f"# Lug\n\n{calc(BEARING)}"
    old = report_of(
        tmp_path / "a", lug=lug, b="x = lug.f", c="y = 1", d="z = 2", gone="MS = margin(2, 1)"
    )
    new = report_of(
        tmp_path / "b", d="z = 2", link=lug, b="x = link.f", c="y = 1", fresh="w = 3 mm"
    )
    found = run_json("diff", old, new)
    expected = {"d": "moved", "link": "renamed", "fresh": "added", "gone": "removed"}
    assert changes(found, "sections") == expected
    assert changes(found, "margins") == {"gone.MS": "removed"}


def test_a_value_moved_to_another_section_keeps_its_history(tmp_path):
    old = report_of(tmp_path / "a", a=BEARING, data="k = 1")
    moved = BEARING.replace("F = 772 MPa    # Strength\n", "").replace("(F,", "(data.F,")
    new = report_of(tmp_path / "b", a=moved, data="k = 1\nF = 772 MPa # Strength")
    found = run_json("diff", old, new)
    assert changes(found, "values") == {"data.F": "renamed"} and not found["margins"]


def test_prose_is_compared_by_word_japanese_by_character_and_tables_by_cell(tmp_path):
    text = PROSE + "| Part | No. |\n|---|---|\n| Pin | 12 |\n| Lug | 13 |\n\n" + calc(BEARING)
    new = text.replace("whole", "ultimate").replace("中心", "端").replace("| 13", "| 14")
    shown = run("diff", note(tmp_path / "a", text), note(tmp_path / "b", new)).stdout
    assert "the [-whole-]{+ultimate+} load" in shown
    assert "荷重は[-中心-]{+端+}に" in shown
    assert "| Lug | [-13-]{+14+} |" in shown and "Pin" not in shown


def test_a_moved_paragraph_does_not_hide_the_edits_that_it_passes(tmp_path):
    first, others = "This one moves to the end.", ["The pin is of steel.", "The bush is of bronze."]
    new = [text.replace("is of", "is made of") for text in others]
    found = text_diff(tmp_path, "\n\n".join([first, *others]), "\n\n".join([*new, first]))
    assert [entry["change"] for entry in found["text"]] == ["changed", "changed", "moved"]


def test_figures_references_settings_and_overrides(tmp_path):
    def revision(name, colour, letter):
        toml = f'stylesheet = "own.css"\n{TOML}[references.loads]\ntitle = "Loads"\nrevision = "A"'
        files = {
            "report.toml": toml.replace('"A"', f'"{letter}"'),
            "own.css": f"p {{ color: {colour} }}",
            "f.svg": SKETCH.replace("<rect", f'<rect fill="{colour}"'),
        }
        return report_of(tmp_path / name, files, a="# A\n\n![Sketch](f.svg)\n", b="x = 1")

    found = run_json("diff", revision("a", "red", "A"), revision("b", "blue", "B"))
    assert changes(found, "figures") == {"f.svg": "changed"}
    assert changes(found, "files") == {"own.css": "changed"}
    assert changes(found, "references") == {"loads": "changed"}
    assert found["settings"] == [{"id": "revision", "change": "changed", "old": "A", "new": "B"}]
    assert changes(found, "sections") == {"a": "changed"}


def test_git_revisions_are_read_without_touching_the_work_tree(tmp_path):
    def git(*arguments):
        who = [
            "-c",
            "user.name=Example",
            "-c",
            "user.email=a@example.com",
            "-c",
            "commit.gpgsign=0",
        ]
        done = subprocess.run(
            ["git", *who, *arguments], cwd=tmp_path, capture_output=True, check=True
        )
        return done.stdout

    folder = report_of(tmp_path / "my@reports/lug", lug=BEARING)
    git("init")
    git("add", ".")
    git("commit", "-m", "A")
    report_of(folder, lug=BEARING.replace("9.5", "9.1"))
    state = git("status", "--porcelain")
    assert causes(run_json("diff", f"{folder}@HEAD", folder)) == {"lug.MS": ["lug.t"]}
    assert run_json("diff", f"{folder}@HEAD", f"{folder}@HEAD@{{0}}")["status"] == 0
    assert refusal("diff", f"{folder}@no-such-tag", folder)[0] == "git"
    assert git("status", "--porcelain") == state


def test_errors_name_the_revision_that_has_them(tmp_path):
    good, bad = note(tmp_path / "a", calc("a = 1")), note(tmp_path / "b", calc("a = b"))
    assert str(bad) in refusal("diff", good, bad)[1]
    assert refusal("diff", good, tmp_path / "absent")[0] == "missing-file"
    assert refusal("diff", good)[0] == "arguments"
    assert refusal("diff", good, good, "-o", tmp_path / "out.docx")[0] == "cannot-write"


@pytest.mark.parametrize(
    "path", sorted(p.parent for p in ROOT.glob("reports/**/report.toml")), ids=lambda p: p.name
)
def test_each_example_differs_from_its_copy_in_nothing(path, tmp_path):
    copy = shutil.copytree(path, tmp_path / "copy")
    for section in (copy / "sections").iterdir():  # so that the texts are really compared
        section.write_bytes(section.read_bytes() + b"\n\n")
    found = run_json("diff", path, copy)
    assert (found["status"], listed(found)) == (0, set())


def random_report(folder, seed, inputs, shuffle=0):
    """Three sections of formulas that read each other at random. `max` and `min` mask changes."""
    draw, known = random.Random(seed), [f"s{n % 3}.x_{n}" for n in range(len(inputs))]
    lines = [(n % 3, f"x_{n} = {value} mm") for n, value in enumerate(inputs)]
    for n in range(18):
        shape = draw.choice(["{} + {}", "max({}, {})", "min({}, {})", "sqrt({} * {})"])
        lines.append((n % 3, f"y_{n} = " + shape.format(*draw.sample(known, 2))))
        known.append(f"s{n % 3}.y_{n}")
    lines += [(n % 3, f"MS_{n} = margin(90 mm, {draw.choice(known)})") for n in range(8)]
    random.Random(shuffle).shuffle(lines)
    return report_of(
        folder, **{f"s{s}": "\n".join(t for own, t in lines if own == s) for s in range(3)}
    )


SIZES = st.lists(st.integers(1, 60), min_size=6, max_size=6)


@settings(max_examples=20)
@given(st.integers(), SIZES, st.integers(1, 99))
def test_a_report_differs_from_itself_in_nothing(tmp_path_factory, seed, inputs, shuffle):
    folder = tmp_path_factory.mktemp("same")
    old, new = (random_report(folder / str(n), seed, inputs, n) for n in (0, shuffle))
    found = run_json("diff", old, new)
    assert (found["status"], listed(found)) == (0, set())


@settings(max_examples=25)
@given(st.integers(), SIZES, st.dictionaries(st.integers(0, 5), st.integers(1, 60), min_size=1))
def test_after_an_edit_of_inputs_exactly_the_changed_margins_are_listed(
    tmp_path_factory, seed, inputs, edits
):
    folder = tmp_path_factory.mktemp("edit")
    edited = [edits.get(n, value) for n, value in enumerate(inputs)]
    old, new = (
        random_report(folder / "a", seed, inputs),
        random_report(folder / "b", seed, edited, 1),
    )
    before, after = ({m.id: m.value for m in stressdoc.check(p).margins} for p in (old, new))
    found = causes(run_json("diff", old, new))
    assert set(found) == {key for key in before if abs(before[key] - after[key]) > 1e-9}
    moved = {f"s{n % 3}.x_{n}" for n in edits if edited[n] != inputs[n]}
    for margin, named in list(found.items())[:2]:
        assert named and set(named) <= moved & set(run_json("trace", new, margin)["values"])


LABELLED = (
    "## One{}\n\n## Two{}\n\nSee [#it].\n",
    "Table: One{}\n\n| a |\n|---|\n| 1 |\n\nTable: Two{}\n\n| b |\n|---|\n| 2 |\n\nSee [#it].\n",
    "![One](a.svg){}\n\n![Two](a.svg){}\n\nSee [#it].\n",
)


@pytest.mark.parametrize("text", LABELLED)
def test_a_label_that_moves_changes_where_its_links_lead(tmp_path, text):
    label, files = " " * ("svg" not in text) + "{#it}", {"a.svg": SKETCH}
    found = text_diff(tmp_path, text.format(label, ""), text.format("", label), files, files)
    assert changes(found, "sections") == {"n": "changed"}
    (gained,) = (entry["new"] for entry in found["text"] if "{#it}" in (entry["new"] or ""))
    assert "Two" in gained


def test_a_structure_that_becomes_an_appendix_has_moved(tmp_path):
    old = report_of(tmp_path / "a", lug=BEARING, data="# Data\n\nText.\n")
    new = report_of(tmp_path / "b", lug=BEARING, data="# Appendix: Data\n\nText.\n")
    assert changes(run_json("diff", old, new), "sections") == {"data": "moved"}


@pytest.mark.parametrize(("point", "expected"), [("1,2", ["n.x"]), ("3,4", ["n.x", "n.K"])])
def test_a_chart_is_a_cause_only_where_its_edit_moves_the_reading(tmp_path, point, expected):
    lines, curve = 'x = 2.2\nK = chart("k.csv", x=x)\nMS = margin(9, K)', "x,K\n1,2\n2,3\n3,4\n"
    files = {"k.csv": curve}, {"k.csv": curve.replace(point, f"{point}.5")}
    found = diff(tmp_path, lines, lines.replace("2.2", "2.4"), *files)
    assert causes(found) == {"n.MS": expected}
    assert changes(found, "tables") == {"n.K": "changed"}


@pytest.mark.parametrize(("row", "is_changed"), [("A,10", False), ("B,20", True)])
def test_a_sentence_with_a_margin_changes_only_with_its_critical_case(tmp_path, row, is_changed):
    sections = {"web": f"{TABLE}MS = margin(F, loads.P)", "told": "# Told\n\nIt is {{ web.MS }}.\n"}
    old = report_of(tmp_path / "a", {"loads.csv": LOADS}, **sections)
    new = report_of(tmp_path / "b", {"loads.csv": LOADS.replace(row, f"{row}.5")}, **sections)
    assert ("told" in changes(run_json("diff", old, new), "sections")) == is_changed
