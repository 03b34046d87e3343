"""`margin`, `interaction`, `require` and `accept`: the statements that judge."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from stressdoc.calc import tree
from stressdoc.calc.arithmetic import Arithmetic, common_unit, need_plain, refuse_absolute
from stressdoc.calc.evaluator import Evaluator
from stressdoc.calc.formulas import dependencies
from stressdoc.calc.steps import Binding, Margin, Requirement, Step
from stressdoc.calc.tree import Call, Node
from stressdoc.calc.units import ANY, PLAIN, display_unit
from stressdoc.calc.values import Grid, Quantity, Text, Truth, align, need_text, need_truth
from stressdoc.diagnostics import InputError, suggest

_MARGIN_OPTIONS = ("factor", "mode", "location", "case", "basis", "required", "waiver")
_BASES = ("limit", "ultimate")
_USE_ABS = "compare magnitudes with abs(…), or leave out the other sign with max(…, 0)"


class _Arguments:
    """A call's arguments by name."""

    def __init__(self, step: Step, evaluator: Evaluator, required: str, optional: str) -> None:
        call = step.tree
        assert isinstance(call, Call)
        self.evaluator = evaluator
        in_order, known = required.split(), [*required.split(), *optional.split()]
        usage = f"write {call.function}({', '.join(in_order)}), then options by name: {optional}"
        self.nodes: dict[str, Node] = {}
        for position, (keyword, node) in enumerate(zip(call.keywords, call.arguments, strict=True)):
            name = keyword or "".join(in_order[position : position + 1])
            if not name or name in self.nodes:
                raise InputError(
                    "arguments", f"too many values for `{call.function}`", usage, node.span
                )
            if name not in known:
                message = f"`{call.function}` has no argument `{name}`"
                raise InputError("arguments", message, suggest(name, known), node.span)
            self.nodes[name] = node
        for name in in_order:
            if name not in self.nodes and name not in optional.split():
                raise InputError("arguments", f"`{call.function}` needs `{name}`", usage, call.span)

    def text(self, name: str) -> str:
        if name not in self.nodes:
            return ""
        text = need_text(self.evaluator.evaluate(self.nodes[name]), f"`{name}`")
        if name in ("waiver", "reason") and not text.strip():
            raise InputError("arguments", f"the {name} is empty", "say why", self.nodes[name].span)
        return text

    def plain(self, name: str, default: float) -> Quantity:
        if name not in self.nodes:
            return Quantity(np.float64(default))
        number = self.evaluator.number(self.nodes[name], f"`{name}`")
        need_plain(number, f"`{name}`")
        return number.to(PLAIN)


def _margin(step: Step, evaluator: Evaluator, system: str) -> Step:
    arguments = _Arguments(step, evaluator, "allowable applied", " ".join(_MARGIN_OPTIONS))
    nodes = arguments.nodes["allowable"], arguments.nodes["applied"]
    allowable, applied = (evaluator.number(node, "`margin`") for node in nodes)
    refuse_absolute(allowable, applied)
    unit = common_unit([allowable, applied], "the allowable is {0} but the applied value is {1}")
    if unit.is_angle and PLAIN in (allowable.unit, applied.unit):
        message = "one of the two is an angle and the other a plain number"
        raise InputError("unit-mismatch", message, "give both a unit, such as deg or rad")
    (strength, load), labels = align([allowable.to(unit), applied.to(unit)])
    strength, load = np.broadcast_arrays(strength, load)
    loaded = Truth((load != 0)[()], labels)
    opposed = np.sign(strength) * np.sign(load) < 0
    message = "the allowable and the applied value have opposite signs"
    Arithmetic().refuse_where(opposed, loaded, "opposite-signs", message, _USE_ABS)

    formula = _less_one(nodes[0], nodes[1], arguments.nodes.get("factor"))
    _factor(arguments)
    # A bare 0 has no unit to cancel against the other value's.
    if applied.unit is ANY:
        ratio = Quantity(np.float64(0))
    elif allowable.unit is ANY:
        ratio = Quantity(np.float64(-1))
    else:
        ratio = evaluator.only_where(loaded).number(formula, "`margin`")
    (flags, margins), labels = align([loaded, ratio])
    value = Quantity(np.where(flags, margins, np.inf)[()], labels)
    # The summary shows both in one unit: the one that the analyst chose for the applied value.
    plain_names = isinstance(nodes[1], tree.Name | tree.Number) and applied.unit is not ANY
    shown = applied.unit if plain_names else display_unit(unit, system)
    verdict = _critical_case(value, allowable.to(shown), applied.to(shown), arguments)
    return replace(step, kind="margin", tree=formula, value=value, verdict=verdict)


def _less_one(top: Node, bottom: Node | None, factor: Node | None) -> Node:
    """The tree of `top / (bottom * factor) - 1`."""
    span, below = top.span, [node for node in (bottom, factor) if node]
    if below:
        divisor = tree.Product(span, tuple(below), ("*",)) if len(below) == 2 else below[0]
        top = tree.Product(span, (top, divisor), ("/",))
    return tree.Sum(span, (top, tree.Number(span, "1", 1.0)), ("-",))


def _factor(arguments: _Arguments) -> Quantity:
    factor = arguments.plain("factor", 1)
    if np.any(factor.data < 1):
        span = arguments.nodes["factor"].span
        if np.any(factor.data <= 0):
            raise InputError("arguments", "`factor` must be above zero", "such as 1.15", span)
        message = "a factor below 1 raises the margin"
        hint = "`factor` multiplies the applied value; put a knock-down on the allowable"
        arguments.evaluator.warn("factor-below-one", message, hint, span)
    return factor


def _critical_case(
    value: Quantity, allowable: Quantity, applied: Quantity, arguments: _Arguments
) -> Margin:
    position = int(np.argmin(value.data)) if value.is_vector else None

    def in_order(quantity: Quantity) -> Quantity:
        (_, data), _ = align([value, quantity])
        return Quantity(data, None, quantity.unit)

    def critical(quantity: Quantity) -> Quantity:
        return in_order(quantity).at(position or 0)

    required = arguments.plain("required", 0)
    if required.is_vector or required.data < 0:
        message, span = "`required` is one number, zero or more", arguments.nodes["required"].span
        raise InputError(
            "arguments", message, 'to accept a lower margin, give waiver="reason"', span
        )
    basis = arguments.text("basis").lower()
    if basis and basis not in _BASES:
        span = arguments.nodes["basis"].span
        raise InputError("arguments", f"unknown basis `{basis}`", suggest(basis, _BASES), span)
    case = arguments.text("case") or None
    if position is not None:
        if case and value.labels:
            message = "a margin over load cases finds its own critical case"
            hint = 'leave out `case`, or pick one case with x["label"]'
            raise InputError("arguments", message, hint, arguments.nodes["case"].span)
        case = f"{case}, {value.name_of(position)}" if case else value.name_of(position)
    return Margin(
        float(critical(value).data),
        critical(allowable),
        critical(applied),
        float(critical(arguments.plain("factor", 1)).data),
        position,
        (in_order(allowable), in_order(applied)),
        case,
        arguments.text("mode"),
        arguments.text("location"),
        basis,
        float(required.data),
        arguments.text("waiver"),
    )


def _interaction(step: Step, evaluator: Evaluator, system: str) -> Step:
    arguments = _Arguments(step, evaluator, "ratios exponents", " ".join(_MARGIN_OPTIONS))
    ratios, exponents = (_items(arguments, name) for name in ("ratios", "exponents"))
    if len(ratios) != len(exponents):
        message = f"there are {len(ratios)} ratios but {len(exponents)} exponents"
        raise InputError("arguments", message, "give one exponent for each ratio")
    numbers = [evaluator.number(node, "`interaction`") for node in (*ratios, *exponents)]
    for number in numbers:
        need_plain(number, "each ratio and exponent of `interaction`")
    data, labels = align([number.to(PLAIN) for number in numbers])
    stacked = np.array(np.broadcast_arrays(*data))
    R, n = stacked[: len(ratios)], stacked[len(ratios) :]
    like, refuse = Quantity(R[0], labels), Arithmetic().refuse_where
    refuse((R < 0).any(axis=0), like, "opposite-signs", "a ratio is negative", _USE_ABS)
    unusable = (n <= 0).any(axis=0) | ~np.isfinite(stacked).all(axis=0)
    refuse(
        unusable, like, "arguments", "exponents must be above zero, and all finite", "check them"
    )
    multiple = Quantity(_load_multiple(R, n), labels)

    span = step.span
    name = tree.Name(span, ("lambda_load",))
    terms = [
        tree.Power(span, tree.Product(span, (name, ratio), ("*",)), exponent)
        for ratio, exponent in zip(ratios, exponents, strict=True)
    ]
    total = tree.Sum(span, tuple(terms), ("+",) * (len(terms) - 1))
    equation = tree.Comparison(span, (total, tree.Number(span, "1", 1.0)), ("==",))
    root = replace(
        step,
        id=f"{step.id}.lambda_load",
        name="lambda_load",
        kind="root",
        tree=equation,
        value=multiple,
        depends=dependencies(equation, step.bindings),
        note=(),
    )
    _factor(arguments)
    bindings = {**step.bindings, name: Binding(root, multiple)}
    formula = _less_one(name, None, arguments.nodes.get("factor"))
    value = Evaluator(bindings).number(formula, "`interaction`")
    applied = Quantity(1 / multiple.data, labels)
    verdict = _critical_case(value, Quantity(np.float64(1)), applied, arguments)
    return replace(
        step,
        kind="margin",
        tree=formula,
        value=value,
        bindings=bindings,
        depends=(*step.depends, root.id),
        verdict=verdict,
        lead_in=root,
    )


def _items(arguments: _Arguments, name: str) -> tuple[Node, ...]:
    """A tree for each item of a list argument."""
    node = arguments.nodes[name]
    if isinstance(node, tree.ListOf) and not node.unit:
        return node.items
    value = arguments.evaluator.evaluate(node)
    if isinstance(value, Grid) and value.labels is None:
        count = len(value.items)
    elif isinstance(value, Quantity) and value.is_vector and value.labels is None:
        count = len(value.data)
    else:
        hint = "write interaction([R_1, R_2], [2, 3])"
        raise InputError("arguments", f"`{name}` must be a list", hint, node.span)
    span = node.span
    return tuple(tree.Index(span, node, tree.Number(span, str(i), i)) for i in range(1, count + 1))


def _load_multiple(R: Any, n: Any) -> Any:
    """The λ at which Σ(λR)ⁿ = 1, for every case at once.

    The logarithm of the sum is convex in ln λ, so Newton's method from above cannot overshoot.
    """
    largest = R.max(axis=0)
    shares = R / np.where(largest > 0, largest, 1)
    log_multiple = np.zeros_like(largest)
    for _ in range(200):
        terms = (shares * np.exp(log_multiple)) ** n
        total = terms.sum(axis=0)
        change = np.where(largest > 0, np.log(total) * total / (n * terms).sum(axis=0), 0)
        log_multiple = log_multiple - change
        if np.all(abs(change) < 1e-13):
            return np.divide(np.exp(log_multiple), largest)[()]
    raise InputError(
        "overflow", "the interaction equation has no usable root", "check the exponents"
    )


def requirement(test: Truth, verdict: Requirement) -> Requirement:
    """`verdict`, passed or failed by `test`, with the first case that fails."""
    if np.all(test.data):
        return replace(verdict, passed=True)
    position = int(np.argmin(test.data)) if test.is_vector else None
    case = None if position is None else test.name_of(position)
    return replace(verdict, passed=False, position=position, case=case)


def _require(step: Step, evaluator: Evaluator, system: str) -> Step:
    arguments = _Arguments(step, evaluator, "test message", "message waiver")
    node = tree.ungrouped(arguments.nodes["test"])
    test = need_truth(evaluator.evaluate(node), "`require`")
    message = arguments.text("message")
    pending = Requirement(False, (message,) * bool(message), waiver=arguments.text("waiver"))
    return replace(step, kind="require", tree=node, value=test, verdict=requirement(test, pending))


def _accept(step: Step, evaluator: Evaluator, system: str) -> Step:
    arguments = _Arguments(step, evaluator, "code reason", "")
    answer = np.array([arguments.text("code"), arguments.text("reason")], dtype=object)
    return replace(step, kind="accept", value=Text(answer))


# Each takes a step that holds the call and its bindings, and completes it.
VERDICTS: dict[str, Callable[[Step, Evaluator, str], Step]] = {
    "margin": _margin,
    "interaction": _interaction,
    "require": _require,
    "accept": _accept,
}
