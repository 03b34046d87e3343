"""Which values differ between two revisions, and which statements were themselves altered."""

from dataclasses import replace
from functools import cache
from typing import Literal

import numpy as np

from stressdoc.calc import tree
from stressdoc.calc.steps import Step
from stressdoc.calc.units import same_dimension
from stressdoc.calc.values import Quantity, Record, Table
from stressdoc.data.tables import FILE_OPTIONS
from stressdoc.report.compiler import program_of
from stressdoc.revision.diff.cells import Cell, changed_cells
from stressdoc.revision.diff.matching import Matching
from stressdoc.revision.diff.side import Side, same_value
from stressdoc.revision.graph import owner
from stressdoc.source.digest import file_digest

Alteration = Literal["input", "formula", "table", "method"]


class Values:
    """Steps go by their ids in the new revision."""

    def __init__(self, matching: Matching) -> None:
        self.matching, self.old, self.new = matching, matching.old, matching.new
        self.differs = cache(self._differs)
        self.cells = cache(self._cells)
        self.alteration = cache(self._alteration)
        self.digest = cache(lambda side, name: file_digest(side.report.source.folder.used[name]))

    def is_rewritten(self, statement: str) -> bool:
        matching = self.matching
        before = matching.earlier[statement]
        return matching.formula(self.old, before) != matching.formula(self.new, statement)

    def _differs(self, identifier: str) -> bool:
        if (before := self.matching.formerly(identifier)) is None:
            return True
        step = self.new.report.steps[identifier]
        was, now = self.old.value(before), self.new.value(identifier)
        if isinstance(was, Table) and isinstance(now, Table):
            return bool(self.cells(identifier))
        if isinstance(was, Record) and isinstance(now, Record):
            own = (f"{now.id}.{name}" for name in now.fields)
            source = step.depends if now.id != identifier else own
            return was.fields.keys() != now.fields.keys() or any(map(self.differs, source))
        if step.kind == "function":
            return self.is_rewritten(identifier) or any(map(self.differs, step.depends))
        return not (same_value(was, now) or same_value(was, now, _size_of_terms(step)))

    def _cells(self, identifier: str) -> list[Cell]:
        """Those that changed in a table, or in the file of a chart."""
        if (before := self.matching.formerly(identifier)) is None:
            return []
        if self._files(self.new, identifier) and not self._reads_other_data(identifier):
            return []
        was, now = _table(self.old, before), _table(self.new, identifier)
        return [] if was is None or now is None else changed_cells(was, now)

    def _files(self, side: Side, identifier: str) -> list[str]:
        outcome = side.report.steps[identifier].outcome
        return [self.digest(side, name) for name in outcome.files] if outcome else []

    def _has_other_files(self, statement: str) -> bool:
        before = self.matching.earlier[statement]
        return self._files(self.old, before) != self._files(self.new, statement)

    def _reads_other_data(self, statement: str) -> bool:
        step = self.new.report.steps[statement]
        return (
            self._has_other_files(statement)
            or self.is_rewritten(statement)
            or any(self.differs(bound.step.id) for bound in step.bindings.values())
        )

    def _alteration(self, statement: str) -> Alteration | None:
        """How a statement would give another value even if all that it reads had stayed."""
        step = self.new.report.steps[statement]
        if (before := self.matching.earlier.get(statement)) is None:
            is_data = isinstance(step.value, Table) and not step.bindings
            return "input" if step.kind == "input" else "table" if is_data else None
        was, now = self.old.report.steps[before].outcome, step.outcome
        same_method = was and now and was.name == now.name
        if same_method and self.old.version(before) != self.new.version(statement):
            return "method"
        has_other_cells = self._has_other_files(statement) and self.cells(statement)
        if has_other_cells and not self._reads_alike(statement, before):
            return "table"
        if not self.is_rewritten(statement) or self._is_only_reworded(statement, before):
            return None
        if step.kind == "input":
            return "input"
        return "table" if now and now.name == "table" and self.cells(statement) else "formula"

    def _reads_alike(self, statement: str, before: str) -> bool:
        """Whether a chart's old file gives the new reading too: its edits lie elsewhere."""
        step = self.new.report.steps[statement]
        was, now = self.old.report.steps[before].outcome, step.outcome
        if not (was and now and now.name == "chart" and was.files == now.files):
            return False
        program = program_of(self.new.report).with_methods_of(program_of(self.old.report))
        steps, _ = program.trial({}, [statement])
        return statement in steps and same_value(steps[statement].value, step.value)

    def _is_only_reworded(self, statement: str, before: str) -> bool:
        """Whether the old formula gives the new value too, as after `a * b` became `b * a`."""
        step, former = self.new.report.steps[statement], self.old.report.steps[before]
        read = [bound.step.id for bound in former.bindings.values()]
        if before != statement or any(self.matching.today(one) != one for one in read):
            return False
        if not any(one in self.new.report.steps and self.differs(one) for one in read):
            return False  # with the same inputs, the values themselves tell
        if isinstance(step.value, Table) or step.kind == "function":
            return False
        changes = {statement: self.old.statements[before]}
        steps, _ = program_of(self.new.report).trial(changes, [statement])
        return all(
            inner.id in steps and same_value(steps[inner.id].value, inner.value)
            for inner in step.with_inner_steps()
            if inner.kind != "argument"
        )


def _size_of_terms(step: Step) -> float:
    """`1 in - 25.4 mm` leaves dust that is small against its terms, though not against zero."""
    if step.kind == "margin":
        return 1e4  # so that it moves by no less than DUST
    if not isinstance(step.value, Quantity) or not isinstance(step.tree, tree.Sum | tree.Call):
        return 0.0
    terms = (bound.value for bound in step.bindings.values())
    sizes = [
        np.max(np.abs(term.base), where=np.isfinite(term.base), initial=0.0)
        for term in terms
        if isinstance(term, Quantity) and same_dimension(term.unit, step.value.unit)
    ]
    return float(max(sizes, default=0.0))


def _table(side: Side, identifier: str) -> Table | None:
    step = side.report.steps[identifier]
    if isinstance(step.value, Table):
        return step.value
    if not (step.outcome and step.outcome.files and identifier == owner(identifier)):
        return None
    # A chart keeps only its reading, so its file is read again as a table.
    statement = side.statements[identifier]
    call = statement.tree
    assert isinstance(call, tree.Call)
    kept = {
        keyword or "file": node
        for at, (keyword, node) in enumerate(zip(call.keywords, call.arguments, strict=True))
        if keyword in ("file", *FILE_OPTIONS) or (at, keyword) == (0, "")
    }
    reading = tree.Call(call.span, "table", tuple(kept.values()), tuple(kept))
    changes = {identifier: replace(statement, tree=reading, unit=None)}
    steps, _ = program_of(side.report).trial(changes, [identifier])
    value = steps[identifier].value if identifier in steps else None
    return value if isinstance(value, Table) else None
