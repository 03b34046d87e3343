"""`chart`, `plot` and the drawing of both."""

import re
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stressdoc.calc.exhibits import Plot, Reading, Series
from stressdoc.render.plot_marks import graduate, thin_line, thin_points, tick_labels
from stressdoc.render.plots import _Page, plot_svg
from tests.helpers import built_text, calc, check, error, note, values

FILES = {
    "one.csv": "t [mm],F [MPa]\n1,100\n2,200\n4,250\n",
    "falling.csv": "t [mm],F [MPa]\n4,250\n2,200\n1,100\n",
    "family.csv": "e/D,t/D = 0.1,t/D = 0.3,t/D = 0.2\n1,1,5,2\n2,2,8,4\n3,,9,6\n",
    "bare.csv": "Lug factors\nx,1 mm,2 mm\n0,0,10\n1,10,30\n",
    "power.csv": "N,S [MPa]\n100,1000\n1e6,10\n",
    "gap.csv": "x,y\n1,1\n2,\n3,3\n",
    "back.csv": "x,y\n1,1\n3,2\n2,3\n4,4\n",
    "t.csv": "case,t [mm],r\nA,1.5,0.1\nB,3,0.25\n",
}
TABLE = 't = table("t.csv")\n'


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ('"one.csv", x=3 mm', 225),
        ('"one.csv", x=0.15 cm', 150),
        ('"falling.csv", x=3 mm', 225),
        ('"one.csv", x=(0.1 + 0.2) / 0.3 * 4 mm', 250),
        ('"one.csv", x=t.t', [150, 225]),
        ('"family.csv", x=1.5, curve="t/D=0.2"', 3),
        ('"family.csv", x=1.5, curve=0.25', 4.75),
        ('"family.csv", x=2.5, curve=0.3 - 0.1', 5),
        ('"family.csv", x=t.t / 1 mm, curve=t.r', [1.5, 7.5]),
        ('"family.csv", x=2, curve=t.r', [2, 6]),
        ('"bare.csv", x=0.5, curve=0.15 cm', 12.5),
        ('"power.csv", x=1e4, log="xy"', 100),
        ('"power.csv", x=1e4, log="x"', 505),
        ('"power.csv", x=500050, log="y"', 100),
        ("table(x=[0, 2], y=[1, 2] MPa), x=1", 1.5),
    ],
)
def test_readings(arguments, expected):
    assert values(f"{TABLE}K = chart({arguments})", FILES)["K"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            '"one.csv", x=4.001 mm',
            "outside the curve `F`, which runs from 1.00000 mm to 4.00000 mm",
        ),
        ('"one.csv", x=2 * t.t', "(B)"),
        ('"one.csv", x=2', "plain number"),
        ('"one.csv"', "needs `x`"),
        ('"one.csv", x=2 mm, log="z"', "cannot be"),
        ('"one.csv", x=2 mm, curve=1', "not headed by a number"),
        ('"family.csv", x=2', "3 curves"),
        ('"family.csv", x=2, curve=0.31', "outside the curves"),
        ('"family.csv", x=2.5, curve=0.15', "outside the curve `t/D = 0.1`"),
        ('"family.csv", x=2, curve="t/D = 0.4"', "no curve"),
        ('"bare.csv", x=0.5, curve=1 mm, log="x"', "logarithmic"),
        ('"gap.csv", x=1', "cell B3"),
        ('"back.csv", x=1', "turns back"),
    ],
)
def test_refused_readings(arguments, words):
    assert words in error(f"{TABLE}K = chart({arguments})", FILES).message


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("x=[1, 2], y=[1, 2, 3]", "list of 2"),
        ("x=[1, 2], y=3", "one value"),
        ('x=[1, 2], y=[0, 1], log="y"', "not above zero in item 1"),
        ('y=t.t, log="x"', "no logarithm"),
        ("x=[1, 2], y=t.t", "labels"),
    ],
)
def test_refused_plots(arguments, words):
    assert words in error(f"{TABLE}plot({arguments})", FILES).message


def test_a_reading_depends_on_its_inputs():
    found = check('a = 2 mm\nK = chart("one.csv", x=a)', FILES).values
    assert "n.a" in found["n.K"].depends


@pytest.mark.parametrize("language", ["en", "ja"])
def test_figures_reach_the_page_with_their_units(tmp_path, language):
    code = f"""{TABLE}F = chart("one.csv", x=t.t)
MS = margin(F, t.r * 800 MPa)
limit = 240 MPa
plot(x=t.t, y=[F, limit], caption="<b>$x$</b> {{{{ 7 }}}}")
plot(y=2 * F)"""
    printed = built_text(note(tmp_path, calc(code), FILES, f'language = "{language}"'))
    for words in ("(3.000 mm, 225.0 MPa)", "[mm]", "[MPa]", "<b>$x$</b> {{ 7 }}", "one.csv"):
        assert words.replace(" ", "") in printed.replace(" ", "")


def sample(label="a"):
    series = (Series([1, 10], [2, 3], (label,)), Series([2], [2.5], ("b",), "points"))
    return Plot((), (label,), ("y",), series, (Reading((5, 2.7), (label,)),), "x")


def test_a_plot_is_the_same_whatever_the_settings():
    plain = plot_svg(sample(), "k")
    with matplotlib.rc_context({"lines.linewidth": 9, "text.usetex": True, "axes.edgecolor": "r"}):
        assert plot_svg(sample(), "k") == plain


def test_plots_share_no_ids_and_keep_text_literal():
    text = '$\\frac{</text><script>"&'
    first, second = (plot_svg(sample(text), key) for key in ("a.b", "a-b"))
    ids = [set(re.findall(r' id="([^"]+)"', svg)) for svg in (first, second)]
    assert ids[0] and not ids[0] & ids[1]
    assert set(re.findall(r'(?:url\(|href=")#([^")]+)', first)) <= ids[0]
    assert text in ElementTree.fromstring(first).itertext()


def test_thinning_keeps_the_extremes():
    x = np.arange(1e6)
    y = np.sin(x)
    y[123_457], y[876_543] = 7, -9
    for kept_x, kept_y in (thin_line(x, y, False), thin_points(x, y, "")):
        assert len(kept_x) < 4000
        assert (kept_x.min(), kept_x.max(), kept_y.min(), kept_y.max()) == (0, 999_999, -9, 7)


@given(st.floats(1e-30, 1e30), st.floats(1, 1e9), st.booleans())
def test_an_axis_encloses_its_data_with_distinct_labels(low, ratio, log):
    ticks = graduate(low, low * ratio, log=log, most=6)
    assert ticks[0] <= low * (1 + 1e-6) and ticks[-1] >= low * ratio * (1 - 1e-6)
    assert 2 <= len(set(tick_labels(ticks, log=log))) == len(ticks) <= 12


@pytest.mark.parametrize("log", ["", "xy"])
@pytest.mark.parametrize("style", ["line", "points", "steps"])
def test_no_level_line_or_point_lies_on_the_frame(log, style):
    series = (Series([1, 10], [1, 10], style=style), Series([1, 10], [10, 10]))
    axes = _Page(Plot((), (), (), series, log=log)).axes
    assert axes.get_ylim()[0] < 0.95 and axes.get_ylim()[1] > 10.2
    assert (axes.get_xlim()[1] > 10.2) == (style != "line")
