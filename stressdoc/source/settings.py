"""`report.toml`, or the same TOML at the top of a note."""

import datetime
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from stressdoc.diagnostics import Diagnostics, Span, suggest

FORMAT = 1
FILE = "report.toml"
MAX_DIGITS = 15


@dataclass(frozen=True)
class Reference:
    """A document that the report or one of its solvers cites."""

    key: str
    title: str
    number: str = ""
    revision: str = ""
    author: str = ""
    publisher: str = ""
    date: str = ""
    url: str = ""
    note: str = ""
    related: bool = False


@dataclass(frozen=True)
class Revision:
    revision: str
    description: str
    date: str = ""


@dataclass(frozen=True)
class Signer:
    name: str
    role: str
    certificate: str = ""


@dataclass(frozen=True)
class Settings:
    number: str = ""
    title: str = ""
    revision: str = ""
    date: str = ""
    organization: str = ""
    project: str = ""
    units: str = "SI"
    language: str = "en"
    paper: str = "A4"
    digits: int = 4
    worst_cases: int = 10
    logo: str = ""
    stylesheet: str = ""
    cover: str = ""
    references: Mapping[str, Reference] = field(default_factory=dict)
    revisions: tuple[Revision, ...] = ()
    signers: tuple[Signer, ...] = ()
    roles: tuple[str, ...] = ("author", "checker", "approver")
    checklist: tuple[str, ...] = ()


# What a key may hold: a type, a tuple of choices or a range.
Rule = type | tuple[str, ...] | range
_TEXT_KEYS = "number title revision date organization project logo stylesheet cover"
_TOP: dict[str, Rule] = {
    **dict.fromkeys(_TEXT_KEYS.split(), str),
    "format": int,
    "units": ("SI", "US", "kgf"),
    "language": ("en", "ja"),
    "paper": ("A4", "Letter"),
    "digits": range(1, MAX_DIGITS + 1),
    "worst_cases": range(1, 1001),
    "references": dict,
    **dict.fromkeys(("revisions", "signers", "roles", "checklist"), list),
}
_REFERENCE: dict[str, Rule] = {
    **dict.fromkeys(("title", "number", "revision", "author", "publisher", "date", "url"), str),
    "note": str,
    "related": bool,
}
_REVISION: dict[str, Rule] = dict.fromkeys(("revision", "description", "date"), str)
_SIGNER: dict[str, Rule] = dict.fromkeys(("name", "role", "certificate"), str)
_EXPECTED = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    dict: "a table, such as [references.key]",
    list: "a list",
}


def read_settings(text: str, file: str, found: Diagnostics, *, is_note: bool) -> Settings:
    """The settings in `text`. A key that is wrong is reported and keeps its default."""
    try:
        raw = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        _report_syntax(str(error), text, file, found)
        return Settings()
    return _Reader(text, file, found).settings(raw, is_note)


def locate_key(text: str, file: str, key: str, after: str = "") -> Span:
    """Where `key` is set, searching from the first mention of `after`."""
    pattern = re.compile(rf"""(?<![^\n\[.{{,])[ \t"']*({re.escape(key)})["' \t]*[=\].]""")
    match = pattern.search(text, max(text.find(after), 0)) or pattern.search(text)
    if not match:
        return Span(file)
    start = match.start(1)
    return Span(file, text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start), len(key))


def _report_syntax(problem: str, text: str, file: str, found: Diagnostics) -> None:
    place = re.search(r" \(at line (\d+), column (\d+)\)", problem)
    line, column = map(int, place.groups()) if place else (text.rstrip().count("\n") + 1, 1)
    source = text.split("\n")[line - 1]
    hint = 'write one setting a line, with text in quotes: revision = "A"'
    if re.search("[“”‘’]", source):
        hint = 'TOML needs straight quotes (") around text, not curly ones'
    elif re.search("[\u00a0\u3000]", source):
        hint = "the line holds a no-break or full-width space: retype its spaces"
    elif "\\" in source:
        hint = "write paths with forward slashes"
    message = f"not valid TOML: {problem[: place.start()] if place else problem}"
    found.error("settings", message, hint, Span(file, line, column))


class _Reader:
    def __init__(self, text: str, file: str, found: Diagnostics) -> None:
        self.text, self.file, self.found = text, file, found

    def settings(self, raw: dict[str, Any], is_note: bool) -> Settings:
        top = self.table(raw, _TOP, () if is_note else ("number", "title", "revision"), "") or {}
        if (version := top.pop("format", FORMAT)) != FORMAT:
            message = f"the report is in format {version}; this stressdoc reads format {FORMAT}"
            self.refuse("format", "", message, "install a newer stressdoc")
        top["references"] = {
            key: Reference(key, **entry)
            for key, given in top.get("references", {}).items()
            if (entry := self.table(given, _REFERENCE, ("title",), f"references.{key}"))
        }
        for key, build, rules, required in (
            ("revisions", Revision, _REVISION, ("revision", "description")),
            ("signers", Signer, _SIGNER, ("name", "role")),
        ):
            entries = [self.table(given, rules, required, key) for given in top.get(key, ())]
            top[key] = tuple(build(**entry) for entry in entries if entry)
        for key in ("roles", "checklist"):
            if key in top:
                top[key] = tuple(filter(None, (self.value(key, i, str, "") for i in top[key])))
        return Settings(**top)

    def table(
        self, raw: object, rules: dict[str, Rule], required: tuple[str, ...], where: str
    ) -> dict[str, Any] | None:
        """The valid keys of a table. An entry that lacks a required key is None."""
        own_key = where.rpartition(".")[2]
        if not isinstance(raw, dict):
            self.refuse(own_key, "", f"`{where}` must be a table", f"give it a `{required[0]}` key")
            return None
        values = {}
        for key, given in raw.items():
            if key not in rules:
                hint = suggest(key, rules)
                if where and key in _TOP:
                    hint = f"move `{key}` above the first [table] heading"
                self.refuse(key, where, f"unknown key `{key}`", hint)
            elif (value := self.value(key, given, rules[key], where)) is not None:
                values[key] = value
        for key in required:
            if not str(raw.get(key, "")).strip():
                message = f"`{key}` is missing" + (f" from [{where}]" if where else "")
                self.refuse(own_key or key, where, message, f'add a line: {key} = "…"')
        return values if not where or all(values.get(key) for key in required) else None

    def value(self, key: str, given: Any, rule: Rule, where: str) -> Any:
        if isinstance(rule, tuple):
            for choice in rule:
                if str(given).strip().lower() == choice.lower():
                    return choice
            expected = "one of " + ", ".join(f'"{choice}"' for choice in rule)
        elif isinstance(rule, range):
            if type(given) is int and given in rule:
                return given
            expected = f"a whole number from {rule[0]} to {rule[-1]}"
        elif rule is str and (type(given) is int or isinstance(given, datetime.date)):
            return str(given)
        elif type(given) is rule:
            return given
        else:
            expected = _EXPECTED[rule]
        self.refuse(key, where, f"`{key}` cannot be {given!r:.60}", f"it must be {expected}")
        return None

    def refuse(self, key: str, where: str, message: str, hint: str) -> None:
        self.found.error("settings", message, hint, locate_key(self.text, self.file, key, where))
