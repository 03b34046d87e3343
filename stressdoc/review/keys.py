"""A signer's private key: making one, opening one, and signing with it."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, Encoding, pkcs12

from stressdoc.diagnostics import InputError
from stressdoc.review.certificates import UNREADABLE, Certificate
from stressdoc.review.writing import create_together
from stressdoc.source.folder import MEGABYTE

_LIFE = timedelta(days=3653)
_CLOCK_SLACK = timedelta(days=1)
_LONGEST_NAME = 64  # X.509's limit, which cryptography counts in bytes


@dataclass(frozen=True)
class Key:
    private: rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey
    certificate: Certificate
    issuers: tuple[Certificate, ...] = ()
    """The other certificates in its file, which lead to a company's authority."""

    def sign(self, message: bytes) -> bytes:
        if isinstance(self.private, rsa.RSAPrivateKey):
            return self.private.sign(message, padding.PKCS1v15(), SHA256())
        return self.private.sign(message, ec.ECDSA(SHA256()))

    def check_fit(self, moment: datetime) -> None:
        if reason := self.certificate.unfit_at(moment):
            message = f"the certificate of {self.certificate.name} {reason}"
            hint = "check this computer's clock, or get a new key and list its certificate"
            raise InputError("certificate", message, hint)


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


def check_new_identity(name: str, key_file: Path, certificate_file: Path) -> None:
    """What can be refused before a password is asked for."""
    if not (
        name.strip()
        and name.replace("\u3000", " ").isprintable()
        and len(name.encode()) <= _LONGEST_NAME
    ):
        hint = f"give the signer's name, in at most {_LONGEST_NAME} bytes"
        raise InputError("identity", f"`{name}` cannot be the name in a certificate", hint)
    if key_file.resolve() == certificate_file.resolve():
        hint = "the key stays with you, and the certificate goes into the report"
        raise InputError("identity", "the key and the certificate need a file each", hint)
    for path in (key_file, certificate_file):
        if os.path.lexists(path):
            hint = "choose another name: keys and certificates are never overwritten"
            raise InputError("cannot-write", f"`{path}` already exists", hint)


def create_identity(
    name: str, key_file: Path, certificate_file: Path, password: str
) -> Certificate:
    """Write a new key that only its owner can read, and its self-signed certificate."""
    check_new_identity(name, key_file, certificate_file)
    if not password:
        raise InputError("password", "the password is empty", "a key needs one: choose a long one")
    private = rsa.generate_private_key(public_exponent=65537, key_size=3072)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name.strip())])
    signing_only = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder(subject, subject, private.public_key(), x509.random_serial_number())
        .not_valid_before(now() - _CLOCK_SLACK)
        .not_valid_after(now() + _LIFE)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(signing_only, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private.public_key()), False)
        .sign(private, SHA256())
    )
    locked = pkcs12.serialize_key_and_certificates(
        name.encode(), private, certificate, None, BestAvailableEncryption(_as_bytes(password))
    )
    public = certificate.public_bytes(Encoding.PEM)
    create_together({key_file: (locked, 0o600), certificate_file: (public, 0o666)})
    return Certificate.of(certificate)


def open_key(file: Path, ask_password: Callable[[], str]) -> Key:
    """The key in a PKCS#12 file. The password is asked for once the file has been read."""
    try:
        with file.open("rb") as stream:
            content = stream.read(MEGABYTE)
    except OSError as error:
        message = f"cannot read `{file}`: {error.strerror}"
        raise InputError("missing-file", message, "give the path of your .p12 file") from None
    if b"-----BEGIN" in content:
        hint = "give your .p12 file, which holds both the key and its certificate"
        raise InputError("key", f"`{file}` is a PEM file, not PKCS#12", hint)
    password = _as_bytes(ask_password())
    try:
        private, own, others = pkcs12.load_key_and_certificates(content, password)
        certificate, issuers = own and Certificate.of(own), tuple(map(Certificate.of, others))
    except UNREADABLE:
        message = f"the password is wrong, or `{file}` is not a PKCS#12 file"
        hint = "type it at the prompt, or set STRESSDOC_PASSWORD"
        raise InputError("password", message, hint) from None
    if not (certificate and isinstance(private, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey)):
        message = f"`{file}` does not hold an RSA or EC key with its certificate"
        raise InputError("key", message, "export both together, or run `stressdoc identity`")
    return Key(private, certificate, issuers)


def _as_bytes(password: str) -> bytes:
    return password.encode(errors="surrogateescape")
