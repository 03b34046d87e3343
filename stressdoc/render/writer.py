"""What the templates call to print text, values and exhibits within one part of the report."""

import re
from collections.abc import Iterable, Sequence
from xml.etree import ElementTree

from markupsafe import Markup, escape

from stressdoc.calc import tree
from stressdoc.calc.exhibits import Drawing, Plot
from stressdoc.calc.steps import Step
from stressdoc.calc.substitution import as_typed
from stressdoc.phrases import Phrases
from stressdoc.render import prose
from stressdoc.render.drawing import drawing_svg
from stressdoc.render.equations import StepEquations
from stressdoc.render.fonts import TEXT_FAMILIES, data_url
from stressdoc.render.maths.formula import EQUALS
from stressdoc.render.maths.latex import read_latex
from stressdoc.render.maths.model import Atom, Equation, row
from stressdoc.render.template_files import environment
from stressdoc.render.values import symbol_html, value_text
from stressdoc.report.cases import CriticalCases
from stressdoc.report.model import PrintedExhibit, Report, Target
from stressdoc.source.images import SVG, Picture, local_name
from stressdoc.source.inlines import (
    Citation,
    CrossReference,
    Image,
    Inline,
    InlineValue,
    Latex,
    RichText,
    Symbol,
    plain_text,
)

MATHS_SLOT = re.compile(r"<!--maths (\d+)-->")
_LONG_WORD = re.compile(r"[^\s\u2e80-\uffef]{13}")
_NUMBER = re.compile(r"[-−+]?\d")
_TALL_CELL = 400
_LINK = Markup('<a href="#{}">{}</a>')


class Writer:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.say = Phrases(report.settings.language, ("stressdoc.render",))
        self.equations: list[Equation] = []
        """The HTML holds a slot for each, which the PDF and the web page fill in their own way."""
        self.characters: set[str] = set()
        """Those that must have a glyph but do not show in the HTML."""
        self._critical: dict[str, CriticalCases] = {}

    def words(self, template: str, /, **fields: object) -> Markup:
        return self.text(self.say(template, **fields))

    def text(self, text: RichText) -> Markup:
        """A note or a caption: inlines, but no Markdown."""
        return Markup("").join(p if isinstance(p, str) else self.inline(p) for p in text)

    def markdown(self, text: RichText, one_line: bool = False) -> Markup:
        self.characters.update(
            *(prose.RESERVED.intersection(p) for p in text if isinstance(p, str))
        )
        return prose.markdown_html(text, self.inline, one_line=one_line)

    def maths(self, equations: Iterable[Equation]) -> Markup:
        first = len(self.equations)
        self.equations.extend(equations)
        return Markup("".join(f"<!--maths {at}-->" for at in range(first, len(self.equations))))

    def name_of(self, target: Target) -> str:
        if target.kind in ("equation", "reference"):
            return f"({target.number})" if target.kind == "equation" else f"[{target.number}]"
        kinds = {
            "figure": "Figure {number}",
            "table": "Table {number}",
            "section": "Section {number}",
        }
        is_appendix = target.kind == "section" and target.number.isalpha()
        template = "Appendix {number}" if is_appendix else kinds[target.kind]
        return self.say.plain(template, number=target.number).replace(" ", "\u00a0")

    def link(self, target: Target, text: object = None) -> Markup:
        return _LINK.format(target.anchor, self.name_of(target) if text is None else text)

    def inline(self, piece: Inline) -> Markup:
        match piece:
            case Symbol():
                return symbol_html(piece.name)
            case Citation():
                target = self.report.resolved.links[piece]
                place = f",\u00a0{piece.place}" if piece.place else ""
                return self.link(target, f"[{target.number}{place}]")
            case CrossReference():
                target = self.report.resolved.links[piece]
                is_equation = target.kind == "equation"
                return self.link(
                    target,
                    self.say.plain("Eq.\u00a0({number})", number=target.number)
                    if is_equation
                    else None,
                )
            case Latex():
                maths = read_latex(piece.source, display=piece.display)
                slot = self.maths([Equation((maths,), inline=not piece.display)])
                return Markup('<div class="latex">{}</div>').format(slot) if piece.display else slot
            case InlineValue():
                return self._value(self.report.resolved.values[piece])
            case Image():
                picture, target = self.report.resolved.figures[piece]
                width = f"width:{piece.width_percent}%" if piece.width_percent else ""
                source, alt = self.picture_url(picture), plain_text(piece.caption)
                image = Markup('<img src="{}" alt="{}" style="{}">').format(source, alt, width)
                return self._figure(image, target, self.text(piece.caption))

    def exhibit(self, printed: PrintedExhibit) -> Markup:
        """A drawing or a plot, with its caption."""
        exhibit = printed.exhibit
        if isinstance(exhibit, Drawing):
            svg = drawing_svg(exhibit)
        else:
            from stressdoc.render.plots import plot_svg

            assert isinstance(exhibit, Plot)
            labels = [s.label for s in exhibit.series] + [r.label for r in exhibit.readings]
            texts = (exhibit.x_title, exhibit.y_title, exhibit.x_labels, *labels)
            self.characters.update(*map(plain_text, texts))
            svg = plot_svg(exhibit, printed.target.anchor)
        return self._figure(Markup(svg), printed.target, self.caption(printed))

    def caption(self, printed: PrintedExhibit) -> Markup:
        caption = self.text(printed.exhibit.caption)
        return caption + escape(f" ({printed.case})") if printed.case else caption

    def picture_url(self, picture: Picture) -> str:
        if picture.media_type != SVG:
            return data_url(picture.media_type, picture.content)
        # The figure's own fonts would come from the system, and differ between machines.
        root = ElementTree.fromstring(picture.content)
        for element in root.iter():
            if local_name(element.tag) == "text":
                self.characters.update(*element.itertext())
            if local_name(element.tag) in ("text", "tspan", "textPath"):
                style = element.get("style", "").strip("; ")
                element.set(
                    "style", f"{style};font-family:{TEXT_FAMILIES},serif !important".lstrip(";")
                )
        return data_url(SVG, ElementTree.tostring(root))

    def fit(self, rows: Sequence[Sequence[RichText | str]]) -> str:
        """A CSS class for a table whose longest words would not fit across the page."""

        def longest(cell: RichText | str) -> int:
            pieces = (cell,) if isinstance(cell, str) else cell
            words = (
                re.split("[ \u2e80-\uffef]", p) if isinstance(p, str) else ["x" * 9] for p in pieces
            )
            return max((len(word) for split in words for word in split), default=0)

        needed = sum(2 + max(map(longest, column)) for column in zip(*rows, strict=False))
        return "" if needed < 90 else "tight" if needed < 135 else "tight cramped"

    def is_tall(self, cells: Sequence[RichText | str]) -> bool:
        """Whether a row may outgrow a page. Kept whole, it would push out the table's header."""
        return any(len(c if isinstance(c, str) else plain_text(c)) > _TALL_CELL for c in cells)

    def word_columns(self, rows: Sequence[Sequence[str]]) -> list[bool]:
        """For each column, whether it holds words, which stand to the left, and not numbers."""
        return [
            any(cell[:1].isalpha() for cell in column) and not any(map(_NUMBER.match, column))
            for column in zip(*rows, strict=False)
        ]

    def has_long_word(self, text: str | None) -> bool:
        return bool(text and _LONG_WORD.search(escape(text).striptags()))

    def _figure(self, content: Markup, target: Target, caption: Markup) -> Markup:
        template = environment().get_template("figure.html")
        name = self.name_of(target)
        return Markup(template.render(content=content, target=target, name=name, caption=caption))

    def _value(self, step: Step) -> Markup:
        """A value in a sentence. A formula there is shown with its result, so nothing is hidden."""
        if step.section not in self._critical:
            own = (s for s in self.report.judged if s.section == step.section)
            self._critical[step.section] = CriticalCases(own)
        origin = step.repeats if step.repeats and step.repeats.verdict else step
        text = value_text(step, self._critical[step.section].for_step(origin), self.say)
        if origin.kind == "margin":
            text = re.sub(r"^-(?=\d)", "−", text.replace("High", self.say.plain("High"), 1))
        source = step.tree.target if isinstance(step.tree, tree.Index) else step.tree
        if isinstance(source, tree.Name):
            target = self.report.targets[step.bindings[source].step.id]
            return Markup('<a class="value" href="#{}">{}</a>').format(target.anchor, text)
        if as_typed(step):
            return escape(text)
        formula = StepEquations(step, self.report.targets, self.say).formula
        return self.maths([Equation((formula, row(EQUALS, Atom(text, "text"))), inline=True)])
