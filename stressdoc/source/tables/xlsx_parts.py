"""What calamine does not tell of an .xlsx file: its size, error values and unsaved formulas."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from xml.etree import ElementTree
from xml.parsers import expat

from stressdoc.diagnostics import InputError
from stressdoc.source.tables.sheet import (
    Cell,
    Percentage,
    Scaled,
    Unsaved,
    check_size,
    column_number,
)

MAX_UNPACKED = 1_000_000_000
_MAX_SMALL_PART = 50_000_000
_BUILT_IN_FORMATS: dict[str | None, str] = {"9": "0%", "10": "0.00%"}
Format = Callable[[float], Cell]


def misleading_format(code: str) -> Format | None:
    """What marks a number, where this format shows it at another size than it has."""
    code = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', " ", code)
    if re.search(r"[0#?],+(?![,0#?])", code):
        return lambda number: Scaled(f"{number:.15g}")
    return Percentage if "%" in code else None


class Package:
    def __init__(self, content: bytes, file: str) -> None:
        self._zip, self._file = zipfile.ZipFile(io.BytesIO(content)), file
        self._parts = {
            part.filename.replace("\\", "/").lower(): part for part in self._zip.filelist
        }
        self._check_unpacked(sum(part.file_size for part in self._zip.filelist), MAX_UNPACKED)
        workbook = self._tree("xl/workbook.xml")
        targets = {
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
            for link in self._tree("xl/_rels/workbook.xml.rels")
        }
        self.sheets: dict[str, str] = {}
        """The part that holds each sheet, by the sheet's name."""
        self._hidden = set()
        for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            self.sheets[sheet.attrib["name"]] = targets[link]
            if sheet.get("state", "visible") != "visible":
                self._hidden.add(sheet.attrib["name"])
        # Libraries that cannot calculate store 0 for each formula, and set this flag.
        self._is_uncalculated = any(
            settings.get("fullCalcOnLoad") in ("1", "true")
            for settings in workbook.iterfind("{*}calcPr")
        )

    def holds_data(self, name: str) -> bool:
        return name not in self._hidden and any(scan.last_row for scan in self._scan(name, {}))

    def survey(self, name: str) -> dict[tuple[int, int], Cell]:
        """The cells that calamine would misreport, by row and column from 1."""
        for scan in self._scan(name, self._formats()):
            check_size(scan.last_row * scan.last_column, self._file)
        return scan.special

    def _scan(self, name: str, formats: dict[str, Format]) -> Iterator["_Scan"]:
        """The scan, after each block of the sheet."""
        scan, parser = _Scan(formats, self._is_uncalculated), expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = scan.start, scan.end
        parser.CharacterDataHandler = scan.text
        with self._zip.open(self._parts[self.sheets[name].lower()]) as part:
            while block := part.read(1 << 16):
                parser.Parse(block)
                yield scan
        parser.Parse(b"", True)
        yield scan

    def _formats(self) -> dict[str, Format]:
        """The misleading number formats, by style."""
        if "xl/styles.xml" not in self._parts:
            return {}
        styles = self._tree("xl/styles.xml")
        codes = _BUILT_IN_FORMATS | {
            custom.get("numFmtId"): custom.get("formatCode", "")
            for custom in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            str(index): mark
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if (mark := misleading_format(codes.get(style.get("numFmtId"), "")))
        }

    def _tree(self, name: str) -> ElementTree.Element:
        self._check_unpacked(self._parts[name].file_size, _MAX_SMALL_PART)
        return ElementTree.fromstring(self._zip.read(self._parts[name]))

    def _check_unpacked(self, size: int, limit: int) -> None:
        if size > limit:
            message = f"`{self._file}` unpacks to more than {limit // 1_000_000} MB"
            raise InputError("too-large", message, "save the table in a workbook of its own")


class _Scan:
    def __init__(self, formats: dict[str, Format], is_uncalculated: bool) -> None:
        self._formats, self._is_uncalculated = formats, is_uncalculated
        self.special: dict[tuple[int, int], Cell] = {}
        self.last_row = self.last_column = self._row = self._column = 0
        self._cell: dict[str, str] = {}
        self._content: dict[str, str] = {}
        """The text of the current cell's formula (f), value (v) or inline string (t)."""
        self._open = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self._cell, self._content = attributes, {}
            if reference := attributes.get("r", "").upper():
                letters = reference.rstrip("0123456789")
                self._row, self._column = int(reference[len(letters) :]), column_number(letters)
            else:
                self._column += 1
        elif tag in ("f", "v", "t", "is"):
            self._open, self._content[tag] = tag, ""
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0

    def text(self, text: str) -> None:
        if self._open and len(self._content[self._open]) < 100:
            self._content[self._open] += text

    def end(self, tag: str) -> None:
        self._open = ""
        if not (tag == "c" or tag.endswith(":c")) or not self._content:
            return
        self.last_row = max(self.last_row, self._row)
        self.last_column = max(self.last_column, self._column)
        kind, value = self._cell.get("t", "n"), self._content.get("v")
        place = self._row, self._column
        if "f" in self._content and self._is_unsaved(kind, value):
            self.special[place] = Unsaved("=" + self._content["f"])
        elif kind == "e":
            self.special[place] = value or "#N/A"
        elif kind == "n" and value and (mark := self._formats.get(self._cell.get("s", ""))):
            self.special[place] = mark(float(value))

    def _is_unsaved(self, kind: str, value: str | None) -> bool:
        if value is None:
            return "is" not in self._content
        if self._is_uncalculated:
            return value in ("", "0") and kind != "s"
        return not value and kind != "str"
