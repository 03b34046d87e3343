"""Follows the tutorial, the README and the page on extending, as a reader would."""

import json
import re
import shlex
import tomllib

import pytest

import stressdoc
from tests.helpers import ROOT, SKETCH, TOML, calc, cli, note, pdf_text, write

BLOCK = r"^(?P<fence>`{3,})(?P<kind>\w+)\n(?P<body>.*?)^(?P=fence)$"
CHANGE = r"change\s+`(?P<old>[^`]+)`\s+to\s+`(?P<new>[^`]+)`"
FILE = r"`(?P<file>strap/[\w/.-]+\.(?:md|csv))`"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name):
    return [(found["kind"], found["body"]) for found in re.finditer(BLOCK, read(name), re.M | re.S)]


def run(line, folder):
    program, *arguments = shlex.split(line)
    assert program == "stressdoc"
    return cli(*arguments, cwd=folder)


def test_the_tutorial_does_what_it_says(tmp_path):
    file, sessions = None, 0
    for step in re.finditer(f"{BLOCK}|{CHANGE}|{FILE}", read("docs/tutorial.md"), re.M | re.S):
        if step["file"]:
            file = tmp_path / step["file"]
        elif step["old"]:
            text = file.read_text(encoding="utf-8")
            assert text.count(step["old"]) == 1
            file.write_text(text.replace(step["old"], step["new"]), encoding="utf-8")
        elif step["kind"] == "sh":
            for line in step["body"].splitlines():
                assert run(line, tmp_path).returncode == line.startswith("stressdoc diff"), line
        elif step["kind"] == "console":
            for session in step["body"].split("$ ")[1:]:
                line, _, shown = session.partition("\n")
                done = run(line, tmp_path)
                assert (done.stderr + done.stdout).strip() == shown.strip()
                sessions += 1
        else:
            file.parent.mkdir(exist_ok=True)
            with file.open("a", encoding="utf-8") as stream:
                stream.write("\n" * bool(stream.tell()) + step["body"])
    assert sessions == 6


def test_the_readme_s_source_gives_its_margin(tmp_path):
    source = next(body for kind, body in blocks("README.md") if kind == "markdown")
    results = stressdoc.check(note(tmp_path, source, settings="[references.loads]\ntitle='L'"))
    by_hand = 112 * 6.894757293 / (36000 / (15.9 * 9.5) * 1.15) - 1
    assert [margin.value for margin in results.margins] == [pytest.approx(by_hand)]


def test_the_company_solver_and_template_work(tmp_path):
    code, project, call, settings, cover, style = (body for _, body in blocks("docs/extending.md"))
    ((group, entries),) = tomllib.loads(project)["project"]["entry-points"].items()
    about = "company_methods-1.0.dist-info"
    package = {
        "company_methods.py": code,
        f"{about}/METADATA": "Name: company-methods\nVersion: 1.0\n",
        f"{about}/entry_points.txt": f"[{group}]\ncompany={entries['company']}",
    }
    report = {
        "report.toml": TOML + settings,
        "sections/50-strap.md": "# Strap\n" + calc(call),
        **{"house/style.css": style, "house/logo.svg": SKETCH, "house/cover.html": cover},
    }
    installed = {"PYTHONPATH": str(write(tmp_path / "site", package))}
    done = cli("build", write(tmp_path / "r", report), "--json", env=installed)
    assert json.loads(done.stdout)["margins"][0]["value"] == pytest.approx(19200 / 13800 - 1)
    text = pdf_text(tmp_path / "r/r.pdf")
    for wanted in ("SR-1, issue A: not released", "The strap, to scale", "Example stress manual"):
        assert wanted in text


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(f"{BLOCK}|`[^`\n]+`", "", read(page), flags=re.M | re.S)
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(path), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
