"""Parses one statement's tokens into a tree."""

import math
from collections.abc import Container, Sequence
from dataclasses import replace

from stressdoc.calc import tree
from stressdoc.calc.cursor import CONSTANTS, KEYWORDS, Cursor, syntax_error
from stressdoc.calc.lexer import Token
from stressdoc.calc.tree import Node, Number, Statement
from stressdoc.calc.unit_parser import explicit_unit, trailing_unit
from stressdoc.calc.units import Unit
from stressdoc.diagnostics import InputError, Span
from stressdoc.source.blocks import MAX_NESTING
from stressdoc.source.settings import MAX_DIGITS

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN = range(7)
_LEVELS = {
    "or": _OR,
    "and": _AND,
    **dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), _COMPARISON),
    **dict.fromkeys("+-", _SUM),
    **dict.fromkeys("*/·", _PRODUCT),
}
_CHAINS = {_COMPARISON: tree.Comparison, _SUM: tree.Sum, _PRODUCT: tree.Product}


def read_head(tokens: Sequence[Token]) -> tuple[str, tuple[str, ...] | None, int]:
    """The name that a statement defines, its parameters, and where its formula starts."""
    if len(tokens) > 1 and (tokens[0].kind, tokens[1][:2]) == ("name", ("operator", "=")):
        return tokens[0].text, None, 2
    cursor = Cursor(tokens, Span(""))
    name, parameters = cursor.next(), None
    if cursor.take("("):
        parameters = []
        while cursor.peek().kind == "name":
            parameters.append(cursor.next().text)
            if not cursor.take(","):
                break
        if not cursor.take(")"):
            return "", None, 0
    if name.kind != "name" or not cursor.take("="):
        return "", None, 0
    return name.text, None if parameters is None else tuple(parameters), cursor.at


def parse_statement(tokens: Sequence[Token], variables: Container[str], at: Span) -> Statement:
    """`name = formula -> unit`. Only the formula is required.

    `variables` are the section's names, which a unit must not be confused with.
    """
    name, parameters, start = read_head(tokens)
    for word in (name, *(parameters or ())):
        if word in KEYWORDS or word in CONSTANTS or word[:1] in ("°", "%"):
            raise syntax_error(f"`{word}` is part of the language", "choose another name", at)
    if parameters and len(set(parameters)) < len(parameters):
        raise syntax_error("two parameters have the same name", "rename one", at)
    parser = _Parser(tokens, _Either(variables, parameters or ()), at)
    parser.at = start
    formula = parser.expression()
    unit, digits = parser.arrow()
    if parser.peek().kind != "end":
        raise parser.unexpected("the end of the line")
    return Statement(name, formula, tokens[0].span, parameters, unit, digits)


class _Either:
    def __init__(self, *containers: Container[str]) -> None:
        self.containers = containers

    def __contains__(self, name: object) -> bool:
        return any(name in container for container in self.containers)


class _Parser(Cursor):
    def __init__(self, tokens: Sequence[Token], variables: Container[str], at: Span) -> None:
        super().__init__(tokens, at)
        self.variables = variables
        self.depth = -1
        self._refuse_split_numbers()

    def _refuse_split_numbers(self) -> None:
        for at, token in enumerate(self.tokens):
            if token.kind != "number":
                continue
            second, third = self.peek(at + 1), self.peek(at + 2)
            is_between_digits = third.kind == "number" and not (second.spaced or third.spaced)
            if is_between_digits and self.sees("·", ahead=at + 1) and token.text.isdigit():
                message = f"`{token.text}·{third.text}` may be a decimal or a product"
                hint = "write a decimal with a full stop, or a product with *"
                raise InputError("ambiguous-number", message, hint, token.span.through(third.span))
            if is_between_digits and self.sees(",", ahead=at + 1):
                message = f"a comma between digits is ambiguous: `{token.text},{third.text}`"
                hint = "write 1.5 or 1500 for one number, and a space after a comma between two"
                raise InputError("ambiguous-number", message, hint, token.span.through(third.span))
            if second.kind == "number":
                message = f"a space or second point splits the number `{token.text} {second.text}`"
                hint = "write it with no separators, such as 1000"
                if self.sees("/", ahead=at + 2):
                    message = f"`{token.text} {second.text}/…` is a mixed fraction"
                    hint = "write one fraction or a decimal, such as 5/2 in or 2.5 in"
                raise InputError("ambiguous-number", message, hint, token.span.through(second.span))

    def deeper(self) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            message = f"the formula nests past {MAX_NESTING} levels"
            raise InputError("too-deep", message, "split it into named steps", self.peek().span)

    def expression(self) -> Node:
        self.deeper()
        result = self.operation(_OR)
        if self.take("if"):
            test = self.operation(_OR)
            self.expect("else")
            otherwise = self.expression()
            result = tree.Conditional(self.since(result.span), result, test, otherwise)
        self.depth -= 1
        return result

    def operation(self, lowest: int) -> Node:
        """Operators of level `lowest` and tighter."""
        result = self.signed(lowest)
        while (level := _LEVELS.get(self.word(), -1)) >= lowest:
            operands, operators, depth = [result], [], self.depth
            while _LEVELS.get(self.word()) == level:
                operators.append(self.next().text.replace("·", "*"))
                if operators[-1] == "/":
                    self.deeper()  # each division is one more fraction on the page
                operands.append(self.operation(level + 1))
                if operators[-1] == "/":
                    _refuse_loose_fraction(operands)
            self.depth = depth
            chain = _CHAINS.get(level, tree.Logic)
            result = chain(self.since(result.span), tuple(operands), tuple(operators))
        return result

    def signed(self, lowest: int) -> Node:
        if (word := self.word()) in ("-", "+") or (word == "not" and lowest <= _NOT):
            sign = self.next()
            self.deeper()
            operand = self.operation(_NOT if sign.text == "not" else _SIGN)
            self.depth -= 1
            return tree.Unary(self.since(sign.span), sign.text, operand)
        base = self.atom()
        if self.word() not in ("^", "[", "."):
            return base
        base = self.selections(base)
        if not self.take("^"):
            return base
        self.deeper()
        exponent = self.signed(_SIGN)
        self.depth -= 1
        unsigned = exponent.operand if isinstance(exponent, tree.Unary) else exponent
        if isinstance(unsigned, Number) and unsigned.unit:
            hint = "write 2e3 N for 2 × 10^3 N, or multiply by the unit: x^2 * 1 N"
            raise syntax_error("a unit cannot follow an exponent", hint, exponent.span)
        return tree.Power(self.since(base.span), base, exponent)

    def selections(self, target: Node) -> Node:
        depth = self.depth
        while self.sees("[", ".") and not isinstance(target, Number):
            self.deeper()
            if self.take("["):
                label = self.expression()
                self.expect("]")
                target = tree.Index(self.since(target.span), target, label)
            else:
                name = self.name_after_dot()
                target = tree.Attribute(self.since(target.span), target, name)
        self.depth = depth
        return target

    def name_after_dot(self) -> str:
        self.expect(".")
        if self.peek().kind != "name":
            raise self.unexpected("a name")
        return self.next().text

    def atom(self) -> Node:
        token = self.peek()
        if token.kind == "number":
            return self.number()
        if token.kind == "string":
            return tree.String(token.span, self.next().text)
        if token.kind == "name" and token.text not in KEYWORDS:
            return self.name()
        if self.take("("):
            inner = self.expression()
            self.expect(")")
            return tree.Group(self.since(token.span), inner)
        if self.take("["):
            items, keywords = self.items("]")
            if not items or any(keywords):
                hint = "write values between commas: [1, 2, 3] kN"
                raise syntax_error("a list needs values", hint, token.span)
            unit = trailing_unit(self, self.variables)
            return tree.ListOf(self.since(token.span), items, unit)
        raise self.unexpected("a value")

    def name(self) -> Node:
        first = self.next()
        if first.text in CONSTANTS:
            return tree.Constant(first.span, first.text)
        if not self.sees(".", "("):
            return tree.Name(first.span, (first.text,))
        parts = [first.text]
        while self.sees("."):
            parts.append(self.name_after_dot())
        if not self.take("("):
            return tree.Name(self.since(first.span), tuple(parts))
        arguments, keywords = self.items(")")
        return tree.Call(self.since(first.span), ".".join(parts), arguments, keywords)

    def items(self, closer: str) -> tuple[tuple[Node, ...], tuple[str, ...]]:
        items: list[Node] = []
        keywords: list[str] = []
        while not self.sees(closer):
            token, keyword = self.peek(), ""
            if token.kind == "name" and self.sees("=", ahead=1):
                keyword = token.text
                self.at += 2
                if keyword in keywords:
                    raise syntax_error(f"`{keyword}` is given twice", "remove one", token.span)
            elif keywords and keywords[-1]:
                message = "an argument without a name follows one with a name"
                raise syntax_error(message, "name it too: name=value", token.span)
            keywords.append(keyword)
            items.append(self.expression())
            if not self.take(","):
                break
        self.expect(closer)
        return tuple(items), tuple(keywords)

    def number(self) -> Number:
        first = self.next()
        number = Number(first.span, first.text, _value(first))
        if fraction := self.fraction(number):
            return fraction
        unit = trailing_unit(self, self.variables)
        return replace(number, span=self.since(first.span), unit=unit) if unit else number

    def fraction(self, top: Number) -> Number | None:
        """`3/16 in`: whole numbers around a slash with no spaces, then a unit."""
        slash, bottom, before = self.peek(), self.peek(1), self.peek(-2)
        if not self.sees("/") or slash.spaced or bottom.spaced or bottom.kind != "number":
            return None
        glued = before.kind == "operator" and before.text in "/^" and not self.peek(-1).spaced
        if glued or not (top.text + bottom.text).isdigit() or not _value(bottom):
            return None
        self.at += 2
        if unit := trailing_unit(self, self.variables):
            text = f"{top.text}/{bottom.text}"
            return Number(self.since(top.span), text, top.value / _value(bottom), unit)
        self.at -= 2
        return None

    def arrow(self) -> tuple[Unit | None, int | None]:
        """`-> unit`, `-> unit, digits=5` or `-> digits=5`."""
        if not self.take("->"):
            return None, None
        unit = None if self.sees("digits") else explicit_unit(self)
        comma = self.take(",")
        if self.take("digits"):
            self.take("=")
        elif not comma:
            return unit, None
        token = self.next()
        if token.kind != "number" or token.text not in map(str, range(1, MAX_DIGITS + 1)):
            message = f"`digits` must be a whole number from 1 to {MAX_DIGITS}"
            raise syntax_error(message, "write `-> MPa, digits=5`", token.span)
        return unit, int(token.text)


def _value(token: Token) -> float:
    value = float(token.text)
    underflows = value == 0 and token.text.lower().partition("e")[0].strip("0.")
    if math.isinf(value) or underflows or len(token.text) > 100:
        message = f"the number `{token.text[:40]}` is out of range"
        raise InputError("overflow", message, "numbers lie between 1e-308 and 1e308", token.span)
    return value


def _refuse_loose_fraction(operands: list[Node]) -> None:
    """`3 / 16 in` may be a fraction of an inch or a division by 16 in."""
    top, bottom = operands[-2:]
    if not (isinstance(bottom, Number) and bottom.unit):
        return
    while isinstance(top, tree.Unary):
        top = top.operand
    if not isinstance(top, Number) or top.unit:
        return
    if len(operands) == 2 or (top.text + bottom.text).isdigit():
        quantity = f"{bottom.text} {bottom.unit}"
        message = f"`{top.text} / {quantity}` may be a fraction or a division by {quantity}"
        hint = f"write a fraction with no spaces (3/16 in), or divide by `({quantity})` in brackets"
        raise InputError("ambiguous-number", message, hint, top.span.through(bottom.span))
