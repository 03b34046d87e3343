"""What every solver must do: meet its reference values, run its example, and be in the docs."""

import numpy as np
import pytest

from stressdoc.calc.unit_parser import parse_unit
from stressdoc.solvers.registry import families, installed
from tests import validation
from tests.helpers import TOML, built_text, calc, check, note
from tools import write_docs

CASES = [case for module in validation.modules() for case in module.CASES]
SOLVERS = list(installed())


def test_every_family_loads():
    assert [why for why in families().values() if isinstance(why, str)] == []


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.title)
def test_reference_values(case):
    for row, computed in zip(case.expected, case.computed, strict=True):
        allowed = row.tolerance * (abs(row.value) or 1)
        assert computed == row.value or abs(computed - row.value) <= allowed, (row, computed)


@pytest.mark.parametrize("name", write_docs.PAGES)
def test_the_generated_docs_are_up_to_date(name):
    written = (write_docs.DOCS / name).read_text(encoding="utf-8")
    assert written.splitlines() == write_docs.page(name).splitlines(), "run `make docs`"


@pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)
def test_example_runs_clean_and_calls_its_solver(solver):
    results = check(solver.example)
    assert (results.status, results.diagnostics) == (0, ())
    assert f"{solver.name}(" in solver.example


@pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)
def test_the_reports_units_change_no_result(solver):
    si, us = (check(solver.example, settings=f'units = "{name}"').values for name in ("SI", "US"))
    numbers = [name for name in si if si[name].unit and us[name].unit]
    assert si.keys() == us.keys()
    for name in numbers:
        scale = parse_unit(us[name].unit).scale / parse_unit(si[name].unit).scale
        expected = np.array(si[name].value, float)
        converted = scale * np.array(us[name].value, float)
        assert converted == pytest.approx(expected, rel=1e-9, abs=1e-7), name


@pytest.mark.parametrize("family", families())
def test_examples_print_in_japanese_and_us_units(tmp_path, family):
    files = {
        f"sections/{at}-s{at}.md": f"# Structure {at}\n\n{calc(solver.example)}"
        for at, solver in enumerate(families()[family])
    }
    toml = f'{TOML}units = "US"\nlanguage = "ja"'
    text = built_text(note(tmp_path, "", {"report.toml": toml, **files}).parent)
    for solver in families()[family]:
        assert solver.name in text
