"""The extras that each day's traffic calls for. They depend on the seed alone."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from blockdesk.engine.clock import DAY, HOUR, MINUTE, Time
from blockdesk.engine.commands import CallEngine
from blockdesk.engine.district import District
from blockdesk.engine.state import DISPATCHER, Railroad
from blockdesk.engine.trains import Train
from blockdesk.sim.robots.dispatching.writing import Give
from blockdesk.sim.setup import Setup

MOST_IDLE = 3  # engines left standing for a person who has yet to run them
_ENGINES = range(1201, 1900)
_CARS = (30, 50)
_END_TO_END = 0.7  # of extras


class Call(NamedTuple):
    at: Time
    engine: int
    origin: int
    end: int
    cars: int


def idle_engines(state: Railroad) -> list[Train]:
    """Those that have been called, and have no order to run."""
    return [train for train in state.on_the_road() if not (train.heading or train.yard_engine)]


def call_extras(state: Railroad, setup: Setup, give: Give) -> Time | None:
    """Calls those that are due this moment, and returns when the next is."""
    for call in _calls_from(state.district, setup, state.now):
        if call.at > state.now:
            return call.at
        if DISPATCHER not in state.people or len(idle_engines(state)) < MOST_IDLE:
            give(CallEngine(call.engine, call.origin, "freight", call.cars))
    return None


def destination(district: District, setup: Setup, engine: Train) -> int:
    """Where it was called for. One that somebody else called goes to the farther end of the line."""
    if engine.heading and engine.at != engine.end:
        return engine.end
    call = next(_calls_from(district, setup, engine.ready_at or 0), None)
    if call is not None and (call.engine, call.origin) == (engine.engine, engine.at):
        return call.end
    return max(
        0, len(district.stations) - 1, key=lambda end: abs(district.feet[end] - district.feet[engine.at])
    )


def _calls_from(district: District, setup: Setup, time: Time) -> Iterator[Call]:
    """The day is cut into equal spells, with one call in each."""
    if not setup.extras_a_day:
        return
    spell = max(time - setup.start, 0) * setup.extras_a_day // DAY
    for each in range(spell, spell + 3):
        if (call := _call(district, setup, each)).at >= time:
            yield call


def _call(district: District, setup: Setup, spell: int) -> Call:
    chance, lasts = Random(f"{setup.seed} extra {spell}"), DAY // setup.extras_a_day
    at = setup.start + spell * DAY // setup.extras_a_day
    at += int(chance.random() * max(lasts - HOUR // 4, 0)) // MINUTE * MINUTE
    last = len(district.stations) - 1
    yards = [
        place
        for place, station in enumerate(district.stations)
        if place in (0, last) or (station.office and station.yard_limits and station.hours is None)
    ]
    origin, end = chance.sample([0, last] if chance.random() < _END_TO_END else yards, 2)
    on_the_way = district.stations[min(origin, end) + 1 : max(origin, end)]
    cars = min([chance.randint(*_CARS), *(station.siding for station in on_the_way if station.siding)])
    taken = {schedule.engine for schedule in district.schedules}
    place = (Random(f"{setup.seed} engines").randrange(len(_ENGINES)) + 37 * spell) % len(_ENGINES)
    engine = _ENGINES[place]
    while engine in taken:
        engine += len(_ENGINES)
    return Call(at, engine, origin, end, cars)
