"""A comparison or a what-if study, as a person reads it in a terminal."""

from collections.abc import Iterable, Iterator

from stressdoc.cli.terminal import columns, say
from stressdoc.revision.diff.comparison import Comparison, SectionChange
from stressdoc.revision.diff.summary import Block, Row, Summary, identity
from stressdoc.revision.diff.texts import readable
from stressdoc.revision.showing import Show
from stressdoc.revision.words import marked_words

_LONGEST = 300


def print_blocks(blocks: Iterable[Block]) -> None:
    for block in blocks:
        if block.rows:
            say(block.title)
            rows = [Row(block.headings), *block.rows]
            lines = columns([row.cells for row in rows], block.numeric)
            for line, row in zip(lines, rows, strict=True):
                say(f"  {line}", colour="red" if row.fails else None)
        if block.footer:
            say("  " * bool(block.rows) + block.footer)
        say()


def print_comparison(found: Comparison) -> None:
    if not found.status:
        say("No change.")
        return
    summary = Summary(found, Show())
    old, new = (identity(side.report, summary.show) for side in (found.old, found.new))
    say(f"{old} → {new}\n" if old != new else f"{new}\n")
    if not found.results["margins"]:
        say("No margin changed.\n")
    print_blocks(summary.numbers())
    for change in found.sections:
        if change.old and change.new and (lines := list(_text(found, change))):
            say(f"Text of {change.new.file}")
            for line in lines:
                say(f"  {line}".replace("\n", "\n      "))
            say()
    print_blocks(summary.surroundings())


def _text(found: Comparison, change: SectionChange) -> Iterator[str]:
    assert change.old and change.new
    if change.old.title.split() != change.new.title.split():
        yield f"~ # {marked_words(change.old.title, change.new.title)}"
    for edit in change.text.passages:
        yield _line(edit.change, readable(edit.old), readable(edit.new))
    listed = {value.id for value in found.values if value.alteration == "input"}
    for line in change.text.lines:
        if not (line.keeps_its_words and line.id in listed):
            yield _line(line.change, line.old, line.new)


def _line(change: str, old: str, new: str) -> str:
    if change in ("changed", "renamed"):
        return f"~ {marked_words(old, new)}"
    text = new or old
    text = text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…"
    return {"added": "+ ", "removed": "- ", "moved": "moved: "}[change] + text
