"""The PDF as its own archive: what it holds, that it is reproducible, and what is refused."""

import json
import shutil
import zlib
from xml.etree import ElementTree

import pikepdf
import pytest
from PIL import Image

import stressdoc
from tests.helpers import TOML, calc, cli, note, write
from tests.revision_helpers import (
    BEARING,
    BRACKET_A,
    altered,
    attachment,
    built,
    edit_json,
    refusal,
    run,
    run_json,
)

LONG_TABLE = "case,P [N]\n" + "".join(f"LC-{n},{1000 + n}\n" for n in range(300))
KEY = "-----BEGIN PRIVATE KEY-----\nAAAA\n-----END PRIVATE KEY-----\n"
CERTIFICATE = "-----BEGIN CERTIFICATE-----\nBBBB\n-----END CERTIFICATE-----\n"
SIGNER = '[[signers]]\nname = "Example Checker"\nrole = "checker"\ncertificate = "signers/c.pem"\n'
USED = ["data/荷重.csv", "figures/photo.png", "report.toml", "sections/50-lug.md"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive") / "report"
    text = "# Lug\n\n![Photo](figures/photo.png)\n\n" + calc(
        f'{BEARING}\nloads = table("data/荷重.csv")\ntwice = 2 * loads.P\n'
        'plot(x=loads.P, y=twice, caption="Twice")'
    )
    write(
        folder,
        {
            "report.toml": TOML + SIGNER,
            "sections/50-lug.md": text.replace("\n", "\r\n"),
            "data/荷重.csv": LONG_TABLE,
            "data/unused.csv": "secret",
            "signers/c.pem": KEY + CERTIFICATE,
            "signers/c.p12": "secret",
            "figures/unused.txt": "secret",
        },
    )
    Image.new("RGBA", (8, 8), (200, 0, 0, 128)).save(folder / "figures/photo.png")
    return folder


@pytest.fixture(scope="module")
def pdf(folder):
    return built(folder, folder.parent / "report.pdf")


def files_in(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


def test_extract_restores_the_files_that_were_used_and_no_key(pdf, folder, tmp_path):
    assert run("extract", pdf, tmp_path / "out").exit_code == 0
    expected = {name: (folder / name).read_bytes() for name in USED}
    assert files_in(tmp_path / "out") == expected | {"signers/c.pem": CERTIFICATE.encode()}


def test_the_extracted_folder_builds_the_same_bytes(pdf, tmp_path):
    run("extract", pdf, tmp_path / "out")
    assert built(tmp_path / "out", tmp_path / "again.pdf").read_bytes() == pdf.read_bytes()


def test_check_reads_a_pdf_as_it_reads_the_folder(pdf, folder):
    assert stressdoc.check(pdf).to_dict() == stressdoc.check(folder).to_dict()


def test_results_and_tools_are_recorded_with_long_vectors_as_digests(pdf):
    with pikepdf.open(pdf) as opened:
        results = json.loads(attachment(opened, "results.json").read_bytes())
        manifest = json.loads(attachment(opened, "stressdoc.json").read_bytes())
    assert results["values"]["lug.f"]["value"] == pytest.approx(36000 / (15.9 * 9.5))
    assert set(results["values"]["lug.twice"]["value"]) == {"count", "sha256"}
    assert manifest["format"] == 1
    assert manifest["tools"]["stressdoc"] == stressdoc.__version__
    assert {"weasyprint", "typst", "numpy", "pango"} <= set(manifest["tools"])


def test_other_folders_zones_locales_and_seeds_give_the_same_bytes(pdf, folder, tmp_path):
    elsewhere = shutil.copytree(folder, tmp_path / "別の 場所")
    env = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "86400"}
    done = cli("build", ".", "-o", "out.pdf", "--no-cache", cwd=elsewhere, env=env)
    assert done.returncode == 0, done.stderr
    assert (elsewhere / "out.pdf").read_bytes() == pdf.read_bytes()


def test_the_rules_of_pdfa_3b_that_can_be_read_off_the_objects(pdf):
    assert pdf.read_bytes().startswith(b"%PDF-1.7\n%")
    with pikepdf.open(pdf) as opened:
        xmp = opened.Root.Metadata.read_raw_bytes()
        found = {
            element.tag.rpartition("}")[2]: element.text
            for element in ElementTree.fromstring(xmp).iter()
        }
        assert (found["part"], found["conformance"]) == ("3", "B")
        assert {"/Title": found["li"], "/Producer": found["Producer"]} == dict(opened.docinfo)
        assert b"Date" not in xmp
        assert "/ID" in opened.trailer and not opened.is_encrypted
        (intent,) = opened.Root.OutputIntents
        assert intent.S == "/GTS_PDFA1"
        assert intent.DestOutputProfile.read_bytes()[12:20] == b"mntrRGB "
        embedded = list(pikepdf.NameTree(opened.Root.Names.EmbeddedFiles).values())
        assert {e.objgen for e in embedded} == {e.objgen for e in opened.Root.AF}
        for entry in embedded:
            assert {"/F", "/UF", "/AFRelationship"} <= set(entry.keys())
            assert str(entry.EF.F.Subtype).count("/") == 2
        objects = [o for o in opened.objects if isinstance(o, pikepdf.Dictionary | pikepdf.Stream)]
        descriptors = [o for o in objects if o.get("/Type") == "/FontDescriptor"]
        assert descriptors
        assert all({"/FontFile2", "/FontFile3"} & set(d.keys()) for d in descriptors)
        assert all("/CIDToGIDMap" in o for o in objects if o.get("/Subtype") == "/CIDFontType2")
        images = [o for o in objects if o.get("/Subtype") == "/Image"]
        assert images and not any(image.get("/Interpolate") for image in images)
        assert {int(o.F) for o in objects if o.get("/Type") == "/Annot"} == {4}


def test_a_source_that_holds_a_private_key_stops_the_build(tmp_path):
    results = stressdoc.build(note(tmp_path, f"# Note\n\n```\n{KEY}```\n"), tmp_path / "n.pdf")
    assert [d.code for d in results.diagnostics] == ["private-key"]
    assert not (tmp_path / "n.pdf").exists()


def test_extract_never_overwrites(pdf, tmp_path):
    write(tmp_path, {"report.toml": "mine"})
    assert refusal("extract", pdf, tmp_path)[0] == "cannot-write"
    assert files_in(tmp_path) == {"report.toml": b"mine"}


def test_a_pdf_is_never_built_over_itself(pdf):
    before = pdf.read_bytes()
    assert refusal("build", pdf)[0] == refusal("build", pdf, "-o", pdf)[0] == "cannot-write"
    assert pdf.read_bytes() == before


def renamed_to(path):
    def change(pdf):
        names = pikepdf.NameTree(pdf.Root.Names.EmbeddedFiles)
        names[f"source/{path}"] = names["source/report.toml"]
        del names["source/report.toml"]
        entry = lambda m: next(a for a in m["attachments"] if a["name"] == "source/report.toml")  # noqa: E731
        edit_json(pdf, "stressdoc.json", lambda m: entry(m).update(name=f"source/{path}"))

    return change


def in_manifest(**entries):
    return lambda pdf: edit_json(pdf, "stressdoc.json", lambda data: data.update(entries))


def swollen(pdf):
    stream = attachment(pdf, "source/report.toml")
    stream.write(zlib.compress(bytes(30_000_000)), filter=pikepdf.Name.FlateDecode)


def listed_as_huge(pdf):
    edit_json(pdf, "stressdoc.json", lambda data: data["attachments"][1].update(size=3 * 10**9))


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (renamed_to("../outside.txt"), "outside-folder"),
        (renamed_to("/outside.txt"), "outside-folder"),
        (renamed_to("..\\outside.txt"), "outside-folder"),
        (renamed_to("C:outside.txt"), "outside-folder"),
        (renamed_to(".git/config"), "outside-folder"),
        (in_manifest(note="../outside.md"), "outside-folder"),
        (in_manifest(left_out=["../outside"]), "outside-folder"),
        (in_manifest(format=2), "newer-format"),
        (in_manifest(attachments="none"), "bad-pdf"),
        (swollen, "too-large"),
        (listed_as_huge, "too-large"),
        (lambda pdf: pdf.Root.Names.__delitem__("/EmbeddedFiles"), "no-archive"),
    ],
)
def test_a_bad_archive_is_refused_and_nothing_is_written(pdf, tmp_path, change, code):
    bad = altered(pdf, tmp_path / "bad.pdf", change)
    assert refusal("extract", bad, tmp_path / "deep/out")[0] == code
    assert refusal("verify", bad)[0] == refusal("check", bad)[0] == code
    assert list(tmp_path.iterdir()) == [bad]


def test_a_clash_of_names_leaves_no_half_folder(pdf, tmp_path):
    bad = altered(pdf, tmp_path / "bad.pdf", renamed_to("data"))
    assert refusal("extract", bad, tmp_path / "deep/out")[0] == "cannot-write"
    assert list(tmp_path.iterdir()) == [bad]


@pytest.mark.parametrize(
    ("cut", "reason"),
    [
        (lambda whole: whole[: len(whole) // 2], "cut short"),
        (lambda whole: whole[:-20], "cut short"),
        (lambda whole: whole[:2000] + whole[-2000:], "damaged"),
        (lambda whole: b"", "not a PDF"),
    ],
)
def test_a_damaged_file_is_refused_by_every_command(pdf, tmp_path, cut, reason):
    bad = write(tmp_path, {"bad.pdf": cut(pdf.read_bytes())}) / "bad.pdf"
    for arguments in (
        ("extract", bad, tmp_path / "out"),
        ("verify", bad),
        ("trace", bad, "lug.MS"),
        ("whatif", bad, "--solve", "lug.t"),
        ("diff", bad, pdf),
    ):
        code, message = refusal(*arguments)
        assert code == "bad-pdf" and reason in message
    assert list(tmp_path.iterdir()) == [bad]


def test_an_altered_source_is_not_extracted_as_if_it_were_sound(pdf, tmp_path):
    bad = altered(
        pdf, tmp_path / "bad.pdf", lambda p: attachment(p, "source/report.toml").write(b"x")
    )
    assert refusal("extract", bad, tmp_path / "out")[0] == "altered-archive"
    assert run_json("verify", bad)["status"] == 1


def test_checking_a_folder_loads_no_pdf_library():
    done = cli("check", BRACKET_A, env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "numpy" in done.stderr
    assert not any(name in done.stderr for name in ("pikepdf", "weasyprint", "cryptography"))
