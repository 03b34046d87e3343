"""The report as one self-contained HTML file."""

import re
from html import escape

from markupsafe import Markup

from stressdoc.render import fonts
from stressdoc.render.maths.breaking import break_lines
from stressdoc.render.maths.mathml import to_mathml
from stressdoc.render.maths.model import Equation
from stressdoc.render.parts import Composer, Part
from stressdoc.render.template_files import environment, stylesheet
from stressdoc.render.writer import MATHS_SLOT

_LINE_EM = 36


def web_page(composer: Composer) -> bytes:
    parts = [composer.part(plan, {}) for plan in composer.plans()]
    running = composer.running_text()
    used = set().union(*(part.characters for part in parts), *running.values())
    css = fonts.rules_embedded(used | set("()[]{}|⌊⌋⌈⌉")) + stylesheet("report", "screen")
    return (
        environment()
        .get_template("web_page.html")
        .render(
            language=composer.report.settings.language,
            running=running,
            css=Markup(css + composer.overrides.stylesheet),
            bodies=[Markup(with_mathml(part)) for part in parts],
        )
        .encode()
    )


def with_mathml(part: Part) -> str:
    def fill(slot: re.Match[str]) -> str:
        return _equation(part.equations[int(slot[1])])

    return MATHS_SLOT.sub(fill, part.html)


def _equation(equation: Equation) -> str:
    lines = [to_mathml(line, inline=equation.inline) for line in break_lines(equation, _LINE_EM)]
    if equation.inline:
        return " ".join(lines)
    lines[-1] += f"<span>({escape(equation.number)})</span>" if equation.number else ""
    return "".join(f'<div class="line">{line}</div>' for line in lines)
