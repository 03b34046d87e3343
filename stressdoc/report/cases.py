"""Chooses the load cases whose numbers a section prints."""

import copy
from collections.abc import Iterable

import numpy as np

from stressdoc.calc.steps import Outcome, PerCase, Step
from stressdoc.calc.substitution import LONGEST_LIST
from stressdoc.calc.values import Entries, Grid, Quantity, Value
from stressdoc.report.model import ShownCase


def case_vector(value: Value) -> Entries | None:
    """A vector over the cases of `value`, if it has any."""
    value = value.items[0] if isinstance(value, Grid) else value
    return value if isinstance(value, Entries) and value.is_vector else None


class CriticalCases:
    """The critical cases of one section's own margins and fatigue results."""

    def __init__(self, steps: Iterable[Step]) -> None:
        labels: dict[str, None] = {}
        self._items: dict[tuple[int, int], None] = {}
        for step in steps:
            vector, verdict = case_vector(step.value), step.verdict
            if vector and verdict and verdict.position is not None and step.kind != "require":
                if vector.labels:
                    labels[vector.labels.names[verdict.position]] = None
                else:
                    self._items[len(vector.data), verdict.position] = None
        self.labels = tuple(labels)
        self._working: Entries | None = None

    def within(self, outcome: Outcome) -> "CriticalCases":
        """For a method's working, whose lines feed each other and so must all show one case."""
        drawn = (item.cases for item in outcome.items if isinstance(item, PerCase))
        given = (
            item for item in outcome.items if isinstance(item, Step) and item.kind == "argument"
        )
        vectors = (*drawn, *(case_vector(argument.value) for argument in given))
        inner = copy.copy(self)
        inner._working = next(filter(None, vectors), None)
        return inner

    def _case_of_working(self, vector: Entries) -> ShownCase | None:
        cases = self._working
        if cases is None or not len(cases.data) == len(vector.data) > 0:
            return None
        if cases.labels and vector.labels:
            at = vector.labels.positions.get(cases.labels.names[0])
        else:
            at = None if cases.labels or vector.labels else 0
        return None if at is None else ShownCase(at, vector.name_of(at), "first")

    def among(self, vector: Entries) -> tuple[ShownCase, ...]:
        if vector.labels:
            known = vector.labels.positions
            positions = [known[label] for label in self.labels if label in known]
        else:
            positions = [position for size, position in self._items if size == len(vector.data)]
        return tuple(ShownCase(at, vector.name_of(at), "critical") for at in positions)

    def for_exhibits(self, vector: Entries) -> tuple[ShownCase, ...]:
        first = self._case_of_working(vector) or ShownCase(0, vector.name_of(0), "first")
        return self.among(vector) or (first,)

    def for_step(self, step: Step, owner: Step | None = None) -> tuple[ShownCase, ...]:
        """`owner` is the margin that `step` leads into, whose case it follows."""
        vector, verdict = case_vector(step.value), (owner or step).verdict
        if vector is None or step.kind in ("input", "accept") or not len(vector.data):
            return ()
        if verdict and verdict.position is not None:
            at = verdict.position
            own = ShownCase(
                at, vector.name_of(at), "failing" if step.kind == "require" else "critical"
            )
            if step.kind in ("margin", "root", "require"):
                return (own,)
        is_short_list = not vector.labels and len(vector.data) <= LONGEST_LIST
        if is_short_list and not isinstance(step.value, Grid):
            return ()
        if critical := self.among(vector):
            return critical
        if isinstance(step.value, Quantity) and not self._case_of_working(vector):
            at = int(np.argmax(abs(step.value.data)))
            return (ShownCase(at, vector.name_of(at), "largest"),)
        return self.for_exhibits(vector)
