"""PAdES signatures: adding one to a PDF, and checking those that it has."""

import io
import logging
import warnings
from dataclasses import dataclass
from datetime import datetime
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from stressdoc.diagnostics import InputError
from stressdoc.review.certificates import Certificate
from stressdoc.review.keys import Key

if TYPE_CHECKING:
    from pyhanko.sign.validation import EmbeddedPdfSignature

# pyHanko logs a traceback for every self-signed certificate. What it finds is in its results.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


@dataclass(frozen=True)
class PdfSignature:
    certificate: Certificate
    issuers: tuple[Certificate, ...]
    time: datetime | None
    fault: str
    """Empty when the document is as this person signed it."""


def _load_pyhanko() -> None:
    """It imports DSA, which cryptography warns of and no key here may use."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "DSA is deprecated")
        import_module("pyhanko.sign.validation")


def read_pdf(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        message = f"cannot read `{path}`: {error.strerror}"
        raise InputError("missing-file", message, "check its name and permissions") from None


def add_signature(pdf: bytes, key: Key, reason: str) -> bytes:
    """`pdf` with an update appended, so earlier signatures still hold. No page changes."""
    _load_pyhanko()
    from asn1crypto import keys, x509
    from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.pdf_utils.misc import PdfError
    from pyhanko.sign import fields, signers
    from pyhanko.sign.general import SigningError
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    private = key.private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    issuers = SimpleCertificateStore()  # type: ignore[no-untyped-call]
    issuers.register_multiple(x509.Certificate.load(one.der) for one in key.issuers)
    signer = signers.SimpleSigner(
        x509.Certificate.load(key.certificate.der),
        keys.PrivateKeyInfo.load(private),
        issuers,
    )
    try:
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        details = signers.PdfSignatureMetadata(
            field_name=f"Signature {len(writer.prev.embedded_signatures) + 1}",
            reason=reason or None,
            subfilter=fields.SigSeedSubFilter.PADES,
        )
        signers.sign_pdf(writer, details, signer, output=(signed := io.BytesIO()))
    except (PdfError, SigningError) as error:
        hint = "sign the file as stressdoc wrote it"
        raise InputError("cannot-sign", f"the PDF cannot be signed: {error}", hint) from None
    return signed.getvalue()


def read_signatures(pdf: bytes) -> list[PdfSignature]:
    """Each signature, oldest first. Who the signers are is not judged here."""
    _load_pyhanko()
    from pyhanko.pdf_utils.reader import PdfFileReader

    try:
        return list(map(_checked, PdfFileReader(io.BytesIO(pdf)).embedded_regular_signatures))
    except Exception as error:  # a damaged file gets many types from the PDF and ASN.1 parsers
        message = f"the PDF's signatures cannot be read: {error}"
        raise InputError("pdf-signature", message, "get the file again from its source") from None


def _checked(embedded: "EmbeddedPdfSignature") -> PdfSignature:
    from pyhanko.sign.diff_analysis import ModificationLevel
    from pyhanko.sign.validation import validate_pdf_signature
    from pyhanko_certvalidator import ValidationContext

    # With no roots of its own, pyHanko would load the system's.
    status = validate_pdf_signature(
        embedded, ValidationContext(trust_roots=[], allow_fetching=False)
    )
    certificate = Certificate.from_der(embedded.signer_cert.dump())
    issuers = tuple(Certificate.from_der(other.dump()) for other in embedded.other_embedded_certs)
    time, fault = embedded.self_reported_timestamp, ""
    if not (status.intact and status.valid):
        fault = "the bytes that it signed have been changed"
    elif status.modification_level in (None, ModificationLevel.OTHER) or not status.docmdp_ok:
        fault = "the document was changed after it was signed"
    elif time is None or time.tzinfo is None:
        time, fault = None, "it does not say when it was made"
    elif unfit := certificate.unfit_at(time):
        fault = f"its certificate {unfit}"
    return PdfSignature(certificate, issuers, time, fault)
