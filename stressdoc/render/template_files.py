"""The built-in Jinja templates and stylesheets. Analysts' text is only ever data to them."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

_PACKAGE = Path(__file__).parent.parent
# A wheel holds the templates inside the package; a checkout has them beside it.
FOLDER = next(f for f in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if f.is_dir())


@cache
def environment() -> Environment:
    return Environment(
        loader=FileSystemLoader(FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


@cache
def stylesheet(*names: str) -> str:
    return "".join((FOLDER / f"{name}.css").read_text(encoding="utf-8") for name in names)
