"""Reads the unit after a number, a list or an arrow, and decides where it ends."""

from collections.abc import Container
from functools import lru_cache

from stressdoc.calc.cursor import CONSTANTS, KEYWORDS, Cursor, syntax_error
from stressdoc.calc.lexer import Token, tokenize
from stressdoc.calc.units import Unit, is_unit, named, unit_hint, unit_of
from stressdoc.diagnostics import InputError, Span

_Factors = list[tuple[str, float]]
_MAX_BRACKETS = 5
_FORCE_AND_LENGTH = {(1, 0, 0, 0), (0, 1, 0, 0)}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """A unit written alone, as in a table's header. Errors carry no position."""
    cursor = Cursor(tokenize(text, Span("")), Span(""))
    try:
        unit = explicit_unit(cursor) if text.strip() else unit_of(())
        if cursor.peek().kind != "end":
            raise cursor.unexpected("the end of the unit")
    except InputError as error:
        error.span = None
        raise
    return unit


def explicit_unit(cursor: Cursor) -> Unit:
    """A unit in a place where every name is one: after an arrow or in square brackets."""
    if cursor.take("["):
        unit = unit_of(tuple(_explicit(cursor, 0)))
        cursor.expect("]")
        return unit
    return unit_of(tuple(_explicit(cursor, 0)))


def trailing_unit(cursor: Cursor, variables: Container[str]) -> Unit | None:
    """The unit after a number or a list, if there is one."""
    token = cursor.peek()
    if token.kind != "name" and token.text not in ("[", "/"):
        return None
    if cursor.sees("[") and (
        cursor.peek(1).kind == "name" or cursor.sees("/", ahead=1 + cursor.sees("1", ahead=1))
    ):
        return explicit_unit(cursor)
    if token.kind == "name" and token.text not in KEYWORDS:
        is_value = token.text in variables or token.text in CONSTANTS
        if cursor.sees("(", ahead=1) or (is_value and not is_unit(token.text)):
            raise cursor.unexpected("an operator")
        factors = _factor(cursor, 0, spaces=False)
    elif cursor.sees("/") and token.spaced and _runs_on(cursor):
        factors = []
    else:
        return None
    while True:
        if cursor.sees("·", "√"):
            cursor.take("·")
            factors += _factor(cursor, 0, spaces=False)
        elif (not factors or not cursor.peek().spaced) and (length := _runs_on(cursor)):
            for ahead in range(1, length + 1):
                _refuse_variable(cursor.peek(ahead), variables)
            sign = -1 if cursor.next().text == "/" else 1
            factors += [(name, sign * power) for name, power in _factor(cursor, 0, spaces=False)]
        else:
            break
        if cursor.sees("·") and factors[-1][1] < 0:
            raise _unclear_divisor(cursor.peek().span)
    if cursor.sees("^"):
        message = "it is unclear whether this power is of the unit or of the whole quantity"
        raise syntax_error(
            message, "write `2 m^2` with no spaces, or `(2 m)^n`", cursor.peek().span
        )
    return unit_of(tuple(factors))


def _runs_on(cursor: Cursor) -> int:
    """How many tokens after the next operator continue the unit; 0 if it ends here."""
    following = cursor.peek(1)
    if following.spaced or not (cursor.sees("*", "/") or _is_hyphen(cursor)):
        return 0
    if following.kind == "name":
        return int(is_unit(following.text) and not cursor.sees("(", ".", "[", ahead=2))
    if not cursor.sees("(", ahead=1):
        return 0
    ahead = 2
    while (token := cursor.peek(ahead)).kind != "end" and not token.spaced:
        if cursor.sees(")", ahead=ahead):
            return ahead if ahead > 2 else 0
        is_exponent = cursor.sees("^", ahead=ahead - 1) and token.kind == "number"
        is_name = token.kind == "name" and is_unit(token.text)
        if not (is_exponent or is_name or cursor.sees("*", "/", "^", "·", ahead=ahead)):
            break
        ahead += 1
    return 0


def _is_hyphen(cursor: Cursor) -> bool:
    """Whether a `-` joins a force and a length, as in `in-lb`."""
    names = cursor.peek(-1), cursor.peek(1)
    return (
        cursor.sees("-")
        and all(token.kind == "name" and is_unit(token.text) for token in names)
        and {named(token.text).dimension for token in names} == _FORCE_AND_LENGTH
    )


def _refuse_variable(token: Token, variables: Container[str]) -> None:
    if token.kind == "name" and token.text in variables:
        message = f"`{token.text}` is both a unit and a variable here, so the line is ambiguous"
        hint = (
            "for the unit, put the whole unit in square brackets: 20 [N*m], 2e-5 [1/K]; "
            "for the variable, put spaces on both sides of the operator"
        )
        raise InputError("ambiguous-unit", message, hint, token.span)


def _unclear_divisor(span: Span) -> InputError:
    message = "it is unclear whether the unit after this dot multiplies or divides"
    return InputError("ambiguous-unit", message, "use brackets: W/(m·K)", span)


def _explicit(cursor: Cursor, depth: int) -> _Factors:
    factors = [] if cursor.take("1") or cursor.sees("/") else _factor(cursor, depth, spaces=True)
    divided = False
    while cursor.sees("*", "/", "·", "√") or _is_hyphen(cursor):
        if cursor.sees("·") and divided:
            raise _unclear_divisor(cursor.peek().span)
        divided = not cursor.sees("√") and cursor.next().text == "/"
        factor = _factor(cursor, depth, spaces=True)
        factors += [(name, -power if divided else power) for name, power in factor]
    return factors


def _factor(cursor: Cursor, depth: int, *, spaces: bool) -> _Factors:
    power = 0.5 if cursor.take("√") else 1.0
    if depth < _MAX_BRACKETS and cursor.take("("):
        factors = _explicit(cursor, depth + 1)
        cursor.expect(")")
    elif (token := cursor.peek()).kind != "name":
        raise cursor.unexpected("a unit")
    elif is_unit(token.text):
        factors = [(cursor.next().text, 1.0)]
    else:
        hint = unit_hint(token.text) or "docs/units.md lists the units; to multiply, write *"
        raise InputError("unknown-unit", f"unknown unit `{token.text}`", hint, token.span)
    if cursor.sees("^") and (spaces or not (cursor.peek().spaced or cursor.peek(1).spaced)):
        power *= _exponent(cursor)
    return [(name, own * power) for name, own in factors]


def _exponent(cursor: Cursor) -> float:
    """`^2`, `^-1`, `^0.5` or `^(1/2)`. Anything else is left for the caller to refuse."""
    start = cursor.at
    cursor.next()
    bracketed = cursor.take("(")
    sign = -1 if cursor.take("-") else 1
    if cursor.peek().kind == "number":
        power = sign * float(cursor.next().text)
        divisor = cursor.peek(1)
        if bracketed and cursor.sees("/") and divisor.kind == "number" and float(divisor.text):
            power /= float(divisor.text)
            cursor.at += 2
        if not bracketed or cursor.take(")"):
            return power
    cursor.at = start
    return 1.0
