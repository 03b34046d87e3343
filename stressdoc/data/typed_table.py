"""`table(node=["A", "B"], x=[0, 6] m)`: a small table typed as one list a column."""

from dataclasses import replace

import numpy as np

from stressdoc.calc.exhibits import Listing
from stressdoc.calc.memory_table import MemoryTable
from stressdoc.calc.numbers import pretty_number, pretty_unit
from stressdoc.calc.steps import MethodCall, Outcome, Step
from stressdoc.calc.tree import is_literal
from stressdoc.calc.values import Labels, Quantity, Text, align
from stressdoc.data.arguments import phrases
from stressdoc.data.headings import CASE_HEADING
from stressdoc.data.labels import CaseLabels, DataTable, kind_of_labels
from stressdoc.data.listing import WHOLE, computed_cells, rows_of
from stressdoc.diagnostics import InputError
from stressdoc.source.inlines import RichText, Symbol

_USAGE = 'write one list a column: table(node=["A", "B"], x=[0, 6] m)'
_Columns = dict[str, Quantity | Text]


def typed_table(call: MethodCall) -> Outcome:
    given = _filled(call.arguments)
    columns, key = _lined_up(given, call.arguments)
    label = _label_column(columns, key)
    computed = [step for step in call.arguments if step.tree and not is_literal(step.tree)]
    digits = {step.name: step.digits for step in computed if step.name not in (label, key)}
    # A column `case` that the table gained does not turn parts or points into load cases.
    kind = (
        Labels if label and label not in given and not _are_cases(given) else kind_of_labels(label)
    )
    table = DataTable(columns, label, kind, digits)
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


def _label_column(columns: _Columns, key: str) -> str:
    """The first column if it is text or an id; else `key`; else one that is headed as a case."""
    first = next(iter(columns))
    if isinstance(columns[first], Text) or first.lower() in ("case", "id"):
        return first
    plain = (name for name, column in columns.items() if _has_no_unit(column))
    return key or next(filter(CASE_HEADING.fullmatch, plain), "")


def _has_no_unit(column: Quantity | Text) -> bool:
    return isinstance(column, Text) or not column.unit.factors


def _are_cases(columns: _Columns) -> bool:
    return any(isinstance(column.labels, CaseLabels) for column in columns.values())


def _lined_up(columns: _Columns, arguments: tuple[Step, ...]) -> tuple[_Columns, str]:
    """Columns that have labels meet by label. Also gives the column that keeps those labels."""
    labels = next((column.labels for column in columns.values() if column.labels), None)
    if labels is None:
        return columns, ""
    are_cases = _are_cases(columns)
    texts = {name: MemoryTable({name: column}).texts(name) for name, column in columns.items()}

    def holds_labels(name: str) -> bool:
        """Loads of 1 and 2 kN, or nodes 1 and 2, are not the labels of the cases 1 and 2."""
        column = columns[name]
        if column.labels:
            return _has_no_unit(column) and texts[name] == column.labels.names
        may_hold = isinstance(column, Text) or not are_cases or CASE_HEADING.fullmatch(name)
        return bool(may_hold) and _has_no_unit(column) and set(texts[name]) == set(labels.names)

    keys = list(filter(holds_labels, columns))
    typed_key = next((name for name in keys if not columns[name].labels), None)
    order = Labels(texts[typed_key]) if typed_key else labels
    rows = Text(np.array(order.names, dtype=object), order)
    # Under any other heading, a solver would add the cases up as loads that act together.
    key = next(filter(CASE_HEADING.fullmatch, keys) if are_cases else iter(keys), "")
    lined_up: _Columns = {}
    if not key:
        key = "label" if "case" in columns else "case"
        lined_up[key] = rows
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
    return lined_up, key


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
    return computed_cells(column.data, digits)
