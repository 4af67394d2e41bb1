"""An order as it goes by telephone (Rule 206): each station and number is said, then spelled."""

import re
from collections.abc import Iterable

from blockdesk.engine.clock import Time, show_time
from blockdesk.engine.district import District
from blockdesk.engine.orders.parts import Part
from blockdesk.engine.orders.text.numerals import SMALL, TENS
from blockdesk.engine.orders.wording import Wording


def speak_order(parts: Iterable[Part], district: District) -> str:
    return re.sub(r",+(?=[,.]|$)", "", _Spoken(district).order(parts))


class _Spoken(Wording):
    def station(self, name: str) -> str:
        spelling = _spell(name)
        return f"{name}, {spelling}," if len(spelling) > 1 else name

    def number(self, number: int) -> str:
        return f"{_say(number)}, {_spell(_digit_by_digit(str(number)))},"

    def time(self, time: Time) -> str:
        hour, minute, half = re.split("[: ]", show_time(time))
        said = f"{_say(int(hour))} {_say_pair(int(minute))}"
        return f"{said}, {_spell(said)}, {half}"

    def milepost(self, milepost: float) -> str:
        whole, _, part = super().milepost(abs(milepost)).removeprefix("MP ").partition(".")
        fraction = f" point {_digit_by_digit(part)}, {_spell(_digit_by_digit(part))}," if part else ""
        return f"mile post {'minus ' * (milepost < 0)}{self.number(int(whole))}{fraction}"


def _say(number: int) -> str:
    """As railroaders say it: 1462 is fourteen sixty-two."""
    if number < 20:
        return SMALL[number]
    if number < 100:
        tens, units = divmod(number, 10)
        return TENS[tens - 2] + (f"-{SMALL[units]}" if units else "")
    if number >= 10_000:
        return _digit_by_digit(str(number))
    if number % 1000 == 0:
        return f"{SMALL[number // 1000]} thousand"
    hundreds, rest = divmod(number, 100)
    return f"{_say(hundreds)} {_say_pair(rest) if rest else 'hundred'}"


def _say_pair(number: int) -> str:
    return _say(number) if number >= 10 else f"naught {SMALL[number]}"


def _digit_by_digit(digits: str) -> str:
    return " ".join(SMALL[int(digit)] for digit in digits)


def _spell(text: str) -> str:
    return " ".join("-".join(word) for word in re.findall(r"[^\W_]+|&", text))
