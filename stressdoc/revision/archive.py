"""Reads the archive in a PDF. The PDF may come from anyone, so nothing in it is taken on trust."""

import io
import json
import os
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath
from typing import Any, NoReturn

import pikepdf

from stressdoc.diagnostics import InputError
from stressdoc.render.parts import Edition
from stressdoc.revision.manifest import (
    MANIFEST,
    MAX_SIZE,
    RESULTS,
    SOURCES,
    Manifest,
    read_manifest,
)
from stressdoc.revision.record import is_record
from stressdoc.source.digest import content_digest
from stressdoc.source.folder import MEGABYTE

_MAX_FILES = 100_000
_MAX_JSON = 200 * MEGABYTE
_MAX_STREAM = 300 * MEGABYTE
_ALTERED_BY = MEGABYTE  # a file may outgrow its listed size by this, to be named as altered
_ANOTHER_COPY = "get another copy of the PDF"


@dataclass(frozen=True)
class Archive:
    manifest: Manifest
    results: dict[str, Any]
    altered: tuple[str, ...]
    """Each way in which the attachments are not those that the manifest lists."""
    sources: Mapping[str, tuple[bytes, bool]]
    """By path: the bytes as stored, and whether they are compressed."""

    @property
    def edition(self) -> Edition:
        return self.manifest.edition

    def refuse_if_altered(self) -> None:
        if self.altered:
            hint = f"`stressdoc verify` lists what differs; {_ANOTHER_COPY}"
            raise InputError("altered-archive", f"the PDF was altered: {self.altered[0]}", hint)

    def unpack(self, folder: Path) -> None:
        """Write the sources into a new or empty folder. After a failure it is as it was."""
        made: list[Path] = []
        try:
            if os.path.lexists(folder) and (not folder.is_dir() or any(folder.iterdir())):
                message = f"`{folder}` already exists and is not an empty folder"
                raise InputError("cannot-write", message, "name a new folder")
            for name, stored in {**self._stand_ins(), **self.sources}.items():
                path = folder / name
                for parent in reversed([p for p in path.parents if not p.is_dir()]):
                    parent.mkdir()
                    made.append(parent)
                with path.open("xb") as file:
                    made.append(path)
                    file.write(_inflate(stored, name, MAX_SIZE))
            made.clear()
        except OSError as error:
            message = f"cannot write `{error.filename or folder}`: {error.strerror}"
            raise InputError("cannot-write", message, "choose another place") from None
        finally:
            for path in reversed(made):
                with suppress(OSError):
                    path.rmdir() if path.is_dir() else path.unlink()

    def _stand_ins(self) -> dict[str, tuple[bytes, bool]]:
        names = self.manifest.left_out
        files = (n if n.lower().endswith(".md.txt") else f"{n}/left-out.md" for n in names)
        return dict.fromkeys(files, (b"", False))


@contextmanager
def reading_pdf(path: Path) -> Iterator[pikepdf.Pdf]:
    """A damaged file is never repaired: another reader might repair it differently."""
    before: dict[str, Any] = pikepdf.settings.set_qpdf_limits(
        flate_max_memory=_MAX_STREAM, run_length_max_memory=_MAX_STREAM, png_max_memory=_MAX_STREAM
    )
    try:
        with path.open("rb") as file:
            if b"%PDF-" not in file.read(1024):
                raise InputError("bad-pdf", f"`{path}` is not a PDF", _ANOTHER_COPY)
            file.seek(max(0, file.seek(0, io.SEEK_END) - 1024))
            if not file.read().rstrip(b"\0\t\r\n ").endswith(b"%%EOF"):
                raise InputError("bad-pdf", f"`{path}` is cut short", _ANOTHER_COPY)
            file.seek(0)
            with pikepdf.open(file, attempt_recovery=False) as pdf:
                yield pdf
    except OSError as error:
        message = f"cannot read `{path}`: {error.strerror}"
        raise InputError("missing-file", message, "check its name and permissions") from None
    except pikepdf.PasswordError:
        raise InputError("bad-pdf", f"`{path}` is encrypted", _ANOTHER_COPY) from None
    except (pikepdf.PdfError, RuntimeError, TypeError, ValueError, LookupError) as error:
        reason = str(error).rpartition(": ")[2]
        raise InputError("bad-pdf", f"`{path}` is damaged: {reason:.200}", _ANOTHER_COPY) from None
    finally:
        pikepdf.settings.set_qpdf_limits(**before)


def read_archive(path: Path) -> Archive:
    with reading_pdf(path) as pdf:
        names = pdf.Root.get("/Names", pikepdf.Dictionary()).get("/EmbeddedFiles")
        entries = {} if names is None else dict(pikepdf.NameTree(names, auto_repair=False).items())
        if MANIFEST not in entries:
            hint = "give a report's PDF as `stressdoc build` wrote it; printing to PDF drops it"
            raise InputError("no-archive", f"`{path}` holds no stressdoc archive", hint)
        stored = _stored(entries.pop(MANIFEST), MANIFEST)
        manifest = read_manifest(json.loads(_inflate(stored, MANIFEST, 50 * MEGABYTE)))
        _check_listing(manifest, list(entries))
        listed = {attachment.name: attachment for attachment in manifest.attachments}
        altered = [f"the embedded file `{n}` was added" for n in entries if n not in listed]
        altered += [f"the embedded file `{n}` was removed" for n in listed if n not in entries]
        sources, results, room = {}, None, MAX_SIZE
        for name in (name for name in listed if name in entries):
            stored = _stored(entries[name], name)
            limit = min(listed[name].size + _ALTERED_BY, _MAX_JSON if name == RESULTS else room)
            content = _inflate(stored, name, limit)
            room -= len(content)
            if content_digest(content) != listed[name].sha256:
                altered.append(f"the embedded file `{name}` does not match its recorded hash")
            if name.startswith(SOURCES):
                sources[name.removeprefix(SOURCES)] = stored
            elif name == RESULTS:
                with suppress(ValueError, RecursionError):
                    results = json.loads(content)
    if not is_record(results) and not altered:
        _refuse("its results are unreadable")
    return Archive(
        manifest, results if results and is_record(results) else {}, (*altered,), sources
    )


def _check_listing(manifest: Manifest, attached: list[str]) -> None:
    sizes = [attachment.size for attachment in manifest.attachments]
    if sum(map(abs, sizes)) > MAX_SIZE or max(len(sizes), len(manifest.left_out)) > _MAX_FILES:
        message = f"the archive would unpack to more than 2 GB or {_MAX_FILES:,} files"
        raise InputError("too-large", message, _ANOTHER_COPY)
    listed = [attachment.name for attachment in manifest.attachments]
    for name in (*attached, *listed, *manifest.left_out, manifest.note or "none"):
        if not is_safe_name(name.removeprefix(SOURCES)):
            message = f"the archive holds the path `{name:.200}`, which is not inside a report"
            raise InputError("outside-folder", message, _ANOTHER_COPY)


def is_safe_name(name: str) -> bool:
    """Whether a path stays inside its folder, and is nothing that git or the system acts on."""
    parts = name.split("/")
    if os.name == "nt" and (":" in name or any(PureWindowsPath(p).is_reserved() for p in parts)):
        return False
    return (
        len(parts) <= 100
        and not re.search(r"[\\\0-\x1f]|^[A-Za-z]:", name)
        and all(part.rstrip(". ").lower() not in ("", ".git", "git~1") for part in parts)
    )


def _stored(entry: pikepdf.Object, name: str) -> tuple[bytes, bool]:
    files = entry["/EF"]
    stream, twin = files["/F"], files.get("/UF", files["/F"])
    filters = stream.get("/Filter", pikepdf.Array())
    kinds = list(map(str, filters.as_list() if isinstance(filters, pikepdf.Array) else [filters]))
    if kinds not in ([], ["/FlateDecode"]) or "/DecodeParms" in stream:
        _refuse(f"`{name}` is stored in a way that stressdoc does not use")
    if twin.objgen != stream.objgen and twin.read_raw_bytes() != stream.read_raw_bytes():
        return b"", False  # readers differ in which of the two they open, so it counts as altered
    return stream.read_raw_bytes(), bool(kinds)


def _inflate(stored: tuple[bytes, bool], name: str, limit: int) -> bytes:
    content, is_compressed = stored
    try:
        if is_compressed:
            content = zlib.decompressobj().decompress(content, max(limit, 0) + 1)
    except zlib.error:
        _refuse(f"`{name}` does not unpack")
    if len(content) > limit:
        message = f"`{name}` in the archive unpacks to more than its listed size"
        raise InputError("too-large", message, _ANOTHER_COPY)
    return content


def _refuse(problem: str) -> NoReturn:
    raise InputError("bad-archive", f"the archive is damaged: {problem}", _ANOTHER_COPY)
