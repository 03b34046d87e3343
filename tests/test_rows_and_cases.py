"""Load cases, and rows that act together, are never taken for each other or paired by position."""

import pytest
from pytest import approx

from tests.helpers import built_text, calc, check, error, note, values
from tests.validation.members_statics import PINNED, UNIFORM, beam

ROOF = """
nodes = table(node=[1, 2, 3], x=[0, 600, 240] mm, y=[0, 0, 300] mm, fixed=["xy", "y", ""])
members = table(member=["AB", "AC", "BC"], node_a=[1, 1, 2], node_b=[2, 3, 3])
T = truss(nodes, members=members, loads=loads)
tie = T.forces["AB"]
"""
TIE = -0.48  # per unit of load at the apex: 0.4 of it reaches B, whose rafter slopes at 300 in 360
HOLES = 'h = table(hole=["a", "b"], K=[2, 4], S=[200, 100] MPa, x=[0, 40] mm, F=[1, 2] kN)\n'


def by_case(code, name, files=None):
    results = check(code, files)
    assert results.status != 2, results.diagnostics
    found = results.values[f"n.{name}"]
    return dict(zip(found.cases, found.value, strict=True))


@pytest.mark.parametrize(
    "columns", ["subcase={0}.case, P={0}.P", "P={0}.P, case={0}.case", "P={0}.P, number={0}.case"]
)
def test_a_typed_table_keeps_the_labels_of_its_columns(columns):
    code = f"""
        a = table(case=[1, 2], P=[10, 20] N)
        b = table(case=[2, 1], P=[200, 100] N)
        c = table({columns.format("a")})
        d = table({columns.format("b")})
        x = c.P + d.P
    """
    assert by_case(code, "x") == {"1": 110, "2": 220}


@pytest.mark.parametrize("heading", ["case", "subcase", "LC"])
def test_a_case_column_labels_a_typed_table_wherever_it_stands(heading):
    code = f"""
        c = table(P=[1, 2] N, {heading}=[7, 8])
        d = table(P=[20, 10] N, {heading}=[8, 7])
        x = c.P + d.P
    """
    assert by_case(code, "x") == {"7": 11, "8": 22}


@pytest.mark.parametrize("start", [0, 1])
def test_row_numbers_under_an_empty_header_never_pair_two_files(start):
    text = f",name,P [N]\n{start},{{}}\n{start + 1},{{}}\n"
    files = {"a.csv": text.format("Gust,1", "Land,2"), "b.csv": text.format("Land,20", "Gust,10")}
    code = 'a = table("a.csv")\nb = table("b.csv")\nx = a.P + b.P'
    assert by_case(code, "x", files) == {"Gust": 11, "Land": 22}


def test_a_chart_is_not_read_against_row_numbers():
    files = {"k.csv": ",e/D,K\n0,1,10\n1,1.5,20\n2,2,30\n"}
    assert 'range="B:Z"' in error('K = chart("k.csv", x=1.5, curve="K")', files).hint
    assert values('K = chart("k.csv", x=1.5, range="B:Z")', files)["K"] == 20


def test_a_length_headed_lc_labels_nothing():
    code = 't = table("t.csv")\nx = t.Lc + [1, 2] mm'
    assert values(code, {"t.csv": "Lc [mm],P\n5,1\n5,2\n"})["x"] == [6, 7]


@pytest.mark.parametrize("more", ["", "name=a.case,"])
def test_load_cases_from_another_table_are_never_added_up(more):
    code = f"a = table(case=[1, 2], P=[1, 2] N)\nloads = table({more} node=3, F_y=a.P)"
    assert by_case(code + ROOF, "tie") == approx({"1": TIE, "2": 2 * TIE})


def test_nodes_are_not_taken_for_the_cases_of_the_same_numbers():
    code = "a = table(case=[2, 3], P=[1, 2] N)\nloads = table(node=[2, 3], F_y=a.P)"
    assert error(code).code == "label-mismatch"


def test_named_loads_still_act_together():
    code = """
a = table(item=["Pump", "Pipe"], W=[1, 2] N)
b = table(W=1.5 * a.W)
loads = table(item=a.item, node=3, F_y=b.W)"""
    assert values(code + ROOF)["tie"] == approx(4.5 * TIE)


@pytest.mark.parametrize("heading", ["LC No.", "Load condition", "荷重条件", "ケース名", "Subcase"])
def test_cases_under_another_heading_are_refused(heading):
    files = {"l.csv": f"{heading},node,F_y [N]\n1,3,5\n2,3,-5\n"}
    assert "`case`" in error('loads = table("l.csv")' + ROOF, files).hint


def test_loads_in_a_table_of_nodes_or_members_are_never_left_out():
    roof = ROOF.replace("fixed=", "F_y=[0, 0, -100] N, fixed=")
    assert "`F_y` is not read" in error("loads = table(node=[3], F_x=[1] N)" + roof).message
    assert values(roof.replace("loads=loads", "loads=nodes"))["tie"] == approx(-100 * TIE)
    assert "`w_y`" in error(beam(PINNED, UNIFORM).replace("hinged=", "w_y=1 N/mm, hinged=")).message


def test_a_load_on_part_of_a_member_is_refused():
    part = UNIFORM.replace("w_y=", "start=0 mm, end=100 mm, w_y=")
    assert "whole member" in error(beam(PINNED, part)).hint


@pytest.mark.parametrize(
    "call",
    [
        'miner("2024-T3", K_t=h.K, S_max=h.S, S_min=0 MPa, n=1e4, scatter=2)',
        "bolt_group(x=h.x, y=0 * h.x, F_x=h.F, M=0)",
        "safe_life(1e5 * h.K, p=1e-3, sigma=h.K / 20)",
        "crack_growth(a_0=h.K * 1 mm, S_max=h.S, S_min=0 MPa, n=1, K_c=50 MPa*m^0.5,"
        " rate=1e-7 mm, at=1 MPa*m^0.5, m=3)",
    ],
)
def test_one_set_of_rows_is_not_both_a_list_and_the_cases(call):
    assert "both the items" in error(f"{HOLES}X = {call}").message


def test_a_stress_in_brackets_varies_by_case():
    code = f"""{HOLES}D = miner("2024-T3", K_t=h.K, S_max=[h.S], S_min=0 MPa, n=1e4, scatter=1)
L = sn_life("2024-T3", K_t=h.K, S_max=h.S, S_min=0 MPa)
x = D.damage * L.N"""
    assert by_case(code, "x") == approx({"a": 1e4, "b": 1e4})


def test_numbered_bolts_may_meet_cases_of_the_same_numbers():
    code = """
        b = table(id=[1, 2], x=[0, 40] mm, y=0 mm)
        c = table(case=[1, 2], F=[10, 30] N)
        G = bolt_group(x=b.x, y=b.y, F_x=c.F, M=0)
    """
    assert by_case(code, "G.P_max") == approx({"1": 5, "2": 15})


def test_computed_columns_print_to_the_reports_digits_in_every_listing(tmp_path):
    text = "case,P [N]\n" + "".join(f"LC-{n},{n}\n" for n in range(1, 101))
    code = 't = table("t.csv")\nv = table(Q=t.P / 3)\nu = where(v, v.Q < 1 N)'
    printed = built_text(note(tmp_path, calc(code), {"t.csv": text}))
    assert printed.count("LC-2 0.6667") == 2
    assert "0.66666" not in printed
