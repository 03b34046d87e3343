"""Warns of what the outline asks for and the report lacks."""

from collections.abc import Iterator, Mapping, Sequence

from stressdoc.calc.exhibits import Drawing
from stressdoc.calc.steps import Step
from stressdoc.diagnostics import Diagnostics, Span, closest
from stressdoc.report.linking import inlines_in
from stressdoc.report.model import (
    Calculation,
    Content,
    Headline,
    Printed,
    PrintedExhibit,
    PrintedStep,
    Section,
    flatten,
)
from stressdoc.report.outline import LOAD_PARTS, PARTS, Titles, title_of
from stressdoc.source.inlines import Citation, Image
from stressdoc.source.sections import Source

_CITE = "end its line with a citation: # note [@key, place]"


def check_completeness(
    source: Source, sections: Sequence[Section], steps: Mapping[str, Step], found: Diagnostics
) -> None:
    for section in sections:
        if section.kind == "structure":
            _Structure(section, steps, source.settings.language, found).check()
        elif section.kind in ("purpose", "scope", "summary") and not section.contents:
            span = section.headline.span if section.file else Span(source.settings_file)
            code, state = ("empty-part", "empty") if section.file else ("missing-part", "missing")
            hint = f"write it in a file in sections/ that starts with `# {section.title}`"
            found.warn(code, f"the chapter `{section.title}` is {state}", hint, span)
    if not source.is_note and not any(section.kind == "structure" for section in sections):
        hint = "add a file to sections/ for each structure, starting with `# Its title`"
        found.warn("missing-part", "the report has no structure", hint, Span(source.settings_file))


def _printed(contents: Sequence[Content]) -> Iterator[Printed]:
    for content in contents:
        if isinstance(content, Calculation):
            yield from flatten(content.entries)


def _steps(contents: Sequence[Content]) -> list[Step]:
    return [entry.step for entry in _printed(contents) if isinstance(entry, PrintedStep)]


def _is_cited(step: Step) -> bool:
    return any(isinstance(piece, Citation) for piece in step.note)


def _is_data(step: Step) -> bool:
    """An input, or a table or chart that was typed or read from a file."""
    outcome = step.outcome
    is_typed_table = outcome is not None and outcome.name == "table" and not step.depends
    return step.kind == "input" or is_typed_table or bool(outcome and outcome.files)


class _Structure:
    def __init__(
        self, section: Section, steps: Mapping[str, Step], language: str, found: Diagnostics
    ) -> None:
        self.section, self.steps, self.language, self.found = section, steps, language, found
        self.headlines: dict[str, Headline] = {}
        self.parts: dict[str, list[Content]] = {}
        self.unknown_titles: list[str] = []
        open_parts: list[Headline] = []
        for content in section.contents:
            if isinstance(content, Headline):
                open_parts = [part for part in open_parts if part.level < content.level]
                if content.part:
                    open_parts.append(content)
                    self.headlines[content.part], self.parts[content.part] = content, []
                else:
                    self.unknown_titles.append(content.title)
            else:
                for part in open_parts:
                    self.parts[part.part].append(content)

    def check(self) -> None:
        self.check_present(PARTS, "##", self.section.headline)
        if self.parts.get("design_loads"):
            self.check_present(LOAD_PARTS, "###", self.headlines["design_loads"])
        self.check_figure("description", "a sketch", free_body=False)
        self.check_figure("applied", "a free-body diagram", free_body=True)
        for key in ("allowables", "design_loads"):
            self.check_inputs(self.parts.get(key, []))
        self.check_methods(self.parts.get("allowable", []))
        judged = [step for step in _steps(self.section.contents) if step.verdict]
        if all(step.kind == "require" for step in judged):
            span = self.headlines.get("margins", self.section.headline).span
            hint = 'add one: MS = margin(allowable, applied, mode="…")'
            self.found.warn("missing-margin", f"`{self.section.title}` has no margin", hint, span)

    def check_present(self, parts: dict[str, Titles], marks: str, parent: Headline) -> None:
        for key, titles in parts.items():
            title = title_of(titles, self.language)
            if key not in self.parts:
                hint = f"add the heading `{marks} {title}`"
                if near := closest(title, self.unknown_titles):
                    hint = f"is `{near}` meant to be `{marks} {title}`?"
                self.found.warn("missing-part", f"the part `{title}` is missing", hint, parent.span)
            elif not self.parts[key]:
                span = self.headlines[key].span
                self.found.warn("empty-part", f"the part `{title}` is empty", "write it", span)

    def check_figure(self, key: str, wanted: str, *, free_body: bool) -> None:
        if not (contents := self.parts.get(key)):
            return
        exhibits = [e.exhibit for e in _printed(contents) if isinstance(e, PrintedExhibit)]
        drawn = any(isinstance(e, Drawing) and (e.free_body or not free_body) for e in exhibits)
        if not drawn and not any(isinstance(inline, Image) for inline in inlines_in(contents)):
            headline = self.headlines[key]
            hint = "add an image: ![Caption](figures/name.svg)"
            self.found.warn(
                "missing-figure", f"`{headline.title}` needs {wanted}", hint, headline.span
            )

    def check_inputs(self, contents: list[Content]) -> None:
        """Those written here, and those that this part takes from another section."""
        own = _steps(contents)
        borrowed = [self.steps[name] for step in own for name in step.depends if name in self.steps]
        for step in (*own, *(s for s in borrowed if s.section != self.section.id)):
            self.check_source(step)

    def check_source(self, step: Step) -> None:
        if _is_data(step) and not _is_cited(step):
            self.found.warn("missing-source", f"`{step.name}` has no source", _CITE, step.span)

    def check_methods(self, contents: list[Content]) -> None:
        steps = _steps(contents)
        for step in steps:
            if step.outcome and step.outcome.files:
                self.check_source(step)
        own_formulas = any(step.kind == "formula" and step.id.count(".") == 1 for step in steps)
        has_solver = any(step.outcome and not step.outcome.files for step in steps)
        cited = any(isinstance(inline, Citation) for inline in inlines_in(contents))
        if own_formulas and not (has_solver or cited):
            headline = self.headlines["allowable"]
            message = f"`{headline.title}` gives no source for its method"
            self.found.warn("missing-source", message, "cite it: [@key, place]", headline.span)
