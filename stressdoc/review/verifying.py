"""Checks a PDF's review records, its approval block, its PAdES signatures and their signers."""

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from stressdoc import __version__
from stressdoc.diagnostics import InputError
from stressdoc.render.parts import Edition
from stressdoc.review.assessment import Review
from stressdoc.review.certificates import Certificate
from stressdoc.review.edition import released_edition
from stressdoc.review.overview import UNCHECKED_IDENTITIES
from stressdoc.review.pades import PdfSignature, read_pdf, read_signatures
from stressdoc.review.trust import is_trusted, read_trusted
from stressdoc.revision.archive import Archive
from stressdoc.revision.opening import Opened
from stressdoc.revision.verification import Verification, verify_pdf


def verify_signed(pdf: Path, trust: Path | None) -> Verification:
    return Inspection(pdf, trust).verify()


@dataclass
class _Person:
    """What one certificate has signed."""

    issuers: dict[Certificate, None] = field(default_factory=dict)
    times: list[datetime] = field(default_factory=list)
    signed_pdf: bool = False


class Inspection:
    def __init__(self, pdf: Path, trust: Path | None) -> None:
        self._pdf, self._trust = pdf, trust
        self._trusted = read_trusted(trust) if trust else []
        self._people: dict[Certificate, _Person] = {}
        self._is_released = self._is_ready = False
        self.review: Review | None = None
        """None where the embedded sources do not calculate here."""

    def verify(self) -> Verification:
        found = verify_pdf(self._pdf, self._check_records)
        try:
            for number, signature in enumerate(read_signatures(read_pdf(self._pdf)), 1):
                self._check_pdf_signature(number, signature, found)
        except InputError as error:
            found.differences.append(error.message)
        self._check_people(found)
        found.extra["released"] = self._is_released and found.status == 0
        return found

    def _check_records(self, source: Opened, found: Verification) -> None:
        assert source.archive
        review = self.review = Review(source.report)
        self._is_released, self._is_ready = source.archive.edition.released, not review.blockers()
        for record in review.counted():
            self._meet(record.certificate, record.issuers, record.time)
        if self._is_released:
            _check_release(review, source.archive, found)
            return
        if source.archive.edition != Edition():
            found.differences.append("it is a draft, yet it shows approvals or a review record")
        invalid = (
            f"{section}, {role}: {state.reason}"
            for section, states in review.states.items()
            for role, state in states.items()
            if state.state == "invalid"
        )
        found.differences += list(invalid) or map(str, review.records.damaged)
        if review.records.signatures:
            found.notes.append("it is a draft: `stressdoc status` shows which sections are signed")

    def _check_pdf_signature(self, number: int, one: PdfSignature, found: Verification) -> None:
        subject, fault = f"PDF signature {number}, by {one.certificate.name}", one.fault
        if not fault and self.review and not self.review.signers.holding(one.certificate):
            fault = "its certificate is not among the report's signers"
        if fault or not one.time:
            found.differences.append(f"{subject}: {fault}")
        else:
            found.confirmed.append(f"{subject} on {one.time:%Y-%m-%d}, is intact")
            self._meet(one.certificate, one.issuers, one.time).signed_pdf = True

    def _meet(self, own: Certificate, issuers: tuple[Certificate, ...], time: datetime) -> _Person:
        person = self._people.setdefault(own, _Person())
        person.issuers |= dict.fromkeys(issuers)
        person.times.append(time)
        return person

    def _check_people(self, found: Verification) -> None:
        signers = found.extra["signers"] = []
        if self._people and not self._trust:
            found.notes.append(UNCHECKED_IDENTITIES)
        for certificate, person in self._people.items():
            roles = list(self.review.signers.holding(certificate)) if self.review else []
            trusted = self._is_trusted(certificate, person) if self._trust else None
            signers.append(
                {
                    "name": certificate.name,
                    "roles": roles,
                    "certificate": certificate.fingerprint,
                    "signed_pdf": person.signed_pdf,
                    "trusted": trusted,
                }
            )
            who = ", ".join((certificate.name, *roles, f"certificate {certificate.fingerprint}"))
            if trusted is None:
                found.notes.append(who)
            elif trusted:
                found.confirmed.append(f"trusted: {who}")
            else:
                found.differences.append(f"not trusted by `{self._trust}`: {who}")
        # Else a draft that nobody has signed would pass for one that trusted people have.
        is_covered = self._is_released or self._is_ready or not self.review
        if self._trust and not (is_covered or any(p.signed_pdf for p in self._people.values())):
            found.differences.append("it is not signed off, so there is nobody to trust for it")

    def _is_trusted(self, certificate: Certificate, person: _Person) -> bool:
        listed = (one.certificate for one in self.review.signers.listed) if self.review else ()
        people = {one.key_id for one in (*listed, *self._people) if one}
        return all(
            is_trusted(certificate, list(person.issuers), moment, self._trusted, people)
            for moment in {min(person.times), max(person.times)}
        )


def _check_release(review: Review, archive: Archive, found: Verification) -> None:
    """The manifest says what the pages show of the review, but only the records are signed."""
    is_this_version = archive.manifest.tools.get("stressdoc") == __version__
    if archive.manifest.since:
        found.differences.append("it is marked as released, but has change bars that nobody signed")
    if blockers := review.blockers():
        if _is_barred_only_by_tools(review, archive, is_this_version):
            found.unchecked.append(f"this installation would not release it: {blockers[0]}")
        else:
            found.differences += [f"it is marked as released, but {why}" for why in blockers]
        return
    proper, shown = released_edition(review), archive.edition
    rows = [[(a.role, a.name, a.date) for a in edition.approvals] for edition in (proper, shown)]
    if shown == proper:
        count = len(review.holding)
        found.confirmed.append(f"released: {count} signatures give its approvals and review record")
    elif is_this_version or rows[0] != rows[1]:
        part = "review record" if shown.approvals == proper.approvals else "approval block"
        found.differences.append(f"its {part} is not the one that its signed records give")
    else:
        found.unchecked.append("its review record was worded by another version of stressdoc")


def _is_barred_only_by_tools(review: Review, archive: Archive, is_this_version: bool) -> bool:
    """A newer method, or a warning that a later version adds, does not make a release a forgery."""
    report = review.report
    if report.source.is_note or review.faults() or review.open_comments():
        return False
    recorded = archive.results.get("methods", {})
    newer = {
        step.id: then
        for step in report.steps.values()
        if step.outcome
        and (then := recorded.get(step.id, {}).get("version")) != step.outcome.version
    }
    if (report.failures or report.diagnostics) and is_this_version and not newer:
        return False
    for slot in (slots[role] for slots in review.slots.values() for role in review.required):
        if slot.state.state in ("missing", "invalid"):
            return False
        for change in review.changes(slot.records[0].body) if slot.state.state == "stale" else ():
            if change.name in newer and change.kind == "definitions" and change.verb == "changed":
                if change.old != change.new | {"version": newer[change.name]}:
                    return False
            elif not (newer and change.kind == "summary"):
                return False
    return True
