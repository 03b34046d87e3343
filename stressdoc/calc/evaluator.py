"""Evaluates one tree, given what its names stand for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

import numpy as np

from stressdoc.calc import functions, tree
from stressdoc.calc.arithmetic import Arithmetic, common_unit, compare, need_plain
from stressdoc.calc.selection import pick_field, pick_label
from stressdoc.calc.steps import Binding
from stressdoc.calc.tree import Node
from stressdoc.calc.units import ANY, PLAIN, Unit
from stressdoc.calc.values import (
    Grid,
    Quantity,
    Text,
    Truth,
    Value,
    align,
    describe_value,
    need_number,
    need_truth,
)
from stressdoc.diagnostics import InputError, Span

Warn = Callable[[str, str, str, Span], None]
_CONSTANTS: dict[str, Value] = {
    "pi": Quantity(np.float64(np.pi)),
    "true": Truth(np.True_),
    "false": Truth(np.False_),
    "none": None,
}
_NOWHERE = Truth(np.False_)
_RPM = (("rpm", 1.0),)


def _no_warning(code: str, message: str, hint: str, span: Span) -> None:
    """For trees that the analyst did not write, or that were evaluated before."""


@dataclass(frozen=True)
class Evaluator:
    bindings: Mapping[Node, Binding]
    warn: Warn = _no_warning
    parameters: Mapping[str, Value] = field(default_factory=dict)
    arithmetic: Arithmetic = field(default_factory=Arithmetic)

    def evaluate(self, node: Node) -> Value:
        try:
            return _RULES[type(node)](self, node)
        except InputError as error:
            error.span = error.span or node.span
            raise

    def number(self, node: Node, role: str) -> Quantity:
        value = self.evaluate(node)
        try:
            return need_number(value, role)
        except InputError as error:
            error.span = node.span
            raise

    def only_where(self, test: Truth) -> "Evaluator":
        """An evaluator whose faults count only in the entries where `test` holds."""
        if (active := self.arithmetic.active) is not None:
            (inner, outer), labels = align([test, active])
            test = Truth(inner & outer, labels)
        return replace(self, arithmetic=Arithmetic(test))

    def warn_of_pi(self, node: Node) -> None:
        """For a formula in rpm, rad/s or Hz."""
        if any(map(_is_pi, tree.walk(node))):
            message = "rpm, rad/s and Hz carry their own 2π, so this π may count it twice"
            hint = "leave out the 2π, and convert with `omega / 1 rev` or `f * 1 rev`"
            self.warn("rotation-and-pi", message, hint, node.span)

    def warn_of_root(self, node: Node) -> None:
        """For a plain rate that is shown in Hz."""
        if any(map(_is_root, tree.walk(node))) and not any(map(_is_pi, tree.walk(node))):
            message = "a root such as sqrt(k / m) is in radians a second, 2π times its value in Hz"
            hint = "divide it by (2 * pi), unless a constant in the formula already does"
            self.warn("root-in-hertz", message, hint, node.span)

    def _whole(self) -> "Evaluator":
        """For a reduction or a selection, which reads entries of every case."""
        active = self.arithmetic.active
        if active is None or not np.any(active.data):
            return self
        return replace(self, arithmetic=Arithmetic())

    def _literal(self, node: tree.Number) -> Value:
        return Quantity(np.float64(node.value), None, node.unit or (PLAIN if node.value else ANY))

    def _name(self, node: tree.Name) -> Value:
        if node.parts[0] in self.parameters:
            return reduce(pick_field, node.parts[1:], self.parameters[node.parts[0]])
        return self.bindings[node].value

    def _list(self, node: tree.ListOf) -> Value:
        items = [self.evaluate(item) for item in node.items]
        texts = [item.data for item in items if isinstance(item, Text) and not item.is_vector]
        if len(texts) == len(items) and not node.unit:
            return Text(np.array(texts, dtype=object))
        numbers = [need_number(item, "a list") for item in items]
        if node.unit:
            numbers = [_with_unit(number, node.unit) for number in numbers]
        unit = common_unit(numbers, "a list cannot hold both {0} and {1}")
        data, labels = align([number.to(unit) for number in numbers])
        if any(number.is_vector for number in numbers):
            return Grid(tuple(Quantity(row, labels, unit) for row in np.broadcast_arrays(*data)))
        return Quantity(np.array(data, dtype=float), None, unit)

    def _unary(self, node: tree.Unary) -> Value:
        if node.operator == "not":
            test = need_truth(self.evaluate(node.operand), "`not`")
            return Truth(~test.data, test.labels)
        operand = self.number(node.operand, "a sign")
        if node.operator == "+":
            return operand
        if isinstance(node.operand, tree.Number):  # -55 degC is a temperature, not a negation
            return replace(operand, data=0.0 - operand.data)
        return self.arithmetic.negate(operand)

    def _sum(self, node: tree.Sum) -> Value:
        terms = [self.number(operand, "a sum") for operand in node.operands]
        self._warn_of_bare_angles(node.operands, terms)
        total = terms[0]
        for operator, term, operand in zip(
            node.operators, terms[1:], node.operands[1:], strict=True
        ):
            try:
                total = self.arithmetic.add(total, term, 1 if operator == "+" else -1)
            except InputError as error:
                error.span = node.span._replace(length=1).through(operand.span)
                raise
        return total

    def _product(self, node: tree.Product) -> Value:
        factors = [self.number(operand, "a product") for operand in node.operands]
        if _RPM in [factor.unit.factors for factor in factors]:
            self.warn_of_pi(node)
        result = factors[0]
        for operator, factor in zip(node.operators, factors[1:], strict=True):
            result = self.arithmetic.multiply(result, factor, 1 if operator == "*" else -1)
        return result

    def _power(self, node: tree.Power) -> Value:
        base, exponent = self.number(node.base, "a power"), self.number(node.exponent, "a power")
        return self.arithmetic.power(base, exponent)

    def _comparison(self, node: tree.Comparison) -> Value:
        values = [self.evaluate(operand) for operand in node.operands]
        self._warn_of_bare_angles(node.operands, values)
        tests = map(_compare, node.operators, values, values[1:])
        data, labels = align(list(tests))
        return Truth(reduce(np.logical_and, data), labels)

    def _logic(self, node: tree.Logic) -> Value:
        word = node.operators[0]
        result = need_truth(self.evaluate(node.operands[0]), f"`{word}`")
        for operand in node.operands[1:]:
            undecided = Truth(result.data if word == "and" else ~result.data, result.labels)
            if not undecided.is_vector and not undecided.data:
                break
            test = need_truth(self.only_where(undecided).evaluate(operand), f"`{word}`")
            (a, b), labels = align([result, test])
            result = Truth(a & b if word == "and" else a | b, labels)
        return result

    def _conditional(self, node: tree.Conditional) -> Value:
        test = need_truth(self.evaluate(node.test), "`if`")
        if test.is_vector:
            then = self.only_where(test).evaluate(node.then)
            otherwise = self.only_where(Truth(~test.data, test.labels)).evaluate(node.otherwise)
            return _choose(test, then, otherwise)
        taken, skipped = (node.then, node.otherwise) if test.data else (node.otherwise, node.then)
        value = self.evaluate(taken)
        # The other branch is tried for its unit alone, so the test never decides the kind.
        try:
            other = replace(self.only_where(_NOWHERE), warn=_no_warning).evaluate(skipped)
        except InputError:
            return value
        if isinstance(value, Quantity) and isinstance(other, Quantity):
            unit = common_unit([value, other], _BRANCHES_DIFFER)
            return value.to(unit) if value.unit is ANY else value
        return value

    def _call(self, node: tree.Call) -> Value:
        if node in self.bindings:
            return self._call_own_function(node)
        if any(node.keywords):
            message = f"`{node.function}` takes no named arguments"
            raise InputError("arguments", message, "give the values alone, in order")
        reduces = functions.is_reduction(node) and not isinstance(node.arguments[0], tree.ListOf)
        inner = self._whole() if reduces else self
        values = [inner.evaluate(argument) for argument in node.arguments]
        if node.function in ("min", "max"):
            self._warn_of_bare_angles(node.arguments, values)
        result = functions.apply(node.function, values, self.arithmetic)
        if node.function in functions.TRIGONOMETRIC and self._is_bare(node.arguments[0], values[0]):
            message = f"the argument of `{node.function}` has no unit, so it is taken as radians"
            hint = "write `30 deg`, or `0.5 rad`; multiply a computed angle by `1 rad`"
            self.warn("bare-angle", message, hint, node.span)
        return result

    def _call_own_function(self, node: tree.Call) -> Value:
        function = self.bindings[node].step
        names = [*function.parameters[: node.keywords.count("")], *filter(None, node.keywords)]
        if len(names) != len(node.arguments) or sorted(names) != sorted(function.parameters):
            signature = f"{node.function}({', '.join(function.parameters)})"
            raise InputError(
                "arguments", f"these arguments do not fit `{signature}`", "give each once"
            )
        given = dict(zip(names, [self.evaluate(a) for a in node.arguments], strict=True))
        assert function.tree is not None
        try:
            return replace(self, bindings=function.bindings, parameters=given).evaluate(
                function.tree
            )
        except InputError as error:
            error.span = node.span
            if not error.message.startswith("in `"):
                error.message = f"in `{node.function}` (line {function.span.line}): {error.message}"
            raise

    def _index(self, node: tree.Index) -> Value:
        return pick_label(self._whole().evaluate(node.target), self.evaluate(node.label))

    def _attribute(self, node: tree.Attribute) -> Value:
        return pick_field(self.evaluate(node.target), node.name)

    def _is_bare(self, node: Node, value: Value) -> bool:
        """Whether a plain number stands where an angle does, with no sign that it means radians."""
        if not isinstance(value, Quantity) or value.unit is not PLAIN or self.warn is _no_warning:
            return False
        return not any(
            _is_pi(inner)
            or (isinstance(inner, tree.Call) and inner.function in functions.TRIGONOMETRIC)
            for inner in tree.walk(node)
        )

    def _warn_of_bare_angles(self, nodes: Sequence[Node], values: Sequence[Value]) -> None:
        if any(isinstance(value, Quantity) and value.unit.is_angle for value in values):
            for node, value in zip(nodes, values, strict=True):
                if self._is_bare(node, value):
                    message = "a plain number meets an angle, so it is taken as radians"
                    hint = "give it a unit (45 deg), or make the angle plain: `theta / 1 deg`"
                    self.warn("bare-angle", message, hint, node.span)


_BRANCHES_DIFFER = "one branch gives {0} and the other {1}"
_RULES: dict[type, Callable[[Evaluator, Any], Value]] = {
    tree.Number: Evaluator._literal,
    tree.String: lambda _, node: Text(node.text),
    tree.Constant: lambda _, node: _CONSTANTS[node.name],
    tree.Name: Evaluator._name,
    tree.Group: lambda evaluator, node: evaluator.evaluate(node.inner),
    tree.ListOf: Evaluator._list,
    tree.Unary: Evaluator._unary,
    tree.Sum: Evaluator._sum,
    tree.Product: Evaluator._product,
    tree.Power: Evaluator._power,
    tree.Comparison: Evaluator._comparison,
    tree.Logic: Evaluator._logic,
    tree.Conditional: Evaluator._conditional,
    tree.Call: Evaluator._call,
    tree.Index: Evaluator._index,
    tree.Attribute: Evaluator._attribute,
}


def _is_root(node: Node) -> bool:
    if isinstance(node, tree.Power):
        return getattr(tree.ungrouped(node.exponent), "value", None) not in (1, 2, 3)
    return isinstance(node, tree.Call) and node.function == "sqrt"


def _is_pi(node: Node) -> bool:
    return isinstance(node, tree.Constant) and node.name == "pi"


def _with_unit(number: Quantity, unit: Unit) -> Quantity:
    if number.unit not in (PLAIN, ANY):
        need_plain(number, "a list with a unit after it")
        raise InputError("unit-mismatch", "the list has two units", "give the unit in one place")
    return Quantity(number.data, number.labels, unit)


def _compare(operator: str, left: Value, right: Value) -> Truth:
    for kind in (Text, Truth):
        if isinstance(left, kind) and isinstance(right, kind) and operator in ("==", "!="):
            (a, b), labels = align([left, right])
            return Truth(np.asarray(a == b if operator == "==" else a != b)[()], labels)
    return compare(operator, need_number(left, "a comparison"), need_number(right, "a comparison"))


def _choose(test: Truth, then: Value, otherwise: Value) -> Value:
    if not isinstance(then, Quantity | Text | Truth) or not isinstance(otherwise, type(then)):
        message = _BRANCHES_DIFFER.format(describe_value(then), describe_value(otherwise))
        raise InputError("type", message, "across load cases both must be numbers, or both text")
    if isinstance(then, Quantity) and isinstance(otherwise, Quantity):
        unit = common_unit([then, otherwise], _BRANCHES_DIFFER)
        then, otherwise = then.to(unit), otherwise.to(unit)
    (flags, a, b), labels = align([test, then, otherwise])
    data = np.where(flags, a, b)
    return replace(
        then, data=data.astype(object) if isinstance(then, Text) else data, labels=labels
    )
