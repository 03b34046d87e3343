"""Composes a report with marks on it.

Text is marked as it is written. What has an anchor is marked afterwards, in the finished HTML, so
that the report's own templates need know nothing of revisions.
"""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Self

from markupsafe import Markup

from stressdoc.calc.tree import Remark
from stressdoc.render.glyphs import check_glyphs
from stressdoc.render.overrides import Overrides
from stressdoc.render.parts import Composer, Edition, Part, Plan
from stressdoc.render.template_files import stylesheet
from stressdoc.render.writer import Writer
from stressdoc.report.model import (
    Calculation,
    Content,
    Headline,
    Printed,
    PrintedStep,
    Report,
    Section,
)
from stressdoc.revision.diff.texts import START
from stressdoc.revision.marks.finding import Marks, passage_name, remark_names
from stressdoc.revision.marks.inking import deleted, inked, inked_code, passage_struck
from stressdoc.revision.wording import SLOT, Passage, blocks_of, slotted_html
from stressdoc.source.blocks import CodeBlock, Prose, ProseTable
from stressdoc.source.inlines import Inline, RichText

_BAR = Markup('<span class="bar"></span>')
_BARRED = Markup('<div class="barred">{}</div>')
_ANCHORED = re.compile(
    r'<(\w+)([^<>]*?) id="([^"]+)"([^<>]*)>(\s*<td[^<>]*>|\s*<p class="note">.*?</p>)?'
)
_LISTING = re.compile(r'<caption id="([^"]+)".*?</table>', re.DOTALL)
_FIRST_CELL = re.compile(r"<tr[^<>]*><td[^<>]*>")
_SUMMARY_ROW = re.compile(r'(<tr[^<>]*><td[^<>]*>)(.*<td class="right whole"><a href="#([^"]+)")')


class _Marked(tuple[str | Inline, ...]):
    """A text that prints itself. To all else it is still the text that it stands for."""

    print: Callable[[Writer], Markup]

    def __new__(cls, text: RichText, print: Callable[[Writer], Markup]) -> Self:
        marked = super().__new__(cls, text)
        marked.print = print
        return marked


class _MarkedWriter(Writer):
    def text(self, text: RichText) -> Markup:
        return text.print(self) if isinstance(text, _Marked) else super().text(text)

    def markdown(self, text: RichText, one_line: bool = False) -> Markup:
        return text.print(self) if isinstance(text, _Marked) else super().markdown(text, one_line)


class MarkedComposer(Composer):
    def __init__(
        self, report: Report, overrides: Overrides, edition: Edition, marks: Marks
    ) -> None:
        self.marks, tables = marks, dict(report.resolved.tables)
        sections = []
        for section in report.sections:
            marker = _Marker(section, marks)
            sections.append(replace(section, contents=tuple(marker.contents())))
            tables |= {new: tables[old] for old, new in marker.tables if old in tables}
        resolved = replace(report.resolved, tables=tables)
        super().__init__(
            replace(report, sections=tuple(sections), resolved=resolved),
            replace(overrides, stylesheet=overrides.stylesheet + stylesheet("redline")),
            edition,
        )
        self._above = dict(marks.above)
        for section in report.sections:
            for at, content in enumerate(section.contents):
                name = passage_name(section.id, (at, 0))
                if isinstance(content, Headline) and name in marks.barred:
                    marks.barred.add(content.target.anchor)
                    if former := marks.rewritten.get(name, (None,))[0]:
                        self._above[content.target.anchor] = passage_struck(former)

    def writer(self) -> Writer:
        return _MarkedWriter(self.report)

    def part(self, plan: Plan, pages: Mapping[str, str]) -> Part:
        part = super().part(plan, pages)
        html = _SUMMARY_ROW.sub(self._mark_summary_row, part.html)
        html = _ANCHORED.sub(self._mark, _LISTING.sub(self._mark_rows, html))
        characters = part.characters | frozenset(html)
        check_glyphs(set(characters - part.characters), self.report.source)
        return replace(part, html=html, characters=characters)

    def _mark_summary_row(self, row: re.Match[str]) -> str:
        return row[1] + str(_BAR) + row[2] if row[3] in self.marks.barred else row[0]

    def _mark_rows(self, listing: re.Match[str]) -> str:
        names = (f"{listing[1]}:{at}" for at in itertools.count())
        return _FIRST_CELL.sub(
            lambda cell: cell[0] + str(_BAR) * (next(names) in self.marks.barred), listing[0]
        )

    def _mark(self, element: re.Match[str]) -> str:
        tag, before, anchor, after, start = element.groups("")
        if anchor not in self.marks.barred:
            return element[0]
        above, bar = str(self._above.get(anchor, "")), str(_BAR)
        opening = f'<{tag}{before} id="{anchor}"{after}'
        opening += " data-new" * (anchor in self.marks.added)
        if tag == "tr":
            former = f'<tr class="former"><td colspan="5">{bar}{above}</td></tr>' * bool(above)
            return f"{former}{opening}>{start}{bar}"
        former = f'<p class="former">{above}</p>' * bool(above)
        if tag == "figure" or (tag == "div" and "step" in before):
            return f"{opening} data-barred>{start}{former}"
        if tag == "div":  # a method's working has a mark for each of its lines
            return f"{opening}>{_BARRED.format(Markup(former)) * bool(above)}{bar}{start}"
        if tag == "caption":
            return f"{opening}>{bar}{above}{'<br>' * bool(above)}"
        return f"{_BARRED.format(Markup(former)) * bool(above)}{opening}>{bar}{start}"


class _Marker:
    """A section's contents, with each text that has a mark replaced by one that prints it."""

    def __init__(self, section: Section, marks: Marks) -> None:
        self.section, self.marks, self.remarks = section, marks, remark_names(section)
        self.tables: list[tuple[ProseTable, ProseTable]] = []
        self.touched = {
            int(at)
            for name in (*marks.barred, *marks.removed)
            if name.startswith(f"{section.id}:") and (at := name.split(":")[-2]).isdigit()
        }

    def contents(self) -> Iterator[Content]:
        first_lines = self.marks.removed_lines.get(self.section.id, [])
        yield from self._prose(self._removed(START))
        for at, content in enumerate(self.section.contents):
            if isinstance(content, Calculation):
                entries = (*map(_remark, first_lines), *self._entries(content))
                yield replace(content, entries=entries)
                first_lines = []
            elif at not in self.touched:
                yield content
            elif isinstance(content, Prose):
                yield replace(content, text=_Marked(content.text, partial(self._text, content, at)))
            elif isinstance(content, ProseTable):
                yield from self._table(content, at)
            elif isinstance(content, CodeBlock):
                yield from self._prose(self._code(content, at) + self._removed((at, 0)))
            else:
                yield content
                yield from self._prose(self._removed((at, 0)))
        lines = (Markup("<p>{}</p>").format(line) for line in first_lines)
        yield from self._prose(Markup("").join(map(_BARRED.format, lines)))

    def _name(self, at: int, count: int) -> str:
        return passage_name(self.section.id, (at, count))

    def _prose(self, html: Markup) -> list[Content]:
        return [Prose(_Marked((), lambda _: html), self.section.headline.span)] * bool(html)

    def _removed(self, place: tuple[int, int]) -> Markup:
        return _paragraphs(self.marks.removed.get(self._name(*place), []))

    def _entries(self, calculation: Calculation) -> Iterator[Printed]:
        for entry in calculation.entries:
            if isinstance(entry, Remark) and (name := self.remarks[entry]) in self.marks.barred:
                if name in self.marks.above:
                    yield _remark(self.marks.above[name])
                else:
                    yield Remark(_Marked(entry.text, partial(_barred_note, entry.text)))
                continue
            yield entry
            if isinstance(entry, PrintedStep):
                yield from map(_remark, self.marks.removed_lines.get(entry.step.id, ()))

    def _code(self, block: CodeBlock, at: int) -> Markup:
        html = Markup("<pre>{}</pre>").format(block.code)
        if rewritten := self.marks.rewritten.get(self._name(at, 0)):
            old = rewritten[0].text if rewritten[0] else ""
            html = Markup("<pre>{}</pre>").format(inked_code(old, rewritten[1].text))
        return _BARRED.format(html) if self._name(at, 0) in self.marks.barred else html

    def _text(self, prose: Prose, at: int, writer: Writer) -> Markup:
        (source, inlines), pieces = slotted_html(prose.text), []
        for count, block in enumerate(blocks_of(source)):
            name = self._name(at, count)
            if name in self.marks.rewritten:
                html = self._cell(name, 0, writer)
            else:
                html = Markup(SLOT.sub(lambda own: writer.inline(inlines[int(own[1])]), block))
            pieces.append(_BARRED.format(html) if name in self.marks.barred else html)
            pieces.append(self._removed((at, count)))
        return Markup("").join(pieces)

    def _cell(self, name: str, column: int, writer: Writer) -> Markup:
        old, new = self.marks.rewritten[name]
        return inked(old.cells[column] if old else (), new.cells[column], writer.inline)

    def _table(self, table: ProseTable, at: int) -> Iterator[Content]:
        def cell(text: RichText, name: str, column: int, plain: Callable[..., Markup]) -> RichText:
            def printed(writer: Writer) -> Markup:
                is_inked = name in self.marks.rewritten
                html = self._cell(name, column, writer) if is_inked else plain(writer, text)
                return _BAR * (column == 0) + html

            return _Marked(text, printed) if name in self.marks.barred else text

        in_row = partial(Writer.markdown, one_line=True)
        rows: list[tuple[RichText, ...]] = []
        below = list(self.marks.removed.get(self._name(at, 0), ()))
        for count, cells in enumerate(table.rows, 1):
            name = self._name(at, count)
            rows.append(tuple(cell(text, name, n, in_row) for n, text in enumerate(cells)))
            for passage in self.marks.removed.get(name, ()):
                if passage.kind == "row" and len(passage.cells) == len(cells):
                    rows.append(tuple(_struck_cell(passage, n) for n in range(len(cells))))
                else:
                    below.append(passage)
        caption = table.caption and cell(table.caption, self._name(at, 0), 0, Writer.text)
        self.tables.append((table, replace(table, rows=tuple(rows), caption=caption)))
        yield self.tables[-1][1]
        yield from self._prose(_paragraphs(below))


def _paragraphs(removed: list[Passage]) -> Markup:
    return Markup("").join(
        _BARRED.format(Markup("<p>{}</p>").format(passage_struck(p))) for p in removed
    )


def _struck_cell(row: Passage, column: int) -> RichText:
    return _Marked((), lambda _: _BAR * (column == 0) + deleted(row.cells[column]))


def _barred_note(text: RichText, writer: Writer) -> Markup:
    return _BAR + writer.text(text)


def _remark(html: Markup) -> Remark:
    return Remark(_Marked((), lambda _: _BAR + html))
