"""What the preview shows around the report: errors, margins, sign-off, and a value's card."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from stressdoc.calc.program import calculating
from stressdoc.calc.steps import Step
from stressdoc.diagnostics import InputError
from stressdoc.phrases import Phrases
from stressdoc.render.summary import summarise
from stressdoc.render.template_files import environment
from stressdoc.render.values import value_text
from stressdoc.render.writer import Writer
from stressdoc.report.model import PrintedStep, Report
from stressdoc.review.status import section_states
from stressdoc.revision.graph import Graph
from stressdoc.source.inlines import Citation, plain_text

_MOST_LISTED = 50


class _Line(NamedTuple):
    id: str
    anchor: str
    value: str
    note: str


class Panels:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._say = Phrases(report.settings.language, ("stressdoc.preview", "stressdoc.render"))
        template = environment().get_template("preview/panels.html")
        self._macros: Any = template.make_module({"say": self._say.plain, "most": _MOST_LISTED})

    def errors(self) -> str:
        problems = self._report.diagnostics
        return str(self._macros.errors([found for found in problems if found.severity == "error"]))

    def overview(self, running: Mapping[str, str]) -> dict[str, str]:
        return {
            "running": str(self._macros.running(running)),
            "stopped": str(self._macros.stopped()),
            "margins": str(self._macros.margins(summarise(Writer(self._report)))),
            "warnings": str(self._macros.warnings(self._report.diagnostics)),
        }

    def sign_off(self) -> str:
        if self._report.source.is_note:
            return ""
        try:
            return str(self._macros.sign_off(section_states(self._report)))
        except InputError as error:
            return str(self._macros.sign_off({}, f"{error.message}: {error.hint}"))

    def card(self, anchor: str) -> str:
        if not (own := self._by_anchor.get(anchor)):
            return ""
        graph = self._graph
        needs, users = self._steps(graph.needs(own.id)), self._steps(graph.users(own.id))
        behind, reached = (
            self._steps(walk([own.id])) for walk in (graph.upstream, graph.downstream)
        )
        listed = {own, *needs, *users}
        groups = {
            "Comes from": needs,
            "Inputs behind it": [s for s in behind if s not in listed and _is_source(s)],
            "Feeds": users,
            "Checks that it reaches": [s for s in reached if s not in listed and s.verdict],
        }
        with calculating():
            return str(self._macros.card(own, groups, self._line))

    @cached_property
    def _graph(self) -> Graph:
        return Graph(self._report)

    @cached_property
    def _printed(self) -> dict[str, PrintedStep]:
        entries = (entry for section in self._report.sections for entry in section.printed())
        return {entry.step.id: entry for entry in entries if isinstance(entry, PrintedStep)}

    @cached_property
    def _by_anchor(self) -> dict[str, Step]:
        return {entry.target.anchor: entry.step for entry in self._printed.values()}

    def _steps(self, identifiers: Iterable[str]) -> list[Step]:
        wanted = set(identifiers)
        return [entry.step for key, entry in self._printed.items() if key in wanted]

    def _line(self, step: Step) -> _Line:
        printed, references = self._printed[step.id], self._report.settings.references
        note = "".join(
            f"[{', '.join(filter(None, (references[piece.key].title, piece.place)))}]"
            if isinstance(piece, Citation)
            else plain_text((piece,))
            for piece in step.note
        )
        has_value = step.value is not None and step.kind != "accept"
        value = value_text(step, printed.cases, self._say) if has_value else ""
        return _Line(step.id, printed.target.anchor, value, note)


def _is_source(step: Step) -> bool:
    return step.kind == "input" or bool(step.outcome and step.outcome.files)
