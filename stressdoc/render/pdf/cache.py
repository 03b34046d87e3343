"""Laid-out parts, kept by content in the user's cache folder.

The cache only saves time. An entry that is damaged, missing or cannot be written is laid out anew.
"""

import contextlib
import hashlib
import io
import json
import os
import pickle
import time
from functools import cache
from importlib.metadata import version
from pathlib import Path

from stressdoc.diagnostics import InputError
from stressdoc.output import replace_file
from stressdoc.render import fonts
from stressdoc.render.pdf import engine
from stressdoc.render.pdf.layout import Job, LaidOut

MOST_BYTES = 500_000_000
_SUFFIX = ".layout"
_LIBRARIES = (
    "weasyprint",
    "typst",
    "pikepdf",
    "pydyf",
    "fonttools",
    "pillow",
    "matplotlib",
    "ziamath",
)
_ABANDONED_SECONDS = 3600


def folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("STRESSDOC_CACHE") or user_cache_path("stressdoc", False))


@cache
def _tool() -> bytes:
    """Everything besides the job that decides a part's bytes."""
    code = sorted(Path(__file__).parent.parent.rglob("*.py"))
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in code))
    families = [face.family for face in fonts.faces()]
    digest.update(repr([*map(version, _LIBRARIES), families, engine.system_libraries()]).encode())
    return digest.digest()


def key(job: Job) -> str:
    # Pickle only as a quick, exact spelling of the job. Nothing is ever unpickled from the cache.
    pickler = pickle.Pickler(spelling := io.BytesIO(), protocol=5)
    pickler.fast = True
    pickler.dump(job)
    return hashlib.sha256(_tool() + spelling.getvalue()).hexdigest()


def _seal(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def load(name: str) -> LaidOut | None:
    path = folder() / f"{name}{_SUFFIX}"
    try:
        stored = path.read_bytes()
        os.utime(path)
    except OSError:
        return None
    if stored[:32] != _seal(name, stored[32:]):
        return None
    header, _, pdf = stored[32:].partition(b"\n")
    page_count, anchors, bookmarks = json.loads(header)
    places = {anchor: tuple(place) for anchor, place in anchors.items()}
    return LaidOut(pdf, page_count, places, [tuple(mark) for mark in bookmarks])


def store(name: str, part: LaidOut) -> None:
    header = json.dumps([part.page_count, part.anchors, part.bookmarks]).encode()
    content = header + b"\n" + part.pdf
    with contextlib.suppress(InputError):
        replace_file(folder() / f"{name}{_SUFFIX}", _seal(name, content) + content)


def trim() -> None:
    """Drop the entries that were used longest ago, and what a killed build left half written."""
    with contextlib.suppress(OSError):  # another build may be trimming too
        entries = [(path.stat(), path) for path in folder().glob(f"*{_SUFFIX}")]
        kept = 0
        for status, path in sorted(entries, key=lambda entry: -entry[0].st_mtime):
            kept += status.st_size
            if kept > MOST_BYTES:
                path.unlink(missing_ok=True)
        for path in folder().glob(".stressdoc-*.part"):
            if time.time() - path.stat().st_mtime > _ABANDONED_SECONDS:
                path.unlink(missing_ok=True)
