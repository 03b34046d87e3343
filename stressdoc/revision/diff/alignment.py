"""Pairs the passages of a section with those that they were, even after a move or an edit."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from stressdoc.revision.wording import Passage
from stressdoc.revision.words import edits

_ALIKE = 0.5  # the share of words that an edited passage keeps
_REACH = 25  # how many unpaired passages to either side are tried, which keeps the work linear


def pair_passages(
    old: Sequence[Passage], new: Sequence[Passage]
) -> tuple[dict[int, int], set[int]]:
    """The old position for each new one that has any, and the new ones that kept their order."""
    pairs: dict[int, int] = {}
    for equal, gone, come in edits([p.key for p in old], [p.key for p in new]):
        pairs.update(zip(come, gone, strict=True) if equal else ())
    spare: dict[tuple[str, ...], list[int]] = {}
    for at in reversed(_unpaired(len(old), pairs)):
        spare.setdefault(old[at].key, []).append(at)
    for at, passage in enumerate(new):
        if at not in pairs and spare.get(passage.key):
            pairs[at] = spare[passage.key].pop()
    _pair_alike(old, new, pairs)
    in_order = _longest_rise(sorted(pairs.items()))
    taken = set(pairs.values())
    for (a, b), (c, d) in pairwise([(-1, -1), *in_order, (len(new), len(old))]):
        # One passage in the place of one other is a rewrite of it, however little is left.
        added = [at for at in range(a + 1, c) if at not in pairs]
        removed = [at for at in range(b + 1, d) if at not in taken]
        if len(added) == len(removed) == 1 and _form(new[added[0]]) == _form(old[removed[0]]):
            pairs[added[0]] = removed[0]
            in_order.append((added[0], removed[0]))
    return pairs, {at for at, _ in in_order}


def _unpaired(count: int, pairs: dict[int, int]) -> list[int]:
    return sorted(set(range(count)) - set(pairs.values()))


def _form(passage: Passage) -> tuple[str, int]:
    return passage.kind, len(passage.cells)


def _words(passage: Passage) -> Counter[str]:
    words = (word for cell in passage.cells for word in cell if not word.is_tag)
    if passage.kind == "code":
        return Counter(passage.text.split())
    return Counter(word.key for word in words if any(map(str.isalnum, word.key)))


def _pair_alike(old: Sequence[Passage], new: Sequence[Passage], pairs: dict[int, int]) -> None:
    gone = [(at, _words(old[at])) for at in _unpaired(len(old), pairs)]
    come = [(at, _words(passage)) for at, passage in enumerate(new) if at not in pairs]
    scores = []
    for rank, (at, words) in enumerate(come):
        middle = rank * len(gone) // len(come)
        for was, former in gone[max(middle - _REACH, 0) : middle + _REACH]:
            share = 2 * (words & former).total() / max(words.total() + former.total(), 1)
            if share >= _ALIKE and _form(old[was]) == _form(new[at]):
                scores.append((-share, abs(at - was), at, was))
    taken = set()
    for *_, at, was in sorted(scores):
        if at not in pairs and was not in taken:
            pairs[at] = was
            taken.add(was)


def _longest_rise(pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The most pairs whose second numbers rise. The others are those that moved."""
    ends: list[tuple[int, int]] = []
    previous: dict[tuple[int, int], tuple[int, int] | None] = {}
    for pair in pairs:
        length = bisect_left(ends, pair[1], key=lambda end: end[1])
        previous[pair] = ends[length - 1] if length else None
        ends[length : length + 1] = [pair]
    rise, last = [], ends[-1] if ends else None
    while last:
        rise.append(last)
        last = previous[last]
    return rise[::-1]
