"""Walks upstream from a result that moved, along values that changed, to the edits behind it."""

from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from stressdoc.calc import tree
from stressdoc.calc.functions import is_reduction
from stressdoc.calc.steps import Step
from stressdoc.calc.values import Entries, Table, Value
from stressdoc.revision.diff.cells import Cell, table_labels
from stressdoc.revision.diff.side import same_value
from stressdoc.revision.diff.values import Values
from stressdoc.revision.graph import owner, reached
from stressdoc.revision.writing import formula_text


class Part(NamedTuple):
    """A step, or as much of it as matters to the result."""

    id: str
    cases: frozenset[str] = frozenset()
    """Empty for all."""
    column: str = ""


class Causes:
    def __init__(self, values: Values) -> None:
        self._values, self._steps = values, values.new.report.steps
        self._found: dict[Part, frozenset[Part]] = {}
        self._onward = cache(self._changed_needs)
        self._by_row = cache(self._index)

    def of(self, identifier: str, cases: Collection[str] = ()) -> frozenset[Part]:
        """The altered statements behind a step. A load in another case does not move a margin."""
        start = self._narrowed(Part(identifier, frozenset(cases)))

        def unknown(part: Part) -> list[Part]:
            return [needed for needed in self._onward(part) if needed not in self._found]

        for part in list(reached([start], unknown)):
            behind = [self._found[needed] for needed in self._onward(part)]
            if own := self._own(part, has_other_cause=any(behind)):
                behind.append(frozenset([own]))
            self._found[part] = behind[0] if len(behind) == 1 else frozenset().union(*behind)
        return self._found[start]

    def cells(self, part: Part) -> list[Cell]:
        """The changed cells of a table that lie in `part`."""
        cells = self._values.cells(part.id)
        if part.cases:
            cells = [c for row in sorted(part.cases) for c in self._by_row(part.id).get(row, ())]
        return [cell for cell in cells if part.column in ("", cell.column)]

    def _index(self, table: str) -> dict[str, list[Cell]]:
        rows: dict[str, list[Cell]] = {}
        for cell in self._values.cells(table):
            rows.setdefault(cell.row, []).append(cell)
        return rows

    def _own(self, part: Part, *, has_other_cause: bool) -> Part | None:
        values, statement = self._values, owner(part.id)
        step, alteration = self._steps[part.id], values.alteration(statement)
        if alteration == "formula" and self._is_working(step) and self._has_fixed_formula(step):
            # An edit of a method's call counts for the results that the edited argument feeds.
            alteration = alteration if step.kind == "argument" and self._is_edited(step) else None
        # With nothing changed behind it, a value is its own cause, whatever the reason.
        is_unexplained = not has_other_cause and statement in values.matching.earlier
        if not (alteration or is_unexplained):
            return None
        is_table = isinstance(step.value, Table) and part.id == statement
        return part if is_table else Part(statement)

    def _is_working(self, step: Step) -> bool:
        return step.id != owner(step.id) and bool(self._steps[owner(step.id)].outcome)

    def _is_edited(self, argument: Step) -> bool:
        matching = self._values.matching
        before = matching.formerly(argument.id)
        former = matching.old.report.steps[before] if before else None
        if not (former and former.tree and argument.tree):
            return True
        was = formula_text(former.tree, matching.naming(matching.old, former.section))
        return was != formula_text(argument.tree, matching.naming(matching.new, argument.section))

    def _changed_needs(self, part: Part) -> list[Part]:
        needs = dict.fromkeys(map(self._narrowed, self._needs(part)))
        return [needed for needed in needs if self._differs(needed)]

    def _needs(self, part: Part) -> Iterator[Part]:
        step, statement = self._steps[part.id], self._steps[owner(part.id)]
        # What a method finds by other means than a fixed formula may rest on all it was given.
        if self._is_working(step) and not self._has_fixed_formula(step):
            step, part = statement, part._replace(id=statement.id)
        is_selection = bool(step.outcome and step.outcome.name == "where")
        by_case = is_selection or not (step.outcome and isinstance(step.value, Table))
        cases = part.cases if by_case and not _mixes_cases(step) else frozenset()
        picked = {
            node.target: frozenset([node.label.text])
            for node in (tree.walk(step.tree) if step.tree else ())
            if isinstance(node, tree.Index) and isinstance(node.label, tree.String)
        }
        # An argument carries the bindings of its whole call.
        own = set(tree.walk(step.tree)) if step.kind == "argument" and step.tree else step.bindings
        for node, bound in ((node, bound) for node, bound in step.bindings.items() if node in own):
            source, column = bound.step.value, ""
            if isinstance(source, Table) and bound.value is source:
                is_same_table = is_selection or node is step.tree
                yield part._replace(id=bound.step.id) if is_same_table else Part(bound.step.id)
                continue
            if isinstance(source, Table) and isinstance(node, tree.Name):
                column = source.known(node.parts[-1])
            yield Part(bound.step.id, picked.get(node, cases), column)

    def _has_fixed_formula(self, step: Step) -> bool:
        before = self._values.matching.formerly(step.id)
        if step.kind == "argument":
            return True
        former = self._values.old.report.steps[before].tree if before else None
        if not (former and step.tree and step.bindings):
            return False
        return formula_text(former) == formula_text(step.tree)

    def _narrowed(self, part: Part) -> Part:
        """Cases count only on a value that has them in both revisions."""
        if not part.cases:
            return part
        sides = [_labels(value) for value in self._pair(part.id)]
        is_known = all(any(case in side for side in sides) for case in part.cases)
        return part if all(sides) and is_known else part._replace(cases=frozenset())

    def _pair(self, identifier: str) -> tuple[Value, Value]:
        values = self._values
        before = values.matching.formerly(identifier)
        return values.old.value(before) if before else None, values.new.value(identifier)

    def _differs(self, part: Part) -> bool:
        if part.id not in self._steps or not self._values.differs(part.id):
            return False
        was, now = self._pair(part.id)
        if isinstance(was, Table) and isinstance(now, Table):
            return bool(self.cells(part))
        if not (part.cases and isinstance(was, Entries) and isinstance(now, Entries)):
            return True
        places = [[_labels(side).get(case) for side in (was, now)] for case in part.cases]
        return any(
            old is None or new is None or not same_value(was.at(old), now.at(new))
            for old, new in places
        )


def _labels(value: Value) -> dict[str, int]:
    if isinstance(value, Table):
        labels = table_labels(value)
    else:
        labels = value.labels if isinstance(value, Entries) else None
    return labels.positions if labels else {}


def _mixes_cases(step: Step) -> bool:
    """Whether one case of the result can depend on another case of what it reads."""
    for node in tree.walk(step.tree) if step.tree else ():
        if isinstance(node, tree.Index):
            if not (isinstance(node.label, tree.String) and isinstance(node.target, tree.Name)):
                return True
        elif isinstance(node, tree.Call) and (node in step.bindings or is_reduction(node)):
            return True
    return False
