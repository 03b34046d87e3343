"""Settings, files and notes; the order and numbers of the outline, and what it warns of."""

import re

import pikepdf
import pytest

import stressdoc
from stressdoc.starter import start_report
from tests.helpers import (
    ROOT,
    TOML,
    built_html,
    built_text,
    calc,
    note,
    pdf_text,
    problems,
    report,
    words,
    write,
)

STRAP = "sections/50-strap.md"


@pytest.fixture
def starter(tmp_path):
    start_report(tmp_path, "en")
    return tmp_path


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text("utf-8"), count=1)
    assert count
    path.write_text(text, "utf-8")


def headings(page):
    return [words(element) for element in page.iter() if re.fullmatch(r"h\d", str(element.tag))]


@pytest.mark.parametrize(
    "folder",
    sorted(file.parent for file in ROOT.glob("reports/**/report.toml")),
    ids=lambda path: path.name,
)
def test_every_example_passes_strict(folder):
    results = stressdoc.check(folder, strict=True)
    assert (results.diagnostics, results.status) == ((), 0)


@pytest.mark.parametrize(
    ("toml", "line", "cause"),
    [
        (TOML + 'unit = "SI"', 4, "did you mean `units`?"),
        (TOML + 'units = "metric"', 4, '"SI", "US", "kgf"'),
        (TOML + 'language = "de"', 4, '"en", "ja"'),
        (TOML + 'paper = "A3"', 4, '"A4", "Letter"'),
        (TOML + "digits = 0", 4, "1 to 15"),
        (TOML + "format = 2", 4, "newer stressdoc"),
        (TOML + "project = “X”", 4, "straight quotes"),
        (TOML + '[references.a]\ntitle = "A"\nrelatd = true', 6, "`related`"),
        (TOML + '[references.a]\ntitle = "A"\nunits = "US"', 6, "above the first"),
        (TOML + '[references.a]\nnumber = "1"', 4, "`title` is missing"),
        (TOML.replace('"A"', "1.10"), 3, "text in quotes"),
        *((re.sub(f"{key}.*", "", TOML), 1, key) for key in ("number", "title", "revision")),
    ],
)
def test_bad_settings(tmp_path, toml, line, cause):
    folder = write(tmp_path, {"report.toml": toml, "sections/a.md": "# A"})
    (refusal,) = problems(stressdoc.check(folder))
    assert (refusal.code, refusal.file, refusal.line) == ("settings", "report.toml", line)
    assert cause in f"{refusal.message} {refusal.hint}"


@pytest.mark.parametrize(
    ("sections", "code"),
    [
        ({"a": "Text first\n\n# A"}, "title"),
        ({"a": "# A\n\n# B"}, "title"),
        ({"1-a-b": "# A", "2-a_b": "# B"}, "duplicate-section"),
        ({"a": "# Scope", "b": "# 適用範囲"}, "duplicate-section"),
        ({"a": "# A", "front": "# B"}, "duplicate-section"),
        ({}, "missing-file"),
    ],
)
def test_bad_sections(tmp_path, sections, code):
    assert [d.code for d in problems(stressdoc.check(report(tmp_path, sections)))] == [code]


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.encode("cp932"),
    ],
)
@pytest.mark.parametrize("name", ["板厚", "右", "下", "後"])
def test_files_as_windows_saves_them(tmp_path, encode, name):
    files = {"report.toml": encode(TOML), "sections/a.md": encode(f"# A\n{calc(name + ' = 2 mm')}")}
    assert stressdoc.check(write(tmp_path, files)).values[f"a.{name}"].line == 3


def test_another_code_page_is_refused(tmp_path):
    path = write(tmp_path, {"n.md": "# 갓낟룩 또굽".encode("cp949")}) / "n.md"
    assert [d.code for d in stressdoc.check(path).diagnostics] == ["encoding"]


def test_western_text_is_not_taken_for_japanese(tmp_path):
    text = calc('x = "Škoda, œuvre, 5 ‰, 20 °C, Kühn"').encode("cp1252")
    results = stressdoc.check(write(tmp_path, {"n.md": text}) / "n.md")
    assert results.values["n.x"].value == "Škoda, œuvre, 5 ‰, 20 °C, Kühn"


def test_the_compiler_orders_and_numbers(tmp_path):
    parts = "## MARGINS\n## Extra\n## 設計荷重\n### Loads\n### 荷重ケース\n## applied stresses"
    sections = {
        "1-loads": "# Appendix: Loads\n## Gusts",
        "2-scope": "# SCOPE",
        "3-where": "# Margin summary\nThe locations are here.",
        "100-tie": "# Tie",
        "20-lug": f"# Lug\n{parts}",
        "200-purpose": "# 目的",
    }
    page = built_html(report(tmp_path, sections))
    assert headings(page) == [
        *["Revision record", "Contents", "1 Purpose", "2 Scope", "3 Summary", "4 Margin summary"],
        *["5 Strength calculations", "5.1 Lug", "5.1.5 Design loads", "5.1.5.1 Load cases"],
        *["5.1.5.2 Loads", "5.1.6 Applied stresses", "5.1.8 Margins", "5.1.9 Extra", "5.2 Tie"],
        *["6 Related documents", "7 References", "Appendix A Loads", "A.1 Gusts"],
    ]
    assert "4 Margin summary The locations are here." in words(page)
    assert "6 Related documents None 7 References None" in words(page)


def test_headings_print_in_the_report_s_language(starter):
    edit(starter / "report.toml", "units", 'language = "ja"\nunits')
    assert {"1 目的", "5.1.4 設計許容値", "7 参考資料"} <= set(headings(built_html(starter)))


@pytest.mark.parametrize(
    ("file", "pattern", "replacement", "code"),
    [
        ("sections/20-scope.md", "(?s)\n.*", "", "empty-part"),
        ("sections/20-scope.md", "Scope", "Appendix: Scope", "missing-part"),
        (STRAP, "## Materials", "## Material", "missing-part"),
        (STRAP, "### Load cases", "", "missing-part"),
        (STRAP, "Give the name.*", "", "empty-part"),
        (STRAP, r"!\[The strap.*", "", "missing-figure"),
        (STRAP, r"!\[Free body.*", "", "missing-figure"),
        (STRAP, r"strength \[@placeholder\]", "", "missing-source"),
        (STRAP, r"load \[@placeholder\]", "", "missing-source"),
        (STRAP, "The allowable stress.*", calc("F = 0.9 * F_tu"), "missing-source"),
        (STRAP, "margin\\(.*", "1\nrequire(true)", "missing-margin"),
    ],
)
def test_what_is_missing_is_a_warning(starter, file, pattern, replacement, code):
    assert stressdoc.check(starter, strict=True).status == 0
    edit(starter / file, pattern, replacement)
    results = stressdoc.check(starter)
    assert ([d.code for d in results.diagnostics], results.status) == ([code], 0)
    strict = stressdoc.check(starter, strict=True)
    assert ([d.code for d in problems(strict)], strict.status) == ([code], 2)
    if file == STRAP or code == "missing-part":
        edit(starter / STRAP, r"\Z", calc(f'accept("{code}", "Because")'))
        assert stressdoc.check(starter, strict=True).status == 0


def test_an_input_borrowed_from_an_appendix_needs_its_source(starter):
    write(starter, {"sections/90-data.md": f"# Appendix: Data\n{calc('F = 400 MPa')}"})
    edit(starter / STRAP, "F_tu = .*", "F_tu = data.F")
    (warning,) = stressdoc.check(starter).diagnostics
    assert (warning.code, warning.file) == ("missing-source", "sections/90-data.md")


def test_a_section_that_would_be_left_out_is_a_warning(starter):
    write(starter, {"sections/old/60-tie.md": "# Tie", "sections/61-tie.md.txt": "# Tie"})
    assert [d.code for d in stressdoc.check(starter).diagnostics] == ["ignored-file"] * 2


def test_references_hold_the_report_s_documents_and_its_solvers_sources(tmp_path):
    from stressdoc.solvers.lugs.lug import lug

    settings = '[references.a]\ntitle = "Loads"\nnumber = "LR-2"\nrevision = "C"\nrelated = true'
    page = built_html(report(tmp_path, {"a": f"# A\n{calc(lug.example)}"}, settings))
    related, references = words(page).rpartition("6 Related documents")[2].split("7 References")
    assert related.strip() == "[R1]Loads, LR-2, Revision C."
    assert lug.sources[0].title in references


def test_the_pages_of_a_report(starter):
    edit(starter / "report.toml", '"A4"', '"Letter"')
    write(starter, {"sections/90-data.md": "# Appendix: Data\nText"})
    text = built_text(starter)
    with pikepdf.open(starter / "out.pdf") as pdf, pdf.open_outline() as outline:
        count, size = len(pdf.pages), [round(side) for side in pdf.pages[0].mediabox[2:]]
        labels = [page.label for page in pdf.pages]
        bookmarks = [" ".join(item.title.split()) for item in outline.root]
    assert size == [612, 792]
    assert labels[:3] == ["i", "ii", "1"]
    assert {"5.1-1", "6-1", "A-1"} <= set(labels)
    assert re.findall(r"Page (\S+)", text.replace("M.S. Page", "")) == labels
    assert text.count("SR-00-001, Revision A") == count
    assert text.count("DRAFT") >= count
    assert "5 Strength calculations" in bookmarks
    order = ["Strap with one hole", "Checker", "Revision record", "Contents", "1 Purpose"]
    assert sorted(order, key=text.index) == order
    assert "+0.39 ◀ 5.1-" in text


def test_a_note_has_no_outline_and_lists_its_margins_at_the_end(tmp_path):
    text = f"# Quick check\n## Scope\n{calc('MS = margin(2 * 1 kN, 1 kN)')}"
    path = note(tmp_path, text, settings='units = "US"').rename(tmp_path / "10-quick-check.md")
    results = stressdoc.build(path, strict=True)
    assert (results.status, results.output.name) == (0, "10-quick-check.pdf")
    assert (results.margins[0].id, results.values["quick_check.MS"].line) == ("quick_check.MS", 7)
    assert results.margins[0].unit == "kN"
    assert re.search("Quick check 1 Scope .* Margin summary .*1.00", pdf_text(results.output))
    assert "Contents" not in pdf_text(results.output)
