"""What has changed since each section was signed in one role."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from stressdoc.calc.numbers import format_number
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import same_dimension
from stressdoc.calc.values import Quantity
from stressdoc.diagnostics import InputError, suggest
from stressdoc.report.model import Report
from stressdoc.review.assessment import Review, refuse_note
from stressdoc.review.changes import Change, describe, is_own_formula
from stressdoc.review.records import Signature
from stressdoc.review.snapshots import snapshot
from stressdoc.review.status import FRONT
from stressdoc.revision.graph import owner
from stressdoc.revision.record import agree
from stressdoc.revision.words import marked_words

Entry = dict[str, Any]
_MOST_LINES = 40


@dataclass
class Unseen:
    role: str
    margins: dict[str, Entry] = field(default_factory=dict)
    values: dict[str, Entry] = field(default_factory=dict)
    sections: list[Entry] = field(default_factory=list)

    @property
    def status(self) -> int:
        return int(bool(self.sections))

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "status": self.status,
            "margins": sorted(self.margins.values(), key=_worst_first),
            "values": list(self.values.values()),
            "sections": self.sections,
        }

    def lines(self) -> Iterator[str]:
        if not self.sections:
            yield f"Nothing has changed since it was signed as {self.role}."
        found = self.to_dict()
        for title, line in (("margins", _margin_line), ("values", _value_line)):
            if found[title]:
                yield title.capitalize()
                yield from (f"  {entry['id']}: {line(entry)}" for entry in found[title])
        for section in self.sections:
            yield f"Section {section['id']}: {section['change']}"
            yield from (f"  {detail}" for detail in section["details"][:_MOST_LINES])
            if (more := len(section["details"]) - _MOST_LINES) > 0:
                yield f"  … and {more} more; --json lists all"


def unseen(report: Report, role: str) -> Unseen:
    """A section without a sound signature is new as a whole."""
    refuse_note(report)
    review = Review(report)
    known = dict.fromkeys((*review.roles, *(entry.role for entry in review.signers.listed)))
    if role not in known:
        raise InputError("unknown-target", f"there is no role `{role}`", suggest(role, known))
    found = Unseen(role)
    # The front comes last, because a margin's own section knows its causes.
    for section in sorted(review.slots, key=lambda section: section == FRONT):
        slot = review.slot(section, role)
        if slot.state.state == "stale":
            _compare(review, slot.records[0].body, found)
        elif slot.state.state != "signed":
            details = [f"read all of it: {slot.state.reason}"]
            found.sections.append({"id": section, "change": "added", "details": details})
            if section != FRONT:
                now = snapshot(report, review.contents.of(section))["margins"]
                found.margins |= {name: _margin(name, None, now[name], []) for name in now}
    return found


def _compare(review: Review, signed: Signature, found: Unseen) -> None:
    section, changed = signed.section, review.changes(signed)
    now = snapshot(review.report, review.contents.of(section))
    for name, was, margin in _differing(signed.seen.get("margins", {}), now["margins"]):
        causes = _causes(review, owner(name), changed) if margin else []
        found.margins.setdefault(name, _margin(name, was, margin, causes))
    for name, was, value in _differing(signed.seen.get("values", {}), now["values"]):
        # A value that it no longer uses, or now starts to use, is no change to that value.
        if name.startswith(f"{section}.") or (was and value):
            found.values.update({name: entry} if (entry := _value(name, was, value)) else {})
    details = [line for change in changed for line in _details(change, section)]
    found.sections.append({"id": section, "change": "changed", "details": details})
    for change in (c for c in changed if (c.kind, c.name) == ("lists", "sections")):
        gone = (name for name in change.old or () if name not in review.slots)
        found.sections += [{"id": name, "change": "removed", "details": []} for name in gone]


def _differing(old: Entry, new: Entry) -> Iterator[tuple[str, Entry | None, Entry | None]]:
    for name in {**new, **old}:
        if not agree(old.get(name), new.get(name)):
            yield name, old.get(name), new.get(name)


def _causes(review: Review, margin: str, changed: list[Change]) -> list[str]:
    upstream = review.contents.upstream([margin])
    files = {name for own in upstream for name in review.contents.definition(own).get("files", ())}
    reached = {"definitions": upstream, "files": files}
    return [change.name for change in changed if change.name in reached.get(change.kind, ())]


def _verb(old: Entry | None, new: Entry | None) -> str:
    return Change("", "", old, new).verb


def _margin(name: str, old: Entry | None, new: Entry | None, causes: list[str]) -> Entry:
    entry: Entry = {"id": name, "change": _verb(old, new), "causes": causes}
    for side, margin in (("old", old or {}), ("new", new or {})):
        entry[side] = margin.get("value")
        entry |= {f"{side}_{key}": margin.get(key) for key in ("shown", "case")}
    return entry


def _value(name: str, old: Entry | None, new: Entry | None) -> Entry | None:
    """None where only its unit is another."""
    was, now = (side["value"] if side else None for side in (old, new))
    entry = {"id": name, "change": _verb(old, new), "old": was, "new": now}
    entry["unit"] = (new or old or {})["unit"]
    if not (old and new and old["unit"] != new["unit"]):
        return entry
    with suppress(InputError):
        before, after = parse_unit(old["unit"]), parse_unit(new["unit"])
        if same_dimension(before, after) and (before.zero is None) == (after.zero is None):
            converted = float(Quantity(float(old["value"]), None, before).to(after).data)
            return None if agree(converted, now) else entry | {"old": converted}
    return entry | {"old_unit": old["unit"]}


def _details(change: Change, section: str) -> Iterator[str]:
    if change.kind in ("text", "files") and change.is_of_lists and change.old != change.new:
        where = f"{change.name}: " * (change.kind == "files")
        for old, new in change.pairs():
            yield where + marked_words(old or "", new or "")
    elif (change.kind, change.name) == ("text", "title"):
        yield marked_words(str(change.old), str(change.new))
    elif not is_own_formula(change, section):  # its line shows that
        yield describe(change)


def _worst_first(margin: Entry) -> tuple[bool, float]:
    old, new = (float("inf") if margin[k] is None else float(margin[k]) for k in ("old", "new"))
    return not new < 0 <= old, new


def _margin_line(margin: Entry) -> str:
    is_new_case = margin["change"] == "changed" and margin["old_case"] != margin["new_case"]
    parts = (
        f"{margin['old_shown'] or '(none)'} -> {margin['new_shown'] or '(none)'}",
        f"critical case {margin['old_case']} -> {margin['new_case']}" * is_new_case,
        f"caused by {', '.join(margin['causes'])}" * bool(margin["causes"]),
    )
    return "; ".join(filter(None, parts))


def _value_line(value: Entry) -> str:
    def shown(side: str, digits: int) -> str:
        if value[side] is None:
            return "(none)"
        unit = value.get(f"{side}_unit", value["unit"])
        return f"{format_number(float(value[side]), digits)} {unit}".strip()

    digits = next((n for n in range(4, 15) if shown("old", n) != shown("new", n)), 15)
    return f"{shown('old', digits)} -> {shown('new', digits)}"
