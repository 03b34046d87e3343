"""What differs between the content that was signed and a section as it is now."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from stressdoc.review.fingerprints import Content
from stressdoc.review.records import Signature
from stressdoc.revision.words import edits

_ORDER = ("definitions", "files", "references", "lists", "settings", "summary", "uncited", "text")
_SUBJECTS = {"references": "the reference ", "uncited": "the uncited reference "}
_OUTCOMES = {None: "no longer fails", "fails": "now fails", "waived": "now fails, with a waiver"}
_NAMED_IN_A_REASON, _LONGEST_QUOTE = 4, 60


@dataclass(frozen=True)
class Change:
    kind: str
    """A key of the content."""
    name: str
    old: Any
    new: Any
    """For a small data file, its lines and not its hash."""

    @property
    def verb(self) -> str:
        return "added" if self.old is None else "removed" if self.new is None else "changed"

    @property
    def is_of_lists(self) -> bool:
        return isinstance(self.old, list) and isinstance(self.new, list)

    def pairs(self) -> Iterator[tuple[str | None, str | None]]:
        """Each entry that differs between two lists, beside the one that took its place."""
        old, new = list(map(str, self.old)), list(map(str, self.new))
        for _, gone, come in (edit for edit in edits(old, new) if not edit[0]):
            if len(gone) == len(come):
                yield from ((old[was], new[now]) for was, now in zip(gone, come, strict=True))
            else:
                yield from ((old[was], None) for was in gone)
                yield from ((None, new[now]) for now in come)


def changes(signed: Signature, new: Content, lines: Callable[[str], list[str]]) -> list[Change]:
    """Causes first: inputs and files come before the text and results that follow from them.

    `lines` reads a small data file as it is now.
    """

    def change(kind: str, name: str) -> Change:
        was, now = signed.content.get(kind, {}).get(name), new.get(kind, {}).get(name)
        seen = signed.seen.get("files", {}).get(name)
        if kind == "files" and now and seen and lines(name):
            was, now = seen, lines(name)
        return Change(kind, name, was, now)

    found = []
    for kind in dict.fromkeys((*_ORDER, *signed.content, *new)):
        before, after = signed.content.get(kind, {}), new.get(kind, {})
        own = (change(kind, n) for n in sorted({*before, *after}) if before.get(n) != after.get(n))
        found += sorted(own, key=lambda one: one.verb != "changed")
    is_reworded = any(change.kind == "text" and change.name != "places" for change in found)
    return [change for change in found if not (is_reworded and _is_only_shifted(change))]


def _is_only_shifted(change: Change) -> bool:
    """Whether lines keep their order, and have other places only because text came or went."""
    if change.name != "places" or not all(isinstance(d, dict) for d in (change.old, change.new)):
        return False
    kept = sorted(change.old.keys() & change.new.keys())
    before, after = (sorted(kept, key=lambda n: f"{d[n]!s:>9}") for d in (change.old, change.new))
    return before == after


def reason(found: Sequence[Change], section: str) -> str:
    """One line that names what changed."""
    redefined = any(is_own_formula(change, section) for change in found)
    told = (c for c in found if not (redefined and (c.kind, c.name) == ("text", "lines")))
    return _first_few(list(dict.fromkeys(describe(change, _LONGEST_QUOTE) for change in told)))


def is_own_formula(change: Change, section: str) -> bool:
    """Whether it is a change to a line of the section itself."""
    was, now = (d.get("formula") if isinstance(d, dict) else None for d in (change.old, change.new))
    return change.kind == "definitions" and change.name.startswith(f"{section}.") and was != now


def describe(change: Change, longest: int | None = None) -> str:
    def quoted(value: object) -> str:
        text = "nothing" if value in ("", None) else str(value)
        return text if longest is None or len(text) <= longest else f"{text[: longest - 1]}…"

    kind, name, old, new = change.kind, change.name, change.old, change.new
    if kind == "text":
        return "a line moved within its text" if name == "places" else "its text changed"
    if kind == "lists" and change.is_of_lists:
        moves = [f"removed {quoted(entry)}" for entry in old if entry not in new]
        moves += [f"added {quoted(entry)}" for entry in new if entry not in old]
        return f"the {name} changed ({_first_few(moves) or 'reordered'})"
    subject = _SUBJECTS.get(kind, "") + name
    # The summary lists a requirement only while it is unmet, and then by its outcome alone.
    if kind == "summary" and all(side in tuple(_OUTCOMES) for side in (old, new)):
        return f"{name} {_OUTCOMES[new]}"
    if change.verb != "changed":
        if kind == "uncited":
            return f"the reference {name} is {'now' if old is None else 'no longer'} listed uncited"
        return f"{subject} was {change.verb}"
    if kind == "files":
        pairs = change.pairs() if change.is_of_lists else ()
        rows = [f"{quoted(was)} to {quoted(now)}" for was, now in pairs]
        return f"{name} changed" + f" ({_first_few(rows, 1)})" * bool(rows)
    if isinstance(old, dict) and isinstance(new, dict):
        key = next((k for k in ("formula", *old, *new) if old.get(k) != new.get(k)), "formula")
        if key == "needs":
            return f"{name} now reads other values"
        if key == "related":
            return f"{subject} is {'now' if new.get(key) else 'no longer'} a related document"
        if key != "formula":
            subject = f"the {'method ' * (key == 'version')}{key} of {subject}"
        old, new = old.get(key), new.get(key)
    if quoted(old) == quoted(new):
        return f"{subject} changed"
    return f"{subject} changed from {quoted(old)} to {quoted(new)}"


def _first_few(parts: list[str], most: int = _NAMED_IN_A_REASON) -> str:
    return "; ".join([*parts[:most], *[f"and {len(parts) - most} more"] * (len(parts) > most)])
