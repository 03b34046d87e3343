"""Turns a comparison into marks on the new revision's pages."""

from dataclasses import dataclass, field

from markupsafe import Markup

from stressdoc.calc import tree
from stressdoc.calc.exhibits import Listing
from stressdoc.calc.tree import Remark
from stressdoc.calc.values import Entries, Grid, Value
from stressdoc.render.values import symbol_html
from stressdoc.render.writer import Writer
from stressdoc.report.model import PrintedExhibit, PrintedStep, Section, flatten
from stressdoc.revision.canonical import own_entries
from stressdoc.revision.diff.comparison import Comparison, SectionChange
from stressdoc.revision.diff.side import Side
from stressdoc.revision.diff.summary import Summary
from stressdoc.revision.diff.texts import START, LineChange, Place
from stressdoc.revision.marks.inking import inked_line, passage_struck, struck
from stressdoc.revision.showing import Show
from stressdoc.revision.wording import Passage, Word
from stressdoc.source.inlines import Citation, CrossReference, Image, InlineValue, plain_text

_MOST_CELLS = 12


@dataclass
class Marks:
    """Keys are anchors, `anchor:row` in a listing, and the names of passages and remarks."""

    barred: set[str] = field(default_factory=set)
    gaps: set[str] = field(default_factory=set)
    """What stands just before something that was removed."""
    added: set[str] = field(default_factory=set)
    """Lines of calculation that are new."""
    above: dict[str, Markup] = field(default_factory=dict)
    """What stood there before, to print over it."""
    rewritten: dict[str, tuple[Passage | None, Passage]] = field(default_factory=dict)
    removed: dict[str, list[Passage]] = field(default_factory=dict)
    """By the passage that they followed."""
    removed_lines: dict[str, list[Markup]] = field(default_factory=dict)
    """By the id of the statement that they followed, or else of their section."""


def passage_name(section: str, place: Place) -> str:
    return f"{section}:{place[0]}:{place[1]}"


def remark_names(section: Section) -> dict[Remark, str]:
    remarks = (entry for entry in own_entries(section) if isinstance(entry, Remark))
    return {remark: f"{section.id}:remark:{at}" for at, remark in enumerate(remarks)}


def find_marks(found: Comparison) -> Marks:
    return _Finder(found).find()


def removed_text(found: Comparison) -> list[tuple[Section, list[Markup]]]:
    """Each section that was removed, with all that it said."""
    printed = _Finder(found).printed
    return [
        (
            change.section,
            [passage_struck(printed(found.old, p.old)) for p in change.text.passages if p.old]
            + [inked_line(line.old, "") for line in change.text.lines],
        )
        for change in found.sections
        if not change.new
    ]


class _Finder:
    def __init__(self, found: Comparison) -> None:
        self.found, self.report, self.marks = found, found.new.report, Marks()
        self.summary = Summary(found, Show(self.report.settings.language))
        self.writers = {side: Writer(side.report) for side in (found.old, found.new)}
        self.redrawn = {item.id for item in found.figures if item.change == "changed"}

    def find(self) -> Marks:
        found = self.found
        for section in self.report.sections:
            self._values(section)
        for change in found.sections:
            if change.new:
                self._heading(change, change.new)
                self._passages(change, change.new)
                self._lines(change.text.lines, change.new)
        for item in found.references:
            if reference := self.report.settings.references.get(item.id):
                anchor = self.report.references[reference].anchor
                self._mark(anchor, struck(item.old) if item.old else None)
        return self.marks

    def _mark(self, anchor: str, above: Markup | None = None) -> None:
        self.marks.barred.add(anchor)
        if above:
            earlier = self.marks.above.get(anchor)
            self.marks.above[anchor] = above + Markup("<br>") + earlier if earlier else above

    def _values(self, section: Section) -> None:
        """A line is marked when its result differs, or any number that is put into it."""
        found = self.found
        reread = {*found.tables, *(item.id for item in found.methods)}
        files = {item.id for item in found.files}
        for printed in section.printed():
            if not isinstance(printed, PrintedStep):
                continue
            step = printed.step
            is_reread = step.id in reread or (step.outcome and files & {*step.outcome.files})
            if is_reread or any(map(found.steps.differs, (step.id, *step.depends))):
                self._mark(printed.target.anchor, self._former(printed))
                self._exhibits(printed)

    def _former(self, printed: PrintedStep) -> Markup | None:
        """The value that a step had, in the cases that it now prints."""
        step, found, show = printed.step, self.found, self.summary.show
        before = found.matching.formerly(step.id)
        if not (before and found.steps.differs(step.id) and isinstance(step.value, Entries | Grid)):
            return None
        old, new = self.summary.shown(found.old, before), self.summary.shown(found.new, step.id)
        value = found.old.value(before)
        if isinstance(value, Entries) and value.labels and printed.cases and not step.verdict:
            labels = [case.label for case in printed.cases if case.label in value.labels.positions]
            old, new = (_in_cases(side, labels, step.digits, show) for side in (value, step.value))
        if old == new or step.kind in ("argument", "require", "accept"):
            return None
        return struck(Markup("{} = {}").format(symbol_html(step.name if step.named else "MS"), old))

    def _exhibits(self, printed: PrintedStep) -> None:
        """A table's old cells stand over its first listing, and their rows have a bar."""
        cells = self.found.tables.get(printed.step.id, [])
        former = [f"{self.summary.cell_name(c)}: {c.old}" for c in cells if c.old is not None]
        above = "; ".join(former[:_MOST_CELLS]) + "; …" * (len(former) > _MOST_CELLS)
        for entry in flatten(printed.inner):
            if isinstance(entry, PrintedExhibit):
                self._mark(entry.target.anchor, struck(above) if above else None)
                above, rows = "", {cell.row for cell in cells}
                listed = entry.exhibit.rows if isinstance(entry.exhibit, Listing) else ()
                self.marks.barred.update(
                    f"{entry.target.anchor}:{at}" for at, row in enumerate(listed) if row[0] in rows
                )

    def _heading(self, change: SectionChange, section: Section) -> None:
        old = change.old
        if old is None or change.is_moved:
            self._mark(section.headline.target.anchor)
        if old and old.title.split() != section.title.split():
            self._mark(section.headline.target.anchor, struck(old.title))

    def _passages(self, change: SectionChange, section: Section) -> None:
        marks, found = self.marks, self.found
        for was, now in change.text.kept:
            old, new = self.printed(found.old, was), self.printed(found.new, now)
            if old.key != new.key:
                marks.rewritten[passage_name(section.id, now.place)] = old, new
        for edit in change.text.passages:
            if edit.new is None:
                assert edit.old
                name = passage_name(section.id, edit.after)
                marks.removed.setdefault(name, []).append(self.printed(found.old, edit.old))
                marks.gaps.add(section.headline.target.anchor if edit.after == START else name)
            elif edit.change == "moved":
                self._mark(passage_name(section.id, edit.new.place))
            else:
                former = edit.old and self.printed(found.old, edit.old)
                pair = former, self.printed(found.new, edit.new)
                marks.rewritten[passage_name(section.id, edit.new.place)] = pair
        marks.barred.update(marks.rewritten)

    def _lines(self, lines: list[LineChange], section: Section) -> None:
        remarks = remark_names(section)
        for line in lines:
            inked = inked_line(line.old, line.new)
            if line.remark:
                self._mark(remarks[line.remark], inked)
            elif line.change == "removed":
                self.marks.removed_lines.setdefault(line.id or section.id, []).append(inked)
                target = self.report.targets[line.id] if line.id else section.headline.target
                self.marks.gaps.add(target.anchor)
            else:
                self._statement(line, inked)

    def _statement(self, line: LineChange, inked: Markup) -> None:
        anchor = self.report.targets[line.id].anchor
        if self.report.steps[line.id].kind == "input":
            if line.keeps_its_words and anchor in self.marks.above:
                return  # the struck value says it all
            self.marks.above.pop(anchor, None)
        self._mark(anchor, inked if line.old else None)
        self.marks.added.update([] if line.old else [anchor])

    def printed(self, side: Side, passage: Passage) -> Passage:
        """With each inline as it reads on the page, and compared by the value that it shows."""
        cells = tuple(tuple(self._word(side, word) for word in cell) for cell in passage.cells)
        return Passage(passage.kind, cells, passage.place)

    def _word(self, side: Side, word: Word) -> Word:
        inline, writer = word.inline, self.writers[side]
        if isinstance(inline, Citation | CrossReference):
            return word._replace(text=writer.inline(inline).striptags())
        if isinstance(inline, InlineValue):
            shown = self._inline_value(side, inline)
            return word._replace(text=shown, key=f"{word.key} {shown}")
        if not isinstance(inline, Image):
            return word
        picture = side.report.resolved.figures[inline][0]
        key = word.key + " former" * (picture.name in self.redrawn and side is self.found.old)
        if side is self.found.new or picture.name not in {i.id for i in self.found.figures}:
            return word._replace(key=key)
        url, caption = writer.picture_url(picture), plain_text(inline.caption)
        image = Markup('<img src="{}" alt=""><br>{}').format(url, caption)
        return word._replace(text=image, key=key)

    def _inline_value(self, side: Side, inline: InlineValue) -> str:
        step = side.report.resolved.values[inline]
        if any(map(side.departs, step.depends)):  # only named values were recorded
            is_named = isinstance(step.tree, tree.Name)
            return self.summary.shown(side, step.depends[0]) if is_named else "…"
        return self.writers[side].inline(inline).striptags() or self.summary.show.step(step)


def _in_cases(value: Value, labels: list[str], digits: int, show: Show) -> str:
    if not (isinstance(value, Entries) and value.labels):
        return ""
    places = value.labels.positions
    return "; ".join(f"{show.entry(value.at(places[case]), digits)} ({case})" for case in labels)
