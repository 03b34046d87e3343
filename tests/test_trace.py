"""`trace`: from a value down to its sources, and up to all that it feeds."""

import pytest

from tests.helpers import ROOT, calc, note
from tests.revision_helpers import BEARING, BRACKET_A, refusal, report_of, run, run_json


def test_the_tree_ends_at_inputs_with_their_sources_and_files():
    text = run("trace", BRACKET_A, "bracket.MS_bolt").stdout
    assert text.startswith("bracket.MS_bolt = +1.23 (Extend)")
    assert "bracket.D = 6.35 mm" in text and "= F_su * pi * D^2 / 4" in text
    assert "source: Actuator loads (made up for this example), EX-25-001, revision A" in text
    assert "file: data/loads.csv, SHA-256 " in text
    assert "bracket.t " not in text


def test_json_holds_each_value_once_with_its_links(tmp_path):
    found = run_json("trace", note(tmp_path, calc(BEARING + "other = 2 * t")), "n.MS")
    values = found["values"]
    assert found["id"] == next(iter(values)) == "n.MS"
    assert set(values) == {"n.MS", "n.F", "n.f", "n.P", "n.D", "n.t"}
    assert values["n.f"]["depends"] == ["n.P", "n.D", "n.t"]
    assert values["n.f"]["formula"] == "P / (D * t)"
    assert values["n.f"]["value"] == pytest.approx(36000 / (15.9 * 9.5))
    assert (values["n.t"]["formula"], values["n.t"]["note"]) == (None, "Thickness")


def test_it_goes_through_a_solver_to_only_the_inputs_that_count():
    values = run_json("trace", ROOT / "reports/lug-fitting", "lug.J.P_shear")["values"]
    assert {"lug.D_pin", "data.F_su"} == {key for key in values if values[key]["kind"] == "input"}
    assert values["lug.J.P_shear"]["method"]["name"] == "lug_joint"
    assert values["data.F_su"]["sources"][0]["place"] == "§6.5.8.4"


def test_uses_crosses_sections(tmp_path):
    folder = report_of(tmp_path, a=BEARING, b="g = a.f / 2\nh = a.F / 2")
    values = run_json("trace", folder, "a.t", "--uses")["values"]
    assert set(values) == {"a.t", "a.f", "a.MS", "b.g"}
    assert values["a.f"]["uses"] == ["a.MS", "b.g"]
    assert "b.g = 119.2 MPa" in run("trace", folder, "t", "--uses").stdout


def test_output_grows_in_step_with_a_long_chain_that_branches_and_joins(tmp_path):
    lines = [f"x_{n} = (x_{n - 1} + x_{max(n - 2, 0)}) / 2" for n in range(1, 1500)]
    text = run("trace", note(tmp_path, calc("\n".join(["x_0 = 1", *lines]))), "x_1499").stdout
    assert text.count("(Eq. ") == 1500
    assert max(map(len, text.split("\n"))) < 160


def test_an_unknown_or_unclear_name_is_refused_with_the_choices(tmp_path):
    folder = report_of(tmp_path, a=BEARING, b=BEARING)
    assert "did you mean `a.MS`" in run("trace", folder, "a.MSS").stderr
    assert refusal("trace", folder, "t") == ("unknown-name", "2 sections have a `t`")


def test_a_report_with_an_error_is_not_traced(tmp_path):
    assert refusal("trace", note(tmp_path, calc("a = 1\nb = c")), "a")[0] == "unknown-name"
