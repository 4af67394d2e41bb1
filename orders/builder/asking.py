"""Questions and their answers.

A recipe is a plain function that asks one question after another. It is run again from the top
with the answers so far, and stops at the first question that has none.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeVar

from blockdesk.engine.clock import DAY, HOUR, MINUTE, Time, read_time, show_time
from blockdesk.engine.orders.proposing import To

T = TypeVar("T")
_MINUTES = (1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 59)  # never the even hour (206)
_HOURS_OFFERED = 16


@dataclass(frozen=True)
class Choice:
    pick: str  # stable, so that a lesson can point at it
    label: str = ""
    note: str = ""
    best: bool = False


class Question(Exception):
    """The next thing to ask."""

    def __init__(self, text: str, choices: Sequence[Choice], none: str = "") -> None:
        super().__init__(text)
        self.text, self.choices, self.none = text, choices, none  # `none` says why there is no choice
        self.typed: Literal["", "number", "time"] = ""  # what may be typed instead
        self.complaint = ""  # about an answer that will not do


class Asker:
    def __init__(self, picks: Iterable[str]) -> None:
        self._picks = list(picks)
        self.taken: list[Choice] = []
        self.addresses: list[To] = []  # any that the recipe settles

    def one(self, text: str, options: Iterable[tuple[Choice, T]], none: str = "") -> T:
        offered = list(options)
        question = Question(text, [choice for choice, _ in offered], none)
        pick = self._next(question)
        for choice, value in offered:
            if choice.pick == pick:
                self.taken.append(choice)
                return value
        question.complaint = f'"{pick[:40]}" is not a choice now.'
        raise question

    def number(self, text: str, usual: Iterable[int], least: int, most: int, unit: str = "") -> int:
        question = Question(text, [Choice(str(number), f"{number} {unit}".strip()) for number in usual])
        question.typed = "number"
        pick = self._next(question)
        if not (re.fullmatch(r"[0-9]{1,6}", pick) and least <= int(pick) <= most):
            question.complaint = f'"{pick[:40]}" is not a whole number from {least} to {most}.'
            raise question
        self.taken.append(Choice(pick, f"{pick} {unit}".strip()))
        return int(pick)

    def time(self, text: str, after: Time) -> Time:
        """A time of day: an hour and then its minute, or the whole of it typed."""
        hours = {show_time(h * HOUR).replace(":00", ""): h * HOUR for h in _hours_from(after)}
        question = Question(text, [Choice(label) for label in hours])
        question.typed = "time"
        pick = self._next(question)
        if pick in hours:
            self.taken.append(Choice(pick))
            times = [hours[pick] + minute * MINUTE for minute in _MINUTES]
            return self.one(text, [(Choice(show_time(t)), t % DAY) for t in times if t > after])
        try:
            time = read_time(pick[:40])
        except ValueError as error:
            question.complaint = str(error)
            raise question from error
        self.taken.append(Choice(pick))
        return time

    def _next(self, question: Question) -> str:
        if len(self.taken) >= len(self._picks):
            raise question
        return self._picks[len(self.taken)].strip()


def _hours_from(after: Time) -> range:
    first = (after + MINUTE) // HOUR
    return range(first, first + _HOURS_OFFERED)
