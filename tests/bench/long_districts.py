"""Three ways of making a district ten times the size, for `simulating`.

A schedule must be run within a day, so for trains that go the whole way the stations are drawn in.
"""

from itertools import accumulate, pairwise
from math import ceil

from msgspec.structs import replace

from blockdesk.engine.clock import DAY, MINUTE
from blockdesk.engine.district import Schedule, Stop

_DRAWN_IN = 0.3
_MINUTES = DAY // MINUTE
_MPH = {"passenger": 45, "freight": 30}
_STARTING = {"passenger": 2, "freight": 3}  # minutes
_HEADING_IN = {"passenger": 2, "freight": 3}
_YARD_LIMITS = 2  # lost by a freight on each side of the station
_FIRST_AWAY = 18 * 60  # so that the first-class flight gives way to the freights in the hours measured
_CLEARANCE = 5
_LONGEST_WAIT = 45


def end_to_end(district, times):
    """Copies of a district, each beginning ten miles beyond the last, with its own trains."""
    span = district.stations[-1].milepost - district.stations[0].milepost
    span += 10 if span > 0 else -10
    count = len(district.stations)
    stations = [
        replace(
            station,
            name=f"{station.name} {'ABCDEFGHIJ'[copy]}",
            call="",
            milepost=station.milepost + copy * span,
        )
        for copy in range(times)
        for station in district.stations
    ]
    schedules = [
        replace(
            schedule,
            number=schedule.number + 1000 * copy,
            engine=schedule.engine + 10_000 * copy,
            stops=tuple(replace(stop, station=stop.station + copy * count) for stop in schedule.stops),
        )
        for copy in range(times)
        for schedule in district.schedules
    ]
    return replace(district, stations=tuple(stations), schedules=tuple(schedules))


def on_double_track(district, times, in_flights):
    """`times` the stations and `times` the schedules, every one from end to end.

    They follow one another evenly through the day: each class in a flight of its own, or else mixed in the
    district's order of leaving. So busy a line has no room for one train to pass another, and all are timed
    as freights.
    """
    stations, schedules = _drawn_in(district, times), []
    for heading in (1, -1):
        models = [each for each in district.schedules if each.heading == heading]
        models.sort(key=lambda each: each.stops[0].leave)
        way = _always_open(stations)[::heading]
        legs = (_running("freight", stations[rear], stations[ahead]) for rear, ahead in pairwise(way))
        minutes = [0, *(_STARTING["freight"] + each for each in accumulate(legs))]
        runs = [(model, copy) for copy in range(times) for model in models]
        if in_flights:
            runs.sort(key=lambda run: run[0].rank)
        for place, (model, copy) in enumerate(runs):
            start = (place * _MINUTES // len(runs) + _FIRST_AWAY * in_flights) % _MINUTES
            passes = [(start + each) * MINUTE for each in minutes]
            schedules.append(_like(model, copy, tuple(map(Stop, way, passes, passes))))
    return replace(district, stations=stations, schedules=tuple(schedules), tracks=2)


def on_single_track(district, times):
    """`times` the stations, and each schedule twice from end to end, which about fills one track.

    Those of a class and direction start evenly through the day, and wait in sidings for those that are
    superior. One for which the line has no room is left out.
    """
    stations = _drawn_in(district, times)
    graph, schedules = _Graph(stations), []
    for rank in sorted({each.rank for each in district.schedules}):
        for heading in (district.superior_heading, -district.superior_heading):
            models = [each for each in district.schedules if (each.rank, each.heading) == (rank, heading)]
            for place, model in enumerate(models * 2):
                stops = graph.draw(model, place * _MINUTES // (len(models) * 2) + 30 * rank)
                if not stops:
                    break
                schedules.append(_like(model, place // len(models), stops))
    return replace(district, stations=stations, schedules=tuple(schedules))


def _drawn_in(district, times):
    stations = end_to_end(district, times).stations
    return tuple(replace(each, milepost=round(each.milepost * _DRAWN_IN, 1)) for each in stations)


def _always_open(stations):
    return [at for at, each in enumerate(stations) if each.office and not each.hours]


def _like(model, copy, stops):
    number = model.number + 200 * copy
    return Schedule(number, model.rank, model.kind, 10_000 + number, stops, model.cars)


def _running(kind, rear, ahead):
    slowed = _YARD_LIMITS * (rear.yard_limits + ahead.yard_limits) if kind == "freight" else 0
    return ceil(abs(ahead.milepost - rear.milepost) / _MPH[kind] * 60) + slowed


class _Graph:
    """The minutes of the day for which each block and each siding is spoken for."""

    def __init__(self, stations):
        self.stations = stations
        self.offices = _always_open(stations)
        self.blocks = {at: set() for at in self.offices}  # by the lower end
        self.sidings = {at: set() for at in self.offices}

    def draw(self, model, start):
        """The first path, from this minute on, that is through in less than a day. There may be none."""
        way, dead_ends = self.offices[:: model.heading], set()
        for leaves in range(start, start + _MINUTES):
            path = self._path(model.kind, way, leaves % _MINUTES, _STARTING[model.kind], dead_ends)
            if path and path[-1][1] - path[0][1] < _MINUTES:
                break
        else:
            return ()
        for (rear, _, leaves), (ahead, arrives, goes_on) in pairwise(path):
            self.blocks[min(rear, ahead)] |= _minutes(leaves - _CLEARANCE, arrives + _CLEARANCE)
            self.sidings[ahead] |= _minutes(arrives, goes_on)
        return tuple(Stop(at, arrives * MINUTE, leaves * MINUTE) for at, arrives, leaves in path)

    def _path(self, kind, way, leaves, starting, dead_ends):
        """Each office with its arriving and leaving minutes, if a train can leave the first at this one."""
        here = (way[0], leaves, leaves)
        if len(way) == 1:
            return [here]
        if (way[0], leaves % _MINUTES, starting) in dead_ends:
            return None
        dead_ends.add((way[0], leaves % _MINUTES, starting))
        passes = leaves + starting + _running(kind, self.stations[way[0]], self.stations[way[1]])
        stops, onward = passes + _HEADING_IN[kind], way[1:]
        if self.blocks[min(way[:2])] & _minutes(leaves, stops):
            return None
        if rest := self._path(kind, onward, passes, 0, dead_ends):
            return [here, *rest]
        for goes_on in range(stops + 1, stops + _LONGEST_WAIT):
            if (goes_on - 1) % _MINUTES in self.sidings[way[1]]:
                break
            if rest := self._path(kind, onward, goes_on, _STARTING[kind], dead_ends):
                return [here, (way[1], stops, goes_on), *rest[1:]]
        return None


def _minutes(first, until):
    return {minute % _MINUTES for minute in range(first, until)}
