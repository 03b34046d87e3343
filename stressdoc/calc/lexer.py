"""Cuts calculations into tokens, reading what Word and an IME produce as it was meant."""

import re
import unicodedata
from typing import NamedTuple

from stressdoc.diagnostics import Span


class Token(NamedTuple):
    kind: str
    """number, name, string, comment, operator, end, or bad for what fits none of them."""
    text: str
    span: Span
    spaced: bool
    """Whether a space comes before it. Spaces decide where a unit ends."""


# One character for one, so that columns stay true and strings can be cut from the original.
_LOOK_ALIKES = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("×✕∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("⋅∙・•", "·")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\u2060\ufeff", " ")
    | {"、": ",", "∆": "Δ"}
)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NOT_IN_NAMES = f"{_RAISED}¼½¾⅐-⅟"
_TOKEN = re.compile(
    rf"""(?P<space>\s*+)(?:
      (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)
    | (?P<name>[^\W\d{_NOT_IN_NAMES}](?:[^\W{_NOT_IN_NAMES}]|['\u0300-\u036f\u3099\u309a])*
        |°[CF](?!\w)|[°%℃℉])
    | (?P<operator>->|\*\*|[<>=!]=|[-+*/^()\[\],.<>=·√→≤≥≦≧≠])
    | (?P<raised>⁻?[{_RAISED}]+)
    | (?P<square>[\u3380-\u33df])
    | (?P<string>["'])
    | (?P<comment>\#)
    | (?P<bad>.)
    )""",
    re.VERBOSE,
)
_OPERATORS = {"**": "^", "→": "->", "≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "≠": "!="}
_SUBSCRIPT = re.compile("_?([₀-₉]+)")


def tokenize(line: str, start: Span) -> list[Token]:
    """The tokens of one line. `start` is where its first character stands."""
    text = line if line.isascii() else line.translate(_LOOK_ALIKES)
    tokens: list[Token] = []
    at = 0
    while match := _TOKEN.match(text, at):
        kind = match.lastgroup or "bad"
        word, begin, at = match[kind], match.start(kind), match.end()
        if kind == "comment":
            word, at = line[at:], len(line)
        elif kind == "string":
            kind, word, at = _string(line, text, begin)
        span = Span(start.file, start.line, start.column + begin, at - begin)
        spaced = bool(match["space"]) or not tokens
        if kind == "raised":
            sign, digits = word.startswith("⁻"), unicodedata.normalize("NFKC", word.lstrip("⁻"))
            pieces = [("operator", "^"), *[("operator", "-")] * sign, ("number", digits)]
            tokens.extend(Token(*piece, span, False) for piece in pieces)
        elif kind == "square":
            # ㎟ and its kin. One step of decomposition keeps the exponent raised.
            codes = unicodedata.decomposition(word).split()[1:]
            first, *rest = tokenize("".join(chr(int(code, 16)) for code in codes), start)
            tokens.append(first._replace(span=span, spaced=spaced))
            tokens.extend(token._replace(span=span) for token in rest)
        else:
            if kind == "name":
                word = normal_name(word)
                if word[0].isdigit():  # ① and ₁ would print as the number
                    kind, word = "bad", text[begin]
            elif kind == "operator":
                word = _OPERATORS.get(word, word)
            tokens.append(Token(kind, word, span, spaced))
    return tokens


def normal_name(name: str) -> str:
    """One spelling for names that look alike: `t₁` is `t_1`."""
    if name.isascii():
        return name
    name = unicodedata.normalize("NFKC", _SUBSCRIPT.sub(r"_\1", name))
    return "pi" if name == "π" else name


def _string(line: str, text: str, begin: int) -> tuple[str, str, int]:
    quote = text[begin]
    # Straight quotes may hold curly ones, so look for the exact twin first.
    end = line.find(quote, begin + 1) if line[begin] == quote else -1
    if end < 0:
        end = text.find(quote, begin + 1)
    if end < 0:
        return "bad", quote, begin + 1
    return "string", line[begin + 1 : end], end + 1
