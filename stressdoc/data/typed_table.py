"""`table(node=["A", "B"], x=[0, 6] m)`: a small table typed as one list a column."""

from stressdoc.calc.exhibits import Listing
from stressdoc.calc.memory_table import MemoryTable
from stressdoc.calc.numbers import format_number, pretty_number, pretty_unit
from stressdoc.calc.steps import MethodCall, Outcome, Step
from stressdoc.calc.tree import is_literal
from stressdoc.calc.values import Quantity, Text
from stressdoc.diagnostics import InputError
from stressdoc.phrases import Phrases
from stressdoc.source.inlines import RichText, Symbol

_USAGE = 'write one list a column: table(node=["A", "B"], x=[0, 6] m)'


def typed_table(call: MethodCall) -> Outcome:
    say = Phrases(call.settings.language, ("stressdoc.data",))
    columns = {argument.name: _column(argument) for argument in call.arguments}
    if len({len(column.data) for column in columns.values()}) != 1:
        sizes = ", ".join(f"{name} has {len(column.data)}" for name, column in columns.items())
        raise InputError("length-mismatch", f"the columns differ in length: {sizes}", _USAGE)
    first = next(iter(columns))
    labelled = isinstance(columns[first], Text) or first.lower() in ("case", "id")
    table = MemoryTable(columns, first if labelled else "")
    listing = Listing(
        (Symbol(call.id.rpartition(".")[2]),),
        tuple(_heading(name, column) for name, column in columns.items()),
        tuple(zip(*(_cells(step, columns[step.name]) for step in call.arguments), strict=True)),
    )
    computed = [step for step in call.arguments if step.tree and not is_literal(step.tree)]
    depends = tuple(step.id for step in computed)
    return Outcome("table", 1, say("Table"), table, (*computed, listing), depends)


def _column(argument: Step) -> Quantity | Text:
    value = argument.value
    if not argument.name or not isinstance(value, Quantity | Text) or not value.is_vector:
        raise InputError("arguments", "each column needs a name and a list", _USAGE, argument.span)
    return value


def _heading(name: str, column: Quantity | Text) -> RichText:
    if isinstance(column, Text):
        return (name,)
    return (Symbol(name), f" [{pretty_unit(column.unit)}]" if column.unit.factors else "")


def _cells(step: Step, column: Quantity | Text) -> list[str]:
    if isinstance(column, Text):
        return list(column.data)
    if step.tree and is_literal(step.tree):
        return [pretty_number(f"{number:.12g}") for number in column.data]
    return [pretty_number(format_number(number, step.digits)) for number in column.data]
