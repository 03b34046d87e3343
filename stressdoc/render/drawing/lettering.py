"""A label as runs of SVG text. Each run is placed here, so every renderer agrees."""

from dataclasses import dataclass
from html import escape

from stressdoc.calc.symbols import written
from stressdoc.render.fonts import text_width
from stressdoc.source.inlines import RichText, Symbol, plain_text

SIZE = 9.0
HEIGHT = 11.0
_SUBSCRIPT = 0.72


@dataclass(frozen=True)
class _Run:
    text: str
    italic: bool = False
    lowered: bool = False

    @property
    def size(self) -> float:
        return SIZE * (_SUBSCRIPT if self.lowered else 1)

    @property
    def width(self) -> float:
        return self.size * (text_width(self.text, italic=self.italic) + 0.04 * self.italic)


class Lettering:
    def __init__(self, text: RichText) -> None:
        self._runs: list[_Run] = []
        for piece in text:
            if isinstance(piece, Symbol):
                form = written(piece.name)
                self._runs += [_Run(form.prefix), _Run(form.base, form.is_italic)]
                self._runs += [_Run("′" * form.primes), _Run(form.subscript, lowered=True)]
            else:  # SVG would drop a plain space at the start of a run
                self._runs.append(_Run(plain_text((piece,)).replace(" ", "\u00a0")))
        self.width = sum(run.width for run in self._runs)

    def svg(self, left: float, top: float) -> str:
        pieces = []
        for run in filter(lambda run: run.text, self._runs):
            y = top + 0.75 * HEIGHT + 1.8 * run.lowered
            style = ' font-style="italic"' * run.italic
            pieces.append(
                f'<text x="{left:.2f}" y="{y:.2f}" font-size="{run.size:g}"{style}>'
                f"{escape(run.text)}</text>"
            )
            left += run.width
        return "".join(pieces)
