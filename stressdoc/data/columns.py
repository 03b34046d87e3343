"""The columns of a sheet, read as numbers or text. Every refusal names its cell."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from stressdoc.calc.arithmetic import convert
from stressdoc.calc.units import PLAIN, Unit
from stressdoc.calc.values import Quantity
from stressdoc.data.headings import Heading, header_unit, is_header_unit
from stressdoc.data.layout import Layout
from stressdoc.diagnostics import InputError
from stressdoc.source.tables.numerals import Numeral, marks_shown, read_numeral
from stressdoc.source.tables.sheet import (
    Cell,
    Percentage,
    Scaled,
    Sheet,
    Unsaved,
    cell_text,
    fault_of,
)

Rows = NDArray[np.intp]
_NOT_IN_PLAIN_NUMBERS = re.compile(r"[^-+.0-9eE \n]")
_PLACEHOLDERS = frozenset(
    ("", "-", "–", "—", "?", "n/a", "na", "nan", "null", "none", "tbd", "inf")
)
_SAMPLE = 1000
_CURES: dict[type, str] = {
    Unsaved: "open the workbook in a spreadsheet program, recalculate it and save it",
    Scaled: "give it the format General, and check the unit in its header",
}
_DECIMAL = 'decimal="." if commas group thousands, or decimal="," if they are decimal commas'


class Column:
    """Rows are counted within the table's body."""

    def __init__(self, columns: "Columns", position: int, heading: Heading) -> None:
        self._columns, self._position = columns, position
        self.heading = heading

    @cached_property
    def cells(self) -> list[Cell]:
        at, rows = self._position, self._columns.rows
        cells = [row[at] if at < len(row) else "" for row in rows]
        if self.heading.unit == "%":
            return [100 * cell if isinstance(cell, Percentage) else cell for cell in cells]
        return cells

    @cached_property
    def texts(self) -> list[str]:
        return list(map(cell_text, self.cells))

    @cached_property
    def numerals(self) -> list[Numeral | None]:
        return list(map(read_numeral, self.cells))

    @cached_property
    def _words_and_numbers(self) -> tuple[int, int]:
        """How many of the first cells hold each. Blanks and errors are neither."""
        words = numbers = 0
        for cell in self.cells[:_SAMPLE]:
            numeral = read_numeral(cell)
            if numeral and (not numeral.unit or is_header_unit(numeral.unit)):
                numbers += 1
            elif not fault_of(cell) and cell_text(cell).lower() not in _PLACEHOLDERS:
                words += 1
        return words, numbers

    @property
    def is_numeric(self) -> bool:
        words, numbers = self._words_and_numbers
        return is_header_unit(self.heading.unit) or numbers >= words

    @property
    def holds_names(self) -> bool:
        return self._words_and_numbers[0] > 0 and not is_header_unit(self.heading.unit)

    @cached_property
    def is_row_count(self) -> bool:
        """Whether it holds 0, 1, 2, … or 1, 2, 3, … in any order, under no header."""
        if not self.heading.is_blank:  # pandas and R write such a column
            return False
        start = int("0" not in self.texts)
        return set(self.texts) == {str(start + row) for row in range(len(self.texts))}

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that its own cells prove."""
        return marks_shown(self.numerals) if self.is_numeric else set()

    def text(self, row: int) -> str:
        return cell_text(self.cells[row])

    def checked_texts(self, rows: Rows) -> list[str]:
        texts = self.texts
        chosen: list[int] = rows.tolist()
        for row in chosen:
            if texts[row].startswith(("#", "=", "Err:")):
                self._refuse_fault(row)
        return [texts[row] for row in chosen]

    def numbers(self, rows: Rows) -> Quantity:
        unit = self.unit
        if self._plain_numbers is not None:
            return Quantity(self._plain_numbers[rows], None, unit)
        return Quantity(np.array([self.number(row) for row in rows.tolist()], float), None, unit)

    def number(self, row: int) -> float:
        """One cell, in the column's unit."""
        if self._plain_numbers is not None:
            return float(self._plain_numbers[row])
        numeral = self.numerals[row]
        if numeral is None or (numeral.unit and not is_header_unit(numeral.unit)):
            self._refuse_other_than_number(row)
        number = float(self._reading(row, numeral))
        if not math.isfinite(number):
            self.refuse(row, "is too large a number", "check its exponent")
        if not numeral.unit and self._unit_in_cells:
            self.refuse(row, "has no unit, unlike others", "put the unit in the header: P [kN]")
        if not numeral.unit:
            return number
        try:
            given = Quantity(np.float64(number), None, header_unit(numeral.unit))
            return float(convert(given, self.unit).data)
        except InputError:
            self.refuse(row, f"is in {numeral.unit}, unlike its column", "correct the unit")

    @cached_property
    def unit(self) -> Unit:
        heading, columns = self.heading, self._columns
        span = columns.sheet.span(columns.layout.header, self._position)
        if heading.conflict:
            message = f"`{heading.name}` has two units, {heading.unit} and {heading.conflict}"
            raise InputError("table", message, "give the unit once", span)
        if not heading.unit:
            return header_unit(self._unit_in_cells) if self._unit_in_cells else PLAIN
        try:
            return header_unit(heading.unit)
        except InputError as error:
            message = f"the column `{heading.name}` has the unknown unit `{heading.unit}`"
            hint = "end the header with a unit from docs/units.md, or with [-] for none"
            hint = error.hint if error.hint.startswith("did you mean") else hint
            raise InputError("unknown-unit", message, hint, span) from None

    def refuse(self, row: int, problem: str, hint: str, code: str = "bad-cell") -> NoReturn:
        columns = self._columns
        at, labels = columns.layout.body[row], columns.label
        label = labels.texts[row][:60] if labels and labels is not self else ""
        where = f"`{self.heading.name}`" + (f" of `{label}`" if label else "")
        message = f"cell {self.cell_name(row)} ({where}) {problem}"
        raise InputError(code, message, hint, columns.sheet.span(at, self._position))

    def cell_name(self, row: int) -> str:
        return self._columns.sheet.cell_name(self._columns.layout.body[row], self._position)

    @cached_property
    def _unit_in_cells(self) -> str:
        """The first unit in its cells, where the header gives none. A percentage is plain."""
        if self.heading.unit or self._plain_numbers is not None:
            return ""
        units = (numeral.unit for numeral in self.numerals if numeral)
        return next((unit for unit in units if unit != "%" and is_header_unit(unit)), "")

    @cached_property
    def _plain_numbers(self) -> NDArray[np.float64] | None:
        """The whole column at once, where no cell needs a closer look."""
        cells, columns = self.cells, self._columns
        texts = "\n".join([cell for cell in cells if isinstance(cell, str)])
        if _NOT_IN_PLAIN_NUMBERS.search(texts) or Scaled in map(type, cells):
            return None
        if "." in texts:
            proves_point = re.search(r"\.(?!\d{3}\b)|\b0\.|\d{4}\.", texts)
            if columns.decimal == ",":
                return None
            is_open = not (proves_point or columns.decimal)
            if is_open and (columns.may_write_commas or self._may_group_with_points):
                return None
        with suppress(ValueError):
            numbers = np.array(cells, dtype=float)
            return numbers if np.isfinite(numbers).all() else None
        return None

    def _reading(self, row: int, numeral: Numeral) -> str:
        readings = numeral.readings
        if len(readings) == 2 and not numeral.is_ambiguous:
            return readings["."]
        if self._mark in readings:
            return readings[self._mark]
        text = self.texts[row]
        if self._columns.decimal:
            problem = f'holds `{text}`, which is no number with decimal="{self._mark}"'
            self.refuse(row, problem, "correct the cell or the option")
        if self.marks:
            problem = f"holds `{text}`, in a column with both decimal points and decimal commas"
            self.refuse(row, problem, "use one of them throughout", "ambiguous-number")
        values = " or ".join(f"{float(reading):.12g}" for reading in readings.values())
        problem = f"is ambiguous: `{text}` could be {values}"
        return self.refuse(row, problem, f"add {_DECIMAL}", "ambiguous-number")

    @cached_property
    def _mark(self) -> str:
        """The column's decimal mark, or "" where the file does not settle it."""
        columns = self._columns
        if columns.decimal:
            return columns.decimal
        if len(self.marks) == 2:  # the odd one out is refused
            marks = [m for n in self.numerals if n and len(n.readings) == 1 for m in n.readings]
            return max(".,", key=marks.count)
        if self.marks:
            return min(self.marks)
        delimiter = columns.sheet.delimiter
        unclear = [
            t for t, n in zip(self.texts, self.numerals, strict=True) if n and n.is_ambiguous
        ]
        has_commas = any("," in text for text in unclear)
        if delimiter == "," and not has_commas and columns.marks != {","}:
            return "."
        if self._may_group_with_points and "," not in columns.marks:
            return "." if columns.marks and delimiter != ";" else ""
        # Semicolons come from places that write decimal commas, whatever another column holds.
        if len(columns.marks) == 1 and not (
            delimiter == ";" and has_commas and "." in columns.marks
        ):
            return min(columns.marks)
        if columns.marks or delimiter == ";":
            return ""
        return (
            "." if not has_commas or (delimiter == "," and self._groups_thousands(unclear)) else ""
        )

    @cached_property
    def _may_group_with_points(self) -> bool:
        """`950` beside `1.500` is how places with decimal commas write whole numbers."""
        if self._columns.sheet.delimiter == ",":
            return False
        texts = "\n".join(self.texts)
        has_hundreds = re.search(r"(?m)^-?[1-9]\d\d$", texts)
        return bool(has_hundreds and "," not in texts and not re.search(r"\d{4}", texts))

    def _groups_thousands(self, unclear: Sequence[str]) -> bool:
        """No format writes both `950` and `12,000` with a decimal comma."""
        has_whole = any(re.fullmatch(r"-?[1-9]\d{0,2}", text) for text in self.texts)
        has_ungrouped = any(re.fullmatch(r"-?\d{4,}", text) for text in self.texts)
        return has_whole and not has_ungrouped and any(text.endswith("0") for text in unclear)

    def _refuse_fault(self, row: int) -> None:
        if fault := fault_of(self.cells[row]):
            self.refuse(row, fault, _CURES.get(type(self.cells[row]), "correct it at its source"))

    def _refuse_other_than_number(self, row: int) -> NoReturn:
        self._refuse_fault(row)
        text, columns = self.texts[row], self._columns
        hint = "give it a number; write 0 where there is no load"
        if sum(bool(cell_text(cell)) for cell in columns.rows[row]) == 1:
            first = columns.sheet.lines[columns.layout.header]
            last = columns.sheet.lines[columns.layout.body[max(row - 1, 0)]]
            hint += f'. If the table ends above this row, add range="{first}:{last}"'
        self.refuse(
            row, f"holds `{text[:60]}`, which is not a number" if text else "is empty", hint
        )


class Columns:
    """All columns of one table. `decimal` is the mark that the analyst stated, if any."""

    def __init__(self, sheet: Sheet, layout: Layout, decimal: str) -> None:
        self.sheet, self.layout, self.decimal = sheet, layout, decimal
        self.rows = [sheet.rows[at] for at in layout.body]
        self.by_name: dict[str, list[Column]] = {}
        for position, heading in layout.headings.items():
            self.by_name.setdefault(heading.name, []).append(Column(self, position, heading))
        self.label: Column | None = None

    @cached_property
    def marks(self) -> set[str]:
        others = [c for named in self.by_name.values() for c in named if c is not self.label]
        return set().union(*(column.marks for column in others))

    @cached_property
    def may_write_commas(self) -> bool:
        """A quick look for any sign of decimal commas, which spares reading each cell."""
        others = [c for named in self.by_name.values() for c in named if c is not self.label]
        cells = (cell for c in others if c.is_numeric for cell in c.cells if isinstance(cell, str))
        signs = re.search(r"[,，．]|\.\d+\.", "\n".join(cells))
        return self.sheet.delimiter == ";" or signs is not None

    def named(self, name: str) -> Column:
        column, *twins = self.by_name[name]
        if twins:
            message = f"{len(twins) + 1} columns are headed `{name}`"
            hint = "rename them, or leave one out with `range=`"
            raise InputError("table", message, hint, self.sheet.span(self.layout.header))
        return column
