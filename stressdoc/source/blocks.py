"""Cuts a Markdown file into headings, calculations, code, tables and prose."""

import re
from dataclasses import dataclass

from stressdoc.diagnostics import Diagnostics, Span, closest
from stressdoc.source.inlines import RichText, scan, scan_plain

MAX_NESTING = 100


@dataclass(frozen=True)
class Heading:
    level: int
    title: str
    label: str
    span: Span


@dataclass(frozen=True)
class CalcBlock:
    code: str
    span: Span
    """The first line of the code."""


@dataclass(frozen=True)
class CodeBlock:
    code: str
    span: Span


@dataclass(frozen=True)
class Prose:
    """Markdown, with its inlines already found."""

    text: RichText
    span: Span


@dataclass(frozen=True)
class ProseTable:
    """A Markdown table. It is numbered when it has a caption."""

    rows: tuple[tuple[RichText, ...], ...]
    alignments: tuple[str, ...]
    caption: RichText
    label: str
    span: Span


Block = Heading | CalcBlock | CodeBlock | Prose | ProseTable

_FENCE = re.compile(r"\s*(`{3,}+|~{3,}+)([^`]*)$")
_BURIED_CALC = re.compile(r"[\s>*+\-\d.]*(```+|~~~+|'''|´´´|｀｀｀)\s*calc\s*$", re.IGNORECASE)
_HEADING = re.compile(r" {0,3}(#{1,6})\s+(\S.*)$")
_UNDERLINE = re.compile(r" {0,3}(={3,}|-{3,})\s*$")
_LABEL = re.compile(r"\{#([^\s{}]+)\}$")
_RULE_CELL = re.compile(r"\s*(:?)-+(:?)\s*$")
_CAPTION = re.compile(r"\s*(?:Table|表)[:：]\s*")
_NESTING = re.compile(r"(?:\s*+(?:>|[-*+]\s|\d+\.\s))*+")
_ALIGNMENTS = {("", ":"): "right", (":", ":"): "center"}


def read_blocks(text: str, file: str, found: Diagnostics) -> tuple[Block, ...]:
    return _Splitter(text.split("\n"), file, found).split()


class _Splitter:
    def __init__(self, lines: list[str], file: str, found: Diagnostics) -> None:
        self.lines, self.file, self.found = lines, file, found
        self.blocks: list[Block] = []
        self.prose_start = 0

    def split(self) -> tuple[Block, ...]:
        at = 0
        while at < len(self.lines):
            end = self.fence(at) or self.heading(at) or self.table(at)
            if end:
                at = self.prose_start = end
            else:
                self.check_prose_line(at)
                at += 1
        self.end_prose(len(self.lines))
        return tuple(self.blocks)

    def span(self, at: int) -> Span:
        return Span(self.file, at + 1, 1, len(self.line(at)))

    def line(self, at: int) -> str:
        return self.lines[at] if 0 <= at < len(self.lines) else ""

    def end_prose(self, end: int) -> None:
        """Close the running prose. Each paragraph is scanned alone, so a stray `$` stays local."""
        text = "\n".join(
            line if line.strip() else "" for line in self.lines[self.prose_start : end]
        )
        pieces: list[RichText] = []
        line = self.prose_start + 1
        for paragraph in re.split(r"(\n{2,})", text) if text.strip() else ():
            pieces.append(scan(paragraph, Span(self.file, line), self.found))
            if _unclosed_links(paragraph) > MAX_NESTING:  # Markdown would take quadratic time
                message = f"links nest past {MAX_NESTING} levels"
                self.found.error("too-deep", message, "close each with )", self.span(line - 1))
            line += paragraph.count("\n")
        if pieces:
            joined = tuple(piece for paragraph in pieces for piece in paragraph)
            self.blocks.append(Prose(joined, self.span(self.prose_start)))

    def check_prose_line(self, at: int) -> None:
        line = self.lines[at]
        if _BURIED_CALC.match(line):
            hint = "start the block with three backticks (```calc) on a line of their own"
            self.found.error("syntax", "this calculation would not be run", hint, self.span(at))
        markers = _NESTING.match(line)
        if markers and len(markers[0].replace(">", "> ").split()) > MAX_NESTING:
            message = f"lists and quotes nest past {MAX_NESTING} levels"
            self.found.error("too-deep", message, "flatten them", self.span(at))

    def fence(self, at: int) -> int:
        if not (opening := _FENCE.match(self.lines[at])):
            return 0
        self.end_prose(at)
        marker, language = opening[1], opening[2].strip(" \t\u00a0\u3000{}.").lower()
        end = at + 1
        while end < len(self.lines):
            closing = self.lines[end].strip()
            if closing.startswith(marker) and not closing.strip(marker[0]):
                break
            end += 1
        else:
            hint = f"end the block with {marker} on a line of its own"
            self.found.error("syntax", "this block is never closed", hint, self.span(at))
            return end
        if language != "calc" and language and closest(language.split()[0][:5], ["calc"]):
            message = f"a block marked `{language}` is printed, not calculated"
            hint = "mark it `calc` and nothing else, or `text` if it is only to be printed"
            self.found.error("syntax", message, hint, self.span(at))
        kind = CalcBlock if language == "calc" else CodeBlock
        self.blocks.append(kind("\n".join(self.lines[at + 1 : end]), self.span(at + 1)))
        return end + 1

    def heading(self, at: int) -> int:
        line = self.lines[at]
        starts_paragraph = line.strip() and (
            at == self.prose_start or not self.line(at - 1).strip()
        )
        if marked := _HEADING.match(line):
            level, title, end = len(marked[1]), marked[2].strip(), at + 1
            if (bare := title.rstrip("#")).endswith(" "):
                title = bare.strip()
        elif starts_paragraph and (underline := _UNDERLINE.match(self.line(at + 1))):
            level, title, end = 1 if "=" in underline[1] else 2, line.strip(), at + 2
        else:
            return 0
        self.end_prose(at)
        self.blocks.append(Heading(level, *_split_label(title), self.span(at)))
        return end

    def table(self, at: int) -> int:
        caption_at = None
        top = at
        if _CAPTION.match(self.lines[at]):
            caption_at, top = at, self.past_gap(at + 1)
        if "|" not in self.line(top) or "|" not in self.line(top + 1):
            return 0
        rule = [_RULE_CELL.match(cell) for _, cell in _cells(self.line(top + 1))]
        if not all(rule):
            return 0
        self.end_prose(at)
        end = top + 2
        while "|" in self.line(end):
            end += 1
        rows = tuple(self.row(row, len(rule)) for row in (top, *range(top + 2, end)))
        if caption_at is None and _CAPTION.match(self.line(below := self.past_gap(end))):
            belongs_to_next = "|" in self.line(self.past_gap(below + 1))
            if not belongs_to_next:
                caption_at, end = below, below + 1
        alignments = tuple(_ALIGNMENTS.get((cell[1], cell[2]), "left") for cell in rule if cell)
        self.blocks.append(ProseTable(rows, alignments, *self.caption(caption_at), self.span(top)))
        return end

    def past_gap(self, at: int) -> int:
        return at if self.line(at).strip() else at + 1

    def row(self, at: int, width: int) -> tuple[RichText, ...]:
        cells = _cells(self.lines[at])
        if len(cells) > width:
            message = f"this row has {len(cells)} cells, but the table has {width} columns"
            hint = "add a column, or write \\| for a bar inside a cell"
            self.found.error("syntax", message, hint, self.span(at))
        scanned = [
            scan(cell.replace("\\|", "|"), Span(self.file, at + 1, column), self.found)
            for column, cell in cells
        ]
        return (*scanned, *[()] * (width - len(cells)))

    def caption(self, at: int | None) -> tuple[RichText, str]:
        if at is None:
            return (), ""
        text = _CAPTION.sub("", self.lines[at], count=1)
        start = Span(self.file, at + 1, len(self.lines[at]) - len(text) + 1)
        caption, label = _split_label(text.strip())
        return scan_plain(caption, start, self.found), label


def _unclosed_links(text: str) -> int:
    depth = 0
    for mark in re.findall(r"\]\(|\)", text):
        depth = max(depth + (1 if mark == "](" else -1), 0)
    return depth


def _split_label(text: str) -> tuple[str, str]:
    label = _LABEL.search(text)
    return (text[: label.start()].strip(), label[1]) if label else (text, "")


def _cells(line: str) -> list[tuple[int, str]]:
    """Each cell of a table row, with its column."""
    cells, column = [], 1
    for cell in re.split(r"(?<!\\)\|", line):
        cells.append((column, cell))
        column += len(cell) + 1
    return cells[not cells[0][1].strip() : len(cells) - (not cells[-1][1].strip())]
