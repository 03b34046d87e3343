"""WeasyPrint, set up so that it reads no file but our fonts and lets no fault pass quietly."""

import atexit
import contextlib
import io
import logging
import sys
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from stressdoc.diagnostics import InputError
from stressdoc.render import fonts

_INSTALL_PANGO = {
    "win32": "install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in it, and set "
    "WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\ucrt64\\bin",
    "darwin": "run `brew install pango`",
    "linux": "run `apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0`, "
    "or `dnf install pango`",
}


def weasyprint() -> Any:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints a banner before it fails
            import weasyprint
    except OSError:
        install = _INSTALL_PANGO.get(sys.platform, _INSTALL_PANGO["linux"])
        hint = f"{install}. Without it, `build -o report.html` and `check` still work"
        raise InputError(
            "no-pango", "writing a PDF needs Pango, which is not installed", hint
        ) from None
    return weasyprint


def system_libraries() -> list[object]:
    """The versions of the libraries outside Python that shape text."""
    bindings = weasyprint().text.ffi
    harfbuzz = [bindings.harfbuzz.hb_version_atleast(major, 0, 0) for major in range(30)]
    return [bindings.pango.pango_version(), sum(harfbuzz), bool(bindings.harfbuzz_subset)]


@cache
def _fetcher() -> Any:
    font_files = {face.path.as_uri(): face.path for face in fonts.faces()}
    urls = weasyprint().urls

    class Fetcher(urls.URLFetcher):  # type: ignore[misc,name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in font_files:
                return urls.URLFetcherResponse(url, font_files[url].read_bytes())
            return super().fetch(url, headers)

    return Fetcher(allowed_protocols=["data"])


@lru_cache(maxsize=2)
def _styles(css: str) -> tuple[Any, Any]:
    configuration = weasyprint().text.fonts.FontConfiguration()
    text = fonts.rules_from_files() + css
    return weasyprint().CSS(
        string=text, font_config=configuration, url_fetcher=_fetcher()
    ), configuration


# Left to the interpreter's own teardown, WeasyPrint cannot remove its folder of fonts.
atexit.register(_styles.cache_clear)


def render(html: str, css: str) -> Any:
    sheet, configuration = _styles(css)
    document = weasyprint().HTML(string=html, url_fetcher=_fetcher())
    return document.render(stylesheets=[sheet], font_config=configuration)


class _Problems(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        # An unknown property loses no content, and a stylesheet may serve browsers too.
        if not (message := record.getMessage()).startswith(("Ignored `", "Anchor defined twice")):
            self.messages.append(message)


@contextlib.contextmanager
def refusing_logged_problems() -> Iterator[None]:
    """WeasyPrint only logs an image or glyph that it cannot draw, and leaves a blank."""
    logger, problems = logging.getLogger("weasyprint"), _Problems()
    logger.addHandler(problems)
    try:
        yield
    finally:
        logger.removeHandler(problems)
    if problems.messages:
        message = problems.messages[0]
        shortened = message if len(message) < 300 else f"{message[:100]} … {message[-180:]}"
        hint = "check the figures and the stylesheet"
        raise InputError("layout", f"a page would be incomplete: {shortened}", hint)
