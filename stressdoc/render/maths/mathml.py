"""Prints maths as MathML, which browsers show as it is."""

from html import escape

from stressdoc.render.maths.model import (
    Accent,
    Atom,
    Fenced,
    Fraction,
    Link,
    Math,
    Matrix,
    Phantom,
    Root,
    Row,
    Scripts,
    Space,
    Tall,
)

_ELEMENTS = {
    "italic": ("mi", ""),
    "upright": ("mi", ' mathvariant="normal"'),
    "number": ("mn", ""),
    "text": ("mi", ' mathvariant="normal"'),  # an operator beside an mtext loses its spaces
    "binary": ("mo", ' form="infix"'),
    "relation": ("mo", ' form="infix"'),
    "sign": ("mo", ' form="prefix"'),
    "open": ("mo", ' stretchy="false"'),
    "close": ("mo", ' stretchy="false"'),
    "comma": ("mo", ' form="infix"'),
    "operator": ("mo", ""),
}


def to_mathml(maths: Math, *, inline: bool) -> str:
    return f'<math displaystyle="{str(not inline).lower()}">{_print(maths)}</math>'


def _print(maths: Math) -> str:
    match maths:
        case Atom(text, role):
            tag, attributes = _ELEMENTS[role]
            return f"<{tag}{attributes}>{escape(text)}</{tag}>"
        case Row(items):
            return f"<mrow>{''.join([_print(item) for item in items])}</mrow>"
        case Space(em):
            return f'<mspace width="{em:g}em"></mspace>'
        case Link(body, anchor):  # a link can stand in MathML only inside a token element
            return f'<mi><a href="#{anchor}"><math>{_print(body)}</math></a></mi>'
        case Scripts(base, below, above, stacked):
            tags = ("munder", "mover", "munderover") if stacked else ("msub", "msup", "msubsup")
            tag = tags[2 if below and above else 0 if below else 1]
            return f"<{tag}>{''.join(_print(p) for p in (base, below, above) if p)}</{tag}>"
        case Fraction(top, bottom, rule):
            # Without this, browsers shrink a fraction that stands inside another.
            parts = "".join(f'<mrow class="part">{_print(part)}</mrow>' for part in (top, bottom))
            return f"<mfrac{'' if rule else ' linethickness=0'}>{parts}</mfrac>"
        case Fenced(opener, body, closer):
            start, end = (f"<mo>{escape(mark)}</mo>" if mark else "" for mark in (opener, closer))
            return f"<mrow>{start}{_print(body)}{end}</mrow>"
        case Tall(bracket, em):
            size = f'lspace="0" rspace="0" minsize="{em:g}em" maxsize="{em:g}em"'
            sign = f'<mo stretchy="true" symmetric="true" {size}>{escape(bracket.text)}</mo>'
            return f"<mrow>{sign}<mi></mi></mrow>"  # alone under a power, it would not stretch
        case Root(body, None):
            return f"<msqrt>{_print(body)}</msqrt>"
        case Root(body, degree) if degree:
            return f"<mroot>{_print(body)}{_print(degree)}</mroot>"
        case Accent(base, "_" | "⏟" as mark):
            return f'<munder accentunder="true">{_print(base)}<mo>{mark}</mo></munder>'
        case Accent(base, mark):
            return f'<mover accent="true">{_print(base)}<mo>{escape(mark)}</mo></mover>'
        case Matrix(rows, left_aligned):
            lines = ("".join(f"<mtd>{_print(cell)}</mtd>" for cell in cells) for cells in rows)
            body_rows = "".join(f"<mtr>{line}</mtr>" for line in lines)
            return f'<mtable class="{"left" if left_aligned else "centred"}">{body_rows}</mtable>'
        case Phantom(body):
            return f"<mphantom>{_print(body)}</mphantom>"
    raise TypeError(maths)
