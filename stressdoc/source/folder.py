"""The only way to a report's files: nothing outside its folder can be read."""

import posixpath
import re
import unicodedata
from pathlib import Path

from stressdoc.diagnostics import InputError, suggest
from stressdoc.source.decoding import decode

MEGABYTE = 1_000_000
_ABSOLUTE = re.compile(r"/|[A-Za-z][A-Za-z0-9+.-]*:")
_COPY_IT_IN = "copy the file into the report folder and give its path from there"


class Folder:
    """A report folder that remembers which of its files were used."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self.used: dict[str, Path] = {}
        """Each file that was read, by its name from the root."""
        self.texts: dict[str, str] = {}
        """The decoded text of each file that was read as text."""

    def name(self, written: str) -> str:
        """The path as it is recorded: from the root, with forward slashes."""
        path = unicodedata.normalize("NFC", written.replace("\\", "/"))
        name = posixpath.normpath(path)
        if _ABSOLUTE.match(path) or name.split("/")[0] == ".." or "\0" in path:
            message = f"`{written}` is outside the report folder"
            raise InputError("outside-folder", message, _COPY_IT_IN)
        return name

    def exists(self, written: str) -> bool:
        try:
            return self._locate(self.name(written)).is_file()
        except InputError:
            return False

    def entries(self, written: str) -> list[str]:
        """The names in a subfolder, sorted; none if it is absent."""
        try:
            folder = self._locate(self.name(written))
        except InputError as error:
            if error.code == "missing-file":
                return []
            raise
        return sorted(_listing(folder))

    def path(self, written: str) -> Path:
        """Where a file is, for reading it as a stream. This counts as using it."""
        name = self.name(written)
        path = self._locate(name)
        if not path.is_file():
            raise InputError("missing-file", f"`{name}` is not a file", "give the path of a file")
        self.used[name] = path
        return path

    def read(self, written: str, limit: int = 200 * MEGABYTE) -> bytes:
        path = self.path(written)
        try:
            if path.stat().st_size > limit:
                message = f"`{written}` is larger than the limit of {limit // MEGABYTE} MB"
                raise InputError("too-large", message, "split it into smaller files")
            return path.read_bytes()
        except OSError as error:
            message = f"cannot read `{written}`: {error.strerror}"
            hint = "close any program that holds it, and check its permissions"
            raise InputError("unreadable-file", message, hint) from None

    def text(self, written: str, limit: int = 20 * MEGABYTE) -> str:
        name = self.name(written)
        if name not in self.texts:
            self.texts[name] = decode(self.read(name, limit), name)
        return self.texts[name]

    def _locate(self, name: str) -> Path:
        # Names match exactly on every system, so a report from Windows also builds on Linux.
        path = self.root
        for part in [] if name == "." else name.split("/"):
            listing = _listing(path)
            if part not in listing:
                hint = suggest(part, sorted(listing), "paths start from the report folder")
                raise InputError("missing-file", f"`{name}` does not exist", hint)
            try:
                path = (path / listing[part]).resolve()
            except (OSError, RuntimeError):
                raise InputError(
                    "missing-file", f"`{name}` is a broken link", _COPY_IT_IN
                ) from None
            if not path.is_relative_to(self.root):
                message = f"`{name}` is a link to a place outside the report folder"
                raise InputError("outside-folder", message, _COPY_IT_IN)
        return path


def _listing(folder: Path) -> dict[str, str]:
    """A folder's entries by composed name, since macOS stores accents and kana decomposed."""
    try:
        return {unicodedata.normalize("NFC", entry.name): entry.name for entry in folder.iterdir()}
    except OSError:
        return {}
