"""Pairs the sections and statements of two revisions, through renames and reordered lines."""

import re
from collections.abc import Callable, Hashable, Iterable
from functools import cache

from stressdoc.calc import tree
from stressdoc.calc.steps import Margin, Requirement
from stressdoc.report.compiler import program_of
from stressdoc.report.model import Section
from stressdoc.revision.diff.side import Side
from stressdoc.revision.graph import owner, reached
from stressdoc.revision.writing import formula_text
from stressdoc.source.inlines import plain_text

_Key = Callable[[Side, str], Hashable]
_GONE = "-"


def own_sections(side: Side) -> dict[str, Section]:
    """Those that an analyst wrote."""
    return {section.id: section for section in side.report.sections if section.file}


class Matching:
    def __init__(self, old: Side, new: Side) -> None:
        self.old, self.new = old, new
        self.sections = self._pair_sections()
        """From the old id to the new, as `statements` is."""
        self.statements: dict[str, str] = {}
        self.earlier: dict[str, str] = {}
        """From the new id of a statement to the old."""
        self._made_up = {side: _made_up(side) for side in (old, new)}
        self._pair_statements()
        self.formula = cache(self._formula)

    def today(self, name: str) -> str:
        """The new id of a section or step. One that is gone gets an id that nothing has."""
        if (statement := owner(name)) in self.old.statements:
            return self.statements.get(statement, _GONE + statement) + name[len(statement) :]
        section, dot, rest = name.partition(".")
        return self.sections.get(section, section) + dot + rest

    def formerly(self, identifier: str) -> str | None:
        """The old id of a step, if there was one."""
        statement = owner(identifier)
        if statement not in self.earlier:
            return None
        before = self.earlier[statement] + identifier[len(statement) :]
        return before if before in self.old.report.steps else None

    def is_renamed(self, identifier: str) -> bool:
        """Whether the analyst gave a statement another name, or moved it to another section."""
        before = self.earlier.get(identifier)
        if before is None or before in self._made_up[self.old]:
            return before is not None and identifier not in self._made_up[self.new]
        return self._carried(before) != identifier

    def naming(self, side: Side, section: str) -> Callable[[str], str]:
        """Gives today's id for a name as `section` of `side` has it."""
        program = program_of(side.report)

        def identify(name: str) -> str:
            found = program.find(section, tuple(name.split(".")))
            return self.today(found) if found and side is self.old else found or name

        return identify

    def _formula(self, side: Side, identifier: str) -> str:
        """A statement's formula with today's ids. Its arrow changes no value, and is left out."""
        statement = side.statements[identifier]
        identify, own = self.naming(side, identifier.partition(".")[0]), statement.parameters or ()
        return formula_text(
            statement.tree, lambda name: f"#{own.index(name)}" if name in own else identify(name)
        )

    def _carried(self, identifier: str) -> str:
        section, _, name = identifier.partition(".")
        return f"{self.sections.get(section, _GONE)}.{name}"

    def _pair_sections(self) -> dict[str, str]:
        old, new = own_sections(self.old), own_sections(self.new)
        if self.old.report.source.is_note and self.new.report.source.is_note:
            return dict(zip(old, new, strict=True))
        pairs = {key: key for key in old if key in new}
        free = {key: _marks(self.new, new[key]) for key in new if key not in old}
        for key in [key for key in old if key not in new]:
            marks = _marks(self.old, old[key])
            shares = {
                other: len(marks & own) / len(marks | own) + (new[other].title == old[key].title)
                for other, own in free.items()
            }
            if shares and shares[best := max(shares, key=shares.__getitem__)] > 0.6:
                pairs[key] = best
                del free[best]
        return pairs

    def _pair_statements(self) -> None:
        for identifier in self.old.statements:
            same = self._carried(identifier)
            is_own_name = identifier not in self._made_up[self.old]
            if is_own_name and same in self.new.statements and same not in self._made_up[self.new]:
                self._pair(identifier, same)
        if len(self.statements) in (len(self.old.statements), len(self.new.statements)):
            return
        self._follow_readers(list(self.statements))
        known = len(self.statements)
        self._pair_by(self._with_note)
        self._follow_readers(list(self.statements)[known:])
        for key in (self._with_note, self._without_note, self._moved, self._labels, self._shape):
            self._pair_by(key)

    def _pair(self, old: str, new: str) -> None:
        self.statements[old], self.earlier[new] = new, old

    def _follow_readers(self, paired: list[str]) -> None:
        """Where a formula is as it was but for a name that is gone, that name was changed."""
        for old in paired:  # it grows as pairs are found
            if all(owner(needed) in self.statements for needed in self._needs(self.old, old)):
                continue
            shape, before = _blanked(self.old, old)
            other_shape, after = _blanked(self.new, self.statements[old])
            for was, now in zip(before, after, strict=True) if shape == other_shape else ():
                if was and now and was not in self.statements and now not in self.earlier:
                    self._pair(was, now)
                    paired.append(was)

    def _pair_by(self, key: _Key) -> None:
        """Upstream first, since a formula only looks the same once its names are paired."""
        free: dict[Hashable, list[str]] = {}
        for identifier in reversed(self.new.statements):
            if identifier not in self.earlier and (own := key(self.new, identifier)):
                free.setdefault(own, []).append(identifier)

        def unpaired(identifiers: Iterable[str]) -> list[str]:
            return [name for name in map(owner, identifiers) if name not in self.statements]

        left = unpaired(self.old.statements) if free else []
        for identifier in list(reached(left, lambda one: unpaired(self._needs(self.old, one)))):
            if alike := free.get(key(self.old, identifier)):
                self._pair(identifier, alike.pop())

    def _needs(self, side: Side, identifier: str) -> list[str]:
        return [bound.step.id for bound in side.report.steps[identifier].bindings.values()]

    def _section(self, side: Side, identifier: str) -> str:
        return (self._carried(identifier) if side is self.old else identifier).partition(".")[0]

    def _with_note(self, side: Side, identifier: str) -> Hashable:
        note = plain_text(side.statements[identifier].note)
        return self._section(side, identifier), self._formula(side, identifier), note

    def _without_note(self, side: Side, identifier: str) -> Hashable:
        """Two inputs are not one for having the same number."""
        if tree.is_literal(side.statements[identifier].tree):
            return None
        return self._section(side, identifier), self._formula(side, identifier)

    def _moved(self, side: Side, identifier: str) -> Hashable:
        return side.statements[identifier].name, self._formula(side, identifier)

    def _labels(self, side: Side, identifier: str) -> Hashable:
        """A margin or a requirement with no name is known by what it says of itself."""
        verdict, labels = side.report.steps[identifier].verdict, ""
        if isinstance(verdict, Margin):
            labels = verdict.location + verdict.mode
        elif isinstance(verdict, Requirement):
            labels = plain_text(verdict.text)
        is_unnamed = identifier in self._made_up[side]
        return is_unnamed and labels and (self._section(side, identifier), labels)

    def _shape(self, side: Side, identifier: str) -> Hashable:
        formula = side.statements[identifier].tree
        if identifier in self._made_up[side] and isinstance(formula, tree.Call):
            return self._section(side, identifier), formula.function
        return None


def _made_up(side: Side) -> set[str]:
    """Names that follow the order of the lines: `MS_1`, and `MS_1_lug` drawn out of it."""
    steps = side.report.steps
    unnamed = {identifier for identifier in side.statements if not steps[identifier].named}
    return unnamed | {
        identifier
        for identifier in side.statements
        if steps[identifier].outcome
        and any(identifier[: end.start()] in unnamed for end in re.finditer("_", identifier))
    }


def _marks(side: Side, section: Section) -> set[str]:
    """What a section is recognised by when its file has another name."""
    lines = side.report.source.folder.texts[section.file].split("\n")
    return {" ".join(line.split()) for line in lines if not line.startswith(("##", "```"))}


def _blanked(side: Side, identifier: str) -> tuple[str, list[str]]:
    """A formula without its names, and the statement that each of those means."""
    program, section = program_of(side.report), identifier.partition(".")[0]
    meant: list[str] = []

    def blank(name: str) -> str:
        found = program.find(section, tuple(name.split(".")))
        meant.append(owner(found or ""))
        return "?" if found else name

    return formula_text(side.statements[identifier].tree, blank), meant
