"""What `diff --json` prints."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stressdoc.calc.units import same_dimension
from stressdoc.calc.values import Entries, Grid, Quantity, Value
from stressdoc.results import FatigueResult, Requirement, jsonable
from stressdoc.revision.diff.comparison import Comparison, ResultChange, SectionChange, ValueChange
from stressdoc.revision.diff.side import quantity
from stressdoc.revision.diff.surroundings import Item
from stressdoc.revision.diff.texts import readable

FORMAT = 1


def comparison_json(found: Comparison) -> dict[str, Any]:
    others = [item for item in found.files if item not in found.figures]
    items = {"methods": found.methods, "figures": found.figures, "files": others}
    items |= {"references": found.references, "settings": found.settings}
    return {
        "format": FORMAT,
        "status": found.status,
        **{group: [_result(r) for r in results] for group, results in found.results.items()},
        "values": [_value(found, change) for change in found.values],
        "tables": [
            {"id": identifier, "change": "changed", "cells": [cell._asdict() for cell in cells]}
            for identifier, cells in found.tables.items()
        ],
        "text": [entry for change in found.sections for entry in _text(change)],
        **{key: [_item(item) for item in listed] for key, listed in items.items()},
        "sections": [_section(change) for change in found.sections],
    }


def _item(item: Item) -> dict[str, Any]:
    return {"id": item.id, "change": item.change, "old": item.old, "new": item.new}


def _former_id(old: str | None, new: str | None) -> dict[str, str]:
    return {"old_id": old} if old and new and old != new else {}


def _result(result: ResultChange) -> dict[str, Any]:
    old, new = result.old, result.new
    numbers: dict[str, Any]
    if isinstance(old, FatigueResult) or isinstance(new, FatigueResult):
        lives = (quantity(life) if isinstance(life, FatigueResult) else None for life in (old, new))
        numbers = _in_one_unit(*lives)
    else:
        numbers = {
            key: side and (side.passed if isinstance(side, Requirement) else jsonable(side.value))
            for key, side in (("old", old), ("new", new))
        }
    return {
        "id": result.id,
        "change": result.change,
        **_former_id(old.id if old else None, new.id if new else None),
        **numbers,
        "old_case": old and old.case,
        "new_case": new and new.case,
        "newly_fails": result.newly_fails,
        "causes": result.cause_ids,
    }


def _value(found: Comparison, change: ValueChange) -> dict[str, Any]:
    old = found.old.value(change.old_id) if change.old_id else None
    new = found.new.value(change.new_id) if change.new_id else None
    return {
        "id": change.id,
        "change": change.change,
        **_former_id(change.old_id, change.new_id),
        **_in_one_unit(old, new),
    }


def _in_one_unit(old: Value, new: Value) -> dict[str, Any]:
    """In the new unit. Only a value that is now of another kind keeps an `old_unit`."""
    if isinstance(old, Quantity) and isinstance(new, Quantity):
        old = old.to(new.unit) if same_dimension(old.unit, new.unit) else old
    (was, old_unit, old_cases), (now, unit, cases) = _plain(old), _plain(new)
    if now is None:
        unit, cases = old_unit, old_cases
    return {
        "old": was,
        "new": now,
        "unit": unit,
        **({"cases": cases} if cases else {}),
        **({"old_unit": old_unit} if was is not None and old_unit != unit else {}),
        **({"old_cases": old_cases} if was is not None and old_cases != cases else {}),
    }


def _plain(value: Value) -> tuple[Any, str, list[str] | None]:
    if isinstance(value, Grid):
        _, unit, cases = _plain(value.items[0])
        return [_plain(item)[0] for item in value.items], unit, cases
    if not isinstance(value, Entries):
        return None, "", None
    unit = str(value.unit) if isinstance(value, Quantity) else ""
    cases = list(value.labels.names) if value.labels else None
    return jsonable(np.asarray(value.data).tolist()), unit, cases


def _text(change: SectionChange) -> Iterator[dict[str, Any]]:
    def entry(kind: str, verb: str, old: object, new: object) -> dict[str, Any]:
        place = {"section": change.section.id, "kind": kind}
        return {**place, "change": verb, "old": old or None, "new": new or None}

    if change.old and change.new and change.old.title.split() != change.new.title.split():
        yield entry("title", "changed", change.old.title, change.new.title)
    for passage in change.text.passages:
        old, new = passage.old, passage.new
        kind = next(side.kind for side in (new, old) if side)
        yield entry(kind, passage.change, readable(old), readable(new))
    for line in change.text.lines:
        yield entry("line", line.change, line.old, line.new)


def _section(change: SectionChange) -> dict[str, Any]:
    return {
        "id": change.section.id,
        "change": change.change,
        **_former_id(change.old.id if change.old else None, change.new.id if change.new else None),
        **({"moved": True} if change.is_moved and change.change != "moved" else {}),
    }
