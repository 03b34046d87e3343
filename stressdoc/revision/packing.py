"""Puts a report's sources and results into its PDF, and makes that PDF/A-3b."""

import json
import posixpath
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from html import escape
from importlib import metadata, resources

import pikepdf
from pikepdf import Array, Dictionary, Name

from stressdoc import __version__
from stressdoc.diagnostics import InputError, Span
from stressdoc.render.parts import Edition
from stressdoc.report.model import Report
from stressdoc.revision.manifest import (
    FORMAT,
    MANIFEST,
    MAX_SIZE,
    RESULTS,
    SOURCES,
    Attachment,
    Manifest,
    Since,
    json_bytes,
    write_manifest,
)
from stressdoc.revision.record import record_of
from stressdoc.source.digest import content_digest
from stressdoc.source.folder import MEGABYTE, Folder

_LIBRARIES = "fonttools jinja2 latex2mathml markdown matplotlib numpy pikepdf pillow pint pydyf"
_LIBRARIES += " pyphen scipy typst weasyprint ziamath"
_PRIVATE_KEY = re.compile(rb"-----BEGIN [A-Z0-9 ]{0,30}PRIVATE KEY")
_CERTIFICATE = re.compile(rb"-----BEGIN CERTIFICATE-----[\w+/=\s]+-----END CERTIFICATE-----\r?\n?")
# Not `mimetypes`, which reads the system's tables and so varies between machines.
_MEDIA_TYPES = {
    ".csv": "text/csv",
    ".jpeg": "image/jpeg",
    ".jpg": "image/jpeg",
    ".json": "application/json",
    ".md": "text/markdown",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    **dict.fromkeys((".toml", ".txt", ".tsv", ".f06", ".pem"), "text/plain"),
}
_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<pdfaid:part>3</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<pdf:Producer>{producer}</pdf:Producer>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>"""


@cache
def tool_versions() -> dict[str, str]:
    """Whatever a number or a page can depend on."""
    versions = {"stressdoc": __version__}
    for name in _LIBRARIES.split():
        with suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    with suppress(InputError):
        from stressdoc.render.pdf.engine import weasyprint

        bindings = weasyprint().text.ffi
        versions["pango"] = str(bindings.pango.pango_version())
        least = bindings.harfbuzz.hb_version_atleast
        major = next(n for n in range(999) if not least(n + 1, 0, 0))
        minor = next(n for n in range(999) if not least(major, n + 1, 0))
        versions["harfbuzz"] = f"{major}.{minor}"
    return versions


class Packer:
    """Reads the files at once, so that an edit during a long layout cannot slip in."""

    def __init__(self, report: Report, edition: Edition, since: Since | None) -> None:
        self._report, self._edition, self._since = report, edition, since
        self._folder = report.source.folder
        self._packed: dict[str, tuple[Attachment, bytes]] = {}
        self._withheld: set[str] = set()
        own = Folder(self._folder.root)  # reading these does not make them sources
        for name, content in (*self._certificates(own), *_review_records(own, report)):
            self._add(SOURCES + name, content)
        self._add_used()
        self._add(RESULTS, json_bytes(record_of(report)))

    def finish(self, pdf: pikepdf.Pdf) -> None:
        self._add_used()  # a cover's own images are read as it is filled
        source, packed = self._report.source, dict(sorted(self._packed.items()))
        warnings = (*self._report.diagnostics, *(a.warning for a in self._report.accepted))
        manifest = Manifest(
            FORMAT,
            source.settings_file if source.is_note else "",
            tool_versions(),
            self._edition,
            self._since,
            tuple(attachment for attachment, _ in packed.values()),
            tuple(sorted(w.file for w in warnings if w.code == "ignored-file")),
        )
        streams = {name: stream for name, (_, stream) in packed.items()}
        _attach(pdf, {**streams, MANIFEST: zlib.compress(write_manifest(manifest))})
        declare_pdfa(pdf)

    def _certificates(self, folder: Folder) -> Iterator[tuple[str, bytes]]:
        """A PEM file may hold the key too, so nothing but its certificates is taken."""
        for signer in self._report.settings.signers:
            if signer.certificate and folder.exists(signer.certificate):
                name, content = folder.name(signer.certificate), folder.read(signer.certificate)
                self._withheld.add(name)
                if public := b"".join(_CERTIFICATE.findall(content)) or _if_certificate(content):
                    yield name, public

    def _add_used(self) -> None:
        for name in sorted(self._folder.used):
            is_known = name in self._withheld and name not in self._folder.texts
            if SOURCES + name not in self._packed and not is_known:
                self._add(SOURCES + name, self._folder.read(name, MAX_SIZE))

    def _add(self, name: str, content: bytes) -> None:
        span = Span(name.removeprefix(SOURCES))
        if _PRIVATE_KEY.search(content) or _PRIVATE_KEY.search(content.replace(b"\0", b"")):
            message = f"`{span.file}` holds a private key, and would be embedded in the PDF"
            raise InputError("private-key", message, "take the key out of the file", span)
        if len(content) + sum(known.size for known, _ in self._packed.values()) > MAX_SIZE:
            message = "the report's files come to more than the 2 GB that a PDF may carry"
            raise InputError("too-large", message, "keep only the data that is used", span)
        attachment = Attachment(name, len(content), content_digest(content))
        self._packed[name] = attachment, zlib.compress(content)


def _if_certificate(content: bytes) -> bytes:
    from cryptography import x509

    try:
        x509.load_der_x509_certificate(content)
    except ValueError:
        return b""
    return content


def _review_records(folder: Folder, report: Report) -> Iterator[tuple[str, bytes]]:
    for entry in () if report.source.is_note else folder.entries("review"):
        if entry.endswith(".json") and folder.exists(name := f"review/{entry}"):
            content = folder.read(name, 50 * MEGABYTE)
            try:
                record = json.loads(content)
            except (ValueError, RecursionError):
                continue
            if isinstance(record, dict) and "format" in record:  # a key in JSON has no such entry
                yield name, content


def _attach(pdf: pikepdf.Pdf, compressed: dict[str, bytes]) -> None:
    pdf.Root.Names.EmbeddedFiles = (tree := pikepdf.NameTree.new(pdf)).obj
    associated = []
    for name, content in compressed.items():
        kind = _MEDIA_TYPES.get(posixpath.splitext(name)[1].lower(), "application/octet-stream")
        stream = pdf.make_stream(
            content, Type=Name.EmbeddedFile, Subtype=Name(f"/{kind}"), Filter=Name.FlateDecode
        )
        flat = name.replace("/", "__")  # PDF readers save attachments into one folder
        entry = Dictionary(
            Type=Name.Filespec,
            F=flat.encode("ascii", "replace").decode(),
            UF=flat,
            Desc=name,
            EF=Dictionary(F=stream, UF=stream),
            AFRelationship=Name.Source if name.startswith(SOURCES) else Name.Data,
        )
        associated.append(pdf.make_indirect(entry))
        tree[name] = associated[-1]
    pdf.Root.AF = Array(associated)


def declare_pdfa(pdf: pikepdf.Pdf) -> None:
    """Nothing here carries a date. A profile made by a library would hold the time of day."""
    profile = (resources.files("weasyprint.pdf") / "sRGB2014.icc").read_bytes()
    intent = Dictionary(
        Type=Name.OutputIntent,
        S=Name.GTS_PDFA1,
        OutputConditionIdentifier="sRGB IEC61966-2.1",
        DestOutputProfile=pdf.make_stream(profile, N=3),
    )
    pdf.Root.OutputIntents = Array([intent])
    title, producer = (escape(str(pdf.docinfo[key])) for key in ("/Title", "/Producer"))
    xmp = _XMP.format(title=title, producer=producer).encode()
    pdf.Root.Metadata = pdf.make_stream(xmp, Type=Name.Metadata, Subtype=Name.XML)
    for entry in pdf.objects:  # PDF/A forbids smoothing, which WeasyPrint asks for
        if isinstance(entry, pikepdf.Stream) and "/Interpolate" in entry:
            entry.Interpolate = False
