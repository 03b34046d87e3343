"""The drawings of structures: what they show, and that their labels stay apart."""

from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stressdoc.calc.exhibits import Arrow, Drawing, Line, Moment
from stressdoc.render.drawing import drawing_svg
from stressdoc.render.drawing.lettering import SIZE
from stressdoc.render.fonts import text_width
from stressdoc.source.inlines import plain_text
from tests.helpers import built_text, calc, check, note
from tests.test_members_statics import SEEDS, random_truss, solve_truss
from tests.validation.members_statics import ROOF, SHEAR_LEGS, beam

GABLE = """
nodes = table(node=["A", "B", "C", "D", "E"], x=[0, 0, 2, 4, 4] m, y=[0, 2, 3, 2, 0] m,
              fixed=["xyr", "", "", "", "yr"])
members = table(member=["AB", "BC", "CD", "DE"], node_a=["A", "B", "C", "D"],
                node_b=["B", "C", "D", "E"], hinged=["", "b", "", ""], E=[200, 200, 200, 200] GPa,
                A=[2e3, 2e3, 2e3, 2e3] mm^2, I=[8e6, 8e6, 8e6, 8e6] mm^4)
spread = table(member=["AB", "BC", "DE"], w_x=[3, 0, 0] N/mm, w_x_b=[0, 0, 0] N/mm,
               w_y=[0, -2, -1] N/mm)
F = frame(nodes, members=members, loads=table(node=["D"], F_x=[2] kN, M_z=[1] kN*m),
          distributed=spread)
"""
BRACKET = """
B = free_body(table(name=["<b>$x$", "A", "B"], x=[100, 0, 0] mm, y=[0, -50, 50] mm,
                    z=[40, 0, 0] mm, F_x=[200, -100, -100] N, F_z=[-1000, 500, 500] N,
                    M_y=[0, -54, -54] N*m))
"""


def drawings(run, *arguments):
    """Every drawing that is made while `run` checks a note."""
    made, make = [], Drawing.__init__

    def record(self, *parts, **options):
        make(self, *parts, **options)
        made.append(self)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Drawing, "__init__", record)
        run(*arguments)
    assert made
    return made


def assert_labels_apart(drawing):
    boxes = []
    for text in ElementTree.fromstring(drawing_svg(drawing)).findall(".//{*}text"):
        x, y = float(text.get("x")), float(text.get("y"))
        boxes.append((x, x + SIZE * text_width(text.text), y - 0.8 * SIZE, y + 0.2 * SIZE))
    for first, second in combinations(boxes, 2):
        across = min(first[1], second[1]) - max(first[0], second[0])
        down = min(first[3], second[3]) - max(first[2], second[2])
        assert min(across, down) < 0.5, (first, second)


@pytest.mark.parametrize("code", [ROOF, SHEAR_LEGS, GABLE, BRACKET])
def test_labels_stay_apart(code):
    for drawing in drawings(check, code):
        assert_labels_apart(drawing)


@settings(max_examples=10)
@given(SEEDS, st.sampled_from([2, 3]))
def test_labels_stay_apart_on_any_truss(seed, axes):
    (drawing,) = drawings(solve_truss, *random_truss(np.random.default_rng(seed), axes))
    assert_labels_apart(drawing)


def test_a_truss_is_drawn_to_scale_with_its_loads_and_the_sign_of_each_member():
    (drawing,) = drawings(check, ROOF, None, 'units = "kgf"')
    lines = {s.points: s.stroke for s in drawing.shapes if isinstance(s, Line)}
    a, b, c = (0, 0), (6000, 0), (2400, 3000)
    assert lines == {(a, b): "solid", (a, c): "heavy", (b, c): "heavy"}
    arrows = {
        (s.at, s.direction, " ".join(plain_text(s.label).split()), s.reaction)
        for s in drawing.shapes
        if isinstance(s, Arrow)
    }
    up, down = (0, 1), (0, -1)
    assert arrows == {
        (a, up, "4080 kgf", True),
        (b, up, "2720 kgf", True),
        (c, down, "6800 kgf", False),
    }
    assert drawing.free_body


@pytest.mark.parametrize(
    ("forces", "anticlockwise"),
    [
        ("x=[0, 1] m, F_y=[1, -1] N, M_z=[1, 0] N*m", True),
        # With x to the right and z up, y points away from the reader.
        ("x=[0, 1] m, F_z=[-1, 1] N, M_y=[1, 0] N*m", False),
        ("y=[0, 1] m, F_z=[1, -1] N, M_x=[1, 0] N*m", True),
    ],
)
def test_a_moment_turns_the_right_way_in_each_plane(forces, anticlockwise):
    (drawing,) = drawings(check, f"B = free_body(table({forces}))")
    assert [s.anticlockwise for s in drawing.shapes if isinstance(s, Moment)] == [anticlockwise]


def test_diagrams_print_exact_peaks_and_names_stay_text(tmp_path):
    span = beam(("xyr", "", "y"), 'distributed=table(member=["AM", "MB"], w_y=[-2, -2] N/mm)')
    text = built_text(note(tmp_path, calc(span + BRACKET)))
    assert text.count("140600") == 3  # 9wL²/128: the diagram, the table and `M_max`
    assert text.count("<b>$x$") == 3  # the typed table, the drawing and the balance


def test_a_frame_prints_its_equilibrium(tmp_path):
    code = """
        nodes = table(node=["A", "B"], x=[100, 1000] mm, y=50 mm, fixed=["xyr", ""])
        bars = table(member=["1"], node_a="A", node_b="B", E=71 GPa, A=300 mm^2, I=1e6 mm^4)
        F = frame(nodes, members=bars, loads=table(node=["B"], F_x=40 N, M_z=10 N*m),
                  distributed=table(member=["1"], w_y=0 N/mm, w_y_b=-2 N/mm))
    """
    text = built_text(note(tmp_path, calc(code)))
    # 900 N acts 600 mm from A, against the couple of 10000 N·mm.
    assert "reactions −40.00 900.0 530000 Sum of the loads 40.00 −900.0 −530000" in text
