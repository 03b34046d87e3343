"""Making a key, and opening one."""

import os
import select
import stat
import subprocess
import sys
from hashlib import sha256

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)

from tests.helpers import write
from tests.signers import PASSWORD, Office, person, refusal, run_json, team

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes or terminals")


def identity(folder, name="Example Author", certificate="me.pem"):
    files = "--key", folder / "me.p12", "--certificate", folder / certificate
    return "identity", "--name", name, *files


def at_a_terminal(arguments, *dialogue):
    """Run a command in a terminal of its own, and type each reply once its prompt shows."""
    import pty

    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", "stressdoc", *map(str, arguments)],
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env={key: value for key, value in os.environ.items() if key != "STRESSDOC_PASSWORD"},
        start_new_session=True,
    )
    screen = b""
    try:
        for prompt, reply in dialogue:
            start = len(screen)
            while prompt.encode() not in screen[start:]:
                assert select.select([ours], [], [], 60)[0], screen
                screen += os.read(ours, 4096)
            os.write(ours, reply.encode())
        status = process.wait(60)
        while select.select([ours], [], [], 0)[0]:
            screen += os.read(ours, 4096)
        return status, screen.decode()
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)


@posix_only
def test_a_new_key_is_locked_private_and_matches_its_certificate(tmp_path):
    before = os.umask(0)
    try:
        made = run_json(*identity(tmp_path, "点検 見本"), status=0)
    finally:
        os.umask(before)
    locked = (tmp_path / "me.p12").read_bytes()
    assert stat.S_IMODE((tmp_path / "me.p12").stat().st_mode) == 0o600
    with pytest.raises(ValueError, match="password"):
        pkcs12.load_key_and_certificates(locked, None)
    private, inner, _ = pkcs12.load_key_and_certificates(locked, PASSWORD.encode())
    certificate = x509.load_pem_x509_certificate((tmp_path / "me.pem").read_bytes())
    assert certificate == inner
    assert certificate.public_key() == private.public_key()
    assert certificate.subject.rfc4514_string() == "CN=点検 見本"
    assert made["certificate"] == sha256(certificate.public_bytes(Encoding.DER)).hexdigest()


@pytest.mark.parametrize("existing", ["me.p12", "me.pem"])
def test_nothing_is_overwritten(tmp_path, existing):
    write(tmp_path, {existing: "precious"})
    assert "already exists" in refusal(*identity(tmp_path))["message"]
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {existing: "precious"}


@posix_only
def test_a_key_is_not_written_through_a_link(tmp_path):
    (tmp_path / "me.p12").symlink_to(tmp_path / "elsewhere")
    assert refusal(*identity(tmp_path))["code"] == "cannot-write"
    assert not (tmp_path / "elsewhere").exists()


@pytest.mark.parametrize(
    ("given", "password", "code"),
    [
        ({}, "", "password"),
        ({}, None, "password"),
        ({"name": " "}, PASSWORD, "identity"),
        ({"name": "名" * 22}, PASSWORD, "identity"),
        ({"name": "Example\nAuthor"}, PASSWORD, "identity"),
        ({"certificate": "me.p12"}, PASSWORD, "identity"),
    ],
)
def test_a_refused_identity_writes_nothing(tmp_path, given, password, code):
    assert refusal(*identity(tmp_path, **given), password=password)["code"] == code
    assert not list(tmp_path.iterdir())


def test_no_key_is_left_when_its_certificate_cannot_be_written(tmp_path):
    write(tmp_path, {"file": ""})
    assert refusal(*identity(tmp_path, certificate="file/me.pem"))["code"] == "cannot-write"
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


@posix_only
def test_a_new_password_is_typed_twice_and_never_shown(tmp_path):
    first = "new key: ", "first secret\n"
    status, screen = at_a_terminal(identity(tmp_path), first, ("again: ", "other secret\n"))
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert "differ" in screen
    assert "secret" not in screen


@posix_only
def test_a_checker_answers_at_the_terminal(tmp_path):
    office = Office(tmp_path, settings='checklist = ["Units right?", "Sheet bends?"]')
    status, screen = at_a_terminal(
        ("sign", office.folder, *office.key("checker"), "--section", "lug"),
        ("Password for", f"{PASSWORD}\n"),
        ("1. Units right?", "perhaps\n"),
        ("1. Units right?", "y\n"),
        ("2. Sheet bends?", "n/a: there is no sheet\n"),
    )
    assert status == 0, screen
    assert "lug" not in office.unsigned()
    assert '"remark": "there is no sheet"' in office.record("lug").read_text()


def test_a_wrong_or_missing_password_writes_nothing(tmp_path):
    office = Office(tmp_path)
    before = office.contents()
    for command in (("sign", office.folder), ("comment", office.folder, "lug", "Why?")):
        for password in ("wrong", "", None):
            assert refusal(*command, *office.key("author"), password=password)["code"] == "password"
    assert office.contents() == before


def test_a_company_rsa_key_signs_with_its_certificate_in_der(tmp_path):
    author = person("Example Author", private=rsa.generate_private_key(65537, 2048))
    office = Office(tmp_path, {"author": author})
    write(office.folder, {"signers/author.pem": author.certificate.public_bytes(Encoding.DER)})
    office.sign("author")
    assert office.unsigned("author") == {}


@pytest.mark.parametrize(("encoding", "is_read"), [("utf-8-sig", True), ("utf-16", False)])
def test_a_certificate_saved_on_windows_is_read_or_the_cause_named(tmp_path, encoding, is_read):
    office = Office(tmp_path).sign_all()
    text = team()["checker"].pem.decode().replace("\n", "\r\n")
    write(office.folder, {"signers/checker.pem": text.encode(encoding)})
    blockers = office.status()["blockers"]
    assert blockers == [] if is_read else "`signers/checker.pem` is saved as UTF-16" in blockers


def test_files_that_are_no_usable_key_are_named_as_such(tmp_path):
    weak = person("Example Author", private=rsa.generate_private_key(65537, 1024))
    office = Office(tmp_path, {"author": weak})
    odd = person("Example Author", private=ed25519.Ed25519PrivateKey.generate(), issuer=weak)
    for key, words in (
        (tmp_path / "absent.p12", "cannot read"),
        (tmp_path, "cannot read"),
        (office.folder / "signers/author.pem", "PEM file"),
        (office.folder / "report.toml", "not a PKCS#12 file"),
        (weak.key_file(tmp_path), "2048 bits"),
        (odd.key_file(tmp_path), "RSA or EC"),
    ):
        assert words in refusal("sign", office.folder, "--key", key)["message"]


def test_a_listed_certificate_must_not_hold_its_key(tmp_path):
    office, author = Office(tmp_path), team()["author"]
    secret = author.private.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    write(office.folder, {"signers/author.pem": author.pem + secret})
    assert "holds a private key" in refusal("sign", office.folder, *office.key("author"))["message"]
