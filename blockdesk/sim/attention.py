"""How much a seat needs its person just now: what there is to do, to watch and to hear."""

from enum import IntEnum

from blockdesk.engine import commands as c
from blockdesk.engine import events
from blockdesk.engine.commands import Command
from blockdesk.engine.decide import allowed
from blockdesk.engine.state import CREW, DISPATCHER, Railroad, Seat
from blockdesk.engine.trains import Train
from blockdesk.sim.robots.dispatching.calling import idle_engines
from blockdesk.sim.robots.dispatching.helping import help_trains
from blockdesk.sim.waiting import waiting_on


class Need(IntEnum):
    NONE = 0
    CHORE = 1  # work that no train waits on
    COMING = 2  # a train in the distance
    PASSING = 3  # a train moving at the station
    WRAPPING_UP = 4  # after a train has gone by, with no other near enough to be kept waiting
    WORK = 5


_NEWS_AT_AN_OFFICE = (events.Sent, events.WeatherChanged)
_NEWS_IN_THE_CAB = (events.OrderDelivered, events.MadeReady, events.WeatherChanged)
_NEWS_ON_THE_SHEET = (
    events.TrainReported,
    events.TrainmasterTold,
    events.Delayed,
    events.MadeReady,
    events.WireChanged,
)


def is_on_duty(state: Railroad, seat: Seat) -> bool:
    if not seat.startswith(CREW):
        return True
    train = state.train_of(seat)
    return train is not None and not train.finished


def need_of(state: Railroad, seat: Seat) -> Need:
    steps = waiting_on(state, seat)
    if pressing := [step.command for step in steps if step.pressing]:
        return Need.WRAPPING_UP if all(_can_wait(state, each) for each in pressing) else Need.WORK
    has_chore = bool(steps) or (seat == DISPATCHER and bool(idle_engines(state)))
    return sight_from(state, seat) or (Need.CHORE if has_chore else Need.NONE)


def sight_from(state: Railroad, seat: Seat) -> Need:
    """A train that stands is nothing to watch."""
    station = _station_in_view(state, seat)
    if station is None:
        return Need.NONE
    moving = (train for train in state.on_the_road() if not (train.standing or train.coupled_to))
    return max((_as_seen_at(station, train) for train in moving), default=Need.NONE)


def is_news(event: events.Event, seat: Seat) -> bool:
    """Whether a person would stop to read or hear this event, which touches his seat."""
    if seat == DISPATCHER:
        return isinstance(event, _NEWS_ON_THE_SHEET)
    return isinstance(event, _NEWS_IN_THE_CAB if seat.startswith(CREW) else _NEWS_AT_AN_OFFICE)


def an_order_would_help(state: Railroad) -> bool:
    """Whether the robot dispatcher would write one now. It takes a forecast, so ask seldom."""
    found: list[Command] = []

    def note(command: Command) -> bool:
        if not found and allowed(state, command):
            found.append(command)
        return False

    help_trains(state, note, only_if_necessary=False)
    return bool(found)


def _can_wait(state: Railroad, command: Command) -> bool:
    if not isinstance(command, c.SeeMarkers | c.DisplayStop | c.ReportOut):
        return False
    here = command.station
    near = (here, state.neighbour(here, 1), state.neighbour(here, -1))
    for train in state.on_the_road():
        if train.near_station and train.next_station in near and not train.has_left(here):
            return False
    return True


def _station_in_view(state: Railroad, seat: Seat) -> int | None:
    if not seat.startswith(CREW):
        station = state.district.find_station(seat)
        return station if station is not None and state.is_open(station) else None
    train = state.train_of(seat)
    if train is None or not train.on_the_road:
        return None
    if train.near_station:
        return train.next_station
    return None if train.cleared else train.at


def _as_seen_at(station: int, train: Train) -> Need:
    if train.at == station and not train.cleared:
        return Need.PASSING
    return Need.COMING if train.approaching and train.next_station == station else Need.NONE
