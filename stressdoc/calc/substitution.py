"""A step's formula with its numbers put in, to enough digits that they give its result."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from stressdoc.calc import functions, tree
from stressdoc.calc.evaluator import Evaluator
from stressdoc.calc.numbers import format_margin, format_number
from stressdoc.calc.steps import Step
from stressdoc.calc.tree import Node
from stressdoc.calc.units import ANY
from stressdoc.calc.values import Entries, Grid, Quantity, Table, Text, Truth, Value, need_truth
from stressdoc.diagnostics import InputError, Span

LONGEST_LIST = 12
"""A longer vector is never written out inside a formula."""
_ALL_DIGITS = 17
_GIVEN_DIGITS = 7  # a spreadsheet's computed cell has 15, which would only be noise
_TYPED_DIGITS = 9  # in a table that is in no file, a number with more was computed


@dataclass(frozen=True)
class Worked:
    numbers: Node
    """Long vectors and tables stay as names."""
    conditions: tuple[tuple[Node, bool], ...]
    """Each test that chose a branch, with its numbers and its answer."""
    result: Value


def as_typed(step: Step) -> Node | None:
    """The literal that the analyst typed for this value, if it prints as that."""
    while step.repeats:
        step = step.repeats
    if (
        step.kind not in ("input", "argument")
        or step.tree is None
        or not tree.is_literal(step.tree)
    ):
        return None
    typed = Evaluator({}).evaluate(step.tree)
    if isinstance(typed, Quantity) and isinstance(step.value, Quantity):
        return step.tree if typed.unit in (step.value.unit, ANY) else None
    return step.tree


def literal(value: Value, digits: int, span: Span) -> Node | None:
    """A tree that spells out `value`, unless it is too long for that."""
    if not isinstance(value, Entries):
        return None
    unit = value.unit if isinstance(value, Quantity) and value.unit.factors else None
    if value.is_vector:
        if len(value.data) > LONGEST_LIST:
            return None
        bare = Quantity(value.data) if isinstance(value, Quantity) else value
        items = [literal(bare.at(position), digits, span) for position in range(len(value.data))]
        return tree.ListOf(span, tuple(item for item in items if item), unit)
    if isinstance(value, Truth):
        return tree.Constant(span, "true" if value.data else "false")
    if isinstance(value, Text):
        return tree.String(span, str(value.data))
    text = format_number(abs(value.data), digits)
    number = tree.Number(span, text, float(text), unit)
    return tree.Unary(span, "-", number) if value.data < 0 else number


def work(step: Step, position: int | None = None) -> Worked:
    """The numbers of `step`; for a vector, those of the entry at `position`."""
    assert step.tree is not None
    result = step.value
    label = None
    if position is not None and isinstance(result, Entries):
        label = result.labels.names[position] if result.labels else None
        result = result.at(position)
    elif position is not None and isinstance(result, Grid):
        cases = result.items[0].labels
        label = cases.names[position] if cases else None
    if _only_repeats(step):
        return Worked(step.tree, (), result)
    # A sum that cancels to 0 would need every digit, which helps nobody.
    is_zero = isinstance(result, Quantity) and not np.any(result.data) and step.kind != "margin"
    attempts = []
    for extra in range(4 if is_zero else _ALL_DIGITS):
        filler = _Filler(step, position, label, extra)
        numbers = filler.fill(step.tree, whole=False)
        worked = Worked(numbers, tuple(filler.conditions), result)
        if not filler.rounded or _agrees(step, worked, Evaluator(filler.bindings)):
            return worked
        attempts.append(worked)
    return attempts[0]


def _only_repeats(step: Step) -> bool:
    """`P = data.P` needs its number only once, unless another unit changes the figures."""
    source = step.bindings[step.tree].value if isinstance(step.tree, tree.Name) else None
    if not (isinstance(source, Quantity) and isinstance(step.value, Quantity)):
        return False
    decades = np.log10(source.unit.scale / step.value.unit.scale)
    return bool(abs(decades - round(decades)) < 1e-9)


def _agrees(step: Step, worked: Worked, evaluator: Evaluator) -> bool:
    """Whether a checker who keys in the printed numbers gets the printed result."""
    if step.kind == "root":
        return True
    exact = worked.result
    try:
        for test, answer in worked.conditions:
            if np.any(need_truth(evaluator.evaluate(test), "`if`").data != answer):
                return False
        keyed = evaluator.evaluate(worked.numbers)
    except InputError as error:
        if error.code.endswith("-mismatch"):
            return True  # more digits would not help
        return step.kind == "margin" and isinstance(exact, Quantity) and bool(exact.data == np.inf)
    if not (isinstance(keyed, Entries) and isinstance(exact, Entries)):
        return True
    if np.shape(keyed.data) != np.shape(exact.data):  # a function's body still reads every case
        return True
    if not (isinstance(keyed, Quantity) and isinstance(exact, Quantity)):
        return bool(np.array_equal(keyed.data, exact.data))
    if step.kind == "margin":
        return format_margin(keyed.base) == format_margin(exact.data)
    for ours, theirs in np.broadcast(exact.data, keyed.to(exact.unit).data):
        printed = float(format_number(ours, step.digits))
        last_digit = 10 ** (np.floor(np.log10(abs(printed))) + 1 - step.digits) if printed else 0
        last_digit *= not functions.is_rounding(worked.numbers)  # a count is exact
        if printed != theirs and not abs(printed - theirs) <= last_digit:
            return False
    return True


class _Filler:
    def __init__(self, step: Step, position: int | None, label: str | None, extra: int) -> None:
        self.evaluator = Evaluator(step.bindings)
        self.bindings = dict(step.bindings)
        self.digits = step.digits
        self._order: tuple[str, ...] | None = None
        self.position, self.label, self.extra = position, label, extra
        self.conditions: list[tuple[Node, bool]] = []
        self.rounded = False
        """Whether more digits could be shown."""

    def fill(self, node: Node, *, whole: bool) -> Node:
        """`whole` is true inside a reduction, which reads every case."""
        if isinstance(node, tree.Name | tree.Index | tree.Attribute):
            return self._value(node, whole) or node
        if isinstance(node, tree.ListOf) and self.position is not None and not whole:
            return self._list(node)
        if isinstance(node, tree.Conditional) and (taken := self._branch(node, whole)):
            return taken
        reduces = not whole and isinstance(node, tree.Call) and self._reduces_cases(node)
        if reduces:
            self._order = None
        filled = tree.map_children(node, lambda child: self.fill(child, whole=whole or reduces))
        if reduces and any(isinstance(inner, tree.Name) for inner in tree.walk(filled)):
            # Its vector is too long to write out, so its own result stands for it.
            self.rounded = True
            digits = min(self.digits + self.extra, _ALL_DIGITS)
            return literal(self._pick(self._attempt(node)), digits, node.span) or node
        if node in self.bindings:
            self.bindings[filled] = self.bindings[node]
        return filled

    def _attempt(self, node: Node) -> Value:
        # A branch that was not taken may hold what cannot be evaluated; it stays as names.
        with suppress(InputError, KeyError):
            return self.evaluator.evaluate(node)
        return None

    def _reduces_cases(self, call: tree.Call) -> bool:
        if call in self.bindings:  # the analyst's function may reduce its arguments
            return _reduces(self.bindings[call].step)
        return functions.is_reduction(call) and not isinstance(
            self._attempt(call.arguments[0]), Grid
        )

    def _pick(self, value: Value) -> Value:
        if self.position is None:
            return value
        if isinstance(value, Grid):
            picked = [self._pick(item) for item in value.items]
            data = [item.data for item in picked if isinstance(item, Quantity)]
            return Quantity(np.array(data), None, value.items[0].unit)
        if not isinstance(value, Entries) or not value.is_vector:
            return value
        if value.labels and self.label is not None:
            position = value.labels.positions.get(self.label)
            return None if position is None else value.at(position)
        return value.at(self.position) if self.position < len(value.data) else None

    def _value(self, node: Node, whole: bool) -> Node | None:
        value = self._attempt(node)
        source = next((self.bindings[n].step for n in tree.walk(node) if n in self.bindings), None)
        picked = value if whole else self._pick(value)
        typed = as_typed(source) if source and not isinstance(source.value, Table) else None
        if typed and picked is value and isinstance(node, tree.Name):
            if isinstance(typed, tree.Number) and isinstance(value, Quantity) and not typed.unit:
                return replace(typed, unit=value.unit if value.unit.factors else None)  # a bare 0
            return typed if _length(value) <= LONGEST_LIST else None
        digits = min((source.digits if source else _ALL_DIGITS) + self.extra, _ALL_DIGITS)
        if isinstance(picked, Quantity) and not picked.is_vector:
            digits = given_digits(source, picked.data, digits) or digits
        if isinstance(picked, Quantity):
            self.rounded = True
        # Labels are dropped with the names, so lists are written out only if they are in one order.
        if isinstance(picked, Entries) and picked.labels:
            self._order = self._order or picked.labels.names
            if len(picked.data) > LONGEST_LIST or picked.labels.names != self._order:
                return None
        return literal(picked, digits, node.span)

    def _list(self, node: tree.ListOf) -> Node:
        value = self._attempt(node)
        if isinstance(value, Grid) or self.position is None or self.position >= len(node.items):
            return tree.map_children(node, lambda child: self.fill(child, whole=False))
        item = self.fill(node.items[self.position], whole=False)
        if node.unit is None:
            return item
        picked = self._pick(value)
        digits = _own_digits(picked.data) if isinstance(picked, Quantity) else _ALL_DIGITS
        return literal(picked, digits, node.span) or node

    def _branch(self, node: tree.Conditional, whole: bool) -> Node | None:
        test = self._attempt(node.test)
        test = test if whole else self._pick(test)
        if not isinstance(test, Truth) or test.is_vector:
            return None
        self.conditions.append((self.fill(node.test, whole=whole), bool(test.data)))
        taken = self.fill(node.then if test.data else node.otherwise, whole=whole)
        unit = getattr(self._attempt(node), "unit", None)
        if isinstance(taken, tree.Number) and not taken.value and unit and unit.factors:
            return replace(taken, unit=taken.unit or unit)
        return taken


def _reduces(function: Step) -> bool:
    assert function.tree is not None
    return any(
        isinstance(node, tree.Index)
        or functions.is_reduction(node)
        or (
            isinstance(node, tree.Call)
            and node in function.bindings
            and _reduces(function.bindings[node].step)
        )
        for node in tree.walk(function.tree)
    )


def _length(value: Value) -> int:
    return len(value.data) if isinstance(value, Entries) and value.is_vector else 1


def given_digits(source: Step | None, number: float, digits: int) -> int | None:
    """The figures of a number that was typed or imported, and so is shown as it stands."""
    while source and source.repeats:
        source = source.repeats
    if source and isinstance(source.value, Table) and source.outcome:
        is_given = bool(source.outcome.files) or _own_digits(number) <= _TYPED_DIGITS
    else:
        is_given = bool(source and as_typed(source))
    return min(_own_digits(number), max(digits, _GIVEN_DIGITS)) if is_given else None


def _own_digits(number: float) -> int:
    """The significant figures that a typed or imported number has."""
    mantissa = f"{abs(number):.11e}".partition("e")[0]
    digits = max(len(mantissa.replace(".", "").rstrip("0")), 1)
    return max(digits, min(len(f"{abs(number):.0f}"), 6)) if np.isfinite(number) else 1
