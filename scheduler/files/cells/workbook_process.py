"""A program that reads a workbook from standard input, and writes its sheets marshalled.

`sheets.py` runs it with the limits as arguments. It writes a word instead where it refuses.
It imports nothing from the package, so that it starts fast.
"""

import gc
import io
import marshal
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import chain, islice
from typing import Any, NamedTuple
from xml.etree import ElementTree

_BATCH = 1_000
_PLAIN = frozenset({str, int, float})
_MOST_MEMORY = 1024**3
_WINDOW = 1 << 18
_NOT_EMPTY = rb'"[^>]*+(?<!/)>(?!</)'
_XLSX_COLUMN = re.compile(rb' r="([A-Z]++)[0-9]++' + _NOT_EMPTY)
_XLSX_ROW = re.compile(rb' r="[A-Z]++([0-9]++)' + _NOT_EMPTY)
_XLSX_PREFIX = re.compile(rb"<(\w+):worksheet\b")
_XLSX_FORMULA = rb"<f\b[^>]*?(?:/>|>([^<]*)</f>)\s*+"
_XLSX_VALUELESS = re.compile(
    rb'<c\b(?=[^>]* (r="\w+"))([^>]*)>\s*+%s(<v ?/>|<v></v>)?\s*</c>' % _XLSX_FORMULA
)
_XLSX_STYLED = (
    rb'<c\b(?=[^>]* s="(STYLES)")(?![^>]* t="[^n])(?=[^>]* (r="\w+"))[^>]*(?<!/)>'
    rb"(?:%s)?<v>([^<]+)</v>" % _XLSX_FORMULA
)
_XLSX_FORMATS = {
    **dict.fromkeys((14, 15, 16, 17, 22), "d-m-y"),
    **dict.fromkeys((18, 20), "h:mm"),
    **dict.fromkeys((19, 21), "h:mm:ss"),
    **dict.fromkeys((45, 47), "mm:ss"),
    46: "[h]:mm:ss",
}
_LITERALS = re.compile(r'\[(?![hms]+\])[^\]]*\]|".*?"|[\\_*].|am/pm|general')
_FIRST_REAL_DATE = 1_000
_XLSX_FORMULA_VALUE = re.compile(rb"(?:</f>|<f\b[^>]*/>)<v>([^<]*)</v>")
_XLSX_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_XLSX_HIDDEN = re.compile(rb' hidden="(?:1|true)"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_ERROR = re.compile(rb'<table:table-cell [^>]*calcext:value-type="error"[^>]*>')
_ODS_VALUE = re.compile(rb' office:(?:string-value|value)="[^"]*"')

Extent = tuple[int, int]  # rows and columns
Merge = tuple[tuple[int, int], tuple[int, int]]
# Its name, whether it is hidden, whether cells are, its extent if it is too large, and its rows.
Sheet = tuple[str, bool, bool, Extent | None, list[bytes]]


class WorkbookLimits(NamedTuple):
    unpacked_bytes: int
    sheets: int
    rows: int
    cells: int


class RefusalError(Exception):
    """Holds the word that says why."""


class SheetSurvey:
    """What must be known of a sheet before it is read, or what the reader does not tell."""

    def __init__(self, rows: int = 0, columns: int = 0, has_hidden_cells: bool = False) -> None:
        self.rows, self.columns, self.has_hidden_cells = rows, columns, has_hidden_cells
        self.merges: list[Merge] = []


def _read_zipped(data: bytes, limits: WorkbookLimits) -> Iterator[Sheet]:
    """An .xlsx or .ods workbook, which is surveyed and corrected before calamine gets it."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # Unpacking stops at a part's declared size, so a false one gains nothing.
        if sum(part.file_size for part in archive.infolist()) > limits.unpacked_bytes:
            raise RefusalError("unpacked")
        parts = {
            part.filename: archive.open(part).read(part.file_size) for part in archive.infolist()
        }
    is_ods = "content.xml" in parts
    if is_ods and b"encryption-data" in parts.get("META-INF/manifest.xml", b""):
        raise RefusalError("password")
    surveys = _survey_ods(parts, limits) if is_ods else _survey_xlsx(parts)
    if len(surveys) > limits.sheets:
        raise RefusalError("sheets")
    oversize = _oversize(surveys, limits)
    if is_ods and oversize:  # Its reader loads every sheet at once.
        yield from ((name, False, False, extent, []) for name, extent in oversize.items())
        return
    book = CalamineWorkbook.from_filelike(_repacked(parts))
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or not (survey := surveys.get(about.name)):
            continue
        heading = about.name, about.visible != SheetVisibleEnum.Visible, survey.has_hidden_cells
        if about.name in oversize:
            yield *heading, oversize[about.name], []
            continue
        sheet = book.get_sheet_by_name(about.name)
        if rows := sheet.to_python(skip_empty_area=False):
            yield *heading, None, list(_in_batches(rows, sheet.merged_cell_ranges or survey.merges))


def _oversize(surveys: dict[str, SheetSurvey], limits: WorkbookLimits) -> dict[str, Extent]:
    """The sheets that do not fit, once the smaller ones are counted."""
    cells, extents = 0, {}
    for name, survey in sorted(surveys.items(), key=lambda item: item[1].rows * item[1].columns):
        if survey.rows > limits.rows or cells + survey.rows * survey.columns > limits.cells:
            extents[name] = survey.rows, survey.columns
        else:
            cells += survey.rows * survey.columns
    return extents


def _repacked(parts: dict[str, bytes]) -> io.BytesIO:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        while parts:
            archive.writestr(*parts.popitem())
    packed.seek(0)
    return packed


def _survey_xlsx(parts: dict[str, bytes]) -> dict[str, SheetSurvey]:
    """Also turns error cells into text, since calamine would give them as empty."""
    paths = {name.replace("\\", "/").lower(): name for name in parts}
    links = ElementTree.fromstring(parts[paths["xl/_rels/workbook.xml.rels"]])
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    book, surveys = parts[paths["xl/workbook.xml"]], {}
    styles = _timely_styles(parts[paths["xl/styles.xml"]]) if "xl/styles.xml" in paths else {}
    for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        path = paths.get("xl/" + targets.get(link, "").removeprefix("/").removeprefix("xl/"))
        if path is None:
            continue
        xml = parts[path].replace(b' t="e"', b' t="str"')
        if prefix := _XLSX_PREFIX.search(xml, 0, 2_000):
            xml = xml.replace(b"<%s:" % prefix[1], b"<").replace(b"</%s:" % prefix[1], b"</")
        if b"<f" in xml:
            xml = _mark_unsaved_formulas(xml, book)
        parts[path] = xml = _with_times_as_text(xml, styles)
        surveys[sheet.attrib["name"]] = SheetSurvey(
            *_xlsx_extent(xml), bool(_XLSX_HIDDEN.search(xml))
        )
    return surveys


def _mark_unsaved_formulas(xml: bytes, book: bytes) -> bytes:
    """Programs that do not calculate save no value, or save 0 and ask for a recalculation."""
    values = set(_XLSX_FORMULA_VALUE.findall(xml))
    if _XLSX_RECALCULATE.search(book) and values == {b"0"}:
        xml = _XLSX_FORMULA_VALUE.sub(lambda match: match[0].removesuffix(b"<v>0</v>"), xml)

    def marked(match: re.Match[bytes]) -> bytes:
        place, attributes, formula, value = match.groups(b"")
        # A formula that gave empty text was saved with an empty value.
        may_be_text = b'"' in formula or b"&quot;" in formula or not formula
        may_be_text |= any(values) and not re.search(rb"[*/+-]", formula)
        if value and b't="str"' in attributes and may_be_text:
            return match[0]
        return b'<c %s t="str"><v>#UNSAVED!</v></c>' % place

    return _XLSX_VALUELESS.sub(marked, xml)


def _timely_styles(xml: bytes) -> dict[bytes, str]:
    """The number formats that show a date or a time, by their styles' numbers."""
    root = ElementTree.fromstring(xml)
    codes = {str(number): code for number, code in _XLSX_FORMATS.items()}
    for each in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[each.get("numFmtId", "")] = _LITERALS.sub("", each.get("formatCode", "").lower())
    styles = (codes.get(xf.get("numFmtId", ""), "") for xf in root.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % n: style for n, style in enumerate(styles) if re.search("[dyhms]", style)}


def _with_times_as_text(xml: bytes, styles: dict[bytes, str]) -> bytes:
    """calamine goes by the value, not the format: it gives 24:00 as a date, and drops a sign."""

    def as_text(match: re.Match[bytes]) -> bytes:
        text = _shown(float(match[4]), styles[match[1]])
        return b'<c %s t="str"><v>%s</v>' % (match[2], text.encode()) if text else match[0]

    return (
        re.sub(_XLSX_STYLED.replace(b"STYLES", b"|".join(styles)), as_text, xml) if styles else xml
    )


def _shown(days: float, style: str) -> str:
    """A small number as its format shows it, but with any seconds. Empty for a real date."""
    if not abs(days) < (1e6 if "[" in style else _FIRST_REAL_DATE):
        return ""
    if re.search("[dy]", style) or not re.search(r"[hs\[]", style):
        return _text(datetime(1899, 12, 31) + timedelta(seconds=round(days * 86_400)))
    text = _text(timedelta(days=days))
    return text.removesuffix(":00") if "h" in style and "s" not in style else text


def _xlsx_extent(xml: bytes) -> Extent:
    """From the cells themselves: the declared extent counts empty formatted cells, or is false.

    Rows come in order, so the last value gives the last row. A file that breaks that rule meets
    the limit on memory instead.
    """
    letters, last = {b""}, 0
    for start in range(0, len(xml), _WINDOW):
        window = xml, start, start + _WINDOW + 500
        if _XLSX_COLUMN.search(*window):
            last = start
            if _wider_than(max(letters, key=_column_number)).search(*window):
                letters.update(_XLSX_COLUMN.findall(*window))
    rows = max(map(int, _XLSX_ROW.findall(xml, last, last + _WINDOW + 500)), default=0)
    return rows, max(map(_column_number, letters))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))


def _wider_than(letters: bytes) -> re.Pattern[bytes]:
    """A quick test for a cell that may lie to the right of this column."""
    return re.compile(b' r="(?![A-%s][0-9])[A-Z]' % letters if len(letters) == 1 else b"")


def _survey_ods(parts: dict[str, bytes], limits: WorkbookLimits) -> dict[str, SheetSurvey]:
    """Counts repeated rows and cells without making them. Also turns error cells into text."""
    if b'value-type="error"' in parts["content.xml"]:
        parts["content.xml"] = _ODS_ERROR.sub(_ods_error_as_text, parts["content.xml"])
    surveys, survey = {}, SheetSurvey()
    row = next_row = column = 0
    for match in _ODS_TAG.finditer(parts["content.xml"]):
        tag, attributes = match.groups()
        if tag == b"table":
            name = re.search(rb"table:name=(\"[^\"]*\"|'[^']*')", attributes)
            element = ElementTree.fromstring(b"<t n=%s/>" % (name[1] if name else b'""'))
            survey = surveys[element.attrib["n"]] = SheetSurvey()
            next_row = 0
        elif tag == b"table-row":
            row, next_row, column = next_row, next_row + _count(attributes, b"rows-repeated"), 0
            survey.has_hidden_cells |= b"table:visibility" in attributes
        else:
            if b"-spanned" in attributes:
                down, across = (
                    _count(attributes, way + b"-spanned") for way in (b"rows", b"columns")
                )
                survey.merges.append(((row, column), (row + down - 1, column + across - 1)))
            column += _count(attributes, b"columns-repeated")
            if b"value-type" in attributes:
                survey.rows, survey.columns = next_row, max(survey.columns, column)
                if survey.rows * survey.columns > limits.cells:
                    break
    return surveys


def _count(attributes: bytes, name: bytes) -> int:
    match = re.search(name + rb"=[\"']([0-9]+)", attributes) if name in attributes else None
    return int(match[1]) if match else 1


def _ods_error_as_text(match: re.Match[bytes]) -> bytes:
    return re.sub(rb'value-type="\w+"', b'value-type="string"', _ODS_VALUE.sub(b"", match[0]))


def _read_xls(data: bytes, limits: WorkbookLimits) -> Iterator[Sheet]:
    """With xlrd, which unlike calamine tells an error cell from an empty one."""
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise RefusalError("password")
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=sys.stderr, formatting_info=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        raise RefusalError("password" if "encrypted" in str(error) else "damaged") from None
    if book.nsheets > limits.sheets:
        raise RefusalError("sheets")

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            style = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            if text := _shown(cell.value, _LITERALS.sub("", style.lower())):
                return text
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        rows = [[value(cell) for cell in row] for row in sheet.get_rows()]
        lines = (*sheet.rowinfo_map.values(), *sheet.colinfo_map.values())
        heading = sheet.name, bool(sheet.visibility), any(line.hidden for line in lines)
        merges = [
            ((top, left), (end - 1, right - 1)) for top, end, left, right in sheet.merged_cells
        ]
        if rows:
            yield *heading, None, list(_in_batches(rows, merges))


def _in_batches(rows: list[list[Any]], merges: list[Merge]) -> Iterator[bytes]:
    """Each batch is packed on its own, so that rows past a limit are never unpacked."""
    _fill_merged(rows, merges)
    filled = _filled_rows(rows)
    while batch := list(islice(filled, _BATCH)):
        if not _PLAIN.issuperset(map(type, chain.from_iterable([row for _, row in batch]))):
            batch = [(n, [v if type(v) in _PLAIN else _text(v) for v in row]) for n, row in batch]
        yield marshal.dumps(batch)


def _fill_merged(rows: list[list[Any]], merges: list[Merge]) -> None:
    """A merged value holds for each of its rows. Only a number also holds for each column."""
    for (top, left), (bottom, right) in merges:
        if top >= len(rows) or left >= len(rows[top]):
            continue
        value = rows[top][left]
        width = min(right + 1, len(rows[top])) - left if isinstance(value, int | float) else 1
        for row in rows[top : bottom + 1]:
            if row.count("") < len(row):
                row += [""] * (left - len(row))
                row[left : left + width] = [value] * width


def _filled_rows(rows: list[list[Any]]) -> Iterator[tuple[int, list[Any]]]:
    for number, row in enumerate(rows, start=1):
        if (row and row[-1] != "") or row.count("") < len(row):
            while row[-1] == "":
                row.pop()
            yield number, row


def _text(value: bool | date | time | timedelta) -> str:
    """Durations become `h:mm:ss`."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if not isinstance(value, timedelta):
        return str(value).removesuffix(" 00:00:00")
    minutes, milliseconds = divmod(round(abs(value.total_seconds()) * 1000), 60_000)
    seconds = f"{milliseconds / 1000:06.3f}".removesuffix(".000")
    return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds}"


def main() -> None:
    gc.disable()  # Nothing here makes cycles, and looking for them doubles the time.
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    answer: object
    try:
        data, limits = sys.stdin.buffer.read(), WorkbookLimits(*map(int, sys.argv[1:]))
        answer = list((_read_zipped if data.startswith(b"PK") else _read_xls)(data, limits))
    except RefusalError as refusal:
        answer = str(refusal)
    except MemoryError:
        answer = "memory"
    except ImportError as error:
        answer = f"Workbooks cannot be read: {error}. Install the program again."
    except BaseException:  # A panic in calamine is not an Exception.
        answer = "damaged"
    sys.stdout.buffer.write(marshal.dumps(answer))
    sys.stdout.buffer.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
