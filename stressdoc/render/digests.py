"""Tells that a section's pages will be as before, at far less cost than composing them.

A digest covers the section's text and every value, number and exhibit in it, and the same of each
section that it draws on. Anything that templates print of other sections must be added here.
"""

import hashlib
import pickle
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from stressdoc.calc.steps import Step
from stressdoc.calc.units import Unit
from stressdoc.calc.values import Labels, Table
from stressdoc.report.linking import inlines_in
from stressdoc.report.model import PrintedExhibit, PrintedStep, Report, Section
from stressdoc.source.blocks import ProseTable
from stressdoc.source.inlines import Citation, CrossReference, Image, InlineValue

_SELF_CONTAINED = ("calculations", "structure", "appendix")


class Digests:
    def __init__(self, report: Report) -> None:
        self._report = report
        self._sections = {section.id: section for section in report.sections}
        self._own: dict[Section, tuple[bytes, set[str]]] = {}
        self._labels: dict[Labels, bytes] = {}
        self._shared = self._spell((report.settings, list(report.references.items())))[0]

    def of(self, sections: Sequence[Section]) -> bytes | None:
        """None for chapters that sum up the whole report."""
        if not sections or any(section.kind not in _SELF_CONTAINED for section in sections):
            return None
        reached = dict.fromkeys(sections)
        pending = list(sections)
        while pending:
            for name in sorted(self._of_one(pending.pop())[1]):
                if (upstream := self._sections[name]) not in reached:
                    reached[upstream] = None
                    pending.append(upstream)
        digests = (self._of_one(section)[0] for section in reached)
        return hashlib.sha256(b"".join((b"%d" % len(sections), self._shared, *digests))).digest()

    def _of_one(self, section: Section) -> tuple[bytes, set[str]]:
        if section not in self._own:
            self._own[section] = self._spell(self._facts(section))
        return self._own[section]

    def _facts(self, section: Section) -> list[object]:
        report, resolved = self._report, self._report.resolved
        text = report.source.folder.texts[section.file] if section.file else ""
        facts: list[object] = [section.id, section.kind, section.headline, text]
        for entry in section.printed():
            if isinstance(entry, PrintedStep):
                facts += [_step_facts(entry.step), entry.target, entry.cases, len(entry.inner)]
            else:
                facts.append(vars(entry) if isinstance(entry, PrintedExhibit) else entry.text)
        facts += [resolved.tables.get(c) for c in section.contents if isinstance(c, ProseTable)]
        for inline in inlines_in(section.contents):
            if isinstance(inline, InlineValue):
                facts.append(_step_facts(resolved.values[inline]))
            elif isinstance(inline, Citation | CrossReference):
                facts.append(resolved.links[inline])
            elif isinstance(inline, Image):
                facts.append(resolved.figures[inline])
        return facts

    def _spell(self, facts: object) -> tuple[bytes, set[str]]:
        speller = _Speller(self._labels)
        speller.dump(facts)
        return speller.digest.digest(), speller.sections


def _step_facts(step: Step) -> list[object]:
    facts = dict(vars(step))
    if step.id.count(".") == 1:  # the analyst's own formula is in the section's text
        del facts["tree"], facts["span"]
    bound = step.bindings.values()
    facts["bindings"] = [b.value for b in bound if b.value is not b.step.value]
    facts["outcome"] = step.outcome and {**vars(step.outcome), "items": None}
    foreign = [b.step for b in bound if not b.step.id.startswith(f"{step.section}.")]
    return [*facts.values(), foreign]


class _Speller(pickle.Pickler):
    """Pickle serves only as a quick, exact spelling. Nothing is ever unpickled."""

    def __init__(self, labels: dict[Labels, bytes]) -> None:
        self.digest, self._labels = hashlib.sha256(), labels
        self.sections: set[str] = set()
        super().__init__(SimpleNamespace(write=self.digest.update), protocol=5)
        self.fast = True

    def reducer_override(self, value: Any) -> Any:
        kind = type(value)
        if kind is Unit:
            return str, (str(value), value.scale)
        if kind is Step:  # its own section's digest speaks for it
            self.sections.add(value.section)
            return str, (value.id,)
        if kind is Labels:
            if value not in self._labels:
                self._labels[value] = hashlib.sha256(repr(value.names).encode()).digest()
            return bytes, (self._labels[value],)
        if Table in kind.__mro__:  # its columns count where they are used or listed
            return str, (value.names, len(value))
        return NotImplemented
