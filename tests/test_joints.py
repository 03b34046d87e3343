"""The joint solvers' tables, warnings and refusals, and their example reports."""

from importlib import resources

import pytest

import stressdoc
from stressdoc.solvers.joints import SOLVERS
from tests.helpers import ROOT, built_text, calc, check, error, note, values, warning_codes
from tests.validation.joints import SPLICE, SPLICE_FILES

ARGUMENTS = {
    "rivet": 'code="AD"; size="3/16"; t=0.063 in; F_bru=127 ksi',
    "bolt": "D=6 mm; F_su=95 ksi; t=3 mm; F_bru=127 ksi",
    "bolt_tension": 'thread="1/4-28"; F_tu=160 ksi',
    "tested_fastener": 'fastener="HL11"; size="3/16"; t=0.08 in; sheet="Clad 7075-T6"',
    "lap_joint": "P_fastener=4 kN; rows=2; per_row=4; W=80 mm; D=5 mm; t=2 mm; F_tu=63 ksi",
    "huth": "t_1=3 mm; t_2=4 mm; D=6 mm; E_1=72 GPa; E_2=72 GPa; E_f=200 GPa",
    "spring_model": "rods=rods; springs=springs; E=70 GPa; fixed=[1]; pulled=[4]; P=1 kN",
    "bolt_group": "x=[0, 50] mm; y=[0, 0] mm; F_y=1 kN; M=10 N*m",
    "bolt_preload": "T=54 N*m; d=12.7 mm; d_p=11.9 mm; pitch=1.27 mm; mu_s=0.1; mu_w=0.1; "
    "d_w=19 mm; d_h=13 mm",
    "bolt_cycle": "F_p=14 kN; d=12.7 mm; K_t=2.71; S_peak=874 MPa; V=14800 N",
    "bolt_slip": "F_p=18 kN; d=12.7 mm; d_p=11.9 mm; l_g=20 mm; l_p=8 mm; m=11 mm; E=200 GPa; "
    "mu_s=0.15; mu_w=0.15",
    "thermal_joint": "E_1=72 GPa; t_1=2 mm; alpha_1=23e-6 /K; E_2=110 GPa; t_2=1.5 mm; "
    "alpha_2=9e-6 /K; K=1500 N/mm^3; l=25 mm; b=20 mm; dT_1=80 K; dT_2=80 K",
}
MODEL = """
rods = table(rod=["A", "B"], node_a=[1, 3], node_b=[2, 4], L=[20, 20] mm, A=[90, 90] mm^2)
springs = table(spring=["S"], node_a=[2], node_b=[3], K=[40] kN/mm)
"""
MS20426 = 'fastener="MS20426AD"; sheet="Clad 2024-T42"'


def call(solver, changes=""):
    """A valid call named X, with some arguments changed. Each is on a line of its own."""
    pairs = f"{ARGUMENTS[solver]}; {changes}".split("; ")
    arguments = {pair.partition("=")[0]: pair for pair in pairs if pair}
    lines = ",\n".join(arguments.values())
    return f"{MODEL if solver == 'spring_model' else ''}X = {solver}(\n{lines})"


@pytest.mark.parametrize(
    ("solver", "changes", "message", "line"),
    [
        ("rivet", "t=0.03 in", "first row, 0.036 in", "t="),
        ("rivet", "t=[2, 0.5] mm", "item 2", "t="),
        ("rivet", 'code="Z"', 'no code "Z"', "code="),
        ("rivet", 'size="7/32"', 'no size "7/32" for AD', "size="),
        ("rivet", "planes=3", "1 or 2", "planes="),
        ("rivet", "t_outer=2 mm", "double shear", "t_outer="),
        ("bolt", "t=-3 mm", "above zero", "t="),
        ("bolt", "e=3 mm", "breaks through", "e="),
        ("bolt_tension", 'thread="1/4-20"', "no thread", "thread="),
        ("bolt_tension", 'spec="ISO"', "no spec", "spec="),
        ("tested_fastener", 'sheet="Clad 2024-T3"', "for HL11", "sheet="),
        ("tested_fastener", "t=1 mm", "1.016 mm", "t="),
        ("lap_joint", "D=20 mm", "wider than the strip", "W="),
        ("lap_joint", "rows=3", "past two rows", "rows="),
        ("lap_joint", "rows=1e12; stiffness_ratio=1", "100 or fewer", "rows="),
        ("lap_joint", "per_row=2.5", "whole number", "per_row="),
        ("huth", 'kind="glued"', "cannot be", "kind="),
        ("spring_model", "fixed=[9]", "node 9", "fixed="),
        ("spring_model", "fixed=[1] mm", "list nodes", "fixed="),
        ("spring_model", "pulled=[1, 4]", "both fixed and pulled", "pulled="),
        ("spring_model", "E=none", "modulus is missing", "X ="),
        ("spring_model", "springs=rods", "mechanism: nothing holds nodes 3, 4", "springs="),
        ("spring_model", "rods=springs", "no column `L`", "rods="),
        ("spring_model", "E=1e-20 MPa", "differ too widely", "X ="),
        ("bolt_group", "x=[0, 0] mm", "same place", "x="),
        ("bolt_group", "x=5 mm", "two or more", "x="),
        ("bolt_group", "areas=[1, 2, 3] mm^2", "a list of 3", "X ="),
        ("bolt_preload", "d_p=13 mm", "pitch diameter", "d_p="),
        ("bolt_preload", "pitch=20 in", "pitch must", "pitch="),
        ("bolt_preload", "mu_w=15", "1 or less", "mu_w="),
        ("bolt_preload", "d_h=12 mm", "inside the bolt", "d_h="),
        ("bolt_preload", "d_w=13 mm", "no width", "d_w="),
        ("bolt_preload", "d_v=16 mm", "or else", "X ="),
        ("bolt_preload", "d_h=none", "or else", "X ="),
        ("bolt_cycle", "F_p=50 kN", "reaches the peak", "S_peak="),
        ("bolt_cycle", "K_t=0.5", "1 or more", "K_t="),
        ("bolt_slip", "mu_w=0.01", "not positive", "mu_w="),
        ("bolt_slip", "F_r=1 N; M_n=50 N*m", "not positive", "M_n="),
        ("bolt_slip", "M_n=5 N*m", "side load", "M_n="),
        ("thermal_joint", "dT_1=80 degC", "absolute temperature", "dT_1="),
        ("thermal_joint", "l_1=5 mm", "no effect", "l_1="),
        ("thermal_joint", 'restraint="one"; l_1=5 mm', "both spans", "restraint="),
        ("thermal_joint", 'restraint="both"; P=1 N', "is a result", "P="),
        ("thermal_joint", "pitch=10 mm", "whole number of pitches", "pitch="),
        ("thermal_joint", "pitch=1e-9 mm", "more than 1000", "pitch="),
        ("thermal_joint", "K=1e-9 N/mm^3", "too soft", "K="),
    ],
)
def test_a_refusal_names_the_limit_and_its_line(solver, changes, message, line):
    found = error(call(solver, changes))
    assert message in found.message
    assert found.source_line.startswith(line)


@pytest.mark.parametrize(
    ("solver", "changes", "codes"),
    [
        ("rivet", "e=0.382 in", []),
        ("rivet", "e=0.38 in", ["edge-distance"]),
        ("rivet", "D=0.25 in", ["hole-size"]),
        ("bolt", "planes=2", ["outer-sheets"]),
        ("bolt", "e=[12, 9] mm", ["edge-distance"]),
        ("tested_fastener", "e=8 mm", ["edge-distance"]),
        ("tested_fastener", "t=0.069 in", []),
        ("tested_fastener", "t=0.05 in", ["deep-countersink"]),
        ("tested_fastener", "t=0.045 in", ["deep-countersink", "knife-edge"]),
        ("tested_fastener", 'fastener="HL18"; t=0.063 in', []),
        (
            "tested_fastener",
            f'{MS20426}; fastener="MS20426D"; t=0.071 in',
            ["deep-countersink", "yield-governs"],
        ),
        ("bolt_slip", "F_r=5 kN", ["preload-left"]),
    ],
)
def test_warnings(solver, changes, codes):
    assert sorted(warning_codes(call(solver, changes))) == codes


def test_tables_are_read_on_a_row_between_rows_and_past_the_last():
    found = values(call("rivet", "t=[0.9144, 1.0795, 1.27, 9] mm"))
    assert found["X.k"] == pytest.approx([0.912, 0.943, 0.970, 1])


def test_yield_is_held_where_the_table_stops_giving_it():
    changes = 'fastener="HL18"; size="1/4"; t=[0.1125, 0.175, 0.3] in'
    found = values(call("tested_fastener", changes), settings='units = "US"')
    assert found["X.P_allow"] == pytest.approx([3656.5, 4535, 4660])
    assert found["X.P_yield"] == pytest.approx([3390.5, 4406, 4406])


@pytest.mark.parametrize(
    ("solver", "argument", "file"),
    [
        ("rivet", "strengths", "rivet_single_shear.csv"),
        ("rivet", "corrections", "rivet_shear_correction.csv"),
        ("bolt_tension", "areas", "bolt_thread_areas.csv"),
        ("tested_fastener", "allowables", "joint_allowables.csv"),
    ],
)
def test_a_copy_of_a_shipped_table_serves_as_the_analysts_own(solver, argument, file):
    files = {file: (resources.files("stressdoc.solvers.joints") / "data" / file).read_bytes()}
    own = values(f'own = table("{file}")\n' + call(solver, f"{argument}=own"), files)
    assert own["X.P_allow"] == values(call(solver))["X.P_allow"]


OWN = "fastener,sheet,size,D [mm],t [mm],P_ult [kN],P_yield [kN]\nF,S,5,5,3,9,8\nF,S,5,5,1,5,4\n"
OWN_CALL = """own = table("own.csv")
X = tested_fastener(fastener="F", sheet="S", size="5", t=1.5 mm, allowables=own)"""


def test_an_own_table_is_read_in_its_units_and_not_credited_to_mmpds(tmp_path):
    text = built_text(note(tmp_path, calc(OWN_CALL), {"own.csv": OWN}))
    assert "6000 N" in text
    assert "Read from the table given as allowables" in text
    assert "DOT/FAA" not in text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",3,9,", ",1,9,", "thickness twice"),
        (",9,", ",-9,", "above zero"),
        ("P_ult [kN]", "P_ult [mm]", "must be a force"),
        ("P_ult [kN]", "P_ult", "must be a force"),
        ("P_yield", "Py", "no `P_yield`"),
        ("5,5,3", "5,6,3", "more than one `D`"),
    ],
)
def test_a_faulty_own_table_is_refused(old, new, message):
    assert message in error(OWN_CALL, {"own.csv": OWN.replace(old, new)}).message


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4-9,4,9,170660", "4-9,4,4,170660", "two different nodes"),
        ("4-9,4,9,170660", "4-9,4,9,0", "above zero"),
        ("4-9,4,9,170660", "4-9,40,90,1", "nothing holds nodes 40, 90"),
        ("4-9,4,9,170660", "2-8,4,9,1", "2-8"),
        ("K [N/mm]", "K [N]", "force per length"),
    ],
)
def test_a_faulty_spring_table_is_refused(old, new, message):
    files = {**SPLICE_FILES, "springs.csv": SPLICE_FILES["springs.csv"].replace(old, new)}
    assert message in error(SPLICE, files).message


def test_members_named_by_number_are_picked_by_name_and_nodes_may_be_text():
    found = values("""
        rods = table(rod=[2, 1], node_a=["W", "W"], node_b=["A", "B"], L=[1, 1] m, A=[1, 1] mm^2,
                     E=[100, 300] GPa)
        springs = table(node_a=["A"], node_b=["B"], K=[5] N/mm)
        X = spring_model(rods=rods, springs=springs, fixed="W", pulled=["A", "B"], P=4 N)
        first = X.rod_loads[1]
    """)
    assert (found["first"], found["X.u"]) == pytest.approx((3, 0.01))
    assert found["X.spring_loads"] == [0]


def test_bolt_positions_pair_by_label():
    found = values("""
        a = table(bolt=["A", "B", "C"], x=[0, 100, 0] mm)
        b = table(bolt=["C", "A", "B"], y=[60, 0, 0] mm)
        X = bolt_group(x=a.x, y=b.y, F_x=1 kN, M=50 N*m)
        Y = bolt_group(x=[0, 100, 0] mm, y=[0, 0, 60] mm, F_x=1 kN, M=50 N*m)
    """)
    assert found["X.loads"] == pytest.approx(found["Y.loads"])


VARIANTS = [
    ("rivet", "t=[1.3, 9] mm; planes=2; t_outer=3 mm; e=10 mm"),
    ("tested_fastener", 'fastener="HL18"; t=0.14 in'),
    ("lap_joint", "rows=5; stiffness_ratio=[0.1, 2]"),
    ("lap_joint", "rows=20; stiffness_ratio=0.1"),
    ("huth", 'planes=2; kind="riveted"'),
    ("spring_model", "P=[0, -5] kN; fixed=[4]; pulled=[1]"),
    ("bolt_group", "areas=[10, 30] mm^2; F_x=[1, 2] kN"),
    ("bolt_group", "F_y=0; M=0"),
    ("bolt_cycle", "mu=1; F_p=20 kN"),
    ("bolt_slip", "F_r=1 kN; M_n=5 N*m"),
    ("bolt_slip", "F_r=1 kN; k_w=0; l_g=0 mm; l_p=30 mm"),
    ("thermal_joint", 'restraint="both"; l_1=1 m; l_2=0 m; dT_1_end=[60, 0] K; pitch=5 mm'),
    ("thermal_joint", 'restraint="one"; l_1=1 m; l_2=1 m; dT_2_wall=0 K'),
    ("thermal_joint", "dT_1=14 K; dT_1_end=-14 K; dT_2=0 K; P=700 N"),
]


def test_every_branch_prints_in_japanese(tmp_path):
    code = "\n".join(call(*case).replace("X =", f"X{at} =") for at, case in enumerate(VARIANTS))
    text = built_text(note(tmp_path, calc(code), settings='language = "ja"'))
    assert "MMPDS-01" in text
    assert "Assumption" not in text


def test_a_large_model_prints_its_most_loaded_rows(tmp_path):
    rods = [f"R{a},{a},{a + 1},25,160" for a in range(1, 260) if a != 130]
    springs = [f"S{a},{a},{a + 130},45000" for a in range(1, 131)]
    files = {
        "rods.csv": "\n".join(["rod,node_a,node_b,L [mm],A [mm^2]", *rods]),
        "springs.csv": "\n".join(["spring,node_a,node_b,K [N/mm]", *springs]),
    }
    code = SPLICE.replace("[1, 13, 19]", "[1]").replace("[12, 18]", "[260]")
    text = built_text(note(tmp_path, calc(code), files))
    assert "These are the 120 most loaded of 130." in text
    assert "too large to draw" in text


@pytest.mark.parametrize("solver", SOLVERS, ids=lambda solver: solver.name)
def test_extreme_inputs_give_an_answer_or_a_refusal(solver):
    for pair in ARGUMENTS[solver.name].split("; "):
        name, _, value = pair.partition("=")
        for size in ("1e-200", "1e200") if value[0].isdigit() or " mm" in value else ():
            found = check(call(solver.name, f"{name}={size} * {value}")).diagnostics
            assert "solver-failed" not in [problem.code for problem in found], (pair, size, found)


@pytest.mark.parametrize("name", ["wing-splice", "preloaded-bolt"])
def test_example_reports_pass_with_no_warning(name):
    results = stressdoc.check(ROOT / "reports" / name)
    assert (results.status, results.diagnostics) == (0, ())
