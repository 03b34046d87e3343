"""A grid of cells that knows where in its file each one is."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from stressdoc.diagnostics import InputError, Span

MAX_CELLS = 5_000_000
SPACES = " "
"""The delimiter of text that is set out in columns."""

Cell = str | float
_ERROR_VALUE = re.compile(r"#(?:[A-Z][A-Z/0_]+[!?]|N/A|NV|#+)|Err:5\d\d")
_RANGE = re.compile(r"([A-Z]{0,3})([1-9]\d{0,7})?:([A-Z]{0,3})([1-9]\d{0,7})?")


class Unsaved(str):
    """A formula whose result the workbook does not hold."""


class Scaled(str):
    """A number that the workbook shows in thousands or millions, so its header may mean either."""


class Percentage(float):
    """A fraction that the workbook shows as a percentage: 0.15 for 15%."""


@dataclass(frozen=True)
class Sheet:
    file: str
    rows: Sequence[Sequence[Cell]]
    """They may differ in length."""
    lines: Sequence[int]
    """Each row's line in a text file, or its number in a workbook."""
    name: str = ""
    """Of a workbook's sheet."""
    delimiter: str = ""
    """Of a text file."""
    first_column: int = 0

    def span(self, row: int, column: int = 0) -> Span:
        return Span(self.file, self.lines[row], 1 if self.delimiter else self._number(column))

    def cell_name(self, row: int, column: int) -> str:
        """As a spreadsheet program shows it: `B7`, or `Loads!B7`."""
        sheet = f"{self.name}!" if self.name else ""
        return f"{sheet}{column_letters(self._number(column))}{self.lines[row]}"

    def within(self, cells: str) -> "Sheet":
        """The part that a range such as `B4:F60`, `4:60` or `B4:F` covers."""
        match = _RANGE.fullmatch(cells.replace("$", "").replace(" ", "").upper())
        if not match:
            hint = 'write range="B4:F60", or range="4:60" for whole rows; include the header'
            raise InputError("arguments", f"`{cells}` is not a range of cells", hint)
        left, top, right, bottom = match.groups()
        start = max(column_number(left) - 1, 0)
        first, last = int(top or 1), int(bottom or max(self.lines, default=0))
        kept = [row for row, line in enumerate(self.lines) if first <= line <= last]
        rows = [self.rows[row][start : column_number(right) or None] for row in kept]
        return replace(self, rows=rows, lines=[self.lines[row] for row in kept], first_column=start)

    def _number(self, column: int) -> int:
        return self.first_column + column + 1


def cell_text(cell: Cell) -> str:
    """A cell without stray spaces. A workbook's 101.0 is `101`."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", re.sub("[\u200b\u2060\ufeff\xad]", "", cell))
    # ="007" is how exports keep a spreadsheet from dropping the zeros.
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        cell = cell[2:-1]
    return " ".join(cell.split())


def fault_of(cell: Cell) -> str:
    """What is wrong with a cell that can be neither a number nor text, as the end of a sentence."""
    if isinstance(cell, Unsaved):
        return "is a formula with no saved value"
    if isinstance(cell, Scaled):
        return f"holds {cell}, but its number format shows it in thousands or millions"
    if isinstance(cell, str) and _ERROR_VALUE.fullmatch(cell.strip()):
        return f"holds the error `{cell.strip()}`"
    return ""


def check_size(cells: int, file: str) -> None:
    if cells > MAX_CELLS:
        message = f"`{file}` has more than {MAX_CELLS // 1_000_000} million cells"
        hint = "save only the rows and columns that the report needs, and clear stray far cells"
        raise InputError("too-large", message, hint)


def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


@lru_cache(maxsize=1024)
def column_number(letters: str) -> int:
    return column_number(letters[:-1]) * 26 + ord(letters[-1]) - 64 if letters else 0
