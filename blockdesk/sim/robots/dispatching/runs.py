"""Each train's way from its last report to the end of its run, and whom its papers make it clear."""

from typing import NamedTuple

from blockdesk.engine import running
from blockdesk.engine.authority import MARGIN
from blockdesk.engine.clock import DAY, MINUTE, Time
from blockdesk.engine.district import District
from blockdesk.engine.orders import parts as forms
from blockdesk.engine.orders.force import wait_ends
from blockdesk.engine.superiority import is_superior
from blockdesk.engine.trains import Train
from blockdesk.sim.robots.dispatching.sheet import Sheet

NEVER: Time = 1 << 60
LONG_AGO: Time = -NEVER
_OVERDUE = 10 * MINUTE
_TROUBLE_LASTS = 30 * MINUTE


class Leg(NamedTuple):
    """From one place where a train can get clear to the next."""

    at: int
    to: int
    from_a_stand: int  # seconds
    at_speed: int
    reckoned: int  # what its crew allows
    leaves: Time  # no sooner, by its schedule and orders
    arrives: Time
    single: bool
    blocked: bool
    by_time_table: bool


class Claim(NamedTuple):
    """A superior train's hold on a leg: it is due at `station`, and the leg must be run by `by`."""

    station: int
    by: Time


class Route:
    def __init__(self, sheet: Sheet, train: Train) -> None:
        self.sheet, self.train, self.heading = sheet, train, train.heading
        self.papers, self.length = sheet.papers(train), running.length(train)
        self.start, self.heard_at, self.under_way = sheet.last_heard(train)
        if self.start == train.origin and not self.under_way:
            self.heard_at = sheet.can_start_at(train)
        self.times = sheet.district.times(train.number) if train.number else {}
        self.due = train.day * DAY + self.times[train.end].arrive if self.times else sheet.now
        self.named = {key for order, _ in self.papers.clauses for key in order.trains.values()}
        self.waits_for = [
            (self.papers.station(part.at), wait_ends(order, part), order.trains[part.for_train])
            for order, part in self.papers.clauses
            if isinstance(part, forms.Wait) and part.for_train and order.names(part.train, train)
        ]
        self.legs = self._legs()
        self.low, self.high = sorted((train.origin, train.end))
        self._claims: dict[tuple[int, str], Claim | None] = {}

    def shares_track_with(self, other: "Route") -> bool:
        return self.low <= other.high and other.low <= self.high

    def knows_of(self, other: Train) -> bool:
        return other.id in self.named or other.group in self.named

    def meet(self, other: Train) -> int | None:
        return self.papers.meet(self.train, other) if self.knows_of(other) else None

    def claim(self, leg: Leg, other: Train) -> Claim | None:
        key = (leg.at, other.id)
        if key not in self._claims:
            self._claims[key] = self._claim(leg, other) if leg.by_time_table else None
        return self._claims[key]

    def next_expected(self) -> Time:
        """For a train under way. One long overdue, and not in the operator's sight, has met with trouble."""
        sheet, leg = self.sheet, self.legs[0]
        expected = self.heard_at + leg.at_speed + MINUTE
        if sheet.now > expected + _OVERDUE and leg.to in sheet.on_the_wire and not self.train.near_station:
            crawling = running.running_time(sheet.district, self.train, leg.at, leg.to, restricted=True)
            if sheet.now > self.heard_at + crawling + _OVERDUE:
                return sheet.now + _TROUBLE_LASTS
        return expected

    def is_unaccounted_for(self) -> bool:
        """Long overdue at the next office. It may be in a siding on the way, where no order can reach it."""
        sheet, train = self.sheet, self.train
        if train.near_station and train.next_station in sheet.on_the_wire:
            return False
        expected = self.heard_at
        for leg in self.legs:
            expected = max(expected, leg.leaves) + leg.from_a_stand
            if leg.to in sheet.on_the_wire:
                break
        return sheet.now > expected + _TROUBLE_LASTS

    def unhindered(self) -> dict[int, Time]:
        """The soonest that it could leave each station, with the line to itself."""
        time, soonest = self.heard_at, {}
        for leg in self.legs:
            if leg.at in self.sheet.on_the_wire and not (self.under_way and leg.at == self.start):
                time = max(time, self.sheet.now)
            soonest[leg.at] = time = max(time, leg.leaves)
            time += leg.at_speed
        return soonest | {self.train.end: time}

    def _claim(self, leg: Leg, other: Train) -> Claim | None:
        train, heading, papers = self.train, self.heading, self.papers
        opposing, known = other.heading != heading, self.knows_of(other)
        station = min(leg.to, other.origin, key=heading.__mul__) if opposing else leg.at
        if not other.runs_from(station) or (opposing and not leg.single):
            return None
        if known and not opposing:
            passing = papers.passing(other, train)
            if passing is not None and (passing - leg.at) * heading >= 0:
                return Claim(station, LONG_AGO) if (leg.to - passing) * heading > 0 else None
            if papers.runs_ahead(other, train, leg.at):
                return Claim(station, LONG_AGO)
            if papers.runs_ahead(train, other, leg.at):
                return None
        if not is_superior(papers, other, train, leg.at, heading) or (
            known and papers.annulled(other, station)
        ):
            return None
        due = papers.time_at(other, station, train)
        margin = MARGIN if other.rank != train.rank and (opposing or leg.blocked) else 0
        return Claim(station, LONG_AGO if due is None else due - margin)

    def _legs(self) -> list[Leg]:
        state, train, heading, papers = self.sheet.state, self.train, self.heading, self.papers
        retimed, midnight = self.knows_of(train) and papers.retimes(train), train.day * DAY
        legs, at = [], self.start
        while at != train.end:
            to, single, blocked, controlled = _stretch(self.sheet, at, heading)
            to = min(to, train.end, key=heading.__mul__)
            from_a_stand, at_speed = _running_times(state.district, train, at, to)
            leaves, arrives, reckoned = 0, 0, from_a_stand
            if self.times:
                leaves, arrives = midnight + self.times[at].leave, midnight + self.times[to].arrive
                reckoned = min(reckoned, arrives - leaves)
            if retimed:
                leaves = papers.time_at(train, at) or 0
            legs.append(
                Leg(
                    at, to, from_a_stand, at_speed, reckoned, leaves, arrives, single, blocked, not controlled
                )
            )
            at = to
        return legs


def _stretch(sheet: Sheet, at: int, heading: int) -> tuple[int, bool, bool, bool]:
    """The next refuge, and whether the line to it is single, blocked and controlled."""
    state, district = sheet.state, sheet.district
    known = district.memo.setdefault("dispatcher's stretches", {})
    if (at, heading) not in known:
        tracks = district.tracks_from(at, heading)
        known[at, heading] = tracks == 1, state.blocked(at, heading), state.controlled(at, heading)
    single, blocked, controlled = known[at, heading]
    to = at + heading
    while district.has(to + heading):
        if district.stations[to].siding and (not blocked or state.is_open(to)):
            break
        if (district.tracks_from(to, heading) == 1) != single:
            break
        to += heading
    return to, single, blocked, controlled


def _running_times(district: District, train: Train, at: int, to: int) -> tuple[int, int]:
    known: dict[object, tuple[int, int]] = district.memo.setdefault("dispatcher's running times", {})
    key = (train.number, train.kind, train.cars, at, to)
    if key not in known:
        at_speed = abs(district.feet[to] - district.feet[at]) / running.top_speed(district, train)
        known[key] = running.running_time(district, train, at, to), int(at_speed)
    return known[key]
