import subprocess

from PIL import Image

import stressdoc
from tests.helpers import note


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
