"""The closed-form solvers for members, the clips, and the example report."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stressdoc
from tests.helpers import ROOT, error, values, warning_codes

CLIP = "a=10 mm, b=12 mm, t=3 mm, F_ty=440 MPa"
SINGLE = f'{CLIP}, kind="single", fasteners=[15, 35] mm, E=71 GPa'
STEEL = "E=200 GPa, nu=0.3"
PANEL = "a=300 mm, b=100 mm, E=72 GPa, nu=0.33"
TUBE = "A=239 mm^2, I=43216 mm^4, E=210 GPa"
FIT = "d=16 mm, d_o=38 mm, E_o=71 GPa, nu_o=0.33, E_i=200 GPa, nu_i=0.3"
CHART = "500 lbf, F_ty=40 ksi, spacing=1 in"
ANGLE = "table(a=[20] mm, b=[25] mm, t=[1] mm, free_edges=[1])"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("shaft(d=10 mm, d_i=10 mm)", "bore must be smaller"),
        ("shaft(d=10 mm, L=1 m)", "without `G`"),
        ("shaft(d=10 mm, tau_allow=1 MPa)", "without `sigma_allow`"),
        ("shaft_diameter(T=1 Nm, tau_allow=9 MPa, d_i=1 mm, ratio=0.5)", "both set the bore"),
        ("shaft_diameter(T=1 Nm, tau_allow=9 MPa, ratio=1)", "below 1"),
        ("shaft_diameter(T=0, tau_allow=9 MPa)", "no load"),
        ("coil_spring(R=1 mm, d=2 mm, n=5, G=79 GPa, P=1 N)", "too thick"),
        ("thin_shell(p=1 MPa, r=99 mm, t=10 mm)", "r/t must be at least 10"),
        ("thick_cylinder(a=8 in, b=4 in, p_i=1 ksi)", "must be the smaller"),
        ("thick_cylinder(a=4 in, b=8 in, p_i=1 ksi, r=9 in)", "in the wall"),
        ("thick_cylinder(a=4 in, b=8 in, p_i=1 ksi, E=1 msi, nu=3)", "Poisson"),
        (f"shrink_fit(0.03 in, {FIT})", "too large"),
        (f"shrink_fit(0.03 mm, {FIT}, d_i=17 mm)", "out of order"),
        (f'round_plate(a=9 mm, t=2 mm, {STEEL}, edge="clamped", p=1 MPa)', "a/t"),
        (f'round_plate(a=90 mm, t=2 mm, {STEEL}, edge="clamped", p=1 MPa, P=1 N)', "one load"),
        (f'round_plate(a=90 mm, t=2 mm, {STEEL}, edge="clamped", P=1 N, r_0=1 m)', "patch"),
        (f'round_plate(a=90 mm, t=2 mm, {STEEL}, edge="clamped", P=1 N).sigma', "`sigma`"),
        ("rotating_disc(b=1 m, omega=50 Hz, rho=7850 kg/m^3, nu=0.3)", "frequency"),
        ("rotating_disc(b=1 m, omega=50 rpm, rho=7850 kg/m^3)", "needs `nu`"),
        ("section(table(b=[3, 30] mm, h=[40, 3] mm, x=[1.5, 15] mm, y=[20, 1.5] mm))", "overlap"),
        ("section(table(b=[0] mm, h=[4] mm, x=[0] mm, y=[0] mm))", "above zero"),
        (f"column(L=1 m, {TUBE})", "needs `F_cy` or `F_cc`"),
        (f"column(L=1 m, {TUBE}, F_cy=600 MPa, fixity=5)", "exceed 4"),
        (f'plate_buckling({PANEL}, t=1 mm, load="shear", edges="one_free")', "no formula"),
        (f'plate_buckling({PANEL}, t=1 mm, k=7, edges="one_free")', "already stands"),
        (f"plate_buckling({PANEL}, t=1 mm, eta=1.2)", "exceed 1"),
        (f"crippling({ANGLE.replace('[1])', '[3])')}, E=72 GPa, F_cy=270 MPa)", "0, 1 or 2"),
        (f"column(L=1 m, {TUBE}, F_cy=600 GPa)", "a tenth of `E`"),
        (f"column(L=1 m, {TUBE}, F_cc=600 GPa)", "a tenth of `E`"),
        (f"plate_buckling({PANEL}, t=1 mm, F_cy=270 GPa)", "a tenth of `E`"),
        (f"crippling({ANGLE}, E=270 MPa, F_cy=72 GPa)", "a tenth of `E`"),
        (f"crippling({ANGLE.replace('[1] mm', '[1] in')}, E=72 GPa, F_cy=270 MPa)", "shorter"),
        (f"tension_clip(P=-1 N, {CLIP})", "zero or more"),
        (f"tension_clip(P=1 N, {CLIP}, fillet=12 mm)", "before the bolt"),
        (f"tension_clip(P=1 N, {CLIP}, offset=1 mm)", "no meaning"),
        (f'tension_clip(P=1 N, {CLIP}, kind="back_to_back")', "needs `fasteners`"),
        (f'tension_clip(P=1 N, {CLIP}, kind="single", fasteners=[15] mm)', "needs `E`"),
        (f"tension_clip(P=1 N, {SINGLE}, bend_radius=1 mm)", "does not fit"),
        (f"tension_clip(P=1 N, {SINGLE.replace('15,', '5,')}, fillet=6 mm)", "in the corner"),
        (f"tension_clip(P=1 N, {SINGLE.replace('15,', '35,')})", "one list of heights"),
        (f'clip_allowable({CHART}, form="formed", arrangement="tee")', "must be extruded"),
        (
            f'clip_allowable({CHART}, form="formed", arrangement="single", material="AZ31B")',
            "magnes",
        ),
    ],
)
def test_refusals(call, words):
    assert words in error(f"X = {call}").message


@pytest.mark.parametrize(
    ("call", "codes"),
    [
        ("thin_shell(p=-0.1 MPa, r=50 mm, t=1 mm)", ["unchecked-buckling"]),
        (f'thin_shell(p=-1 kPa, r=50 mm, t=1 mm, shape="sphere", {STEEL})', ["unchecked-buckling"]),
        (f"thin_shell(p=-0.5 MPa, r=50 mm, t=1 mm, {STEEL})", ["collapse"]),
        (f'round_plate(a=90 mm, t=1 mm, {STEEL}, edge="clamped", p=1 bar)', ["large-deflection"]),
        (f"plate_buckling({PANEL}, t=3 mm, F_cy=270 MPa)", ["plastic-buckling"]),
        (f"plate_buckling({PANEL}, t=3 mm, F_cy=270 MPa, eta=0.85)", []),
        (f"plate_buckling({PANEL}, t=5 mm, F_cy=270 MPa, eta=0.85)", ["plastic-buckling"]),
        (f'plate_buckling({PANEL}, t=1.6 mm, F_cy=270 MPa, load="shear")', ["plastic-buckling"]),
    ],
)
def test_warnings(call, codes):
    assert warning_codes(f"X = {call}") == codes


# Each varies one input across a change of branch: the call, the result, the values and their unit.
ACROSS_CASES = [
    ("shaft(d=20 mm, M=50 Nm, P={})", "sigma_1", (-9, 0, 9), "kN"),
    ("shaft(d=20 mm, T={})", "angle", (0, 90), "Nm"),
    ("shaft_diameter(T=1 kNm, tau_allow=300 MPa, d_i={})", "d", (0, 30, 900), "mm"),
    ("principal_stresses(s_x=10 MPa, s_y=10 MPa, t_xy={})", "angle", (0, -5), "MPa"),
    (f"shrink_fit(0.03 mm, {FIT}, d_i={{}})", "hoop_inner", (0, 12), "mm"),
    ("rotating_disc(b=1 m, omega=900 rpm, rho=7850 kg/m^3, nu=0.3, a={})", "hoop", (0, 1), "mm"),
    (f"column(L={{}}, {TUBE}, F_cy=600 MPa, F_cc=700 MPa)", "P_cr", (0.3, 3), "m"),
    ("plate_buckling(a={}, b=100 mm, t=1 mm, E=72 GPa, nu=0.3)", "F_cr", (40, 150, 420), "mm"),
    (f"crippling({ANGLE}, E={{}}, F_cy=270 MPa)", "F_cc", (60, 400), "GPa"),
    (f"tension_clip(P={{}}, {CLIP})", "M", (0, 2), "kN"),
    (f'tension_clip(P={{}}, {CLIP}, kind="back_to_back", fasteners=15 mm)', "Q", (0, 2), "kN"),
    (f"tension_clip(P={{}}, {SINGLE})", "Q", (0, 1, 2), "kN"),
]


@pytest.mark.parametrize(("call", "result", "numbers", "unit"), ACROSS_CASES)
def test_load_cases_give_what_each_gives_alone(call, result, numbers, unit):
    cases = ", ".join(f'"c{at}"' for at in range(len(numbers)))
    lines = [f"L = table(case=[{cases}], v={list(numbers)} {unit})", f"all = {call.format('L.v')}"]
    lines += [f"one{at} = {call.format(f'{v} {unit}')}" for at, v in enumerate(numbers)]
    found = values("\n".join(lines))
    alone = [found[f"one{at}.{result}"] for at in range(len(numbers))]
    assert found[f"all.{result}"] == pytest.approx(alone)


def test_thrust_does_not_hide_the_tension_side_of_a_shaft():
    found = values("""
        S = shaft(d=10 cm, T=155 kgf*m, M=-103 kgf*m, P=-0.001 N,
                  sigma_allow=30 MPa, tau_allow=20 MPa)
    """)
    assert found["S.sigma"] == pytest.approx(-10.289, rel=1e-4)
    assert (found["S.sigma_1"], found["S.sigma_2"]) == pytest.approx((14.439, -14.439), rel=1e-4)
    assert found["S.ratio"] == pytest.approx(0.5171, rel=1e-3)


@settings(max_examples=20)
@given(st.floats(0.05, 12))
def test_the_plate_takes_the_number_of_waves_that_buckles_first(ratio):
    found = values(f"B = plate_buckling(a={100 * ratio} mm, b=100 mm, t=1 mm, {STEEL})")
    assert found["B.k"] == pytest.approx(min((m / ratio + ratio / m) ** 2 for m in range(1, 20)))


@settings(max_examples=15)
@given(st.floats(1, 50), st.floats(1, 50), st.floats(-9e3, 9e3))
def test_cutting_a_rectangle_in_two_changes_nothing(b, h, x):
    halves = f"b=[{b / 2}, {b / 2}] mm, h=[{h}, {h}] mm, x=[{x - b / 4}, {x + b / 4}] mm"
    found = values(f"S = section(table({halves}, y=[0.7, 0.7] mm))")
    expected = sorted([b * h**3 / 12, h * b**3 / 12])
    assert [found["S.I_2"], found["S.I_1"], found["S.I_xy"]] == pytest.approx([*expected, 0])


def test_a_clip_reaches_yield_at_its_allowable_load():
    found = values(f"""
        one = tension_clip(P=1 kN, {SINGLE}, bend_radius=6 mm, offset=2 mm)
        two = tension_clip(P=one.P_allow, {SINGLE}, bend_radius=6 mm, offset=2 mm)
    """)
    assert found["two.M"] == pytest.approx(440 * 24 * 9 / 6, rel=1e-5)


def test_angles_pry_more_than_a_tee_and_an_offset_load_bends_the_leg():
    found = values(f"""
        tee = tension_clip(P=5 kN, {CLIP})
        pair = tension_clip(P=5 kN, {CLIP}, kind="back_to_back", fasteners=[15, 35] mm)
        formed = tension_clip(P=5 kN, {CLIP}, kind="back_to_back", fasteners=[15, 35] mm,
                              bend_radius=5 mm)
        off = tension_clip(P=1 kN, {SINGLE}, offset=20 mm)
    """)
    assert found["tee.Q"] < min(found["pair.Q"], found["formed.Q"])
    assert found["off.M"] == pytest.approx(20e3)


def test_the_equipment_mount_passes_strict():
    results = stressdoc.check(ROOT / "reports" / "equipment-mount", strict=True)
    assert (results.status, results.diagnostics) == (0, ())
    # Forward: the pair of struts carries 600/800 of nine times the weight, along their slope.
    length = (350**2 + 300**2 + 600**2) ** 0.5
    load = 9 * 60 * 9.80665 * 0.75 / 2 * length / 600
    euler = 3.14159265**3 * 71e3 * (20**4 - 18**4) / 64 / length**2
    assert results.values["struts.MS_fwd"].value[0] == pytest.approx(euler / load - 1)
