"""What a dispatcher knows: the reports on his train sheet, his order book, and what operators tell him."""

from functools import cached_property

from blockdesk.engine.authority import CALL_TO_DEPARTURE
from blockdesk.engine.blocks import is_cleared
from blockdesk.engine.clock import DAY, HOUR, Time
from blockdesk.engine.naming import find_unfinished
from blockdesk.engine.orders.force import Papers
from blockdesk.engine.orders.laps import papers_for
from blockdesk.engine.state import Railroad
from blockdesk.engine.trains import Train, TrainId

_IN_VIEW = 3 * HOUR  # a train due out later than this is not planned for yet
_BEFORE_CLOSING = HOUR  # an order left at an office later than this might keep it open


class Sheet:
    """Good for one moment: make another once an order has been sent."""

    def __init__(self, state: Railroad) -> None:
        self.state, self.district, self.now = state, state.district, state.now
        self._papers: dict[TrainId, Papers] = {}
        self._offices: dict[TrainId, list[int]] = {}

    @cached_property
    def trains(self) -> list[Train]:
        """Those on the road, or soon due out, that run from one place to another."""
        return [
            train
            for train in self.state.trains.values()
            if train.heading
            and not (train.finished or train.work or train.coupled_to)
            and (train.ready_at or 0) - train.late < self.now + _IN_VIEW
            and (train.regular or self.papers(train).lets_run(train))
        ]

    @cached_property
    def on_the_wire(self) -> set[int]:
        return {at for at, office in self.state.offices.items() if office.open and not office.cut_off}

    def papers(self, train: Train) -> Papers:
        """What a train holds, with what is waiting for it down the line."""
        if train.id not in self._papers:
            self._papers[train.id] = papers_for(self.state, train)
        return self._papers[train.id]

    def last_heard(self, train: Train) -> tuple[int, Time, bool]:
        """The station at which a train was last reported, when, and whether it had left."""
        if (report := train.report) is not None:
            time = report.left if report.left is not None else report.arrived
            return report.station, self.now if time is None else time, report.left is not None
        if train.status != "due":
            return train.origin, train.made_ready_at, False
        return train.origin, self.now + HOUR if train.ready_at is None else train.ready_at, False

    def can_start_at(self, train: Train) -> Time:
        late = train.regular and train.late and train.ready_at is not None
        return (train.ready_at or 0) + CALL_TO_DEPARTURE if late else self.last_heard(train)[1]

    def stands_at(self, train: Train, station: int) -> bool:
        at, _, left = self.last_heard(train)
        return at == station and not left

    def offices_ahead(self, train: Train) -> list[int]:
        """Where an order can still be put in a train's hands, nearest first."""
        if train.id not in self._offices:
            at, heading = self.last_heard(train)[0], train.heading or 1
            named = find_unfinished(self.state, train.name) is train
            route = range(at, train.end + heading, heading) if named else ()
            self._offices[train.id] = [each for each in route if self._can_hold(train, each)]
        return self._offices[train.id]

    def next_office(self, train: Train) -> int | None:
        return next(iter(self.offices_ahead(train)), None)

    def last_office(self, train: Train, by: int) -> int | None:
        """The last chance to reach a train, at this station or short of it."""
        offices = self.offices_ahead(train)
        return next((at for at in reversed(offices) if (by - at) * train.heading >= 0), None)

    def handiest_office(self, train: Train, by: int) -> int | None:
        """A train that is standing anyway loses nothing by taking an order."""
        last = self.last_office(train, by)
        if last is not None and self.stands_at(train, first := self.offices_ahead(train)[0]):
            return first
        return last

    def ordered_by_person(self, one: Train, other: Train) -> bool:
        """Whether a person has settled how these two are to get by each other."""
        return any(
            not (order.by_robot or order.ended)
            and all(any(map(train.answers_to, order.trains.values())) for train in (one, other))
            for order in self.state.orders.values()
        )

    def _can_hold(self, train: Train, station: int) -> bool:
        """The operator's answer to: has it passed you, and have you cleared it?"""
        if station not in self.on_the_wire or self.closes_soon(station):
            return False
        return not (train.heading and (train.has_left(station) or is_cleared(self.state, train, station)))

    def closes_soon(self, station: int) -> bool:
        hours = self.district.stations[station].hours
        if hours is None:
            return self.state.offices[station].may_close
        opens, closes = hours
        return (self.now - opens) % DAY + _BEFORE_CLOSING > ((closes - opens) % DAY or DAY)
