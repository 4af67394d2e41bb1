"""A district: a line of stations and its time-table.

Everywhere in the engine a station is its index in `District.stations`, and a
heading is +1 (the first of `directions`, toward higher indexes) or -1.
"""

from collections.abc import Callable
from functools import cached_property, wraps
from itertools import pairwise
from typing import Any, Literal, TypeVar

from msgspec import Struct

from blockdesk.engine.clock import DAY, Time
from blockdesk.engine.week import Days, show_days

System = Literal["none", "manual", "controlled-manual", "automatic", "apb"]
SYSTEMS: tuple[System, ...] = ("none", "manual", "controlled-manual", "automatic", "apb")
SIGNAL_BOOKS = ("mopac-1929", "bnsf", "metrolink", "amtrak-michigan")
SIGNAL_STYLES = ("three-indication", "two-position", "home-and-distant")
Kind = Literal["passenger", "freight"]
PlantKind = Literal["crossing", "junction", "end-of-double-track"]

MILE = 5280
HEADINGS = (1, -1)
CLASSES = {1: "first", 2: "second", 3: "third", 4: "fourth"}

_Figure = TypeVar("_Figure")


class Plant(Struct, frozen=True):
    """An interlocking at a station."""

    kind: PlantKind
    railroad: str = ""  # the other line, at a crossing or junction
    trains_a_day: int = 0  # that line's trains


class Station(Struct, frozen=True):
    name: str
    milepost: float
    call: str = ""
    siding: int = 0  # in cars; 0 is no siding
    office: bool = True
    yard_limits: bool = False
    register: bool = False
    hours: tuple[Time, Time] | None = None  # opens, closes; None is day and night
    # These three describe the line from this station to the next.
    system: System | None = None
    tracks: int | None = None
    signals_at: tuple[float, ...] = ()  # mileposts of automatic signals
    plant: Plant | None = None
    tonnage_signals: str = ""  # the direction in which the line to the next station climbs (501 G)

    @property
    def call_or_name(self) -> str:
        """What its office signs and is called by on the wire."""
        return self.call or self.name


class Stop(Struct, frozen=True):
    """One line of a schedule. Times count from the midnight before the train starts."""

    station: int
    arrive: Time
    leave: Time


class Schedule(Struct, frozen=True):
    number: int
    rank: int  # its class: 1 to 4
    kind: Kind
    engine: int
    stops: tuple[Stop, ...]  # in running order; a station may be skipped
    cars: int = 0  # 0 is the usual length for its kind
    days: Days = ()  # on which it leaves its first station
    title: str = ""  # its name with the public, such as Sunshine Special
    regular_stops: tuple[int, ...] = ()  # stations, in running order
    flag_stops: tuple[int, ...] = ()  # where it stops if there is someone to get on or off

    @property
    def name(self) -> str:
        return f"No {self.number}"

    @property
    def heading(self) -> int:
        return 1 if self.stops[-1].station > self.stops[0].station else -1

    def runs_on(self, day: int) -> bool:
        """Whether there is a run whose times count from the midnight that begins this day."""
        return not self.days or (day + self.stops[0].leave // DAY) % 7 in self.days

    def next_at(self, time: Time, now: Time) -> Time:
        """The first moment, now or later, at which a run is due at one of this schedule's times."""
        day = -((time - now) // DAY)
        while not self.runs_on(day):
            day += 1
        return day * DAY + time


class District(Struct, frozen=True, dict=True):
    name: str
    stations: tuple[Station, ...]
    schedules: tuple[Schedule, ...] = ()
    directions: tuple[str, str] = ("east", "west")
    superior: str = "east"
    system: System = "manual"
    tracks: int = 1
    railroad: str = "Missouri Pacific Lines"
    trainmaster: str = "TM"  # his initials
    note: str = ""  # shown with the time-table: what is history and what is invented
    signals: str = "mopac-1929"
    positions: int = 3  # of a controlled manual block signal: 2 or 3
    telephone: bool = False  # blocks and orders go by telephone, not telegraph
    strict_clearance: bool = False  # a card for every train stopped at a signal
    restrict_by_31: bool = False  # an order that restricts a train must be Form 31
    signal_style: str = "three-indication"  # of automatic signals under the 1929 book
    number: str = ""  # of the time-table
    effective: str = ""  # its date of effect, as it is printed
    scale: float = 0  # of a model, such as 87.1; its mileposts are scale miles already
    fast_clock: float = 0
    freight_cars: int = 0  # in a train whose length is not given; 0 is the usual
    passenger_cars: int = 0

    def find_station(self, name: str) -> int | None:
        return self._by_name.get(" ".join(name.casefold().split()))

    def station_named(self, name: str) -> int:
        at = self._by_spelling.get(name)
        return self._by_name[" ".join(name.casefold().split())] if at is None else at

    def direction(self, heading: int) -> str:
        return self.directions[heading < 0]

    @property
    def superior_heading(self) -> int:
        return 1 if self.superior == self.directions[0] else -1

    def has(self, station: int) -> bool:
        return 0 <= station < len(self.stations)

    def system_from(self, station: int, heading: int) -> System:
        """The system on the line that leaves this station in this heading."""
        return self.stations[self._stretch(station, heading)].system or self.system

    def tracks_from(self, station: int, heading: int) -> int:
        return self.stations[self._stretch(station, heading)].tracks or self.tracks

    def schedule(self, number: int) -> Schedule:
        return self._by_number[number]

    def days_of(self, train: str) -> str:
        """A sentence on the days of a schedule so named, unless it runs daily."""
        found = next((each for each in self.schedules if each.name == train and each.days), None)
        return f"{train} runs {show_days(found.days).replace('Daily', 'daily')}." if found else ""

    def times(self, number: int) -> dict[int, Stop]:
        """A schedule's time at every station on its way, reckoned by distance where none is shown."""
        return self._times[number]

    def due(self, number: int, day: int, station: int) -> Stop | None:
        """A schedule's times at a station on the railroad's clock, for the run that begins on this day.

        None for an extra, whose number is 0, and for a station that is not on its way.
        """
        stop = self._times[number].get(station) if number else None
        return stop and Stop(station, day * DAY + stop.arrive, day * DAY + stop.leave)

    @cached_property
    def feet(self) -> tuple[float, ...]:
        """Each station's distance from the first, whichever way the mileposts run."""
        first = self.stations[0].milepost
        return tuple(abs(station.milepost - first) * MILE for station in self.stations)

    @cached_property
    def all_double(self) -> bool:
        return all(self.tracks_from(at, 1) > 1 for at in range(len(self.stations)))

    @cached_property
    def _worked_out(self) -> dict[object, Any]:
        """What `per_district` keeps, by the function that worked it out."""
        return {}

    def _stretch(self, station: int, heading: int) -> int:
        at, last = station if heading > 0 else station - 1, len(self.stations) - 2
        return at if 0 <= at <= last else max(0, min(at, last))

    @cached_property
    def _by_name(self) -> dict[str, int]:
        return {" ".join(s.name.casefold().split()): at for at, s in enumerate(self.stations)}

    @cached_property
    def _by_spelling(self) -> dict[str, int | None]:
        return {station.name: self.find_station(station.name) for station in self.stations}

    @cached_property
    def _by_number(self) -> dict[int, Schedule]:
        return {schedule.number: schedule for schedule in self.schedules}

    @cached_property
    def _times(self) -> dict[int, dict[int, Stop]]:
        return {schedule.number: self._fill_in(schedule) for schedule in self.schedules}

    def _fill_in(self, schedule: Schedule) -> dict[int, Stop]:
        times = {stop.station: stop for stop in schedule.stops}
        for rear, ahead in pairwise(schedule.stops):
            span = self.feet[ahead.station] - self.feet[rear.station]
            for at in range(rear.station + schedule.heading, ahead.station, schedule.heading):
                share = (self.feet[at] - self.feet[rear.station]) / span
                time = rear.leave + int(share * (ahead.arrive - rear.leave))
                times[at] = Stop(at, time, time)
        return times


def per_district(work_out: Callable[[District], _Figure]) -> Callable[[District], _Figure]:
    """Work a figure out once for each district, and keep it as long as the district lasts.

    A function that returns an empty table gives its callers a typed place to keep answers in.
    """

    @wraps(work_out)
    def recall(district: District) -> _Figure:
        try:
            figure: _Figure = district._worked_out[work_out]
        except KeyError:
            figure = district._worked_out[work_out] = work_out(district)
        return figure

    return recall
