"""The life of a report, from its first signature to the release of its second revision."""

import re
import socket

import pytest

from tests.helpers import cli, pdf_text, write
from tests.signers import FILES, PASSWORD, ROLES, SECTIONS, Office, person, run, run_json


@pytest.fixture(autouse=True)
def _no_network(monkeypatch):
    def refuse(*arguments):
        pytest.fail(f"it reached for the network: {arguments}")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)


def test_the_whole_life_of_a_report(tmp_path):
    office, trusted = Office(tmp_path), tmp_path / "report/signers"
    folder, keys = office.folder, {role: ("--key", tmp_path / f"{role}.p12") for role in ROLES}
    for role in ROLES:
        (trusted / f"{role}.pem").unlink()
        own = "--name", f"Example {role.capitalize()}", "--certificate", trusted / f"{role}.pem"
        run_json("identity", *keys[role], *own, status=0)

    def sign(role, *options):
        return run_json("sign", folder, *keys[role], *options, status=0)["sections"]

    # The author signs. The checker finds a fault, and signs the rest.
    assert sign("author") == SECTIONS
    run_json("comment", folder, "lug.t", "Use the <least> thickness", *keys["checker"], status=0)
    answers = "".join(f'{number} = "yes"\n' for number in range(1, 11))
    answers = answers.replace('6 = "yes"', '6 = "n/a: no sheet & no skin"')
    checklist = "--checklist", write(tmp_path, {"answers.toml": answers}) / "answers.toml"
    sign("checker", *checklist, "--section", "strap", "--section", "scope")
    first = tmp_path / "SR-1-A.pdf"
    assert (run("release", folder, "-o", first).exit_code, first.exists()) == (1, False)

    # The fix reopens what it reaches.
    office.edit("sections/50-lug.md", "t = 5 mm", "t = 4.8 mm")
    assert sign("author") == ["front", "summary", "lug"]
    assert "strap" not in sign("checker", *checklist)
    sign("approver")
    assert office.status()["blockers"] == ["comment 1 is open"]
    run_json("comment", folder, "--resolve", 1, *keys["checker"], status=0)
    assert run("status", folder).stdout.endswith("Ready to release.\n")

    run_json("release", folder, "-o", first, status=0)
    text = pdf_text(first)
    assert "DRAFT" not in text
    for role in map(str.capitalize, ROLES):
        assert re.search(rf"{role} Example {role} Digital, certificate \w{{8}} \d{{4}}-", text)
    for words in (
        "Review record",
        "5.1 Lug",
        "in equilibrium? Yes",
        "no sheet &",
        "Use the <least>",
    ):
        assert words in text

    # A process of its own shows that the libraries print nothing, and that a shell sees status 0.
    done = cli("sign", first, *keys["author"], env={"STRESSDOC_PASSWORD": PASSWORD})
    assert (done.returncode, done.stderr) == (0, "")
    checked = run_json("verify", first, "--trust", trusted, status=0)
    assert checked["released"]
    assert [one["roles"] for one in checked["signers"] if one["signed_pdf"]] == [["author"]]

    # A load changes.
    office.edit("sections/90-loads.md", "36 kN", "40 kN")
    office.edit("report.toml", 'revision = "A"', 'revision = "B"')
    stale = office.unsigned()
    assert list(stale) == ["front", "summary", "lug", "loads"]
    assert stale["lug"] == ("stale", "loads.P_lug changed from 36 kN to 40 kN")
    assert "revision changed from A to B; lug.MS changed from +0.60" in stale["front"][1]
    unseen = run_json("diff", folder, "--since-signed", "checker", status=1)
    assert {section["id"] for section in unseen["sections"]} == set(stale)
    (margin,) = unseen["margins"]
    assert (margin["id"], margin["causes"]) == ("lug.MS", ["loads.P_lug"])
    assert (margin["old"], margin["new"]) == pytest.approx((57.6 / 36 - 1, 57.6 / 40 - 1))

    # Only those sections are reviewed again.
    untouched = office.record("strap-checker").read_bytes()
    for role in ROLES:
        sign(role, *checklist, *(part for name in stale for part in ("--section", name)))
    assert run("diff", folder, "--since-signed", "checker").exit_code == 0
    assert office.record("strap-checker").read_bytes() == untouched
    for command in (("release",), ("build",), ("diff", folder)):
        assert "would be lost" in run(*command, folder, "-o", first).output
    second = office.release("SR-1-B.pdf")
    assert "Revision B" in pdf_text(second)
    run_json("verify", second, "--trust", trusted, status=0)
    assert run_json("status", first, status=0)["sections"]["lug"]["checker"]["state"] == "signed"


def test_the_review_record_in_japanese(tmp_path):
    names = {"author": "作成 見本", "checker": "点検 見本", "approver": "承認 見本"}
    files = {name.replace("scope", "範囲"): text for name, text in FILES.items()}
    people = {role: person(name) for role, name in names.items()}
    office = Office(tmp_path, people, files=files, settings='language = "ja"').sign_all()
    run_json("comment", office.folder, "範囲", "疲労は対象外か。", *office.key("checker"), status=0)
    run_json("comment", office.folder, "--resolve", 1, *office.key("approver"), status=0)
    released = office.release()
    text = pdf_text(released).replace(" ", "")
    for words in ("点検・承認記録", "点検見本", "釣り合っているか。はい", "疲労は対象外か。"):
        assert words in text
    run_json("status", released, status=0)
