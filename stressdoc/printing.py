"""Between a compiled report and its pages: reads and checks what only printing needs."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from stressdoc.calc.program import calculating
from stressdoc.diagnostics import Diagnostics, InputError, Span
from stressdoc.output import replace_file
from stressdoc.render.maths.latex import read_latex
from stressdoc.render.overrides import Overrides, read_overrides
from stressdoc.report.linking import inlines_in
from stressdoc.report.model import Report
from stressdoc.report.warnings import presentable
from stressdoc.source.inlines import Latex

if TYPE_CHECKING:
    from stressdoc.render.parts import Composer, Edition
    from stressdoc.render.pdf.document import Finish
    from stressdoc.revision.manifest import Since

_SIGNED = b"/ByteRange"


@dataclass(frozen=True)
class Printable:
    report: Report
    overrides: Overrides
    since: "Since | None" = None
    """Change bars against an earlier revision."""

    def composer(self, edition: "Edition | None" = None) -> "Composer":
        from stressdoc.render.parts import Composer, Edition

        if self.since:
            from stressdoc.revision.marks.bars import barred_composer

            return barred_composer(self.report, self.overrides, edition or Edition(), self.since)
        return Composer(self.report, self.overrides, edition or Edition())

    def html(self, composer: "Composer | None" = None) -> bytes:
        from stressdoc.render.web_page import web_page

        with calculating():
            return web_page(composer or self.composer())

    def pdf(self, composer: "Composer | None" = None, *, cache: bool = True) -> bytes:
        """The pages, with the archive from which they can be made again."""
        from stressdoc.render.pdf.document import pdf_document
        from stressdoc.revision.packing import Packer

        composer = composer or self.composer()
        with calculating():
            packer = Packer(self.report, composer.edition, self.since)
            return pdf_document(composer, packer.finish, cache=cache)


def write_pages(composer: "Composer", target: Path, finish: "Finish | None" = None) -> None:
    """Write a document about a report. It gets no archive, so it cannot pass for the report."""
    with calculating():
        if is_html(target):
            from stressdoc.render.web_page import web_page

            content = web_page(composer)
        else:
            from stressdoc.render.pdf.document import pdf_document

            content = pdf_document(composer, finish, cache=True)
    replace_file(target, content)


def prepare(report: Report, since: "Since | None" = None) -> Printable:
    found = Diagnostics()
    overrides = read_overrides(report.source, found)
    for section in report.sections:
        for inline in inlines_in(section.contents):
            if isinstance(inline, Latex):
                with found.catching(inline.span):
                    read_latex(inline.source, display=inline.display)
    return Printable(_with(report, found), overrides, since)


def is_html(target: Path) -> bool:
    """Whether an output's name asks for a web page, and not for a PDF."""
    if (suffix := target.suffix.lower()) not in (".html", ".htm", ".pdf"):
        message = f"cannot tell what to write as `{target}`"
        raise InputError("cannot-write", message, "end its name in .pdf or .html")
    return suffix != ".pdf"


def refuse_source(report: Report, target: Path) -> None:
    if Path(os.path.realpath(target)) in report.source.folder.used.values():
        message = f"`{target}` is one of the report's sources"
        raise InputError("cannot-write", message, "choose another name")


def refuse_signed(target: Path) -> None:
    """A PDF's signatures are the one part of it that cannot be built again."""
    with suppress(OSError):  # writing reports it
        if target.suffix.lower() == ".pdf" and target.is_file() and _SIGNED in target.read_bytes():
            message = f"`{target}` carries PDF signatures, which would be lost"
            raise InputError("cannot-write", message, "choose another name, or move that file")


def with_error(report: Report, error: InputError, target: Path | None = None) -> Report:
    """A fault of the output is placed at `target`, and not at a line that has no part in it."""
    found, is_of_output = Diagnostics(), target and error.code in ("cannot-write", "output")
    found.add(error, Span(str(target) if is_of_output else report.source.settings_file))
    return _with(report, found)


def _with(report: Report, found: Diagnostics) -> Report:
    return replace(report, diagnostics=presentable(report.source, (*report.diagnostics, *found)))
