"""Turns the bytes of a text file, as people save them, into text with plain line ends."""

import codecs
import re

from stressdoc.diagnostics import InputError, Span

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ODD_IN_WESTERN_TEXT = re.compile(
    r"[ƒ‚†‡ˆ‹˜›¤¦¨¬¯¸]|[^\x00-\x7f\xa0–—…]{4}|(?<![\d ])‰|‰\w|(?<![A-Za-z])[ŠŒŽšœžŸ](?![A-Za-z]{2})"
)
_ODD_IN_JAPANESE_TEXT = re.compile("[\x80\ue000-\uf8ff]")
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]")
_JAPANESE_WORD = re.compile("[\u3041-\u30ff]|[\u4e00-\u9fff]{2}")
_SAVE_AS_UTF8 = "save the file as UTF-8 text"


def decode(raw: bytes, file: str) -> str:
    """The text of `raw`, with `\\n` line ends and no byte-order mark."""
    encoding = detect_encoding(raw, file)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        message = f"the file is marked as {encoding.upper()} but is damaged or cut short"
        raise InputError("encoding", message, _SAVE_AS_UTF8, _at(raw, error.start, file)) from None
    text = re.sub("\r*\n|\r", "\n", text) if "\r" in text else text
    if "\0" in text:
        span = Span(file, text.count("\n", 0, text.index("\0")) + 1)
        raise InputError("encoding", "the file holds binary data, not text", _SAVE_AS_UTF8, span)
    # Old DOS tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def detect_encoding(raw: bytes, file: str) -> str:
    """One of the Unicode encodings, Windows-1252 or Shift JIS. Anything else is refused."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    start = raw[:400]
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half.count(0) * 2 > len(half) and half.count(0) * 10 >= start.count(0) * 9:
            return encoding
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError as error:
        if legacy := _legacy_encoding(raw):
            return legacy
        message = "the file's encoding is not UTF-8, UTF-16, Windows-1252 or Shift JIS, or is mixed"
        raise InputError("encoding", message, _SAVE_AS_UTF8, _at(raw, error.start, file)) from None
    return "utf-8"


def _legacy_encoding(raw: bytes) -> str | None:
    # Statistical detectors are unreliable on files that are ASCII but for a unit sign or two.
    japanese, western = _attempt(raw, "cp932"), _attempt(raw, "cp1252")
    if japanese and _ODD_IN_JAPANESE_TEXT.search(japanese):
        japanese = ""
    if japanese and _JAPANESE_WORD.search(japanese):
        return "cp932"
    holds_utf8 = re.search(rb"[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2}", raw)
    if western and not holds_utf8 and not _ODD_IN_WESTERN_TEXT.search(western):
        return "cp1252"
    if japanese and not _HALF_WIDTH_KANA.search(japanese):
        return "cp932"
    return None


def _attempt(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _at(raw: bytes, offset: int, file: str) -> Span:
    return Span(file, raw.count(b"\n", 0, offset) + 1)
