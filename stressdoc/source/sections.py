"""Finds and reads the settings and section files of a report folder or a note."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from stressdoc.diagnostics import Diagnostics, InputError, Span
from stressdoc.source import settings as settings_file
from stressdoc.source.blocks import Block, read_blocks
from stressdoc.source.folder import Folder
from stressdoc.source.settings import Settings, locate_key, read_settings

_MARKDOWN = (".md", ".markdown")
_LEADING_NUMBER = re.compile(r"(\d+(?:\.\d+)*)[-_. ]+(?=.)|(\d+)(?=\D)")
_FRONT_MATTER = re.compile(r"\A(\s*)\+\+\+[ \t]*(\n.*?)^\+\+\+[ \t]*$", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class SectionSource:
    id: str
    file: str
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Source:
    folder: Folder
    settings: Settings
    settings_file: str
    is_note: bool
    sections: tuple[SectionSource, ...]

    def setting_span(self, key: str) -> Span:
        return locate_key(self.folder.texts.get(self.settings_file, ""), self.settings_file, key)


def read_source(path: Path, found: Diagnostics) -> Source:
    """The report at `path`: a folder, its `report.toml`, or a lone Markdown file."""
    if path.name == settings_file.FILE:
        path = path.parent
    try:
        if path.is_dir():
            return _read_report(Folder(path), found)
        if path.is_file() and path.suffix.lower() in _MARKDOWN:
            return _read_note(Folder(path.parent), path.name, found)
        problem = "is not a report folder or a Markdown file" if path.exists() else "does not exist"
    except OSError as error:
        problem = f"cannot be read: {error.strerror}"
    hint = "give a folder that holds report.toml, or a .md file; `stressdoc new DIR` starts one"
    found.error("missing-file", f"`{path}` {problem}", hint, Span(str(path)))
    return Source(Folder(Path()), Settings(), str(path), True, ())


def section_id(file: str) -> str:
    stem = unicodedata.normalize("NFKC", PurePosixPath(file).stem)
    number = _LEADING_NUMBER.match(stem)
    return re.sub(r"[-\s.]", "_", stem[number.end() :] if number else stem)


def _read_note(folder: Folder, file: str, found: Diagnostics) -> Source:
    file = unicodedata.normalize("NFC", file)
    settings, sections = Settings(), []
    with found.catching(Span(file)):
        text = folder.text(file)
        if front := _FRONT_MATTER.match(text):
            settings = read_settings(front[1] + front[2], file, found, is_note=True)
            # Empty lines stand in for the settings, so that line numbers stay true.
            text = "\n" * front[0].count("\n") + text[front.end() :]
        elif text.lstrip().startswith("+++"):
            raise InputError("settings", "the settings are never closed", "end them with +++")
        sections.append(SectionSource(section_id(file), file, read_blocks(text, file, found)))
    return Source(folder, settings, file, True, tuple(sections))


def _read_report(folder: Folder, found: Diagnostics) -> Source:
    settings, toml = Settings(), settings_file.FILE
    if toml not in folder.entries("."):
        hint = "start a report with `stressdoc new DIR`, or give the path of one .md file"
        found.error("missing-file", f"the folder has no {toml}", hint, Span(toml))
        return Source(folder, settings, toml, False, ())
    with found.catching(Span(toml)):
        settings = read_settings(folder.text(toml), toml, found, is_note=False)
    sections: dict[str, SectionSource] = {}
    with found.catching(Span(toml)):
        for file in _section_files(folder, found):
            with found.catching(Span(file)):
                identifier = section_id(file)
                _check_id(identifier, sections)
                blocks = read_blocks(folder.text(file), file, found)
                sections[identifier] = SectionSource(identifier, file, blocks)
    return Source(folder, settings, toml, False, tuple(sections.values()))


def _check_id(identifier: str, sections: dict[str, SectionSource]) -> None:
    if identifier in sections:
        message = f"the section id `{identifier}` is also that of {sections[identifier].file}"
        raise InputError("duplicate-section", message, "rename one of the two files")
    if identifier == "front":
        message = "the section id `front` is kept for the cover and the front matter"
        raise InputError("duplicate-section", message, "rename the file, such as front-spar.md")


def _section_files(folder: Folder, found: Diagnostics) -> list[str]:
    files = []
    for name in folder.entries("sections"):
        file = f"sections/{name}"
        if name.startswith((".", "~")):
            continue
        if name.lower().endswith(_MARKDOWN):
            files.append(file)
        elif name.lower().endswith(".md.txt") or any(
            inner.lower().endswith(_MARKDOWN) for inner in folder.entries(file)
        ):
            hint = "sections are the .md files directly inside sections/"
            found.warn("ignored-file", f"`{file}` is left out of the report", hint, Span(file))
    if not files:
        hint = "add a file such as sections/10-purpose.md"
        raise InputError("missing-file", "the report has no sections", hint)
    return sorted(files, key=_order)


def _order(file: str) -> tuple[bool, list[int], str]:
    number = re.match(r"\d+(?:\.\d+)*", PurePosixPath(file).name)
    return not number, [int(part) for part in number[0].split(".")] if number else [], file
