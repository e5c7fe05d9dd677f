"""Reading workbooks."""

import re
from datetime import date, time, timedelta

import pytest
import xlwt

from tests.files.makers import (
    CLEAN,
    ROUTES,
    ROWS,
    load,
    notices,
    ods,
    offers,
    refusal,
    routes,
    times,
    unclear,
    unzipped,
    xls,
    xlsx,
    zipped,
)

each_format = pytest.mark.parametrize("make", [xlsx, xls, ods])
MATRIX = [["Job", "Op", "Tool", "M1", "M2"], ["J1", 1, "T1", 6, 7], ["J1", 2, "T1", 8, 9]]
SHEET = "xl/worksheets/sheet1.xml"


def replaced(rows, row, column, value):
    copy = [list(each) for each in rows]
    copy[row][column] = value
    return copy


def edited(data, part, old, new):
    parts = unzipped(data)
    assert old in parts[part]
    return zipped({**parts, part: parts[part].replace(old, new)})


@each_format
def test_the_table_is_found_behind_notes_and_a_title(make):
    table = [["Routing list"], [], *(["", *row] for row in ROWS)]
    jobset = load(make({"Notes": [["Exported on Monday"]], "Routing": table}), "misnamed.csv")
    assert routes(jobset) == ROUTES
    assert "Read the sheet 'Routing', not 'Notes'" in notices(jobset)


@each_format
def test_a_bad_cell_is_named_by_sheet_and_cell(make):
    error = refusal(make({"Plan": [[], *replaced(ROWS, 3, 4, "tbd")]}))
    assert str(error).startswith("Sheet 'Plan', cell E5 (J1 operation 2 on M2): the time 'tbd'")


def test_text_under_a_workbooks_name():
    assert routes(load(CLEAN.replace(",", "\t").encode("utf-16"), "export.xls")) == ROUTES


def test_two_sheets_that_fit_are_asked_about():
    data = xlsx({"Week 1": ROWS[:2], "Week 2": ROWS, "Notes": [["x"]]})
    assert offers(refusal(data).problems[0]) == [("Week 1",), ("Week 2",)]
    assert routes(load(data, sheet="week 2")) == ROUTES
    assert "no sheet 'Week 3'" in str(refusal(data, sheet="Week 3"))


def test_the_standard_sheet_names_win():
    rules = [["type", "name", "copies"], ["tool", "T2", 2]]
    jobset = load(xlsx({"Old": ROWS[:2], "Job set": ROWS, "Availability": rules}))
    assert routes(jobset) == ROUTES
    assert jobset.availability_of("tool", "T2").copies == 2


def test_a_hidden_sheet_gives_way_and_hidden_rows_are_read():
    def hide(book):
        book.worksheets()[1].hide()
        book.worksheets()[0].set_row(2, options={"hidden": True})

    jobset = load(xlsx({"Now": ROWS, "Old": ROWS[:2]}, hide))
    assert routes(jobset) == ROUTES
    assert "Hidden or filtered rows" in notices(jobset)


def test_unknown_headers_beside_a_sheet_of_notes():
    data = xlsx({"Info": [["Stand: Montag"]], "Plan": [list("VWXYZ"), *ROWS[1:]]})
    assert unclear(data).headers == list("VWXYZ")
    columns = dict(zip(("job", "operation", "tool", "machine", "time"), "VWXYZ", strict=True))
    assert routes(load(data, columns=columns)) == ROUTES


def test_a_merged_tool_holds_for_all_its_rows():
    rows = replaced(MATRIX, 2, 2, "")
    spanned = (
        b'<table:table-cell office:value-type="string" table:number-rows-spanned="2">'
        b"<text:p>T1</text:p></table:table-cell>"
    )
    for data in (
        xlsx({"S": rows}, lambda book: book.worksheets()[0].merge_range("C2:C3", "T1")),
        xls({"S": rows}, lambda book: book.get_sheet(0).write_merge(1, 2, 2, 2, "T1")),
        ods({"S": replaced(replaced(rows, 1, 2, spanned), 2, 2, b"<table:covered-table-cell/>")}),
    ):
        assert routes(load(data)) == ["J1 1 T1 M1=6 M2=7", "J1 2 T1 M1=8 M2=9"]


def test_a_merged_header_of_two_rows():
    def merge(book):
        for column, text in zip("ABC", MATRIX[0], strict=False):
            book.worksheets()[0].merge_range(f"{column}1:{column}2", text)
        book.worksheets()[0].merge_range("D1:E1", "Time (min)")

    assert times(load(xlsx({"S": [[], *MATRIX]}, merge))) == [6, 7, 8, 9]


def test_an_error_cell_does_not_mean_cannot():
    error_cell = (
        b'<table:table-cell table:formula="of:=NA()" office:value-type="string" '
        b'office:string-value="" calcext:value-type="error">'
        b"<text:p>#N/A</text:p></table:table-cell>"
    )
    for data in (
        xlsx({"S": MATRIX}, lambda b: b.worksheets()[0].write_formula("E2", "=NA()", None, "#N/A")),
        xls({"S": MATRIX}, lambda book: book.get_sheet(0).row(1).set_cell_error(4, 0x2A)),
        ods({"S": replaced(MATRIX, 1, 4, error_cell)}),
    ):
        assert "cell E2 (J1 operation 1 on M2): the time '#N/A'" in str(refusal(data))


def test_the_0_that_stands_in_for_an_uncalculated_formula_is_not_a_time():
    data = xlsx({"S": MATRIX}, lambda b: b.worksheets()[0].write_formula("E2", "=D2*7"))
    assert "formula with no saved value" in str(refusal(data))

    calculated = unzipped(data)
    calculated["xl/workbook.xml"] = calculated["xl/workbook.xml"].replace(
        b'fullCalcOnLoad="1"', b""
    )
    assert times(load(zipped(calculated)))[1] == 0


def test_a_formula_gives_its_saved_value_and_is_refused_without_one():
    data = xlsx({"S": MATRIX}, lambda b: b.worksheets()[0].write_formula("E2", "=D2*7", None, 42))
    assert times(load(data)) == [6, 42, 8, 9]
    assert "no saved value" in str(refusal(edited(data, SHEET, b"<v>42</v>", b"<v></v>")))


def test_time_cells_are_minutes():
    def write(book):
        for cell, value, style in (
            ("D2", time(0, 6), "h:mm"),
            ("E2", time(0, 7, 30), "mm:ss"),
            ("D3", timedelta(hours=25), "[h]:mm"),
            ("E3", timedelta(hours=26), "h:mm"),
        ):
            book.worksheets()[0].write_datetime(cell, value, book.add_format({"num_format": style}))

    assert times(load(xlsx({"S": MATRIX}, write))) == [6, 7.5, 1500, 1560]
    style = xlwt.easyxf(num_format_str="[h]:mm")
    old = xls({"S": MATRIX}, lambda book: book.get_sheet(0).write(1, 3, 25 / 24, style))
    assert times(load(old)) == [1500, 7, 8, 9]
    cell = b'<table:table-cell office:value-type="time" office:time-value="PT25H30M00S"/>'
    assert times(load(ods({"S": replaced(MATRIX, 1, 3, cell)}))) == [1530, 7, 8, 9]


def test_a_date_is_no_time():
    def write(book):
        style = book.add_format({"num_format": "d-mmm"})
        book.worksheets()[0].write_datetime("D2", date(2027, 5, 1), style)

    assert "'2027-05-01' is a date" in str(refusal(xlsx({"S": MATRIX}, write)))


def test_a_number_cell_is_never_ambiguous_or_noisy():
    jobset = load(xlsx({"S": [MATRIX[0], [4711, 10, "T1", 1.125, 0.1 + 0.2], ["J", 1, "", "0,5"]]}))
    assert routes(jobset)[0] == "4711 10 T1 M1=1.125 M2=0.3"
    assert "rounded" not in notices(jobset)


def test_a_far_cell_is_refused_but_far_formatting_is_not():
    far = xlsx({"S": ROWS}, lambda book: book.worksheets()[0].write("XFD1048576", "x"))
    assert "row 1,048,576 and column XFD" in str(refusal(far))

    def format_only(book):
        book.worksheets()[0].write_blank("XFD1048576", None, book.add_format({"bold": True}))

    assert routes(load(xlsx({"S": ROWS}, format_only))) == ROUTES


def test_repeated_rows_count_only_where_they_hold_a_value():
    def repeated(cell):
        return (
            b'<table:table-row table:number-rows-repeated="1000000">'
            b'<table:table-cell table:number-columns-repeated="1024"%s/></table:table-row>' % cell
        )

    assert routes(load(ods({"S": [*ROWS, repeated(b"")]}))) == ROUTES
    filled = repeated(b' office:value-type="float" office:value="1"')
    assert "limit is 5,000,000 cells" in str(refusal(ods({"S": [*ROWS, filled]})))


def test_a_workbook_that_unpacks_too_far():
    parts = {**unzipped(xlsx({"S": ROWS})), "xl/padding.xml": bytes(101 * 1024 * 1024)}
    assert "unpacks to more than 100 MB" in str(refusal(zipped(parts)))


@each_format
def test_a_cut_off_workbook(make):
    data = make({"S": ROWS})
    assert "damaged" in str(refusal(data[: len(data) // 3]))


def test_other_archives_and_locked_or_empty_workbooks():
    assert "not an .xlsx" in str(refusal(zipped({"word/document.xml": "<a/>"})))
    locked = xls({"S": ROWS})[:512] + "EncryptedPackage".encode("utf-16-le")
    assert "password" in str(refusal(locked))
    assert "empty" in str(refusal(xlsx({"S": []})))


def test_a_bare_xls_stream():
    streams = []
    xls({"S": ROWS}, lambda book: streams.append(book.get_biff_data()))
    assert routes(load(streams[0])) == ROUTES


def test_a_comment_is_no_part_of_its_cell():
    cell = (
        b'<table:table-cell office:value-type="string"><office:annotation><text:p>worn</text:p>'
        b"</office:annotation><text:p>T1</text:p></table:table-cell>"
    )
    assert routes(load(ods({"S": replaced(ROWS, 1, 2, cell)}))) == ROUTES


def test_a_sheet_that_only_needs_a_column_settled_is_still_offered():
    two_times = [[*ROWS[0], "Cycle time"], *([*row, 1] for row in ROWS[1:])]
    assert offers(refusal(xlsx({"Old": ROWS, "New": two_times})).problems[0]) == [
        ("Old",),
        ("New",),
    ]


def formatted(value, style):
    def write(book):
        book.worksheets()[0].write_number("D2", value, book.add_format({"num_format": style}))

    old = xlwt.easyxf(num_format_str=style)
    return xlsx({"S": MATRIX}, write), xls(
        {"S": MATRIX}, lambda b: b.get_sheet(0).write(1, 3, value, old)
    )


def test_a_time_cell_of_24_hours_is_no_date():
    assert [times(load(data))[0] for data in formatted(1, "h:mm")] == [1440, 1440]


@pytest.mark.parametrize(
    ("value", "style", "words"),
    [
        (12.5, "yyyy-mm-dd", "is a date"),
        (0.5, "d-mmm", "is a date"),
        (-0.25, "h:mm", "is negative"),
    ],
)
def test_a_time_is_what_its_cell_shows(value, style, words):
    for data in formatted(value, style):
        assert words in str(refusal(data))


@pytest.mark.parametrize(
    ("style", "value", "read"), [("h:mm", 11 / 24, 660), ("mm:ss", 11 / 1440, 11)]
)
def test_a_time_cell_under_minutes_is_a_doubt_unless_it_shows_seconds(style, value, read):
    def write(book):
        book.worksheets()[0].write_number("D2", value, book.add_format({"num_format": style}))

    jobset = load(xlsx({"S": [["Job", "Op", "Machine", "Time (min)"], ["J1", 1, "M1"]]}, write))
    assert (times(jobset), bool(jobset.doubts)) == ([read], style == "h:mm")


@pytest.mark.parametrize("prefixed", [False, True])
@pytest.mark.parametrize(
    ("cell", "is_empty"),
    [
        (b'<c r="E2" t="str"><f>D2*7</f></c>', False),
        (b'<c t="str" r="E2"><f>D2*7</f><v/></c>', False),
        (b'<c r="E2"><f>D2*7</f></c>', False),
        (b'<c r="E2" t="str"><f>IF(D2&gt;9,1,"")</f><v></v></c>', True),
    ],
)
def test_a_formula_without_a_value_as_exporters_write_it(cell, is_empty, prefixed):
    parts = unzipped(edited(xlsx({"S": MATRIX}), SHEET, b'<c r="E2"><v>7</v></c>', cell))
    if prefixed:
        xml = re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", parts[SHEET])
        parts[SHEET] = xml.replace(b"xmlns=", b"xmlns:x=")
    if is_empty:
        assert times(load(zipped(parts))) == [6, 8, 9]
    else:
        assert "cell E2" in (message := str(refusal(zipped(parts))))
        assert "no saved value" in message
