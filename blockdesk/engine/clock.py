"""Railroad time: whole seconds since the midnight that began Monday 2 September 1929.

It has no time zone, so daylight saving cannot move it, and it keeps counting
past midnight, so trains sort rightly across it.
"""

import datetime
import re

Time = int

MINUTE = 60
HOUR = 60 * MINUTE
DAY = 24 * HOUR
FIRST_DAY = datetime.date(1929, 9, 2)

_TIME = re.compile(r"(\d{1,2})(?:[:. ]\s*(\d\d))?\s*(?:([ap])\.?\s*m\.?)?", re.IGNORECASE | re.ASCII)


def read_time(text: str) -> Time:
    """Seconds after midnight for `9:05 am`, `9 05 AM` or `21:05`. Raises ValueError."""
    found = _TIME.fullmatch(text.strip())
    if found and (found[2] or found[3]):
        hour, minute, half = int(found[1]), int(found[2] or 0), (found[3] or "").lower()
        if minute < 60 and half and 1 <= hour <= 12:
            return (hour % 12 + (12 if half == "p" else 0)) * HOUR + minute * MINUTE
        if minute < 60 and not half and hour < 24:
            return hour * HOUR + minute * MINUTE
    raise ValueError(f'"{text}" is not a time of day. Write it like 9:05 am.')


def show_time(time: Time) -> str:
    """The time of day as `9:05 am`."""
    hour, minute = divmod(time % DAY // MINUTE, 60)
    return f"{hour % 12 or 12}:{minute:02} {'am' if hour < 12 else 'pm'}"


def date_of(time: Time) -> datetime.date:
    return FIRST_DAY + datetime.timedelta(days=time // DAY)


def show_date(time: Time) -> str:
    """The day as `Monday 2 September 1929`."""
    date = date_of(time)
    return f"{date:%A} {date.day} {date:%B %Y}"


def next_time(of_day: Time, now: Time) -> Time:
    """The first moment, now or later, at which the clock shows this time of day."""
    return now + (of_day - now) % DAY


def nearest_time(of_day: Time, near: Time) -> Time:
    """The moment within twelve hours of `near` at which the clock shows this time of day."""
    return next_time(of_day, near - DAY // 2)
