"""Encodings, separators and quoting."""

import pytest

from tests.files.makers import CLEAN, HEADER, ROUTES, load, notices, refusal, routes


def test_a_clean_file_needs_no_notice():
    jobset = load(CLEAN)
    assert routes(jobset) == ROUTES
    assert jobset.notices == ()


@pytest.mark.parametrize("separator", [";", "\t", "|", " ", "    ", ", ", " , ", " | "])
def test_separators(separator):
    assert routes(load(CLEAN.replace(",", separator))) == ROUTES


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n", "\n\n", ",,\n"])
def test_line_ends(end):
    assert routes(load(CLEAN.replace("\n", end))) == ROUTES


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    jobset = load(CLEAN.replace("M1", "Fräse Ø8").encode(encoding))
    assert jobset.machines == ("Fräse Ø8", "M2")
    assert ("Windows-1252" in notices(jobset)) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ("Токарный станок", "Фрезерный станок")),
        ("cp1250", ("Tokarka mała", "Wytaczarka główna część")),
        ("cp1253", ("Τόρνος μεγάλος", "Φρέζα κάθετη")),
        ("cp932", ("マシニングセンタ", "旋盤の一号機")),
    ],
)
def test_other_code_pages(encoding, names):
    jobset = load(CLEAN.replace("M1", names[0]).replace("M2", names[1]).encode(encoding))
    assert jobset.machines == names
    assert "not UTF-8" in notices(jobset)


def test_two_encodings_in_one_file_give_one_machine():
    data = (HEADER + "Gehäuse,1,,Fräse,6\n").encode() + "J2,1,,Fräse,9\n".encode("cp1252")
    assert routes(load(data)) == ["Gehäuse 1 Fräse=6", "J2 1 Fräse=9"]


def test_a_sep_line_keeps_the_line_numbers():
    text = "sep=;\n" + CLEAN.replace(",", ";").replace(";12", ";twelve")
    assert str(refusal(text)).startswith("Line 5,")


def test_a_title_with_commas_does_not_decide_the_separator():
    title = "Plan for mill, lathe, saw, drill, press, oven\n"
    assert routes(load(title + CLEAN.replace(",", ";"))) == ROUTES


def test_a_printed_report_with_rules_and_bars():
    header, *rows = (f"|{line.replace(',', ' |')}|" for line in CLEAN.splitlines())
    assert routes(load("\n".join(["-" * 30, header, "|---+---|", *rows, "=" * 30]))) == ROUTES


def test_quoted_cells_keep_separators_and_line_breaks():
    text = "job,operation,machine,time,remarks\n"
    text += '"Shaft, long",1,M1,6,"a, b, c,\nd, e, f, g"\nJ2,1,M1,x,\n'
    assert str(refusal(text)).startswith("Line 4,")
    assert load(text.replace(",x,", ",5,")).jobs == ("Shaft, long", "J2")


def test_an_inch_mark_is_part_of_a_name():
    assert load(CLEAN.replace("T1", 'Drill 1/2"')).tools == ('Drill 1/2"', "T2")


def test_a_stray_quotation_mark_does_not_swallow_rows():
    text = 'job,operation,machine,time,remarks\nJ1,1,M1,6,"urgent\nJ1,2,M1,7,\nJ2,1,M1,8,\n'
    assert "Line 2: a quotation mark" in str(refusal(text))


def test_an_unquoted_decimal_comma_is_not_cut_off():
    assert "Line 4 has 6 cells, but the header has 5" in str(refusal(CLEAN.replace("12", "12,5")))


def test_spaces_cannot_show_an_empty_cell():
    assert "Line 3 has 4 cells" in str(refusal("job op tool M1 M2\nJ1 1 T1 6 7\nJ1 2 T2 12\n"))


def test_the_guard_of_exports_against_lost_zeros_is_taken_off():
    assert load(CLEAN.replace("J1", '="007"')).jobs == ("007", "J2")


def test_invisible_characters_around_a_cell_make_no_new_name():
    assert routes(load(CLEAN.replace("J1,2,T2,M2", "\ufeffJ1,2,T2\u200b,\u00a0M2"))) == ROUTES


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (HEADER, "no operations"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)) * 4, "neither text nor a workbook"),
        (CLEAN.replace("T2", "T\x002"), "Line 4 holds a zero byte"),
        ("<html><table></table></html>", "web page"),
        ('[{"job": 1}]', "JSON"),
        ("Dear planner\nPlease hurry\n", "columns"),
        (CLEAN.encode("utf-16")[:-1], "UTF-16"),
    ],
)
def test_what_is_no_table_is_named(content, cause):
    assert cause in str(refusal(content))
