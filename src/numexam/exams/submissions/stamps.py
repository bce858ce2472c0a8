"""When a form was sent. Times only ever decide which of a student's answers is the later one."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

from numexam.exams.submissions.model import Stamp

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?(?:\s*([ap])\.?\s?m\b)?")
_LONGEST = 80

_Readings = tuple[datetime | None, datetime | None]


def read_stamps(texts: Sequence[str]) -> list[Stamp | None]:
    """The times of one column. One date such as 15/1/2030 settles the order of day and month for all."""
    readings = {text: _readings(text) for text in set(texts)}
    month_first = any(first and not second for first, second in readings.values())
    day_first = any(second and not first for first, second in readings.values())
    stamps: dict[str, Stamp | None] = {}
    for text, (first, second) in readings.items():
        if month_first != day_first:
            first = second = first if month_first else second
        either = first or second
        stamps[text] = (first or either, second or either) if either else None
    return [stamps[text] for text in texts]


def is_later(this: Stamp | None, other: Stamp | None) -> bool:
    """Only if both times are known, and however their dates are read."""
    return bool(this and other and this[0] > other[0] and this[1] > other[1])


def _readings(text: str) -> _Readings:
    try:
        moment = datetime.fromisoformat(text)
        moment = moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    except (ValueError, OverflowError):
        return _spelled(text[:_LONGEST].casefold())
    return moment, moment


def _spelled(text: str) -> _Readings:
    time = (0, 0, 0)
    if clock := _CLOCK.search(text):
        hour = int(clock[1]) % 12 + 12 * (clock[4] == "p") if clock[4] else int(clock[1])
        time, text = (hour, int(clock[2]), int(clock[3] or 0)), text[: clock.start()]
    numbers = [int(digits) for digits in re.findall("[0-9]{1,4}", text)]
    months = [index for index, name in enumerate(_MONTHS, 1) if re.search(rf"\b{name}", text)]
    if len(numbers) == 2 and months:
        dates = [(numbers[1], months[-1], numbers[0])] * 2
    elif len(numbers) != 3:
        return None, None
    elif numbers[0] > 31:
        dates = [(numbers[0], numbers[1], numbers[2])] * 2
    else:
        day_first = (numbers[2], numbers[1], numbers[0])
        dates = [day_first if "." in text else (numbers[2], numbers[0], numbers[1]), day_first]
    return _moment(dates[0], time), _moment(dates[1], time)


def _moment(date: tuple[int, int, int], time: tuple[int, int, int]) -> datetime | None:
    year, month, day = date
    try:
        return datetime(year + 2000 if year < 100 else year, month, day, *time)
    except ValueError:
        return None
