"""Markdown to HTML. Raw HTML stays text, and no character that was typed is lost."""

import re
from collections.abc import Callable
from functools import lru_cache
from xml.etree.ElementTree import Element

from markdown import Markdown
from markdown.treeprocessors import Treeprocessor
from markupsafe import Markup

from stressdoc.source.inlines import Image, Inline, Latex, RichText

# Private-use characters stand in for inlines while Markdown runs. No report can print them.
OPEN, CLOSE, _STAR, _AMPERSAND = "\ue000\ue001\ue002\ue003"
RESERVED = frozenset((OPEN, CLOSE, _STAR, _AMPERSAND, "\x02", "\x03"))
_SLOT = re.compile(f"{OPEN}(\\d+){CLOSE}")
# In 2*3*4 the stars multiply. Read as emphasis they would print 234.
_MULTIPLYING_STAR = re.compile(
    rf"(?<=[0-9A-Za-z)\]%α-ω{CLOSE}])\*{{1,2}}(?=[-+−0-9A-Za-z(\[α-ω{OPEN}]|\.\d)"
)
_ITEM = re.compile(r"( *)([-*+]|\d{1,3}\.) +\S")
_SIGNED_NUMBER = re.compile(r"^( *)([-+])(?= +[\d.\ue000])|^( *)(>)(?==| *[\d.\ue000])")
_MARKUP = re.compile(r"[\\`*_\[<>#]|^\s*[-+\d]|\n")


class _Links(Treeprocessor):
    """Only web and mail addresses are links. Any other target is printed after its text."""

    def run(self, root: Element) -> None:
        for link in root.iter("a"):
            address = link.get("href", "")
            link.attrib.clear()
            if re.match("(?i)https?://|mailto:", address) and RESERVED.isdisjoint(
                address.replace(_AMPERSAND, "")
            ):
                link.set("href", address)
            else:
                link.tag, link.tail = "span", f" ({address}){link.tail or ''}"


def _converter() -> Markdown:
    converter = Markdown(extensions=["sane_lists"], output_format="html")
    converter.ESCAPED_CHARS += ["$", "|", "<", "@"]
    converter.preprocessors.deregister("html_block")
    for name in ("html", "entity", "automail", "image_link", "image_reference", "short_image_ref"):
        converter.inlinePatterns.deregister(name)
    for name in ("reference", "hashheader", "setextheader"):
        converter.parser.blockprocessors.deregister(name)
    converter.treeprocessors.register(_Links(converter), "links", 5)
    return converter


@lru_cache(maxsize=4096)
def _convert(source: str) -> str:
    return _converter().convert(source)


def _as_editors_read_it(source: str) -> str:
    """Python-Markdown wants an empty line before a list and four spaces a level. Editors do not."""
    lines: list[str] = []
    indents: list[int] = []
    last_number: dict[int, int] = {}
    for line in source.expandtabs(4).split("\n"):
        in_sentence = bool(lines and lines[-1].strip() and not indents)
        item = _ITEM.match(line)
        if item and item[2][0].isdigit():
            number, before = int(item[2][:-1]), last_number.get(len(item[1]))
            last_number[len(item[1])] = number
            # A list would renumber it: this is a value that starts a line, or a list with a gap.
            if number != 1 and (in_sentence or before not in (None, number - 1)):
                line, item = "\n" * bool(indents) + line.lstrip().replace(".", "\\.", 1), None
                indents.clear()
        # A wrapped line that starts with "- 5 mm" or "> 2 mm" keeps its sign.
        if (
            in_sentence and not lines[-1].rstrip().endswith((":", "：", ".", "。"))
        ) or line.lstrip().startswith(">="):
            line, signs = _SIGNED_NUMBER.subn(r"\1\3\\\2\4", line)
            item = None if signs else item
        if item:
            lines += [""] * in_sentence
            while indents and indents[-1] >= len(item[1]):
                indents.pop()
            line = "    " * min(len(indents), 8) + line.lstrip()
            indents.append(len(item[1]))
        elif line.strip() and lines and not lines[-1].strip():
            if indents and line[0] == " ":
                line = "    " * min(len(indents), 8) + line.lstrip()
            else:
                indents.clear()
                last_number.clear()
        lines.append(line)
    return "\n".join(lines)


def markdown_html(
    text: RichText, show: Callable[[Inline], str], *, one_line: bool = False
) -> Markup:
    """`show` gives the HTML of an inline. With `one_line` there are no paragraphs or lists."""
    inlines: list[Inline] = []
    source = ""
    for piece in text:
        if isinstance(piece, str):
            source += "".join(letter for letter in piece if letter not in RESERVED)
        else:
            source += f"{OPEN}{len(inlines)}{CLOSE}"
            inlines.append(piece)
    source = _MULTIPLYING_STAR.sub(lambda stars: _STAR * len(stars[0]), source).replace(
        "&", _AMPERSAND
    )
    # A line break between Japanese characters is no space.
    source = re.sub(
        "(?<=[\u3000-\u9fff\uff00-\uffef])\n(?=[\u3001-\u9fff\uff00-\uffef])", "", source
    )
    if not _MARKUP.search(source):
        html = source if one_line else f"<p>{source}</p>"
    elif one_line:  # the leading letter keeps "- 5" and "> 2" from starting a list or a quote
        html = _convert(f"x {source.strip()}").removeprefix("<p>x").removesuffix("</p>")
    else:
        html = _convert(_as_editors_read_it(source))

    def fill(slot: re.Match[str]) -> str:
        return show(inlines[int(slot[1])])

    def fill_paragraph(paragraph: re.Match[str]) -> str:
        """A figure or a displayed equation ends its paragraph."""
        pieces, start = [], 0
        for slot in _SLOT.finditer(body := paragraph[1]):
            inline = inlines[int(slot[1])]
            if isinstance(inline, Image) or (isinstance(inline, Latex) and inline.display):
                pieces += [_paragraph(body[start : slot.start()]), slot[0]]
                start = slot.end()
        return "".join([*pieces, _paragraph(body[start:])])

    html = re.sub("(?s)<p>(.*?)</p>", fill_paragraph, html)
    return Markup(_SLOT.sub(fill, html.replace(_STAR, "*").replace(_AMPERSAND, "&amp;")))


def _paragraph(body: str) -> str:
    return f"<p>{body}</p>" if body.strip() else ""
