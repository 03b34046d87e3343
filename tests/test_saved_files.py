"""Files as people save them give the same results as clean ones."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stressdoc
from tests.helpers import TOML, calc, check, write

CLEAN = "case,P [N],T [°C]\nA,12500.5,20\nB,-2300,-55\n"
CODE = 't = table("t.csv")\nP = t.P\nT = t.T'
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp932"]
VARIANTS = {
    "semicolons": "case;P [N];T [°C]\nA;12500,5;20\nB;-2300;-55\n",
    "German thousands": "case;P [N];T [°C]\nA;12.500,5;20\nB;-2.300;-55\n",
    "French thousands": "case;P [N];T [°C]\nA;12\u202f500,5;20\nB;-2\u00a0300;-55\n",
    "Swiss thousands": "case;P [N];T [°C]\nA;12'500.5;20\nB;-2’300;-55\n",
    "quoted thousands": 'case,P [N],T [°C]\nA,"12,500.5",20\nB,"-2,300",-55\n',
    "declared delimiter": "sep=;\n" + CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "title": "Wing loads, issue 3\n\n" + CLEAN,
    "padded title": "Wing loads,,\nRevision,3,\n,,\n" + CLEAN,
    "title over semicolons": "Loads, wing, left\nBy A, B, C\n" + CLEAN.replace(",", ";"),
    "group header": ",Loads,Climate\n" + CLEAN,
    "comments": "# exported\n" + CLEAN + "# the end\n",
    "unit row": "case,P,T\n,N,°C\nA,12500.5,20\nB,-2300,-55\n",
    "bracketed unit row": "case,P,T\n[-],[N],[°C]\nA,12500.5,20\nB,-2300,-55\n",
    "named unit row": "case,P,T\nUnits,(N),(°C)\nA,12500.5,20\nB,-2300,-55\n",
    "blank rows": "\n" + CLEAN.replace("\n", "\n,,\n \n"),
    "repeated header": CLEAN.replace("\nB", "\ncase,P [N],T [°C]\nB"),
    "stray spaces": " " + CLEAN.replace(",", " , ").replace("\n", "\u00a0\n"),
    "all quoted": '"case", "P [N]" ,"T [°C]"\n"A", "12500.5" ,"20"\n"B", "-2300" ,"-55"\n',
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "empty first column": "," + CLEAN.replace("\n", "\n,"),
    "numbers as text": 'case,P [N],T [°C]\nA,\'12500.5,="20"\nB,−2.3E+03,-55\n',
    "full width": "case,P（N）,T［℃］\nA,１２５００．５,２０\nB,－２３００,-55\n",
    "header on two lines": 'case,"P\n[N]","T\n[°C]"\nA,12500.5,20\nB,-2300,-55\n',
    "single spaces": CLEAN.replace(",", " "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "columns": "Wing loads\n\nLoad case   P [N]   T [°C]\n---------  -------  ------\n"
    "A         12500.5      20\nB           -2300     -55\n",
    "columns with a unit row": "case        P     T\n            N    °C\n"
    "A     12500.5    20\nB       -2300   -55\n",
    "commented header": "Loads\n# case P[N] T[°C]\nA 12500.5 20\nB -2300 -55\n",
    "Markdown": "| case | P [N] | T [°C] |\n|---|--:|--:|\n"
    "| A | 12500.5 | 20 |\n| B | -2300 | -55 |\n",
}


def assert_is_clean(content):
    found = check(CODE, {"t.csv": content})
    assert found.status == 0, found.diagnostics
    P, T = found.values["n.P"], found.values["n.T"]
    assert (P.value, P.unit, P.cases) == ([12500.5, -2300], "N", ("A", "B"))
    assert (T.value, T.unit) == ([20, -55], "degC")


@pytest.mark.parametrize("name", VARIANTS)
def test_layouts_of_a_table(name):
    assert_is_clean(VARIANTS[name])


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_of_a_table(encoding, line_end):
    assert_is_clean(CLEAN.replace("\n", line_end).encode(encoding))


@pytest.mark.parametrize(
    ("label", "encoding"),
    [("突風", "cp932"), ("ケース", "cp932"), ("左", "cp932"), ("Böe", "cp1252"), ("Été", "cp1252")],
)
def test_labels_survive_a_code_page(label, encoding):
    found = check(CODE, {"t.csv": f"case,P,T\n{label},1,2\n".encode(encoding)})
    assert found.values["n.P"].cases == (label,)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_of_a_report(tmp_path, encoding, line_end):
    mode = "せん断" if encoding == "cp932" else "Scherung außen"
    section = "# Lug\n\n" + calc(f'MS = margin(3 N * sin(30°), 1 N, mode="{mode}")')
    files = {"report.toml": f'{TOML}project = "{mode}"\n', "sections/50-lug.md": section}
    saved = {name: text.replace("\n", line_end).encode(encoding) for name, text in files.items()}
    results = stressdoc.check(write(tmp_path, saved))
    assert [(margin.mode, margin.shown) for margin in results.margins] == [(mode, "+0.50")]
    assert results.status == 0


@given(
    st.lists(st.integers(-(10**10), 10**10), min_size=1, max_size=5),
    st.integers(0, 4),
    st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
    st.sampled_from(",;\t"),
)
def test_a_number_is_read_right_or_called_ambiguous(wholes, places, marks, delimiter):
    numbers = [whole / 10**places for whole in wholes]
    spelling = str.maketrans(",.", marks)
    cells = [f"{number:,.{places}f}".translate(spelling).replace("_", "") for number in numbers]
    files = {"t.csv": "".join(f'c{n}{delimiter}"{c}"\n' for n, c in enumerate(["P", *cells]))}
    stated = check(f't = table("t.csv", decimal="{marks[1]}")\nP = t.P', files)
    assert stated.values["n.P"].value == numbers
    found = check('t = table("t.csv")\nP = t.P', files)
    if found.status:
        assert [problem.code for problem in found.diagnostics] == ["ambiguous-number"]
    elif delimiter == ";" or marks != ".,":  # elsewhere a lone point is a decimal point
        assert found.values["n.P"].value == numbers
