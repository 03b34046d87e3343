"""Tables in .xlsx and .xls workbooks."""

import datetime
import io

import openpyxl
import pytest
import xlsxwriter
import xlwt

from tests.helpers import check, error, values

HEADER = ["case", "P [kN]"]


def xlsx(sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell == "#REF!":
                    sheet.row(r).set_cell_error(c, cell)
                elif isinstance(cell, datetime.date):
                    sheet.write(r, c, cell, xlwt.easyxf(num_format_str="yyyy-mm-dd"))
                elif cell is not None:
                    sheet.write(r, c, xlwt.Formula(cell[1:]) if str(cell)[0] == "=" else cell)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def code(options=""):
    return f't = table("t.xlsx"{options})\nx = t.P -> kN'


both = pytest.mark.parametrize("save", [xlsx, xls])


@both
def test_an_untidy_sheet(save):
    rows = [[None, "Wing loads"], [], [None, "case", "P"], [None, None, "kN"]]
    rows += [[None, 101, 1.5], [], [None, "102", " 2,300.5 ", None, "a remark"]]
    found = check(code(), {"t.xlsx": save({"Empty": [], "Loads": rows})}).values["n.x"]
    assert (found.value, found.cases) == ([1.5, 2300.5], ("101", "102"))


@both
def test_several_sheets_need_a_name(save):
    files = {"t.xlsx": save({"Limit": [HEADER, ["A", 2]], "Ultimate": [HEADER, ["A", 3]]})}
    assert "Limit, Ultimate" in error(code(), files).message
    assert values(code(', sheet="ultimate"'), files)["x"] == [3]
    assert "Ultimate" in error(code(', sheet="Ultimat"'), files).hint


@both
@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["B", None], "is empty"),
        (["B", "#REF!"], "#REF!"),
        (["#REF!", "#REF!"], "#REF!"),
        (["B", "=B2*2"], "no saved value"),
        (["=A2", "=B2*2"], "no saved value"),
        (["B", True], "`TRUE`"),
        (["B", datetime.date(2026, 1, 5)], "2026-01-05"),
    ],
)
def test_a_bad_cell_is_named(save, row, words):
    found = error(code(), {"t.xlsx": save({"Loads": [HEADER, ["A", 1], row]})})
    assert "Loads!B3" in found.message
    assert words in found.message
    assert (found.file, found.line) == ("t.xlsx", 3)


def test_a_formula_counts_only_with_a_calculated_value():
    def saved(*result):
        with xlsxwriter.Workbook(output := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, HEADER)
            sheet.write(1, 0, "A")
            sheet.write_formula(1, 1, "=2*3", None, *result)
        return {"t.xlsx": output.getvalue()}

    assert values(code(), saved(6))["x"] == [6]
    assert "no saved value" in error(code(), saved()).message  # the library stores a 0


def test_a_cell_shown_as_a_percentage_keeps_its_size():
    def as_percent(book):
        book["S"]["B2"].number_format = book["S"]["C2"].number_format = "0.0%"

    files = {"t.xlsx": xlsx({"S": [["case", "a [%]", "b"], ["A", 0.15, 0.15]]}, as_percent)}
    found = values('t = table("t.xlsx")\na = t.a\nb = t.b', files)
    assert found["a"] == found["b"] == pytest.approx([0.15])


def test_a_far_cell_is_refused_before_it_fills_the_memory():
    content = xlsx({"S": [HEADER, ["A", 1]]}, lambda book: book["S"].cell(1_000_000, 16_000, 1))
    assert error(code(), {"t.xlsx": content}).code == "too-large"


@both
def test_a_damaged_workbook(save):
    assert "damaged" in error(code(), {"t.xlsx": save({"S": [HEADER]})[:900]}).message


def test_text_that_is_named_as_a_workbook():
    assert values(code(), {"t.xlsx": "case\tP [kN]\nA\t4\n"})["x"] == [4]


def formatted(kind, number_format):
    if kind == "xlsx":

        def change(book):
            book["S"]["B2"].number_format = number_format

        return xlsx({"S": [HEADER, ["A", 12000]]}, change)
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for row, column, cell in ((0, 0, HEADER[0]), (0, 1, HEADER[1]), (1, 0, "A")):
        sheet.write(row, column, cell)
    sheet.write(1, 1, 12000, xlwt.easyxf(num_format_str=number_format))
    book.save(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_a_cell_shown_in_thousands_is_refused(kind):
    for scaled in ("#,##0,", '0.0,," MN"', "#,##0,_);[Red](#,##0,)"):
        assert "thousands" in error(code(), {"t.xlsx": formatted(kind, scaled)}).message
    for plain in ("#,##0", "#,##0.00_);(#,##0.00)", '0", kN"'):
        assert values(code(), {"t.xlsx": formatted(kind, plain)})["x"] == [12000]
