"""What a report says, apart from how it was typed: line ends, encoding, wrapping and spacing.

Signatures are made over these forms, so a change to them makes every signature stale.
"""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import cache
from typing import Any

from stressdoc.calc.program import calculating
from stressdoc.calc.tree import Remark, Statement
from stressdoc.report.compiler import program_of
from stressdoc.report.linking import inlines_in
from stressdoc.report.model import Calculation, PrintedStep, Report, Section
from stressdoc.revision.graph import owner
from stressdoc.revision.wording import Wording
from stressdoc.revision.writing import statement_text
from stressdoc.source.digest import file_digest
from stressdoc.source.inlines import Citation, Image, InlineValue


class Canonical:
    """The forms of one report that has no errors, as plain JSON data."""

    def __init__(self, report: Report) -> None:
        self.report, self.program = report, program_of(report)
        self.digest: Callable[[str], str] = cache(
            lambda name: file_digest(report.source.folder.used[name])
        )

    def definition(self, identifier: str) -> dict[str, Any]:
        """All that decides a statement's value, given the values that it needs."""
        statement = self.program.statements[identifier]
        with calculating():
            form: dict[str, Any] = {
                "formula": statement_text(statement),
                "needs": self.program.needs(identifier),
            }
        if outcome := self.report.steps[identifier].outcome:
            files = {name: self.digest(name) for name in outcome.files}
            form |= {"method": outcome.name, "version": outcome.version, "files": files}
        return form

    def section(self, section: Section) -> dict[str, Any]:
        """A section's own words, lines, figures and cited documents."""
        wording, resolved = Wording(self.report, section.id), self.report.resolved
        inlines = list(inlines_in(section.contents))
        pictures = {resolved.figures[i][0].name for i in inlines if isinstance(i, Image)}
        cited = {inline.key for inline in inlines if isinstance(inline, Citation)}
        shown = (resolved.values[i] for i in inlines if isinstance(i, InlineValue))
        with calculating():
            return {
                "title": " ".join(section.title.split()),
                "text": [passage.text for passage in wording.passages(section)],
                "lines": sorted(self._lines(section, wording)),
                "figures": {name: self.digest(name) for name in sorted(pictures)},
                "references": {
                    k: asdict(self.report.settings.references[k]) for k in sorted(cited)
                },
                "needs": sorted({owner(needed) for step in shown for needed in step.depends}),
            }

    def _lines(self, section: Section, wording: Wording) -> Iterator[str]:
        for entry in own_entries(section):
            if isinstance(entry, Remark):
                yield f"# {wording.note(entry.text).text}"
            else:
                statement = self.program.statements[entry.step.id]
                note = wording.note(statement.note).text
                yield line_text(statement, entry.step.named) + f" # {note}" * bool(note)


def own_entries(section: Section) -> Iterator[PrintedStep | Remark]:
    """The lines that the analyst typed, without any method's working."""
    for content in section.contents:
        for entry in content.entries if isinstance(content, Calculation) else ():
            if isinstance(entry, Remark) or (
                isinstance(entry, PrintedStep) and entry.step.id.count(".") == 1
            ):
                yield entry


def line_text(statement: Statement, named: bool) -> str:
    """A name that was made up follows the order of the lines, so it is left out."""
    text = statement_text(statement)
    if not named:
        return text
    return f"{statement.name}{' = ' * (statement.parameters is None)}{text}"
