"""Reviewers' findings: raising one, resolving one, and which are still open."""

from collections import Counter
from dataclasses import dataclass

from stressdoc.calc.lexer import normal_name
from stressdoc.diagnostics import InputError, suggest
from stressdoc.report.model import Report
from stressdoc.review import keys
from stressdoc.review.certificates import Certificate
from stressdoc.review.records import Comment, Record, Records, Resolution, read_records, seal
from stressdoc.review.signers import Signers
from stressdoc.review.status import APPROVER, section_ids
from stressdoc.review.writing import write_together


@dataclass(frozen=True)
class Finding:
    label: str
    """Its number. Two branches can use the same one; then part of each digest follows it."""
    comment: Record[Comment]
    resolution: Record[Resolution] | None


def findings(records: Records, signers: Signers) -> list[Finding]:
    """A comment stays open even if its writer is taken off the list of signers."""
    counts = Counter(comment.body.number for comment in records.comments)
    answers: dict[str, list[Record[Resolution]]] = {}
    for resolution in records.resolutions:
        if not resolution.certificate.unfit_at(resolution.time):
            answers.setdefault(resolution.body.comment, []).append(resolution)
    found = []
    for comment in sorted(records.comments, key=lambda record: record.body.number):
        number = comment.body.number
        label = str(number) if counts[number] == 1 else f"{number}.{comment.digest[:8]}"
        given = answers.get(comment.digest, ())
        binding = (r for r in given if _may_resolve(r.certificate, comment, signers))
        found.append(Finding(label, comment, next(binding, None)))
    return found


def check_comment(report: Report, subject: str, text: str) -> str:
    """The id that `subject` names. Refuses what could never be printed in the review record."""
    sections = section_ids(report)
    if subject not in sections and (subject := normal_name(subject)) not in report.steps:
        known = [*sections, *report.steps]
        hint = suggest(subject, known, "name a section, or a value such as lug.t_2")
        raise InputError("unknown-target", f"there is no section or value `{subject}`", hint)
    if not text.strip():
        raise InputError("comment", "the comment is empty", "say what you found")
    check_printable(report, text)
    return subject


def check_printable(report: Report, text: str) -> None:
    """A record cannot be edited later, so a character with no glyph would bar the release."""
    from stressdoc.render.glyphs import check_glyphs

    try:
        check_glyphs(set(" ".join(text.split())), report.source)
    except InputError as error:
        error.span = None
        raise


def raise_comment(report: Report, key: keys.Key, subject: str, text: str) -> int:
    """Write a comment, and give its number."""
    subject = check_comment(report, subject, text)
    Signers(report).require(key.certificate, report)
    check_printable(report, key.certificate.name)
    records = read_records(report)
    numbers = [r.body.number for r in records.comments]
    number = 1 + max((*numbers, *(r.body.number for r in records.resolutions)), default=0)
    _write(report, key, Comment(number, subject, " ".join(text.split()), report.settings.revision))
    return number


def resolve_comment(report: Report, key: keys.Key, label: str) -> None:
    signers = Signers(report)
    signers.require(key.certificate, report)
    every = findings(read_records(report), signers)
    still_open = {finding.label: finding for finding in every if not finding.resolution}
    numbered = [f for f in still_open.values() if label in (f.label, str(f.comment.body.number))]
    if len(numbered) != 1:
        message = f"there is no open comment {label}"
        if numbered:
            message = f"{len(numbered)} open comments have the number {label}"
        raise InputError("comment", message, f"open comments: {', '.join(still_open) or 'none'}")
    comment = numbered[0].comment
    if not _may_resolve(key.certificate, comment, signers):
        message = f"{key.certificate.name} cannot resolve comment {label}"
        hint = f"only {comment.certificate.name}, who raised it, or an approver can"
        raise InputError("comment", message, hint)
    _write(report, key, Resolution(comment.body.number, comment.digest))


def _may_resolve(certificate: Certificate, comment: Record[Comment], signers: Signers) -> bool:
    is_writer = certificate.key_id == comment.certificate.key_id
    return is_writer or APPROVER in signers.holding(certificate)


def _write(report: Report, key: keys.Key, body: Comment | Resolution) -> None:
    key.check_fit(time := keys.now())
    file, content = seal(body, report.settings.number, key, time)
    write_together({report.source.folder.root / file: content})
