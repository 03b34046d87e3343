"""The reference pages' examples run, and their lists are complete."""

import dataclasses
import re
import shutil

import pytest

import stressdoc
from stressdoc.calc import functions
from stressdoc.source.settings import Reference, Settings
from tests.helpers import ROOT, built_html, calc, note, report, words

PAGES = {
    name: (ROOT / f"docs/{name}.md").read_text(encoding="utf-8")
    for name in ("language", "reports", "commands")
}


def blocks(page, kind):
    return [body for _, body in re.findall(rf"(?ms)^(`{{3,}}){kind}\n(.*?)^\1$", PAGES[page])]


def quoted(page):
    return set(re.findall(r"`([^`\s]+)`", PAGES[page]))


def test_calc_examples_run_and_give_the_values_in_their_notes(tmp_path):
    examples = [*blocks("language", "calc"), *blocks("reports", "calc")]
    sections, claims = {}, []
    for at, code in enumerate(examples):
        stated = re.findall(r"(?m)^(\w+) *=.*# [\w ]+: (.+)$", code)
        lines = "".join(f"\nIn {at}, {name} is {{{{ {name} }}}}.\n" for name, _ in stated)
        sections[f"s{at}"] = f"# Appendix: Example\n{calc(code)}{lines}"
        claims += [f"In {at}, {name} is {value}." for name, value in stated]
    (settings,) = blocks("reports", "toml")
    folder = report(tmp_path, sections, files={"report.toml": settings})
    results = stressdoc.check(folder)
    assert (results.status, {d.code for d in results.diagnostics}) == (0, {"missing-part"})
    text = words(built_html(folder))
    assert len(claims) > 10
    assert [claim for claim in claims if claim not in text] == []


def test_the_note(tmp_path):
    (text,) = blocks("reports", "markdown")
    assert stressdoc.check(note(tmp_path, text), strict=True).margins[0].shown == "+0.33"


def test_the_python_example(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "reports/lug-fitting", tmp_path / "wing-splice")
    monkeypatch.chdir(tmp_path)
    exec(*blocks("commands", "python"), {})
    assert re.fullmatch(r"0 \S+ \+0\.00\nsplice.html\n", capsys.readouterr().out)


def test_every_warning_is_listed():
    code = "".join(path.read_text("utf-8") for path in (ROOT / "stressdoc").rglob("*.py"))
    raised = set(re.findall(r'\.warn\(\s*"([\w-]+)"', code)) | {"unused-accept", "not-as-recorded"}
    listed = re.findall(r"(?m)^\| `([a-z-]+)` \|", PAGES["reports"].split("\n## ")[-2])
    assert sorted(listed) == sorted(raised)


def test_every_function_is_listed():
    assert quoted("language") >= functions.NAMES


@pytest.mark.parametrize(
    ("page", "record"),
    [
        ("reports", Settings),
        ("reports", Reference),
        ("commands", stressdoc.Value),
        ("commands", stressdoc.Margin),
        ("commands", stressdoc.Requirement),
        ("commands", stressdoc.FatigueResult),
    ],
)
def test_every_key_is_listed(page, record):
    listed = {word for text in quoted(page) for word in re.findall(r"\w+", text)}
    assert {field.name for field in dataclasses.fields(record)} <= listed
