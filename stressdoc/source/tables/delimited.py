"""Cuts a text table into cells: CSV with any usual delimiter, or columns set out with spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from stressdoc.diagnostics import InputError, Span
from stressdoc.source.tables.sheet import SPACES, Sheet, check_size

DELIMITERS = ("\t", ";", "|", ",")
"""In order of preference: a comma is the likeliest to stand inside a cell."""
_SAMPLE = 200
_DECLARATION = re.compile(r'"?sep=([^\n"])"?[,;\t ]*(?=\n)', re.IGNORECASE)
_RULE = re.compile(r"[-=+|:_ \t]*(?:---|===|___)[-=+|:_ \t]*")
# A unit in brackets stays with the name before it, but not with another unit.
_WORD = re.compile(
    r'"[^"]*"|\[[^\[\]]*\]|\([^()]*\)|[^\s\[(]+(?: ?\[[^\[\]]*\]| ?\([^()]*\))*\S*|\S+'
)
_PHRASE = re.compile(r"\S+(?: \S+)*")


def read_delimited(text: str, file: str, delimiter: str = "") -> Sheet:
    if re.match(r"\s*<(?:\?xml|!doctype|html|table)", text, re.IGNORECASE):
        message = f"`{file}` is a web page or XML, not a table"
        raise InputError("table", message, "open it in a spreadsheet and save it as .xlsx or .csv")
    if declared := _DECLARATION.match(text):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    check_size(text.count("\n"), file)
    delimiter = delimiter or _detect(text)
    if delimiter == SPACES:
        return _read_columns(text, file)
    check_size(text.count("\n") + text.count(delimiter), file)
    if delimiter == "|":
        text = "\n".join("" if _RULE.fullmatch(line) else line for line in text.split("\n"))
    return _read_csv(text, file, delimiter)


def _sample(text: str) -> list[str]:
    lines = (line.rstrip("\n") for line in io.StringIO(text[:1_000_000]) if line.strip())
    return [line[:20_000] for line in islice(lines, _SAMPLE)]


def _detect(text: str) -> str:
    sample = _sample(text)
    scores = {delimiter: _score(sample, delimiter) for delimiter in DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] >= min(2, len(sample)) else SPACES


def _score(sample: list[str], delimiter: str) -> int:
    """How many lines this delimiter cuts into several cells."""
    rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in sample]
    rows = [row for row in rows if len(row) > 1 and not row[0].rstrip().endswith((",", ";"))]
    # Commas that only ever stand between digits are part of the numbers.
    if delimiter == "," and all(row[0][-1:].isdigit() and row[1][:1].isdigit() for row in rows):
        return 0
    # Lines of a title hold commas too, so the lines that end the sample count for more.
    last = next(csv.reader(sample[-1:], delimiter=delimiter, skipinitialspace=True), [])
    width = _usual([len(row) for row in rows])
    alike = sum(len(row) == width for row in rows)
    return (len(rows) + alike) // 2 if len(last) > 1 or 2 * len(rows) >= len(sample) else 0


def _usual(widths: Sequence[int]) -> int:
    counts = Counter(widths)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def _read_csv(text: str, file: str, delimiter: str) -> Sheet:
    if '" ' in text:
        text = re.sub(f'" ++(?={re.escape(delimiter)}|\n|$)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, lines, line = [], [], 1
    try:
        for row in reader:
            # A stray pair of quotes would swallow the rows between them.
            if reader.line_num > line and _holds_rows(row, delimiter):
                raise csv.Error
            rows.append(row)
            lines.append(line)
            line = reader.line_num + 1
    except csv.Error:
        message = "a quotation mark on this line is not closed at the end of its cell"
        hint = 'close it, or write it twice inside a quoted cell: "2"" bolt"'
        raise InputError("table", message, hint, Span(file, line)) from None
    return Sheet(file, rows, lines, delimiter=delimiter)


def _holds_rows(row: list[str], delimiter: str) -> bool:
    return any(
        line.count(delimiter) >= max(len(row) - 1, 1) and re.search(r"\d", line)
        for cell in row
        for line in cell.split("\n")[1:]
    )


def _read_columns(text: str, file: str) -> Sheet:
    lines = ["" if _RULE.fullmatch(line) else line for line in text.expandtabs().split("\n")]
    _uncomment_header(lines)
    sample = [line for line in lines[: 2 * _SAMPLE] if line.strip()]
    pattern = max((_PHRASE, _WORD), key=lambda pattern: _regularity(pattern, sample))
    width = _usual([len(pattern.findall(line)) for line in sample])
    extents = _extents(pattern, sample, width)
    rows, count = [], 0
    for line in lines:
        row = pattern.findall(line)
        if 0 < len(row) < width:
            row = _placed(list(pattern.finditer(line)), extents) or row
        count += len(row)
        check_size(count, file)
        rows.append([cell.strip('"') for cell in row] if '"' in line else row)
    return Sheet(file, rows, range(1, len(rows) + 1), delimiter=SPACES)


def _uncomment_header(lines: list[str]) -> None:
    """numpy and gnuplot write the header as the last comment above the numbers."""
    for at, (line, below) in enumerate(pairwise(lines[:_SAMPLE])):
        if line.startswith("# ") and not below.startswith("#"):
            # Below other numbers, it is a remark or a row that was commented out.
            has_numbers_above = any(
                re.search(r"\d$", above.rstrip()) for above in lines[:at] if above[:1] != "#"
            )
            if re.search(r"\s[-+.]*\d", below) and not has_numbers_above:
                lines[at] = " " + line[1:]
            return


def _regularity(pattern: re.Pattern[str], sample: list[str]) -> int:
    """How many lines the pattern cuts alike, into cells that are not themselves rows of numbers."""
    rows = [pattern.findall(line) for line in sample]
    width = _usual([len(row) for row in rows])
    rows = [row for row in rows if len(row) == width]
    if width < 2 or any(re.search(r"\d [-+]?\d", cell) for row in rows for cell in row):
        return 0
    # Cutting at every space can only be right if it leaves a header over the cells.
    has_header = any(not re.fullmatch(r"[-+.,\deE]+", row[-1]) for row in rows)
    return len(rows) + len(sample) * has_header


def _extents(pattern: re.Pattern[str], sample: list[str], width: int) -> list[tuple[int, int]]:
    """Where each column starts and ends, going by the last full rows."""
    rows = [[match.span() for match in pattern.finditer(line)] for line in sample]
    full = [row for row in rows if len(row) == width]
    return [
        (min(start for start, _ in column), max(end for _, end in column))
        for column in zip(*full[-20:], strict=True)
    ]


def _placed(words: list[re.Match[str]], extents: list[tuple[int, int]]) -> list[str]:
    """A short row with its gaps in place. Empty unless each word stands under just one column."""
    row = [""] * len(extents)
    for word in words:
        under = [n for n, (a, b) in enumerate(extents) if word.start() < b and a < word.end()]
        if len(under) != 1 or row[under[0]]:
            return []
        row[under[0]] = word[0]
    # Words packed to the left say nothing about which one is missing.
    is_aligned = all(b + 1 < a for (_, b), (a, _) in pairwise(extents))
    return row if is_aligned else []
