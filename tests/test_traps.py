"""Small inputs that calculation tools, units libraries and PDF engines are known to get wrong."""

import re
import subprocess

import pytest

import stressdoc
from tests.helpers import (
    built_html,
    built_text,
    calc,
    check,
    error,
    note,
    problems,
    report,
    values,
    warning_codes,
    words,
)
from tests.mathml_reader import shown

INPUTS = """\
a = 2
b = 2
c = 5
x = -3
d = 2 m
t = 3 mm
metal = 1
beta_1 = 2
N_pl_Rd = 3
small = 1e-4
large = 123456 N
label = "LC_1"
"""
# ⟦a⟧/⟦b⟧ in one more pair is a stacked fraction, and ^⟦b⟧ is raised.
PRINTED = {
    "a*(b + c)": "a·(b+c) = 2×(2+5) = 14.00",
    "a - (b - c)": "a−(b−c) = 2−(2−5) = 5.000",
    "a/(b*c)": "⟦⟦a⟧/⟦b·c⟧⟧ = ⟦⟦2⟧/⟦2×5⟧⟧ = 0.2000",
    "4/2/2": "⟦⟦(⟦⟦4⟧/⟦2⟧⟧)⟧/⟦2⟧⟧ = 1.000",
    "4/(2/2)": "⟦⟦4⟧/⟦(⟦⟦2⟧/⟦2⟧⟧)⟧⟧ = 4.000",
    "a^(1 + b^2)": "a^⟦1+b^⟦2⟧⟧ = 2^⟦1+2^⟦2⟧⟧ = 32.00",
    "x^2": "x^⟦2⟧ = (−3)^⟦2⟧ = 9.000",
    "-x^2": "−x^⟦2⟧ = −(−3)^⟦2⟧ = −9.000",
    "5 - x": "5−x = 5−(−3) = 8.000",
    "d^2 -> m^2": "d^⟦2⟧ = (2m)^⟦2⟧ = 4.000m^⟦2⟧",
    "1 * 2 m^2 -> m^2": "1·2m^⟦2⟧ = 2.000m^⟦2⟧",
    "1/10": "⟦⟦1⟧/⟦10⟧⟧ = 0.1000",
    "small * 1": "small·1 = 1×10^⟦−4⟧×1 = 1.000×10^⟦−4⟧",
    "large * 1": "large·1 = 123456N×1 = 123500N",
    "450 kN * 5 m": "450kN·5m = 2.250×10^⟦9⟧N·mm",
    "10 psf + 5 psf": "10psf+5psf = 15.00psf",
    "25.4 mm / 1 in": "⟦⟦25.4mm⟧/⟦1in⟧⟧ = 1.000",
    "metal + beta_1 + N_pl_Rd": "metal+β_1+N_pl,Rd = 1+2+3 = 6.000",
    "1 if t > 2 mm else 0.8": "⟦1ift>2mm;0.8otherwise⟧ = 1 = 1.000 = since3mm>2mmis true",
    "[1, 2, 3] kN / 100 mm^2 -> MPa": "⟦⟦[1,2,3]kN⟧/⟦100mm^⟦2⟧⟧⟧ = [10.00,20.00,30.00]MPa",
}
HOSTILE = "<b>x</b> #read(1) $y$ {{ 7*7 }}"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    lines = "\n".join(f"y{at} = {formula}" for at, formula in enumerate(PRINTED))
    return built_html(note(tmp_path_factory.mktemp("traps"), calc(INPUTS + lines)))


@pytest.mark.parametrize(("at", "formula"), list(enumerate(PRINTED)))
def test_a_formula_prints_as_it_is_evaluated(page, at, formula):
    assert shown(page, f"y{at}") == f"y{at} = {PRINTED[formula]}"


@pytest.mark.parametrize(
    ("name", "row"),
    [("small", "small= 1×10⁻⁴"), ("large", "large= 123456 N"), ("label", "label= LC_1")],
)
def test_an_input_stays_as_typed(page, name, row):
    assert words(page.find(f".//*[@id='value-n.{name}']")).startswith(row + "(")


@pytest.mark.parametrize(
    ("formula", "number", "unit"),
    [
        ("1 kip/in^2 -> ksi", 1, "ksi"),
        ("1000 lb/in^2 -> psi", 1000, "psi"),
        ("10 Nm -> N*m", 10, "N*m"),
        ("100 in-lb -> N*m", 11.298, "N*m"),
        ("5 mil -> in", 0.005, "in"),
        ("10.5 msi -> MPa", 72395, "MPa"),
        ("1 PS -> W", 735.5, "W"),
        ("13e-6 /degF * (170 degF - 70 degF)", 0.0013, ""),
        ("10000 PS / 240 rpm -> kgf*m", 29842, "kgf*m"),
        ("sin(30 deg)", 0.5, ""),
        ("1e-9 in / (1 ksi*in^0.5)^3.1 * (10.988434941 MPa*m^0.5)^3.1 -> in", 1.2589e-6, "in"),
        ("3/16 in", 0.1875, "in"),
        ("−5 mm", -5, "mm"),
        ("2 × 3", 6, ""),
        ("5 mm²", 5, "mm^2"),
        ("30°", 30, "deg"),
        ("１５．９ mm", 15.9, "mm"),
        ("15.9\u00a0mm\u3000＋\u00a01\u202fmm", 16.9, "mm"),
    ],
)
def test_value(formula, number, unit):
    results = check(f"x = {formula}")
    assert results.diagnostics == ()
    assert results.values["n.x"].value == pytest.approx(number, rel=5e-5)
    assert results.values["n.x"].unit == unit


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("2 * 20 degC", "absolute temperature.*delta_degC"),
        ("60 rpm -> Hz", "2π"),
        ("1,5 mm", "comma between digits"),
        ("1,500 N", "comma between digits"),
        ("1 000 N", "splits the number"),
        ("2 1/2 in", "mixed fraction"),
        ("1·5 mm", "may be a decimal"),
        *((f"5 {unit}", "did you mean `MPa`") for unit in ("Mpa", "MPA", "mPa")),
        ("5 KSI", "did you mean `ksi`"),
        ("margin(1 kN, 36 kg)", "kgf"),
        ("36 kg + 1 N", "kgf"),
        ("36 kg / 1 mm^2 -> MPa", "kgf"),
    ],
)
def test_refusal_names_its_cause(formula, cause):
    refusal = error(f"x = {formula}")
    assert re.search(cause, f"{refusal.message} {refusal.hint}")


def test_a_bare_angle_is_radians_with_a_warning():
    assert warning_codes("x = sin(30)") == ["bare-angle"]
    assert values("x = sin(30)")["x"] == pytest.approx(-0.98803162)


def test_floating_point_dust_moves_nothing():
    assert values("x = 0.3 in >= 7.62 mm")["x"] is True
    assert check("margin(115 N, 100 N)").margins[0].shown == "+0.15"


def test_curly_quotes_make_a_string():
    assert check("margin(2 N, 1 N, mode=“Bearing”)").margins[0].mode == "Bearing"


@pytest.mark.parametrize("output", ["out.pdf", "out.html"])
@pytest.mark.parametrize("text", ["A \U00013000 B", calc('x = "\U00013000"'), "$\U00013000$"])
def test_a_character_that_no_font_has_is_named(tmp_path, text, output):
    (refusal,) = problems(stressdoc.build(note(tmp_path, text), tmp_path / output))
    assert (refusal.code, "U+13000 EGYPTIAN" in refusal.message) == ("missing-glyph", True)
    assert not (tmp_path / output).exists()


def word_boxes(pdf):
    listing = subprocess.run(["pdftotext", "-bbox", pdf, "-"], capture_output=True, check=True)
    found = re.findall(r'xMin="(\S+)" \S+ xMax="(\S+)" [^>]+>([^<]*)', listing.stdout.decode())
    return [(float(left), float(right), text) for left, right, text in found]


def test_long_sums_are_broken_inside_the_margins(tmp_path):
    inputs = [f"P_{at} = {7100 + at}.5 N" for at in range(20)]
    total = " + ".join(f"P_{at}" for at in range(20))
    code = "\n".join([*inputs, f"S = {total}", f"f = ({total}) / 3 mm^2"])
    text = built_text(note(tmp_path, calc(code)))
    assert all(text.count(f"{7100 + at}.5") == 3 for at in range(20))
    boxes = word_boxes(tmp_path / "out.pdf")
    assert all(left > 40 and right < 595 - 40 for left, right, _ in boxes)
    widths = {round(right - left) for left, right, text in boxes if text.startswith("7119.5")}
    assert min(widths) >= 26, "the figures are at full size"


def test_a_long_table_keeps_all_its_text_and_repeats_its_header(tmp_path):
    rows = [f"| row{at}x | {at} |" for at in range(200)]
    rows[100] = f"| row100x | {' '.join(f'w{at}x' for at in range(1500))} |"
    text = built_text(note(tmp_path, "\n".join(["| Heading | B |", "|---|---|", *rows])))
    assert re.findall(r"row(\d+)x", text) == [str(at) for at in range(200)]
    assert re.findall(r"\bw(\d+)x", text) == [str(at) for at in range(1500)]
    assert text.count("Heading") == text.count("Page") > 5


def test_text_is_printed_literally_everywhere(tmp_path):
    options = ", ".join(f'{key}="{HOSTILE}"' for key in ("mode", "location", "case", "waiver"))
    code = f"""
        margin(1 N, 2 N, {options})
        require(1 > 2, "{HOSTILE}", waiver="{HOSTILE}")
        same = "{HOSTILE}" == "x"
        accept("missing-part", "{HOSTILE}")
    """
    settings = f"project = '{HOSTILE}'\n[references.r]\ntitle = '{HOSTILE}'"
    folder = report(tmp_path, {"a": f"# {HOSTILE}\n{calc(code)}"}, settings)
    body = built_html(folder).find("body")
    assert not [bold for bold in body.iter("b") if bold.text == "x"]
    text = words(body)
    assert text.count(HOSTILE) == text.count("#read") > 15
    printed = built_text(folder)
    counts = {printed.count(piece) for piece in ("<b>x</b>", "#read(1)", "$y$", "7*7")}
    assert len(counts) == 1
    assert counts.pop() > 15
