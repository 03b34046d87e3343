"""Signs sections of a report folder."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from stressdoc.diagnostics import InputError, suggest
from stressdoc.report.model import Report
from stressdoc.review import keys
from stressdoc.review.assessment import Review, refuse_note
from stressdoc.review.checklist import Answer, questions
from stressdoc.review.comments import check_printable
from stressdoc.review.records import Signature, seal
from stressdoc.review.snapshots import snapshot
from stressdoc.review.status import CHECKER, section_ids
from stressdoc.review.writing import write_together


@dataclass(frozen=True)
class Signed:
    roles: list[str]
    sections: list[str]
    unchanged: list[str]
    """The sections that this key had already signed just so. Their records keep their dates."""


class Signing:
    """Takes in the sections at once, so that an edit made during a prompt is not signed."""

    def __init__(self, report: Report, asked: Sequence[str]) -> None:
        refuse_note(report)
        known = section_ids(report)
        for section in asked:
            if section not in known:
                hint = suggest(section, known)
                raise InputError("unknown-target", f"there is no section `{section}` to sign", hint)
        self._report, self._review = report, Review(report)
        self._drafts = [self._draft(section) for section in known if section in asked or not asked]

    def _draft(self, section: str) -> Signature:
        content = self._review.contents.of(section)
        seen = snapshot(self._report, content)
        return Signature(section, "", self._review.fingerprint(section), [], content, seen)

    def sign(self, key: keys.Key, ask: Callable[[Sequence[str], str], list[Answer]]) -> Signed:
        """Sign in each role that the key is listed for.

        `ask` answers a checker's checklist, given the report's language. It is called last.
        """
        report, review = self._report, self._review
        entries = review.signers.require(key.certificate, report)
        key.check_fit(keys.now())
        answers: list[Answer] = []
        if checker := entries.get(CHECKER):
            for draft in self._drafts:
                if conflict := review.written_by(draft.section, checker):
                    hint = "one person cannot be both author and checker"
                    raise InputError("author-as-checker", conflict, hint)
            answers = ask(questions(report.settings), report.settings.language)
        check_printable(report, " ".join((key.certificate.name, *(a["remark"] for a in answers))))
        bodies = [
            replace(draft, role=role, checklist=answers if role == CHECKER else [])
            for draft in self._drafts
            for role in entries
        ]
        due = [body for body in bodies if not self._already_holds(body, key)]
        key.check_fit(time := keys.now())
        sealed = (seal(body, report.settings.number, key, time) for body in due)
        write_together({report.source.folder.root / file: content for file, content in sealed})
        signed = list(dict.fromkeys(body.section for body in due))
        unchanged = [draft.section for draft in self._drafts if draft.section not in signed]
        return Signed(list(entries), signed, unchanged)

    def _already_holds(self, body: Signature, key: keys.Key) -> bool:
        slot = self._review.slot(body.section, body.role)
        return slot.state.state == "signed" and any(
            (record.certificate, record.body.checklist) == (key.certificate, body.checklist)
            for record in slot.records
        )
