"""The compiled report: everything that is printed, numbered and resolved."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

from stressdoc.calc.exhibits import Exhibit
from stressdoc.calc.steps import Step
from stressdoc.calc.tree import Remark
from stressdoc.diagnostics import Diagnostic, Span
from stressdoc.source.blocks import CodeBlock, Prose, ProseTable
from stressdoc.source.images import Picture
from stressdoc.source.inlines import Citation, CrossReference, Image, InlineValue
from stressdoc.source.sections import Source
from stressdoc.source.settings import Reference, Settings

SectionKind = Literal[
    "purpose",
    "scope",
    "summary",
    "margins",
    "calculations",
    "structure",
    "related",
    "references",
    "appendix",
    "note",
]


def anchor_for(kind: str, name: str) -> str:
    """A link target that is safe in HTML and PDF, and the same in every revision."""
    return f"{kind}-" + re.sub(r"[^A-Za-z0-9_.]", lambda odd: f"-{ord(odd[0]):x}-", name)


@dataclass(frozen=True)
class Target:
    """Something numbered that a link can lead to."""

    kind: Literal["equation", "figure", "table", "section", "reference"]
    number: str
    anchor: str


@dataclass(frozen=True)
class Headline:
    level: int
    title: str
    target: Target
    span: Span
    part: str = ""
    """Which of a structure's standard parts it starts."""
    label: str = ""


@dataclass(frozen=True)
class ShownCase:
    """The entry of a vector whose numbers are printed."""

    position: int
    label: str
    reason: Literal["critical", "largest", "first", "failing"]


@dataclass(frozen=True, eq=False)
class PrintedExhibit:
    exhibit: Exhibit
    target: Target
    case: str = ""


@dataclass(frozen=True, eq=False)
class PrintedStep:
    step: Step
    target: Target
    cases: tuple[ShownCase, ...] = ()
    """Empty when the whole value is printed."""
    inner: tuple["Printed", ...] = ()
    """A method's working."""


Printed: TypeAlias = PrintedStep | PrintedExhibit | Remark


@dataclass(frozen=True, eq=False)
class Calculation:
    entries: tuple[Printed, ...]
    span: Span


Content = Headline | Prose | ProseTable | CodeBlock | Calculation


@dataclass(frozen=True, eq=False)
class Section:
    id: str
    file: str
    """Empty for a chapter that the compiler writes alone."""
    kind: SectionKind
    headline: Headline
    contents: tuple[Content, ...] = ()
    critical_cases: tuple[str, ...] = ()

    @property
    def number(self) -> str:
        return self.headline.target.number

    @property
    def title(self) -> str:
        return self.headline.title

    def printed(self) -> Iterator[Printed]:
        for content in self.contents:
            if isinstance(content, Calculation):
                yield from flatten(content.entries)


def flatten(entries: tuple[Printed, ...]) -> Iterator[Printed]:
    for entry in entries:
        yield entry
        if isinstance(entry, PrintedStep):
            yield from flatten(entry.inner)


@dataclass(frozen=True)
class Accepted:
    """A warning that the analyst answered."""

    warning: Diagnostic
    reason: str
    step: str


@dataclass(frozen=True, eq=False)
class Resolved:
    """What each inline in the text stands for."""

    values: Mapping[InlineValue, Step]
    links: Mapping[Citation | CrossReference, Target]
    figures: Mapping[Image, tuple[Picture, Target]]
    tables: Mapping[ProseTable, Target]


@dataclass(frozen=True, eq=False)
class Report:
    source: Source
    sections: tuple[Section, ...]
    steps: Mapping[str, Step]
    """In the order of the pages."""
    targets: Mapping[str, Target]
    """Where each step is printed, by its id."""
    resolved: Resolved
    references: Mapping[Reference, Target]
    diagnostics: tuple[Diagnostic, ...]
    accepted: tuple[Accepted, ...]

    @property
    def settings(self) -> Settings:
        return self.source.settings

    @property
    def judged(self) -> list[Step]:
        """Every margin, requirement and fatigue result."""
        return [step for step in self.steps.values() if step.verdict]

    @property
    def failures(self) -> list[Step]:
        """What fails and has no waiver."""
        return [s for s in self.judged if s.verdict and not (s.verdict.passed or s.verdict.waiver)]

    @property
    def status(self) -> int:
        if any(diagnostic.severity == "error" for diagnostic in self.diagnostics):
            return 2
        return 1 if self.failures else 0
