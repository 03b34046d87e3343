"""A change makes stale the sections that it reaches, and no others."""

import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stressdoc
from stressdoc.report.compiler import compile_report
from stressdoc.review.status import section_states
from tests.helpers import SKETCH, calc, note, write
from tests.signers import FILES, SECTIONS, Office, person, raise_version, run, run_json, team


@dataclass
class Piece:
    """Something that can be edited: `@` in its text stands for a number."""

    section: str
    kind: str
    text: str
    name: str = ""
    uses: list = field(default_factory=list)
    file: tuple = ()

    @property
    def as_number(self):
        forms = {"table": "max({}.x)", "function": "{}(2)"}
        return forms.get(self.kind, "{}").format(f"{self.section}.{self.name}")

    def reaches(self, other):
        return self is other or any(used.reaches(other) for used in self.uses)


@st.composite
def reports(draw):
    """Pieces that use earlier ones at random. Who uses whom is known here, not asked for."""
    sections = st.sampled_from(["one", "two", "three", "four"])
    pieces = [Piece(draw(sections), "input", "x0 = @", "x0")]
    kinds = ["input", "formula", "function", "table", "figure", "sentence", "margin"]
    for at, kind in enumerate(draw(st.permutations([*kinds, *kinds[1:], "formula"])), 1):
        numbers = [p for p in pieces if p.kind in ("input", "formula", "function", "table")]
        picked = draw(st.lists(st.sampled_from(numbers), min_size=1, max_size=2))
        total = " + ".join(used.as_number for used in picked)
        text, file = {
            "input": (f"x{at} = @", ()),
            "formula": (f"x{at} = @ * ({total})", ()),
            "function": (f"x{at}(y) = @ * y + {total}", ()),
            "margin": (f"x{at} = margin(@ * 20, {total})", ()),
            "table": (f'x{at} = table("t{at}.csv")', (f"t{at}.csv", "case,x\nA,@\nB,2.5\n")),
            "figure": (f"![Sketch](f{at}.svg)", (f"f{at}.svg", SKETCH.replace("30", "@"))),
            "sentence": (f"At station @ it is {{{{ {total} }}}}.", ()),
        }[kind]
        uses = picked if total in text else []
        pieces.append(Piece(draw(sections), kind, text, f"x{at}", uses, file))
    return pieces


def files_of(pieces, edited=None, number="2"):
    files = {}
    for piece in pieces:
        own = number if piece is edited else "2"
        text = piece.text.replace("@", own)
        name = f"sections/{piece.section}.md"
        files.setdefault(name, f"# Part {piece.section}\n")
        files[name] += "\n" + (f"{text}\n" if piece.kind in ("figure", "sentence") else calc(text))
        if piece.file:
            files[piece.file[0]] = piece.file[1].replace("@", own)
    return files


def printed_margins(folder):
    return [(margin.id, margin.shown, margin.case) for margin in stressdoc.check(folder).margins]


@settings(max_examples=10)
@given(reports(), st.sampled_from(["3", "2.000001", "7.5"]))
def test_one_edit_makes_exactly_the_sections_that_it_reaches_stale(pieces, number):
    with tempfile.TemporaryDirectory() as home:
        office = Office(home, files=files_of(pieces))
        office.sign("author")
        before = printed_margins(office.folder)
        for edited in pieces:
            write(office.folder, files_of(pieces, edited, number))
            expected = {piece.section for piece in pieces if piece.reaches(edited)}
            expected |= {"front"} if printed_margins(office.folder) != before else set()
            states = {name: state for name, (state, _) in office.unsigned("author").items()}
            assert states == dict.fromkeys(expected, "stale"), edited


@pytest.fixture(scope="module")
def signed(tmp_path_factory):
    return Office(tmp_path_factory.mktemp("signed")).sign_all()


@pytest.fixture
def office(signed, tmp_path):
    """A copy in another place, so every test here also shows that moving it changes nothing."""
    shutil.copytree(signed.folder, tmp_path / "report")
    return Office(tmp_path)


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b"\r"])
def test_line_ends_and_a_new_place_make_nothing_stale(office, line_end):
    for path, content in office.contents().items():
        path.write_bytes(content.replace(b"\n", line_end))
    moved = office.folder.rename(office.home / "報告 書")
    assert run("status", moved).exit_code == 0


LUG, LOADS, TOML = "sections/50-lug.md", "sections/90-loads.md", "report.toml"


def test_how_it_is_typed_makes_nothing_stale(office):
    office.edit(LUG, "carries tension. Its", "carries\ntension.   Its")
    office.edit(LUG, "P / (W * t)", "P/(W*t)")
    office.edit(
        LUG, "W = 30 mm  # Width\nt = 5 mm  # Thickness", "t=5 mm # Thickness\nW=30 mm # Width"
    )
    office.edit(TOML, "number =", "# A remark\nnumber =")
    lug = office.folder / LUG
    lug.write_bytes(lug.read_text().encode("utf-16"))
    lug.rename(lug.with_name("45-lug.md"))
    write(
        office.folder, {"data/unused.csv": "a\n1\n", "review/.DS_Store": b"\0", "review/x.txt": ""}
    )
    assert office.status()["blockers"] == []


@pytest.mark.parametrize(
    ("file", "old", "new", "stale", "reason"),
    [
        (
            LOADS,
            "36 kN",
            "40 kN",
            "lug summary loads front",
            "loads.P_lug changed from 36 kN to 40 kN",
        ),
        (LOADS, "36 kN", "36000 N", "lug summary loads", "from 36 kN to 36000 N"),
        (LOADS, "36 kN  #", "36 kN  # Ultimate", "loads", "its text changed"),
        ("data/cases.csv", "LC-1,12", "LC-1,13", "strap loads", "csv changed (LC-1,12 to LC-1,13)"),
        (
            "data/cases.csv",
            "12\nLC-2,15",
            "15\nLC-2,12",
            "front strap loads",
            "LC-2 to +0.60, Tension, LC-1",
        ),
        ("figures/lug.svg", "70", "71", "lug", "figures/lug.svg changed"),
        (LUG, "# Lug", "# Main lug", "lug", "its text changed"),
        (LUG, "# Lug", "# Appendix: Lug", "front", "the appendices changed (added lug)"),
        (LUG, '"Tension"', '"Shear"', "front lug summary", "Tension to +0.66, Shear"),
        (TOML, "Illustrative values", "Others", "lug strap loads", "title of the reference data"),
        (TOML, "[[", '[references.more]\ntitle = "M"\n[[', "front", "more is now listed uncited"),
        (TOML, '"A"', '"B"', "front", "revision changed from A to B"),
        (TOML, "title =", "date = 2031-01-02\ntitle =", "front", "from nothing to 2031-01-02"),
        (
            TOML,
            "title =",
            'roles = ["author"]\ntitle =',
            "front",
            "roles changed (removed approver)",
        ),
        (
            TOML,
            "title =",
            'checklist = ["Fine?"]\ntitle =',
            "front",
            "checklist changed (added Fine?)",
        ),
    ],
)
def test_the_reason_names_what_changed(office, file, old, new, stale, reason):
    office.edit(file, old, new)
    found = office.unsigned()
    assert {name: state for name, (state, _) in found.items()} == dict.fromkeys(
        stale.split(), "stale"
    )
    assert reason in found[stale.split()[0]][1]
    office.edit(file, new, old)
    assert office.unsigned() == {}


@pytest.mark.parametrize("heading", ["# {}\n", "```\n\n{}\n\n```calc\n"])
def test_a_line_or_the_words_above_it_cannot_change_places(tmp_path, heading):
    def loads(first, second, *lines):
        code = heading.format(first) + lines[0] + heading.format(second) + lines[1]
        return {"sections/loads.md": f"# Loads\n\n```calc\nn = 1\n{code}```\n"}

    lines = "a = 2 kN\n", "b = 3 kN\n"
    office = Office(tmp_path, files=loads("Limit", "Ultimate", *lines))
    office.sign("checker")
    for files, reason in (
        (loads("Ultimate", "Limit", *lines), "its text changed"),
        (loads("Limit", "Ultimate", *reversed(lines)), "a line moved within its text"),
        (loads("Limit", "Last", *reversed(lines)), "a line moved within its text"),
    ):
        write(office.folder, files)
        assert reason in office.unsigned()["loads"][1]
        assert run("diff", office.folder, "--since-signed", "checker").exit_code == 1


def test_a_dropped_structure_is_caught(office):
    (office.folder / "sections/51-strap.md").unlink()
    for record in office.folder.glob("review/strap-*"):
        record.unlink()
    ((name, (state, reason)),) = office.unsigned().items()
    assert (name, state) == ("front", "stale")
    assert "removed strap" in reason
    found = run_json("diff", office.folder, "--since-signed", "checker", status=1)
    assert [(m["id"], m["change"]) for m in found["margins"]] == [("strap.MS", "removed")]
    assert {s["id"]: s["change"] for s in found["sections"]}["strap"] == "removed"


def test_a_dropped_signer_is_caught(office):
    office.settings = 'roles = ["author", "checker"]'
    office.appoint({role: team()[role] for role in ("author", "checker")})
    assert "removed Example Approver" in office.unsigned()["front"][1]
    assert {state for state, _ in office.unsigned("approver").values()} == {"invalid"}
    assert run("release", office.folder, "-o", office.home / "r.pdf").exit_code == 1


def test_another_signer_reopens_only_the_front(office):
    office.appoint({**team(), "checker 2": person("Second Checker")})
    assert list(office.unsigned()) == ["front"]


def test_template_overrides_and_the_files_that_they_use_belong_to_the_front(tmp_path):
    own = {
        "style.css": "h1 { background: url(figures/back.svg) }",
        "cover.html": '{{ title }}{% if not draft %}<img src="figures/seal.svg">{% endif %}',
        **dict.fromkeys(("figures/back.svg", "figures/seal.svg", "logo.svg"), SKETCH),
    }
    named = 'stylesheet = "style.css"\ncover = "cover.html"\nlogo = "logo.svg"'
    office = Office(tmp_path, files=FILES | own, settings=named)
    office.sign("checker")
    for name, text in own.items():
        write(office.folder, {name: f"{text} "})
        assert office.unsigned() == {"front": ("stale", f"{name} changed")}
        write(office.folder, {name: text})


def test_a_new_method_version_reopens_the_sections_that_use_it(office, monkeypatch):
    raise_version(monkeypatch, "table")
    found = office.unsigned()
    assert list(found) == ["strap", "loads"]
    assert "the method version of loads.cases changed" in found["strap"][1]


def test_the_preview_gets_the_same_states(office):
    office.edit(LUG, "Aluminium", "Steel")
    states = section_states(compile_report(office.folder))
    assert list(states) == SECTIONS
    assert (states["lug"]["author"].state, states["strap"]["author"].state) == ("stale", "signed")
    shutil.rmtree(office.folder / "review")
    assert section_states(compile_report(office.folder))["lug"]["approver"].state == "missing"
    office.edit(LUG, "5 mm", "5 +")
    assert section_states(compile_report(office.folder)) == {}
    assert section_states(compile_report(note(Path(office.home), "Text"))) == {}


def test_since_signed_shows_margins_causes_values_and_words(office):
    office.edit(LOADS, "36 kN", "72000 N")
    office.edit(LUG, "Aluminium sheet", "Titanium sheet")
    office.edit(LUG, "W = 30 mm", "W = 3 cm")
    office.edit("data/cases.csv", "LC-1,12", "LC-1,16")
    found = run_json("diff", office.folder, "--since-signed", "checker", status=1)
    lug, strap = found["margins"]
    assert (lug["id"], lug["causes"]) == ("lug.MS", ["loads.P_lug", "lug.W"])
    assert (lug["old"], lug["new"]) == pytest.approx((400 / 240 - 1, 400 / 480 - 1))
    assert (strap["old_case"], strap["new_case"]) == ("LC-2", "LC-1")
    assert strap["causes"] == ["data/cases.csv"]
    values = {v["id"]: (v["old"], v["new"], v["unit"]) for v in found["values"]}
    assert values["loads.P_lug"] == (36000, 72000, "N")
    assert "lug.W" not in values
    text = run("diff", office.folder, "--since-signed", "checker").stdout
    assert "lug.MS: +0.66 -> -0.17; caused by loads.P_lug" in text
    assert "[-Aluminium-]{+Titanium+} sheet" in text
    assert "data/cases.csv: [-LC-1,12-]{+LC-1,16+}" in text
    assert "scope" not in text


def test_since_signed_follows_each_role_and_section_on_its_own(office):
    office.edit(LUG, "Aluminium", "Steel")
    office.sign("checker", "lug")
    write(office.folder, {"sections/95-notes.md": "# Appendix: Notes\n\nNone.\n"})
    for role, expected in (("checker", {}), ("author", {"lug": "changed"})):
        found = run_json("diff", office.folder, "--since-signed", role, status=1)
        changes = {section["id"]: section["change"] for section in found["sections"]}
        assert changes == {"front": "changed", "notes": "added", **expected}
    assert "did you mean `checker`" in run("diff", office.folder, "--since-signed", "cheker").output


def test_a_moved_label_and_a_requirement_that_starts_to_fail_are_named(tmp_path):
    text = "# Pin\n\n## One {#it}\n\n## Two\n\nSee [#it].\n\n" + calc('fit = require(2 > 1, "Fit")')
    office = Office(tmp_path, files=FILES | {"sections/60-pin.md": text})
    office.sign("checker")
    office.edit("sections/60-pin.md", "One {#it}\n\n## Two", "One\n\n## Two {#it}")
    assert office.unsigned() == {"pin": ("stale", "its text changed")}
    office.edit("sections/60-pin.md", "2 > 1", "2 > 3")
    assert office.unsigned()["front"] == ("stale", "pin.fit now fails")
