import subprocess

import stressdoc
from tests.helpers import note


def test_a_sign_that_has_no_bold_form_is_still_drawn_as_itself(tmp_path):
    def picture(signs):
        results = stressdoc.build(note(tmp_path, f"# Bold of course\n\n{signs}\n"))
        return subprocess.check_output(["pdftoppm", "-r", "60", "-gray", results.output])

    plain = picture("◀")
    assert picture("**◀**") == plain != picture("▶")
