"""Typeset maths as a tree. Named tuples, because a large report makes a million of them."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias

Role = Literal[
    "italic",
    "upright",
    "number",
    "text",
    "binary",
    "relation",
    "sign",
    "open",
    "close",
    "comma",
    "operator",  # from LaTeX, spaced as its character usually is
]


class Atom(NamedTuple):
    text: str
    role: Role


class Space(NamedTuple):
    em: float


class Row(NamedTuple):
    items: tuple["Math", ...]


class Fraction(NamedTuple):
    top: "Math"
    bottom: "Math"
    rule: bool = True


class Root(NamedTuple):
    body: "Math"
    degree: "Math | None" = None


class Scripts(NamedTuple):
    base: "Math"
    below: "Math | None" = None
    above: "Math | None" = None
    stacked: bool = False
    """Under and over the base, as the limits of a sum are."""


class Accent(NamedTuple):
    base: "Math"
    mark: str


class Fenced(NamedTuple):
    opener: str
    body: "Math"
    closer: str


class Tall(NamedTuple):
    """One bracket of a pair that a line break has parted, stretched to a height in em."""

    bracket: Atom
    em: float


class Matrix(NamedTuple):
    rows: tuple[tuple["Math", ...], ...]
    left_aligned: bool = False


class Link(NamedTuple):
    body: "Math"
    anchor: str


class Phantom(NamedTuple):
    """Takes the room of its body and shows nothing."""

    body: "Math"


Math: TypeAlias = (
    Atom
    | Space
    | Row
    | Fraction
    | Root
    | Scripts
    | Accent
    | Fenced
    | Tall
    | Matrix
    | Link
    | Phantom
)


class Equation(NamedTuple):
    """Parts in a row, such as `f`, `= P/A` and `= 5 MPa`. Lines break between them."""

    parts: tuple[Math, ...]
    inline: bool = False
    number: str = ""
    size: float = 1.0
    """Against the usual size of maths."""


def row(*items: Math) -> Math:
    return items[0] if len(items) == 1 else Row(items)


def bracketed(body: Math) -> Fenced:
    return Fenced("(", body, ")")


def characters(maths: object) -> Iterator[str]:
    """Every piece of text that is drawn."""
    if isinstance(maths, Atom):
        yield maths.text
    elif isinstance(maths, tuple):
        for part in maths:
            yield from characters(part)
