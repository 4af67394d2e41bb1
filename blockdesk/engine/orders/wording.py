"""The prescribed wording of an order. It reads back as the very same parts."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import assert_never

from blockdesk.engine.clock import Time, show_time
from blockdesk.engine.district import District
from blockdesk.engine.orders import parts as p
from blockdesk.engine.orders.parts import Part
from blockdesk.engine.orders.text.assembly import trains_created
from blockdesk.engine.orders.text.numerals import ORDINALS
from blockdesk.engine.orders.text.places import adjective
from blockdesk.engine.orders.text.scanning import MONTHS

# The forms that tell one train to do something, and so can follow its name or its running order.
_Instruction = (
    p.Meet
    | p.TakeSiding
    | p.Pass
    | p.RunAhead
    | p.RightOver
    | p.RunLate
    | p.Wait
    | p.UsePermissive
    | p.PassStopSignal
    | p.AgainstCurrent
)


def word_order(parts: Iterable[Part], district: District) -> str:
    return Wording(district).order(parts)


def _listed(items: Iterable[str]) -> str:
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last


class Wording:
    """The written form. The telephone form differs only in its stations, numbers and times."""

    def __init__(self, district: District) -> None:
        self.district = district

    def station(self, name: str) -> str:
        return name

    def number(self, number: int) -> str:
        return str(number)

    def time(self, time: Time) -> str:
        return show_time(time).replace(":", " ")

    def milepost(self, milepost: float) -> str:
        return f"MP {Decimal(repr(milepost + 0.0)).normalize():f}"

    def order(self, parts: Iterable[Part]) -> str:
        rest = list(parts)
        sentences = []
        while rest:
            sentences.append(self._sentence(rest))
        return ". ".join([text.removesuffix(".") for text in sentences[:-1]] + sentences[-1:])

    def _sentence(self, rest: list[Part]) -> str:
        """Takes from `rest` as many parts as read well in one sentence."""
        if count := _run_of_sections(rest):
            run = [part for part in rest[:count] if isinstance(part, p.Section)]
            del rest[:count]
            return self._sections(run)
        last = rest.pop(0)
        if isinstance(last, _Instruction):
            train, text = last.train, f"{self._train(last.train)} {self._instruction(last)}"
        else:
            created = list(trains_created(last, self.district)) if isinstance(last, p.RunExtra) else []
            train, text = created[0] if len(created) == 1 else "", self._statement(last)
        text = self._proviso(last) + text
        while rest and isinstance(part := rest[0], _Instruction) and part.train == train:
            if self._proviso(part):
                break
            words = self._instruction(part)
            repeats_verb = type(part) is type(last) and isinstance(part, p.Meet | p.RunLate | p.Wait)
            text += " and " + (words.split(" ", 1)[1] if repeats_verb else words)
            last = rest.pop(0)
        return text

    def _proviso(self, part: Part) -> str:
        if isinstance(part, p.RunExtra | p.AgainstCurrent) and part.after_train:
            return f"After {self._train(part.after_train)} arrives at {self.station(part.start)} "
        if isinstance(part, p.RunExtra) and part.after is not None:
            return f"After {self.time(part.after)} "
        return ""

    def _instruction(self, part: _Instruction) -> str:
        match part:
            case p.Meet() | p.Pass():
                verb = "meet" if isinstance(part, p.Meet) else "pass"
                instead = f" instead of {self.station(part.instead_of)}" if part.instead_of else ""
                return f"{verb} {self._train(part.other)} at {self.station(part.at)}{instead}"
            case p.TakeSiding():
                return f"take siding at {self.station(part.at)}"
            case p.RunAhead():
                return f"run ahead of {self._train(part.other)} {self._to(part.start, part.end)}"
            case p.RightOver():
                instead = f" instead of {self.station(part.instead_of)}" if part.instead_of else ""
                return f"has right over {self._train(part.other)} {self._to(part.start, part.end)}{instead}"
            case p.RunLate():
                return f"run {self._duration(part.minutes)} late {self._to(part.start, part.end)}"
            case p.Wait():
                awaited = f" for {self._train(part.for_train)}" if part.for_train else ""
                return f"wait at {self.station(part.at)} until {self.time(part.until)}{awaited}"
            case p.UsePermissive():
                return self._permissive(part)
            case p.PassStopSignal():
                return f"may pass Stop signal at {self.station(part.at)}"
            case p.AgainstCurrent():
                limits = self._to(part.start, part.end)
                return f"has right over opposing trains on {adjective(part.track)} track {limits}"
        assert_never(part)

    def _statement(self, part: Part) -> str:
        match part:
            case p.Section():
                signals = "display signals and " if part.signals else ""
                train = f"{ORDINALS[part.section - 1]} {self.number(part.number)}"
                return (
                    f"Eng {self.number(part.engine)} {signals}run as {train} {self._to(part.start, part.end)}"
                )
            case p.RunExtra():
                back = f" and return to {self.station(part.return_to)}" if part.return_to else ""
                return f"Eng {self.number(part.engine)} run extra {self._to(part.start, part.end)}{back}"
            case p.WorkExtra():
                return self._work(part)
            case p.StationOpen():
                return f"Block station at {self.station(part.at)} is open"
            case p.Hold():
                return f"Hold {self._held(part)}" + (f" at {self.station(part.at)}" if part.at else "")
            case p.MayGo():
                held = self._held(part)
                return f"{held[0].upper()}{held[1:]} may go"
            case p.AnnulSchedule() if part.signals_of:
                return f"{self._train(part.signals_of)} take down signals at {self.station(part.start)}"
            case p.AnnulSchedule():
                date = f" {MONTHS[part.date[0] - 1]} {self.number(part.date[1])}" if part.date else ""
                due = f"due to leave {self.station(part.due_at)}{date}"
                return f"{self._train(part.train)} {due} is annulled {self._to(part.start, part.end)}"
            case p.AnnulOrder():
                return f"Order No {self.number(part.number)} is annulled"
            case p.AnnulPart():
                reading = self.order(part.reading)
                return f"That part of Order No {self.number(part.number)} reading {reading} is annulled"
            case p.SingleTrack():
                track, limits = adjective(part.track), self._between(part.start, part.end)
                return f"{track[0].upper()}{track[1:]} track will be used as single track {limits}"
            case p.Check():
                due = f"due at {self.station(part.at)} before {self.time(part.before)}"
                excepted = f" except {self._trains(part.excepting)}" if part.excepting else ""
                return f"All superior trains {due} have arrived and left{excepted}"
            case p.Slow():
                posts = f"{self.milepost(part.from_milepost)} and {self.milepost(part.to_milepost)}"
                return f"Reduce speed to {self.number(part.mph)} miles per hour between {posts}"
        raise AssertionError(part)

    def _sections(self, run: list[p.Section]) -> str:
        engines = _listed(self.number(part.engine) for part in run)
        trains = f"{_listed(ORDINALS[part.section - 1] for part in run)} {self.number(run[0].number)}"
        return f"Engs {engines} run as {trains} {self._to(run[0].start, run[0].end)}"

    def _work(self, part: p.WorkExtra) -> str:
        hours = f"{self.time(part.begins)} until {self.time(part.ends)}"
        text = f"Eng {self.number(part.engine)} works extra {hours} {self._between(part.start, part.end)}"
        if part.not_protecting == self.district.directions:
            text += " not protecting against extras"
        elif part.not_protecting:
            text += f" not protecting against {_listed(map(adjective, part.not_protecting))} extras"
        if part.protects_against:
            text += f" and protects against {self._trains(part.protects_against)}"
        for train, after in part.clears:
            text += f" and clears {self._train(train)} after {self.time(after)}"
        return text + (" and has right over all trains" if part.right_over_all else "")

    def _permissive(self, part: p.UsePermissive) -> str:
        working = part.train.startswith("Work ")
        words = ["may use permissive card at restricted speed" if working else "may use permissive card"]
        if part.behind:
            words.append(f"behind {self._trains(part.behind)}")
        words.append((self._between if working else self._to)(part.start, part.end))
        if part.begins is not None:
            words.append(("after " if part.ends is None else "") + self.time(part.begins))
        if part.ends is not None:
            words.append(f"until {self.time(part.ends)}")
        return " ".join(words)

    def _held(self, part: p.Hold | p.MayGo) -> str:
        if part.train:
            return self._train(part.train)
        return f"all {adjective(part.direction)} trains" if part.direction else "all trains"

    def _duration(self, minutes: int) -> str:
        hours, minutes = divmod(minutes, 60)
        words = [f"{self.number(hours)} hour{'s' * (hours > 1)}"] if hours else []
        if minutes or not hours:
            words.append(f"{self.number(minutes)} min{'s' * (minutes != 1)}")
        return " ".join(words)

    def _train(self, name: str) -> str:
        number = next((word for word in name.split() if word.isdecimal()), "")
        return name.replace(number, self.number(int(number)), 1) if number else name

    def _trains(self, names: Iterable[str]) -> str:
        return _listed(map(self._train, names))

    def _to(self, start: str, end: str) -> str:
        return f"{self.station(start)} to {self.station(end)}"

    def _between(self, start: str, end: str) -> str:
        return f"between {self.station(start)} and {self.station(end)}"


def _run_of_sections(parts: Sequence[Part]) -> int:
    """How many leading parts are successive sections of one train, all but the last with signals."""
    for count, (ahead, behind) in enumerate(pairwise(parts), 2):
        if not (isinstance(ahead, p.Section) and isinstance(behind, p.Section) and ahead.signals):
            break
        follows = (ahead.number, ahead.section + 1, ahead.start, ahead.end)
        if follows != (behind.number, behind.section, behind.start, behind.end):
            break
        if not behind.signals:
            return count
    return 0
