"""What `check` and `build` give back, and its JSON form."""

import math
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from stressdoc.calc import steps
from stressdoc.calc.values import Entries, Grid, Quantity
from stressdoc.diagnostics import Diagnostic
from stressdoc.report.model import Report
from stressdoc.source.inlines import plain_text

FORMAT = 1


@dataclass(frozen=True)
class Value:
    """One named value, at full precision in its display unit."""

    value: Any
    """A float, bool or string, or a list of them. None for a table, function or solver call."""
    unit: str
    kind: str
    file: str
    line: int
    depends: tuple[str, ...]
    cases: tuple[str, ...] | None = None
    items: tuple[str, ...] | None = None
    """For a list of lists, what the outer one runs over."""


@dataclass(frozen=True)
class Margin:
    """A margin of safety, in its critical case."""

    id: str
    value: float
    shown: str
    mode: str | None
    case: str | None
    location: str | None
    basis: str | None
    allowable: float
    applied: float
    unit: str
    factor: float
    required: float
    passed: bool
    waiver: str | None


@dataclass(frozen=True)
class Requirement:
    id: str
    message: str
    case: str | None
    passed: bool
    waiver: str | None


@dataclass(frozen=True)
class FatigueResult:
    id: str
    measure: str
    value: float
    required: float | None
    is_upper_limit: bool
    """Whether `required` is the most that is allowed, as for damage, and not the least."""
    unit: str
    case: str | None
    location: str | None
    passed: bool
    waiver: str | None


class Results:
    """An evaluated report."""

    def __init__(self, report: Report, output: Path | None = None) -> None:
        self._report = report
        self.output = output
        """The file that `build` wrote, if it wrote one."""

    @property
    def status(self) -> int:
        """0: all is well. 1: a margin or requirement fails. 2: the input has an error."""
        return self._report.status

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return self._report.diagnostics

    @cached_property
    def values(self) -> dict[str, Value]:
        """By id, such as `lug.f_br`."""
        return {identifier: value_of(step) for identifier, step in self._report.steps.items()}

    @cached_property
    def margins(self) -> tuple[Margin, ...]:
        return tuple(
            Margin(
                step.id,
                margin.value,
                margin.shown,
                margin.mode or None,
                margin.case,
                margin.location or None,
                margin.basis or None,
                float(margin.allowable.data),
                float(margin.applied.data),
                str(margin.applied.unit),
                margin.factor,
                margin.required,
                margin.passed,
                margin.waiver or None,
            )
            for step in self._report.judged
            if isinstance(margin := step.verdict, steps.Margin)
        )

    @cached_property
    def requirements(self) -> tuple[Requirement, ...]:
        return tuple(
            Requirement(
                step.id, plain_text(check.text), check.case, check.passed, check.waiver or None
            )
            for step in self._report.judged
            if isinstance(check := step.verdict, steps.Requirement)
        )

    @cached_property
    def fatigue(self) -> tuple[FatigueResult, ...]:
        return tuple(
            FatigueResult(
                step.id,
                plain_text(life.measure),
                float(life.achieved.data),
                float(life.required.data) if life.required else None,
                life.is_upper_limit,
                str(life.achieved.unit),
                life.case,
                life.location or None,
                life.passed,
                life.waiver or None,
            )
            for step in self._report.judged
            if isinstance(life := step.verdict, steps.Life)
        )

    def to_dict(self) -> dict[str, Any]:
        """What `check --json` prints."""
        return {
            "format": FORMAT,
            "status": self.status,
            "values": {identifier: value_json(value) for identifier, value in self.values.items()},
            "margins": [jsonable(asdict(margin)) for margin in self.margins],
            "requirements": [asdict(check) for check in self.requirements],
            "fatigue": [jsonable(asdict(life)) for life in self.fatigue],
            "diagnostics": [diagnostic_json(problem) for problem in self.diagnostics],
            "accepted": [
                {**diagnostic_json(answered.warning), "reason": answered.reason}
                for answered in self._report.accepted
            ],
        }


def value_of(step: steps.Step) -> Value:
    value, items, data = step.value, None, None
    if isinstance(value, Grid):
        items = value.labels.names if value.labels else None
        data, value = [np.asarray(item.data).tolist() for item in value.items], value.items[0]
    elif isinstance(value, Entries):
        data = np.asarray(value.data, float if isinstance(value, Quantity) else None).tolist()
    return Value(
        data,
        str(value.unit) if isinstance(value, Quantity) else "",
        step.kind,
        step.span.file,
        step.span.line,
        step.depends,
        value.labels.names if isinstance(value, Entries) and value.labels else None,
        items,
    )


def value_json(value: Value) -> dict[str, Any]:
    fields = {
        key: field for key, field in vars(value).items() if field is not None or key == "value"
    }
    lists = {key: list(field) for key, field in fields.items() if isinstance(field, tuple)}
    return {**fields, **lists, "value": jsonable(value.value)}


def diagnostic_json(problem: Diagnostic) -> dict[str, Any]:
    keys = ("severity", "code", "message", "hint", "file", "line", "column")
    return {key: getattr(problem, key) for key in keys}


def jsonable(data: Any) -> Any:
    """JSON has no infinity, so it becomes the string "inf"."""
    if isinstance(data, float):
        return data if math.isfinite(data) else str(data)
    if isinstance(data, dict):
        return {key: jsonable(item) for key, item in data.items()}
    return [jsonable(item) for item in data] if isinstance(data, list) else data
