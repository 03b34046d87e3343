"""A report's own stylesheet, logo and cover."""

import subprocess

import pytest

import stressdoc
from stressdoc.render import fonts
from tests.helpers import SKETCH, built_html, built_text, problems, report, words

ALL = 'stylesheet = "style/s.css"\nlogo = "style/logo.svg"\ncover = "style/c.html"\n'
COVER = """
<img src="{{ logo }}"> <img src="logo.svg">
<h1 style="background: url(logo.svg)">{{ title | upper }} for {{ project }}</h1>
{% if draft %}Not issued{% endif %}
{% for row in approvals %}<p>Signed by the {{ row.role }}</p>{% endfor %}
"""
STYLE = """
@font-face { font-family: own-house; src: url(house.ttf) }
h2 { font-family: own-house }
h2::after { content: " </style><script>1</script>" }
"""


def test_stylesheet_logo_and_cover(tmp_path):
    face = fonts.faces()[0].path
    house = next(path for path in face.parents[0].parent.rglob("*") if "Mono" in path.name)
    files = {"s.css": STYLE, "logo.svg": SKETCH, "c.html": COVER, "house.ttf": house.read_bytes()}
    files = {f"style/{name}": content for name, content in files.items()}
    folder = report(tmp_path, {"a": "# Lug"}, ALL + 'project = "<i>X</i>"', files)
    text = built_text(folder)
    assert "TEST REPORT for <i>X</i> Not issued Signed by the Author Signed by the Checker" in text
    assert "5.1 Lug </style>" in text
    listed = subprocess.run(["pdffonts", folder / "out.pdf"], capture_output=True, check=True)
    assert b"own-house" in listed.stdout
    page = built_html(folder)
    cover = page.find(".//div[@class='cover']")
    assert "TEST REPORT for <i>X</i>" in words(cover)
    assert [image.get("src")[:18] for image in cover.iter("img")] == ["data:image/svg+xml"] * 2
    assert page.find(".//script") is None


def test_a_logo_goes_on_the_standard_cover(tmp_path):
    page = built_html(report(tmp_path, {"a": "# A"}, 'logo = "l.svg"', {"l.svg": SKETCH}))
    assert page.find(".//div[@class='cover']//img") is not None


@pytest.mark.parametrize(
    "cover",
    [
        "{{ title.__class__ }}",
        "{{ title['__class__'] }}",
        "{{ title.format(1) }}",
        "{{ title | attr('upper') }}",
        "{{ 9 ** 9 ** 9 }}",
        "{{ lipsum }}",
        "{{ nothing }}",
        "{{ title",
        "{% include 'report.toml' %}",
        "{% set a = title %}",
        "{% for a in title %}{% for b in title %}{% endfor %}{% endfor %}",
        "{% for a, b in title %}{% endfor %}",
        "{{ title | first | first | length | first }}",
        "{{ title | upper(1, 2) }}",
        "<script>1</script>",
        "<img onerror='1'>",
        "<style>p {}</style>",
        "<a href='x'>x</a>",
    ],
)
def test_a_cover_holds_only_values_tests_and_loops(tmp_path, cover):
    folder = report(tmp_path, {"a": "# A"}, 'cover = "c.html"', {"c.html": cover})
    (refusal,) = problems(stressdoc.build(folder, tmp_path / "out.html"))
    assert (refusal.code, refusal.file) == ("template", "c.html")


def test_a_font_of_the_system_is_refused(tmp_path):
    files = {"s.css": "p { font-family: monospace }"}
    folder = report(tmp_path, {"a": "# A\nText"}, 'stylesheet = "s.css"', files)
    (refusal,) = problems(stressdoc.build(folder))
    assert "own-" in refusal.hint
