"""A section's text as passages of words. It is read as it prints, so wrapping plays no part."""

import html
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from stressdoc.calc.lexer import normal_name
from stressdoc.calc.statements import parse_line
from stressdoc.report.compiler import program_of
from stressdoc.report.model import Headline, Report, Section
from stressdoc.revision.words import JAPANESE, WORD
from stressdoc.revision.writing import Naming, statement_text
from stressdoc.source.blocks import CodeBlock, Prose, ProseTable
from stressdoc.source.inlines import (
    CrossReference,
    Image,
    Inline,
    InlineValue,
    Latex,
    RichText,
    plain_text,
)

_PIECE = re.compile(r"(<[^>]*>)")
SLOT = re.compile(r"<(\d+)>")
_BLOCK = re.compile(r"<(/?)(p|ul|ol|li|blockquote|pre|hr)\b")
_IS_JAPANESE = re.compile(f"[{JAPANESE}]")


class Word(NamedTuple):
    text: str
    key: str
    """What is compared. It is the text, with each name as the id that it has today."""
    spaced: bool
    """Whether a space stands before it."""
    is_tag: bool = False
    inline: Inline | None = None


@dataclass(frozen=True)
class Passage:
    kind: Literal["heading", "paragraph", "caption", "row", "code", "note"]
    cells: tuple[tuple[Word, ...], ...]
    """Only a table's row has more than one."""
    place: tuple[int, int] = (0, 0)
    """Which of the section's contents it is in, and which passage of that."""
    label: str = ""
    """A heading's or a caption's. It is not printed, but it decides where links lead."""

    @cached_property
    def text(self) -> str:
        if self.kind == "row":
            return f"| {' | '.join(map(joined, self.cells))} |"
        return joined(self.cells[0]) + f" {{#{self.label}}}" * bool(self.label)

    @cached_property
    def key(self) -> tuple[str, ...]:
        cells = (" ".join(word.key for word in cell) for cell in self.cells)
        return (self.kind, *cells, *filter(None, [self.label]))


def joined(words: tuple[Word, ...]) -> str:
    """A space beside a Japanese character comes from wrapping, and is dropped."""
    pieces: list[str] = []
    for word in words:
        if word.text in ("<p>", "</p>"):
            continue
        if pieces and word.spaced and not _IS_JAPANESE.search(pieces[-1][-1:] + word.text[:1]):
            pieces.append(" ")
        pieces.append(word.text)
    return "".join(pieces)


class Wording:
    def __init__(self, report: Report, section: str, today: Callable[[str], str] = str) -> None:
        """`today` gives the id that a value or a section has in the newer of two revisions."""
        self._report, self._section, self._today = report, section, today

    def identify(self, name: str) -> str:
        """The id that a name in this section stands for today; any other word as it is."""
        found = program_of(self._report).find(self._section, tuple(name.split(".")))
        return self._today(found or name)

    def passages(self, section: Section) -> Iterator[Passage]:
        for at, content in enumerate(section.contents):
            if isinstance(content, Headline):
                marks = "#" * (content.level - section.headline.level + 1)
                words = words_of(f"{marks} {content.title}")
                yield Passage("heading", (words,), (at, 0), content.label)
            elif isinstance(content, Prose):
                source, inlines = slotted_html(content.text)
                for count, block in enumerate(blocks_of(source)):
                    yield Passage("paragraph", (self._cut(block, inlines),), (at, count))
            elif isinstance(content, CodeBlock):
                lines = [line.rstrip() for line in content.code.split("\n")]
                code = "\n".join(lines)
                yield Passage("code", ((Word(code, code, False),),), (at, 0))
            elif isinstance(content, ProseTable):
                if content.caption:
                    yield Passage(
                        "caption", self.note(content.caption).cells, (at, 0), content.label
                    )
                for count, row in enumerate(content.rows, 1):
                    cells = tuple(self._cut(*slotted_html(cell, one_line=True)) for cell in row)
                    yield Passage("row", cells, (at, count))

    def note(self, text: RichText) -> Passage:
        """A note, remark or caption: inlines, but no Markdown."""
        inlines = [piece for piece in text if not isinstance(piece, str)]
        slots = (f"<{at}>" for at in range(len(inlines)))
        source = "".join(html.escape(p) if isinstance(p, str) else next(slots) for p in text)
        return Passage("note", (self._cut(source, inlines),))

    def _cut(self, source: str, inlines: list[Inline]) -> tuple[Word, ...]:
        words: list[Word] = []
        spaced = False
        for at, piece in enumerate(_PIECE.split(source)):
            if at % 2 == 0:
                words += words_of(html.unescape(piece))
                spaced = piece[-1:].isspace()
            elif slot := SLOT.fullmatch(piece):
                inline = inlines[int(slot[1])]
                text, key = self._inline(inline, str), self._inline(inline, self.identify)
                words.append(Word(text, key, spaced, inline=inline))
            else:
                words.append(Word(piece, piece, spaced, is_tag=True))
        return tuple(words)

    def _inline(self, inline: Inline, naming: Naming) -> str:
        match inline:
            case InlineValue():
                return "{{ " + statement_text(parse_line(inline.code, inline.span), naming) + " }}"
            case CrossReference():
                return f"[#{naming(normal_name(inline.name))}]"
            case Latex():
                fence = "$$" if inline.display else "$"
                return f"{fence}{' '.join(inline.source.split())}{fence}"
            case Image():
                caption = self.note(inline.caption)
                width = f"width={inline.width_percent}%" if inline.width_percent else ""
                options = " ".join(filter(None, (inline.label and f"#{inline.label}", width)))
                picture = self._report.resolved.figures[inline][0]
                text = caption.text if naming is str else caption.key[1]
                return f"![{text}]({picture.name})" + f"{{{options}}}" * bool(options)
        return plain_text((inline,))


def words_of(text: str) -> tuple[Word, ...]:
    return tuple(Word(word, word, bool(space)) for space, word in WORD.findall(text.rstrip()))


def slotted_html(text: RichText, *, one_line: bool = False) -> tuple[str, list[Inline]]:
    """Markdown as HTML, with `<0>`, `<1>`, … where its inlines stand."""
    from stressdoc.render.prose import markdown_html

    inlines: list[Inline] = []

    def slot(inline: Inline) -> str:
        inlines.append(inline)
        return f"<{len(inlines) - 1}>"

    return str(markdown_html(text, slot, one_line=one_line)), inlines


def blocks_of(source: str) -> Iterator[str]:
    """Each paragraph, list, quotation, figure and displayed equation in slotted HTML."""
    start = depth = 0
    for tag in _PIECE.finditer(source):
        if (block := _BLOCK.match(tag[0])) and block[2] != "hr":
            depth += -1 if block[1] else 1
        if depth == 0:
            yield source[start : tag.end()]
            start = tag.end()
    if source[start:].strip():
        yield source[start:]
