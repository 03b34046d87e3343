"""Numbers a section's equations, figures and tables, and records where each one is."""

import posixpath
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import unquote

from stressdoc.calc.exhibits import Listing
from stressdoc.calc.program import Program
from stressdoc.calc.steps import Deferred, Item, PerCase, Step
from stressdoc.calc.tree import Remark
from stressdoc.diagnostics import Diagnostics, Span
from stressdoc.report.cases import CriticalCases
from stressdoc.report.model import (
    Calculation,
    Content,
    Headline,
    Printed,
    PrintedExhibit,
    PrintedStep,
    Section,
    Target,
    anchor_for,
)
from stressdoc.report.outline import Arranged
from stressdoc.source.blocks import CalcBlock, Heading, Prose, ProseTable
from stressdoc.source.folder import Folder
from stressdoc.source.images import Picture, read_picture
from stressdoc.source.inlines import Image


@dataclass
class Places:
    """Everything numbered so far, across sections."""

    steps: dict[str, Target] = field(default_factory=dict)
    figures: dict[Image, tuple[Picture, Target]] = field(default_factory=dict)
    tables: dict[ProseTable, Target] = field(default_factory=dict)
    labels: dict[tuple[str, str], list[Target]] = field(default_factory=dict)
    """By section and label. A label that two things share can be used for neither."""


class SectionNumberer:
    def __init__(
        self,
        arranged: Arranged,
        program: Program,
        folder: Folder,
        places: Places,
        found: Diagnostics,
    ) -> None:
        self.arranged, self.program, self.folder = arranged, program, folder
        self.places, self.found = places, found
        self.counts: Counter[str] = Counter()
        self.critical = CriticalCases(
            inner
            for block in arranged.blocks
            if isinstance(block, CalcBlock)
            for item in program.items(block)
            if isinstance(item, Step)
            for inner in item.with_inner_steps()
        )

    def section(self) -> Section:
        arranged = self.arranged
        for headline in (arranged.headline, *arranged.blocks):
            if isinstance(headline, Headline) and headline.label:
                self.label(headline.label, headline.target)
        contents: list[Content] = []
        for block in arranged.blocks:
            assert not isinstance(block, Heading)
            if isinstance(block, CalcBlock):
                entries = tuple(self.printed(self.program.items(block), block.span))
                contents.append(Calculation(entries, block.span))
                continue
            if isinstance(block, Prose):
                self.figures(block.text)
            elif isinstance(block, ProseTable):
                self.table(block)
            contents.append(block)
        return Section(
            arranged.id,
            arranged.file,
            arranged.kind,
            arranged.headline,
            tuple(contents),
            self.critical.labels,
        )

    def next(self, kind: Literal["equation", "figure", "table"], anchor: str = "") -> Target:
        self.counts[kind] += 1
        count, section = self.counts[kind], self.arranged.headline.target.number
        anchor = anchor or anchor_for(kind, f"{self.arranged.id}.{count}")
        return Target(kind, f"{section}-{count}" if section else str(count), anchor)

    def label(self, label: str, target: Target) -> None:
        self.places.labels.setdefault((self.arranged.id, label), []).append(target)

    def table(self, table: ProseTable) -> None:
        if table.caption:
            self.places.tables[table] = self.next("table")
            self.label(table.label, self.places.tables[table])
        self.figures(piece for row in table.rows for cell in row for piece in cell)

    def figures(self, pieces: Iterable[object]) -> None:
        for image in pieces:
            if isinstance(image, Image):
                target = self.next("figure")
                stem = posixpath.splitext(posixpath.basename(image.path.replace("\\", "/")))[0]
                self.label(image.label or stem, target)
                with self.found.catching(image.span):
                    self.places.figures[image] = read_picture(self.folder, self.path(image)), target

    def path(self, image: Image) -> str:
        """Beside the Markdown file, as editors preview it, or else from the report folder."""
        beside = posixpath.dirname(self.arranged.file)
        written = image.path.replace("\\", "/")
        candidates = [
            posixpath.join(start, path)
            for path in (written, unquote(written))
            for start in (beside, "")
        ]
        fallback = candidates[0] if written.startswith("../") else written
        return next(filter(self.folder.exists, candidates), fallback)

    def printed(self, items: Iterable[Item], span: Span, case: str = "") -> Iterator[Printed]:
        for item in items:
            if isinstance(item, Step):
                if item.lead_in:
                    yield self.step(item.lead_in, item)
                yield self.step(item)
            elif isinstance(item, Remark):
                yield item
            elif isinstance(item, PerCase):
                with self.found.catching(span):
                    if item.cases is None:
                        yield from self.printed(item.make(0), span)
                    for shown in self.critical.for_exhibits(item.cases) if item.cases else ():
                        yield from self.printed(item.make(shown.position), span, shown.label)
            elif isinstance(item, Deferred):
                with self.found.catching(span):
                    yield from self.printed(item.make(self.critical.labels), span)
            else:
                yield PrintedExhibit(
                    item, self.next("table" if isinstance(item, Listing) else "figure"), case
                )

    def step(self, step: Step, owner: Step | None = None) -> PrintedStep:
        anchor = anchor_for("value", step.id)
        if step.kind == "argument":  # it shares the number of its call
            target = Target(
                "equation", self.places.steps[step.id.rpartition(".")[0]].number, anchor
            )
        elif step.outcome and step.value is None:  # a plot has only its figure's number
            target = Target("equation", "", anchor)
        else:
            target = self.next("equation", anchor)
        self.places.steps[step.id] = target
        if not step.outcome:
            return PrintedStep(step, target, self.critical.for_step(step, owner))
        outer, self.critical = self.critical, self.critical.within(step.outcome)
        inner = tuple(self.printed(step.outcome.items, step.span))
        cases, self.critical = self.critical.for_step(step, owner), outer
        exhibits = [entry for entry in inner if isinstance(entry, PrintedExhibit)]
        if exhibits and step.value is None:  # a plot is referred to as its figure
            self.label(step.name, exhibits[0].target)
        return PrintedStep(step, target, cases, inner)
