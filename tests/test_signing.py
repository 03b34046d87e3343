"""Which records count, who may sign, comments, and what bars a release."""

import json
import os
import shutil
import signal
from datetime import timedelta
from pathlib import Path

import pytest

from stressdoc.review import keys
from stressdoc.review.signers import Signers
from tests.helpers import note, write
from tests.signers import NOW, ROLES, SECTIONS, Office, person, refusal, run, run_json, team

LUG = "sections/50-lug.md"


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)


@pytest.fixture
def signed(office):
    return office.sign_all()


def states(office, role="checker"):
    return {name: state for name, (state, _) in office.unsigned(role).items()}


def test_each_signature_is_a_file_of_its_own(office):
    assert states(office) == dict.fromkeys(SECTIONS, "missing")
    office.sign("checker", "lug", "front")
    office.sign("author", "lug")
    assert len(list(office.folder.glob("review/*"))) == 3
    assert set(SECTIONS) - set(states(office)) == {"lug", "front"}


def test_signing_again_rewrites_only_what_changed(signed):
    signed.edit(LUG, "Aluminium", "Steel")
    before = signed.contents()
    assert signed.sign("checker")["sections"] == ["lug"]
    changed = [path for path, content in signed.contents().items() if before[path] != content]
    assert changed == [signed.record("lug-checker")]


def test_an_edit_during_the_prompt_is_not_signed(office, monkeypatch):
    def slow_typist(*_):
        office.edit("data/cases.csv", "12", "13")
        return open_key(*_)

    open_key = keys.open_key
    monkeypatch.setattr(keys, "open_key", slow_typist)
    office.sign("checker")
    assert states(office) == {"strap": "stale", "loads": "stale"}


def leaves(data, path=()):
    """The way to each value inside JSON."""
    if not isinstance(data, dict | list):
        yield path
        return
    for key in data if isinstance(data, dict) else range(min(len(data), 1)):
        yield from leaves(data[key], (*path, key))


def test_an_edit_to_any_part_of_a_record_makes_it_invalid(office):
    office.sign("checker", "scope", "lug")
    path = office.record("lug-checker")
    text = path.read_text()
    ways = {way[:2]: way for way in leaves(json.loads(text))}
    assert len(ways) > 15
    for *way, last in ways.values():
        holder = record = json.loads(text)
        for key in way:
            holder = holder[key]
        old = holder[last]
        holder[last] = old[:-1] + "ab"[old.endswith("a")] if isinstance(old, str) else 7
        path.write_text(json.dumps(record))
        found = states(office)
        assert (found["lug"], "scope" in found) == ("invalid", False), (way, last)


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: "",
        lambda text: text[: len(text) // 2],
        lambda text: "[]",
        lambda text: "[" * 100_000,
        lambda text: '{"format": 1, "signature": 5}',
        lambda text: '{"format": 1, "signature": "00", "certificates": []}',
        lambda text: f"<<<<<<< HEAD\n{text}=======\n{text}>>>>>>> other\n",
        lambda text: text.replace("{", '{"signer": "Someone Else",', 1),
        lambda text: text.replace("{", '{"remark": NaN,', 1),
    ],
)
def test_a_damaged_record_bars_the_release_until_it_is_signed_again(signed, damage):
    path = signed.record("lug-checker")
    path.write_text(damage(path.read_text()))
    assert states(signed) == {"lug": "invalid"}
    assert path.name in signed.unsigned()["lug"][1]
    signed.sign("checker", "lug")
    assert signed.status()["blockers"] == []


def test_a_record_saved_again_by_an_editor_still_holds(signed):
    path = signed.record("lug-checker")
    path.write_text(json.dumps(json.loads(path.read_text()), indent=4), encoding="utf-8-sig")
    assert signed.status()["blockers"] == []


@pytest.mark.parametrize("source", ["strap-checker", "lug-author"])
def test_a_record_copied_from_another_section_or_role_is_invalid(signed, source):
    shutil.copy(signed.record(source), signed.record("lug-checker"))
    assert states(signed) == {"lug": "invalid"}
    assert f"is a copy of review/{source}" in signed.unsigned()["lug"][1]


def test_a_record_copied_from_another_report_is_invalid(signed, tmp_path):
    other = Office(tmp_path / "other")
    other.edit("report.toml", "SR-1", "SR-2")
    shutil.copytree(signed.folder / "review", other.folder / "review")
    assert states(other) == dict.fromkeys(SECTIONS, "invalid")
    assert "made for the report SR-1" in other.unsigned()["lug"][1]


def test_an_unlisted_certificate_cannot_sign_and_does_not_count(office):
    namesake = person("Example Checker")
    problem = refusal("sign", office.folder, *office.key(namesake), "--accept-checklist")
    assert (problem["code"], problem["file"]) == ("unlisted-signer", "report.toml")
    office.appoint({**team(), "checker": namesake})
    office.sign("checker")
    office.appoint(team())
    assert states(office) == dict.fromkeys(SECTIONS, "invalid")
    assert "not listed as checker" in office.unsigned()["lug"][1]


@pytest.mark.parametrize(
    ("days", "words"), [((-9, -2), "expired on"), ((2, 9), "not valid before")]
)
def test_a_certificate_must_be_valid_when_it_signs(tmp_path, monkeypatch, days, words):
    office = Office(tmp_path, {"author": person("Example Author", days=days)})
    assert words in refusal("sign", office.folder, *office.key("author"))["message"]
    monkeypatch.setattr(keys.Key, "check_fit", lambda *_: None)
    office.sign("author")
    state, reason = office.unsigned("author")["lug"]
    assert state == "invalid"
    assert words in reason


def test_a_signature_outlives_its_certificate(tmp_path, monkeypatch):
    office = Office(tmp_path, {"author": person("Example Author", days=(-9, -2))})
    with monkeypatch.context() as earlier:
        earlier.setattr(keys, "now", lambda: NOW - timedelta(5))
        office.sign("author")
    assert office.unsigned("author") == {}


@pytest.mark.parametrize(
    "disguise",
    [
        lambda author: author,
        lambda author: person("Example Checker", private=author.private),
        lambda author: person("Example Author"),
        lambda author: person("ＥＸＡＭＰＬＥ  áuthor."),
        lambda author: person("Author, Example"),
    ],
)
def test_the_author_cannot_be_the_checker(office, monkeypatch, disguise):
    office.appoint({**team(), "checker": disguise(team()["author"])})
    problem = refusal("sign", office.folder, *office.key("checker"), "--accept-checklist")
    assert problem["code"] == "author-as-checker"
    with monkeypatch.context() as altered_tool:
        altered_tool.setattr(Signers, "conflict", lambda *_: "")
        office.sign("checker")
    assert states(office) == dict.fromkeys(SECTIONS, "invalid")


def test_a_listed_name_does_not_hide_the_name_in_the_certificate(office):
    office.appoint({**team(), "checker": person("Example Author")})
    office.edit("report.toml", '"Example Author"\nrole = "checker"', '"Other"\nrole = "checker"')
    assert refusal("sign", office.folder, *office.key("checker"))["code"] == "author-as-checker"
    assert office.status()["signers"][1]["name"] == "Other (Example Author)"


def test_swapping_roles_does_not_let_the_author_check(signed):
    signed.appoint({**team(), "author": team()["checker"], "checker": team()["author"]})
    assert "as author" in refusal("sign", signed.folder, *signed.key("checker"))["message"]


def test_roles_can_be_added_but_author_and_checker_always_sign(tmp_path):
    people = {**team(), "designer": person("Example Designer")}
    office = Office(tmp_path, people, settings='roles = ["designer"]')
    office.sign("designer")
    office.sign("author")
    assert office.status()["blockers"] == [f"checker: missing for {', '.join(SECTIONS)}"]
    office.sign("checker")
    assert office.status()["blockers"] == []


def test_one_person_may_check_and_approve(office):
    office.appoint({**team(), "approver": team()["checker"]})
    assert office.sign("checker")["roles"] == ["checker", "approver"]


ALL_YES = "".join(f'{number} = "yes"\n' for number in range(1, 11))


@pytest.mark.parametrize(
    ("answers", "words", "line"),
    [
        (ALL_YES.replace('3 = "yes"', '3 = "no: buckling"'), "answer is no to: Is every fail", 3),
        (ALL_YES.replace('2 = "yes"', "2 = false"), "answer is no", 2),
        (ALL_YES.replace('4 = "yes"', '4 = "maybe"'), "`maybe` does not answer", 4),
        (ALL_YES.replace('10 = "yes"', ""), "question 10 has no answer", 1),
        (ALL_YES + '11 = "yes"', "no question `11`", 11),
        ("1: yes", "not valid TOML", 1),
    ],
)
def test_a_checklist_that_is_not_passed_signs_nothing(office, answers, words, line):
    file = write(office.home, {"answers.toml": answers}) / "answers.toml"
    problem = refusal("sign", office.folder, *office.key("checker"), "--checklist", file)
    assert words in problem["message"]
    assert problem["line"] == line
    assert not (office.folder / "review").exists()


def test_only_a_checker_must_answer_the_checklist(office):
    assert refusal("sign", office.folder, *office.key("checker"))["code"] == "checklist"
    assert run("sign", office.folder, *office.key("author")).exit_code == 0


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("step", [(os, "fsync"), (Path, "replace")])
def test_an_interrupted_run_writes_nothing(office, monkeypatch, step, interruption):
    office.sign("author", "front", "purpose")
    office.edit("report.toml", '"A"', '"B"')
    before, original, calls = office.contents(), getattr(*step), []

    def interrupted(*arguments):
        calls.append(original(*arguments))
        if len(calls) == 3:
            signal.raise_signal(interruption)

    monkeypatch.setattr(*step, interrupted)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    try:
        assert run("sign", office.folder, *office.key("author")).exit_code != 0
    finally:
        signal.signal(signal.SIGINT, handler)
    assert len(calls) == 3
    assert office.contents() == before


def comment(office, who, *arguments):
    return "comment", office.folder, *arguments, *office.key(who)


@pytest.mark.parametrize("resolver", ["checker", "approver"])
def test_a_comment_bars_the_release_until_its_writer_or_an_approver_resolves_it(signed, resolver):
    assert run_json(*comment(signed, "checker", "lug.t", "Least thickness?"), status=0)["id"] == "1"
    assert signed.status()["blockers"] == ["comment 1 is open"]
    assert "cannot resolve" in refusal(*comment(signed, "author", "--resolve", 1))["message"]
    run_json(*comment(signed, resolver, "--resolve", 1), status=0)
    found = signed.status()
    assert found["blockers"] == []
    assert found["comments"][0]["resolved_by"] == team()[resolver].name
    assert "no open comment 1" in refusal(*comment(signed, resolver, "--resolve", 1))["message"]


def test_a_resolution_by_someone_who_may_not_resolve_does_not_count(signed):
    run_json(*comment(signed, "checker", "lug", "Why?"), status=0)
    signed.appoint({**team(), "approver": team()["author"]})
    run_json(*comment(signed, "author", "--resolve", 1), status=0)
    signed.appoint(team())
    assert signed.status()["blockers"] == ["comment 1 is open"]


def test_an_edited_comment_bars_the_release(signed):
    run_json(*comment(signed, "checker", "lug", "It is unsafe"), status=0)
    signed.edit(signed.record("comment"), "unsafe", "fine")
    (blocker,) = signed.status()["blockers"]
    assert "was edited" in blocker


def test_comments_from_two_branches_merge(signed, tmp_path):
    branch = Office(tmp_path / "branch")
    run_json(*comment(signed, "checker", "lug", "First"), status=0)
    run_json(*comment(branch, "approver", "strap", "Second"), status=0)
    shutil.copytree(branch.folder / "review", signed.folder / "review", dirs_exist_ok=True)
    labels = [one["id"] for one in signed.status()["comments"]]
    assert "2 open comments" in refusal(*comment(signed, "approver", "--resolve", 1))["message"]
    run_json(*comment(signed, "approver", "--resolve", labels[0]), status=0)
    assert signed.status()["blockers"] == [f"comment {labels[1]} is open"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("lugg", "Why?"), "no section or value"),
        (("lug", " "), "empty"),
        (("lug",), "empty"),
        (("lug", "Why \U0010fffd"), "no font has"),
        ((), "either"),
        (("lug", "Why?", "--resolve", 1), "either"),
    ],
)
def test_a_bad_comment_is_refused(office, arguments, words):
    assert words in refusal(*comment(office, "checker", *arguments))["message"]
    assert not (office.folder / "review").exists()


@pytest.mark.parametrize(
    ("old", "new", "blocker"),
    [("5 mm", "1 mm", "lug.MS fails"), ("400 MPa  # [@data]", "400 MPa", "has no source")],
)
def test_a_signed_report_that_fails_a_strict_check_is_not_released(office, old, new, blocker):
    office.edit(LUG, old, new)
    office.sign_all()
    (found,) = run_json("release", office.folder, "-o", office.home / "r.pdf", status=1)["blockers"]
    assert blocker in found
    assert not (office.home / "r.pdf").exists()


@pytest.mark.parametrize("absent", ROLES)
def test_no_release_while_one_signature_is_missing(signed, absent):
    signed.record(f"scope-{absent}").unlink()
    earlier = write(signed.home, {"r.pdf": "earlier"}) / "r.pdf"
    done = run("release", signed.folder, "-o", earlier)
    assert (done.exit_code, earlier.read_text()) == (1, "earlier")
    assert f"{absent}: missing for scope" in done.stdout


def test_what_cannot_be_signed_is_refused(office):
    key = office.key("author")
    assert "did you mean `lug`" in refusal("sign", office.folder, *key, "--section", "lugg")["hint"]
    assert "a note" in refusal("sign", note(office.home, "Text"), *key)["message"]
    assert run("status", office.home / "n.md").exit_code == 1
    assert "is a PDF" in refusal("release", office.folder, "-o", office.home / "r.html")["message"]
    office.edit(LUG, "5 mm", "5 +")
    for command in (("sign", office.folder, *key), ("status", office.folder)):
        assert refusal(*command)["file"] == LUG
    assert not (office.folder / "review").exists()


def test_status_says_what_a_report_without_signers_needs(office):
    office.appoint({})
    assert "author: report.toml lists no signer" in run("status", office.folder).stdout
