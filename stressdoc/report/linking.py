"""Resolves the inline values, citations and cross-references in the text."""

from collections.abc import Iterable, Iterator, Sequence

from stressdoc.calc.lexer import normal_name
from stressdoc.calc.program import Program
from stressdoc.calc.steps import Step
from stressdoc.calc.tree import Remark
from stressdoc.calc.values import Entries, describe_value
from stressdoc.diagnostics import MOST_SUGGESTIONS, Diagnostics, InputError, suggest
from stressdoc.report.model import (
    Calculation,
    Content,
    PrintedStep,
    Resolved,
    Section,
    Target,
    anchor_for,
    flatten,
)
from stressdoc.report.numbering import Places
from stressdoc.source.blocks import Prose, ProseTable
from stressdoc.source.inlines import (
    Citation,
    CrossReference,
    Image,
    Inline,
    InlineValue,
    RichText,
)
from stressdoc.source.settings import Reference, Settings


def inlines_in(contents: Iterable[Content]) -> Iterator[Inline]:
    """Every inline in prose, tables, captions and notes."""
    for content in contents:
        texts: list[RichText] = []
        if isinstance(content, Prose):
            texts = [content.text]
        elif isinstance(content, ProseTable):
            texts = [content.caption, *(cell for row in content.rows for cell in row)]
        elif isinstance(content, Calculation):
            texts = [
                entry.text if isinstance(entry, Remark) else entry.step.note
                for entry in flatten(content.entries)
                if isinstance(entry, Remark | PrintedStep)
            ]
        for piece in (piece for text in texts for piece in text):
            pieces = (piece, *piece.caption) if isinstance(piece, Image) else (piece,)
            yield from (inline for inline in pieces if not isinstance(inline, str))


def number_references(settings: Settings, steps: Iterable[Step]) -> dict[Reference, Target]:
    """The report's own documents in the order listed, then the sources of the solvers it used."""
    used = (source for step in steps if step.outcome for source in step.outcome.sources)
    listed = dict.fromkeys((*settings.references.values(), *used))
    # A solver's source that the report lists too appears once, unless its own note would be lost.
    own = {(r.title.casefold(), r.number, r.revision): r for r in settings.references.values()}
    twins = {
        r: own.get((r.title.casefold(), r.number, r.revision), r)
        for r in listed
        if not r.note and r not in own.values()
    }
    listed = dict.fromkeys(twins.get(reference, reference) for reference in listed)
    numbers = {}
    for related, prefix in ((True, "R"), (False, "")):
        for count, reference in enumerate((r for r in listed if r.related == related), 1):
            number = f"{prefix}{count}"
            numbers[reference] = Target("reference", number, anchor_for("reference", number))
    return numbers | {source: numbers[twin] for source, twin in twins.items()}


class Linker:
    def __init__(
        self,
        sections: Sequence[Section],
        program: Program,
        places: Places,
        cited: dict[str, Target] | None,
        found: Diagnostics,
    ) -> None:
        self.sections = {section.id: section for section in sections if section.id}
        self.program, self.places, self.cited, self.found = program, places, cited, found
        self.values: dict[InlineValue, Step] = {}
        self.links: dict[Citation | CrossReference, Target] = {}

    def resolve(self) -> Resolved:
        for section in self.sections.values():
            for inline in inlines_in(section.contents):
                if isinstance(inline, InlineValue | Citation | CrossReference):
                    with self.found.catching(inline.span):
                        self.resolve_one(section.id, inline)
        return Resolved(self.values, self.links, self.places.figures, self.places.tables)

    def resolve_one(self, section: str, inline: InlineValue | Citation | CrossReference) -> None:
        if isinstance(inline, Citation):
            if self.cited is None:
                return
            if inline.key not in self.cited:
                hint = suggest(
                    inline.key, self.cited, f"add [references.{inline.key}] with its title"
                )
                raise InputError("unknown-reference", f"there is no reference `{inline.key}`", hint)
            self.links[inline] = self.cited[inline.key]
        elif isinstance(inline, CrossReference):
            if target := self.target(section, inline.name):
                self.links[inline] = target
        elif step := self.program.inline(section, inline):
            if not isinstance(step.value, Entries):
                message = f"{describe_value(step.value)} cannot be shown inside a sentence"
                raise InputError("type", message, "pick one result or column after a dot")
            self.values[inline] = step

    def target(self, section: str, name: str) -> Target | None:
        """None where the value that is meant has already failed."""
        labels = self.places.labels
        owner, _, label = name.partition(".")
        identifier = self.program.find(section, tuple(normal_name(name).split(".")))
        labelled = labels.get((section, name)) or labels.get((owner, label) if label else ("", ""))
        if identifier:
            step = self.program.steps.get(".".join(identifier.split(".")[:2]))
            if step is None:
                return None
            if identifier in self.places.steps and not (labelled and step.kind == "method"):
                return self.places.steps[identifier]
        elsewhere = (
            [t for (_, own), targets in labels.items() if own == name for t in targets]
            if not labelled
            else []
        )
        if not labelled and name in self.sections:
            return self.sections[name].headline.target
        if len(candidates := labelled or elsewhere) == 1:
            return candidates[0]
        if candidates:
            hint = "give each its own {#label}, or name the section: [#section.label]"
            raise InputError(
                "unknown-target", f"`{name}` could mean {len(candidates)} things", hint
            )
        hint = "name a value, a section's id, or a {#label}"
        if self.found.count < MOST_SUGGESTIONS:
            own_steps = (
                key.partition(".")[2] for key in self.places.steps if key.startswith(f"{section}.")
            )
            hint = suggest(name, [*self.sections, *(own for _, own in labels), *own_steps], hint)
        raise InputError("unknown-target", f"there is nothing called `{name}` to refer to", hint)
