"""A PDF verifies on a processor whose arithmetic differs in the last bits."""

import math

import pytest

from stressdoc.revision.opening import opened
from stressdoc.revision.record import departures, record_of
from tests.helpers import ROOT, calc, cli, note

PANEL = ROOT / "reports/cracked-panel"
ROUNDING_STEP = 2**-30  # of a vector whose largest number is 0.75


def departures_between(folder, recorded, fresh):
    records = []
    for last in (recorded, fresh):
        (folder / "x.csv").write_text("x [mm]\n" + "0.75\n" * 200 + f"{last!r}\n")
        with opened(note(folder, calc('T = table("x.csv")\nx = T.x'))) as source:
            records.append(record_of(source.sound()))
    return list(departures(*records))


@pytest.mark.parametrize("eighths", range(8))
def test_the_last_bit_of_a_long_vector_is_no_difference_even_where_it_rounds(tmp_path, eighths):
    edge = 0.5 + ROUNDING_STEP * eighths / 8
    assert not departures_between(tmp_path, edge - 2 * math.ulp(edge), edge + 2 * math.ulp(edge))


def test_the_ninth_figure_of_one_number_in_a_long_vector_is_a_difference(tmp_path):
    assert "x: its value is recorded" in " ".join(departures_between(tmp_path, 0.5, 0.500000001))


def test_a_pdf_built_with_older_arithmetic_routines_verifies(tmp_path):
    older = {"OPENBLAS_CORETYPE": "Prescott"}
    assert cli("build", PANEL, "-o", tmp_path / "p.pdf", env=older).returncode == 0
    done = cli("verify", tmp_path / "p.pdf")
    assert done.returncode == 0, done.stdout
