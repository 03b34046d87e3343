"""The hash by which a file is known in reports, archives and signatures."""

import codecs
import hashlib
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

_BLOCK = 1 << 20
# Formats whose first block can be free of NUL bytes, though they are not text.
_BINARY_STARTS = (b"%PDF", b"PK\x03\x04", b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def file_digest(path: Path) -> str:
    """A file's SHA-256 in hex, read as a stream.

    CRLF counts as LF in text, because version control converts between them. Binary files and
    UTF-16, which it leaves alone, are hashed as they are.
    """
    with path.open("rb") as stream:
        return _digest(iter(partial(stream.read, _BLOCK), b""))


def content_digest(content: bytes) -> str:
    """What `file_digest` gives for a file of this content."""
    return _digest(content[start : start + _BLOCK] for start in range(0, len(content), _BLOCK))


def _digest(blocks: Iterator[bytes]) -> str:
    first = next(blocks, b"")
    is_text = b"\0" not in first and not first.startswith(_BINARY_STARTS + _WIDE_MARKS)
    whole = chain([first], blocks)
    digest = hashlib.sha256()
    for block in _with_plain_line_ends(whole) if is_text else whole:
        digest.update(block)
    return digest.hexdigest()


def _with_plain_line_ends(blocks: Iterable[bytes]) -> Iterator[bytes]:
    split_pair = False
    for block in blocks:
        rest = block.removeprefix(b"\n") if split_pair else block
        split_pair = block.endswith(b"\r")
        yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
