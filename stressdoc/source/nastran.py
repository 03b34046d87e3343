"""Element forces from Nastran's printed output (.f06), which is read as a stream.

One pass checks the run and notes where each page of forces is. Each request then reads only the
pages that can hold its elements.
"""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

from stressdoc.diagnostics import InputError, Span
from stressdoc.source.digest import file_digest

COLUMNS = {
    "CROD": ("axial", "torque"),
    "CBAR": ("M_A1", "M_A2", "M_B1", "M_B2", "V_1", "V_2", "axial", "torque"),
    "CBUSH": ("F_x", "F_y", "F_z", "M_x", "M_y", "M_z"),
}
_LONGEST_LINE = 4096
_SPACED_TITLE = re.compile(rb"[A-Z] [A-Z] [A-Z] [A-Z] ")
_FORCE_TITLE = re.compile(rb"(COMPLEX)?FORCESIN(?:ROD|BAR|BUSH)ELEMENTS\((CROD|CBAR|CBUSH)\)")
_SUBCASE = re.compile(
    rb"  (?:SUBCASE|SUBCOM|SYMCOM|SYM|REPCASE) +(?:= *)?(\d{1,9})(?: +STEP +\d+)?\s*$"
)
_ECHOED_SUBCASE = re.compile(rb"\d+ +SUB(?:CASE|COM)[ =]+(\d{1,9})\s*(?:\$.*\s*)?", re.IGNORECASE)
_NOT_STATIC = re.compile(rb"[ 0] *(ELEMENT-ID|EIGENVALUE|FREQUENCY|TIME|LOAD STEP) *=")
_FATAL = re.compile(rb"[ 01+]? *(?:[*^][*^ ]{2,} *(?:[A-Z]+ )?FATAL|FATAL ERROR)")
_END = re.compile(rb"[ 01\f]? *\* ?\* ?\* *END OF JOB")
_RUN_AGAIN = "correct the model and run it again"


class Forces(NamedTuple):
    subcase: int
    element: int
    values: tuple[float, ...]
    line: int


@dataclass(slots=True)
class _Page:
    kind: str
    subcase: int
    line: int
    """Of its title."""
    start: int
    not_static: str
    """The words that show that it holds something other than one static solution."""
    end: int = 0
    lowest: float = math.inf
    highest: float = 0


class PrintFile:
    def __init__(self, path: Path, name: str) -> None:
        self._path, self.name = path, name
        self._pages: list[_Page] = []
        self.subcases: set[int] = set()
        try:
            with path.open("rb") as stream:
                self._check_is_text(stream.read(1 << 16))
                stream.seek(0)
                self._index(stream)
            self.digest = file_digest(path)
        except OSError as error:
            message = f"cannot read `{name}`: {error.strerror}"
            raise InputError("unreadable-file", message, "check its permissions") from None

    @property
    def kinds(self) -> set[str]:
        return {page.kind for page in self._pages}

    def forces(
        self, kind: str, elements: Collection[int], subcases: Collection[int]
    ) -> Iterator[Forces]:
        wanted = set(elements)
        with self._path.open("rb") as stream:
            for page in self._pages:
                if page.kind != kind or page.subcase not in subcases:
                    continue
                if page.not_static:
                    message = f"these {kind} forces are not one static solution ({page.not_static})"
                    hint = "print static subcases in SORT1 order, and choose them with `subcase=`"
                    raise InputError("nastran", message, hint, Span(self.name, page.line))
                if any(page.lowest <= element <= page.highest for element in wanted):
                    yield from self._read(stream, page, wanted)

    def _check_is_text(self, start: bytes) -> None:
        if b"\0" in start[:400] or (b"\r" in start and b"\n" not in start):
            message = f"`{self.name}` is binary, or was saved as UTF-16 or with CR line ends"
            raise InputError("nastran", message, "give the .f06 file as Nastran wrote it")

    def _index(self, stream: BinaryIO) -> None:
        page: _Page | None = None
        offset = number = 0
        subcase, not_static, ended = 1, "", False
        for number, line in enumerate(iter(partial(stream.readline, _LONGEST_LINE), b""), 1):
            offset += len(line)
            # The first character is for the printer: 1 starts a page, 0 leaves a line.
            control, text = line[:1], line[1:].lstrip()
            if text[:1].isdigit() and control in b" 0":
                fields = text.split()
                if page and fields[0].isdigit():
                    for field in fields[:4:3] if page.kind == "CROD" else fields[:1]:
                        element = int(field) if field.isdigit() else page.lowest
                        page.lowest = min(page.lowest, element)
                        page.highest = max(page.highest, element)
                    page.end = offset
                    continue
                if control == b" ":
                    # A subcase that printed nothing shows only in the echo of the case control.
                    if echoed := _ECHOED_SUBCASE.fullmatch(text):
                        self.subcases.add(int(echoed[1]))
                    continue
            if control in b"1\f":
                page, not_static = None, ""
            if not text:
                continue
            if page and page.end:
                page = None
            if b"FATAL" in line and _FATAL.match(line):
                fatal = " ".join(text.decode("latin-1").strip("*^ ").split())[:100]
                message = f"the Nastran run failed: {fatal}"
                raise InputError("nastran", message, _RUN_AGAIN, Span(self.name, number))
            if control == b"0" and (heading := _SUBCASE.search(line)):
                subcase = int(heading[1])
                self.subcases.add(subcase)
            elif _SPACED_TITLE.match(text):
                page = None
                if title := _FORCE_TITLE.fullmatch(b"".join(text.split())):
                    not_static = "complex" if title[1] else not_static
                    page = _Page(title[2].decode(), subcase, number, offset, not_static)
                    self._pages.append(page)
                    self.subcases.add(subcase)
                    ended = False
            elif marker := _NOT_STATIC.match(line):
                not_static = f"{marker[1].decode()} = …"
            elif _END.match(line):
                ended = True
        if not ended:
            message = "the file does not reach END OF JOB: it is cut short, or not Nastran output"
            hint = "wait for the run to finish, and copy its whole .f06 file"
            raise InputError("nastran", message, hint, Span(self.name, max(number, 1)))

    def _read(self, stream: BinaryIO, page: _Page, wanted: set[int]) -> Iterator[Forces]:
        stream.seek(page.start)
        size, number = len(COLUMNS[page.kind]) + 1, page.line
        while stream.tell() < page.end and (line := stream.readline(_LONGEST_LINE)):
            number += 1
            fields = line[1:].decode("latin-1").split()
            if not (fields and fields[0].isdecimal()):
                continue
            try:
                if len(fields) != size and (page.kind, len(fields)) != ("CROD", 2 * size):
                    raise ValueError
                for start in range(0, len(fields), size):
                    if (element := int(fields[start])) in wanted:
                        values = tuple(map(_number, fields[start + 1 : start + size]))
                        yield Forces(page.subcase, element, values, number)
            except ValueError:
                message = f"this line of {page.kind} forces is damaged, or holds no real numbers"
                raise InputError("nastran", message, _RUN_AGAIN, Span(self.name, number)) from None


def _number(field: str) -> float:
    # Fortran drops the E when an exponent has three digits.
    number = float(re.sub(r"(?<=\d)(?=[-+]\d{3}$)", "E", field))
    if not math.isfinite(number):
        raise ValueError
    return number
