"""Breaks an equation into lines that fit, by estimated widths in em."""

import re
from collections.abc import Iterator

from stressdoc.render.maths.formula import WORD, on_one_line
from stressdoc.render.maths.model import (
    Accent,
    Atom,
    Equation,
    Fenced,
    Fraction,
    Link,
    Math,
    Matrix,
    Phantom,
    Root,
    Row,
    Scripts,
    Space,
    Tall,
    row,
)

_PADDING = {"binary": 0.65, "relation": 0.78, "operator": 0.6, "comma": 0.2, "italic": 0.1}
_CLOSE = Atom(")", "close")
_SCRIPT = 0.72
_HANG = 1.5


def width(maths: Math | None) -> float:
    match maths:
        case Atom(text, role):
            letters = (
                0.5 * len(text) if text.isascii() else sum(1 if c > "⿿" else 0.52 for c in text)
            )
            return letters + _PADDING.get(role, 0.02)
        case Row(items):
            return sum([width(item) for item in items])
        case Space(em):
            return em
        case Link(body) | Phantom(body) | Accent(body):
            return width(body)
        case Tall():
            return 0.7
        case Scripts(base, below, above):
            return width(base) + _SCRIPT * max(width(below), width(above))
        case Fraction(top, bottom):
            return max(width(top), width(bottom)) + 0.3
        case Fenced(_, body) | Root(body):
            return width(body) + 1
        case Matrix(rows):
            columns = range(max(map(len, rows), default=0))
            return sum(
                1 + max(width(cells[at]) for cells in rows if at < len(cells)) for at in columns
            )
    return 0.0


def _height(maths: Math | None) -> float:
    match maths:
        case Row(items):
            return max(map(_height, items), default=1)
        case Fraction(top, bottom):
            return _height(top) + _height(bottom) + 0.2
        case Scripts(body) | Fenced(_, body) | Root(body) | Accent(body):
            return _height(body)
        case Matrix(rows):
            return sum(0.45 + _height(Row(cells)) for cells in rows)
        case Tall(_, em):
            return em
    return 1.0


def break_lines(equation: Equation, room: float) -> list[Math]:
    """Parts share a line while they fit. Later lines start under the first equals sign."""
    head = equation.parts[0]
    is_short_head = len(equation.parts) > 1 and width(head) < room / 4
    indent: Math = Space(0) if equation.inline else Phantom(head) if is_short_head else Space(_HANG)
    inner_room = room - width(indent)
    lines: list[list[Math]] = [[]]
    used = 0.0
    for at, part in enumerate(equation.parts):
        size = width(part)
        if at > is_short_head and used + size > room:
            lines.append([indent])
            used = width(indent)
        if used + size <= room:
            lines[-1].append(part)
            used += size
            continue
        for count, run in enumerate(_runs(part, inner_room - _HANG)):
            size = sum(map(width, run))
            if count and used + size > room:
                # The empty atom keeps a leading + or − spaced as an operator between two terms.
                lines.append(
                    [indent] if equation.inline else [indent, Space(_HANG), Atom("", "upright")]
                )
                used = width(indent) + _HANG
            lines[-1].extend(run)
            used += size
    return [Row(tuple(line)) for line in lines]


def _runs(maths: Math, room: float) -> Iterator[list[Math]]:
    """Stretches that stay on one line. A break comes before an operator or after a comma."""
    run: list[Math] = []
    used = 0.0
    for piece in _pieces(maths, 0.92 * room):
        is_operator = isinstance(piece, Atom) and piece.role in ("binary", "relation", "operator")
        after_comma = bool(run) and isinstance(run[-1], Atom) and run[-1].role == "comma"
        if run and (is_operator or after_comma or piece is WORD or used + width(piece) > room):
            yield run
            run, used = [], 0.0
        run.append(piece)
        used += width(piece)
    yield run


def _pieces(maths: Math, room: float) -> Iterator[Math]:
    """`maths` as a flat run of pieces that each fit. What is stacked goes onto the line."""
    if width(maths) <= room:
        yield maths
        return
    parts: list[Math]
    match maths:
        case Row(items):
            parts = list(items)
        case Link(body) | Phantom(body):
            parts = [body]
        case Fenced("{", Matrix(rows, True), "") if width(tall := _one_column(rows)) + 1 <= room:
            parts = [Fenced("{", tall, "")]
        case Fenced(opener, body, closer):
            parts = _opened(body, room, opener, closer or "}" * isinstance(body, Matrix))
        case Fraction(top, bottom):
            parts = [*_as_one(top, room), Atom("/", "binary"), *_as_one(bottom, room)]
        case Root(body, degree):
            power = row(Atom("1/", "upright"), degree or Atom("2", "number"))
            *parts, last = _opened(body, room)
            parts.append(Scripts(last, None, power))
        case Scripts(base, below, above) if width(Scripts(_CLOSE, below, above)) < room / 2:
            *first, last = _pieces(base, room / 2)
            yield from (*first, Scripts(last, below, above))
            return
        case Scripts(base, below, above):
            parts = [base]
            for mark, script in (("_", below), ("^", above)):
                parts += [Atom(mark, "upright"), *_opened(script, room)] if script else []
        case Matrix(rows):
            parts = [on_one_line(rows)]
        case Atom(text, "text" | "upright" as role):
            yield from (Atom(bit, role) for bit in re.findall(r".{1,14}(?:\s|$)|.{1,14}", text))
            return
        case _:
            yield maths
            return
    for part in parts:
        yield from _pieces(part, room)


def _one_column(rows: tuple[tuple[Math, ...], ...]) -> Matrix:
    """A choice with each long condition under its value."""
    lines: list[tuple[Math, ...]] = []
    for value, *conditions in rows:
        if sum(map(width, (value, *conditions))) < 15:
            lines.append((row(value, Space(1), *conditions),))
        else:
            lines += [(value,), (row(Space(_HANG), *conditions),)]
    return Matrix(tuple(lines), left_aligned=True)


def _as_one(maths: Math, room: float) -> list[Math]:
    return [maths] if isinstance(maths, Atom | Link | Fenced) else _opened(maths, room)


def _opened(body: Math, room: float, opener: str = "(", closer: str = ")") -> list[Math]:
    """The pieces of `body`, between brackets as tall as the tallest of them."""
    pieces = list(_pieces(body, room))
    em = round(_height(Row(tuple(pieces))), 1)
    ends = Atom(opener, "open"), Atom(closer, "close")
    first, last = (Tall(end, em) if em > 1 and end.text else end for end in ends)
    return [first, *pieces, last]
