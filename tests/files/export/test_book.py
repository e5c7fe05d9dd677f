"""The cells are written without XlsxWriter, so they are held against what it writes."""

import re
from datetime import date, datetime, time
from xml.etree import ElementTree

from scheduler.files.export.book import workbook
from tests.files.export.test_writing import sheets_of
from tests.files.makers import unzipped, xlsx

TEXTS = [" a & b ", "<t>", "a\rb", "bell\x07", "_x0041_", "two\nlines", "😀", "\ufffe", "1"]
NUMBERS = [0, 1, -5, 0.001, 1 / 3, 1e-7, 21_439_068.341, 10**15]
MOMENTS = [datetime(2027, 3, 1, 6, 20, 31), date(9999, 12, 31), date(1900, 3, 1), time(23, 59)]


def test_values_are_those_that_xlsxwriter_gives():
    rows = [["value"], *([value] for value in (*TEXTS, *NUMBERS, *MOMENTS))]

    def with_date_formats(book):
        dated = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        for row, moment in enumerate(MOMENTS, start=len(rows) - len(MOMENTS)):
            book.worksheets()[0].write_datetime(row, 0, moment, dated)

    ours = workbook({"Values": rows})
    assert sheets_of(ours) == sheets_of(xlsx({"Values": rows}, with_date_formats))
    assert all(ElementTree.fromstring(xml) is not None for xml in unzipped(ours).values())


def test_a_long_note_gets_a_line_for_each_sixty_characters():
    rows = [["job", "note"], ["A", "short"], ["B", "word " * 30], ["C", "x" * 5_000]]
    xml = unzipped(workbook({"Notes": rows}))["xl/worksheets/sheet1.xml"].decode()
    assert re.findall(r'<row r="(\d)" ht="(\d+)"', xml) == [("3", "45"), ("4", "409")]
    assert '<dimension ref="A1:B4"' in xml
