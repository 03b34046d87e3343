"""A method's formulas and drawings show the same load case."""

import re

from tests.helpers import built_text, calc, note


def test_a_working_shows_one_case_where_no_margin_picks_one(tmp_path):
    code = """
        a = table(case=["Low", "High"], s=[10, 200] MPa)
        b = table(case=["High", "Low"], t=[5, 80] MPa)
        S = principal_stresses(s_x=a.s, s_y=0 MPa, t_xy=b.t)
    """
    text = built_text(note(tmp_path, calc(code)))
    assert set(re.findall(r"\((Low|High)\b", text)) == {"Low"}
    assert "shear stress up. (Low)" in text
