"""What each seat can know. Robots decide from these, and desks are drawn from them.

A view reads the live state, so it is used at once and never kept or given to a template.
"""

from collections.abc import Iterator

from blockdesk.engine import blocks
from blockdesk.engine.authority import Restraint, Verdict, may_go, meet_in_block
from blockdesk.engine.clock import DAY, HOUR, MINUTE
from blockdesk.engine.commands import AskCode
from blockdesk.engine.hours import within_hours
from blockdesk.engine.offices import Booking, Visit
from blockdesk.engine.orders import office as orders_at
from blockdesk.engine.orders.blank import Blank, blank_of
from blockdesk.engine.orders.book import Order
from blockdesk.engine.orders.force import Papers
from blockdesk.engine.rules.crews import first_class_due
from blockdesk.engine.rules.trouble import sides_to_warn
from blockdesk.engine.rules.wire import asks_waiting
from blockdesk.engine.signal_ahead import held_by_signal, told_open
from blockdesk.engine.signals.plants import indicator_for
from blockdesk.engine.signals.views import CabView, PlantView, cab_view, plant_view
from blockdesk.engine.state import Railroad
from blockdesk.engine.superiority import takes_siding
from blockdesk.engine.trains import Train, TrainId


class OfficeView:
    """A signalman has his window, his records, his wires, the time-table, and what crews tell him."""

    def __init__(self, state: Railroad, station: int) -> None:
        self._state = state
        self.station, self.district, self.now = station, state.district, state.now
        self.office = state.offices[station]
        self.weather, self.layout = state.weather, state.layout

    def name(self, station: int) -> str:
        return self._state.name(station)

    def train(self, train: TrainId) -> Train:
        """One that is on his records or in his sight."""
        return self._state.trains[train]

    def visits(self) -> list[tuple[Train, Visit]]:
        return [(self._state.trains[train], visit) for train, visit in self.office.visits.items()]

    def neighbour(self, heading: int) -> int | None:
        return self._state.neighbour(self.station, heading)

    def opening_station(self, heading: int) -> int | None:
        """A closed station in the block that has sent 8 and is waiting for the record."""
        at = self.station + heading
        while self.district.has(at) and not self._state.is_open(at):
            side = self._state.side(at, -heading) if at in self._state.offices else None
            if side and side.sent == "8" and not side.answered:
                return at
            at += heading
        return None

    def blocked(self, heading: int) -> bool:
        return self._state.blocked(self.station, heading)

    def controlled(self, heading: int) -> bool:
        return self._state.controlled(self.station, heading)

    def wire_down(self, heading: int) -> bool:
        far = self.neighbour(heading)
        return far is not None and self._state.wire_down(self.station, far)

    def circuit_occupied(self, heading: int) -> bool:
        """The indicator of controlled manual block."""
        return self.controlled(heading) and bool(blocks.circuit_occupied(self._state, self.station, heading))

    def plant(self) -> PlantView | None:
        return plant_view(self._state, self.station)

    def within_hours(self) -> bool:
        return within_hours(self._state, self.station)

    def train_in_sight(self) -> bool:
        return any(t.near_station and t.next_station == self.station for t in self._state.on_the_road())

    def asks(self, heading: int) -> list[Booking]:
        return asks_waiting(self._state, self.station, heading)

    def ahead_of(self, train: Train) -> list[Booking]:
        """What his record shows in the block that this train would enter here."""
        return blocks.others_in_block(self._state, train, self.station)

    def in_the_way_of(self, train: Train, entrance: int) -> list[Booking]:
        """What his record shows in the block that a neighbour wants for this train."""
        return blocks.others_in_block(self._state, train, entrance, known_at=self.station)

    def code_to_ask(self, train: Train, following: bool = False) -> AskCode:
        return blocks.code_to_ask(self._state, train, self.station, following)

    def is_cleared(self, train: Train) -> bool:
        return blocks.is_cleared(self._state, train, self.station)

    def against_the_current(self, train: Train) -> bool:
        return blocks.against_the_current(self._state, train, self.station)

    def meets_in_block(self, train: Train) -> bool:
        return not self._state.blinding and meet_in_block(self._state, train, self.station) is not None

    def may_share_block(self, train: Train, other: Train) -> bool:
        if other.heading != train.heading:
            return blocks.may_oppose(self._state, train, other, self.station)
        return not other.passenger or blocks.may_follow_passenger(self._state, train, other, self.station)

    def cards_allowed(self, train: Train) -> bool:
        return not self._state.blinding or blocks.permissive_order(self._state, train, self.station)

    def needs_hand_signal(self, train: Train) -> bool:
        return self.office.irregular and not told_open(self._state, train, self.station)

    def sides_to_warn(self, train: Train) -> list[int]:
        return sides_to_warn(self._state, self.station, train.id)

    def orders_on_hand(self) -> list[Order]:
        return orders_at.orders_on_hand(self._state, self.station)

    def blank(self, order: Order) -> Blank:
        return blank_of(self._state, order, self.station)

    def looked_for(self) -> Iterator[Train]:
        """On a real layout a train may come unannounced: those that are running, or due within the hour."""
        here = self.station
        for train in self._state.trains.values() if self.layout else ():
            if train.finished or not train.heading or not train.runs_through(here) or train.has_left(here):
                continue
            stop = self.district.times(train.number).get(here) if train.number else None
            if train.on_the_road or (stop and train.day * DAY + stop.arrive - self.now <= HOUR):
                yield train

    def awaited(self, order: Order) -> list[Train]:
        return orders_at.awaited(self._state, order, self.station)

    def undelivered(self, train: Train) -> list[Order]:
        return orders_at.undelivered(self._state, train, self.station)

    def held_by_orders(self, train: Train) -> bool:
        holding = self._state.orders and orders_at.holding_order(self._state, train, self.station)
        return bool(holding or (self._state.orders and self.undelivered(train)))


class CrewView:
    """A crew has the time-table, its papers, what is in sight, and what a signalman tells it."""

    def __init__(self, state: Railroad, train: Train) -> None:
        self._state = state
        self.train, self.district, self.now = train, state.district, state.now
        self.station = train.next_station
        self.at_office = state.is_open(self.station)
        self.blocked = bool(train.heading) and state.blocked(self.station, train.heading)
        self.blinding = state.blinding

    def other(self, train: TrainId) -> Train:
        return self._state.trains[train]

    def papers(self) -> Papers:
        return Papers.held_by(self._state, self.train)

    def may_go(self) -> Verdict:
        return may_go(self._state, self.train)

    def held_by_signal(self) -> Restraint | None:
        return held_by_signal(self._state, self.train)

    def meet_in_block(self) -> tuple[int, list[Train]] | None:
        return meet_in_block(self._state, self.train, self.station)

    def cab(self) -> CabView | None:
        return cab_view(self._state, self.train)

    def indicator(self) -> str:
        """The take-siding indicator's aspect, where a signalman has set one (604)."""
        return indicator_for(self._state, self.train)

    def to_sign(self) -> list[Order]:
        if not self.at_office or self.train.left:
            return []
        waiting = orders_at.undelivered(self._state, self.train, self.station)
        return [o for o in waiting if self.train.id not in o.copies[self.station].signatures]

    def on_a_record(self) -> bool:
        return self._state.on_a_record(self.train.id)

    def told_of_defect(self) -> bool:
        """By the signalman, or by telephone while it stands at a station with none."""
        state, train = self._state, self.train
        by_telephone = train.standing and not train.left and train.heading
        at = (
            self.station
            if self.at_office
            else state.neighbour(train.at, train.heading)
            if by_telephone
            else None
        )
        visit = None if at is None else state.offices[at].visits.get(train.id)
        return visit is not None and bool(visit.notice or visit.defect)

    def held_for_orders(self) -> bool:
        return self.at_office and bool(orders_at.undelivered(self._state, self.train, self.station))

    def obstruction_ahead(self) -> bool:
        train = self.train
        return train.left and min(train.at, train.at + train.heading) in self._state.obstructions

    def first_class_due(self) -> Train | None:
        return first_class_due(self._state, self.station)

    def trains_near(self) -> Iterator[Train]:
        """Those at this station or whistling for it."""
        for other in self._state.on_the_road():
            if other is not self.train and other.near_station and other.next_station == self.station:
                yield other

    def siding_wanted_for(self) -> Train | None:
        """An opposing train that the signalman says has the block ahead, and that holds the main here."""
        train, state = self.train, self._state
        if (
            not (self.at_office and self.blocked)
            or self.district.tracks_from(self.station, -train.heading) > 1
        ):
            return None
        for booking in blocks.others_in_block(state, train, self.station):
            other = state.trains[booking.train]
            if booking.heading == train.heading or other.in_clear or other.end == self.station:
                continue
            meets_first = blocks.meet_between(state, train, other, self.station) is not None
            if not meets_first and takes_siding(self.papers(), train, other, self.station):
                return other
        return None

    def flagged_by_opposing_train(self) -> bool:
        """At a siding with no office: whether a train that was held up just short of it has yet to get in."""
        train = self.train
        return not self.at_office and any(
            other.heading == -train.heading and other.flagged and other.left and other.rail * train.rail >= 0
            for other in self.trains_near()
        )

    def train_kept_behind(self) -> bool:
        """Whether a following train has been waiting some minutes for this one to get out of its way."""
        train = self.train
        rear = self._state.neighbour(self.station, -train.heading)
        for other in self._state.on_the_road():
            if other is train or other.heading != train.heading or other.standing_since is None:
                continue
            behind = rear is not None and other.has_left(rear) and not other.has_left(self.station)
            waiting = (other.left or other.wants_to_go) and (
                behind or (rear is not None and other.is_at(rear))
            )
            if waiting and self.now - other.standing_since >= 2 * MINUTE:
                return True
        return False

    def train_face_to_face(self) -> Train | None:
        """An opposing train stopped on the same stretch of line, for which this one should back up."""
        train = self.train
        for other in self._state.on_the_road():
            facing = other.heading == -train.heading and other.left and other.at == train.next_station
            if facing and other.standing and other.rail * train.rail >= 0:
                return other if takes_siding(self.papers(), train, other, train.at) else None
        return None
