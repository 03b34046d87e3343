"""`build --since`: change bars, and a draft of the revision record's entry."""

from dataclasses import replace

from stressdoc.calc.program import calculating
from stressdoc.render.overrides import Overrides
from stressdoc.render.parts import Composer, Edition
from stressdoc.report.model import Report
from stressdoc.revision.diff.comparison import Comparison, compare
from stressdoc.revision.diff.summary import Summary, identity
from stressdoc.revision.manifest import Since
from stressdoc.revision.marks.composer import MarkedComposer
from stressdoc.revision.marks.finding import Marks, find_marks
from stressdoc.revision.opening import Opened
from stressdoc.revision.showing import Show
from stressdoc.source.settings import Revision

_NAMED = 6


def changes_since(old: Opened, new: Opened) -> Since:
    with calculating():
        found = compare(old, new)
        marks = find_marks(found)
        return Since(_entry(found), tuple(sorted(marks.barred | marks.gaps)))


def barred_composer(
    report: Report, overrides: Overrides, edition: Edition, since: Since
) -> Composer:
    """The drafted entry follows whatever the analyst wrote for this revision."""
    settings = report.settings
    revisions = list(settings.revisions)
    if all(entry.revision != settings.revision for entry in revisions):
        revisions.append(Revision(settings.revision, "", settings.date))
    drafted = tuple(
        replace(entry, description=f"{entry.description} {since.entry}".strip())
        if entry.revision == settings.revision
        else entry
        for entry in revisions
    )
    source = replace(report.source, settings=replace(settings, revisions=drafted))
    marks = Marks(set(since.marked))
    return MarkedComposer(replace(report, source=source), overrides, edition, marks)


def _entry(found: Comparison) -> str:
    show = Show(found.new.report.settings.language)
    summary, say, older = Summary(found, show), show.say, identity(found.old.report, show)
    if not found.status:
        return say("Nothing changed since {old}.", old=older)
    moved = [r for group in found.results.values() for r in group if r.change != "renamed"]
    causes = (row.cells for row in summary.causes().rows)
    lists = {
        "Causes: {list}.": [
            f"{name} ({kind})" + f" {old} → {new}" * bool(new) for name, kind, old, new, _ in causes
        ],
        "Results: {list}.": [
            f"{r.id} {summary.judged(r.old)} → {summary.judged(r.new)}" for r in moved
        ],
    }
    for change in found.sections:
        sentence = (
            f"Sections {'changed' if change.change == 'renamed' else change.change}: {{list}}."
        )
        section = change.section
        lists.setdefault(sentence, []).append((change.new and section.number) or section.title)

    def listed(items: list[str], most: int) -> str:
        more = [say("and {count} more", count=len(items) - most)] * (len(items) > most)
        return ", ".join([*items[:most], *more])

    sentences = (
        say(sentence, list=listed(items, _NAMED if at < 2 else 10 * _NAMED))
        for at, (sentence, items) in enumerate(lists.items())
        if items
    )
    return " ".join((say("Bars mark the changes since {old}.", old=older), *sentences))
