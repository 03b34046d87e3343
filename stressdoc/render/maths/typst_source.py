"""Prints maths as Typst source. All text goes in as strings or escapes, never as markup."""

import re
from functools import lru_cache

from stressdoc.render.maths.model import (
    Accent,
    Atom,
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
)

PRELUDE = """
#let lnk(place, body) = link(str(place), body)
#let gap(size) = h(size * 1em)
#let bin(body) = math.class("binary", body)
#let ord(body) = math.class("normal", body)
#let pre(body) = math.class("unary", body)
"""
# An empty comment parts two tokens without putting a space between them.
_JOIN = "/**/"
_WIDE_MARKS = {"‾": "overline", "_": "underline", "⏞": "overbrace", "⏟": "underbrace"}
_PLAIN = re.compile(r"[^ 0-9A-Za-z.,]")


def _escaped(text: str) -> str:
    return "".join(f"\\u{{{ord(letter):x}}}" for letter in text)


def _string(text: str) -> str:
    return '"' + _PLAIN.sub(lambda odd: _escaped(odd[0]), text) + '"'


@lru_cache(maxsize=65536)
def _atom(atom: Atom) -> str:
    text, role = atom
    if text and not text.strip("′"):
        return f"primes(#{len(text)})"
    if len(text) != 1 or role in ("text", "number"):
        return f"italic({_string(text)})" if role == "italic" else _string(text)
    letter = _escaped(text)
    if role == "comma":  # wide enough that 1, 500 is never read as 1,500
        return f"{letter}{_JOIN}gap(#0.15)"
    forms = {
        "italic": f"italic({letter})",
        "upright": f"ord(upright({letter}))",
        "binary": f"bin({letter})",
        "sign": f"pre({letter})",
        "open": f'class("opening",{letter})',
        "close": f'class("closing",{letter})',
    }
    return forms.get(role, letter)


def _is_japanese(maths: Math) -> bool:
    if isinstance(maths, Link):
        return _is_japanese(maths.body)
    if isinstance(maths, Row):
        return bool(maths.items) and _is_japanese(maths.items[-1])
    return isinstance(maths, Atom) and "⿿" < maths.text[-1:] <= "\uffef"


class TypstPrinter:
    def __init__(self) -> None:
        self.anchors: list[str] = []
        """Where each link leads. In the source, a link's address is its place in this list."""

    def __call__(self, maths: Math) -> str:
        match maths:
            case Atom():
                return _atom(maths)
            case Row(items):
                return _JOIN.join([self(item) for item in items]) or '""'
            case Space(em):
                return f"gap(#({em:g}))"
            case Link(body, anchor):
                self.anchors.append(anchor)
                return f"lnk(#{len(self.anchors) - 1},{self(body)})"
            case Scripts(base, below, above, stacked):
                is_prime = isinstance(above, Atom) and not above.text.strip("′")
                places = (("b", below), ("tr" if is_prime else "t", above))
                scripts = "".join(f",{place}:{self(script)}" for place, script in places if script)
                # Typst lifts a power by the height of a box, but by a fixed amount for text.
                is_tall = above and _is_japanese(base)
                start = f"std.box({self(base)})" if is_tall else self(base)
                return f"attach({'limits' if stacked else 'scripts'}({start}){scripts})"
            case Fraction(top, bottom, True):
                return f"frac({self(top)},{self(bottom)})"
            case Fraction(top, bottom):
                return self(Matrix(((top,), (bottom,))))
            case Fenced(opener, body, closer):
                start, end = (_escaped(mark) or '""' for mark in (opener, closer))
                return f"lr({start}{_JOIN}{self(body)}{_JOIN}{end})"
            case Tall(Atom(text, role), em):
                side = "opening" if role == "open" else "closing"
                return f'class("{side}",stretch({_escaped(text)},size:#{em:g}em))'
            case Root(body, degree):
                return f"root({self(degree)},{self(body)})" if degree else f"sqrt({self(body)})"
            case Accent(base, mark) if mark in _WIDE_MARKS:
                return f"{_WIDE_MARKS[mark]}({self(base)})"
            case Accent(base, mark):
                return f"accent({self(base)},#{_string(mark)})"
            case Matrix(rows, left_aligned):
                lines = ";".join(",".join(self(cell) for cell in cells) for cells in rows)
                align = "left" if left_aligned else "center"
                return f"mat(delim:#none,align:#{align},column-gap:#1em,row-gap:#0.45em,{lines})"
            case Phantom(body):
                return f"std.hide({self(body)})"
        raise TypeError(maths)
