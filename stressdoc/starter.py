"""`stressdoc new`: copies the starter report."""

import shutil
from pathlib import Path

from stressdoc.diagnostics import InputError, suggest
from stressdoc.render.template_files import FOLDER

_LANGUAGES = ("en", "ja")


def start_report(folder: Path, language: str) -> None:
    if language not in _LANGUAGES:
        raise InputError(
            "settings", f"unknown language `{language}`", suggest(language, _LANGUAGES)
        )
    try:
        # A fresh repository holds only hidden files.
        if folder.exists() and any(not entry.name.startswith(".") for entry in folder.iterdir()):
            raise InputError("cannot-write", f"`{folder}` is not empty", "give a new folder's name")
        for starter in (FOLDER / "starter" / language, FOLDER / "starter" / "common"):
            for file in filter(Path.is_file, starter.rglob("*")):
                copy = folder / file.relative_to(starter)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)
    except OSError as error:
        message = f"cannot start a report in `{folder}`: {error.strerror}"
        raise InputError("cannot-write", message, "give a new folder's name") from None
