"""`stressdoc.json`: what an archive holds, and all else that its pages were made from."""

import dataclasses
import json
import types
import typing
from dataclasses import asdict, dataclass
from typing import Any

from stressdoc.diagnostics import InputError
from stressdoc.render.parts import Edition

FORMAT = 1
MANIFEST, RESULTS, SOURCES = "stressdoc.json", "results.json", "source/"
MAX_SIZE = 2_000_000_000


@dataclass(frozen=True)
class Since:
    """What `--since` adds to the pages. The older revision itself is not carried along."""

    entry: str
    """For the revision record."""
    marked: tuple[str, ...]
    """The anchors and passages that have a change bar."""


@dataclass(frozen=True)
class Attachment:
    name: str
    size: int
    sha256: str


@dataclass(frozen=True)
class Manifest:
    format: int
    note: str
    """The file to build, or "" for the whole folder."""
    tools: dict[str, str]
    edition: Edition
    since: Since | None
    attachments: tuple[Attachment, ...]
    left_out: tuple[str, ...]
    """Files that the report warns it has ignored. They are restored empty, to warn again."""


def json_bytes(data: object) -> bytes:
    return json.dumps(data, allow_nan=False, separators=(",", ":")).encode() + b"\n"


def write_manifest(manifest: Manifest) -> bytes:
    return json.dumps(asdict(manifest), indent=1).encode() + b"\n"


def read_manifest(data: Any) -> Manifest:
    """Raises ValueError where the JSON is not a manifest."""
    version = data.get("format") if isinstance(data, dict) else None
    if type(version) is int and version > FORMAT:
        message = f"the archive is in format {version}; this stressdoc reads format {FORMAT}"
        raise InputError("newer-format", message, "install a newer stressdoc")
    manifest: Manifest = _restore(Manifest, data)
    return manifest


def _restore(kind: Any, data: Any) -> Any:
    """JSON as the type `kind`, checked all the way down."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if kind is Any or (data is None and type(None) in inner):
        return data
    if origin in (types.UnionType, typing.Union):
        return _restore(inner[0], data)
    if origin is tuple and isinstance(data, list):
        return tuple(_restore(inner[0], item) for item in data)
    if origin is dict and isinstance(data, dict):
        return {key: _restore(inner[1], item) for key, item in data.items()}
    if isinstance(kind, type) and dataclasses.is_dataclass(kind) and isinstance(data, dict):
        hints = typing.get_type_hints(kind)
        try:
            return kind(**{key: _restore(hints[key], data[key]) for key in hints if key in data})
        except TypeError:
            raise ValueError(f"its {kind.__name__.lower()} is incomplete") from None
    if type(data) is kind:
        if isinstance(data, str):
            data.encode()  # a lone surrogate raises a ValueError
        return data
    raise ValueError(f"it cannot hold {data!r:.40} where it does")
