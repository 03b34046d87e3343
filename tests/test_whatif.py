"""`whatif`: other values in place, the value at which a margin is zero, and the note."""

import hashlib
import math

import pikepdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stressdoc
from tests.helpers import ROOT, calc, note, pdf_text
from tests.revision_helpers import BEARING, BRACKET_B, built, refusal, report_of, run, run_json


def margins(found):
    return {margin["id"]: margin for margin in found["margins"]}


def solved(folder, code, *arguments, files=None):
    return run_json("whatif", note(folder, calc(code), files), "--solve", *arguments)


@pytest.fixture(scope="module")
def lug_pdf(tmp_path_factory):
    return built(ROOT / "reports/lug-fitting", tmp_path_factory.mktemp("lug") / "lug.pdf")


def pin_bending(D, ksi=6.894757293168):
    """The allowable load of the example's pin, in N, where its bushes govern the contact."""
    P_1, P_2 = (1.304 * 60 * ksi * D * t for t in (5, 9.5))
    M, C = math.pi * D**3 * 180 * ksi / 32, P_1 * P_2 / (P_1 * 9.5 + P_2 * 5)
    return 2 * C * (math.sqrt(2 * M / C + 1) - 1)


def test_from_the_pdf_alone_the_smallest_pin_gives_a_margin_of_zero(lug_pdf):
    found = run_json("whatif", lug_pdf, "--solve", "lug.D_pin")
    answer = found["solved"]
    assert pin_bending(answer["value"]) == pytest.approx(36000 * 1.15, rel=1e-9)
    assert (answer["id"], answer["unit"], answer["margin"]) == ("lug.D_pin", "mm", "lug.MS")
    for value in (answer["shown"], f"{answer['value']} mm"):
        after = run_json("whatif", lug_pdf, "--set", f"lug.D_pin={value}")
        assert (after["status"], margins(after)["lug.MS"]["shown"]) == (0, "+0.00")
    smaller = run_json("whatif", lug_pdf, "--set", f"lug.D_pin={answer['value'] - 1e-4} mm")
    assert (smaller["status"], margins(smaller)["lug.MS"]["shown"]) == (1, "-0.01")


def test_the_disposition_note_shows_the_change_the_verdict_and_the_working(lug_pdf, tmp_path):
    done = run("whatif", lug_pdf, "--set", "lug.D_pin=9.2 mm", "-o", tmp_path / "note.pdf")
    text = pdf_text(tmp_path / "note.pdf")
    assert done.exit_code == 1
    assert "lug.D_pin 9.525 mm 9.2 mm" in text and "lug.MS +0.00 −0.07" in text
    assert "NOW FAILS" in text and "Pinned joint in double shear" in text
    assert "The report has 9.525 mm" in text and "Lug strength" not in text
    assert hashlib.sha256(lug_pdf.read_bytes()).hexdigest() in text
    with pikepdf.open(tmp_path / "note.pdf") as pdf:
        known = set(pikepdf.NameTree(pdf.Root.Names.Dests))
        links = {str(link.Dest) for page in pdf.pages for link in page.get("/Annots", ())}
        assert links and links <= known
    assert refusal("whatif", lug_pdf, "--solve", "lug.t_2", "-o", lug_pdf)[0] == "cannot-write"


def test_set_gives_the_results_of_the_edited_report_and_changes_no_file(tmp_path):
    path = note(tmp_path / "a", calc(BEARING))
    before = path.read_bytes()
    found = run_json("whatif", path, "--set", "n.t=9.1 mm", "--set", "P = 8 kip")
    edited = BEARING.replace("9.5 mm", "9.1 mm").replace("36 kN", "8 kip")
    assert found == stressdoc.check(note(tmp_path / "b", calc(edited))).to_dict()
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]


def test_the_terminal_lists_what_is_fed_and_whatever_fails(tmp_path):
    folder = report_of(tmp_path, a=BEARING, b=BEARING, c=BEARING.replace("772", "200"))
    done = run("whatif", folder, "--set", "a.t=9.1 mm")
    text = " ".join(done.stdout.split())
    assert "a.MS +1.81 +1.69 -0.12" in text and "c.MS -0.28 -0.28 FAILS" in text
    assert "b.MS" not in text and done.exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["--set", "t=9.1"], "unit-mismatch"),
        (["--set", "t=9.1 MPa"], "unit-mismatch"),
        (["--set", "spare=3"], "unit-mismatch"),
        (["--set", "t=9,1 mm"], "ambiguous-number"),
        (["--set", "t"], "syntax"),
        (["--set", "t=margin(3, 2, factor=1.1) * 1 mm"], "syntax"),
        (["--set", "t=0 mm"], "division-by-zero"),
        (["--set", "t=0.9 * t"], "cycle"),
        (["--set", "thickness=9 mm"], "unknown-name"),
        (["--set", "MS=1"], "type"),
        (["--set", "t=9 mm", "--set", "n.t=8 mm"], "duplicate-name"),
        (["--solve", "spare"], "no-margin"),
        (["--solve", "t", "--for", "f"], "no-margin"),
        (["--solve", "sizes"], "type"),
        (["--for", "MS"], "arguments"),
        ([], "arguments"),
    ],
)
def test_bad_requests_are_refused(tmp_path, arguments, code):
    path = note(tmp_path, calc(BEARING + "spare = 3 mm\nsizes = [1, 2] mm"))
    assert refusal("whatif", path, *arguments, "-o", tmp_path / "out.pdf")[0] == code
    assert not (tmp_path / "out.pdf").exists()


@settings(max_examples=12)
@given(st.floats(0.01, 5000), st.sampled_from(["t", "P"]))
def test_the_printed_answer_is_on_the_safe_side(tmp_path_factory, load, name):
    folder = tmp_path_factory.mktemp("solve")
    found = solved(folder, BEARING.replace("36 kN", f"{load} kN"), name)["solved"]
    exact = {"t": load * 1150 / (772 * 15.9), "P": 772 * 15.9 * 9.5 / 1150}[name]
    printed = float(found["shown"].split()[0])
    assert found["value"] == pytest.approx(exact, rel=1e-9)
    assert 0 <= (printed / exact - 1) * (1 if name == "t" else -1) + 1e-12 < 1e-3


def test_a_round_answer_stays_round(tmp_path):
    found = solved(tmp_path, "t = 0.5 in\nMS = margin(t * 3 kip/in, 0.9 kip)", "t")["solved"]
    assert (found["value"], found["unit"], found["shown"]) == (0.3, "in", "0.3000 in")


def test_by_default_the_lowest_margin_governs_and_for_picks_another():
    shear = math.hypot(3100 * 90 / 36 + 1300, 1550) * 1.15
    lowest = run_json("whatif", BRACKET_B, "--solve", "bracket.t")
    assert lowest["solved"]["value"] == pytest.approx(shear / (680 * 6.35))
    other = run_json("whatif", BRACKET_B, "--solve", "bracket.t", "--for", "bracket.MS_plate")
    assert margins(other)["bracket.MS_plate"]["value"] == pytest.approx(0, abs=1e-9)
    assert other["status"] == 1 and not margins(other)["bracket.MS_br"]["passed"]


def test_set_and_solve_combine(tmp_path):
    found = solved(tmp_path, BEARING, "t", "--set", "P=72 kN")
    assert found["solved"]["value"] == pytest.approx(72000 * 1.15 / (772 * 15.9))


def test_no_root_is_said_and_no_note_is_written(tmp_path):
    code = "x = 2\nMS = margin(2 + 1 / (1 + x^2), 1)"
    found = solved(tmp_path, code, "x", "-o", tmp_path / "out.pdf")
    assert (found["status"], found["solved"]) == (1, None)
    assert "between +1.00 and +2.00" in found["remarks"][1]
    assert not (tmp_path / "out.pdf").exists()


def test_of_several_roots_the_nearest_is_given_and_the_others_are_named(tmp_path):
    found = solved(tmp_path, "x = 4.5\nMS = margin(2, 1 + (x - 5)^2)", "x")
    assert found["solved"]["value"] == pytest.approx(4)
    assert "Below it" in found["remarks"][0] and "near 6.000" in found["remarks"][1]


CHART = {"k.csv": "x,K\n1,1\n3,3\n"}


def test_a_limit_in_the_way_is_named(tmp_path):
    found = solved(tmp_path, 'x = 2\nMS = margin(chart("k.csv", x=x), 0.5)', "x", files=CHART)
    assert found["solved"] is None
    assert "From 1.000 to 3.000" in found["remarks"][1]
    assert "cannot be calculated" in found["remarks"][2]


def test_a_root_just_inside_a_limit_is_found(tmp_path):
    found = solved(tmp_path, 'x = 2\nMS = margin(chart("k.csv", x=x), 1.001)', "x", files=CHART)
    assert found["solved"]["value"] == pytest.approx(1.001)


def test_a_limit_at_which_the_margin_runs_out_is_the_answer(tmp_path):
    found = solved(tmp_path, 'x = 2\nMS = margin(chart("k.csv", x=x), 1)', "x", files=CHART)
    assert (found["solved"]["shown"], found["status"]) == ("1.000", 0)
    assert "cannot be calculated" in " ".join(found["remarks"])


def test_a_jump_across_zero_is_not_passed_off_as_a_zero(tmp_path):
    found = solved(tmp_path, "t = 3 mm\nMS = margin(2 if t >= 2.5 mm else 0.5, 1)", "t")
    assert found["solved"]["shown"] == "2.500 mm"
    assert "jumps from +1.00 to -0.50" in found["remarks"][1]


def test_a_failing_report_is_solved_toward_passing(tmp_path):
    found = solved(tmp_path, BEARING.replace("9.5 mm", "1 mm"), "t")
    assert found["status"] == 0
    assert found["solved"]["value"] == pytest.approx(36000 * 1.15 / (772 * 15.9))


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("x = 0 mm\nMS = margin(10 mm, 3 mm + max(x, 0))", 7),
        ("x = 20 degC\nMS = margin(100 K, abs(x - 80 degC))", -20),
        ("x = 2 mm\nMS = margin(max(x + 9 mm, 0), 6 mm)", -3),
    ],
)
def test_zero_temperatures_and_the_other_sign_are_searched(tmp_path, code, value):
    assert solved(tmp_path, code, "x")["solved"]["value"] == pytest.approx(value)


def test_a_count_is_solved_in_whole_numbers(tmp_path):
    code = "n = 4\nloads = [1, 2, 3, 4, 5] kN\nMS = margin(loads[n], 2.5 kN)"
    assert solved(tmp_path, code, "n")["solved"]["shown"] == "3"


def test_a_margin_that_the_input_does_not_move_is_no_obstacle(tmp_path):
    code = """
        t = 9.5 mm
        J = lug_joint(P_outer=90 kN, P_inner=90 kN, t_1=5 mm, t_2=t, gap=1 mm, D_pin=9.525 mm,
                      F_su=75 ksi, F_b=180 ksi)
        shear = margin(J.P_shear, 100 kN)
        bending = margin(J.P_bend, 36 kN)
    """
    found = solved(tmp_path, code, "t")
    assert (found["solved"]["margin"], found["status"]) == ("n.bending", 1)


def test_a_required_margin_or_a_requirement_still_fails_at_the_root(tmp_path):
    code = "t = 5 mm\nrequire(t > 3 mm)\nMS = margin(t, 2 mm, required=0.15)"
    found = solved(tmp_path, code, "t")
    assert found["status"] == 1 and not found["requirements"][0]["passed"]
    assert "must reach +0.15" in found["remarks"][1]
