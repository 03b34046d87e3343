"""`verify` passes what was built, and fails whatever a reader would see differently."""

import io
import json
import os
import re
from pathlib import Path

import pikepdf
import pytest
from pikepdf import Array, Dictionary, Name

from tests.helpers import calc, note
from tests.revision_helpers import (
    BEARING,
    altered,
    attachment,
    built,
    edit_json,
    rehash,
    run,
    run_json,
)

BOX = b"q 1 g 60 600 300 100 re f Q"


@pytest.fixture(scope="module")
def pdf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("verify")
    return built(note(folder, f"# Lug\n\n{calc(BEARING)}"), folder / "n.pdf")


def verified(pdf, tmp_path, change):
    found = run_json("verify", altered(pdf, tmp_path / "changed.pdf", change))
    return found["status"], " ".join(found["differences"] + found["unchecked"])


def test_a_pdf_as_built_verifies(pdf):
    done = run("verify", pdf)
    assert done.exit_code == 0
    assert "1 margins recompute as recorded" in done.stdout and "Verified." in done.stdout


def test_saving_it_another_way_changes_nothing_that_counts(pdf, tmp_path):
    with pikepdf.open(pdf) as opened:
        opened.save(tmp_path / "plain.pdf", qdf=True)
    assert run("verify", tmp_path / "plain.pdf").exit_code == 0


def thinner(pdf):
    return attachment(pdf, "source/n.md").read_bytes().replace(b"9.5 mm", b"9.1 mm")


def test_an_altered_source_fails_on_its_hash(pdf, tmp_path):
    status, said = verified(pdf, tmp_path, lambda p: attachment(p, "source/n.md").write(thinner(p)))
    assert status == 1 and "`source/n.md` does not match" in said


def test_an_altered_source_with_a_new_hash_fails_on_results_and_pages(pdf, tmp_path):
    status, said = verified(pdf, tmp_path, lambda p: rehash(p, "source/n.md", thinner(p)))
    assert status == 1 and "n.MS" in said and "page 1" in said


def test_altered_words_alone_fail_on_the_pages(pdf, tmp_path):
    def change(pdf):
        source = attachment(pdf, "source/n.md").read_bytes()
        rehash(pdf, "source/n.md", source.replace(b"# Load", b"# Limit"))

    status, said = verified(pdf, tmp_path, change)
    assert status == 1 and "page 1" in said


@pytest.mark.parametrize(
    ("edit", "named"),
    [
        (lambda results: results["margins"][0].update(value=2.5), "n.MS"),
        (lambda results: results["values"]["n.f"].update(unit="ksi"), "n.f"),
        (lambda results: results["margins"].clear(), "n.MS"),
        (lambda results: results["accepted"].append({}), "accepted"),
    ],
)
def test_an_altered_result_is_named(pdf, tmp_path, edit, named):
    status, said = verified(pdf, tmp_path, lambda p: edit_json(p, "results.json", edit))
    assert status == 1 and named in said


def paint_over(pdf):
    pdf.pages[0].contents_add(BOX)


def swap_equations(pdf):
    form = pdf.pages[0].Resources.XObject.Eq0
    drawing = form.read_bytes()
    first, second = re.findall(rb"q 1.0000 0 0 1.0000 .* cm", drawing)[:2]
    form.write(second.join(piece.replace(second, first) for piece in drawing.split(first)))


def annotate(**entries):
    def change(pdf):
        annotation = Dictionary(Type=Name.Annot, Rect=[60, 600, 360, 700], **entries)
        pdf.pages[0].Annots.append(annotation := pdf.make_indirect(annotation))
        if "FT" in entries:
            pdf.Root.AcroForm = Dictionary(Fields=[annotation])

    return change


def swap_font(pdf):
    font = next(o for o in pdf.objects if isinstance(o, Dictionary) and "/FontFile2" in o)
    font.FontFile2.write(font.FontFile2.read_bytes()[:-4] + b"else")


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (paint_over, "text or drawing"),
        (swap_equations, "equations"),
        (swap_font, "fonts"),
        (annotate(Subtype=Name.FreeText, Contents="+2.81"), "annotations"),
        (annotate(Subtype=Name.Widget, FT=Name.Sig), "annotations"),
        (lambda pdf: pdf.add_blank_page(), "has 2 pages"),
        (lambda pdf: setattr(pdf.pages[0].obj, "CropBox", Array([0, 400, 595, 842])), "size"),
        (lambda pdf: setattr(pdf.Root.Pages, "Rotate", 180), "orientation"),
        (lambda pdf: setattr(pdf.Root, "OCProperties", Dictionary()), "OCProperties"),
        (lambda pdf: pdf.attachments.__setitem__("extra.txt", b"x"), "was added"),
    ],
)
def test_a_visible_alteration_fails(pdf, tmp_path, change, named):
    status, said = verified(pdf, tmp_path, change)
    assert status == 1 and named in said


def test_an_update_appended_to_the_untouched_bytes_fails(pdf, tmp_path):
    from pyhanko.pdf_utils.generic import StreamObject
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

    writer = IncrementalPdfFileWriter(io.BytesIO(pdf.read_bytes()))
    writer.add_stream_to_page(0, writer.add_object(StreamObject(stream_data=BOX)))
    with (tmp_path / "updated.pdf").open("wb") as file:
        writer.write(file)
    assert (tmp_path / "updated.pdf").read_bytes().startswith(pdf.read_bytes())
    found = run_json("verify", tmp_path / "updated.pdf")
    assert found["status"] == 1 and "page 1" in found["differences"][0]


def other_tools(pdf):
    edit_json(pdf, "stressdoc.json", lambda manifest: manifest["tools"].update(weasyprint="1.0"))


def test_other_tools_leave_differing_pages_undecided(pdf, tmp_path):
    status, said = verified(pdf, tmp_path, lambda p: (other_tools(p), paint_over(p)))
    assert status == 3 and "weasyprint 1.0" in said


def test_other_tools_do_not_matter_where_the_pages_agree(pdf, tmp_path):
    assert verified(pdf, tmp_path, other_tools) == (0, "")


def test_other_tools_are_no_excuse_for_another_result(pdf, tmp_path):
    def change(pdf):
        other_tools(pdf)
        edit_json(pdf, "results.json", lambda results: results["margins"][0].update(value=2.5))

    assert verified(pdf, tmp_path, change)[0] == 1


def test_the_layout_cache_is_not_consulted(pdf, monkeypatch):
    from stressdoc.render.pdf import cache

    assert list(Path(os.environ["STRESSDOC_CACHE"]).iterdir())
    monkeypatch.setattr(cache, "load", lambda name: pytest.fail("the cache was read"))
    assert json.loads(run("verify", pdf, "--json").stdout)["status"] == 0
