"""Sets all of a part's equations in one call of Typst, one small page a line."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import pikepdf

from stressdoc.diagnostics import InputError
from stressdoc.render import fonts
from stressdoc.render.maths.breaking import break_lines
from stressdoc.render.maths.model import Equation, Math
from stressdoc.render.maths.typst_source import PRELUDE, TypstPrinter

FONT_SIZE = 10.0
LINE_WIDTH = 400.0
"""In points. It leaves room on A4 for the indent and the equation's number."""
_TALLEST = 560.0
_BASELINE = "base"
_SETUP = f"""
#set page(width: auto, height: auto, margin: 0.5pt, fill: none)
#let kana = (name: "IPAexGothic", covers: regex("の"))
#let faces = (kana, "STIX Two Math", "STIXGeneral", "DejaVu Sans", "IPAexGothic")
#set text(font: faces, size: {FONT_SIZE}pt, top-edge: "bounds", bottom-edge: "bounds")
#set par(leading: 0pt)
#show math.equation: set text(font: faces, weight: 400)
#let mark = link("{_BASELINE}", box(width: 0.01pt, height: 0.01pt))
#let line(size, body) = page(mark + text(size * 1em, body))
"""
Rectangle = tuple[float, float, float, float]


@dataclass(frozen=True)
class SetLine:
    """One line of an equation, in points."""

    page: pikepdf.Page
    source: pikepdf.Pdf
    """Held so that `page` stays open."""
    width: float
    height: float
    depth: float
    """From the baseline down to the bottom."""
    links: tuple[tuple[str, Rectangle], ...]

    @property
    def scale(self) -> float:
        """Below 1 only for what cannot be broken, such as a very large matrix."""
        return min(1.0, LINE_WIDTH / self.width, _TALLEST / self.height)


def typeset(equations: Sequence[Equation]) -> list[list[SetLine]]:
    """Each equation's lines. Where the estimate of a width fell short, it is broken again."""
    result: list[list[SetLine]] = [[] for _ in equations]
    rooms = {at: LINE_WIDTH / FONT_SIZE / own.size for at, own in enumerate(equations)}
    for _ in range(3):
        if not rooms:
            break
        broken = {at: break_lines(equations[at], room) for at, room in rooms.items()}
        lines = iter(_compile([(m, equations[at]) for at in broken for m in broken[at]]))
        for at in broken:
            result[at] = [next(lines) for _ in broken[at]]
        widest = {at: max(line.width for line in result[at]) for at in broken}
        rooms = {
            at: rooms[at] * 0.93 * LINE_WIDTH / w for at, w in widest.items() if w > LINE_WIDTH
        }
    return result


@cache
def _fonts() -> Any:
    import typst

    folders = sorted({str(face.path.parent) for face in fonts.faces()})
    return typst.Fonts(
        include_system_fonts=False, include_embedded_fonts=False, font_paths=list(folders)
    )


def _compile(lines: Sequence[tuple[Math, Equation]]) -> list[SetLine]:
    import typst

    printer = TypstPrinter()
    source = [_SETUP, PRELUDE]
    for maths, equation in lines:
        style = "inline" if equation.inline else "display"
        source.append(f"#line({equation.size},${style}({printer(maths)})$)\n")
    try:
        compiler = typst.Compiler("".join(source).encode(), font_paths=_fonts())
        content = compiler.compile(format="pdf", timestamp=0, pdf_tags=False)
    except typst.TypstError as error:
        hint = "simplify the most deeply nested formula or LaTeX"
        raise InputError("typeset", f"cannot typeset an equation: {error.message}", hint) from None
    assert isinstance(content, bytes)
    document = pikepdf.open(io.BytesIO(content))
    return [_measure(page, document, printer.anchors) for page in document.pages]


def _measure(page: pikepdf.Page, document: pikepdf.Pdf, anchors: list[str]) -> SetLine:
    entry = page.obj
    _, _, width, height = map(float, entry["/MediaBox"].as_list())
    areas: dict[str, Rectangle] = {}
    # A symbol and its subscript come as two links, which are joined into one.
    for annotation in entry["/Annots"].as_list():
        address = str(annotation["/A"]["/URI"])
        left, bottom, right, top = map(float, annotation["/Rect"].as_list())
        if before := areas.get(address):
            left, bottom = min(left, before[0]), min(bottom, before[1])
            right, top = max(right, before[2]), max(top, before[3])
        areas[address] = left, bottom, right, top
    depth = areas.pop(_BASELINE)[1]
    links = tuple((anchors[int(address)], area) for address, area in areas.items())
    return SetLine(page, document, width, height, depth, links)
