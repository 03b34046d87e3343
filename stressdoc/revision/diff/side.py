"""One of the two revisions. Of a PDF, the results that count are those that it records."""

import math
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import Any

import numpy as np

from stressdoc.calc.numbers import DUST
from stressdoc.calc.tree import Statement
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import PLAIN, Unit, same_dimension
from stressdoc.calc.values import Entries, Grid, Labels, Quantity, Text, Truth, Value
from stressdoc.diagnostics import InputError
from stressdoc.report.compiler import program_of
from stressdoc.report.model import Report
from stressdoc.results import FatigueResult, Margin, Requirement, Results
from stressdoc.revision.record import agree, record_of

Judged = Margin | FatigueResult | Requirement
GROUPS: dict[str, Any] = {"margins": Margin, "fatigue": FatigueResult, "requirements": Requirement}
_ZERO = 1e-13
_NUMBERS = ("value", "allowable", "applied", "factor", "required")


@dataclass(frozen=True, eq=False)
class Side:
    report: Report
    recorded: dict[str, Any] | None = None
    """A PDF's results. Calculated again today, a solver that has since changed would hide that."""

    @property
    def statements(self) -> dict[str, Statement]:
        return program_of(self.report).statements

    def value(self, identifier: str) -> Value:
        return self._departed.get(identifier) or self.report.steps[identifier].value

    def departs(self, identifier: str) -> bool:
        """Whether a step's recorded value is not the one that it has today."""
        return identifier in self._departed

    def version(self, identifier: str) -> int | None:
        """Of the method that a statement calls."""
        if (outcome := self.report.steps[identifier].outcome) is None:
            return None
        recorded = self.recorded["methods"].get(identifier, {}) if self.recorded else {}
        return version if type(version := recorded.get("version")) is int else outcome.version

    def judged(self, group: str) -> dict[str, Judged]:
        fresh = {entry.id: entry for entry in getattr(Results(self.report), group)}
        if not self.recorded:
            return fresh
        try:
            return {entry["id"]: _restored(GROUPS[group], entry) for entry in self.recorded[group]}
        except (KeyError, TypeError, ValueError):
            raise _unreadable() from None

    @cached_property
    def _departed(self) -> dict[str, Value]:
        """The recorded values that today's calculation does not give."""
        if not self.recorded:
            return {}
        fresh = record_of(self.report)["values"]
        try:
            return {
                identifier: _recorded_value(entry)
                for identifier, entry in self.recorded["values"].items()
                if identifier in fresh and not agree(entry["value"], fresh[identifier]["value"])
            }
        except (KeyError, TypeError, ValueError):
            raise _unreadable() from None


def _unreadable() -> InputError:
    return InputError("bad-archive", "the PDF's results are unreadable", "get another copy")


def _restored(kind: Any, entry: dict[str, Any]) -> Any:
    def field(key: str) -> Any:
        if key == "passed" or (entry[key] is None and key != "value"):
            return entry[key]
        return float(entry[key]) if key in _NUMBERS else str(entry[key])

    return kind(**{key: field(key) for key in kind.__dataclass_fields__})


def _recorded_value(entry: dict[str, Any]) -> Value:
    data, cases = entry["value"], entry.get("cases")
    if isinstance(data, dict) or np.ndim(data) > 1:  # only its digest is known, or needed
        return Text(f"#{sha256(str(data).encode()).hexdigest()[:16]}")
    labels = Labels(map(str, cases)) if isinstance(cases, list) else None
    items = data if isinstance(data, list) else [data]
    if all(type(item) is float or item == "inf" for item in items):
        return Quantity(np.array(data, float)[()], labels, _unit(entry["unit"]))
    if all(type(item) is bool for item in items):
        return Truth(np.array(data)[()], labels)
    return Text(np.array(data, object)[()], labels)


def same_result(old: Judged, new: Judged) -> bool:
    """The number, what is required of it, and the verdict. Labels count as text."""
    if (old.passed, old.passed or bool(old.waiver)) != (new.passed, new.passed or bool(new.waiver)):
        return False
    if isinstance(old, Margin) and isinstance(new, Margin):
        return agree(old.value, new.value, 1.0) and agree(old.required, new.required, 1.0)
    if isinstance(old, FatigueResult) and isinstance(new, FatigueResult):
        return all(
            same_value(quantity(old, key), quantity(new, key)) for key in ("value", "required")
        )
    return True


def quantity(life: FatigueResult, key: str = "value") -> Quantity | None:
    number = getattr(life, key)
    return None if number is None else Quantity(np.float64(number), None, _unit(life.unit))


def _unit(text: str) -> Unit:
    return parse_unit(text) if text else PLAIN


def same_value(old: Value, new: Value, scale: float = 0.0) -> bool:
    """Whatever the units and the order of the cases. Dust is measured against `scale` too."""
    if isinstance(old, Grid) and isinstance(new, Grid):
        labels = [grid.labels.names if grid.labels else len(grid.items) for grid in (old, new)]
        return labels[0] == labels[1] and all(map(same_value, old.items, new.items))
    if not (isinstance(old, Entries) and isinstance(new, Entries)):
        return type(old) is type(new)
    if type(old) is not type(new) or np.shape(old.data) != np.shape(new.data):
        return False
    before, after = old.data, new.data
    if isinstance(old, Quantity) and isinstance(new, Quantity):
        if not same_dimension(old.unit, new.unit):
            return False
        before, after = old.base, new.base
    if old.labels and new.labels and old.labels.names != new.labels.names:
        if old.labels.positions.keys() != new.labels.positions.keys():
            return False
        before = before[[old.labels.positions[name] for name in new.labels.names]]
    elif bool(old.labels) != bool(new.labels):
        return False
    if isinstance(new, Quantity) and not new.is_vector:
        return math.isclose(before, after, rel_tol=DUST, abs_tol=_ZERO * scale)
    equal = same_numbers(before, after, scale) if isinstance(new, Quantity) else before == after
    return bool(np.all(equal))


def same_numbers(old: Any, new: Any, scale: float = 0.0) -> Any:
    """Entry by entry. An entry that is zero but for rounding is judged against the largest."""
    largest = np.max(np.abs(new), where=np.isfinite(new), initial=scale)
    return np.isclose(old, new, rtol=DUST, atol=_ZERO * largest)
