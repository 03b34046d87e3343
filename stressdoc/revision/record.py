"""The results as a PDF records them, and how a new calculation differs from that record."""

import hashlib
import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from stressdoc.calc.numbers import DUST
from stressdoc.report.model import Report
from stressdoc.results import Results

LONG_VECTOR = 100
_LEVELS = 2**30  # a digest is of numbers rounded to this fraction of the largest
_OFFSETS = (0, 0.25, 0.5, 0.75)  # of a rounding step


def record_of(report: Report) -> dict[str, Any]:
    """What `check --json` prints, with long vectors as digests, and each method's version."""
    record = Results(report).to_dict()
    for entry in record["values"].values():
        for key in ("value", "cases"):
            if isinstance(entry.get(key), list) and np.size(entry[key]) > LONG_VECTOR:
                entry[key] = {"count": len(entry[key]), "sha256": _digests(entry[key])}
    record["methods"] = {
        step.id: {"name": step.outcome.name, "version": step.outcome.version}
        for step in report.steps.values()
        if step.outcome
    }
    return record


def _digests(items: list[Any]) -> list[str]:
    """Rounded first, because the last bits differ from one processor to another.

    Among many numbers, one may lie on the edge of a rounding step. So they are rounded on several
    staggered grids, and it is enough that one grid's digest matches.
    """
    numbers = np.asarray(items)
    if numbers.dtype.kind != "f":
        try:  # "inf" among numbers
            numbers = numbers.astype(float) if "inf" in numbers else numbers
        except ValueError:
            numbers = np.asarray(items)
    if numbers.dtype.kind != "f":
        return [hashlib.sha256(json.dumps(items).encode()).hexdigest()]
    largest = np.max(abs(numbers), where=np.isfinite(numbers), initial=0)
    exponent = math.frexp(largest * 1.1)[1]
    steps = np.ldexp(numbers, -exponent) * _LEVELS
    grids = ((np.round(steps + offset) + 0.0).astype("<f8") for offset in _OFFSETS)
    return [hashlib.sha256(f"{exponent}:".encode() + grid.tobytes()).hexdigest() for grid in grids]


def _is_digest(data: Any) -> bool:
    is_shaped = isinstance(data, dict) and data.keys() == {"count", "sha256"}
    return is_shaped and isinstance(data["sha256"], list)


def agree(one: Any, other: Any, scale: float = 0.0) -> bool:
    """Whether two pieces of JSON are the same but for floating-point dust."""
    if type(one) is float and type(other) is float:
        return math.isclose(one, other, rel_tol=DUST, abs_tol=DUST * scale)
    if isinstance(one, list) and isinstance(other, list):
        largest = max((abs(item) for item in other if type(item) is float), default=0.0)
        return len(one) == len(other) and all(
            agree(a, b, largest) for a, b in zip(one, other, strict=True)
        )
    if _is_digest(one) and _is_digest(other):
        pairs = zip(one["sha256"], other["sha256"], strict=False)
        return one["count"] == other["count"] and any(a == b for a, b in pairs)
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(agree(one[k], other[k], scale) for k in one)
    return bool(one == other)


def by_id(record: dict[str, Any], group: str) -> dict[str, dict[str, Any]]:
    entries = record[group]
    return entries if isinstance(entries, dict) else {entry["id"]: entry for entry in entries}


def departures(recorded: dict[str, Any], fresh: dict[str, Any]) -> Iterator[str]:
    """Each result that is not as recorded. A key that only a later version writes is no fault."""
    if recorded["status"] != fresh["status"]:
        yield f"the status is recorded as {recorded['status']}, but is {fresh['status']}"
    for group in ("margins", "fatigue", "requirements", "values"):
        before, now = by_id(recorded, group), by_id(fresh, group)
        for name in {**before, **now}:
            if name not in before or name not in now:
                where = "recorded but not calculated" if name in before else "not recorded"
                yield f"{name} is {where} among the {group}"
                continue
            scale = float(group == "margins" or now[name].get("kind") == "margin")
            for key, was in before[name].items():
                if not agree(was, now[name].get(key), scale):
                    found = f"{was!r:.60}, but is {now[name].get(key)!r:.60}"
                    yield f"{name}: its {key} is recorded among the {group} as {found}"
                    break


def is_record(data: Any) -> bool:
    """Whether JSON from a PDF has the shape that the code here relies on."""
    return (
        isinstance(data, dict)
        and "status" in data
        and all(
            isinstance(data.get(group), dict)
            and all(isinstance(entry, dict) for entry in data[group].values())
            for group in ("values", "methods")
        )
        and all(
            isinstance(data.get(group), list)
            and all(isinstance(e, dict) and isinstance(e.get("id"), str) for e in data[group])
            for group in ("margins", "fatigue", "requirements")
        )
    )
