"""The certificates that the reader trusts, from outside the report."""

import asyncio
from collections.abc import Collection, Sequence
from datetime import datetime
from pathlib import Path

from cryptography import x509

from stressdoc.diagnostics import InputError
from stressdoc.review.certificates import Certificate, read_certificates
from stressdoc.source.folder import MEGABYTE

_SUFFIXES = (".pem", ".crt", ".cer", ".der")
_HINT = "give a PEM file of certificates, or a folder of them"


def read_trusted(path: Path) -> list[Certificate]:
    trusted = []
    try:
        is_folder = path.is_dir()
        for file in sorted(path.iterdir()) if is_folder else [path]:
            if not is_folder or (file.suffix.lower() in _SUFFIXES and file.name[0] != "."):
                with file.open("rb") as stream:
                    trusted += read_certificates(stream.read(20 * MEGABYTE), str(file))
    except OSError as error:
        message = f"cannot read `{error.filename or path}`: {error.strerror}"
        raise InputError("missing-file", message, _HINT) from None
    if not trusted:
        raise InputError("certificate", f"`{path}` holds no certificate", _HINT)
    return trusted


def is_trusted(
    certificate: Certificate,
    issuers: Sequence[Certificate],
    moment: datetime,
    trusted: Sequence[Certificate],
    people: Collection[str],
) -> bool:
    """Whether it is one of `trusted`, or a trusted authority vouched for it at `moment`.

    `people` are the key ids of the report's signers. OpenSSL marks a self-signed certificate as an
    authority by default, which would let an author issue a checker's.
    """
    if certificate in trusted:
        return True
    authorities = [one for one in trusted if _is_authority(one) and one.key_id not in people]
    between = [one for one in issuers if one.key_id not in people]
    return bool(authorities) and _has_path(certificate, between, moment, authorities)


def _is_authority(certificate: Certificate) -> bool:
    try:
        return certificate.parsed.extensions.get_extension_for_class(x509.BasicConstraints).value.ca
    except (x509.ExtensionNotFound, x509.DuplicateExtension, ValueError):
        return False


def _has_path(
    certificate: Certificate,
    between: Sequence[Certificate],
    moment: datetime,
    authorities: Sequence[Certificate],
) -> bool:
    from asn1crypto.x509 import Certificate as Asn1
    from pyhanko_certvalidator import CertificateValidator, ValidationContext
    from pyhanko_certvalidator.errors import PathError, ValidationError

    roots = [Asn1.load(one.der) for one in authorities]
    context = ValidationContext(trust_roots=roots, moment=moment, allow_fetching=False)
    others = [Asn1.load(one.der) for one in between]
    try:
        validator = CertificateValidator(Asn1.load(certificate.der), others, context)
        asyncio.run(validator.async_validate_path())
    except (PathError, ValidationError, ValueError):
        return False
    return True
