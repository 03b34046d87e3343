"""Judges a report's records: which signatures hold, and what still bars its release."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from stressdoc.diagnostics import InputError
from stressdoc.report.model import Report
from stressdoc.review.changes import Change, changes, reason
from stressdoc.review.checklist import is_answered
from stressdoc.review.comments import Finding, findings
from stressdoc.review.fingerprints import Contents, fingerprint
from stressdoc.review.records import Record, Signature, read_records
from stressdoc.review.signers import Listed, Signers
from stressdoc.review.snapshots import file_lines
from stressdoc.review.status import AUTHOR, CHECKER, MISSING, State, required_roles, section_ids

_NOTE_REFUSAL = "a note has no cover or signers, so it cannot be signed off"


def refuse_note(report: Report) -> None:
    if report.source.is_note:
        hint = "move it into the sections of a report; `stressdoc new DIR` starts one"
        raise InputError("cannot-sign", _NOTE_REFUSAL, hint)


@dataclass(frozen=True)
class Slot:
    """One section in one role."""

    state: State
    records: tuple[Record[Signature], ...] = ()
    """The signatures that hold; if it is stale, the last one that did."""


class Review:
    """The report must have compiled without errors."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.signers = Signers(report)
        self.records = read_records(report)
        self.contents = Contents(report, self.signers)
        self.fingerprint = cache(lambda section: fingerprint(self.contents.of(section)))
        self._file_lines = cache(lambda name: file_lines(report, name))
        self.required = required_roles(report.settings)
        self._signatures: dict[tuple[str, str], list[Record[Signature]]] = {}
        for record in self.records.signatures:
            self._signatures.setdefault((record.body.section, record.body.role), []).append(record)

    @cached_property
    def roles(self) -> tuple[str, ...]:
        """The required ones, then any other in which someone has signed."""
        others = sorted({role for _, role in self._signatures})
        return tuple(dict.fromkeys((*self.required, *others)))

    @cached_property
    def slots(self) -> dict[str, dict[str, Slot]]:
        return {
            section: {role: self.slot(section, role) for role in self.roles}
            for section in section_ids(self.report)
        }

    @property
    def states(self) -> dict[str, dict[str, State]]:
        return {
            section: {role: slot.state for role, slot in slots.items()}
            for section, slots in self.slots.items()
        }

    @cached_property
    def findings(self) -> list[Finding]:
        return findings(self.records, self.signers)

    @cached_property
    def holding(self) -> list[Record[Signature]]:
        """Every signature that holds today."""
        every = (slot for slots in self.slots.values() for slot in slots.values())
        return [r for slot in every if slot.state.state == "signed" for r in slot.records]

    def counted(self) -> Iterator[Record[Any]]:
        """Every record that a release would rest on or print."""
        yield from self.holding
        for finding in self.findings:
            yield finding.comment
            yield from [finding.resolution] if finding.resolution else ()

    def slot(self, section: str, role: str) -> Slot:
        if damaged := [d for d in self.records.damaged if d.stands_for(section, role)]:
            return Slot(State("invalid", str(damaged[0])))
        if not (records := self._signatures.get((section, role))):
            return Slot(MISSING)
        if not (sound := [record for record in records if not self._fault(record)]):
            return Slot(State("invalid", self._fault(records[-1])))
        if current := [r for r in sound if r.body.fingerprint == self.fingerprint(section)]:
            who = (f"{self.signers.name_of(r.certificate)}, {r.time:%Y-%m-%d}" for r in current)
            return Slot(State("signed", "; ".join(who)), tuple(current))
        why = reason(self.changes(sound[-1].body), section)
        return Slot(State("stale", why or "it changed"), (sound[-1],))

    def changes(self, signed: Signature) -> list[Change]:
        return changes(signed, self.contents.of(signed.section), self._file_lines)

    def written_by(self, section: str, checker: Listed) -> str:
        """Why `checker` cannot check a section: a changed list does not undo having written it."""
        for record in self._signatures.get((section, AUTHOR), ()):
            if checker.is_same_person(Listed(record.certificate.name, AUTHOR, record.certificate)):
                return f"the checker {checker.name} signed `{section}` as author, in {record.file}"
        return ""

    def _fault(self, record: Record[Signature]) -> str:
        body, certificate = record.body, record.certificate
        if not (entry := self.signers.holding(certificate).get(body.role)):
            return f"the certificate of {certificate.name} is not listed as {body.role}"
        if unfit := certificate.unfit_at(record.time):
            return f"signed on {record.time:%Y-%m-%d}, but the certificate {unfit}"
        if body.role != CHECKER:
            return ""
        conflict = self.signers.conflict(entry) or self.written_by(body.section, entry)
        return conflict or ("" if is_answered(body.checklist) else "the checklist is not answered")

    def unsigned(self) -> list[str]:
        """A line for each required role that has not signed everything as it now stands."""
        lines = []
        for role in self.required:
            if not any(entry.role == role and entry.certificate for entry in self.signers.listed):
                lines.append(f"{role}: report.toml lists no signer with a certificate in this role")
                continue
            by_state: dict[str, list[str]] = {}
            for section, slots in self.slots.items():
                by_state.setdefault(slots[role].state.state, []).append(section)
            by_state.pop("signed", None)
            lines += [f"{role}: {state} for {', '.join(ids)}" for state, ids in by_state.items()]
        return lines

    def faults(self) -> list[str]:
        """Records and certificate files that cannot be used."""
        return [*map(str, self.records.damaged), *(p.message for p in self.signers.problems)]

    def open_comments(self) -> list[str]:
        return [f"comment {f.label} is open" for f in self.findings if not f.resolution]

    def blockers(self) -> list[str]:
        """Why the report cannot be released. Empty when it can."""
        report = self.report
        if report.source.is_note:
            return [_NOTE_REFUSAL]
        return [
            *self.unsigned(),
            *self.faults(),
            *self.open_comments(),
            *(f"{step.id} fails" for step in report.failures),
            *map(str, report.diagnostics),
        ]
