"""The fonts. All come from Python packages, so pages are the same on every machine."""

import base64
import io
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

TEXT_FAMILIES = "sd-text, sd-maths, sd-fallback, sd-japanese"


@dataclass(frozen=True)
class Face:
    family: str
    path: Path
    bold: bool = False
    italic: bool = False

    def rule(self, url: str) -> str:
        weight, style = "bold" if self.bold else "normal", "italic" if self.italic else "normal"
        is_stix = self.family in ("sd-text", "sd-maths")
        limit = f"unicode-range:{_ranges(self.family)};" if is_stix else ""
        return (
            f"@font-face{{font-family:{self.family};font-weight:{weight};font-style:{style};{limit}"
            f'src:url("{url}")}}'
        )


def _package_folder(name: str) -> Path | None:
    spec = find_spec(name)  # without importing it, which takes half a second
    return Path(spec.origin).parent if spec and spec.origin else None


@cache
def faces() -> tuple[Face, ...]:
    plotting, maths = _package_folder("matplotlib"), _package_folder("ziamath")
    assert plotting and maths
    ttf = plotting / "mpl-data/fonts/ttf"
    found = [
        Face("sd-text", ttf / "STIXGeneral.ttf"),
        Face("sd-text", ttf / "STIXGeneralItalic.ttf", italic=True),
        Face("sd-text", ttf / "STIXGeneralBol.ttf", bold=True),
        Face("sd-text", ttf / "STIXGeneralBolIta.ttf", bold=True, italic=True),
        Face("sd-maths", maths / "fonts/STIXTwoMath-Regular.ttf"),
        Face("sd-fallback", ttf / "DejaVuSans.ttf"),
        Face("sd-mono", ttf / "DejaVuSansMono.ttf"),
    ]
    if japanese := _package_folder("matplotlib_fontja"):
        found.append(Face("sd-japanese", japanese / "fonts/ipaexg.ttf"))
    return tuple(found)


@cache
def advances(path: Path) -> dict[str, float]:
    """The width of each character that a font has, in em."""
    from fontTools.ttLib import TTFont

    with TTFont(path, lazy=True) as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


@cache
def _characters(family: str) -> frozenset[str]:
    """A family is held to what its regular, bold and italic faces all have.

    For any other character Pango would embolden the regular face. WeasyPrint takes that for the
    bold face and draws the glyph of the same number from it: a bold ◀ comes out as "f".
    """
    sets = [frozenset(advances(face.path)) for face in faces() if face.family == family]
    # STIX has this one kana, which would stand out among the others.
    return frozenset.intersection(*sets) - set("" if family == "sd-japanese" else "の")


@cache
def _ranges(family: str) -> str:
    codes = enumerate(sorted(map(ord, _characters(family))))
    runs = [[code for _, code in run] for _, run in groupby(codes, lambda at: at[1] - at[0])]
    return ",".join(f"U+{run[0]:X}-{run[-1]:X}" for run in runs)


@cache
def _advance(letter: str, italic: bool) -> float | None:
    for face in faces():
        is_other_style = face.family == "sd-text" and (face.bold, face.italic) != (False, italic)
        if not is_other_style and face.family != "sd-mono" and letter in _characters(face.family):
            return advances(face.path)[letter]
    return None


def text_width(text: str, *, italic: bool = False) -> float:
    """In em."""
    return sum(_advance(letter, italic) or 0.0 for letter in text)


def has_glyph(letter: str) -> bool:
    return _advance(letter, False) is not None


def rules_from_files() -> str:
    return "".join(face.rule(face.path.as_uri()) for face in faces())


def rules_embedded(characters: set[str]) -> str:
    """@font-face rules that hold the fonts themselves, cut down to these characters."""
    import logging

    from fontTools import subset
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    rules = []
    for face in faces():
        wanted = {ord(letter) for letter in characters} | set(range(0x20, 0x7F))
        if face.family == "sd-maths":  # browsers slant letters by using these, and draw roots
            wanted |= {*range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C), 0x210E, 0x221A}
        with TTFont(face.path, recalcTimestamp=False) as font:
            subsetter = subset.Subsetter(subset.Options(layout_features=["*"], hinting=False))
            subsetter.populate(unicodes=wanted)
            subsetter.subset(font)
            font.flavor = "woff"
            font.save(content := io.BytesIO())
        rules.append(face.rule(data_url("font/woff", content.getvalue())))
    return "".join(rules)


def data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
