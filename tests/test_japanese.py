import re
import subprocess
import sys

import pytest

import stressdoc
from tests.helpers import ROOT, calc, cli, note, pdf_text

JAPANESE = 'language = "ja"'


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    output = tmp_path_factory.mktemp("ja") / "strut.pdf"
    results = stressdoc.build(ROOT / "reports/strut-ja", output, strict=True)
    assert results.status == 0, results.diagnostics
    return results


def test_the_example_has_the_margins_of_a_hand_calculation(example):
    inertia = 3.141592653589793 * (25**4 - 21.8**4) / 64
    euler = 3.141592653589793**2 * 72000 * inertia / 700**2
    buckling = next(margin for margin in example.margins if margin.id == "strut.MS_座屈")
    assert (buckling.value, buckling.case) == (pytest.approx(euler / 11000 - 1), "非常着陸")


def test_headings_equations_and_plots_are_in_japanese(example):
    text = pdf_text(example.output)
    for wanted in ("1 目的", "4 安全余裕一覧", "5.1.4 設計許容値", "7 参考資料", "候補長さ [mm]"):
        assert wanted in text
    assert "内径=外径−2⋅肉厚" in text.replace(" ", "").replace("·", "⋅")


def test_no_english_is_generated_but_names_and_sources(example):
    body = pdf_text(example.output).rpartition("7 参考資料")[0]
    names = "DRAFT stressdoc Ekvall Euler Johnson table column data allow taper angle"
    names += " fixity slenderness transition"
    assert set(re.findall(r"\b[A-Za-z]{4,}\b", body, re.ASCII)) <= set(names.split())


def test_lines_never_start_with_closing_marks_or_gain_spaces(tmp_path):
    sentences = "".join(f"{'板' * count}（ラグ）を、\n調べる。" for count in range(1, 60))
    path = note(tmp_path, f"# 題\n\n{sentences}\n", settings=JAPANESE)
    assert stressdoc.build(path).status == 0
    text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "n.pdf", "-"], encoding="utf-8")
    lines = [line for line in text.split("\n") if "板" in line]
    assert len(lines) > 30
    assert not [line for line in lines if line[0] in "、。）" or line[-1] == "（" or "、 " in line]


def test_a_new_report_in_japanese_builds(tmp_path):
    assert cli("new", "--language", "ja", tmp_path / "r").returncode == 0
    assert stressdoc.build(tmp_path / "r", tmp_path / "r.pdf", strict=True).status == 0
    assert "安全余裕一覧" in pdf_text(tmp_path / "r.pdf")


def test_without_the_font_the_message_says_what_to_install(tmp_path):
    script = "import sys; sys.modules['matplotlib_fontja'] = None\n"
    script += "from stressdoc.cli.main import main; main()"

    def build(text, settings):
        command = [sys.executable, "-c", script, "build", note(tmp_path, text, settings=settings)]
        return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)

    done = build("# 題\n" + calc("板厚 = 2 mm"), JAPANESE)
    assert done.returncode == 2
    assert '".[ja]"' in done.stderr
    assert build("# Title\n" + calc("t = sqrt(4 mm^2)"), "").returncode == 0
