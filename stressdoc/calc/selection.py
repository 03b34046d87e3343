"""Picks a part of a value: `x.name` and `x["label"]`."""

from stressdoc.calc.units import PLAIN
from stressdoc.calc.values import (
    Entries,
    Grid,
    Labels,
    Quantity,
    Record,
    Table,
    Text,
    Value,
    describe_value,
)
from stressdoc.diagnostics import InputError, suggest


def pick_field(value: Value, name: str) -> Value:
    if isinstance(value, Table):
        return value.column(name)
    if not isinstance(value, Record):
        message = f"{describe_value(value)} has no part `{name}`"
        hint = "a dot follows a section, a solver's results or a table; a variable hides a section"
        raise InputError("type", message, hint)
    if name not in value.fields:
        raise InputError(
            "unknown-name", f"there is no result `{name}`", suggest(name, value.fields)
        )
    return value.fields[name]


def pick_label(value: Value, label: Value) -> Value:
    name = _label_text(label)
    if isinstance(value, Record) or (isinstance(value, Table) and name in value.names):
        return pick_field(value, name)
    if isinstance(value, Grid):
        return value.items[_position(value.labels, len(value.items), name)]
    if isinstance(value, Entries) and value.is_vector:
        return value.at(_position(value.labels, len(value.data), name))
    if isinstance(value, Table):
        message, hint = f"the table has no column `{name}`", f'for a row write loads.P["{name}"]'
        raise InputError("unknown-column", message, suggest(name, value.names, hint))
    message = f"{describe_value(value)} is one value, with no entries to pick from"
    raise InputError("type", message, "square brackets follow a list or a table's column")


def _label_text(label: Value) -> str:
    if isinstance(label, Text) and not label.is_vector:
        return str(label.data)
    if isinstance(label, Quantity) and not label.is_vector and not label.unit.factors:
        return f"{label.to(PLAIN).data:.15g}"
    raise InputError("type", "a label is one piece of text or a whole number", 'write x["LC-12"]')


def _position(labels: Labels | None, length: int, name: str) -> int:
    if labels is not None:
        return labels.position(name)
    if not (name.isascii() and name.isdigit() and len(name) < 12 and 1 <= int(name) <= length):
        message = f"the list has no item `{name}`"
        raise InputError("unknown-label", message, f"its items count from 1 to {length}")
    return int(name) - 1
