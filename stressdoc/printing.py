"""Between a compiled report and its pages: reads and checks what only printing needs."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from stressdoc.calc.program import calculating
from stressdoc.diagnostics import Diagnostics, InputError, Span
from stressdoc.render.maths.latex import read_latex
from stressdoc.render.overrides import Overrides, read_overrides
from stressdoc.report.linking import inlines_in
from stressdoc.report.model import Report
from stressdoc.report.warnings import presentable
from stressdoc.source.inlines import Latex

if TYPE_CHECKING:
    from stressdoc.render.parts import Composer, Edition


@dataclass(frozen=True)
class Printable:
    report: Report
    overrides: Overrides

    def composer(self, edition: "Edition | None" = None) -> "Composer":
        from stressdoc.render.parts import Composer, Edition

        return Composer(self.report, self.overrides, edition or Edition())

    def html(self, composer: "Composer | None" = None) -> bytes:
        from stressdoc.render.web_page import web_page

        with calculating():
            return web_page(composer or self.composer())

    def pdf(self, composer: "Composer | None" = None, *, cache: bool = True) -> bytes:
        from stressdoc.render.pdf.document import pdf_document

        with calculating():
            return pdf_document(composer or self.composer(), cache=cache)


def prepare(report: Report) -> Printable:
    found = Diagnostics()
    overrides = read_overrides(report.source, found)
    for section in report.sections:
        for inline in inlines_in(section.contents):
            if isinstance(inline, Latex):
                with found.catching(inline.span):
                    read_latex(inline.source, display=inline.display)
    return Printable(_with(report, found), overrides)


def with_error(report: Report, error: InputError) -> Report:
    found = Diagnostics()
    found.add(error, Span(report.source.settings_file))
    return _with(report, found)


def _with(report: Report, found: Diagnostics) -> Report:
    return replace(report, diagnostics=presentable(report.source, (*report.diagnostics, *found)))
