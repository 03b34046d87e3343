"""Generated text, in the report's language.

A template is English with `{field}` for a value and backticks around a symbol. Its translation
is in the `ja.toml` of the package that says it, keyed by the template itself.
"""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib import resources

from stressdoc.source.inlines import RichText, Symbol, plain_text

SLOT = re.compile(r"`([^`]+)`|\{(\w+)\}")


@cache
def catalog(package: str, language: str) -> dict[str, str]:
    file = resources.files(package) / f"{language}.toml"
    return tomllib.loads(file.read_text(encoding="utf-8")) if file.is_file() else {}


def translate(template: str, language: str, packages: tuple[str, ...]) -> str:
    """The first translation that one of `packages` has, or else the template."""
    for package in packages if language != "en" else ():
        if translation := catalog(package, language).get(template):
            return translation
    return template


@dataclass(frozen=True)
class Phrases:
    language: str
    packages: tuple[str, ...]

    def __call__(self, template: str, /, **fields: object) -> RichText:
        """Fill a template. A field is rich text or goes in as it is, so users' text stays text."""
        text = translate(template, self.language, self.packages)
        pieces: list[RichText] = []
        done = 0
        for slot in SLOT.finditer(text):
            value = (Symbol(slot[1]),) if slot[1] else fields[slot[2]]
            pieces += [
                (text[done : slot.start()],),
                value if type(value) is tuple else (str(value),),
            ]
            done = slot.end()
        return tuple(piece for part in (*pieces, (text[done:],)) for piece in part if piece)

    def plain(self, template: str, /, **fields: object) -> str:
        return plain_text(self(template, **fields))
