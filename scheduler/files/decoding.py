"""Bytes to text, in whatever encoding a planner's computer saved them."""

import codecs
import re

from scheduler.errors import InputError
from scheduler.files.limits import MAX_LINES
from scheduler.files.report import Report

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
    if "\x00" in text or len(_CONTROLS.findall(text, 0, 2_000)) > 20:
        raise InputError(f"The file is damaged, or is neither text nor a workbook. {_SAVE_AGAIN}")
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
    encoding = _code_page(data)
    name = encoding.replace("cp12", "Windows-12")
    report.notice(
        f"The file is not UTF-8, so it was read as {name}. "
        "If names look wrong, save it as 'CSV UTF-8'."
    )
    if encoding != "cp1252":
        return data.decode(encoding, errors="replace")
    # Joined exports can mix two encodings, which would make two machines of one name.
    return "".join(map(_western_line, data.splitlines(keepends=True)[: MAX_LINES + 1]))


def _western_line(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")


def _code_page(data: bytes) -> str:
    """Detection is unsure on short files, so Windows-1252 wins wherever it fits."""
    first = re.search(rb"[\x80-\xff]", data)
    start = data.rfind(b"\n", 0, first.start() if first else 0) + 1
    lines = data[start : start + _SAMPLE_BYTES].splitlines()
    sample = b"\n".join(lines[:-1] if len(data) > start + _SAMPLE_BYTES else lines)
    western = "\n".join(map(_western_line, sample.splitlines()))
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    # The distinct words that are not ASCII say more than the digits and commas around them.
    words = dict.fromkeys(word for word in re.split(rb"[,;\t\n]", sample) if not word.isascii())
    best = from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES, threshold=0.5).best()
    return best.encoding if best else "cp1252"
