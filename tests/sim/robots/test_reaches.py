"""The robot dispatcher on a line long enough to be planned a reach at a time."""

import pytest

from blockdesk.engine import events
from blockdesk.engine.clock import HOUR, MINUTE
from blockdesk.engine.district import District, Schedule, Station, Stop
from blockdesk.engine.orders import parts as forms
from blockdesk.engine.state import HOST
from blockdesk.sim.robots.dispatching.reaches import LONG_RUN, reaches_of
from blockdesk.sim.robots.dispatching.sheet import Sheet
from tests.sim.robots.test_dispatcher import Game

NAMES = [f"{letter}ville" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"]
STATIONS = tuple(
    Station(name, 3.0 * at, siding=100, yard_limits=name in (NAMES[0], NAMES[-1]))
    for at, name in enumerate(NAMES)
)


def schedule(number, rank, heading, leaves, minutes_each):
    way = range(len(NAMES))[::heading]
    times = [leaves + step * minutes_each * MINUTE for step in range(len(way))]
    kind = "passenger" if rank == 1 else "freight"
    return Schedule(number, rank, kind, 1000 + number, tuple(map(Stop, way, times, times)))


def line(*schedules, tracks=1):
    return District("Long District", STATIONS, schedules, tracks=tracks)


@pytest.mark.parametrize("tracks", [1, 2])
def test_every_train_is_planned_for_in_just_one_reach(tracks):
    game = Game(line(schedule(2, 1, 1, 9 * HOUR, 4), tracks=tracks), trains=(2,))
    reaches = reaches_of(Sheet(game.world.state))
    assert len(NAMES) > LONG_RUN and len(reaches) > tracks
    for heading in (1, -1):
        planned = [at for reach in reaches if reach.heading != -heading for at in reach.stations]
        assert planned == list(range(len(NAMES)))


@pytest.mark.parametrize(("tracks", "heading", "leaves"), [(1, -1, 9 * HOUR), (2, 1, 8 * HOUR + 50 * MINUTE)])
def test_a_freight_is_helped_against_a_late_passenger_train(tracks, heading, leaves):
    """On single track it comes the other way, and on double track it should have gone first."""
    district = line(schedule(2, 1, heading, leaves, 4), schedule(62, 2, 1, 9 * HOUR, 8), tracks=tracks)
    arrived = {}
    for helping in (True, False):
        game = Game(district, trains=(2, 62), helping_orders=helping)
        game.say(HOST, "late No 2 80 min")
        game.until("3:30 pm")
        seen = (each for each in game.log if isinstance(each.event, events.Seen))
        last = [each for each in seen if each.event.train == "62.0"][-1]
        assert (last.event.sight, last.event.station) == ("in the clear", len(NAMES) - 1)
        arrived[helping] = last.at
    assert arrived[True] < arrived[False] - 20 * MINUTE


def test_opposing_extras_are_given_a_meet_and_get_through():
    game = Game(line())
    game.call(1201, NAMES[0])
    game.call(1202, NAMES[-1])
    game.wait(4 * HOUR + 30 * MINUTE)
    assert game.parts(forms.Meet)
    assert game.arrivals() == {"Extra 1201 East", "Extra 1202 West"}
