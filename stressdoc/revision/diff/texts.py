"""What changed in a section's words and in its lines of calculation."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from stressdoc.calc.tree import Remark
from stressdoc.report.model import Section
from stressdoc.revision.canonical import line_text, own_entries
from stressdoc.revision.diff.matching import Matching
from stressdoc.revision.diff.side import Side
from stressdoc.revision.wording import Passage, Wording
from stressdoc.revision.words import edits
from stressdoc.revision.writing import statement_text

Change = Literal["added", "removed", "changed", "moved", "renamed"]
Place = tuple[int, int]
START: Place = (-1, 0)
_ALIKE = 0.4  # the share of words that an edited passage keeps
_LOOK_AHEAD = 8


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
    last = START
    for was, now in _aligned(before, after):
        if was and now and was.key == now.key:
            found.kept.append((was, now))
        else:
            change: Change = "changed" if was and now else "added" if now else "removed"
            found.passages.append(PassageChange(change, was, now, last))
        last = now.place if now else last
    found.passages = list(_with_moves(found.passages))
    found.lines = [*_statements(matching, old, new), *_remarks(matching, old, new)]
    return found


def _wording(matching: Matching, side: Side, section: Section) -> Wording:
    return Wording(side.report, section.id, matching.today if side is matching.old else str)


def _aligned(
    old: Sequence[Passage], new: Sequence[Passage]
) -> Iterator[tuple[Passage | None, Passage | None]]:
    old_keys, new_keys = [p.key for p in old], [p.key for p in new]
    shared = set(old_keys) & set(new_keys)
    for equal, gone, come in edits(old_keys, new_keys):
        at = come.start
        for was in (old[index] for index in gone):
            near = range(at, min(at + _LOOK_AHEAD, come.stop))
            if equal:
                twin = at
            else:  # one that stands unchanged elsewhere has moved, and is nobody's twin
                free = [n for n in near if not shared & {was.key, new[n].key}]
                only = len(gone) == len(come) == 1
                twin = max(free, key=lambda n: _likeness(was, new[n]), default=-1)
                twin = twin if free and _likeness(was, new[twin]) >= _ALIKE * (not only) else -1
            if twin < 0:
                yield was, None
                continue
            yield from ((None, passage) for passage in new[at:twin])
            yield was, new[twin]
            at = twin + 1
        yield from ((None, passage) for passage in new[at : come.stop])


def _likeness(old: Passage, new: Passage) -> float:
    if old.kind != new.kind or len(old.cells) != len(new.cells):
        return -1
    one, other = (
        Counter(word.key for cell in passage.cells for word in cell if not word.is_tag)
        for passage in (old, new)
    )
    return 2 * (one & other).total() / max(one.total() + other.total(), 1)


def _with_moves(changes: list[PassageChange]) -> Iterator[PassageChange]:
    removed = Counter(c.old.key for c in changes if c.old and not c.new)
    moved = removed & Counter(c.new.key for c in changes if c.new and not c.old)
    left = {True: moved, False: moved.copy()}
    for change in changes:
        passage = change.new or change.old
        assert passage
        if change.change == "changed" or not left[bool(change.new)][passage.key]:
            yield change
            continue
        left[bool(change.new)][passage.key] -= 1
        if change.new:
            yield PassageChange("moved", passage, passage)


def _typed(section: Section | None) -> list[str]:
    entries = own_entries(section) if section else ()
    return [entry.step.id for entry in entries if not isinstance(entry, Remark)]


def _statements(
    matching: Matching, old: Section | None, new: Section | None
) -> Iterator[LineChange]:
    def read(side: Side, identifier: str) -> tuple[str, tuple[object, ...]]:
        """A line's text, and what is compared of it."""
        section, statement = identifier.partition(".")[0], side.statements[identifier]
        today = matching.today if side is matching.old else str
        note = Wording(side.report, section, today).note(statement.note)
        line = line_text(statement, side.report.steps[identifier].named)
        key = statement_text(statement, matching.naming(side, section)), note.key
        return line + f"  # {note.text}" * bool(note.text), key

    for identifier in _typed(new):
        text, key = read(matching.new, identifier)
        if (before := matching.earlier.get(identifier)) is None:
            yield LineChange("added", "", text, identifier)
            continue
        former, former_key = read(matching.old, before)
        if former_key != key or matching.is_renamed(identifier):
            change: Change = "changed" if former_key != key else "renamed"
            keeps = former_key[1] == key[1] and not matching.is_renamed(identifier)
            yield LineChange(change, former, text, identifier, keeps_its_words=keeps)
    last = ""
    for identifier in _typed(old):
        if identifier not in matching.statements:
            yield LineChange("removed", read(matching.old, identifier)[0], "", last)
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
