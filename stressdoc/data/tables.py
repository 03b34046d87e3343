"""`table("data/loads.csv")` and `where(loads, loads.P > 0 N)`."""

from dataclasses import replace

import numpy as np

from stressdoc.calc.steps import MethodCall, Outcome
from stressdoc.calc.tree import Remark
from stressdoc.calc.values import Entries, Table, Text, align, describe_value, need_truth
from stressdoc.data.arguments import Arguments, phrases
from stressdoc.data.columns import Columns
from stressdoc.data.file_table import FileTable, label_column
from stressdoc.data.layout import find_layout
from stressdoc.data.listing import provenance, rows_of
from stressdoc.data.typed_table import typed_table
from stressdoc.diagnostics import InputError
from stressdoc.source.digest import file_digest
from stressdoc.source.folder import Folder
from stressdoc.source.tables import read_sheet
from stressdoc.source.tables.delimited import DELIMITERS
from stressdoc.source.tables.sheet import SPACES

FILE_OPTIONS = ("sheet", "range", "decimal", "delimiter")
_DELIMITERS = {"tab": "\t", "space": SPACES} | {sign: sign for sign in DELIMITERS if sign != "\t"}


def table(folder: Folder, call: MethodCall) -> Outcome:
    names_a_file = any(
        argument.name in ("", "file")
        and not (isinstance(argument.value, Entries) and argument.value.is_vector)
        for argument in call.arguments
    )
    if call.arguments and not names_a_file:
        return typed_table(call)
    names = ("file", *FILE_OPTIONS, "label")
    arguments = Arguments(call, names, 'table("data/loads.csv")', unnamed=1, required=1)
    rows, file, origin = read_table(folder, call, arguments)
    title = phrases(call)("Table")
    return Outcome("table", 1, title, rows, (origin, rows_of(call, rows)), files=(file,))


def read_table(
    folder: Folder, call: MethodCall, arguments: Arguments
) -> tuple[FileTable, str, Remark]:
    """The table that `file` and `FILE_OPTIONS` name, its file, and the remark that records it."""
    delimiter = _DELIMITERS.get(arguments.text("delimiter", tuple(_DELIMITERS)), "")
    decimal = arguments.text("decimal", (".", ","))
    with arguments.about("file"):
        sheet = read_sheet(folder, arguments.text("file"), arguments.text("sheet"), delimiter)
        with arguments.about("range"):
            sheet = sheet.within(arguments.text("range")) if arguments.given("range") else sheet
        layout = find_layout(sheet, is_range=arguments.given("range"))
    columns = Columns(sheet, layout, decimal)
    rows = FileTable(columns)
    if "label" not in arguments.steps:
        columns.label = label_column(columns)
    elif arguments.given("label"):
        with arguments.about("label"):
            columns.label = columns.named(rows.known(arguments.text("label")))
    say = phrases(call)
    first, last = rows.line(0), rows.line(len(rows) - 1)
    part = say("rows {first} to {last}", first=first, last=last)
    if sheet.name:
        part = say("sheet {sheet}, {rows}", sheet=sheet.name, rows=part)
    digest = file_digest(folder.path(sheet.file))
    return rows, sheet.file, provenance(call, sheet.file, digest, part)


def where(call: MethodCall) -> Outcome:
    usage = "where(loads, loads.P > 0 N)"
    arguments = Arguments(call, ("table", "test"), usage, unnamed=2, required=2)
    whole, test = arguments.steps["table"].value, arguments.steps["test"]
    if not isinstance(whole, Table):
        message = f"`where` picks rows of a table, not of {describe_value(whole)}"
        raise InputError("type", message, f"write {usage}", arguments.steps["table"].span)
    with arguments.about("test"):
        truth = need_truth(test.value, "`where`")
        if not truth.is_vector:
            raise InputError("type", "the test is the same for every row", f"write {usage}")
        try:
            labels = whole.labels()
        except InputError:
            labels = None  # they need only be unique among the rows that are kept
            if truth.labels:
                raise
        kept = np.flatnonzero(align([Text(np.empty(len(whole), object), labels), truth])[0][1])
        if not len(kept):
            raise InputError("empty", "no row passes this test", "check its value and its unit")
    say, chosen = phrases(call), whole.select(kept)
    note = say("Holds in {kept} of {count} rows", kept=len(kept), count=len(whole))
    items = (replace(test, note=note), rows_of(call, chosen))
    return Outcome("where", 1, say("Selected rows"), chosen, items, (test.id,))
