"""Turns a statement whose names are bound into a step, in its display unit."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from stressdoc.calc import functions, tree
from stressdoc.calc.arithmetic import Arithmetic, convert
from stressdoc.calc.evaluator import Evaluator
from stressdoc.calc.selection import pick_field
from stressdoc.calc.steps import Binding, Step
from stressdoc.calc.tree import Node, Statement
from stressdoc.calc.units import ANY, Unit, display_unit
from stressdoc.calc.values import Grid, Quantity, Record, Table, Value, need_number
from stressdoc.diagnostics import InputError
from stressdoc.source.settings import MAX_DIGITS


def formula_step(
    identifier: str, statement: Statement, evaluator: Evaluator, system: str, digits: int
) -> Step:
    """Evaluate an input or a formula."""
    formula = tree.ungrouped(statement.tree)
    value = evaluator.evaluate(formula)
    is_input = tree.is_literal(formula)
    try:
        if statement.unit:
            value = displayed(value, system, statement.unit)
        elif not is_input:
            value = displayed(value, system, _unit_of_terms(formula, evaluator))
    except InputError as error:
        error.span = formula.span
        raise
    if isinstance(value, Quantity) and value.unit.dimension == (0, 0, -1, 0):
        # `2 * pi * f` is still in Hz, and `omega / (2 * pi)` is still in rad/s.
        unit = evaluator.number(formula, "a rate").unit
        if bool(unit.cycles) != unit.is_turning:
            evaluator.warn_of_pi(formula)
        elif value.unit.cycles and not unit.cycles:
            evaluator.warn_of_root(formula)
    if functions.is_rounding(formula) and isinstance(value, Quantity):  # a count prints whole
        digits = min(len(f"{np.max(abs(value.data)):.0f}"), MAX_DIGITS)
    return Step(
        identifier,
        statement.name,
        "input" if is_input else "formula",
        statement.span,
        formula,
        value,
        statement.digits or digits,
        evaluator.bindings,
        dependencies(formula, evaluator.bindings),
        statement.note,
    )


def as_shown_at_source(step: Step, statement: Statement) -> Step:
    """A step that only repeats a name or picks an entry, shown as where that was defined."""
    source = step.tree.target if isinstance(step.tree, tree.Index) else step.tree
    if not isinstance(source, tree.Name) or step.tree is None:
        return step
    origin = step.bindings[source].step
    value = step.value if statement.unit else Evaluator(step.bindings).evaluate(step.tree)
    repeats = None if statement.unit or statement.digits or source is not step.tree else origin
    return replace(step, value=value, digits=statement.digits or origin.digits, repeats=repeats)


def displayed(value: Value, system: str, unit: Unit | None = None) -> Value:
    """`value` in `unit`, or else in the unit that the report's system has for its kind."""
    if isinstance(value, Grid):
        items = [displayed(item, system, unit) for item in value.items]
        return replace(value, items=tuple(need_number(item, "a list") for item in items))
    if unit:
        shown = convert(need_number(value, "an arrow"), unit)
    elif isinstance(value, Quantity):
        shown = value.to(display_unit(value.unit, system))
    else:
        return value
    return Arithmetic().finite(shown, need_number(value, "an arrow").data)


def dependencies(formula: Node, bindings: Mapping[Node, Binding]) -> tuple[str, ...]:
    """The ids of the steps that `formula` reads, in reading order."""
    found: dict[str, None] = {}
    for node in tree.walk(formula):
        if binding := bindings.get(node):
            found[binding.step.id] = None
    return tuple(found)


def bind_path(step: Step, path: tuple[str, ...], steps: Mapping[str, Step]) -> Binding:
    """What `path` picks from a step. A method's result is a step of its own."""
    value = step.value
    for name in path:
        is_own_record = isinstance(value, Record) and value.id == step.id
        value = pick_field(value, name)
        step = steps.get(f"{step.id}.{name}", step) if is_own_record else step
    return Binding(step, value)


def bind_for_selection(step: Step, path: tuple[str, ...], steps: Mapping[str, Step]) -> Binding:
    """As `bind_path`, inside `where`: a table's labels may repeat until its rows are selected."""
    try:
        return bind_path(step, path, steps)
    except InputError:
        if not isinstance(step.value, Table) or len(path) != 1:
            raise
        return Binding(step, step.value.cells(step.value.known(path[0])))


def _unit_of_terms(formula: Node, evaluator: Evaluator) -> Unit | None:
    """The unit that all terms of a sum are shown in, if they have one."""
    if isinstance(formula, tree.Call) and formula.function == "sum":
        terms = formula.arguments
    elif isinstance(formula, tree.Sum):
        terms = formula.operands
    else:
        return None
    units = {_shown_unit(term, evaluator) for term in terms} - {ANY}
    unit = units.pop() if len(units) == 1 else None
    if unit is None or not unit.factors:
        return None
    # Two temperatures differ by degrees of their own scale.
    return unit if unit.zero is None else evaluator.number(formula, "a sum").unit


def _shown_unit(term: Node, evaluator: Evaluator) -> Unit | None:
    term = tree.ungrouped(term)
    if isinstance(term, tree.Unary):
        return _shown_unit(term.operand, evaluator)
    if not isinstance(term, tree.Name | tree.Number | tree.ListOf | tree.Index):
        return _unit_of_terms(term, evaluator)
    value = evaluator.evaluate(term)
    return value.unit if isinstance(value, Quantity) else None
