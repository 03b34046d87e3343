"""Refuses a character that would print as an empty box, or not at all."""

import unicodedata

from stressdoc.diagnostics import InputError, Span
from stressdoc.render import fonts
from stressdoc.source.sections import Source

# They change the order in which digits are drawn.
_DIRECTION_CONTROLS = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")
_NEEDS_NO_GLYPH = frozenset("\n\t\u00ad\u200b\u2060\ufeff\ufe0e\ufe0f")
_INSTALL_JAPANESE = (
    'Japanese needs the font in the `ja` extra: `pip install ".[ja]"` in the checkout, '
    "or `pip install matplotlib-fontja`"
)


def check_glyphs(used: set[str], source: Source) -> None:
    missing = sorted(letter for letter in used - _NEEDS_NO_GLYPH if not _is_printable(letter))
    if not missing:
        return
    letter, span = _first_place(missing, source)
    has_japanese = any(face.family == "sd-japanese" for face in fonts.faces())
    is_japanese = "\u3000" <= letter <= "\u9fff" or "\uff00" <= letter <= "\uffef"
    hint = _INSTALL_JAPANESE if is_japanese and not has_japanese else "write it another way"
    shown = f"`{letter}` " if letter.isprintable() else ""
    name = f"U+{ord(letter):04X} {unicodedata.name(letter, '')}".strip()
    more = f", nor {len(missing) - 1} more" if len(missing) > 1 else ""
    raise InputError(
        "missing-glyph", f"no font has the character {shown}({name}){more}", hint, span
    )


def _is_printable(letter: str) -> bool:
    if " " <= letter <= "~":
        return True
    is_unassigned = unicodedata.category(letter) in ("Cc", "Co", "Cs")
    return not is_unassigned and letter not in _DIRECTION_CONTROLS and fonts.has_glyph(letter)


def _first_place(letters: list[str], source: Source) -> tuple[str, Span]:
    for letter in letters[:50]:
        for file, text in source.folder.texts.items():
            if (at := text.find(letter)) >= 0:
                return letter, Span(file, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at))
    for file, path in source.folder.used.items():
        if (
            file.lower().endswith(".svg")
            and letters[0].encode(errors="ignore") in path.read_bytes()
        ):
            return letters[0], Span(file)
    return letters[0], Span(source.settings_file)
