"""X.509 certificates: who they name, when they hold, and whether they made a signature."""

import codecs
import unicodedata
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from hashlib import sha256

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from stressdoc.diagnostics import InputError

# cryptography parses lazily, so any of these can come from reading a damaged certificate.
UNREADABLE = (ValueError, TypeError, UnsupportedAlgorithm, x509.InvalidVersion)
_LEAST_RSA_BITS, _LEAST_CURVE_BITS = 2048, 256


@dataclass(frozen=True)
class Certificate:
    parsed: x509.Certificate
    name: str
    """The common name, or else the whole subject."""
    key_id: str
    """The same for every certificate of one key."""

    @classmethod
    def of(cls, parsed: x509.Certificate) -> "Certificate":
        common = parsed.subject.get_attributes_for_oid(x509.NameOID.COMMON_NAME)
        name = str(common[-1].value) if common else parsed.subject.rfc4514_string()
        key = parsed.public_key().public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)
        return cls(parsed, name, sha256(key).hexdigest())

    @classmethod
    def from_der(cls, der: bytes) -> "Certificate":
        return cls.of(x509.load_der_x509_certificate(der))

    @cached_property
    def der(self) -> bytes:
        return self.parsed.public_bytes(Encoding.DER)

    @cached_property
    def fingerprint(self) -> str:
        """The SHA-256 that other certificate tools show too."""
        return sha256(self.der).hexdigest()

    def unfit_at(self, moment: datetime) -> str:
        """Why this certificate cannot sign at `moment`. Empty if it can."""
        first, last = self.parsed.not_valid_before_utc, self.parsed.not_valid_after_utc
        if moment > last:
            return f"expired on {last:%Y-%m-%d}"
        if moment < first:
            return f"is not valid before {first:%Y-%m-%d %H:%M} UTC"
        key = self.parsed.public_key()
        if not (
            (isinstance(key, rsa.RSAPublicKey) and key.key_size >= _LEAST_RSA_BITS)
            or (isinstance(key, ec.EllipticCurvePublicKey) and key.key_size >= _LEAST_CURVE_BITS)
        ):
            return f"is neither RSA of {_LEAST_RSA_BITS} bits or more, nor EC of 256 or more"
        return ""

    def has_signed(self, message: bytes, signature: bytes) -> bool:
        key = self.parsed.public_key()
        try:
            if isinstance(key, rsa.RSAPublicKey):
                key.verify(signature, message, padding.PKCS1v15(), SHA256())
            elif isinstance(key, ec.EllipticCurvePublicKey):
                key.verify(signature, message, ec.ECDSA(SHA256()))
            else:
                return False
        except InvalidSignature:
            return False
        return True


def read_certificates(content: bytes, file: str) -> list[Certificate]:
    """The certificates of a PEM file, or the one of a DER file."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        hint = "save it as UTF-8, as other certificate tools need too"
        raise InputError("certificate", f"`{file}` is saved as UTF-16", hint)
    if b"PRIVATE KEY-----" in content:
        hint = "keep only the CERTIFICATE block in it, and keep the key to yourself"
        raise InputError("certificate", f"`{file}` holds a private key", hint)
    try:
        if b"-----BEGIN CERTIFICATE-----" in content:
            pem = content.replace(b"\r", b"\n").replace(b"\n\n", b"\n")
            return [Certificate.of(one) for one in x509.load_pem_x509_certificates(pem)]
        return [Certificate.from_der(content)]
    except UNREADABLE:
        hint = "give the .pem file that `stressdoc identity` wrote, or any X.509 certificate"
        raise InputError("certificate", f"`{file}` is not a certificate", hint) from None


def name_key(name: str) -> str:
    """A name without what varies between spellings: case, width, accents, spaces and stops."""
    letters = unicodedata.normalize("NFKD", name).casefold()
    # The marks that voice a kana make it another letter, so they stay.
    return "".join(c for c in letters if c.isalnum() or c in "\u3099\u309a") or name
