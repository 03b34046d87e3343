"""The standard outline of a strength report: recognises headings, then orders and numbers them."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from stressdoc.diagnostics import Diagnostics, Span
from stressdoc.report.model import Headline, SectionKind, Target, anchor_for
from stressdoc.source.blocks import Block, Heading
from stressdoc.source.sections import SectionSource, Source

Titles = tuple[tuple[str, str], ...]
"""The forms of one heading, each in English and Japanese."""

CHAPTERS: dict[SectionKind, Titles] = {
    "purpose": (("Purpose", "目的"),),
    "scope": (("Scope", "適用範囲"),),
    "summary": (("Summary", "概要"),),
    "margins": (("Margin summary", "安全余裕一覧"),),
    "calculations": (("Strength calculations", "強度計算"),),
    "related": (("Related documents", "関連資料"),),
    "references": (("References", "参考資料"),),
}
PARTS: dict[str, Titles] = {
    "description": (("Description", "構造概要"),),
    "drawings": (("Drawings", "図面番号"),),
    "materials": (("Materials", "材料"),),
    "allowables": (("Design allowables", "設計許容値"),),
    "design_loads": (("Design loads", "設計荷重"),),
    "applied": (
        ("Applied loads", "作用荷重"),
        ("Applied stresses", "作用応力"),
        ("Applied loads (or stresses)", "作用荷重・作用応力"),
        ("Applied loads and stresses", "作用荷重及び作用応力"),
    ),
    "allowable": (
        ("Allowable loads", "許容荷重"),
        ("Allowable stresses", "許容応力"),
        ("Allowable loads (or stresses)", "許容荷重・許容応力"),
        ("Allowable loads and stresses", "許容荷重及び許容応力"),
    ),
    "margins": (("Margins", "安全余裕"), ("Margins of safety", "安全余裕")),
}
LOAD_PARTS: dict[str, Titles] = {
    "load_cases": (("Load cases", "荷重ケース"),),
    "loads": (("Loads", "設計荷重"),),
}
_APPENDIX = re.compile(r"(?:appendix(?: [a-z])?|付録 ?[a-z]?)\s*(?:[:：–—\u3000]\s*|- |$)", re.I)
_ORDER: list[SectionKind] = [*list(CHAPTERS)[:5], "structure", *list(CHAPTERS)[5:], "appendix"]


@dataclass(frozen=True)
class Arranged:
    """A section in its place, with its blocks in the order in which they print."""

    id: str
    file: str
    kind: SectionKind
    headline: Headline
    blocks: tuple[Block | Headline, ...] = ()


@dataclass
class _Branch:
    heading: Heading
    blocks: list[Block] = field(default_factory=list)
    branches: list["_Branch"] = field(default_factory=list)


def title_of(titles: Titles, language: str) -> str:
    return titles[0][language == "ja"]


def arrange(source: Source, found: Diagnostics) -> list[Arranged]:
    language = source.settings.language
    if source.is_note:
        return [_arrange_note(section, source.settings.title) for section in source.sections]
    by_kind: dict[str, list[tuple[SectionSource, _Branch]]] = {kind: [] for kind in _ORDER}
    for section in source.sections:
        root = _titled_root(section, found)
        kind = _classify(root, language)
        if kind in CHAPTERS and by_kind[kind]:
            message = f"{by_kind[kind][0][0].file} is already the chapter `{root.heading.title}`"
            found.error("duplicate-section", message, "merge the two files", root.heading.span)
            kind = "structure"
        by_kind[kind].append((section, root))
    arranged = []
    for kind in _ORDER:
        if kind in CHAPTERS and not by_kind[kind]:
            arranged.append(_generated(kind, language))
        for count, (section, root) in enumerate(by_kind[kind], 1):
            number = _number(kind, count)
            arranged.append(_lay_out(section, kind, root, number, language))
    return arranged


def _number(kind: SectionKind, count: int) -> str:
    if kind in CHAPTERS:
        return str(list(CHAPTERS).index(kind) + 1)
    if kind == "structure":
        return f"5.{count}"
    letters = ""
    while count:
        count, letter = divmod(count - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def _generated(kind: SectionKind, language: str) -> Arranged:
    target = Target("section", _number(kind, 1), anchor_for("chapter", kind))
    return Arranged("", "", kind, Headline(1, title_of(CHAPTERS[kind], language), target, Span("")))


def _match(title: str, titles: Titles, language: str) -> str | None:
    """The heading in the report's language, if `title` is one of its forms."""
    words = " ".join(unicodedata.normalize("NFKC", title).casefold().split())
    words = re.sub(r"^[\d.]+ ?", "", words.strip("*_:. "))
    forms = (pair for pair in titles if words in (pair[0].casefold(), pair[1]))
    return next((pair[language == "ja"] for pair in forms), None)


def _classify(root: _Branch, language: str) -> SectionKind:
    title = root.heading.title
    for kind, titles in CHAPTERS.items():
        if standard := _match(title, titles, language):
            root.heading = replace(root.heading, title=standard)
            return kind
    if prefix := _APPENDIX.match(title):
        root.heading = replace(root.heading, title=title[prefix.end() :])
        return "appendix"
    return "structure"


def _grow(root: _Branch, blocks: Sequence[Block]) -> _Branch:
    trail = [root]
    for block in blocks:
        if not isinstance(block, Heading):
            trail[-1].blocks.append(block)
            continue
        while len(trail) > 1 and trail[-1].heading.level >= block.level:
            trail.pop()
        trail[-1].branches.append(_Branch(block))
        trail.append(trail[-1].branches[-1])
    return root


def _titled_root(section: SectionSource, found: Diagnostics) -> _Branch:
    first, blocks = next(iter(section.blocks), None), section.blocks
    if isinstance(first, Heading) and first.level == 1:
        heading, blocks = first, blocks[1:]
        for block in blocks:
            if isinstance(block, Heading) and block.level == 1:
                hint = "use ## for a part, or start another file"
                found.error("title", "a section has only one `# Title`", hint, block.span)
    else:
        heading = Heading(1, section.id, "", first.span if first else Span(section.file))
        hint = "make its first line the title, with a space after the #: # Lug fitting"
        found.error("title", "a section starts with `# Title`", hint, heading.span)
    return _grow(_Branch(heading), blocks)


def _arrange_note(section: SectionSource, title: str) -> Arranged:
    first, blocks = next(iter(section.blocks), None), section.blocks
    heading = Heading(1, title or section.id, "", Span(section.file))
    if isinstance(first, Heading) and first.level == 1 and title in ("", first.title):
        heading, blocks = first, blocks[1:]
    return _lay_out(section, "note", _grow(_Branch(heading), blocks), "", "en")


def _lay_out(
    section: SectionSource, kind: SectionKind, root: _Branch, number: str, language: str
) -> Arranged:
    def visit(branch: _Branch, number: str, level: int, part: str) -> Iterator[Block | Headline]:
        heading = branch.heading
        name = section.id if branch is root else f"{section.id}.{number.removeprefix(own_number)}"
        target = Target("section", number, anchor_for("section", name))
        yield Headline(level, heading.title, target, heading.span, part, heading.label)
        yield from branch.blocks
        standard = PARTS if kind == "structure" and branch is root else {}
        standard = LOAD_PARTS if part == "design_loads" else standard
        for place, key, inner in _in_standard_order(branch.branches, standard, language):
            yield from visit(inner, f"{number}.{place}".lstrip("."), level + 1, key)

    own_number = number
    headline, *blocks = visit(root, number, 2 if kind == "structure" else 1, "")
    assert isinstance(headline, Headline)
    return Arranged(section.id, section.file, kind, headline, tuple(blocks))


def _in_standard_order(
    branches: list[_Branch], standard: dict[str, Titles], language: str
) -> list[tuple[int, str, _Branch]]:
    """Standard parts keep their standard numbers. Any others follow them."""
    placed: dict[int, tuple[str, _Branch]] = {}
    extra = len(standard)
    for branch in branches:
        for place, (key, titles) in enumerate(standard.items(), 1):
            if place not in placed and (title := _match(branch.heading.title, titles, language)):
                branch.heading = replace(branch.heading, title=title)
                placed[place] = key, branch
                break
        else:
            extra += 1
            placed[extra] = "", branch
    return [(place, *placed[place]) for place in sorted(placed)]
