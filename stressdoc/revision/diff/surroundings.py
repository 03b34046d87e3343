"""What changed around the sections: settings, references, figures and other files."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, fields, is_dataclass

from stressdoc.diagnostics import InputError
from stressdoc.report.model import Report
from stressdoc.revision.diff.side import Side
from stressdoc.revision.diff.texts import Change
from stressdoc.revision.diff.values import Values
from stressdoc.source.decoding import decode
from stressdoc.source.folder import MEGABYTE
from stressdoc.source.settings import Settings


@dataclass(frozen=True)
class Item:
    id: str
    old: str | None
    new: str | None

    @property
    def change(self) -> Change:
        return "added" if self.old is None else "removed" if self.new is None else "changed"


def _differing(old: Mapping[str, str], new: Mapping[str, str]) -> list[Item]:
    keys = {**new, **old}
    return [Item(key, old.get(key), new.get(key)) for key in keys if old.get(key) != new.get(key)]


def _words(entry: object) -> str:
    if is_dataclass(entry) and not isinstance(entry, type):
        given = {key: part for key, part in asdict(entry).items() if part and key != "key"}
        given |= {"revision": f"revision {given['revision']}"} if "revision" in given else {}
        return ", ".join(key if part is True else _words(part) for key, part in given.items())
    return " ".join(str(entry).split())


def changed_settings(old: Settings, new: Settings) -> Iterator[Item]:
    """Of a list, each entry that came or went."""
    for name in (field.name for field in fields(Settings) if field.name != "references"):
        was, now = getattr(old, name), getattr(new, name)
        if not isinstance(now, tuple):
            yield from _differing({name: _words(was)}, {name: _words(now)})
            continue
        before, after = ({_words(entry): _words(entry) for entry in side} for side in (was, now))
        yield from (Item(name, item.old, item.new) for item in _differing(before, after))


def changed_references(old: Settings, new: Settings) -> list[Item]:
    before, after = (
        {key: _words(reference) for key, reference in side.references.items()}
        for side in (old, new)
    )
    return _differing(before, after)


def figure_names(report: Report) -> set[str]:
    return {picture.name for picture, _ in report.resolved.figures.values()}


def changed_files(values: Values) -> list[Item]:
    """Every file but the sections and settings, by hash. Saving one another way is no change."""

    def digests(side: Side) -> dict[str, str]:
        source = side.report.source
        own = {source.settings_file, *(section.file for section in source.sections)}
        return {n: values.digest(side, n) for n in sorted(source.folder.used) if n not in own}

    return [
        item
        for item in _differing(digests(values.old), digests(values.new))
        if item.change != "changed" or not _says_the_same(values, item.id)
    ]


def _says_the_same(values: Values, name: str) -> bool:
    report = values.new.report
    is_data = any(step.outcome and name in step.outcome.files for step in report.steps.values())
    texts = []
    for side in (values.old, values.new):
        try:
            text = decode(side.report.source.folder.read(name, 50 * MEGABYTE), name)
        except InputError:
            return False
        lines = [line.rstrip() for line in text.split("\n") if line.strip()]
        texts.append(sorted(lines) if is_data else lines)  # where order counts, the cells show it
    return texts[0] == texts[1]
