"""A comparison as a few tables. The terminal and the first pages of a redline show the same."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stressdoc.calc.values import Entries
from stressdoc.report.model import Report
from stressdoc.results import FatigueResult, Margin
from stressdoc.revision.diff.cells import Cell
from stressdoc.revision.diff.comparison import Comparison, ResultChange, ValueChange
from stressdoc.revision.diff.side import Judged, Side, quantity, same_value
from stressdoc.revision.diff.surroundings import Item
from stressdoc.revision.showing import Show
from stressdoc.revision.writing import formula_text
from stressdoc.source.settings import MAX_DIGITS

_NAMED_CAUSES = 4
_MOST_CELLS = 40
_GROUPS = {
    "margins": ("Margins", "Margin"),
    "fatigue": ("Fatigue and damage tolerance", "Result"),
    "requirements": ("Requirements", "Requirement"),
}


class Row(NamedTuple):
    cells: tuple[str, ...]
    anchor: str = ""
    """Where its first cell leads in the new report."""
    fails: bool = False


@dataclass(frozen=True)
class Block:
    title: str
    headings: tuple[str, ...]
    rows: list[Row]
    numeric: tuple[int, ...] = ()
    """The columns that line up on the right."""
    footer: str = ""

    @property
    def filled(self) -> list[int]:
        """The columns that hold anything."""
        return [at for at in range(len(self.headings)) if any(r.cells[at] for r in self.rows)]


def identity(report: Report, show: Show) -> str:
    settings = report.settings
    revision = settings.revision and show.say("Revision {revision}", revision=settings.revision)
    return ", ".join(filter(None, (settings.number, revision))) or report.sections[0].title


class Summary:
    def __init__(self, found: Comparison, show: Show) -> None:
        self.found, self.show, self.say = found, show, show.say

    def numbers(self) -> list[Block]:
        """The results that moved, why, and the other values that were edited."""
        results = (self.results(*entry) for entry in self.found.results.items())
        blocks = (*results, self.causes(), self._values(), self._cells())
        return [block for block in blocks if block.rows or block.footer]

    def surroundings(self) -> list[Block]:
        found, say = self.found, self.say
        shown = {name for key in found.tables for name in self._files(key)}
        others = [i for i in found.files if i not in found.figures and i.id not in shown]
        blocks = (
            self._items(say("Method versions"), "Value", found.methods),
            self._items(say("Figures"), "File", found.figures, hashes=True),
            self._items(say("Other files"), "File", others, hashes=True),
            self._items(say("References"), "Key", found.references),
            self._items(say("Settings"), "Key", found.settings),
            self._sections(),
        )
        return [block for block in blocks if block.rows]

    def results(self, group: str, changes: Iterable[ResultChange]) -> Block:
        title, noun = _GROUPS[group]
        headings = self._titles((noun, "Old", "New", "Difference", "Load case", "Remark", "Causes"))
        return Block(self.say(title), headings, list(map(self._result, changes)), (1, 2, 3))

    def _result(self, change: ResultChange) -> Row:
        old, new = change.old, change.new
        cases = dict.fromkeys(side.case or "—" for side in (old, new) if side)
        causes = change.cause_ids
        if (more := len(causes) - _NAMED_CAUSES) > 1:
            causes = [*causes[:_NAMED_CAUSES], self.say("and {count} more", count=more)]
        cells = (
            change.id,
            self.judged(old),
            self.judged(new),
            self._difference(old, new),
            "" if list(cases) == ["—"] else " → ".join(cases),
            ", ".join(self._remarks(change)),
            ", ".join(causes),
        )
        return Row(cells, self._anchor(change.id) if new else "", bool(new and not new.passed))

    def judged(self, result: Judged | None) -> str:
        if isinstance(result, Margin):
            return self.show.margin(result.value)
        if isinstance(result, FatigueResult):
            return self.show.value(quantity(result), self.found.new.report.settings.digits)
        return "—" if result is None else self.say("Met" if result.passed else "FAILS")

    def _difference(self, old: Judged | None, new: Judged | None) -> str:
        """Between the two as they print, so that the row adds up. Or else its first figure."""
        if not (isinstance(old, Margin) and isinstance(new, Margin)):
            return ""
        if not math.isfinite(old.value + new.value) or abs(new.value - old.value) < 1e-9:
            return ""
        if old.shown == new.shown:
            return self.show.signed(f"{new.value - old.value:+.1g}")
        return self.show.signed(f"{float(new.shown) - float(old.shown):+.2f}")

    def _remarks(self, change: ResultChange) -> Iterator[str]:
        old, new, say = change.old, change.new, self.say
        if new and not new.passed:
            yield say("NOW FAILS" if change.newly_fails else "FAILS")
            yield from [say("waived")] * bool(new.waiver)
        elif old and new and not old.passed:
            yield say("now passes")
        if not (old and new):
            yield say("added" if new else "removed")
        elif change.id in self.found.new.statements and self.found.matching.is_renamed(change.id):
            yield say("was {name}", name=old.id)
        if isinstance(old, Margin) and isinstance(new, Margin) and old.required != new.required:
            yield say("required: {old} → {new}", old=f"{old.required:+g}", new=f"{new.required:+g}")
        elif isinstance(new, Margin) and new.required:
            yield say("{margin} is required", margin=f"{new.required:+g}")
        if old and new and (was := _mode(old)) != _mode(new):
            yield f"{was or '—'} → {_mode(new) or '—'}"

    def causes(self) -> Block:
        """Each cause once, however many results it moved."""
        found, rows = self.found, []
        changes = [change for group in found.results.values() for change in group]
        counts = Counter(identifier for change in changes for identifier in change.cause_ids)
        cells: dict[str, dict[Cell, None]] = {}
        for part in dict.fromkeys(part for change in changes for part in change.causes):
            if part.id in found.tables:
                cells.setdefault(part.id, {}).update(dict.fromkeys(found.causes.cells(part)))
        for identifier in (key for key in found.new.report.steps if key in counts):
            own = list(cells.get(identifier, ()))
            kind, old, new = self.edit(identifier)
            if len(own) == 1:
                kind, old, new = self.cell_name(own[0]), own[0].old or "—", own[0].new or "—"
            elif own:
                kind, old, new = self.say("{count} cells", count=len(own)), "", ""
            row = (identifier, kind, old, new, str(counts[identifier]))
            rows.append(Row(row, self._anchor(identifier)))
        headings = self._titles(("Cause", "What", "Old", "New", "Results moved"))
        return Block(self.say("Causes"), headings, rows, (4,))

    def edit(self, identifier: str) -> tuple[str, str, str]:
        """What kind of thing a statement's edit is, and what it was and is."""
        found, say = self.found, self.say
        before, kind = found.matching.earlier.get(identifier), found.steps.alteration(identifier)
        if before is None:
            return say("added"), "—", self.show.step(found.new.report.steps[identifier])
        if kind == "method":
            versions = found.old.version(before), found.new.version(identifier)
            old, new = (say("version {number}", number=number) for number in versions)
            return say("method"), old, new
        if kind == "table":
            return say("table"), "", ""
        if kind or found.steps.is_rewritten(identifier):
            typed = [formula_text(found.old.statements[before].tree)]
            typed += [formula_text(found.new.statements[identifier].tree)]
            return say(kind or "formula"), *_parts_that_differ(typed[0], typed[1])
        return say("result"), *self.pair(before, identifier)

    def _values(self) -> Block:
        found = self.found
        causes = {key for group in found.results.values() for r in group for key in r.cause_ids}
        whole = {s.section.id for s in found.sections if s.change in ("added", "removed")}
        rows, followers = [], 0
        for change in found.values:
            is_renamed = change.new_id and found.matching.is_renamed(change.new_id)
            if change.change == "changed" and not (change.alteration or is_renamed):
                followers += change.id not in causes
            elif is_renamed or not (change.id in causes or change.id in found.tables):
                is_with_section = change.id.partition(".")[0] in whole and not is_renamed
                rows += [] if is_with_section else [self._value(change)]
        footer = self.say("Values that follow from these changes: {count}", count=followers)
        headings = self._titles(("Value", "Old", "New", "Remark"))
        return Block(self.say("Other values"), headings, rows, footer=footer * bool(followers))

    def _value(self, change: ValueChange) -> Row:
        remarks = [self.say(change.alteration or change.change)] * (change.change != "renamed")
        if change.new_id and self.found.matching.is_renamed(change.new_id):
            remarks.append(self.say("was {name}", name=change.old_id))
        cells = (change.id, *self.pair(change.old_id, change.new_id), ", ".join(remarks))
        return Row(cells, self._anchor(change.new_id or ""))

    def pair(self, old_id: str | None, new_id: str | None) -> tuple[str, str]:
        """A value before and after, with as many digits as it takes to tell them apart."""
        sides = (self.found.old, old_id), (self.found.new, new_id)
        old, new = (self.shown(side, key) if key else "—" for side, key in sides)
        if old == new and old_id and new_id:
            was, now = self.found.old.value(old_id), self.found.new.value(new_id)
            is_scalar = isinstance(now, Entries) and not now.is_vector
            digits = self.found.new.report.steps[new_id].digits
            while is_scalar and old == new and digits < MAX_DIGITS and not same_value(was, now):
                digits += 1
                old, new = self.show.value(was, digits), self.show.value(now, digits)
        return old, new

    def shown(self, side: Side, identifier: str) -> str:
        step = side.report.steps[identifier]
        if not side.departs(identifier):
            return self.show.step(step)
        if recorded := side.judged("margins").get(identifier):
            return self.judged(recorded)
        return self.show.value(side.value(identifier), step.digits)

    def _cells(self) -> Block:
        rows, left_out = [], 0
        for identifier, cells in self.found.tables.items():
            left_out += len(cells[_MOST_CELLS:])
            rows += [
                Row((identifier, c.row, c.column, _or_dash(c.old), _or_dash(c.new)), anchor)
                for anchor in [self._anchor(identifier)]
                for c in cells[:_MOST_CELLS]
            ]
        footer = self.say("More cells, which “diff --json” lists: {count}", count=left_out)
        headings = self._titles(("Table", "Row", "Column", "Old", "New"))
        return Block(self.say("Table cells"), headings, rows, (3, 4), footer * bool(left_out))

    def cell_name(self, cell: Cell) -> str:
        return self.say("{column} in row {row}", column=cell.column, row=cell.row)

    def _items(self, title: str, noun: str, items: Sequence[Item], hashes: bool = False) -> Block:
        def texts(item: Item) -> Iterable[str]:
            if item.old and item.new and not hashes:
                return _parts_that_differ(item.old, item.new)
            return ("", "") if hashes else map(_or_dash, (item.old, item.new))

        rows = [Row((i.id, *texts(i), self.say(i.change) * hashes)) for i in items]
        return Block(title, self._titles((noun, "Old", "New", "Change")), rows)

    def _sections(self) -> Block:
        rows = []
        for change in self.found.sections:
            section, remarks = change.section, [self.say(change.change)]
            remarks += [self.say("moved")] * (change.is_moved and change.change != "moved")
            if change.old and change.old.id != section.id:
                remarks.append(self.say("was {name}", name=change.old.id))
            title = f"{section.number} {section.title}".strip()
            anchor = section.headline.target.anchor if change.new else ""
            rows.append(Row((title, section.id, ", ".join(remarks)), anchor))
        return Block(self.say("Sections"), self._titles(("Section", "Key", "Change")), rows)

    def _files(self, identifier: str) -> tuple[str, ...]:
        outcome = self.found.new.report.steps[identifier].outcome
        return outcome.files if outcome else ()

    def _anchor(self, identifier: str) -> str:
        target = self.found.new.report.targets.get(identifier)
        return target.anchor if target else ""

    def _titles(self, headings: Iterable[str]) -> tuple[str, ...]:
        return tuple(map(self.say, headings))


def _mode(result: Judged) -> str | None:
    return result.mode if isinstance(result, Margin) else None


def _or_dash(text: str | None) -> str:
    return "—" if text is None else text


def _parts_that_differ(old: str, new: str, room: int = 40) -> tuple[str, str]:
    """Long texts lose the words that they share at either end. The redline has them whole."""
    before, after = old.split(" "), new.split(" ")
    if max(len(old), len(new)) <= room:
        return old, new
    shortest = min(len(before), len(after)) - 1
    head = next((n for n in range(shortest) if before[n] != after[n]), shortest)
    tail = next((n for n in range(shortest - head) if before[~n] != after[~n]), shortest - head)
    head, tail = max(head - 1, 0), max(tail - 1, 0)
    kept = (" ".join(words[head : len(words) - tail]) for words in (before, after))
    old, new = (
        "… " * bool(head) + t[: 3 * room] + " …" * bool(tail or t[3 * room :]) for t in kept
    )
    return old, new
