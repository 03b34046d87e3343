"""`table(node=["A", "B"], x=[0, 6] m)`: a small table typed as one list a column."""

from dataclasses import replace

import numpy as np

from stressdoc.calc.exhibits import Listing
from stressdoc.calc.memory_table import MemoryTable
from stressdoc.calc.numbers import format_number, pretty_number, pretty_unit
from stressdoc.calc.steps import MethodCall, Outcome, Step
from stressdoc.calc.tree import is_literal
from stressdoc.calc.values import Labels, Quantity, Text, align
from stressdoc.data.arguments import phrases
from stressdoc.data.listing import WHOLE, rows_of
from stressdoc.diagnostics import InputError
from stressdoc.source.inlines import RichText, Symbol

_USAGE = 'write one list a column: table(node=["A", "B"], x=[0, 6] m)'
_Columns = dict[str, Quantity | Text]


def typed_table(call: MethodCall) -> Outcome:
    columns = _lined_up(_filled(call.arguments), call.arguments)
    first = next(iter(columns))
    labelled = isinstance(columns[first], Text) or first.lower() in ("case", "id")
    table = MemoryTable(columns, first if labelled else "")
    computed = [step for step in call.arguments if step.tree and not is_literal(step.tree)]
    digits = {step.name: step.digits for step in computed}
    # Only the rows that came from other tables can be left out: they are on record there.
    is_extract = len(table) > WHOLE and _is_derived(call.arguments)
    listing = rows_of(call, table) if is_extract else _listing(call, columns, digits)
    depends = tuple(step.id for step in computed)
    return Outcome("table", 1, phrases(call)("Table"), table, (*computed, listing), depends)


def _is_derived(arguments: tuple[Step, ...]) -> bool:
    lists = (step for step in arguments if getattr(step.value, "is_vector", False))
    return not any(step.tree and is_literal(step.tree) for step in lists)


def _filled(arguments: tuple[Step, ...]) -> _Columns:
    """A single value stands in every row."""
    columns: _Columns = {}
    for argument in arguments:
        if not argument.name or not isinstance(argument.value, Quantity | Text):
            message = "each column needs a name and a list"
            raise InputError("arguments", message, _USAGE, argument.span)
        columns[argument.name] = argument.value
    sizes = {name: len(column.data) for name, column in columns.items() if column.is_vector}
    if not sizes:
        raise InputError("arguments", "at least one column needs a list", _USAGE)
    if len(set(sizes.values())) != 1:
        listed = ", ".join(f"{name} has {size}" for name, size in sizes.items())
        raise InputError("length-mismatch", f"the columns differ in length: {listed}", _USAGE)
    for name, column in columns.items():
        if not column.is_vector:
            kind = object if isinstance(column, Text) else float
            columns[name] = replace(column, data=np.full(max(sizes.values()), column.data, kind))
    return columns


def _lined_up(columns: _Columns, arguments: tuple[Step, ...]) -> _Columns:
    """Columns that have labels meet by label, and the table keeps those labels in a column."""
    labels = next((column.labels for column in columns.values() if column.labels), None)
    if labels is None:
        return columns
    texts = {name: MemoryTable({name: column}).texts(name) for name, column in columns.items()}
    keys = [name for name in columns if set(texts[name]) == set(labels.names)]
    typed_key = next((name for name in keys if not columns[name].labels), None)
    order = Labels(texts[typed_key]) if typed_key else labels
    rows = Text(np.array(order.names, dtype=object), order)
    lined_up: _Columns = {} if keys else {"label" if "case" in columns else "case": rows}
    for argument in arguments:
        name, column = argument.name, columns[argument.name]
        if column.labels:
            try:
                column = replace(column, data=align([rows, column])[0][1], labels=order)
            except InputError as error:
                error.span = argument.span
                raise
        elif not typed_key and len(set(texts[name])) > 1:
            message = f"`{name}` is a list with no labels, beside a column that has them"
            hint = f'rows meet by label: list the labels too, as in case=["{order.names[0]}", …]'
            raise InputError("label-mismatch", message, hint, argument.span)
        lined_up[name] = column
    return lined_up


def _listing(call: MethodCall, columns: _Columns, digits: dict[str, int]) -> Listing:
    return Listing(
        (Symbol(call.id.rpartition(".")[2]),),
        tuple(_heading(name, column) for name, column in columns.items()),
        tuple(zip(*(_cells(c, digits.get(name)) for name, c in columns.items()), strict=True)),
    )


def _heading(name: str, column: Quantity | Text) -> RichText:
    if isinstance(column, Text):
        return (name,)
    return (Symbol(name), f" [{pretty_unit(column.unit)}]" if column.unit.factors else "")


def _cells(column: Quantity | Text, digits: int | None) -> list[str]:
    """A typed column has no `digits`, and prints in full."""
    if isinstance(column, Text):
        return list(column.data)
    if digits is None:
        return [pretty_number(f"{number:.12g}") for number in column.data]
    return [pretty_number(format_number(number, digits)) for number in column.data]
