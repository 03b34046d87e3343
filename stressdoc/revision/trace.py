"""The tree from a value down to its inputs and their sources, or up to all that it feeds."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from stressdoc.calc import tree
from stressdoc.calc.program import calculating
from stressdoc.calc.steps import Step
from stressdoc.report.compiler import program_of
from stressdoc.report.model import Report
from stressdoc.results import value_json, value_of
from stressdoc.revision.graph import Graph, find_step, owner
from stressdoc.revision.showing import Show
from stressdoc.revision.writing import formula_text
from stressdoc.source.digest import file_digest
from stressdoc.source.inlines import Citation, plain_text
from stressdoc.source.settings import Reference

_DEEPEST = 24  # a longer chain goes on in a tree of its own, to keep the lines short


class Trace:
    def __init__(self, report: Report, name: str, *, uses: bool = False) -> None:
        self.report, self.uses, self._graph = report, uses, Graph(report)
        self.root = find_step(report, name).id

    def to_dict(self) -> dict[str, Any]:
        """Flat, with each value once: written out as a tree, it could double at every level."""
        walk = self._graph.downstream if self.uses else self._graph.upstream
        with calculating():
            values = {key: self._entry(key) for key in reversed(walk([self.root]))}
        return {"format": 1, "id": self.root, "values": values}

    def lines(self) -> Iterator[str]:
        shown: set[str] = set()
        roots = deque([self.root])
        while roots:
            pending = [(roots.popleft(), "", "")]
            while pending:
                identifier, branch, indent = pending.pop()
                step, onward = self.report.steps[identifier], self._onward(identifier)
                if branch and identifier in shown:
                    yield f"{branch}{self._heading(step)}  (traced elsewhere)"
                    continue
                shown.add(identifier)
                if onward and len(indent) >= 3 * _DEEPEST:
                    roots.append(identifier)
                    yield f"{branch}{self._heading(step)}  (goes on below)"
                    continue
                yield f"{branch}{self._heading(step)}  ({self._place(step)})"
                stem = indent + ("│    " if onward else "     ")
                yield from (stem + line for line in self._details(step))
                for at, child in enumerate(reversed(onward)):
                    fork, line = ("├─ ", "│  ") if at else ("└─ ", "   ")
                    pending.append((child, indent + fork, indent + line))
            if roots:
                yield ""

    def _onward(self, identifier: str) -> list[str]:
        """An argument that only passes a value on is stepped over."""
        edges = self._graph.users if self.uses else self._graph.needs
        found: list[str] = []
        for other in edges(identifier):
            step = self.report.steps[other]
            passes_on = step.kind == "argument" and isinstance(step.tree, tree.Name)
            found += edges(other) if passes_on else [other]
        return list(dict.fromkeys(found))

    def _heading(self, step: Step) -> str:
        return " = ".join(filter(None, (step.id, Show().step(step))))

    def _place(self, step: Step) -> str:
        number = self.report.targets[step.id].number
        return f"Eq. {number}, " * bool(number) + f"{step.span.file}:{step.span.line}"

    def _details(self, step: Step) -> Iterator[str]:
        if formula := self._formula(step):
            yield f"= {formula}"
        if note := _note(step):
            yield note
        if outcome := self._method(step):
            yield f"method: {outcome['name']}, version {outcome['version']}"
        for name, digest in self._files(step).items():
            yield f"file: {name}, SHA-256 {digest}"
        for source in () if self.uses else self._sources(step):
            revision = source["revision"] and f"revision {source['revision']}"
            parts = (source["title"], source["number"], revision, source["place"])
            yield f"source: {', '.join(filter(None, parts))}"

    def _entry(self, identifier: str) -> dict[str, Any]:
        step = self.report.steps[identifier]
        return {
            **value_json(value_of(step)),
            **({"uses": self._graph.users(identifier)} if self.uses else {}),
            "equation": self.report.targets[identifier].number,
            "formula": self._formula(step) or None,
            "note": _note(step),
            "method": self._method(step),
            "files": self._files(step),
            "sources": self._sources(step),
        }

    def _formula(self, step: Step) -> str:
        """The analyst's line as typed, since a margin's own tree has lost its options."""
        statement = program_of(self.report).statements.get(step.id)
        formula = statement.tree if statement else step.tree
        with calculating():
            return "" if not formula or tree.is_literal(formula) else formula_text(formula)

    def _method(self, step: Step) -> dict[str, Any] | None:
        """The method that gave a value: on its call, and on each result that others read."""
        outcome = self.report.steps[owner(step.id)].outcome
        readers = self._graph.users(step.id)
        is_read = step.id == self.root or any(owner(r) != owner(step.id) for r in readers)
        if outcome and (step.outcome or is_read):
            return {"name": outcome.name, "version": outcome.version}
        return None

    def _files(self, step: Step) -> dict[str, str]:
        used = self.report.source.folder.used
        return {n: file_digest(used[n]) for n in (step.outcome.files if step.outcome else ())}

    def _sources(self, step: Step) -> list[dict[str, str]]:
        references = self.report.settings.references
        cited: list[tuple[Reference, str]] = [
            (references[piece.key], piece.place)
            for piece in step.note
            if isinstance(piece, Citation) and piece.key in references
        ]
        if self._method(step) and (outcome := self.report.steps[owner(step.id)].outcome):
            cited += [(source, "") for source in outcome.sources]
        return [
            {"title": r.title, "number": r.number, "revision": r.revision, "place": place}
            for r, place in dict.fromkeys(cited)
        ]


def _note(step: Step) -> str:
    words = plain_text(tuple(piece for piece in step.note if not isinstance(piece, Citation)))
    return " ".join(words.split())
