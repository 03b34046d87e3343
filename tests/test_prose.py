"""Markdown: values, citations, cross-references, figures, tables and LaTeX."""

import pytest

import stressdoc
from tests.helpers import SKETCH, built_html, calc, note, problems, report, words
from tests.mathml_reader import marks

DEFINED = calc("P = 36 kN\nA = 151.05 mm^2\nf = P / A\nMS = margin(400 MPa, f)")
REFERENCES = '[references.a]\ntitle = "First"\n[references.b]\ntitle = "Second"\nrelated = true'
SENTENCES = {
    "{{ f }} or {{ f -> ksi }}": "238.3 MPa or 34.57 ksi",
    "{{ P }}, {{ MS }}, {{ f -> digits=6 }}": "36 kN, +0.67, 238.332 MPa",
    "{{ 2 * P }}": "2·P=72000 N",
    "[#f], [#MS]": "Eq. (5.1-3), Eq. (5.1-4)",
    "[#s], [#second], [#sizes]": "Figure 5.1-1, Figure 5.1-2, Table 5.1-1",
    "[#lug], [#more], [#data], [#data.x]": "Section 5.1, Section 5.1.9, Appendix A, Eq. (A-1)",
    "[@a] [@a, table 3.7(b); @b, p. 2]": "[1] [1, table 3.7(b)][R1, p. 2]",
    r"\{{ f }} \[@a] \$5 `{{ f }}`": "{{ f }} [@a] $5 {{ f }}",
    "$5 and $6": "$5 and $6",
    "2*3*4 and F_tu_a and **bold**": "2*3*4 and F_tu_a and bold",
    "<b>x</b> &amp; <!-- y --> {% z %}": "<b>x</b> &amp; <!-- y --> {% z %}",
    "[text][key]": "[text][key]",
    "[text](javascript:x) [file](../x.pdf)": "text (javascript:x) file (../x.pdf)",
    "The gap is\n- 5 mm and\n> 2 mm": "The gap is - 5 mm and > 2 mm",
}
EXHIBITS = """
![One](../figures/s.svg)

![Two, at {{ P }}](figures/s.svg){#second width=60%}

Table: Sizes {#sizes}

| A | B |
|---|--:|
| {{ P }} | a \\| b |

## More {#more}

"""


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    sentences = "\n\n".join(f"S{at}: {text}" for at, text in enumerate(SENTENCES))
    sections = {
        "1-lug": f"# Lug\n{DEFINED}{EXHIBITS}{sentences}",
        "2-data": f"# Appendix: Data\n{calc('x = 1')}",
    }
    folder = tmp_path_factory.mktemp("prose")
    return built_html(report(folder, sections, REFERENCES, {"figures/s.svg": SKETCH}))


@pytest.mark.parametrize(("at", "typed"), list(enumerate(SENTENCES)))
def test_sentence(page, at, typed):
    assert f"S{at}: {SENTENCES[typed]}" in [words(paragraph) for paragraph in page.iter("p")]


def test_figures_and_tables_are_numbered(page):
    assert "Figure 5.1-2 Two, at 36 kN" in words(page)
    table = next(table for table in page.iter("table") if "Sizes" in words(table))
    assert words(table[0]) == "Table 5.1-1 Sizes"
    assert [words(cell) for cell in table.iter("td")] == ["36 kN", "a | b"]
    assert [image.get("style") for image in page.iter("img")] == ["", "width:60%"]


def test_every_link_leads_somewhere(page):
    anchors = {f"#{element.get('id')}" for element in page.iter()}
    links = {element.get("href") for element in page.iter() if element.get("href")}
    assert len(links) > 15
    assert links <= anchors


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("{{ nothing }}", "unknown-name"),
        ("{{ P -> mm }}", "unit-mismatch"),
        ("{{ x = 1 }}", "syntax"),
        ("{{ margin(P, P) }}", "syntax"),
        ("{{ P }", "syntax"),
        ("[@nobody]", "unknown-reference"),
        ("[#nothing]", "unknown-target"),
        ("![a](s.svg) ![b](s.svg) [#s]", "unknown-target"),
        ("![a](s.svg){height=3}", "syntax"),
        ("$\\nonsense{x}$", "latex"),
        ("$\\frac{a}$", "latex"),
        ("$x^{2$", "latex"),
        ("$5 % x$", "latex"),
        ("$\\def\\a{\\a\\a}\\a$", "latex"),
        ("```Calc python\nx = 1\n```", "syntax"),
        ("> ```calc\n> x = 1\n> ```", "syntax"),
        ("```calc\nx = 1", "syntax"),
        ("| a |\n|---|\n| 1 | 2 |", "syntax"),
    ],
)
def test_refusal(tmp_path, text, code):
    (refusal,) = problems(stressdoc.check(note(tmp_path, DEFINED + text, {"s.svg": SKETCH})))
    assert refusal.code == code
    assert refusal.line >= 7


LATEX = {
    r"\frac{a+b}{c}": "⟦⟦a+b⟧/⟦c⟧⟧",
    r"\sigma_{max}^2 \le -1.5": "σmax2≤−1.5",
    r"\left( x^{10} \right)": "(x^⟦10⟧)",
    r"\sqrt{x} \text{ if } y": "sqrt⟦x⟧ if y",
    r"a \not= 1{,}500": "a≠1,500",
    r"\begin{bmatrix} 1 & 2 \\ 3 & 4 \end{bmatrix}": "[1234]",
}


def test_latex(tmp_path):
    page = built_html(note(tmp_path, "\n\n".join(f"$${source}$$" for source in LATEX)))
    lines = [line for line in page.iter("div") if line.get("class") == "line"]
    read = ["".join(marks(line)).replace("\u00a0", " ") for line in lines]
    assert read == list(LATEX.values())
