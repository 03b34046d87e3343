"""The redline, and the change bars of `build --since`."""

import re
import subprocess
from html import unescape

import pytest
from PIL import Image

import stressdoc
from tests.helpers import SKETCH, TOML, calc, note, pdf_text
from tests.revision_helpers import (
    BEARING,
    BRACKET_A,
    BRACKET_B,
    built,
    refusal,
    report_of,
    run,
    run_json,
)


def redline(folder, old, new, old_files=None, new_files=None):
    """The HTML of the marked report, without the summary before it."""
    paths = note(folder / "a", old, old_files), note(folder / "b", new, new_files)
    assert run("diff", *paths, "-o", folder / "out.html").exit_code == 1
    return (folder / "out.html").read_text().split('<section class="part">', 2)[2]


def inked(html, tag):
    found = re.findall(f"(?s)<{tag}>(.*?)</{tag}>", html)
    return [" ".join(unescape(re.sub("<[^>]*>", "", text)).split()) for text in found]


def test_words_are_struck_and_inserted_in_place(tmp_path):
    old = "The **steel** pin is worn.\n\nGone for good.\n\n- one\n- two\n\n荷重は中心に働く。"
    new = "The **bronze** pin is worn.\n\n- one\n- two\n- three\n\n荷重は端に働く。\n"
    html = redline(tmp_path, old, new)
    assert inked(html, "del") == ["steel", "Gone for good.", "中心"]
    assert inked(html, "ins") == ["bronze", "three", "端"]
    assert html.count("<li>") == html.count("</li>") == 3


def test_a_number_in_an_unchanged_sentence_shows_what_it_was(tmp_path):
    text = "# Lug\n\nIt bears {{ f }} under {{ P }}.\n\n" + calc(BEARING)
    html = redline(tmp_path, text, text.replace("9.5", "9.1"))
    assert inked(html, "del") == ["238.3 MPa", "t = 9.5 mm", "f = 238.3 MPa", "MS = +1.81"]
    assert inked(html, "ins") == ["248.8 MPa"]


def test_a_struck_number_keeps_its_sign_legible(tmp_path):
    html = redline(
        tmp_path, "It is {{ x }}.\n\n" + calc("x = -2 mm"), "It is {{ x }}.\n\n" + calc("x = 2 mm")
    )
    assert re.findall('<span class="sign">(.)</span>2', html) == ["−", "-"]


def test_lines_of_calculation_that_were_edited_added_or_removed(tmp_path):
    html = redline(
        tmp_path, calc("a = 1\nb = a + 1\nc = 7 # Old"), calc("a = 1\nb = a + 2\n# Why\nd = 9")
    )
    assert inked(html, "del") == ["1", "b = 2.000", "c = 7 # Old"]
    assert inked(html, "ins") == ["2", "# Why"]
    assert re.findall('id="value-n.(.)" data-new', html) == ["d"]


def test_tables_headings_code_and_figures(tmp_path):
    old = "# A\n\n## Pins\n\nTable: Parts\n\n| Part | No. |\n|-|-|\n| Nut | x |\n"
    old += "| Pin | 12 |\n\n```\none\ntwo\n```\n\n![Sketch](f.svg)\n"
    new = (
        old.replace("Pins", "Bolts")
        .replace("| Nut | x |\n", "")
        .replace("12", "14")
        .replace("two", "2")
    )
    html = redline(tmp_path, old, new, {"f.svg": SKETCH}, {"f.svg": SKETCH.replace("70", "60")})
    assert inked(html, "del") == ["Pins", "Nut", "x", "12", "two", "Sketch"]
    assert inked(html, "ins") == ["14", "2"]
    assert html.count("<img") == 2 and "Table\u00a01" in html


def test_users_text_stays_text(tmp_path):
    text = "# A\n\nSee <script>1</script> now.\n\n" + calc(
        's = "<i id=x>" # <script>2</script>\nmargin(2, 1, mode="<u>")'
    )
    redline(
        tmp_path,
        text,
        text.replace("script", "iframe")
        .replace("<i ", "<b ")
        .replace("2, 1", "3, 1")
        .replace("<u>", "<s>"),
    )
    whole = (tmp_path / "out.html").read_text()
    assert not re.search("<(script|iframe|u>|s>|[ib] id)", whole)
    assert "&lt;script&gt;1" in whole


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_removed_section_is_printed_in_the_summary(tmp_path, language):
    files = {"report.toml": f'{TOML}language = "{language}"\n'}
    old = report_of(
        tmp_path / "a", files, a=BEARING, b="# Pin\n\nLost words.\n\n" + calc("x = 1 mm")
    )
    run("diff", old, report_of(tmp_path / "b", files, a=BEARING), "-o", tmp_path / "out.html")
    html = (tmp_path / "out.html").read_text()
    assert {"Lost words.", "x = 1 mm"} <= set(inked(html, "del"))
    assert ("削除：Pin" if language == "ja" else "Removed: Pin") in html


def test_the_pdf_has_the_summary_then_the_report_and_cannot_pass_for_it(tmp_path):
    run("diff", BRACKET_A, BRACKET_B, "-o", tmp_path / "redline.pdf")
    text = pdf_text(tmp_path / "redline.pdf")
    assert text.index("bracket.MS_bolt +1.23 +0.55") < text.index("STRENGTH REPORT")
    assert "REDLINE" in text and "EX-2541-1 EX-2541-3" in text and "V in row Jam: 1900 N" in text
    assert refusal("verify", tmp_path / "redline.pdf")[0] == "no-archive"


@pytest.fixture(scope="module")
def since(tmp_path_factory):
    return built(BRACKET_B, tmp_path_factory.mktemp("since") / "b.pdf", since=BRACKET_A)


def barred_words(pdf, page):
    """The words that stand level with ink in the left margin."""
    stem = pdf.with_name("page")
    which = ["-f", str(page), "-l", str(page)]
    subprocess.run(["pdftoppm", *which, "-r", "72", "-gray", "-singlefile", pdf, stem], check=True)
    boxes = subprocess.check_output(["pdftotext", *which, "-bbox", pdf, "-"], text=True)
    with Image.open(stem.with_suffix(".pgm")) as image:
        return {
            word
            for top, bottom, word in re.findall(r'yMin="(.*?)".*?yMax="(.*?)">(.*?)<', boxes)
            if min(image.getpixel((x, (float(top) + float(bottom)) / 2)) for x in range(58)) < 100
        }


def test_bars_stand_in_the_margin_beside_the_changes_alone(since):
    words = barred_words(since, 4)
    assert {"EX-2541-3", "Thickness", "pressure."} <= words
    assert not {"EX-2540-1", "Depth", "Alloy", "Fitting"} & words
    assert "Bearing" in barred_words(since, 3)


def test_the_revision_record_is_drafted_and_no_old_text_is_printed(since):
    text = pdf_text(since)
    assert "Higher jam load; thicker plate. Bars mark the changes since EX-25-004" in text
    assert "bracket.MS_bolt +1.23 → +0.55" in text and "EX-2541-1" not in text


def test_a_pdf_with_bars_verifies_without_the_older_revision(since):
    assert run_json("verify", since)["status"] == 0
    assert run_json("diff", since, BRACKET_B)["status"] == 0


def test_a_removal_leaves_a_bar_and_an_error_in_the_old_writes_nothing(tmp_path):
    old = note(tmp_path / "a", "# A\n\nStays.\n\nGoes.\n\nAlso stays.\n")
    new = note(tmp_path / "b", "# A\n\nStays.\n\nAlso stays.\n")
    html = built(new, tmp_path / "out.html", since=old).read_text()
    assert re.findall('<div class="barred">(.*?)</div>', html) == ["<p>Stays.</p>"]
    assert stressdoc.build(new, tmp_path / "no.html", since=tmp_path / "absent").status == 2
    assert not (tmp_path / "no.html").exists()
