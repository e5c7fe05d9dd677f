"""Bytes to text, in whatever encoding a planner's computer saved them."""

import codecs
import re

from scheduler.files.cells.limits import MAX_LINES
from scheduler.files.cells.report import Report
from scheduler.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp874", "cp932", "gbk", "cp949", "cp950", "cp850", "mac_roman"),
]
_SAMPLE_BYTES = 50_000
# Other code pages read as Windows-1252 give runs of accents, or symbols inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[A-Za-z][¹³£¥¿¯¾¼¡¢¤¦¨ƒˆ‚„†‡‰][A-Za-z]")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|<meta|mime-version:)", re.IGNORECASE)
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_SAVE_AGAIN = "Open it in a spreadsheet, and save it as .xlsx or CSV."


def decode(data: bytes, report: Report) -> str:
    if data.startswith(b"%PDF"):
        raise InputError("The file is a PDF. Export the table as .xlsx or CSV instead.")
    text = _decoded(data, report).lstrip("\ufeff").rstrip("\x00\x1a")
    if not text.strip():
        raise InputError("The file is empty.")
    if len(_CONTROLS.findall(text, 0, 2_000)) > 20:
        raise InputError(f"The file is damaged, or is neither text nor a workbook. {_SAVE_AGAIN}")
    if (zero := text.find("\x00")) >= 0:
        line = text.count("\n", 0, zero) + 1
        raise InputError(f"Line {line} holds a zero byte, so the file is damaged. Export it again.")
    if _MARKUP.match(text):
        raise InputError(f"The file is a web page or XML, whatever its name says. {_SAVE_AGAIN}")
    if _JSON.match(text):
        raise InputError("The file is JSON, which is not read. Use a CSV file or a workbook.")
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise InputError(f"The file has more than {MAX_LINES:,} lines, which is the limit.")
    return text


def _decoded(data: bytes, report: Report) -> str:
    if wide := _wide_encoding(data):
        try:
            return data.decode(wide)
        except UnicodeDecodeError as error:
            raise InputError(
                f"The file is {wide.upper()} text, but is damaged at byte {error.start:,}. "
                "Export it again."
            ) from None
    try:
        return data.decode()
    except UnicodeDecodeError:
        return _from_code_page(data.removeprefix(codecs.BOM_UTF8), report)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for high, low, encoding in (odd, even, "utf-16-le"), (even, odd, "utf-16-be"):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


def _from_code_page(data: bytes, report: Report) -> str:
    encoding = _code_page(_sample(data))
    if encoding == "utf-8":
        report.notice(
            "Some of the file is not UTF-8, and was read as Windows-1252. Check the names."
        )
    else:
        report.notice(
            f"The file is not UTF-8, so it was read as {encoding.replace('cp12', 'Windows-12')}. "
            "If names look wrong, save it as 'CSV UTF-8'."
        )
    if encoding not in ("utf-8", "cp1252"):
        return data.decode(encoding, errors="replace")
    # Joined exports can mix the two, which would make two machines of one name.
    text = data.decode(errors="surrogateescape")
    for byte in range(0x80, 0x100):
        text = text.replace(chr(0xDC00 + byte), bytes([byte]).decode("cp1252", errors="replace"))
    return text


def _sample(data: bytes) -> bytes:
    """Cells that are not ASCII, which say more than the digits and commas around them."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, (first.start() if first else 0) - 20)
    cells = re.split(rb"[,;\t\r\n]", data[start : start + _SAMPLE_BYTES])
    whole = cells[:-1] if len(data) > start + _SAMPLE_BYTES else cells
    return b" ".join(dict.fromkeys(cell for cell in whole if not cell.isascii()))


def _code_page(sample: bytes) -> str:
    """Detection is unsure on short files, so Windows-1252 wins wherever it fits."""
    valid = sample.decode(errors="ignore")
    stray = len(sample) - len(valid.encode())
    if sum(not letter.isascii() for letter in valid) >= max(stray, 1):
        return "utf-8"
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES, threshold=0.5).best()
    return best.encoding if best else "cp1252"
