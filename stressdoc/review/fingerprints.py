"""What a signature on each section covers.

A fingerprint hashes what was written, never a computed float, whose last bits differ between
machines. The front alone holds results, and only as they are printed. Any change to what is
hashed here makes every existing signature stale, so it needs a new `records.FORMAT`, with this
form kept for the records that were made over it.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from functools import cache, cached_property
from hashlib import sha256
from typing import Any

import numpy as np

from stressdoc.calc.numbers import DUST, format_number
from stressdoc.calc.steps import Life, Margin, Step
from stressdoc.calc.tree import Remark
from stressdoc.calc.values import Quantity
from stressdoc.diagnostics import Diagnostics, InputError
from stressdoc.report.model import Calculation, Report, Section
from stressdoc.review.records import canonical
from stressdoc.review.signers import Signers
from stressdoc.review.status import FRONT, own_folder, required_roles
from stressdoc.revision.canonical import Canonical, own_entries
from stressdoc.revision.graph import reached
from stressdoc.revision.wording import Wording
from stressdoc.source.digest import file_digest

Content = dict[str, dict[str, Any]]

_FRONT_SETTINGS = (
    *("title", "revision", "date", "organization", "project", "units", "language", "paper"),
    *("digits", "worst_cases", "logo", "stylesheet", "cover"),
)


def fingerprint(content: Content) -> str:
    return sha256(canonical(content)).hexdigest()


class Contents:
    def __init__(self, report: Report, signers: Signers) -> None:
        self.report, self.signers = report, signers
        self._canonical = Canonical(report)
        self.definition = cache(self._canonical.definition)
        self.of = cache(self._of)

    def upstream(self, starts: Iterable[str]) -> set[str]:
        """`starts`, and every definition that they depend on."""
        return set(reached(starts, lambda identifier: self.definition(identifier)["needs"]))

    @cached_property
    def _texts(self) -> dict[str, dict[str, Any]]:
        return {section.id: self._text(section) for section in self.report.sections if section.file}

    def _text(self, section: Section) -> dict[str, Any]:
        """Lines may be reordered, but the words above a line say what it means."""
        text, wording = self._canonical.section(section), Wording(self.report, section.id)
        remarks, places, above = [], {}, 0
        for content in section.contents:
            above += not isinstance(content, Calculation)
            for entry in own_entries(replace(section, contents=(content,))):
                if isinstance(entry, Remark):
                    remarks.append(wording.note(entry.text).text)
                else:
                    places[entry.step.name] = above + len(remarks)
        lines = [line for line in text["lines"] if not line.startswith("#")]
        return text | {"lines": lines, "remarks": remarks, "places": places}

    @cached_property
    def _own_definitions(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for identifier, step in self.report.steps.items():
            if identifier.count(".") == 1 and identifier in self._canonical.program.statements:
                found.setdefault(step.section, []).append(identifier)
        return found

    def _of(self, section: str) -> Content:
        place = {"report": self.report.settings.number, "section": section}
        return {"place": place, **(self._front() if section == FRONT else self._section(section))}

    def _section(self, section: str) -> Content:
        text = dict(self._texts[section])
        files, references = dict(text.pop("figures")), text.pop("references")
        definitions = {}
        starts = (*self._own_definitions.get(section, ()), *text.pop("needs"))
        for identifier in sorted(self.upstream(starts)):
            definitions[identifier] = dict(self.definition(identifier))
            files |= definitions[identifier].pop("files", {})
        cited = {key: _filled(fields) for key, fields in references.items()}
        return {"definitions": definitions, "files": files, "references": cited, "text": text}

    def _front(self) -> Content:
        settings = self.report.settings
        cited = {key for text in self._texts.values() for key in text["references"]}
        signers = (
            f"{s.name}, {s.role}, {s.certificate.fingerprint if s.certificate else 'no key'}"
            for s in self.signers.listed
        )
        return {
            "lists": {
                "sections": list(self._texts),
                "appendices": [s.id for s in self.report.sections if s.kind == "appendix"],
                "signers": sorted(signers),
                "roles": sorted(required_roles(settings)),
                "checklist": list(settings.checklist),
                "revisions": [
                    f"{r.revision}, {r.date}, {r.description}" for r in settings.revisions
                ],
            },
            "settings": {key: getattr(settings, key) for key in _FRONT_SETTINGS},
            "summary": {s.id: row for s in self.report.judged if (row := _summary_row(s))},
            "files": self._override_files(),
            # These are printed too, and no section answers for them.
            "uncited": {
                key: _filled(asdict(reference))
                for key, reference in settings.references.items()
                if key not in cited
            },
        }

    def _override_files(self) -> dict[str, str]:
        """The logo, stylesheet and cover, with the files that they use in a released report."""
        settings = self.report.settings
        if not (settings.logo or settings.stylesheet or settings.cover):
            return {}
        from stressdoc.render import parts
        from stressdoc.render.overrides import read_overrides

        source = replace(self.report.source, folder=own_folder(self.report))
        overrides = read_overrides(source, Diagnostics())
        if overrides.cover:  # it reads its images as it is filled
            rows = (parts.Approval(s.role, s.shown_name, "-", "-") for s in self.signers.listed)
            edition = parts.Edition(released=True, approvals=tuple(rows))
            composer = parts.Composer(replace(self.report, source=source), overrides, edition)
            with suppress(InputError):  # the build reports it
                composer.part(parts.Plan(parts.FRONT, ""), {})
        return {name: file_digest(path) for name, path in source.folder.used.items()}


def _filled(fields: dict[str, Any]) -> dict[str, Any]:
    """Without the empty ones, so that a field which a later release adds changes nothing."""
    return {name: value for name, value in fields.items() if value}


def _summary_row(step: Step) -> str:
    """What the margin summary says of a step. The loads behind it are signed in its section."""
    verdict = step.verdict
    assert verdict is not None
    outcome = "" if verdict.passed else "waived" if verdict.waiver else "fails"
    if isinstance(verdict, Margin):
        labels = (verdict.mode, verdict.location, verdict.basis, _critical_case(step, verdict))
        return ", ".join(filter(None, (verdict.shown, *labels, outcome)))
    if isinstance(verdict, Life):
        without_dust = float(f"{verdict.achieved.data:.10g}")
        shown = f"{format_number(without_dust, step.digits)} {verdict.achieved.unit}".strip()
        return ", ".join(filter(None, (shown, verdict.location, outcome)))
    return outcome


def _critical_case(step: Step, margin: Margin) -> str:
    """Of cases that tie, the same one on every machine."""
    value = step.value
    if not (isinstance(value, Quantity) and value.is_vector and value.labels):
        return margin.case or ""
    tied = np.flatnonzero(value.data <= margin.value + DUST)
    return min((value.name_of(int(at)) for at in tied), default=margin.case or "")
