"""Groups the lines of a section's calc blocks into statements, going on past errors."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from stressdoc.calc.cursor import syntax_error
from stressdoc.calc.lexer import Token, tokenize
from stressdoc.calc.parser import parse_statement, read_head
from stressdoc.calc.tree import Call, Remark, Statement, ungrouped
from stressdoc.diagnostics import Diagnostics, InputError, Span
from stressdoc.source.blocks import CalcBlock
from stressdoc.source.inlines import RichText, scan_plain


@dataclass(frozen=True)
class ParsedSection:
    blocks: dict[CalcBlock, list[Statement | Remark]]
    names: frozenset[str]
    """Every name defined, including those whose statement did not parse."""
    variables: frozenset[str]


@dataclass
class _Lines:
    """The lines of one statement."""

    tokens: list[Token]
    comments: list[Token]
    unclosed: Token | None = None


def parse_section(blocks: Sequence[CalcBlock], found: Diagnostics) -> ParsedSection:
    grouped = {block: list(_group_lines(block)) for block in blocks}
    heads = [read_head(lines.tokens) for groups in grouped.values() for lines in groups]
    variables = frozenset(name for name, parameters, _ in heads if name and parameters is None)
    parsed: dict[CalcBlock, list[Statement | Remark]] = {block: [] for block in blocks}
    for block, groups in grouped.items():
        for lines in groups:
            note = _note(lines.comments, found)
            if not lines.tokens:
                parsed[block].extend([Remark(note)] if note else [])
                continue
            try:
                statement = _parse(lines, variables)
                parsed[block].append(replace(statement, note=note) if note else statement)
            except InputError as error:
                found.add(error, lines.tokens[0].span)
    return ParsedSection(parsed, frozenset(name for name, _, _ in heads if name), variables)


def parse_line(code: str, start: Span, variables: Container[str] = ()) -> Statement:
    """One statement from one line, such as an inline value."""
    tokens = [token for token in tokenize(code, start) if token.kind != "comment"]
    return parse_statement(tokens, variables, start)


@lru_cache(maxsize=4096)
def parse_formula(code: str) -> Statement:
    """A solver's formula. It is parsed once, however often the solver is called."""
    return parse_line(" ".join(code.split("\n")), Span(""))


def _parse(lines: _Lines, variables: frozenset[str]) -> Statement:
    if (opener := lines.unclosed) and not any(token.kind == "bad" for token in lines.tokens):
        closer = ")" if opener.text == "(" else "]"
        raise syntax_error(f"this `{opener.text}` is never closed", f"add `{closer}`", opener.span)
    statement = parse_statement(lines.tokens, variables, lines.tokens[0].span)
    if not statement.name and not isinstance(ungrouped(statement.tree), Call):
        hint = "write `name = …`; to go on from the line above, put the whole formula in brackets"
        raise syntax_error("this value has no name", hint, statement.tree.span)
    return statement


def _note(comments: list[Token], found: Diagnostics) -> RichText:
    note: RichText = ()
    for comment in comments:
        if text := comment.text.strip():
            indent = len(comment.text) - len(comment.text.lstrip())
            start = comment.span._replace(column=comment.span.column + 1 + indent)
            note += (" ",) * bool(note) + scan_plain(text, start, found)
    return note


def _group_lines(block: CalcBlock) -> Iterator[_Lines]:
    lines = [
        tokenize(line, Span(block.span.file, block.span.line + offset))
        for offset, line in enumerate(block.code.split("\n"))
    ]
    closing_lines, unclosed = _match_brackets(lines)
    at = 0
    while at < len(lines):
        group, last = _Lines([], []), at
        while at <= last:
            for token in lines[at]:
                (group.comments if token.kind == "comment" else group.tokens).append(token)
            group.unclosed = group.unclosed or unclosed.get(at)
            last = max(last, closing_lines.get(at, at))
            at += 1
            # The indented lines after an unclosed bracket were meant to be inside it.
            if group.unclosed and at < len(lines) and lines[at]:
                last = max(last, at - (lines[at][0].span.column <= group.tokens[0].span.column))
        yield group


def _match_brackets(lines: list[list[Token]]) -> tuple[dict[int, int], dict[int, Token]]:
    """For each line, the last line that its brackets reach, and a bracket never closed."""
    closing_lines: dict[int, int] = {}
    open_brackets: list[tuple[int, Token]] = []
    for at, tokens in enumerate(lines):
        for token in tokens:
            if token.kind == "operator" and token.text in ("(", "["):
                open_brackets.append((at, token))
            elif token.kind == "operator" and token.text in (")", "]") and open_brackets:
                closing_lines[open_brackets.pop()[0]] = at
    return closing_lines, dict(reversed(open_brackets))
