"""Reads LaTeX from prose into the maths model. What it does not know, it refuses."""

import html
import re
import unicodedata
from functools import lru_cache
from xml.etree.ElementTree import Element

from stressdoc.diagnostics import InputError
from stressdoc.render.maths.model import (
    Accent,
    Atom,
    Fenced,
    Fraction,
    Math,
    Matrix,
    Phantom,
    Root,
    Row,
    Scripts,
    Space,
    row,
)

_LONGEST = 5000
_DEEPEST = 40
_HINT = "check its braces and commands; write \\$ for a dollar sign"
_ACCENTS = {
    **dict.fromkeys("¯―‾", "‾"),
    **{"^": "\u0302", "~": "\u0303", "˙": "\u0307", "¨": "\u0308", "→": "\u20d7", "ˇ": "\u030c"},
    "⏞": "⏞",
}
_STYLES = {
    "bold": "BOLD",
    "bold-italic": "BOLD ITALIC",
    "double-struck": "DOUBLE-STRUCK",
    "script": "SCRIPT",
}
_BRACKETS = dict.fromkeys("([{⟨", "open") | dict.fromkeys(")]}⟩", "close")
# Macros could expand without bound, and the converter drops what follows a bare % silently.
_REFUSED = re.compile(r"\\(?:re)?new(?:command|environment)|\\def\b|\\DeclareMath|(?<!\\)%")


def _refuse(problem: str) -> InputError:
    return InputError("latex", f"cannot typeset this LaTeX: {problem}", _HINT)


@lru_cache(maxsize=4096)
def read_latex(source: str, *, display: bool) -> Math:
    from latex2mathml.converter import convert_to_element

    if len(source) > _LONGEST:
        raise _refuse(f"it is longer than {_LONGEST} characters")
    if refused := _REFUSED.search(source):
        raise _refuse(
            "write \\% for a per cent sign" if refused[0] == "%" else "it defines a macro"
        )
    _check_braces(source)
    source = re.sub(r"\\(begin|end)\{(?:aligned|align|gathered)\}", r"\\\1{align*}", source)
    # The converter would set \mathrm{N} in italics, and the stroke of \not= beside its sign.
    source = re.sub(r"\\mathrm\s*\{([A-Za-z])\}", r"{\\rm \1}", source)
    source = re.sub(r"\\not\s*=", r"\\neq ", source)
    try:
        root = convert_to_element(source, display="block" if display else "inline")
    except Exception as error:  # the converter has an exception type for each mistake
        words = re.sub("(?<=[a-z])(?=[A-Z])", " ", type(error).__name__.removesuffix("Error"))
        raise _refuse(words.lower()) from None
    return _read(root, 0)


def _check_braces(source: str) -> None:
    depth = 0
    for brace in re.findall(r"\\.|[{}]", source):
        depth += {"{": 1, "}": -1}.get(brace, 0)
        if not 0 <= depth <= _DEEPEST:
            break
    if depth:
        raise _refuse("its braces do not match, or nest too deeply")


def _read(element: Element, depth: int) -> Math:
    if depth > _DEEPEST:
        raise _refuse("it nests too deeply")
    tag = element.tag
    if tag in ("mi", "mn", "mo", "mtext"):
        return _token(element)
    if tag == "mspace":
        if element.get("linebreak"):
            raise _refuse("a line break stands only inside \\begin{aligned}")
        size = re.fullmatch(r"(\d*\.?\d+)em", element.get("width", ""))
        return Space(min(float(size[1]), 10) if size else 0)
    if tag == "mtable":
        rows = tuple(
            tuple(_read(cell, depth + 1) for cell in line) for line in element if len(line)
        )
        aligned = any(cell.get("columnalign") in ("left", "right") for cell in element.iter("mtd"))
        return Matrix(rows, aligned) if rows else Row(())
    parts = [_read(child, depth + 1) for child in element]
    if tag == "mrow" and parts == [Atom(",", "comma")]:  # 1{,}500
        return Atom(",", "upright")
    if tag == "mpadded" and element.get("width") == "0":
        raise _refuse("one sign cannot be struck over another")
    match tag, parts:
        case "math" | "mrow" | "mstyle" | "mtd" | "mpadded", _:
            return _row(element, parts)
        case "mfrac", [top, bottom]:
            return Fraction(top, bottom, element.get("linethickness") != "0")
        case "msqrt", _:
            return Root(row(*parts))
        case "mroot", [body, degree]:
            return Root(body, degree)
        case "mover", [base, Atom(mark)] if mark in _ACCENTS:
            return Accent(base, _ACCENTS[mark])
        case "munder", [base, Atom("―" | "⏟" as mark)]:
            return Accent(base, mark.replace("―", "_"))
        case "msub" | "munder", [base, below]:
            return Scripts(base, below, None, tag == "munder")
        case "msup" | "mover", [base, above]:
            return Scripts(base, None, above, tag == "mover")
        case "msubsup" | "munderover", [base, below, above]:
            return Scripts(base, below, above, tag == "munderover")
        case "mphantom", _:
            return Phantom(row(*parts))
    raise _refuse("a part is missing, or a command is not supported")


def _row(element: Element, parts: list[Math]) -> Math:
    """A row, which is fenced if \\left and \\right or a matrix made it so."""
    for at, part in enumerate(parts[1:-1], 1):
        before, after = parts[at - 1], parts[at + 1]
        if (
            (isinstance(part, Matrix) or (isinstance(part, Fraction) and not part.rule))
            and isinstance(before, Atom)
            and isinstance(after, Atom)
            and before.text + after.text in ("()", "[]", "{}", "||", "‖‖")
        ):
            parts[at - 1 : at + 2] = [Row(()), Fenced(before.text, part, after.text), Row(())]
    has_matrix = any(isinstance(part, Matrix) for part in parts)

    def fence(at: int, form: str) -> str | None:
        if len(parts) < 2 or not isinstance(mark := parts[at], Atom) or len(mark.text) > 1:
            return None
        is_marked = element[at].get("fence") == "true" and element[at].get("form") == form
        return mark.text if is_marked or (has_matrix and mark.role in ("open", "close")) else None

    opener, closer = fence(0, "prefix"), fence(-1, "postfix")
    if opener is None and closer is None:
        return row(*parts)
    body = parts[opener is not None : len(parts) - (closer is not None)]
    return Fenced(opener or "", row(*body), closer or "")


def _token(element: Element) -> Math:
    text, variant = html.unescape(element.text or ""), element.get("mathvariant", "")
    if len(element) or (element.tag != "mtext" and re.match(r"\\[A-Za-z]", text)):
        raise _refuse(f"unknown command `{text}`")
    if variant in _STYLES:
        text = "".join(_styled(letter, _STYLES[variant]) for letter in text)
    if element.tag == "mtext":
        return Atom(text, "text")
    if element.tag == "mn":
        return Atom(text, "number")
    if text == ",":
        return Atom(text, "comma")
    if text in _BRACKETS:
        return Atom(text, "open" if _BRACKETS[text] == "open" else "close")
    if len(text) > 1 and text.isalpha() and variant != "italic":  # sin, max
        return row(Space(0.1), Atom(text, "upright"), Space(0.1))
    if text.isalpha() and variant in ("", "italic") and not "Α" <= text <= "Ω" and text < "⿿":
        return Atom(text, "italic")
    return Atom(text, "operator" if len(text) == 1 and not text.isalnum() else "upright")


def _styled(letter: str, style: str) -> str:
    name = re.sub("^(LATIN|GREEK) | LETTER", "", unicodedata.name(letter, ""))
    try:
        return unicodedata.lookup(f"MATHEMATICAL {style} {name}")
    except KeyError:
        return letter
