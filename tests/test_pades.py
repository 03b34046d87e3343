"""Signatures on the PDF, forged releases, and trust."""

import io
import json
import os
import shutil
import subprocess
from dataclasses import replace

import pikepdf
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.pdf_utils.generic import ArrayObject, StreamObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

from stressdoc.render.parts import Edition
from stressdoc.review import verifying
from stressdoc.review.assessment import Review
from stressdoc.review.edition import released_edition
from stressdoc.review.keys import open_key
from stressdoc.review.pades import add_signature, read_signatures
from stressdoc.revision import verification
from stressdoc.revision.manifest import Since
from stressdoc.revision.opening import opened
from tests.helpers import write
from tests.signers import (
    PASSWORD,
    ROLES,
    Office,
    person,
    raise_version,
    refusal,
    run,
    run_json,
    team,
)


@pytest.fixture(scope="module")
def authority():
    return person("Example Company", is_authority=True)


@pytest.fixture(scope="module")
def office(tmp_path_factory, authority):
    """The checker's RSA key comes from the company, through a second authority."""
    between = person("Example Stress Office", issuer=authority, is_authority=True)
    key = rsa.generate_private_key(65537, 2048)
    people = {**team(), "checker": person("Example Checker", private=key, issuer=between)}
    return Office(tmp_path_factory.mktemp("office"), people).sign_all()


@pytest.fixture(scope="module")
def released(office):
    return office.release()


@pytest.fixture(scope="module")
def countersigned(office, released):
    path = shutil.copy(released, office.home / "countersigned.pdf")
    for role in ROLES:
        assert run_json("sign", path, *office.key(role), status=0)["roles"] == [role]
    return path


@pytest.fixture
def without_pages(monkeypatch):
    """Skips the layout in `verify`, so that nothing but the sign-off checks can find a fault."""
    monkeypatch.setattr(verification, "_compare_pages", lambda *_: None)


def differences(pdf, *options):
    found = run_json("verify", pdf, *options, status=1)
    assert not found["released"]
    return "\n".join(found["differences"])


@pytest.mark.skipif(not shutil.which("pdfsig"), reason="needs poppler's pdfsig")
def test_poppler_accepts_all_three_signatures(countersigned, tmp_path):
    command = ["pdfsig", "-no-ocsp", countersigned]
    environment = {**os.environ, "HOME": str(tmp_path)}
    said = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert said.stdout.count("Signature Validation: Signature is Valid.") == 3, said
    assert said.stdout.count("ETSI.CAdES.detached") == 3
    assert "Total document signed" in said.stdout.rpartition("Signature #")[2]


def test_without_trust_identities_are_said_to_be_unchecked(office, released, countersigned):
    assert countersigned.read_bytes().startswith(released.read_bytes())
    done = run("verify", countersigned)
    assert done.exit_code == 0, done.output
    assert done.stdout.count("is intact") == 3
    assert "identities are unchecked" in done.stdout
    for signer in office.status()["signers"]:
        assert signer["certificate"] in done.stdout


def test_signing_leaves_the_claim_to_pdf_a(countersigned):
    with pikepdf.open(countersigned) as pdf:
        assert pdf.open_metadata().pdfa_status == "3B"


def test_a_release_is_the_same_bytes_from_its_extracted_folder(released, countersigned, tmp_path):
    run_json("extract", countersigned, tmp_path / "folder", status=0)
    run_json("release", tmp_path / "folder", "-o", tmp_path / "again.pdf", status=0)
    assert (tmp_path / "again.pdf").read_bytes() == released.read_bytes()


@pytest.mark.usefixtures("without_pages")
class TestTrust:
    def test_each_signer_may_be_trusted_directly_or_through_an_authority(
        self, office, countersigned, authority
    ):
        for checker in (office.people["checker"], authority):
            trust = office.trust_file([team()["author"], checker, team()["approver"]])
            found = run_json("verify", countersigned, "--trust", trust, status=0)
            assert [one["trusted"] for one in found["signers"]] == [True] * 3
            assert not any("unchecked" in note for note in found["notes"])

    def test_one_untrusted_signer_fails(self, office, released):
        namesake = person("Example Company", is_authority=True)
        trust = office.trust_file([team()["author"], namesake, team()["approver"]])
        (line,) = differences(released, "--trust", trust).splitlines()
        assert "not trusted" in line
        assert "Example Checker" in line

    def test_a_swapped_signer_list_passes_only_without_trust(self, tmp_path):
        """The author's own certificate is an authority, as OpenSSL makes one, and issues it."""
        author = person("Example Author", is_authority=True)
        proper = {**team(), "author": author}
        forged = Office(tmp_path, proper | {"checker": person("Example Checker", issuer=author)})
        pdf = forged.sign_all().release()
        run_json("verify", pdf, status=0)
        assert "Example Checker" in differences(pdf, "--trust", forged.trust_file(proper.values()))

    def test_a_draft_does_not_pass_for_trusted(self, tmp_path):
        draft = Office(tmp_path)
        draft.sign("author", "scope")
        run_json("build", draft.folder, "-o", pdf := tmp_path / "draft.pdf", status=0)
        assert not run_json("verify", pdf, status=0)["released"]
        assert "not signed off" in differences(pdf, "--trust", draft.trust_file())
        assert run_json("status", pdf, status=1)["sections"]["scope"]["author"]["state"] == "signed"

    @pytest.mark.parametrize("files", [{}, {"a.pem": "not a certificate"}])
    def test_trust_without_certificates_is_an_error(self, released, tmp_path, files):
        assert (
            refusal("verify", released, "--trust", write(tmp_path, files))["code"] == "certificate"
        )


def with_page_changed(content):
    """An update is appended, as a PDF editor saves one, so the signed bytes stay as they were."""
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    page = writer.find_page_for_modification(0)[0].get_object()
    patch = writer.add_object(StreamObject(stream_data=b"1 g 0 0 300 300 re f"))
    page["/Contents"] = ArrayObject([patch])
    writer.update_container(page)
    writer.write(changed := io.BytesIO())
    return changed.getvalue()


def test_a_pdf_whose_page_was_changed_is_not_signed(office, released, tmp_path):
    (path := tmp_path / "changed.pdf").write_bytes(
        content := with_page_changed(released.read_bytes())
    )
    found = run_json("sign", path, *office.key("approver"), status=1)
    assert "page 1" in found["differences"][0]
    assert path.read_bytes() == content


@pytest.mark.usefixtures("without_pages")
class TestPdfSignatures:
    def test_a_page_changed_in_an_update_is_caught(self, countersigned, tmp_path):
        (path := tmp_path / "changed.pdf").write_bytes(
            with_page_changed(countersigned.read_bytes())
        )
        assert differences(path).count("the document was changed after it was signed") == 3

    def test_a_file_saved_anew_is_caught(self, countersigned, tmp_path):
        with pikepdf.open(countersigned) as pdf:
            pdf.save(tmp_path / "saved.pdf")
        assert "signature" in differences(tmp_path / "saved.pdf")

    def test_one_changed_byte_is_caught(self, countersigned, tmp_path):
        content = bytearray(countersigned.read_bytes())
        content[content.index(b"%", 1) + 1] ^= 1  # in the comment under the header
        (path := tmp_path / "changed.pdf").write_bytes(content)
        assert differences(path).count("the bytes that it signed have been changed") == 3

    @pytest.mark.parametrize(
        ("days", "words"), [((-1, 1), "not among the report's signers"), ((-9, -2), "expired on")]
    )
    def test_an_unlisted_or_expired_certificate_is_caught(self, released, tmp_path, days, words):
        file = person("Example Approver", days=days).key_file(tmp_path)
        path = shutil.copy(released, tmp_path / "signed.pdf")
        refusal("sign", path, "--key", file)
        assert path.read_bytes() == released.read_bytes()
        path.write_bytes(add_signature(path.read_bytes(), open_key(file, lambda: PASSWORD), ""))
        assert words in differences(path)

    def test_a_wrong_password_or_a_second_signature_changes_nothing(self, office, countersigned):
        before, command = countersigned.read_bytes(), ("sign", countersigned, *office.key("author"))
        assert refusal(*command, password="wrong")["code"] == "password"
        assert "already signed" in run(*command).stdout
        assert countersigned.read_bytes() == before
        assert len(read_signatures(before)) == 3


def forge(office, home, *, edition=lambda proper: proper, edit=None, since=None):
    """A PDF whose archive and pages agree with each other, as an altered stressdoc would write."""
    shutil.copytree(office.folder, home / "report")
    copy = Office(home, office.people)
    with opened(copy.folder) as source:
        shown = edition(released_edition(Review(source.report)))
    if edit:
        edit(copy)
    with opened(copy.folder) as source:
        printable = replace(source.printable, since=since)
        (home / "forged.pdf").write_bytes(printable.pdf(printable.composer(shown)))
    return home / "forged.pdf"


def other_date(proper):
    return replace(proper, approvals=(replace(proper.approvals[0], date="1999-01-01"),))


def other_record(proper):
    return replace(proper, review=replace(proper.review, tables=proper.review.tables[:1]))


def edit_record(office):
    path = office.record("lug-checker")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"time": "2001-01-01T00:00:00Z"}))


def raise_comment(office):
    run_json("comment", office.folder, "lug", "Why?", *office.key("checker"), status=0)


FORGERIES = {
    "author: missing": {"edit": lambda office: shutil.rmtree(office.folder / "review")},
    "checker: stale": {"edit": lambda o: o.edit("sections/90-loads.md", "36 kN", "30 kN")},
    "was edited": {"edit": edit_record},
    "comment 1 is open": {"edit": raise_comment},
    "approval block is not": {"edition": other_date},
    "review record is not": {"edition": other_record},
    "draft, yet it shows approvals": {"edition": lambda proper: replace(proper, released=False)},
    "lug, checker: review/": {"edition": lambda proper: Edition(), "edit": edit_record},
    "change bars": {"since": Since("Approved for flight", ())},
}


@pytest.mark.usefixtures("without_pages")
class TestForgedReleases:
    @pytest.mark.parametrize("words", FORGERIES)
    def test_it_is_caught(self, office, tmp_path, monkeypatch, words):
        pdf = forge(office, tmp_path, **FORGERIES[words])
        assert words in differences(pdf)
        monkeypatch.setattr(verifying, "__version__", "99.0")
        only_wording = words == "review record is not"
        assert run("verify", pdf).exit_code == (3 if only_wording else 1)

    def test_a_later_method_version_is_no_forgery(self, released, monkeypatch):
        raise_version(monkeypatch, "table")
        assert "would not release it" in run_json("verify", released, status=3)["unchecked"][0]
