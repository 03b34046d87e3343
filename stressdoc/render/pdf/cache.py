"""Laid-out parts, kept by content in the user's cache folder.

The cache only saves time. An entry that is damaged, missing or cannot be written is laid out anew.
"""

import contextlib
import hashlib
import io
import json
import os
import pickle
import sys
import time
from functools import cache
from importlib.metadata import version
from pathlib import Path

from stressdoc.diagnostics import InputError
from stressdoc.output import replace_file
from stressdoc.render import fonts
from stressdoc.render.pdf import engine
from stressdoc.render.pdf.layout import LaidOut
from stressdoc.render.template_files import FOLDER as TEMPLATES

MOST_BYTES = 500_000_000
_SUFFIX = ".layout"
_LIBRARIES = """fonttools jinja2 latex2mathml markdown matplotlib numpy pikepdf pillow pydyf
typst weasyprint ziamath"""
_BLOCK = 4096
_ABANDONED_SECONDS = 3600


def folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("STRESSDOC_CACHE") or user_cache_path("stressdoc", False))


@cache
def _tool() -> bytes:
    """Everything besides the report that decides a part's bytes."""
    package = Path(__file__).parents[2]
    files = {*package.rglob("*.py"), *package.rglob("*.toml"), *TEMPLATES.glob("*.*")}
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files)))
    families = [face.family for face in fonts.faces()]
    libraries = [*map(version, _LIBRARIES.split()), sys.version, engine.system_libraries()]
    digest.update(repr([families, libraries]).encode())
    return digest.digest()


def key(content: object) -> str:
    # Pickle only as a quick, exact spelling. Nothing is ever unpickled from the cache.
    pickler = pickle.Pickler(spelling := io.BytesIO(), protocol=5)
    pickler.fast = True
    pickler.dump(content)
    return hashlib.sha256(_tool() + spelling.getvalue()).hexdigest()


def load(name: str) -> LaidOut | None:
    if not (stored := _read(name)):
        return None
    header, _, pdf = stored.partition(b"\n")
    page_count, anchors, bookmarks = json.loads(header)
    places = {anchor: tuple(place) for anchor, place in anchors.items()}
    return LaidOut(pdf, page_count, places, [tuple(mark) for mark in bookmarks])


def store(name: str, part: LaidOut) -> None:
    header = json.dumps([part.page_count, part.anchors, part.bookmarks]).encode()
    _write(name, header + b"\n" + part.pdf)


def load_by_alias(alias: str) -> LaidOut | None:
    return load(name.decode()) if (name := _read(alias)) else None


def store_alias(alias: str, name: str) -> None:
    _write(alias, name.encode())


def _seal(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def _read(name: str) -> bytes:
    path = folder() / f"{name}{_SUFFIX}"
    try:
        stored = path.read_bytes()
        os.utime(path)
    except OSError:
        return b""
    return stored[32:] if stored[:32] == _seal(name, stored[32:]) else b""


def _write(name: str, content: bytes) -> None:
    with contextlib.suppress(InputError):
        replace_file(folder() / f"{name}{_SUFFIX}", _seal(name, content) + content)


def trim() -> None:
    """Drop the entries that were used longest ago, and what a killed build left half written."""
    with contextlib.suppress(OSError):  # another build may be trimming too
        entries = [(path.stat(), path) for path in folder().glob(f"*{_SUFFIX}")]
        kept = 0
        for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
            kept += max(status.st_size, _BLOCK)
            if kept > MOST_BYTES:
                path.unlink(missing_ok=True)
        for path in folder().glob(".stressdoc-*.part"):
            if time.time() - path.stat().st_mtime > _ABANDONED_SECONDS:
                path.unlink(missing_ok=True)
