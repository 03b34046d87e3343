"""The name and the unit in a column's header."""

import re
from dataclasses import dataclass

from stressdoc.calc.lexer import normal_name
from stressdoc.calc.unit_parser import parse_unit
from stressdoc.calc.units import Unit
from stressdoc.diagnostics import InputError

CASE_HEADING = re.compile(
    r"(?:(?:load|sub)[ _-]?)?(?:cases?|lc|condition)(?:[ _-]?(?:id|no\.?|number|name|#))?"
    r"|(?:荷重|サブ)?ケース(?:番号|名|id|no\.?)?|荷重条件",
    re.IGNORECASE,
)
_BRACKETS = str.maketrans("［］（）【】〔〕", "[]()[][]")
_WITH_UNIT = re.compile(r"(.*?) ?(?:\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\))")
_NO_UNIT = ("", "-", "--", "–", "—", "−", "－", "1", "none")
_LONGEST = 300


@dataclass(frozen=True)
class Heading:
    name: str
    unit: str = ""
    """As it is written; empty for none."""
    conflict: str = ""
    """Another unit, which the row below gives for the same column."""
    is_blank: bool = False
    """True for an empty corner, whose name is made up."""


def read_heading(text: str, below: str = "") -> Heading:
    """`below` is the column's cell in the row of units."""
    text = text.translate(_BRACKETS)
    match = _WITH_UNIT.fullmatch(text) if len(text) < _LONGEST else None
    own = unit_text(match[2] or match[3] or "") if match else ""
    # Over a unit, the brackets of `P (min)` are part of the name.
    if not match or not match[1] or (below and match[3] and not _same(own, unit_text(below))):
        is_unit = match and match[3] != "min" and unit_text(below) and is_header_unit(own)
        if match and match[1] and is_unit:
            return Heading(normal_name(match[1]), own, unit_text(below))
        return Heading(normal_name(text), unit_text(below))
    other = unit_text(below)
    conflict = other if own and other and not _same(own, other) else ""
    return Heading(normal_name(match[1]), own or other, conflict)


def unit_text(cell: str) -> str:
    """A unit without its brackets, and empty for the signs that mean none."""
    text = cell.translate(_BRACKETS).strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1].strip()
    return "" if text.lower() in _NO_UNIT else text


def header_unit(text: str) -> Unit:
    """A unit as headers spell it, where `N m`, `N.m` and `N/mm2` are common."""
    text = re.sub(r"(?<=[A-Za-z])[ .](?=[A-Za-z])", "·", text)
    return parse_unit(re.sub(r"(?<=[A-Za-z])([234])\b(?!\.)", r"^\1", text))


def is_header_unit(text: str) -> bool:
    try:
        return bool(text) and len(text) < _LONGEST and bool(header_unit(text).factors)
    except InputError:
        return False


def _same(first: str, second: str) -> bool:
    both_known = is_header_unit(first) and is_header_unit(second)
    return first == second or (both_known and header_unit(first) is header_unit(second))
