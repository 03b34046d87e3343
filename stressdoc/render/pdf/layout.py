"""Lays out one part as a PDF of its own, with its equations drawn in and its links named."""

import io
import re
from dataclasses import dataclass
from html import escape
from itertools import groupby
from typing import Any

import pikepdf

from stressdoc.diagnostics import InputError
from stressdoc.render.maths.model import Equation
from stressdoc.render.pdf import engine
from stressdoc.render.pdf.typeset import Rectangle, SetLine, typeset
from stressdoc.render.writer import MATHS_SLOT

_POINTS_PER_PIXEL = 0.75
_LEAST_LINE = 11.0
_BARE_STEP = re.compile(rf'<div class="step" id="([^"]+)">\s*{MATHS_SLOT.pattern}\s*</div>')


@dataclass(frozen=True)
class Job:
    """All that a part's pages depend on, besides the tool itself."""

    html: str
    css: str
    equations: tuple[Equation, ...]


@dataclass(frozen=True)
class LaidOut:
    """Places are a page's index and a height in points."""

    pdf: bytes
    page_count: int
    anchors: dict[str, tuple[int, float]]
    bookmarks: list[tuple[int, str, int, float]]
    """Level and title, then the place."""


def lay_out(job: Job) -> LaidOut:
    lines = typeset(job.equations)
    boxes = {f"maths-{at}-{n}": line for at, own in enumerate(lines) for n, line in enumerate(own)}

    def fill(slot: re.Match[str]) -> str:
        return _empty_boxes(int(slot[1]), job.equations[int(slot[1])], lines[int(slot[1])])

    def merge(step: re.Match[str]) -> str:
        """One bare line becomes one box, as WeasyPrint's time follows their number."""
        at = int(step[2])
        if len(lines[at]) > 1:
            return step[0]
        merged[step[1]] = boxes.pop(f"maths-{at}-0")
        box = _empty_boxes(at, job.equations[at], lines[at])
        return box.replace(f'"line" id="maths-{at}-0"', f'"line step bare" id="{step[1]}"')

    merged: dict[str, SetLine] = {}
    html = MATHS_SLOT.sub(fill, _BARE_STEP.sub(merge, job.html))
    boxes |= merged
    with engine.refusing_logged_problems():
        document = engine.render(html, job.css)
        found = [(page.anchors, page.links, page.bookmarks) for page in document.pages]
        # Links cross parts, so they are made here and not by WeasyPrint.
        for page in document.pages:
            page.anchors, page.links, page.bookmarks = {}, [], []
        pdf = pikepdf.open(io.BytesIO(document.write_pdf()))
    _refuse_system_fonts(document)

    anchors: dict[str, tuple[int, float]] = {}
    bookmarks: list[tuple[int, str, int, float]] = []
    drawn: set[str] = set()
    for index, (page, (places, links, marks)) in enumerate(zip(pdf.pages, found, strict=True)):
        sheet = _Sheet(pdf, page)
        for name, area in places.items():
            if name in boxes:
                sheet.draw(boxes[name], sheet.rectangle(area))
                drawn.add(name)
            if name in merged or name not in boxes:
                anchors.setdefault(name, (index, round(sheet.rectangle(area)[3], 2)))
        for kind, target, area, _ in links:
            sheet.link(target, sheet.rectangle(area), external=kind != "internal")
        sheet.finish()
        bookmarks += [
            (level, title, index, round(sheet.top(at[1]), 2)) for level, title, at, _ in marks
        ]
    if len(drawn) < len(boxes):
        raise InputError("layout", "the stylesheet hides an equation", "nothing may be hidden")
    pdf.save(content := io.BytesIO(), deterministic_id=True)
    return LaidOut(content.getvalue(), len(pdf.pages), anchors, bookmarks)


def _empty_boxes(at: int, equation: Equation, lines: list[SetLine]) -> str:
    boxes = []
    for n, line in enumerate(lines):
        width, height, depth = (size * line.scale for size in (line.width, line.height, line.depth))
        if equation.inline:
            style = f"width:{width:.2f}pt;height:{height:.2f}pt;vertical-align:{-depth:.2f}pt"
            boxes.append(f'<span class="maths" id="maths-{at}-{n}" style="{style}"></span>')
            continue
        number = f"({escape(equation.number)})" if equation.number and n == len(lines) - 1 else ""
        height = max(height, _LEAST_LINE)
        style = f"height:{height:.2f}pt;line-height:{height:.2f}pt"
        boxes.append(f'<div class="line" id="maths-{at}-{n}" style="{style}">{number}</div>')
    return " ".join(boxes) if equation.inline else "".join(boxes)


def _refuse_system_fonts(document: Any) -> None:
    for font in document.fonts.values():
        family = font.family.decode() if isinstance(font.family, bytes) else font.family
        if not family.startswith(("sd-", "own-")):
            message = f"the font `{family}` would come from this computer, so pages would vary"
            hint = 'put its file in the report, under a name such as "own-sans" in @font-face'
            raise InputError("system-font", message, hint)


class _Sheet:
    """One page, while equations and links are added to it."""

    def __init__(self, pdf: pikepdf.Pdf, page: pikepdf.Page) -> None:
        self.pdf, self.page = pdf, page
        self.height = float(page.mediabox[3])
        self.lines: list[tuple[SetLine, bytes]] = []
        """Each with the commands that draw it in its place."""
        self.annotations: list[pikepdf.Object] = []

    def top(self, y: float) -> float:
        return self.height - y * _POINTS_PER_PIXEL

    def rectangle(self, area: Rectangle) -> Rectangle:
        left, top, right, bottom = area
        return left * _POINTS_PER_PIXEL, self.top(bottom), right * _POINTS_PER_PIXEL, self.top(top)

    def draw(self, line: SetLine, box: Rectangle) -> None:
        scale = line.scale
        x, y = box[0], (box[1] + box[3] - line.height * scale) / 2
        if x + line.width * scale > float(self.page.mediabox[2]):
            raise InputError("layout", "an equation runs off the page", "move it out of its table")
        place = f"{scale:.4f} 0 0 {scale:.4f} {x:.2f} {y:.2f} cm".encode()
        drawing = line.page.obj["/Contents"].read_bytes()
        self.lines.append((line, b"q %b\n%b\nQ\n" % (place, drawing)))
        for anchor, (left, bottom, right, top) in line.links:
            self.link(
                anchor, (x + left * scale, y + bottom * scale, x + right * scale, y + top * scale)
            )

    def link(self, target: str, area: Rectangle, *, external: bool = False) -> None:
        text = f"<{target.encode().hex()}>"
        action = f"/A<</S/URI/URI{text}>>" if external else f"/Dest{text}"
        corners = " ".join(f"{corner:.1f}" for corner in area)
        entry = f"<</Type/Annot/Subtype/Link/F 4/Border[0 0 0]/Rect[{corners}]{action}>>"
        self.annotations.append(self.pdf.make_indirect(pikepdf.Object.parse(entry.encode())))

    def finish(self) -> None:
        if self.annotations:
            self.page.obj["/Annots"] = pikepdf.Array(self.annotations)
        if not self.lines:
            return
        # Lines that name the same fonts share one form, as joining parts costs time by the object.
        forms, commands = pikepdf.Dictionary(), ["\nQ"]
        for at, (_, group) in enumerate(groupby(self.lines, _resources)):
            run = list(group)
            form = forms[f"/Eq{at}"] = self.pdf.copy_foreign(run[0][0].page.as_form_xobject(False))
            form.write(b"".join(drawing for _, drawing in run))
            form["/BBox"] = pikepdf.Array(self.page.mediabox.as_list())
            commands.append(f"/Eq{at} Do")
        # WeasyPrint's pages share one set of resources. This page gets its own, with its equations.
        resources = pikepdf.Dictionary(dict(self.page.obj["/Resources"].items()))
        for name, existing in resources.get("/XObject", pikepdf.Dictionary()).items():
            forms[name] = existing
        resources["/XObject"] = forms
        self.page.obj["/Resources"] = resources
        self.page.contents_add(b"q\n", prepend=True)
        self.page.contents_add("\n".join(commands).encode())


def _resources(placed: tuple[SetLine, bytes]) -> tuple[int, bytes]:
    line = placed[0]
    return id(line.source), line.page.obj["/Resources"].unparse(resolved=True)
