"""Trains under way: robots work the line before a game's start, from when its earliest train was called.

All that they do goes in the log, so the records, the orders and the train sheet are those of a real morning.
"""

import re
from contextlib import suppress
from operator import itemgetter

from msgspec.structs import replace

from blockdesk.engine.authority.may_go import CALL_TO_DEPARTURE
from blockdesk.engine.clock import DAY, HOUR, MINUTE, Time
from blockdesk.engine.district import District
from blockdesk.engine.notation.phrases import Unreadable, read_line
from blockdesk.engine.state import Railroad
from blockdesk.sim import trouble
from blockdesk.sim.setup import Setup

LONGEST = 20 * HOUR  # under a day, so that a train's number means one run
LATEST_BY_CHANCE = 90  # minutes
_LOST_ON_THE_ROAD = 30 * MINUTE
_WEEK = 7 * DAY  # so that the same trains run
_LATE = re.compile(r"late .* ([0-9]{1,4}) min", re.IGNORECASE)


def is_lateness(line: str) -> bool:
    return _LATE.fullmatch(line) is not None


def lateness_at_outset(setup: Setup) -> list[str]:
    """The `late` lines planned for the start. They tell of trains that may have been due out before it."""
    at_start = (line for time, line in setup.planned if time == setup.start)
    return list(filter(is_lateness, at_start)) if setup.under_way else []


def lateness_to_tell(state: Railroad, setup: Setup) -> list[tuple[Time, str]]:
    """Each is told as late as it can be, so that what to do about it is left to the people."""
    timed = ((_last_moment_for(state, line, setup.start), line) for line in lateness_at_outset(setup))
    return sorted(timed, key=itemgetter(0))


def _last_moment_for(state: Railroad, line: str, start: Time) -> Time:
    with suppress(Unreadable):
        late = read_line(state, trouble.HOST_PHRASES, line, {})
        ready_at = state.trains[late.train].ready_at if isinstance(late, trouble.Late) else None
        if ready_at is not None:
            return min(ready_at - 1, start)
    return start


def begins_at(district: District, setup: Setup) -> Time:
    if not setup.under_way or setup.layout:
        return setup.start
    slack, called = _LOST_ON_THE_ROAD + _latest(setup), [setup.start]
    for schedule in district.schedules:
        call = schedule.stops[0].leave - CALL_TO_DEPARTURE
        ago = (setup.start - call) % DAY
        runs = setup.runs(schedule.number) and schedule.runs_on((setup.start - ago - call) // DAY)
        if runs and ago < schedule.stops[-1].arrive - call + slack:
            called.append(setup.start - ago - MINUTE)
    return max(min(called), setup.start - LONGEST)


def no_earlier_than(setup: Setup) -> Time:
    """A log is folded from here, so that it does not depend on how `begins_at` reckons."""
    return max(setup.start - LONGEST, 0) if setup.under_way else setup.start


def dated(district: District, setup: Setup) -> Setup:
    """The calendar has no day before its first, so a game that needs last night's trains is a week later."""
    if begins_at(district, setup) >= 0:
        return setup
    planned = tuple((time + _WEEK, line) for time, line in setup.planned)
    return replace(setup, start=setup.start + _WEEK, planned=planned)


def _latest(setup: Setup) -> int:
    stated = sum(int(line.split()[-2]) for line in lateness_at_outset(setup))
    return (stated + (LATEST_BY_CHANCE if setup.late_share else 0)) * MINUTE
