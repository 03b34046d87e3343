"""Insertions and deletions within one passage or line, as HTML."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby

from markupsafe import Markup, escape

from stressdoc.revision.wording import Passage, Word, words_of
from stressdoc.revision.words import edits
from stressdoc.source.inlines import Image, Inline, Latex

_SIGN = re.compile(r"(?<![^\s(\[])[-−+](?=\d)")
_BLOCK_TAGS = ("<p", "</p", "<li", "</li")


def struck(text: str) -> Markup:
    return Markup("<del>{}</del>").format(
        Markup(_SIGN.sub(r'<span class="sign">\g<0></span>', str(escape(text))))
    )


def inked_line(old: str, new: str) -> Markup:
    """A line of calculation as it is typed."""
    return Markup("<code>{}</code>").format(inked(words_of(old), words_of(new), escape))


def inked_code(old: str, new: str) -> Markup:
    """A block of code, by whole lines."""
    before, after = old.splitlines(), new.splitlines()
    lines: list[str] = []
    for equal, gone, come in edits(before, after):
        lines += [] if equal else [struck(before[at]) for at in gone]
        lines += [after[at] if equal else Markup("<ins>{}</ins>").format(after[at]) for at in come]
    return Markup("\n").join(lines)


def passage_struck(passage: Passage) -> Markup:
    cells = (passage.cells[0][1:],) if passage.kind == "heading" else passage.cells
    return Markup(" | ").join(map(deleted, cells))


def inked(old: Sequence[Word], new: Sequence[Word], show: Callable[[Inline], Markup]) -> Markup:
    """The new words in the new tags, with the old words that went in between."""
    pieces = []
    for equal, gone, come in edits([word.key for word in old], [word.key for word in new]):
        if not equal:
            pieces.append(deleted(old[gone.start : gone.stop]))
        for is_text, run in groupby(new[come.start : come.stop], _is_running_text):
            words = list(run)
            html = Markup("").join(_written(word, show) for word in words)
            pieces.append(_inserted(html) if is_text and not equal else html)
    return Markup("").join(pieces)


def deleted(words: Sequence[Word]) -> Markup:
    """Their tags are dropped, since half of a pair may have stayed."""
    html = Markup("").join(
        Markup(" " * (word.spaced or word.text.startswith(_BLOCK_TAGS)))
        + ("" if word.is_tag else word.text)
        for word in words
    )
    return " " * html.startswith(" ") + struck(html.strip(" ")) if html.strip() else Markup("")


def _is_running_text(word: Word) -> bool:
    inline = word.inline
    is_block = isinstance(inline, Image) or (isinstance(inline, Latex) and inline.display)
    return not (word.is_tag or is_block)


def _written(word: Word, show: Callable[[Inline], Markup]) -> Markup:
    html = show(word.inline) if word.inline else Markup(word.text) if word.is_tag else word.text
    return Markup(" " * word.spaced) + html


def _inserted(html: Markup) -> Markup:
    return Markup("{}<ins>{}</ins>").format(" " * html.startswith(" "), html.strip(" "))
