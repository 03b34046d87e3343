"""Typesets a syntax tree. Brackets follow from the tree, so the page reads as it was evaluated."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from stressdoc.calc import tree
from stressdoc.calc.numbers import unit_sign
from stressdoc.calc.symbols import written
from stressdoc.calc.tree import Node
from stressdoc.calc.units import Unit
from stressdoc.render.maths.model import (
    Atom,
    Fenced,
    Fraction,
    Link,
    Math,
    Matrix,
    Root,
    Row,
    Scripts,
    Space,
    bracketed,
    row,
)

# How tightly a piece holds together. One that is looser than its place needs gets brackets.
_CHOICE, _OR, _AND, _NOT, _COMPARISON, _SUM, _SIGNED, _PRODUCT, _POWER, _ATOM = range(10)
_RELATIONS = {"<": "<", ">": ">", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_SIGNS = {"+": "+", "-": "−"}
_DEEPEST_STACK = 6
"""Past this depth fractions and powers are written on the line, where they stay readable."""
THIN, WORD = Space(0.2), Space(0.33)
EQUALS, COMMA = Atom("=", "relation"), Atom(",", "comma")


def word(text: str) -> Math:
    return row(WORD, Atom(text, "text"), WORD)


@lru_cache(maxsize=65536)
def symbol(name: str) -> Math:
    """A name, after the section or record that it belongs to: `lug.P`."""
    owner, _, own = name.rpartition(".")
    form = written(own)
    result: Math = Atom(form.base, "italic" if form.is_italic else "upright")
    if form.subscript or form.primes:
        below = Atom(form.subscript, "upright") if form.subscript else None
        result = Scripts(result, below, Atom("′" * form.primes, "upright") if form.primes else None)
    before = [Atom(text, "upright") for text in (owner and f"{owner}.", form.prefix) if text]
    return row(*before, result)


def number(text: str) -> Math:
    if text == "inf":
        return Atom("∞", "upright")
    if "/" in text:
        top, bottom = text.split("/")
        return Fraction(Atom(top, "number"), Atom(bottom, "number"))
    if scientific := re.fullmatch(r"(.*)[eE]([+-]?\d+)", text):
        power = Scripts(Atom("10", "number"), None, _exponent(int(scientific[2])))
        return row(Atom(scientific[1], "number"), Atom("×", "upright"), power)
    return Atom(text, "number")


def _exponent(power: float) -> Math:
    size = Atom(f"{abs(power):.9g}", "number")
    return row(Atom("−", "sign"), size) if power < 0 else size


@lru_cache(maxsize=1024)
def unit_after(unit: Unit | None) -> tuple[Math, ...]:
    """The unit as it follows a number, with its space."""
    if unit is None or not unit.factors:
        return ()

    def joined(factors: list[tuple[str, float]]) -> list[Math]:
        pieces: list[Math] = []
        for name, power in factors:
            sign = Atom(unit_sign(name), "upright")
            pieces += [
                Atom("·", "upright"),
                sign if power == 1 else Scripts(sign, None, _exponent(power)),
            ]
        return pieces[1:]

    above = [(name, power) for name, power in unit.factors if power > 0]
    below = [(name, -power) for name, power in unit.factors if power < 0]
    if above and len(below) == 1:
        return THIN, *joined(above), Atom("/", "upright"), *joined(below)
    pieces = joined(list(unit.factors))
    return tuple(pieces) if str(unit) == "deg" else (THIN, *pieces)


class Typesetter:
    def __init__(
        self, times: str, say: Callable[[str], str], anchor: Callable[[Node], str | None]
    ) -> None:
        """`times` is the multiplication sign. `anchor` gives the place where a name is defined."""
        self._times, self._say, self._anchor = Atom(times, "binary"), say, anchor

    def __call__(self, node: Node) -> Math:
        return self._whole(node, 0)

    def _whole(self, node: Node, depth: int) -> Math:
        """In a place that groups by itself: a numerator, an exponent, an argument."""
        return self._set(tree.ungrouped(node), depth)[0]

    def _within(self, node: Node, needed: int, depth: int) -> Math:
        inner = tree.ungrouped(node)
        maths, holds = self._set(inner, depth + (inner is not node))
        typed_brackets = inner is not node and isinstance(inner, tree.Chain)
        return self._fence("(", maths, ")", depth) if holds < needed or typed_brackets else maths

    def _fence(self, opener: str, body: Math, closer: str, depth: int) -> Math:
        if depth < 2 * _DEEPEST_STACK:
            return Fenced(opener, body, closer)
        return row(Atom(opener, "open"), body, Atom(closer, "close"))

    def _linked(self, node: Node, name: str) -> Math:
        anchor = self._anchor(node)
        return Link(symbol(name), anchor) if anchor else symbol(name)

    def _commas(self, nodes: Sequence[Node], depth: int, names: Sequence[str] = ()) -> Math:
        pieces: list[Math] = []
        for at, node in enumerate(nodes):
            name = (symbol(names[at]), EQUALS) if names and names[at] else ()
            pieces += [COMMA, *name, self._whole(node, depth + 1)]
        return Row(tuple(pieces[1:]))

    def _set(self, node: Node, depth: int) -> tuple[Math, int]:
        match node:
            case tree.Name():
                return self._linked(node, ".".join(node.parts)), _ATOM
            case tree.Number():
                figures, unit = number(node.text), unit_after(node.unit)
                return row(figures, *unit), _ATOM if isinstance(
                    figures, Atom
                ) and not unit else _POWER
            case tree.Product():
                return self._product(node, depth), _PRODUCT
            case tree.Chain():
                return self._chain(node, depth)
            case tree.Power():
                base, above = (
                    self._within(node.base, _ATOM, depth),
                    self._whole(node.exponent, depth + 2),
                )
                is_small = isinstance(node.exponent, tree.Name) or tree.is_literal(node.exponent)
                if depth >= _DEEPEST_STACK and not is_small:
                    return row(
                        base, Atom("^", "upright"), self._fence("(", above, ")", depth)
                    ), _POWER
                return Scripts(base, None, above), _POWER
            case tree.Unary(operator="not"):
                operand = self._within(node.operand, _ATOM, depth + 1)
                return row(Atom(self._say("not"), "text"), WORD, operand), _NOT
            case tree.Unary():
                operand = self._within(node.operand, _PRODUCT, depth + 1)
                return row(Atom(_SIGNS[node.operator], "sign"), operand), _SIGNED
            case tree.Call():
                return self._call(node, depth)
            case tree.Conditional():
                return self._choice(node, depth), _CHOICE
            case tree.ListOf():
                items = self._fence("[", self._commas(node.items, depth), "]", depth)
                return row(items, *unit_after(node.unit)), _POWER if node.unit else _ATOM
            case tree.Index():
                label = self._fence("[", self._whole(node.label, depth + 1), "]", depth)
                return row(self._within(node.target, _ATOM, depth + 1), label), _ATOM
            case tree.Attribute():
                return row(
                    self._within(node.target, _ATOM, depth + 1),
                    Atom(".", "upright"),
                    symbol(node.name),
                ), _ATOM
            case tree.String():
                return Atom(f"“{node.text}”", "text"), _ATOM
            case tree.Constant(name="pi"):
                return Atom("π", "upright"), _ATOM
            case tree.Constant():
                return Atom(node.name, "text"), _ATOM
        raise TypeError(node)

    def _chain(self, node: tree.Chain, depth: int) -> tuple[Math, int]:
        if isinstance(node, tree.Sum):
            signs: list[Math] = [Atom(_SIGNS[operator], "binary") for operator in node.operators]
            holds, first, others = _SUM, _SUM, _PRODUCT
        elif isinstance(node, tree.Comparison):
            signs = [Atom(_RELATIONS[operator], "relation") for operator in node.operators]
            holds, first, others = _COMPARISON, _SUM, _SUM
        else:
            signs = [word(self._say(operator)) for operator in node.operators]
            holds, first, others = _AND if node.operators[0] == "and" else _OR, _NOT, _NOT
        pieces = [self._within(node.operands[0], first, depth)]
        for sign, operand in zip(signs, node.operands[1:], strict=True):
            pieces += [sign, self._within(operand, others, depth)]
        return Row(tuple(pieces)), holds

    def _product(self, node: tree.Product, depth: int) -> Math:
        """`a * b / c * d` is ab over c, times d. `a / b / c` is (a over b) over c."""
        done: list[Math] = []
        waiting = [node.operands[0]]
        stacked = 0
        for operator, operand in zip(node.operators, node.operands[1:], strict=True):
            if operator == "*":
                waiting.append(operand)
                continue
            stacked = 0 if waiting else stacked + 1
            if depth + 2 * stacked >= _DEEPEST_STACK:
                done += [self._times, self._factors(waiting, depth + 1)] if waiting else []
                done += [Atom("/", "binary"), self._within(operand, _ATOM, depth + 1)]
            elif not waiting:
                done[-1] = Fraction(bracketed(done[-1]), self._fraction_part(operand, depth))
            else:
                alone = len(waiting) == 1
                top = (
                    self._fraction_part(waiting[0], depth)
                    if alone
                    else self._factors(waiting, depth + 1)
                )
                done += [self._times, Fraction(top, self._fraction_part(operand, depth))]
            waiting = []
        if waiting:
            done += [self._times, self._factors(waiting, depth)]
        return row(*done[1:])

    def _fraction_part(self, node: Node, depth: int) -> Math:
        maths = self._whole(node, depth + 2)
        return bracketed(maths) if isinstance(maths, Fraction) else maths

    def _factors(self, nodes: list[Node], depth: int) -> Math:
        pieces: list[Math] = []
        for node in nodes:
            pieces += [self._times, self._within(node, _PRODUCT, depth)]
        return row(*pieces[1:])

    def _call(self, node: tree.Call, depth: int) -> tuple[Math, int]:
        arguments = self._commas(node.arguments, depth, node.keywords)
        if node.function == "sqrt" and depth < 2 * _DEEPEST_STACK:
            return Root(arguments), _POWER
        if node.function in ("abs", "floor", "ceil") and depth < 2 * _DEEPEST_STACK:
            marks = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}[node.function]
            return Fenced(marks[0], arguments, marks[1]), _ATOM
        name = self._linked(node, "log_10" if node.function == "log10" else node.function)
        return row(name, self._fence("(", arguments, ")", depth)), _POWER

    def _choice(self, node: Node, depth: int) -> Math:
        rows: list[tuple[Math, Math]] = []
        while isinstance(node, tree.Conditional):
            test = row(Atom(self._say("if"), "text"), WORD, self._within(node.test, _OR, depth + 2))
            rows.append((self._within(node.then, _OR, depth + 2), test))
            node = tree.ungrouped(node.otherwise)
        rows.append((self._whole(node, depth + 2), Atom(self._say("otherwise"), "text")))
        if depth >= _DEEPEST_STACK or len(rows) > 20:
            return self._fence("{", on_one_line(rows), "}", depth)
        return Fenced("{", Matrix(tuple(rows), left_aligned=True), "")


def on_one_line(rows: Sequence[Sequence[Math]]) -> Math:
    """The rows of a matrix or a choice, one after another."""
    pieces: list[Math] = []
    for cells in rows:
        pieces.append(Atom(";", "comma"))
        for at, cell in enumerate(cells):
            pieces += [WORD, WORD, cell] if at else [cell]
    return Row(tuple(pieces[1:]))
