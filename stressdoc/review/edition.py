"""The approval block and the review record of a released report. They come from its records
alone, and never from the clock, so that `verify` can make them again."""

from collections.abc import Iterator
from typing import Any

from stressdoc.phrases import Phrases
from stressdoc.render.parts import Approval, Edition, RecordTable, ReviewRecord
from stressdoc.review.assessment import Review
from stressdoc.review.checklist import YES, worded
from stressdoc.review.records import Record
from stressdoc.review.status import APPROVER, AUTHOR, CHECKER, FRONT

_SHORT = 16
_ROLES_ACROSS_A_PAGE = 3


def released_edition(review: Review) -> Edition:
    return _Pages(review).edition()


class _Pages:
    def __init__(self, review: Review) -> None:
        self.review = review
        self.say = Phrases(review.report.settings.language, ("stressdoc.review",)).plain
        self.sections = {section.id: section for section in review.report.sections}

    def edition(self) -> Edition:
        say = self.say
        preface = say(
            "Each signature holds for one section, with the files and the values that it depends "
            "on. Dates are in UTC, from each signer's own clock. The signed records are embedded "
            "in this PDF: the command “stressdoc verify --trust” checks them."
        )
        tables = (*self.signatures(), *self.checklists(), self.comments(), self.certificates())
        return Edition(True, self.approvals(), ReviewRecord(say("Review record"), preface, tables))

    def approvals(self) -> tuple[Approval, ...]:
        review = self.review
        latest = {
            (record.body.role, record.certificate): record
            for record in sorted(review.holding, key=lambda record: record.time)
        }
        return tuple(
            Approval(
                role,
                review.signers.holding(certificate)[role].shown_name,
                self.say("Digital, certificate {id}", id=certificate.fingerprint[:8]),
                f"{record.time:%Y-%m-%d}",
            )
            for role in review.roles
            for (own_role, certificate), record in latest.items()
            if own_role == role
        )

    def signatures(self) -> Iterator[RecordTable]:
        signed = {record.body.role for record in self.review.holding}
        roles = [role for role in self.review.roles if role in signed]
        for start in range(0, len(roles), _ROLES_ACROSS_A_PAGE):
            yield self.signatures_in(roles[start : start + _ROLES_ACROSS_A_PAGE])

    def signatures_in(self, roles: list[str]) -> RecordTable:
        review, say = self.review, self.say
        rows = []
        for section, slots in review.slots.items():
            held = (slots[r].records if slots[r].state.state == "signed" else () for r in roles)
            cells = ("\n".join(map(self.who, records)) or "—" for records in held)
            rows.append((self.heading(section), *cells, review.fingerprint(section)[:_SHORT]))
        named = (say(r.capitalize()) if r in (AUTHOR, CHECKER, APPROVER) else r for r in roles)
        headings = (say("Section"), *named, say("Fingerprint"))
        return RecordTable(say("Signatures"), headings, tuple(rows))

    def checklists(self) -> Iterator[RecordTable]:
        """One table for each set of answers that a checker gave."""
        say = self.say
        groups: dict[tuple[str, tuple[tuple[str, ...], ...]], list[str]] = {}
        for record in self.review.holding:
            if record.body.role == CHECKER:
                rows = tuple(self.answer(*entry) for entry in enumerate(record.body.checklist, 1))
                name = self.review.signers.name_of(record.certificate)
                groups.setdefault((name, rows), []).append(record.body.section)
        for (name, rows), sections in groups.items():
            covered = ", ".join(self.heading(section, title=False) for section in sections)
            if len(sections) == len(self.review.slots):
                covered = say("all")
            caption = say(
                "Checklist, answered by {name}. Sections: {part}", name=name, part=covered
            )
            yield RecordTable(caption, (say("No."), say("Question"), say("Answer")), rows)

    def answer(self, number: int, given: dict[str, str]) -> tuple[str, ...]:
        verdict = self.say("Yes" if given["answer"] == YES else "Not applicable")
        return (
            str(number),
            worded(given["question"], self.review.report.settings.language),
            ": ".join(filter(None, (verdict, given["remark"]))),
        )

    def comments(self) -> RecordTable:
        say = self.say
        rows = tuple(
            (
                finding.label,
                finding.comment.body.revision,
                finding.comment.body.subject,
                finding.comment.body.text,
                self.who(finding.comment),
                self.who(finding.resolution),
            )
            for finding in self.review.findings
            if finding.resolution
        )
        headings = ("No.", "Revision", "Subject", "Comment", "Raised by", "Resolved by")
        none = (("—", "", "", say("None"), "", ""),)
        return RecordTable(say("Resolved comments"), tuple(map(say, headings)), rows or none)

    def certificates(self) -> RecordTable:
        used = dict.fromkeys(record.certificate for record in self.review.counted())
        rows = tuple((self.review.signers.name_of(one), one.fingerprint) for one in used)
        headings = (self.say("Name"), self.say("SHA-256 of the certificate"))
        return RecordTable(self.say("Certificates"), headings, rows)

    def who(self, record: Record[Any]) -> str:
        return f"{self.review.signers.name_of(record.certificate)}\n{record.time:%Y-%m-%d}"

    def heading(self, section: str, *, title: bool = True) -> str:
        if section == FRONT:
            return self.say("Front matter and margin summary" if title else "Front matter")
        own = self.sections[section]
        number = own.number
        if own.kind == "appendix":
            number = self.say("Appendix {number}", number=number)
        return f"{number}\u2002{own.title}" if title else number
