"""Reads numbers as people and spreadsheets spell them, without guessing what a comma means."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from stressdoc.source.tables.sheet import Cell, Scaled, Unsaved, cell_text

_SIGNS = str.maketrans(dict.fromkeys("−–‐‑‒", "-") | dict.fromkeys("’ʼ", "'"))
_NUMERAL = re.compile(
    r"(?P<sign>[-+]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,']| (?=[0-9]))*+)"
    r"(?:[eEdD](?P<exponent>[-+]?[0-9]{1,4}))?(?: ?(?P<percent>%)| (?P<unit>[^\W\d].*|°.?))?"
)
# Digits are grouped in threes by the other mark, a space or an apostrophe.
_SPELLINGS = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}([{other} '])[0-9]{{3}}(?:\1[0-9]{{3}})*)(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}


class Numeral(NamedTuple):
    readings: dict[str, str]
    """The number as Python spells it, under each decimal mark that could be meant."""
    unit: str = ""

    @property
    def is_ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


def read_numeral(cell: Cell) -> Numeral | None:
    if not isinstance(cell, str):
        return Numeral(dict.fromkeys(".,", repr(float(cell))))
    if isinstance(cell, Unsaved | Scaled) or len(cell) > 200:
        return None
    text = cell_text(cell)
    if not text.isascii():
        # Only full-width forms are folded: NFKC as a whole would read 10³ as 103.
        text = re.sub("[！-～]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
        text = text.translate(_SIGNS)
    text = text.removeprefix("'")
    if text.startswith("(") and text.endswith(")"):  # a negative number in accounting formats
        text = "-" + text[1:-1]
    if not (match := _NUMERAL.fullmatch(text)):
        return None
    digits, exponent = match["digits"], f"e{match['exponent']}" if match["exponent"] else ""
    readings = {}
    for mark, spelling in _SPELLINGS.items():
        if (spelt := spelling.fullmatch(digits)) and not (exponent and spelt[1]):
            bare = digits.replace(spelt[1], "") if spelt[1] else digits
            readings[mark] = match["sign"].lstrip("+") + bare.replace(",", ".") + exponent
    return Numeral(readings, match["percent"] or match["unit"] or "") if readings else None


def marks_shown(numerals: Iterable[Numeral | None]) -> set[str]:
    """The decimal marks that these numbers prove: `1,5` proves one, and `1,500` does not."""
    return {mark for n in numerals if n and len(n.readings) == 1 for mark in n.readings}
