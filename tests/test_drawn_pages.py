import re
import subprocess

from PIL import Image

import stressdoc
from tests.helpers import built_text, calc, note


def test_a_sign_that_has_no_bold_form_is_still_drawn_as_itself(tmp_path):
    def picture(signs):
        results = stressdoc.build(note(tmp_path, f"# Bold of course\n\n{signs}\n"))
        return subprocess.check_output(["pdftoppm", "-r", "60", "-gray", results.output])

    plain = picture("◀")
    assert picture("**◀**") == plain != picture("▶")


def test_a_cmyk_figure_is_printed_in_rgb(tmp_path):
    Image.new("CMYK", (400, 400), (0, 255, 255, 0)).save(tmp_path / "red.jpg")
    output = stressdoc.build(note(tmp_path, "![Red](red.jpg)\n")).output
    subprocess.check_call(["pdfimages", "-all", output, tmp_path / "found"])
    with Image.open(tmp_path / "found-000.png") as found:
        assert found.getpixel((9, 9)) == (255, 0, 0)


def test_a_test_and_a_life_that_just_fails_cannot_be_misread(tmp_path):
    code = """
        thick = 2 mm > 3 mm
        growth = table(Delta_K=[6, 13, 34, 52] ksi*in^0.5, rate=[4e-6, 2e-5, 1e-3, 6e-2] in)
        G = crack_growth(a_0=0.125 in, S_max=20 ksi, S_min=0 ksi, K_c=72 ksi*in^0.5,
                         curve=growth, N_required=6343.45)
    """
    text = built_text(note(tmp_path, calc(code))).replace(" ", "")
    assert "thick=(2mm>3mm)=false" in text
    achieved, required = re.search(r"incycles([\d.]+)≥([\d.]+)", text).groups()
    assert float(achieved) < float(required)
