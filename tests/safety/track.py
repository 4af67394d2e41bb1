"""Trains moved one step at a time, in any order and at any pace, for the search of every state.

Each stretch between two stations is four lengths of track: signal to switch, two of open line, and switch to
signal. A train that runs on sight waits for an occupied length. Any other runs into it.
"""

from functools import cache
from typing import NamedTuple

from blockdesk.engine.district import MILE, District, Station
from blockdesk.engine.events import Seen
from blockdesk.sim.happenings import Consist
from blockdesk.sim.motion import Motion
from blockdesk.sim.wrecks import look_for_wreck

LENGTHS = 4
# The lengths that a train covers, counted forward from the signal of the station that its place names.
COVERS = {
    "in the clear": (),
    "passing the signal": (-1, 0),
    "pulling out": (1,),
    "on the line": (1,),
    "approaching": (-2,),
    "heading in": (-2,),
    "at the signal": (-1,),
    "overrun": (-1, 0),
}
SINGLE_TRACK = District("", tuple(Station(str(at), at * LENGTHS) for at in range(3)))


class Place(NamedTuple):
    doing: str
    station: int
    heading: int


@cache
def lengths(place):
    ahead = LENGTHS * place.station - (place.heading < 0)
    return frozenset(ahead + each * place.heading for each in COVERS[place.doing])


@cache
def wrecked(places):
    """The verdict of the game's own wreck checker, with each length a mile long."""
    consists = {
        str(number): Consist(1, (len(covered) - 0.2) * MILE, 1, Motion(0, (max(covered) + 0.9) * MILE))
        for number, covered in enumerate(map(lengths, places))
        if covered
    }
    return look_for_wreck(SINGLE_TRACK, consists, 0)[0] is not None


def steps(state, train, place, other):
    """Each place that this train may come to next, and the observations that it makes on the way."""
    for doing, station, *sights in _ways_on(state, train, place, other):
        to = Place(doing, station, train.heading)
        entered = lengths(to) - lengths(place)
        if not (entered & lengths(other) and _on_sight(state, train, to)):
            started = ["started"] if train.standing and entered and lengths(place) else []
            yield to, [Seen(train.id, station, sight) for sight in started + sights]


def _on_sight(state, train, to):
    station = to.station
    if to.doing == "pulling out":
        return True
    if to.doing == "at the signal" and state.district.stations[station].yard_limits and train.rank != 1:
        return True
    if to.doing in ("passing the signal", "overrun") and state.is_open(station):
        side = state.side(station, train.heading)
        signal, booking = side.signal, side.booking(train.id)
        if to.doing == "overrun":  # it was slowing for the card or the Permissive signal that it had
            return booking is not None and booking.stage == "following"
        return bool(train.permissive_card(station)) or (signal.arm, signal.train) == ("permissive", train.id)
    return train.restricted


def _ways_on(state, train, place, other):
    doing, station, heading = place
    if not train.standing and doing in ("at the signal", "overrun"):
        yield doing, station, "stopped"
    match doing:
        case "in the clear" if train.released and not train.finished:
            if other != Place("passing the signal", train.at, heading):
                yield "pulling out", train.at, "left"
        case "passing the signal" | "pulling out":
            yield "on the line", station, "cleared"
        case "on the line":
            yield "approaching", station + heading, "approaching"
            yield "in the clear", station, "backed"  # with leave or without
        case "approaching":
            if station != train.end:
                yield "at the signal", station, "arrived"
            if not train.released:
                yield "heading in", station, "heading in"
        case "at the signal" | "overrun" if train.released:
            yield "passing the signal", station, "left"
        case "at the signal" | "overrun" if train.standing:
            yield "in the clear", station, "heading in", "in the clear"  # it backs in
        case "at the signal" if train.accepted:
            yield "overrun", station, "overran"  # its signal was taken away too late
        case "heading in":
            yield "in the clear", station, "in the clear"
