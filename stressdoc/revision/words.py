"""Cuts text into words, or characters where it is Japanese, and lines two texts up."""

import re
from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher

JAPANESE = "\u3001-\u9fff\uf900-\ufaff\uff00-\uffef"
# Punctuation at the end of a word stands alone, so that a longer sentence keeps its last word.
WORD = re.compile(
    rf"(\s*+)([{JAPANESE}]|[^\s{JAPANESE}]+?(?=[.,;:!?)]{{0,3}}(?:[\s{JAPANESE}]|\Z)))"
)
_EXACT_UP_TO = 4_000_000  # pairs of items; beyond it, very common items are no anchors
Edit = tuple[bool, range, range]
"""Whether the two stretches are equal, then the stretch of the old and of the new."""


def edits(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Edit]:
    shortest = min(len(old), len(new))
    head = next((at for at in range(shortest) if old[at] != new[at]), shortest)
    tail = next((n for n in range(shortest - head) if old[~n] != new[~n]), shortest - head)
    before, after = old[head : len(old) - tail], new[head : len(new) - tail]
    matcher = SequenceMatcher(None, before, after, len(before) * len(after) > _EXACT_UP_TO)
    found = [
        (True, range(head), range(head)),
        *(
            (tag == "equal", range(head + a, head + b), range(head + c, head + d))
            for tag, a, b, c, d in matcher.get_opcodes()
        ),
        (True, range(len(old) - tail, len(old)), range(len(new) - tail, len(new))),
    ]
    return [edit for edit in found if edit[1] or edit[2]]


def marked_words(old: str, new: str, context: int = 8) -> str:
    """`a [-b-] {+c+}`, with long unchanged stretches cut down to `context` words at each end."""
    before, after = WORD.findall(old.rstrip()), WORD.findall(new.rstrip())
    pieces: list[str] = []
    found = edits([word for _, word in before], [word for _, word in after])
    for at, (equal, gone, come) in enumerate(found):
        if equal:
            words = [space + word for space, word in after[come.start : come.stop]]
            start, end = context * (at > 0), len(words) - context * (at < len(found) - 1)
            pieces += [*words[:start], " …", *words[end:]] if end - start > 2 else words
            continue
        for source, part, form in ((before, gone, "[-{}-]"), (after, come, "{{+{}+}}")):
            if text := "".join(space + word for space, word in source[part.start : part.stop]):
                is_spaced = text[0].isspace() and not (source is after and gone)
                pieces.append(" " * is_spaced + form.format(text.strip()))
    return "".join(pieces).strip()
