"""A position in one statement's tokens, and the messages for a token that does not belong."""

import unicodedata
from collections.abc import Sequence

from stressdoc.calc.lexer import Token
from stressdoc.diagnostics import InputError, Span

KEYWORDS = frozenset({"if", "else", "and", "or", "not"})
CONSTANTS = frozenset({"pi", "true", "false", "none"})


class Cursor:
    def __init__(self, tokens: Sequence[Token], fallback: Span) -> None:
        file, line, column, length = tokens[-1].span if tokens else fallback
        self.tokens = tokens
        self.end = Token("end", "", Span(file, line, column + length), True)
        self.at = 0
        self._words = {at: token.text for at, token in enumerate(tokens) if token.kind != "string"}

    def peek(self, ahead: int = 0) -> Token:
        at = self.at + ahead
        return self.tokens[at] if 0 <= at < len(self.tokens) else self.end

    def next(self) -> Token:
        token = self.peek()
        self.at += 1
        return token

    def sees(self, *words: str, ahead: int = 0) -> bool:
        """Whether one of these operators or keywords comes next."""
        return self._words.get(self.at + ahead) in words

    def word(self) -> str:
        """The next token's text, unless it is a string."""
        return self._words.get(self.at, "")

    def take(self, *words: str) -> Token | None:
        return self.next() if self._words.get(self.at) in words else None

    def expect(self, word: str) -> Token:
        if not self.sees(word):
            raise self.unexpected(f"`{word}`")
        return self.next()

    def since(self, start: Span) -> Span:
        return start.through(self.peek(-1).span)

    def unexpected(self, wanted: str) -> InputError:
        token, before = self.peek(), self.peek(-1)
        if token.kind == "bad":
            return syntax_error(*_explain_character(token.text), token.span)
        if token.kind == "end":
            hint = "to go on over several lines, put the formula in brackets"
            return syntax_error(f"the line ends where {wanted} should follow", hint, token.span)
        ends_operand = before.kind in ("name", "number") or before.text in (")", "]")
        starts_operand = token.kind in ("name", "number") or token.text in ("(", "√")
        if ends_operand and starts_operand and not {token.text, before.text} & KEYWORDS:
            message = (
                f"`{before.text}` and `{token.text}` stand side by side, which never multiplies"
            )
            hint = "put * between them. A unit follows only a number or a list, and a note needs #"
            return syntax_error(message, hint, before.span.through(token.span))
        hint = {
            "=": "a line defines one name; to compare, write ==",
            ")": "this bracket closes nothing",
            "]": "this bracket closes nothing",
            "√": "write sqrt(…)",
        }.get(token.text, "a line reads `name = formula -> unit  # note`")
        return syntax_error(f"expected {wanted}, found `{token.text}`", hint, token.span)


def syntax_error(message: str, hint: str, span: Span) -> InputError:
    return InputError("syntax", message, hint, span)


def _explain_character(character: str) -> tuple[str, str]:
    if character in "\"'":
        return "this quote is never closed", "close it on the same line; for inches write `in`"
    name = unicodedata.name(character, "control character")
    hint = "remove it, or move it into a note after #"
    if "FRACTION" in name:
        hint = "write the fraction as a decimal, or with a slash: 1/2 in"
    elif character == ";":
        hint = "write one statement a line"
    shown = f"`{character}` " if character.isprintable() else ""
    return f"unexpected character {shown}(U+{ord(character):04X} {name})", hint
