"""A comparison or a what-if study, as a person reads it in a terminal."""

from collections.abc import Iterable, Iterator

from stressdoc.cli.terminal import columns, say
from stressdoc.revision.diff.comparison import Comparison, SectionChange
from stressdoc.revision.diff.summary import Block, Summary, identity
from stressdoc.revision.showing import Show
from stressdoc.revision.words import marked_words

_LONGEST = 300


def print_blocks(blocks: Iterable[Block]) -> None:
    for block in blocks:
        say(block.title if block.rows else block.footer)
        rows = [block.headings, *(row.cells for row in block.rows)]
        fails = [False, *(row.fails for row in block.rows)]
        for line, is_bad in zip(columns(rows, block.numeric), fails, strict=True):
            if block.rows:
                say(f"  {line}", colour="red" if is_bad else None)
        if block.rows and block.footer:
            say(f"  {block.footer}")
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
        yield _line(
            edit.change, edit.old.text if edit.old else "", edit.new.text if edit.new else ""
        )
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
