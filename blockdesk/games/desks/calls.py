"""Which of a person's seats want him: for the row of offices on his desk, and for a desk that calls."""

from dataclasses import dataclass

from blockdesk.engine import commands as c
from blockdesk.engine.state import Railroad
from blockdesk.games.live import LiveGame
from blockdesk.games.seats import DISPATCHER, kind_of, title_of
from blockdesk.sim.attention import sight_from
from blockdesk.sim.robots.step import Step

QUIET, IN_SIGHT, CHORE, WANTED = range(4)
_WORDS = ("quiet", "train in sight", "to finish", "wants you")
_DISPATCHERS_CALL = "DS"

# Somebody has spoken and waits for an answer, so to say that he is there gives nothing away.
_ANSWERS = (
    c.GiveBlock,
    c.SayNotClear,
    c.Acknowledge,
    c.SendRecord,
    c.Repeat,
    c.SignOrder,
    c.Complete,
    c.Authorize,
    c.AuthorizeClosing,
)


@dataclass(frozen=True)
class Call:
    seat: str
    title: str
    letters: str  # as the sounder has them; none for a crew
    urgency: int
    in_another_tab: bool

    @property
    def words(self) -> str:
        return _WORDS[self.urgency]

    @property
    def calling(self) -> bool:
        return self.urgency == WANTED


def calls_for(live: LiveGame, shown: str, hints: bool) -> list[Call]:
    """Of the seat that is shown, and of each office that is worked from the same desk."""
    return [_call(live, seat, hints, seat != shown) for seat in live.worked_with(shown)]


def _call(live: LiveGame, seat: str, hints: bool, behind: bool) -> Call:
    state, steps = live.world.state, live.world.waiting_on(seat)
    urgency = _by_the_work(steps) if hints else _by_ear(state, seat, steps)
    if urgency == QUIET and sight_from(state, seat):
        urgency = IN_SIGHT
    elsewhere = behind and live.screens.shows(seat)
    return Call(seat, title_of(live.world, seat), _letters(state, seat), urgency, elsewhere)


def _by_the_work(steps: list[Step]) -> int:
    if any(step.pressing for step in steps):
        return WANTED
    return CHORE if steps else QUIET


def _by_ear(state: Railroad, seat: str, steps: list[Step]) -> int:
    spoken_to = any(isinstance(step.command, _ANSWERS) for step in steps)
    return WANTED if spoken_to or _a_crew_whistles_for_the_signal(state, seat) else QUIET


def _a_crew_whistles_for_the_signal(state: Railroad, seat: str) -> bool:
    if kind_of(seat) != "station":
        return False
    here = state.district.station_named(seat)
    near = (train for train in state.on_the_road() if train.near_station and train.next_station == here)
    return state.is_open(here) and any(train.wants_to_go and not train.released for train in near)


def _letters(state: Railroad, seat: str) -> str:
    if kind_of(seat) == "station":
        return state.district.stations[state.district.station_named(seat)].call_or_name
    return _DISPATCHERS_CALL if seat == DISPATCHER else ""
