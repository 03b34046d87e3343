"""Everything that differs between two revisions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from stressdoc.calc.steps import Step
from stressdoc.calc.tree import Name
from stressdoc.calc.values import Entries, Grid, Table
from stressdoc.report.model import Section
from stressdoc.results import Margin
from stressdoc.revision.diff.causes import Causes, Part
from stressdoc.revision.diff.cells import Cell
from stressdoc.revision.diff.matching import Matching, own_sections
from stressdoc.revision.diff.side import GROUPS, Judged, Side, same_result
from stressdoc.revision.diff.surroundings import (
    Item,
    changed_files,
    changed_references,
    changed_settings,
    figure_names,
)
from stressdoc.revision.diff.texts import Change, TextChanges, compare_texts
from stressdoc.revision.diff.values import Alteration, Values
from stressdoc.revision.graph import owner
from stressdoc.revision.opening import Opened
from stressdoc.revision.words import edits


@dataclass(frozen=True)
class ResultChange:
    """Of a margin, a fatigue result or a requirement."""

    id: str
    change: Change
    old: Judged | None
    new: Judged | None
    causes: tuple[Part, ...] = ()

    @property
    def cause_ids(self) -> list[str]:
        return list(dict.fromkeys(cause.id for cause in self.causes))

    @property
    def newly_fails(self) -> bool:
        if not self.new or self.new.passed:
            return False
        return not self.old or self.old.passed or bool(self.old.waiver and not self.new.waiver)


@dataclass(frozen=True)
class ValueChange:
    change: Change
    old_id: str | None
    new_id: str | None
    alteration: Alteration | None = None
    """None where it merely follows from other changes."""

    @property
    def id(self) -> str:
        return self.new_id or self.old_id or ""


@dataclass(frozen=True)
class SectionChange:
    change: Change
    old: Section | None
    new: Section | None
    text: TextChanges
    is_moved: bool = False

    @property
    def section(self) -> Section:
        section = self.new or self.old
        assert section
        return section


def compare(old: Opened, new: Opened) -> "Comparison":
    """It reads the two revisions' files as it goes, so it is of use only while both are open."""
    return Comparison(
        *(Side(s.sound(), s.archive.results if s.archive else None) for s in (old, new))
    )


class Comparison:
    """Its parts are worked out when they are first asked for, all under `calculating()`."""

    def __init__(self, old: Side, new: Side) -> None:
        self.old, self.new = old, new
        self.matching = Matching(old, new)
        self.steps = Values(self.matching)
        self.causes = Causes(self.steps)

    @property
    def status(self) -> int:
        around = self.settings or self.references or self.files
        return int(bool(around or self.sections or any(self.results.values())))

    @cached_property
    def results(self) -> dict[str, list[ResultChange]]:
        """By group. Those that newly fail come first, and then the lowest."""
        return {group: sorted(self._results(group), key=_urgency) for group in GROUPS}

    def _results(self, group: str) -> Iterator[ResultChange]:
        before = {self.matching.today(key): was for key, was in self.old.judged(group).items()}
        order = {identifier: at for at, identifier in enumerate(self.new.report.steps)}
        for identifier, now in self.new.judged(group).items():
            if (was := before.pop(identifier, None)) is None:
                yield ResultChange(identifier, "added", None, now)
            elif not same_result(was, now) or self._has_new_case(was, now):
                parts = {Part(identifier)}
                if identifier in order:
                    parts = {*self.causes.of(identifier, {was.case or "", now.case or ""} - {""})}
                causes = sorted(
                    parts, key=lambda p: (order.get(p.id, 0), p.column, sorted(p.cases))
                )
                yield ResultChange(identifier, "changed", was, now, tuple(causes))
            elif identifier == owner(identifier) and self.matching.is_renamed(identifier):
                yield ResultChange(identifier, "renamed", was, now)
        yield from (ResultChange(was.id, "removed", was, None) for was in before.values())

    def _has_new_case(self, was: Judged, now: Judged) -> bool:
        """Of cases that tie, the first is named. Rows in another order do not make it new."""
        step = self.new.report.steps.get(now.id)
        is_vector = step and isinstance(step.value, Entries) and step.value.is_vector
        return was.case != now.case and (not is_vector or self.steps.differs(now.id))

    @cached_property
    def values(self) -> list[ValueChange]:
        """In the order of the pages. What is listed among the results is not listed again."""
        matching, found = self.matching, []
        listed = {result.id for group in self.results.values() for result in group}
        for identifier, step in self.new.report.steps.items():
            is_statement = identifier in self.new.statements
            if step.kind in ("argument", "accept") or identifier in listed:
                continue
            if (before := matching.formerly(identifier)) is None:
                found += [ValueChange("added", None, identifier)] * is_statement
            elif self.steps.differs(identifier):
                altered = self.steps.alteration(identifier) if is_statement else None
                if altered or isinstance(step.value, Entries | Grid | Table):
                    found.append(ValueChange("changed", before, identifier, altered))
            elif is_statement and matching.is_renamed(identifier):
                found.append(ValueChange("renamed", before, identifier))
        steps = self.old.report.steps
        gone = (key for key in self.old.statements if key not in matching.statements)
        unjudged = (key for key in gone if not steps[key].verdict and steps[key].kind != "accept")
        return found + [ValueChange("removed", key, None) for key in unjudged]

    @cached_property
    def tables(self) -> dict[str, list[Cell]]:
        """The changed cells of each table or chart, where it is read or typed."""
        steps = self.new.report.steps
        return {
            identifier: cells
            for identifier in self.matching.earlier
            if (outcome := steps[identifier].outcome)
            and (outcome.files or outcome.name == "table")
            and (cells := self.steps.cells(identifier))
        }

    @cached_property
    def methods(self) -> list[Item]:
        """Calls of the same method in another version, whether or not a value moved."""
        old, new = self.old, self.new
        return [
            Item(identifier, str(old.version(before)), str(new.version(identifier)))
            for identifier, before in self.matching.earlier.items()
            if new.report.steps[identifier].outcome
            and self.steps.alteration(identifier) == "method"
        ]

    @cached_property
    def settings(self) -> list[Item]:
        return list(changed_settings(self.old.report.settings, self.new.report.settings))

    @cached_property
    def references(self) -> list[Item]:
        return changed_references(self.old.report.settings, self.new.report.settings)

    @cached_property
    def files(self) -> list[Item]:
        return changed_files(self.steps)

    @cached_property
    def figures(self) -> list[Item]:
        names = figure_names(self.old.report) | figure_names(self.new.report)
        return [item for item in self.files if item.id in names]

    @cached_property
    def sections(self) -> list[SectionChange]:
        old, new = own_sections(self.old), own_sections(self.new)
        earlier = {now: was for was, now in self.matching.sections.items()}
        moved, touched, found = self._moved(), self._touched(), []
        rebound = self._rebound()
        for key, section in new.items():
            former = old.get(earlier.get(key, ""))
            is_as_typed = former and _source(self.old, former) == _source(self.new, section)
            if is_as_typed and section.file not in rebound | self._showing_changes:
                text = TextChanges()
            else:
                text = compare_texts(self.matching, former, section)
            if former is None:
                found.append(SectionChange("added", None, section, text))
            elif text or key in touched or former.title.split() != section.title.split():
                found.append(SectionChange("changed", former, section, text, key in moved))
            elif former.id != key and not self.new.report.source.is_note:
                found.append(SectionChange("renamed", former, section, text, key in moved))
            elif key in moved:
                found.append(SectionChange("moved", former, section, text, True))
        return found + [
            SectionChange("removed", section, None, compare_texts(self.matching, section, None))
            for key, section in old.items()
            if key not in self.matching.sections
        ]

    def _rebound(self) -> set[str]:
        """The files in which the same words may mean something else, since a name was changed."""
        renamed = {now for was, now in self.matching.statements.items() if was != now}
        report = self.new.report
        if not renamed:
            return set()
        steps = (*report.steps.values(), *report.resolved.values.values())
        return {
            step.span.file
            for step in steps
            if any(owner(identifier) in renamed for identifier in (step.id, *step.depends))
        }

    def _moved(self) -> set[str]:
        pairs = self.matching.sections
        before = [pairs[key] for key in own_sections(self.old) if key in pairs]
        after = [key for key in own_sections(self.new) if key in before]
        moved = {after[at] for equal, _, come in edits(before, after) if not equal for at in come}
        old, new = own_sections(self.old), own_sections(self.new)
        # The last structure can become the first appendix, with all in the same order.
        return moved | {
            now for was, now in pairs.items() if _is_appendix(old[was]) != _is_appendix(new[now])
        }

    @cached_property
    def _showing_changes(self) -> set[str]:
        """The files whose text shows a value or a figure that may have changed."""
        resolved, redrawn = self.new.report.resolved, {item.id for item in self.figures}
        return {
            *(
                inline.span.file
                for inline, step in resolved.values.items()
                if self._shows_change(step)
            ),
            *(
                i.span.file
                for i, (picture, _) in resolved.figures.items()
                if picture.name in redrawn
            ),
        }

    def _shows_change(self, shown: Step) -> bool:
        """A sentence gives a margin in its critical case, whatever the other cases do."""
        if not any(map(self.steps.differs, shown.depends)):
            return False
        margins = self.new.judged("margins")
        if not (isinstance(shown.tree, Name) and all(one in margins for one in shown.depends)):
            return True
        return any(result.id in shown.depends for result in self.results["margins"])

    def _touched(self) -> set[str]:
        """The sections whose numbers, figures or data differ, whatever was typed in them."""
        files, report = {item.id for item in self.files}, self.new.report
        identifiers = (
            *(value.id for value in self.values if value.new_id),
            *(result.id for group in self.results.values() for result in group if result.new),
            *(item.id for item in self.methods),
            *self.tables,
            *(s.id for s in report.steps.values() if s.outcome and files & {*s.outcome.files}),
        )
        showing = (s.id for s in report.sections if s.file in self._showing_changes)
        return {*(identifier.partition(".")[0] for identifier in identifiers), *showing}


def _source(side: Side, section: Section) -> str:
    return side.report.source.folder.texts[section.file]


def _is_appendix(section: Section) -> bool:
    return section.kind == "appendix"


def _urgency(result: ResultChange) -> tuple[bool, bool, float]:
    now = result.new
    value = now.value if isinstance(now, Margin) else math.inf
    return not result.newly_fails, not now or now.passed, value
