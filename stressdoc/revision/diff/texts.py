"""What changed in a section's words and in its lines of calculation."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from stressdoc.calc.tree import Remark
from stressdoc.report.model import Section
from stressdoc.revision.canonical import line_text, own_entries
from stressdoc.revision.diff.alignment import pair_passages
from stressdoc.revision.diff.matching import Matching
from stressdoc.revision.diff.side import Side
from stressdoc.revision.wording import Passage, Wording

Change = Literal["added", "removed", "changed", "moved", "renamed"]
Place = tuple[int, int]
START: Place = (-1, 0)
_MARKS = {
    **{
        f"<{end}{tag}>": mark
        for end in ("", "/")
        for tag, mark in (("strong", "**"), ("em", "*"), ("code", "`"))
    },
    **dict.fromkeys(("<ul>", "</ul>", "<ol>", "</ol>", "</li>", "</blockquote>"), ""),
    "<li>": "- ",
    "<blockquote>": "> ",
}


@dataclass(frozen=True)
class PassageChange:
    change: Change
    old: Passage | None
    new: Passage | None
    after: Place = START
    """For one that was removed: the passage of the new revision that it would follow."""


@dataclass(frozen=True)
class LineChange:
    change: Change
    old: str
    new: str
    id: str = ""
    """The statement's. For a removed line, the one that it would follow, if there is one."""
    remark: Remark | None = None
    keeps_its_words: bool = False
    """Whether its name and its note are as they were."""


@dataclass
class TextChanges:
    passages: list[PassageChange] = field(default_factory=list)
    lines: list[LineChange] = field(default_factory=list)
    kept: list[tuple[Passage, Passage]] = field(default_factory=list)
    """The same words in both revisions. The values shown in them may still differ."""

    def __bool__(self) -> bool:
        return bool(self.passages or self.lines)


def compare_texts(matching: Matching, old: Section | None, new: Section | None) -> TextChanges:
    found = TextChanges()
    before = list(_wording(matching, matching.old, old).passages(old)) if old else []
    after = list(_wording(matching, matching.new, new).passages(new)) if new else []
    pairs, in_order = pair_passages(before, after)
    later = {was: now for now, was in pairs.items()}
    last = START
    for at, passage in enumerate(before):
        if at not in later:
            found.passages.append(PassageChange("removed", passage, None, last))
        elif later[at] in in_order:
            last = after[later[at]].place
    for at, passage in enumerate(after):
        former = before[pairs[at]] if at in pairs else None
        if former and former.key == passage.key:
            found.kept.append((former, passage))
            found.passages += [PassageChange("moved", former, passage)] * (at not in in_order)
        else:
            found.passages.append(PassageChange("changed" if former else "added", former, passage))
    found.passages.sort(key=lambda edit: (edit.new.place if edit.new else edit.after, not edit.new))
    found.lines = [*_statements(matching, old, new), *_remarks(matching, old, new)]
    return found


def _wording(matching: Matching, side: Side, section: Section) -> Wording:
    return Wording(side.report, section.id, matching.today if side is matching.old else str)


def readable(passage: Passage | None) -> str:
    """A passage with the marks of Markdown in the place of its tags."""
    if passage is None:
        return ""
    cells = tuple(
        tuple(
            word._replace(text=_MARKS.get(word.text, word.text)) if word.is_tag else word
            for word in cell
        )
        for cell in passage.cells
    )
    text = replace(passage, cells=cells).text
    return text if passage.kind == "code" else " ".join(text.split())


def _own_statements(section: Section | None) -> list[str]:
    entries = own_entries(section) if section else ()
    return [entry.step.id for entry in entries if not isinstance(entry, Remark)]


def _statements(
    matching: Matching, old: Section | None, new: Section | None
) -> Iterator[LineChange]:
    def note(side: Side, identifier: str) -> Passage | None:
        today = matching.today if side is matching.old else str
        text = side.statements[identifier].note
        return (
            Wording(side.report, identifier.partition(".")[0], today).note(text) if text else None
        )

    def key(side: Side, identifier: str) -> tuple[object, object]:
        statement, words = side.statements[identifier], note(side, identifier)
        shown = statement.parameters, statement.unit, statement.digits
        return (matching.formula(side, identifier), shown), words and words.key

    def typed(side: Side, identifier: str) -> str:
        line = line_text(side.statements[identifier], side.report.steps[identifier].named)
        return f"{line}  # {words.text}" if (words := note(side, identifier)) else line

    for identifier in _own_statements(new):
        if (before := matching.earlier.get(identifier)) is None:
            yield LineChange("added", "", typed(matching.new, identifier), identifier)
            continue
        was, now = key(matching.old, before), key(matching.new, identifier)
        if (is_renamed := matching.is_renamed(identifier)) or was != now:
            yield LineChange(
                "changed" if was != now else "renamed",
                typed(matching.old, before),
                typed(matching.new, identifier),
                identifier,
                keeps_its_words=was[1] == now[1] and not is_renamed,
            )
    last = ""
    for identifier in _own_statements(old):
        if identifier not in matching.statements:
            yield LineChange("removed", typed(matching.old, identifier), "", last)
        elif new and matching.statements[identifier].startswith(f"{new.id}."):
            last = matching.statements[identifier]


def _remarks(matching: Matching, old: Section | None, new: Section | None) -> Iterator[LineChange]:
    def read(side: Side, section: Section | None) -> dict[object, tuple[Remark, str]]:
        if section is None:
            return {}
        wording, counts = _wording(matching, side, section), Counter[object]()
        found: dict[object, tuple[Remark, str]] = {}
        for entry in own_entries(section):
            if isinstance(entry, Remark):
                note = wording.note(entry.text)
                counts[note.key] += 1
                found[note.key, counts[note.key]] = entry, f"# {note.text}"
        return found

    before, after = read(matching.old, old), read(matching.new, new)
    gone = [text for key, (_, text) in before.items() if key not in after]
    for remark, text in (entry for key, entry in after.items() if key not in before):
        former = gone.pop(0) if gone else ""
        yield LineChange("changed" if former else "added", former, text, remark=remark)
    yield from (LineChange("removed", text, "") for text in gone)
