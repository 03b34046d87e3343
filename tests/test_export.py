"""`check --margins`."""

import csv

import openpyxl
import pytest

import stressdoc
from stressdoc.diagnostics import InputError
from stressdoc.export import write_margins
from tests.helpers import calc, cli, note

TEXTS = ["=1+1", "+x", "-2+3", "@SUM(A1)", "007", "1/13", "<r>x</r>", "http://a.example", "せん断"]


def exported(folder, code, name):
    write_margins(stressdoc.check(note(folder, "# Lug\n\n" + calc(code))), folder / name)
    if name.endswith(".csv"):
        with (folder / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    header, *rows = openpyxl.load_workbook(folder / name).active
    return [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]


def with_modes(modes):
    return "\n".join(f'margin(2 N, 1 N, mode="{mode}")' for mode in modes)


def test_the_summary_as_csv(tmp_path):
    code = 't = table(case=["A", "B"], P=[1, 4] kN)\nMS = margin(3 kN, t.P, factor=1.5)\n'
    failing, high = exported(tmp_path, code + "margin(1 N, 0 N)", "m.csv")
    expected = {"id": "n.MS", "structure": "Lug", "case": "B", "value": "-0.5", "shown": "-0.50"}
    assert failing.items() >= {**expected, "factor": "1.5", "passed": "FALSE"}.items()
    assert float(failing["applied"]) / float(failing["allowable"]) == pytest.approx(4 / 3)
    assert (high["value"], high["shown"]) == ("inf", "High")


def test_text_stays_text_in_csv(tmp_path):
    rows = exported(tmp_path, with_modes([*TEXTS, "a;=1", "101"]), "m.csv")
    expected = [*(f"'{text}" for text in TEXTS[:6]), *TEXTS[6:], "a;'=1", "101"]
    assert [row["mode"] for row in rows] == expected


def test_text_stays_text_in_xlsx(tmp_path):
    rows = exported(tmp_path, with_modes(TEXTS), "m.xlsx")
    assert [(row["mode"].value, row["mode"].data_type) for row in rows] == [(t, "s") for t in TEXTS]
    assert (rows[0]["value"].value, rows[0]["shown"].value) == (1, "+1.00")


@pytest.mark.parametrize(
    ("code", "name", "words"),
    [
        ("x = 1", "m.pdf", "cannot export"),
        ("x = y", "t.csv", "has errors"),
        ('t = table("t.csv")', "t.csv", "own inputs"),
    ],
)
def test_refusals_leave_files_alone(tmp_path, code, name, words):
    results = stressdoc.check(note(tmp_path, calc(code), {"t.csv": "P\n1\n"}))
    with pytest.raises(InputError, match=words):
        write_margins(results, tmp_path / name)
    assert (tmp_path / "t.csv").read_text() == "P\n1\n"


def test_the_command(tmp_path):
    path = note(tmp_path, calc("MS = margin(1 N, 2 N)"))
    assert cli("check", path, "--margins", tmp_path / "m.csv").returncode == 1
    assert "-0.50" in (tmp_path / "m.csv").read_text(encoding="utf-8-sig")
