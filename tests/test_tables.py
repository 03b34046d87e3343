"""Tables in text files: what they give, and what they refuse."""

import hashlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stressdoc.source.digest import content_digest, file_digest
from tests.helpers import built_text, calc, check, error, note, values

LOADS = "case,kind,P [kN],M (N*m)\nA,limit,10,1\nB,ultimate,-4,2\nC,ultimate,25,3\n"
READ = 't = table("t.csv")\n'


def column(text, options="", name="P"):
    found = check(f't = table("t.csv"{options})\nx = t.{name}', {"t.csv": text})
    assert found.status != 2, found.diagnostics
    return found.values["n.x"]


def refusal(text, options=""):
    return error(f't = table("t.csv"{options})\nx = t.P', {"t.csv": text})


def test_columns_carry_units_and_labels():
    found = values(READ + 'f = t.P / 100 mm^2\nm = t.M["B"] -> N*mm', {"t.csv": LOADS})
    assert found["f"] == [100, -40, 250]
    assert found["m"] == 2000


def test_a_margin_names_its_critical_case():
    (margin,) = check(READ + "margin(30 kN, abs(t.P))", {"t.csv": LOADS}).margins
    assert (margin.case, margin.shown) == ("C", "+0.20")


def test_two_files_combine_by_label():
    files = {"t.csv": LOADS, "u.csv": "case,P [N]\nC,1\nA,2\nB,3\n"}
    assert values(READ + 'u = table("u.csv")\ns = t.P + u.P', files)["s"] == [10002, -3997, 25001]


@pytest.mark.parametrize(
    ("text", "options", "labels"),
    [
        ("Subcase,P\n101,1\n102,2", "", ("101", "102")),
        ("Element ID,P\n7,1\n9,2", "", ("7", "9")),
        ("x,P\n1,1\n1,2", "", None),
        ("name,P\n1,1\n1A,2", "", ("1", "1A")),
        (",P\nA,1\nB,2", "", ("A", "B")),
        (",case,P\n0,A,1\n1,B,2", "", ("A", "B")),
        ("condition,P,case\nGust,1,A\nGust,2,B", "", ("A", "B")),
        ("member,P,case\nA,1,Gust\nB,2,Gust", "", ("A", "B")),
        ("P,Load case\n1,A\n2,B", "", ("A", "B")),
        ("alloy,name,P\nX,A,1\nX,B,2", ', label="name"', ("A", "B")),
        ("alloy,P\nX,1\nX,2", ", label=none", None),
    ],
)
def test_what_labels_the_rows(text, options, labels):
    found = column(text, options)
    assert (found.value, found.cases) == ([1, 2], labels)


@pytest.mark.parametrize(
    ("header", "unit"),
    [("N m", "N*m"), ("N.m", "N*m"), ("N-m", "N*m"), ("N/mm2", "MPa"), ("N/mm²", "MPa"), ("-", "")],
)
def test_units_as_headers_spell_them(header, unit):
    code = READ + f"x = t.P / (1 {unit})"
    assert values(code, {"t.csv": f"case,P [{header}]\nA,3"})["x"] == pytest.approx([3])


def test_names_with_spaces_and_brackets():
    files = {"t.csv": "case,Axial load [N],P (min),P (max)\n,,N,N\nA,1,2,3"}
    found = values(READ + 'a = t.Axial_load\nb = t["Axial load"]\nc = t["P (min)"]', files)
    assert (found["a"], found["b"], found["c"]) == ([1], [1], [2])


def test_where_selects_rows():
    code = READ + 'w = where(t, t.kind == "ultimate" and t.P > 0 N)\nx = w.M -> N*m'
    found = check(code, {"t.csv": LOADS}).values["n.x"]
    assert (found.value, found.cases) == ([3], ("C",))


def test_where_leaves_bad_cells_of_other_rows_behind():
    code = READ + 'w = where(t, t.kind == "u")\nx = w.P'
    assert values(code, {"t.csv": "case,kind,P\nA,l,\nB,u,2"})["x"] == [2]


def test_where_makes_repeated_cases_unique():
    files = {"t.csv": "case,element,P\nA,1,10\nA,2,20\nB,1,30\nB,2,40"}
    found = check(READ + "w = where(t, t.element == 2)\nx = w.P", files).values["n.x"]
    assert (found.value, found.cases) == ([20, 40], ("A", "B"))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("where(t, t.P > 1 MN)", "no row"),
        ("where(t, true)", "same for every row"),
        ("where(t.P, t.P > 0)", "rows of a table"),
        ("where(t, [1, 2, 3] > 1)", "labels"),
        ('table("t.csv", shet="a")', "no argument `shet`"),
        ('table("t.csv", sheet="a")', "no sheets"),
        ('table("t.csv", decimal=";")', "cannot be"),
        ('table("t.csv", range="B")', "not a range"),
        ('table("../t.csv")', "outside"),
        ('table("u.csv")', "does not exist"),
        ("table()", "needs `file`"),
        ("table(3)", "text"),
    ],
)
def test_bad_calls(call, words):
    assert words in error(f"{READ}w = {call}", {"t.csv": LOADS}).message


@pytest.mark.parametrize(
    ("rows", "line", "words"),
    [
        ("A,1,x\nB,,x", 3, "cell B3 (`P` of `B`) is empty"),
        ("A,,x\nB,1,x", 2, "cell B2 (`P` of `A`) is empty"),
        ("A,1,x\nB", 3, "cell B3"),
        ("A,#REF!,x\nB,1,x", 2, "holds the error `#REF!`"),
        ("A,1,x\n#REF!,#REF!,#REF!", 3, "#REF!"),
        ("A,-,-\nB,1,x", 2, "`-`, which is not a number"),
        ("A,n/a,x\nB,1,x", 2, "not a number"),
        ("A,1,x\nB,nan,x", 3, "not a number"),
        ("A,1,x\nB,1_0,x", 3, "not a number"),
        ("A,1,x\nB,10³,x", 3, "not a number"),
        ("A,1,x\nB,1e999,x", 3, "too large"),
        ("A,1,x\nB,2 mm,x", 3, "is in mm"),
        ("A,1,x\nB,2,x\nA ,3,x", 4, "cell A4 (`case`) repeats `A` from cell A2"),
        ("A,1,x\n,2,x", 3, "cell A3 (`case`) is empty"),
        ("A,1,x\nB,1,500,x", 3, "4 cells"),
        ("A,1,\nB,1,500,", 3, "4 cells"),
        ('A,1,"x\nB,2,x', 2, "quotation mark"),
        ('A,1,"\nB,2,x\nC,3,"\nD,4,x', 2, "quotation mark"),
        ("A,1,x\nB,2,x\nTotal,3,", 4, "summary"),
        ('A,"1,5",x\nB,2.5,x\nC,3.5,x', 2, "both decimal points and decimal commas"),
    ],
)
def test_a_bad_cell_is_named(rows, line, words):
    found = refusal(f"case,P [kN],note\n{rows}\n")
    assert (found.file, found.line) == ("t.csv", line)
    assert words in found.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no table"),
        ("case,P [kN]\n", "no rows"),
        ("1,2\n3,4\n", "no header"),
        ("case,P [KN]\nA,1", "unknown unit `KN`"),
        ("case,P (tonnes)\nA,1", "unknown unit"),
        ("case,P [kN]\n,N\nA,1", "two units"),
        ("case,P [kN],P [N]\nA,1,2", "2 columns"),
        ("case P Q\nA 1 2\nB 3\nC 4 5", "2 cells"),
        ("case\t\tP\tQ\nLC-1000\t5\t6\nA\t\t7\t8", "3 cells"),
        ("<html><table>", "web page"),
    ],
)
def test_a_bad_table_is_explained(text, words):
    assert words in refusal(text).message


def test_bad_cells_in_unused_columns_do_no_harm():
    assert column("case,P,Q [furlong],R,R\nA,1,#REF!,,\nB,2,,x,").value == [1, 2]


@pytest.mark.parametrize(
    "text", ['case,P\nA,"1,500"', "case;P\nA;1,500", "case\tP\nA\t1,500", "case;P\nA;1.500"]
)
def test_an_ambiguous_number_needs_an_option(text):
    found = refusal(text)
    assert found.code == "ambiguous-number"
    assert "decimal=" in found.hint
    readings = [column(text, f', decimal="{mark}"').value for mark in ".,"]
    assert readings == ([[1500], [1.5]] if "1,5" in text else [[1.5], [1500]])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("case;P\nA;1,500\nB;2,25", [1.5, 2.25]),
        ("case;P;Q\nA;1.500;0,5", [1500]),
        ('case,P,Q\nA,"1,500",0.5', [1500]),
        ('case,P\nA,"1,500"\nB,950', [1500, 950]),
        ('case,P\nA,"1,500"\nB,"1,200,000"', [1500, 1200000]),
        ("case,P\nA,1.500", [1.5]),
        ("P\n1,5\n2,5", [1.5, 2.5]),
        ("case,P\nA,15%\nB,(2)\nC,1.0D+02", [0.15, -2, 100]),
        ("case,P\nA,2 kN\nB,500 N", [2000, 500]),
    ],
)
def test_the_rest_of_the_file_settles_a_number(text, expected):
    assert column(text).value == pytest.approx(expected)


def test_a_range_leaves_out_what_surrounds_the_table():
    text = "x,case,P,\nx,A,1,y\nx,B,2,\n,Total,3,\n,Checked by nobody,,"
    assert column(text, ', range="B1:C3"').value == [1, 2]
    assert 'range="1:3"' in refusal("case,P\nA,1\nB,2\n\nSource: a note").hint


def test_too_many_cells_are_refused():
    assert refusal("P,Q\n" + ("1," * 999 + "1\n") * 5001).code == "too-large"


@given(st.text('AP19,;."\t\n []()-#e|%', max_size=60))
def test_no_text_gives_a_traceback(text):
    assert check(READ + "x = t.P", {"t.csv": "P" + text}).status in (0, 2)


def test_the_report_names_the_file_and_lists_the_critical_case(tmp_path):
    text = "case,P [N]\n" + "".join(f"LC-{n},{1000 - abs(n - 321)}\n" for n in range(1, 501))
    code = READ + 'w = where(t, t.P < 900 N)\nMS = margin(2 kN, t.P, mode="Tension")'
    printed = built_text(note(tmp_path, calc(code), {"t.csv": text}))
    assert "t.csv, rows 2 to 501" in printed
    assert hashlib.sha256(text.encode()).hexdigest() in printed
    assert "10 of 500 rows" in printed
    assert "LC-321 1000" in printed
    assert "LC-100" not in printed


def test_a_hash_ignores_the_line_ends_of_text_only(tmp_path):
    text = b"x" * (2**20 - 1) + b"\r\n" + b"y\r\n"  # one pair straddles two blocks
    (tmp_path / "f").write_bytes(text)
    assert file_digest(tmp_path / "f") == hashlib.sha256(text.replace(b"\r", b"")).hexdigest()
    assert content_digest(b"\0\r\n") == hashlib.sha256(b"\0\r\n").hexdigest()


TWO = {"t.csv": "case,P [N]\nA,1\nB,2\n", "u.csv": "case,Q [N]\nB,20\nA,10\n"}


@pytest.mark.parametrize(
    "columns",
    [
        "case=t.case, P=t.P, Q=u.Q",
        "case=u.case, P=t.P, Q=u.Q",
        'node="N1", P=t.P, Q=u.Q',
        "P=t.P, Q=u.Q",
        'case=["B", "A"], P=t.P, Q=[20, 10] N',
    ],
)
def test_the_columns_of_a_typed_table_meet_by_label(columns):
    found = check(READ + f'u = table("u.csv")\nv = table({columns})\nx = v.P + v.Q', TWO)
    x = found.values["n.x"]
    assert dict(zip(x.cases, x.value, strict=True)) == {"A": 11, "B": 22}


@pytest.mark.parametrize(
    "columns", ["P=t.P, Q=[10, 20] N", 'case=["X", "Y"], P=t.P', "P=t.P, Q=other.Q"]
)
def test_a_typed_table_never_pairs_labelled_rows_by_position(columns):
    code = READ + f'other = table(case=["A", "C"], Q=[1, 2] N)\nv = table({columns})'
    assert error(code, TWO).code == "label-mismatch"


def test_a_long_table_made_from_another_prints_as_an_extract(tmp_path):
    text = "case,P [N]\n" + "".join(f"LC-{n},{n}\n" for n in range(1, 501))
    code = READ + "v = table(case=t.case, Q=2 * t.P)\nMS = margin(2 kN, v.Q)"
    printed = built_text(note(tmp_path, calc(code), {"t.csv": text}))
    assert "LC-500 1000" in printed
    assert "LC-250" not in printed


@pytest.mark.parametrize(
    "text",
    ["case,P\nA,1\nB,2\nTotal,3\nMax,2", "case,P\nA,1\n小計,1\nB,2", "x,name,P\n1,A,5\n,Total,5"],
)
def test_a_row_of_totals_is_refused_wherever_it_stands(text):
    assert "summary" in refusal(text).message


@pytest.mark.parametrize(
    "text", ["case\tP\nA\t1.500\nB\t950", "case;P;paragraph\nA;1.500;3.1\nB;950;3.2"]
)
def test_a_point_beside_hundreds_may_group_thousands(text):
    assert refusal(text).code == "ambiguous-number"
    assert column(text, ', decimal=","').value == [1500, 950]
    assert column(text, ', decimal="."').value == [1.5, 950]


@pytest.mark.parametrize("text", ["case,P\nA,1.500\nB,950", "case\tP\tQ\nA\t1.500\t0.5\nB\t950\t1"])
def test_a_point_beside_hundreds_is_decimal_where_the_file_shows_it(text):
    assert column(text).value == [1.5, 950]
