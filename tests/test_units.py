"""Where a unit ends, what each means, and which one a result is shown in."""

import math

import pytest

from tests.helpers import check, error, values, warning_codes

LBF = 0.45359237 * 9.80665


def quantity(code, settings=""):
    results = check(code, settings=settings)
    assert results.diagnostics == ()
    return pytest.approx(results.values["n.x"].value, rel=1e-12), results.values["n.x"].unit


@pytest.mark.parametrize(
    ("formula", "number"),
    [
        *((f"1 {force} -> N", LBF) for force in ("lb", "lbs", "lbf")),
        ("1 lbm -> kg", 0.45359237),
        ("1 kip -> N", 1000 * LBF),
        ("1 psi -> Pa", LBF / 0.0254**2),
        ("1 ksi -> psi", 1e3),
        ("1 msi -> psi", 1e6),
        ("144 psf -> psi", 1),
        ("1 daN -> N", 10),
        ("1 kgf -> N", 9.80665),
        ("1 ft-lb -> in-lb", 12),
        ("1 hp -> W", 550 * 0.3048 * LBF),
        ("60 rpm -> rad/s", 2 * math.pi),
        ("180 deg -> rad", math.pi),
        ("212 degF -> degC", 100),
        ("-40 °C -> degF", -40),
        ("9 delta_degF -> K", 5),
        ("50 % * 4", 2),
        ("2 kg * 3 g -> N", 6 * 9.80665),
        ("1 kt -> km/hr", 1.852),
        ("1 slug -> lbm", 9.80665 / 0.3048),
        ("1 MPa√m -> MPa*mm^0.5", math.sqrt(1000)),
        ("60 rpm / 1 rev -> Hz", 1),
        ("1 Hz * 1 rev -> rpm", 60),
        ("sqrt(1000 N/mm / 1 kg) -> rad/s", 1000),
        ("sqrt(1000 N/mm / 1 kg) / (2 * pi) -> Hz", 500 / math.pi),
        ("sqrt(4 N*m/rad / 1 kg*m^2) / (2 * pi) -> Hz", 1 / math.pi),
        ("1 rev / 60 rpm -> s", 1),
        ("10 N*m * 2 rad/s -> W", 20),
    ],
)
def test_meaning(formula, number):
    assert quantity(f"x = {formula}")[0] == number


@pytest.mark.parametrize(
    ("code", "number", "unit"),
    [
        ("x = 20 N*m", 20, "N*m"),
        ("x = 20N·m", 20, "N*m"),
        ("x = 72 ksi*in^0.5", 72, "ksi*in^0.5"),
        ("x = 72 ksi√in", 72, "ksi*in^0.5"),
        ("x = 23e-6 /degC", 23e-6, "1/degC"),
        ("x = 5 W/(m·K)", 5, "W/m/K"),
        ("x = 6 N/t\nt = 2 mm", 3, "N/mm"),
        ("x = 20 N * m\nm = 2", 40, "N"),
        ("x = 20 [N*m]\nm = 2", 20, "N*m"),
        ("x = 20 N·m\nm = 2", 20, "N*m"),
        ("x = 2 m\nm = 7", 2, "m"),
        ("x = 1/K\nK = 4", 0.25, ""),
        ("x = 1 / K\nK = 4", 0.25, ""),
        ("x = 23e-6 [1/K]\nK = 4", 23e-6, "1/K"),
        ("x = 1000 N*mm -> N*m\nm = 2\nN = 3", 1, "N*m"),
        ("x = 2 * 3/16 in -> in", 0.375, "in"),
        ("x = 3 / (16 in) -> 1/in", 0.1875, "1/in"),
        ("x = 1 kN + 2 kN", 3, "kN"),
        ("x = 1 kN + 2 N", 1002, "N"),
        ("x = 0 - (1 in + 2 in)", -3, "in"),
        ("x = 2 * 1 kN", 2000, "N"),
        ("x = 170 degF - 70 degF", 100, "delta_degF"),
        ("x = 20 degC + 9 delta_degF", 25, "degC"),
        ("x = 10 N*m / 2 rad", 5000, "N*mm/rad"),
    ],
)
def test_where_a_unit_ends_and_which_is_shown(code, number, unit):
    assert quantity(code) == (number, unit)


@pytest.mark.parametrize(
    ("system", "units"),
    [
        ("SI", ["N", "mm", "MPa", "N*mm", "kg", "MPa*m^0.5", "deg"]),
        ("US", ["lbf", "in", "ksi", "lbf*in", "lbm", "ksi*in^0.5", "deg"]),
        ("kgf", ["kgf", "mm", "kgf/mm^2", "kgf*mm", "kg", "kgf/mm^1.5", "deg"]),
    ],
)
def test_each_system(system, units):
    typed = ["kN", "m", "bar", "J", "tonne", "Pa*m^0.5", "rad"]
    shown = [quantity(f"x = 2 * 1 {unit}", f'units = "{system}"')[1] for unit in typed]
    assert shown == units


@pytest.mark.parametrize(
    ("code", "problem"),
    [
        ("x = 20 N*m\nm = 2", "ambiguous-unit"),
        ("x = 23e-6 /K\nK = 2", "ambiguous-unit"),
        ("f(m) = 20 N*m", "ambiguous-unit"),
        ("x = 5 W/m·K", "ambiguous-unit"),
        ("x = 1/K", "unknown-name"),
        ("x = 3 / 16 in", "ambiguous-number"),
        ("x = 2 mm ^ 2", "syntax"),
        ("x = 10^3 N", "syntax"),
        ("x = 20 N m", "syntax"),
        ("x = 1-1/2 in", "unit-mismatch"),
        ("x = 1 mm + 1", "unit-mismatch"),
        ("x = 1 mm -> N", "unit-mismatch"),
        ("x = ln(2 mm)", "unit-mismatch"),
        ("x = floor(2.5 mm)", "unit-mismatch"),
        ("x = 2^(1 mm)", "unit-mismatch"),
        ("x = 20 degC + 20 degC", "absolute-temperature"),
        ("x = 20 degC -> K", "absolute-temperature"),
        ("x = 20 degC > 0", "absolute-temperature"),
        ("x = 1e-5 /K * 20 degC", "absolute-temperature"),
        ("x = 60 rpm > 1 Hz", "unit-mismatch"),
        ("x = 60 rpm / 1 Hz", "unit-mismatch"),
        ("x = 60 rpm -> 1/s", "unit-mismatch"),
        ("x = 60 /min -> rpm", "unit-mismatch"),
        ("x = 1 / (60 rpm) -> s", "unit-mismatch"),
        ("x = sqrt(1 N/mm / 1 kg) / (2 * pi) -> rpm", "unit-mismatch"),
        ("x = margin(sqrt(1 N/mm / 1 kg) / (2 * pi), 60 rpm)", "unit-mismatch"),
    ],
)
def test_refusal(code, problem):
    assert error(code).code == problem


@pytest.mark.parametrize(
    ("code", "warning"),
    [
        ("x = 30 deg + 15", "bare-angle"),
        ("x = 30 deg < 45", "bare-angle"),
        ("x = 2 * pi * 60 rpm * 1 m", "rotation-and-pi"),
        ("x = 2 * pi * 60 rpm", "rotation-and-pi"),
        ("f = sqrt(1000 N/mm / 1 kg) -> Hz", "root-in-hertz"),
        ("f = (1000 N/mm / 1 kg)^0.5 -> Hz", "root-in-hertz"),
        ("f = 5 Hz\nomega = 2 * pi * f", "rotation-and-pi"),
        ("omega = 5 rad/s\nf = omega / (2 * pi)", "rotation-and-pi"),
    ],
)
def test_warning(code, warning):
    assert warning_codes(code) == [warning]


def test_the_handbook_s_natural_frequency_gives_no_warning():
    code = "f = sqrt(1000 N/mm / 1 kg) / (2 * pi) -> Hz\nonce = 1 / (2 s) -> Hz"
    assert warning_codes(code) == []
    assert values(code) == pytest.approx({"f": 159.154943, "once": 0.5})


def test_a_bare_zero_fits_any_unit():
    found = values("a = 0 + 2 mm\nb = 2 N > 0\nc = [0, 1 in] -> in\nd = 0 if true else 1 N")
    assert found == {"a": 2, "b": True, "c": [0, 1], "d": 0}
