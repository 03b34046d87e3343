"""`new`, `check`, `build` and `methods`: exit statuses, messages and JSON."""

import json
import os
import subprocess
import sys

import pytest

import stressdoc
from tests.helpers import calc, cli, note, pdf_text, report, write

LUG = """
    P = 36 kN
    D = 15.9 mm
    t_2 = 9.5 mm
    f_br = P / (D * t_2) -> MPa
    MS_br = margin(112 ksi, f_br, factor=1.15, mode="Bearing")
    loads = table(case=["A", "B"], P=[0, 2] kN)
    MS = margin(3 kN, loads.P)
"""


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_new_report_builds_strictly(tmp_path, language):
    assert cli("new", "my report", "--language", language, cwd=tmp_path).returncode == 0
    done = cli("build", "my report", "--strict", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert "+0.39" in done.stdout
    assert "+0.39" in pdf_text(tmp_path / "my report/my report.pdf")


def test_new_overwrites_nothing(tmp_path):
    write(tmp_path, {"report.toml": "mine"})
    done = cli("new", tmp_path)
    assert (done.returncode, "not empty" in done.stderr) == (2, True)
    assert (tmp_path / "report.toml").read_text() == "mine"


def test_json(tmp_path):
    done = cli("check", report(tmp_path, {"50-lug": f"# Lug\n{calc(LUG)}"}), "--json")
    found = json.loads(done.stdout)
    assert (done.returncode, done.stderr, found["format"], found["status"]) == (0, "", 1, 0)
    assert found["values"]["lug.f_br"] == {
        "value": pytest.approx(36000 / (15.9 * 9.5), rel=1e-15),
        "unit": "MPa",
        "kind": "formula",
        "file": "sections/50-lug.md",
        "line": 6,
        "depends": ["lug.P", "lug.D", "lug.t_2"],
    }
    vector = found["values"]["lug.MS"]
    assert (vector["value"], vector["cases"]) == (["inf", 0.5], ["A", "B"])
    expected = {"id": "lug.MS_br", "shown": "+1.81", "mode": "Bearing", "case": None}
    assert found["margins"][0].items() >= expected.items()
    assert found["margins"][0]["value"] == pytest.approx(1.8175, abs=1e-4)
    keys = ["severity", "code", "message", "hint", "file", "line", "column"]
    assert {tuple(problem) for problem in found["diagnostics"]} == {tuple(keys)}


@pytest.mark.parametrize("name", ["n.md", "nothing", "."])
def test_json_with_errors_is_still_only_json(tmp_path, name):
    note(tmp_path, calc("x = 1 +"))
    done = cli("check", name, "--json", cwd=tmp_path)
    assert done.returncode == 2
    assert [d["severity"] for d in json.loads(done.stdout)["diagnostics"]] == ["error"]


def test_one_run_reports_each_independent_error_once(tmp_path):
    sections = {
        "a": "# A\n" + calc("x = 5 Mpa\nfollows = 2 * x\ny = (1 +\nz = 1 N + 1 mm\nok = 2"),
        "b": "# B\n{{ a.x }} {{ a.okk }} [@nobody]\n\n![c](gone.png) $\\nonsense$",
    }
    done = cli("check", report(tmp_path, sections, "papr = 1\n[references.r]\ntitle = 'R'"))
    assert (done.returncode, done.stdout) == (2, "")
    assert [line.split(": ")[0] for line in done.stderr.splitlines() if ": error: " in line] == [
        "report.toml:4:1",
        *["sections/a.md:3:7", "sections/a.md:5:5", "sections/a.md:6:5"],
        *["sections/b.md:2:14", "sections/b.md:2:23", "sections/b.md:4:1", "sections/b.md:4:16"],
    ]
    assert "    3 | x = 5 Mpa\n      |       ^^^\nhint: did you mean `MPa`?" in done.stderr


@pytest.mark.parametrize("code", ["margin(1 N, 2 N)", 'require(1 > 2, "Thick")'])
def test_a_bad_answer_is_status_1_and_the_pdf_shows_it(tmp_path, code):
    done = cli("build", note(tmp_path, calc(code)))
    assert (done.returncode, "FAILS" in done.stdout) == (1, True)
    assert pdf_text(tmp_path / "n.pdf").count("FAILS") == 2


def test_a_failed_build_leaves_the_previous_pdf_untouched(tmp_path):
    path = note(tmp_path, calc("x = 1"))
    before = stressdoc.build(path).output.read_bytes()
    for text in (calc("x = 1 / 0"), calc("x = sin(1)"), "\U00013000"):
        results = stressdoc.build(note(tmp_path, text), strict=True)
        assert (results.status, results.output) == (2, None)
        assert (tmp_path / "n.pdf").read_bytes() == before
    assert sorted(file.name for file in tmp_path.iterdir()) == ["n.md", "n.pdf"]


@pytest.mark.parametrize("output", ["n.md", "out.docx", "folder.html", "n.md/out.html"])
def test_an_output_that_cannot_be_written_is_refused(tmp_path, output):
    path = note(tmp_path, "Text", {"folder.html/x": ""})
    results = stressdoc.build(path, tmp_path / output)
    assert [d.code for d in results.diagnostics] == ["cannot-write"]
    assert path.read_text() == "Text"


def test_without_pango_the_message_helps_and_html_still_builds(tmp_path):
    # WeasyPrint prints a banner and raises OSError on import when it cannot load Pango.
    stand_in = "print('banner')\nraise OSError('cannot load library libpango-1.0-0')"
    env = {"PYTHONPATH": str(write(tmp_path / "site", {"weasyprint/__init__.py": stand_in}))}
    path = note(tmp_path, calc("x = 2 * 3"))
    done = cli("build", path, env=env)
    assert (done.returncode, done.stdout) == (2, "")
    assert "needs Pango" in done.stderr
    assert "install" in done.stderr.partition("hint:")[2]
    assert cli("build", path, "-o", tmp_path / "n.html", env=env).returncode == 0
    assert "6.000" in (tmp_path / "n.html").read_text(encoding="utf-8")


def test_a_legacy_console_and_control_characters_do_no_harm(tmp_path):
    path = note(tmp_path, calc('margin(2 N, 1 N, mode="面圧\x1b[2J")'))
    done = cli("check", path, env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, "+1.00" in done.stdout, "\x1b" in done.stdout) == (0, True, False)


def test_fatigue_results_show_which_way_their_limit_goes(tmp_path):
    code = """
        D = miner("2024-T3", K_t=3, S_max=[170] MPa, S_min=[0] MPa, n=[2000], scatter=4)
        S = safe_life([182000, 240000, 205000], p=1e-3, sigma=0.14, N_required=1000)
    """
    lines = cli("check", note(tmp_path, calc(code))).stdout.splitlines()
    assert [sign for line in lines for sign in "≤≥" if sign in line] == ["≤", "≥"]


def test_methods():
    assert {"lug", "lug_joint"} <= set(cli("methods").stdout.split())
    manual = cli("methods", "lug").stdout
    assert all(part in manual for part in ("Inputs", "Limits", "Source", "Example", "lug("))
    unknown = cli("methods", "lugg")
    assert (unknown.returncode, "did you mean `lug`?" in unknown.stderr) == (2, True)


@pytest.mark.parametrize("options", [(), ("--json",)])
@pytest.mark.parametrize(("allowable", "status"), [(3, 0), (1, 1)])
def test_a_closed_pipe_leaves_the_status_as_it_is(tmp_path, options, allowable, status):
    path = note(tmp_path, calc(f"MS = margin({allowable} kN, 2 kN)"))
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "stressdoc", "check", path, *options]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, b"")


def test_a_fault_of_the_output_is_placed_at_the_output(tmp_path):
    (target := tmp_path / "out.html").mkdir()
    (problem,) = stressdoc.build(note(tmp_path, "Text"), target).diagnostics
    assert (problem.code, problem.file) == ("cannot-write", str(target))
