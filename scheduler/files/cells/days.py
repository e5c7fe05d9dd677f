"""A shift's days and hours as people write them: `Mon-Fri`, `Sat, Sun`, `6:00`, `6 am`."""

import re
from datetime import time

from scheduler.files.cells.grid import Number
from scheduler.files.cells.headers import words as known
from scheduler.files.cells.headers.vocabulary import words_of

_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_GERMAN = ("montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag")
_WEEKDAYS = {
    **{
        name[:length]: number
        for week in (_GERMAN, _WEEK)
        for number, name in enumerate(week)
        for length in range(2, len(name) + 1)
    },
    **{f"{name}s": number for number, name in enumerate(_WEEK)},
    **{"m": 0, "w": 2, "weds": 2, "f": 4},
}
_GROUPS = {
    "mon-fri": r"week ?days?|work(ing)? ?days?|business days?",
    "sat-sun": r"week-?ends?",
    "mon-sun": r"daily|every ?day|all( days| week)?|7 days|24/7|\*",
}
RANGE = re.compile(r"\s*(?:[-–—−]+|\.\.+|…|\b(?:to|through|thru|till|until|bis)\b)\s*")
_LIST = re.compile(r"(?:[,;/+&|.\s]|\band\b)+")
_HOUR = re.compile(
    r"(\d{1,2})(?:(?:[:.h]|(?=\d\d\b))(\d\d)(?::(\d\d)(?:[.,]0+)?)?)? ?"
    r"(?:([ap])\.? ?m?\.?|h|hrs?|uhr|o'clock)?",
    re.ASCII,
)
_NAMED_HOURS = {"noon": time(12), "midday": time(12), "midnight": time(0)}
_DAY_ZERO = re.compile(r"^(?:1899-12-3[01]|1900-01-0[01]|1904-01-01|1970-01-01)[ t]|^1 day,? ")
LONGEST_DAYS = 200


def weekday_of(word: str) -> int | None:
    return _WEEKDAYS.get(word.lower().rstrip("."))


def parse_weekdays(text: str) -> tuple[int, ...] | None:
    """Monday is 0. A range may run over the weekend, as `Fri-Mon` does."""
    if len(text) > LONGEST_DAYS:
        return None
    text = text.lower()
    for days, words in _GROUPS.items():
        text = re.sub(rf"(?<!\w)(?:{words})(?!\w)", days, text)
    text = re.sub(r"^(?:every|from|on) |(?<=\w)\.(?!\.)", " ", text)
    found: set[int] = set()
    for item in filter(None, _LIST.split(RANGE.sub("-", text))):
        ends = [day for word in item.split("-") if (day := weekday_of(word)) is not None]
        if len(ends) != item.count("-") + 1:
            return None
        if len(ends) == 2:
            ends = [(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)]
        found.update(ends)
    return tuple(sorted(found)) or None


def mark_of(text: str) -> str:
    """`worked` or `closed`, where a header or a cell says that and no more: not `After lunch`."""
    words = {word for word in words_of(text) if not word.isdigit()} - known.AROUND_MARKS
    said, is_denied = words - known.DENYING, bool(words & known.DENYING)
    if said and (said <= known.WORKED or said <= known.CLOSED):
        return "worked" if (said <= known.WORKED) != is_denied else "closed"
    return ""


def hour_range(text: str) -> list[str]:
    """`06:00-14:00` as its two ends."""
    return RANGE.split(text[:LONGEST_DAYS].lower(), maxsplit=1)


def parse_hour(text: str) -> time | None:
    """24:00 is midnight. A fraction is a time cell that has lost its format."""
    is_number = isinstance(text, Number)
    if re.fullmatch(r"0[.,][0-9]+", text) and (is_number or len(text) != len("0.25")):
        minutes = round(float(text.replace(",", ".")) * 1440)
        return time(minutes // 60 % 24, minutes % 60)
    if (is_number and "." in text) or re.fullmatch(r"0\.(25|50)", text):
        return None  # 6.3 may be 6:30 or 6:18, and 0.25 may be 00:25 or 06:00
    text = _DAY_ZERO.sub("", " ".join(text[:LONGEST_DAYS].lower().split()))
    if named := _NAMED_HOURS.get(text.removeprefix("12 ")):
        return named
    if not (match := _HOUR.fullmatch(text)):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (match[4] == "p")
    if (hour, minute, second) > (24, 0, 0) or max(minute, second) > 59:
        return None
    return time(hour % 24, minute, second)


def hour_text(hour: time) -> str:
    return hour.isoformat("seconds" if hour.second else "minutes")
