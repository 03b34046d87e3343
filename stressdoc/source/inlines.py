"""Finds values, citations, cross-references, maths and images inside running text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from stressdoc.diagnostics import Diagnostics, Span


@dataclass(frozen=True)
class InlineValue:
    """`{{ code }}`. The span starts at the code."""

    code: str
    span: Span


@dataclass(frozen=True)
class Citation:
    key: str
    place: str
    span: Span


@dataclass(frozen=True)
class CrossReference:
    name: str
    span: Span


@dataclass(frozen=True)
class Latex:
    source: str
    display: bool
    span: Span


@dataclass(frozen=True)
class Symbol:
    """A variable's name in generated text, typeset as it is in formulas."""

    name: str


@dataclass(frozen=True)
class Image:
    path: str
    caption: "RichText"
    label: str
    width_percent: int | None
    span: Span


Inline = InlineValue | Citation | CrossReference | Latex | Symbol | Image
RichText = tuple[str | Inline, ...]

# Every repeat is bounded or stops at its own opener, which keeps the scan linear.
_PATTERN = re.compile(
    r"""
      (?P<escape>\\[\\$\[{!`])
    | (?P<code>``[^`]+``|`[^`]+`)
    | \{\{(?P<value>[^{}]*)\}\}
    | !\[(?P<caption>(?:[^\[\]]|\[[^\[\]]*\])*+)\]
        \([ \t]*(?:<(?P<angled>[^<>\n]*)>|(?P<path>(?:[^()"\n]|\([^()\n]*\))*+))
        [ \t]*(?:"(?P<title>[^"\n]*)")?[ \t]*\)(?:\{(?P<attributes>[^{}\n]*)\})?
    | \[@(?P<citations>[^\[\]]*)\]
    | \[\#(?P<target>[^\[\]\s]+)\](?!\()
    | \$\$(?P<display>(?:[^$\\]|\\.)++)\$\$
    | \$(?![\s$])(?P<maths>(?:[^$\\]|\\.)++)(?<!\s)\$(?!\d)
    | (?P<unclosed>\{\{|\[@|!\[|\$\$)
    """,
    re.VERBOSE | re.DOTALL,
)
_FORMS = {
    "{{": "{{ name }}",
    "[@": "[@key, place]",
    "![": "![Caption](figures/file.png)",
    "$$": "$$ maths $$, with no empty line inside",
}


def scan(text: str, start: Span, found: Diagnostics) -> RichText:
    """`text` cut into plain pieces and inlines. `start` is where its first character stands."""
    pieces: list[str | Inline] = []
    done, located, line, line_start = 0, 0, start.line, 1 - start.column
    for match in _PATTERN.finditer(text):
        if match["escape"] or match["code"]:
            continue
        if breaks := text.count("\n", located, match.start()):
            line, line_start = line + breaks, text.rfind("\n", located, match.start()) + 1
        located = match.start()
        span = Span(start.file, line, match.start() - line_start + 1, len(match[0]))
        if opener := match["unclosed"]:
            hint = f"write {_FORMS[opener]}, or put a backslash before it to print it as it is"
            found.error("syntax", f"`{opener}` is not closed", hint, span)
            continue
        pieces.append(text[done : match.start()])
        pieces.extend(_inlines(match, span, found))
        done = match.end()
    pieces.append(text[done:])
    return tuple(piece for piece in pieces if piece)


def scan_plain(text: str, start: Span, found: Diagnostics) -> RichText:
    """As `scan`, for a note or caption, where no Markdown follows to undo the escapes."""
    pieces = scan(text, start, found)
    for piece in pieces:
        if isinstance(piece, Image):
            hint = "put the image in the text, on a line of its own"
            found.error("syntax", "an image cannot stand in a note or caption", hint, piece.span)
    return tuple(
        re.sub(r"\\([$\[{!])", r"\1", piece) if isinstance(piece, str) else piece
        for piece in pieces
        if not isinstance(piece, Image)
    )


def plain_text(text: RichText) -> str:
    """Rich text as it was typed, for a terminal or a bookmark."""
    return "".join(map(_as_typed, text))


def _as_typed(piece: str | Inline) -> str:
    match piece:
        case str():
            return piece
        case InlineValue():
            return "{{ " + piece.code.strip() + " }}"
        case Citation():
            return f"[@{piece.key}{', ' * bool(piece.place)}{piece.place}]"
        case CrossReference():
            return f"[#{piece.name}]"
        case Latex():
            return f"${piece.source}$"
        case Symbol():
            return piece.name
        case Image():
            return f"![{plain_text(piece.caption)}]({piece.path})"


def _inlines(match: re.Match[str], span: Span, found: Diagnostics) -> Iterator[Inline]:
    inside = span._replace(column=span.column + 2)
    if match["value"] is not None:
        code = match["value"].replace("\n", " ")
        yield InlineValue(code, inside._replace(length=len(code)))
    elif match["citations"] is not None:
        for cited in re.split(r";\s*@", match["citations"]):
            key, *place = re.split(r"[,，、\s]+", " ".join(cited.split()), maxsplit=1)
            yield Citation(key, "".join(place), span)
    elif match["target"]:
        yield CrossReference(match["target"], span)
    elif match["caption"] is not None:
        label, width = _image_attributes(match["attributes"] or "", span, found)
        caption = scan_plain(match["caption"] or match["title"] or "", inside, found)
        yield Image((match["angled"] or match["path"] or "").strip(), caption, label, width, span)
    else:
        yield Latex((match["display"] or match["maths"]).strip(), bool(match["display"]), span)


def _image_attributes(text: str, span: Span, found: Diagnostics) -> tuple[str, int | None]:
    label, width = "", None
    for attribute in text.split():
        if attribute.startswith("#"):
            label = attribute[1:]
        elif percent := re.fullmatch(r'width="?([1-9]\d?|100)%"?', attribute):
            width = int(percent[1])
        else:
            hint = "an image takes {#name} and {width=60%}"
            found.error("syntax", f"unknown image attribute `{attribute}`", hint, span)
    return label, width
