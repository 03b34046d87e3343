"""Element forces from .f06 files: real samples where they are at hand, and files written here."""

import os
import tracemalloc
from pathlib import Path

import pytest

import stressdoc
from tests.helpers import built_text, calc, check, error, note, values

SAMPLES = os.environ.get("NASTRAN_SAMPLES")
END = "1                    * * * END OF JOB * * *\n"


def page(kind, subcase, *lines, above=""):
    title = " ".join(f"FORCES IN {kind[1:]} ELEMENTS ({kind})")
    heading = f"0{f'SUBCASE {subcase}':>118}\n{above}{title:>100}\n    ELEMENT   AXIAL\n"
    return f"1    A FATAL TITLE{'PAGE 7':>100}\n\n{heading}" + "".join(f"{x}\n" for x in lines)


def row(element, *numbers):
    return f"{element:>13}" + "".join(f"{number:15.6E}" for number in numbers)


def rods(subcase, scale):
    first = page("CROD", subcase, row(1, scale, 0.5) + row(2, 2 * scale, 0))
    return first + page("CROD", subcase, row(3, 3 * scale, 0) + row(4, 4 * scale, 0), row(9, -9, 0))


RUN = rods(10, 100) + page("CONROD", 10, row(5, 1, 1)) + rods(20, -50) + END


def call(kind="CROD", element="4", more=""):
    return f'fe = nastran("r.f06", "{kind}", element={element}, force="N", length="mm"{more})\n'


@pytest.mark.parametrize(
    ("file", "kind", "element", "expected"),
    [
        ("static_solid_shell_bar.f06", "CBAR", 13, {"axial": [2570.716], "M_A2": [-64.92776]}),
        ("static_solid_shell_bar.f06", "CROD", 14, {"axial": [2432.185]}),
        ("static_solid_shell_bar.f06", "CROD", 15, {"torque": [-0.1987108]}),
        ("cbush.f06", "CBUSH", 1, {"F_x": [1000], "F_y": [0], "F_z": [0], "M_z": [0]}),
        ("d01141a.out", "CBAR", 6, {"axial": [1, 0], "M_A1": [0, 0.9999695], "V_1": [0, 1]}),
    ],
)
def test_real_output(file, kind, element, expected):
    if not SAMPLES:
        pytest.skip("NASTRAN_SAMPLES names no folder of real output; see docs/architecture.md")
    code = call(kind, element) + "\n".join(f"{name} = fe.{name}" for name in expected)
    found = values(code, {"r.f06": Path(SAMPLES, file).read_bytes()})
    assert {name: found[name] for name in expected} == expected


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_subcases_pages_and_two_elements_a_line(line_end):
    files = {"r.f06": RUN.replace("\n", line_end)}
    found = check(call() + "P = fe.axial\nQ = fe.axial[20]", files).values
    assert (found["n.P"].value, found["n.P"].cases) == ([400, -200], ("10", "20"))
    assert found["n.Q"].value == -200


def test_a_list_of_elements():
    found = check(call(element="[9, 2]") + "P = fe.axial", {"r.f06": RUN}).values["n.P"]
    assert found.cases == ("10/9", "10/2", "20/9", "20/2")
    assert found.value == [-9, 200, -9, -100]


@pytest.mark.parametrize(
    ("kind", "names"),
    [("CBAR", "M_A1 M_A2 M_B1 M_B2 V_1 V_2 axial torque"), ("CBUSH", "F_x F_y F_z M_x M_y M_z")],
)
def test_each_column_has_its_place_and_unit(kind, names):
    numbers = dict(zip(names.split(), range(1, 9), strict=False))
    text = page(kind, 1, "0" + row(4, *numbers.values())) + END
    code = call(kind).replace('"N"', '"lbf"').replace('"mm"', '"in"')
    code += "\n".join(f"{n} = fe.{n} -> lbf{'*in' * (n[0] in 'Mt')}" for n in numbers)
    found = values(code, {"r.f06": text})
    assert {name: found[name][0] for name in numbers} == numbers


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (RUN.replace(END, ""), call(), "cut short"),
        (RUN + rods(30, 1), call(), "cut short"),
        ("", call(), "cut short"),
        (" *** USER FATAL MESSAGE 9050 (SEKRRS)\n" + RUN, call(), "FATAL MESSAGE 9050"),
        (RUN.replace(END, "0*** SYSTEM FATAL MESSAGE 3007\n" + END), call(), "3007"),
        (" ^^^ USER FATAL MESSAGE 9137\n" + RUN, call(), "9137"),
        (RUN, call(element="5"), "no forces for CROD 5"),
        (RUN, call("CBAR"), "no CBAR forces"),
        (RUN, call("CQUAD4"), "cannot be"),
        (RUN, call(element="1.5"), "whole number"),
        (RUN, call(element="[1, 1]"), "twice"),
        (RUN, call(more=", subcase=3"), "no subcase 3"),
        (RUN, call().replace('"N"', '"kg"'), "unit of a force"),
        (RUN, call().replace(', force="N"', ""), "needs `force`"),
        (page("CROD", 5, row(1, 1, 1)) + RUN, call(), "CROD 4 in subcase 5"),
        (rods(10, 1) + RUN, call(), "printed again"),
        (page("CROD", 1, row(4, 1)) + END, call(), "damaged"),
        (page("CROD", 1, "    4   NaN   0.0") + END, call(), "damaged"),
        (page("CROD", 1, row(4, 1, 1), above="   ELEMENT-ID = 7\n") + END, call(), "static"),
        (page("CROD", 1, row(4, 1, 1), above="   EIGENVALUE = 7\n") + END, call(), "static"),
        (RUN.encode("utf-16"), call(), "UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_refusals(text, code, words):
    assert words in error(code, {"r.f06": text}).message


def test_subcases_can_be_chosen():
    files = {"r.f06": page("CROD", 5, row(1, 1, 1)) + RUN}
    assert values(call(more=", subcase=[20, 10]") + "P = fe.axial", files)["P"] == [-200, 400]


def test_the_file_is_never_held_whole(tmp_path):
    filler = page("CQUAD4", 10, *[row(7, *range(8))] * 50)
    path = note(tmp_path, calc(call()), {"r.f06": filler * 1500 + RUN})
    check("x = 1 N")  # loads the units
    tracemalloc.start()
    status = stressdoc.check(path).status
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert status == 0
    assert peak < (tmp_path / "r.f06").stat().st_size / 2


def test_the_report_names_the_file_and_the_rows(tmp_path):
    printed = built_text(note(tmp_path, calc(call(element="[1, 2, 3]")), {"r.f06": RUN}))
    assert "r.f06, CROD 1–3, subcase 10, 20. SHA-256" in printed
    assert "20/3 20 3 −150" in printed


def test_a_subcase_that_printed_nothing_is_not_left_out():
    cards = ("SUBCASE 10", "$ SUBCASE 15", "SUBCASE 20", "subcase = 30 $ gust", "FORCE(PLOT) = ALL")
    echo = "".join(f"{count:>19}      {card:<72}\n" for count, card in enumerate(cards, 1))
    files = {"r.f06": echo + RUN}
    assert error(call(), files).message.endswith("in subcase 30")
    assert values(call(more=", subcase=[10, 20]") + "P = fe.axial", files)["P"] == [400, -200]
