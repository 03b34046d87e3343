"""The disposition note: a what-if study as a short document that can be checked and signed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING

from stressdoc.render.parts import Composer, Edition, Part, Plan
from stressdoc.render.template_files import stylesheet
from stressdoc.report.model import Calculation, PrintedStep, Section
from stressdoc.revision.diff.summary import Block, Row, identity
from stressdoc.revision.graph import Graph, owner
from stressdoc.revision.outcome import StudySummary
from stressdoc.revision.showing import Show
from stressdoc.revision.whatif import Study

if TYPE_CHECKING:
    import pikepdf


class DispositionComposer(Composer):
    def __init__(self, study: Study, sentences: Sequence[str]) -> None:
        """`sentences` say what was solved for, in the report's language."""
        overrides = study.source.printable.overrides
        overrides = replace(overrides, stylesheet=overrides.stylesheet + stylesheet("redline"))
        super().__init__(study.after, overrides, Edition())
        self.study, self.sentences = study, sentences
        self.show = Show(self.report.settings.language)
        self.redone = set(Graph(self.report).statements_fed(study.changes))

    def plans(self) -> list[Plan]:
        return [Plan("disposition", "")]

    def running_text(self) -> dict[str, str]:
        return {**super().running_text(), "title": self.show.say("Disposition note"), "mark": ""}

    def part(self, plan: Plan, pages: Mapping[str, str]) -> Part:
        study, summary = self.study, StudySummary(self.study, self.show)
        source = study.source
        digest = sha256(Path(source.name).read_bytes()).hexdigest() if source.archive else ""
        working = [(s, entries) for s in self.report.sections if (entries := self._working(s))]
        return self.filled(
            "disposition.html",
            plan,
            self.writer(),
            say=self.show.say,
            identity=identity(self.report, self.show),
            is_draft=not (source.archive and source.archive.edition.released),
            digest=digest,
            sentences=self.sentences,
            blocks=summary.blocks(),
            verdict=summary.verdict(),
            warnings=summary.warnings(),
            unchanged=self._unchanged(),
            working=working,
        )

    def _working(self, section: Section) -> list[PrintedStep]:
        calculations = (c for c in section.contents if isinstance(c, Calculation))
        entries = (entry for calculation in calculations for entry in calculation.entries)
        return [
            self._noted(entry)
            for entry in entries
            if isinstance(entry, PrintedStep) and owner(entry.step.id) in self.redone
        ]

    def _noted(self, printed: PrintedStep) -> PrintedStep:
        """A changed value must not seem to come from the source that the report cites."""
        if printed.step.id not in self.study.changes:
            return printed
        former = self.show.step(self.study.before.steps[printed.step.id])
        note = self.show.say("Changed for this note. The report has {value}.", value=former)
        return replace(printed, step=replace(printed.step, note=(note,)))

    def _unchanged(self) -> Block:
        steps, say = self.report.steps, self.show.say
        read = {bound.step.id for key in self.redone for bound in steps[key].bindings.values()}
        rows = [
            Row((key, self.show.step(step), f"({target.number})"), target.anchor)
            for key, step in steps.items()
            if key in read and owner(key) not in self.redone
            for target in [self.study.before.targets[key]]
        ]
        headings = say("Value"), say("In the report"), say("Equation")
        return Block(say("Values taken from the report"), headings, rows, (2,))


def drop_dead_links(pdf: "pikepdf.Pdf") -> None:
    """The note holds only part of the report, and a link to the rest would lead nowhere."""
    known = {bytes(name) for name in pdf.Root.Names.Dests.Names.as_list()[::2]}
    for page in pdf.pages:
        if "/Annots" in page.obj:
            links = page.obj.Annots.as_list()
            page.obj.Annots = [a for a in links if "/Dest" not in a or bytes(a.Dest) in known]
