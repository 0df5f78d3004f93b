"""Reads dates as the command does, in internal/files/table/date.go."""
from __future__ import annotations

import math
import re
from collections.abc import Sequence
from datetime import date

from ._types import DateColumn

_CLOCK = re.compile(
    r"(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +")
_EITHER_WAY = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4})")
_FORMS = [re.compile(form) for form in (
    r"(?P<y>\d{4})[-/. ](?P<m>\d\d?|[a-z]{3,9})[-/. ](?P<d>\d\d?)",
    r"(?P<y>[12]\d{3})(?P<m>\d\d)(?P<d>\d\d)(?:\.0)?",
    r"(?P<y>\d{4})[-/](?P<m>\d\d)",
    r"(?P<y>\d{4})[- ]?q(?P<q>[1-4])",
    r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4})",
    r"(?:(?P<d>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?)?(?P<m>[a-z]{3,9})\.?,?[-/ ]?(?P<y>\d{4})",
    r"(?P<m>[a-z]{3,9})\.?[-/ ](?P<d>\d\d?)(?:st|nd|rd|th)?,?[-/ ](?P<y>\d{4})",
)]
_MONTHS = "january february march april may june july august september october november december".split()
_SECONDS_PER_DAY = 24 * 60 * 60


def read_days(name: str, cells: Sequence[object], trained: DateColumn) -> list[float]:
    """Returns days since 1970, and NaN for an empty cell. Dates and times of every library print in ISO form."""
    texts = [str(cell).strip().lower() for cell in cells]
    pairs = [_EITHER_WAY.fullmatch(_without_clock(text)) for text in texts]
    shown = {int(pair[1]) > 12 for pair in pairs if pair and max(int(pair[1]), int(pair[2])) > 12}
    if len(shown) > 1:
        raise ValueError(f"the dates of column {name!r} differ in whether the day comes first; write them like 2021-01-31")
    day_first = shown.pop() if shown else True if trained.get("day_first") else False if trained.get("month_first") else None
    days = []
    for cell, text in zip(cells, texts):
        try:
            seconds = _midnight(_without_clock(text), day_first) + _seconds(text) if text else math.nan
            days.append(seconds / _SECONDS_PER_DAY)
        except ValueError as fault:
            raise ValueError(f"column {name!r}: {cell!r} is no clear date ({fault}); write it like 2021-01-31") from None
    return days


def _without_clock(text: str) -> str:
    return _WEEKDAY.sub("", _CLOCK.sub("", text))


def _midnight(text: str, day_first: bool | None) -> int:
    if pair := _EITHER_WAY.fullmatch(text):
        first, second, year = map(int, pair.groups())
        if day_first is None and first != second:
            raise ValueError("its day or its month may come first")
        day = date(year, second, first) if day_first else date(year, first, second)
    else:
        parts = next((found.groupdict() for form in _FORMS if (found := form.fullmatch(text))), None)
        if parts is None:
            raise ValueError("its form is not known")
        month = 3 * int(parts["q"]) - 2 if "q" in parts else _month(parts["m"])
        day = date(int(parts["y"]), month, int(parts.get("d") or 1))
    return (day - date(1970, 1, 1)).days * _SECONDS_PER_DAY


def _month(text: str) -> int:
    return int(text) if text.isdigit() else next((m for m, name in enumerate(_MONTHS, 1) if name.startswith(text)), 0)


def _seconds(text: str) -> float:
    clock = _CLOCK.search(text)
    if clock is None:
        return 0
    hour, minute, second = int(clock[1]), int(clock[2]), float((clock[3] or "0").replace(",", "."))
    if hour > 23 or minute > 59 or second >= 61 or clock[4] and not 1 <= hour <= 12:
        raise ValueError("its time of day does not exist")
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4] == "pm")
    offset = (60 * int(clock[6] or 0) + int(clock[7] or 0)) * (-1 if clock[5] == "-" else 1)
    return second + 60 * (60 * hour + minute - offset)
