"""`FOLDER@GITREV`: a report as git holds it. The work tree and the index are not touched."""

import os
import subprocess
from pathlib import Path

from stressdoc.diagnostics import InputError
from stressdoc.revision.archive import is_safe_name
from stressdoc.revision.manifest import MAX_SIZE

_LINK = b"120000"


def split_revision(written: str) -> tuple[Path, str] | None:
    """The path and the revision. Either may hold an `@` of its own."""
    if os.path.lexists(written):
        return None
    cuts = [at for at, letter in enumerate(written[:-1]) if letter == "@"]
    at = next((at for at in reversed(cuts) if at and os.path.lexists(written[:at])), None)
    at = at if at is not None else next(iter(cuts), None)
    return None if at is None else (Path(written[:at]), written[at + 1 :])


def check_out(path: Path, revision: str, into: Path) -> Path:
    """Copy `path` as it was at `revision`, and give the path of the copy."""
    whole = path.resolve()
    is_file = not whole.is_dir() and whole.suffix.lower() in (".md", ".markdown", ".toml", ".pdf")
    folder = whole.parent if is_file else whole
    start = next(place for place in (folder, *folder.parents) if place.is_dir())
    inside = "".join(f"{part}/" for part in folder.relative_to(start).parts)
    tree = _git(start, "rev-parse", "--verify", "--end-of-options", f"{revision}:./{inside}")
    listing = _git(start, "ls-tree", "-r", "-z", "-l", "--full-tree", tree.decode().strip())
    files = []
    for line in listing.split(b"\0")[:-1]:
        details, _, stored = line.partition(b"\t")
        mode, kind, blob, length = details.split()
        if kind == b"blob" and is_safe_name(os.fsdecode(stored)):
            files.append((mode == _LINK, os.fsdecode(stored), blob, int(length)))
    if sum(size for *_, size in files) > MAX_SIZE:
        message = f"`{path}` holds more than 2 GB at `{revision}`"
        raise InputError("too-large", message, "give the report a folder of its own")
    files.sort()  # links last, so that no file is written through one
    blobs = _git(start, "cat-file", "--batch", given=b"".join(f[2] + b"\n" for f in files))
    at = 0
    for is_link, name, _, size in files:
        at = blobs.index(b"\n", at) + 1
        _write(into, name, blobs[at : at + size], is_link)
        at += size + 1
    if is_file and not (into / whole.name).exists():
        message = f"`{path}` does not exist at `{revision}`"
        raise InputError("git", message, "`git log` shows when it was added")
    return into / whole.name if is_file else into


def _write(root: Path, name: str, content: bytes, is_link: bool) -> None:
    path = root / name
    try:
        if path.parent.resolve().is_relative_to(root.resolve()):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.symlink_to(os.fsdecode(content)) if is_link else path.write_bytes(content)
    except (OSError, ValueError) as error:
        message = f"cannot copy `{name}` out of git: {error}"
        raise InputError("git", message, "check the revision out, and give its folder") from None


def _git(folder: Path, *arguments: str, given: bytes = b"") -> bytes:
    try:
        done = subprocess.run(
            ["git", *arguments], cwd=folder, input=given, capture_output=True, check=False
        )
    except (OSError, ValueError):
        raise InputError("git", "cannot run git", "install it, or compare two folders") from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().removeprefix("fatal: ")
        hint = "write FOLDER@REVISION, with a revision in which the folder is committed"
        raise InputError("git", f"git cannot read `{arguments[-1]}`: {said}", hint)
    return done.stdout
