"""One railroad being worked: its state, its trains, its robots and its clock.

People, robots and drills all come through `act` or `command`. Time moves only on `advance`.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain

import msgspec

from blockdesk.engine import events
from blockdesk.engine.clock import MINUTE, Time
from blockdesk.engine.commands import Command
from blockdesk.engine.consequences import consequences
from blockdesk.engine.decide import Refusal, decide, events_if_allowed, prepared, refusal_of
from blockdesk.engine.district import District
from blockdesk.engine.folding import fold
from blockdesk.engine.hours import within_hours
from blockdesk.engine.notation.phrases import Unreadable, read_line
from blockdesk.engine.notation.seats import read_command
from blockdesk.engine.orders.drafting import DraftError
from blockdesk.engine.reminders import reminders
from blockdesk.engine.state import CREW, DISPATCHER, HOST, Railroad, Seat
from blockdesk.engine.views.crew import CrewView
from blockdesk.sim import events as sim_events
from blockdesk.sim import lead_in, roundhouse, trouble, waiting, wakeups
from blockdesk.sim.agenda import Agenda
from blockdesk.sim.green_hands import catching
from blockdesk.sim.log import Entry
from blockdesk.sim.movement.driver import Driver
from blockdesk.sim.movement.positions import Positions
from blockdesk.sim.movement.wrecks import look_for_wreck
from blockdesk.sim.robots import answering, dispatcher, flagman
from blockdesk.sim.robots.crew import Crew
from blockdesk.sim.robots.step import Step
from blockdesk.sim.setup import Setup
from blockdesk.sim.wayside import faults, towers
from blockdesk.sim.wayside.robots import crew_looks_again, crew_steps

Listener = Callable[["World", Entry], None]

_SIGNALMAN_LOOKS_UP = 2 * MINUTE
_MOST_STEPS = 40  # in one turn, so that no muddle can keep a robot busy for ever


@dataclass(frozen=True)
class Accepted:
    reminders: tuple[str, ...] = ()
    broke: tuple[str, ...] = ()  # unassisted: the rules that it was logged under


class _Snapshot(msgspec.Struct):
    setup: Setup
    state: Railroad
    positions: Positions
    due: dict[str, Time]
    sequence: int


class World:
    def __init__(self, district: District, setup: Setup) -> None:
        """Empty, to be started with `begin` or filled by `replay`."""
        self.setup = setup = lead_in.dated(district, setup)
        self.state = Railroad.opening(setup.applied_to(district), lead_in.no_earlier_than(setup))
        self.state.unassisted, self.state.layout = setup.unassisted, setup.layout
        self.state.ceremony, self.state.green_hands = setup.ceremony, setup.green_hands
        self.positions, self.agenda, self.sequence = Positions(), Agenda(), 0
        self.listeners: list[Listener] = []
        self._driving = False
        self._call_everyone(setup.start)
        for who in (wakeups.CHANCE, wakeups.PLANNED):
            self.agenda.wake(who, setup.start)
        self.agenda.wake(wakeups.GREEN_HANDS, setup.start if setup.green_hands else None)

    def _call_everyone(self, time: Time) -> None:
        offices = map(self.state.name, self.state.offices)
        for who in (wakeups.ROUNDHOUSE, wakeups.PLANNING, wakeups.PLANTS, *offices):
            self.agenda.wake(who, time)

    @classmethod
    def begin(
        cls, district: District, setup: Setup, listeners: Iterable[Listener] = (), people: Iterable[Seat] = ()
    ) -> "World":
        world = cls(district, setup)
        world.listeners += listeners
        if setup.under_way:
            world._open()
            world._lead_in()
        for seat in people:
            world.hand_to_person(seat)
        if not setup.under_way:
            world._open()
        world.advance(world.setup.start)
        return world

    def _open(self) -> None:
        self.state.now = lead_in.begins_at(self.district, self.setup)
        self._call_everyone(self.now)
        for station in self.state.offices:
            if not within_hours(self.state, station):
                self.record(events.Closed(station))
        for event in roundhouse.first_runs(self.state, self.setup):
            self.record(event)

    def _lead_in(self) -> None:
        for time, line in lead_in.lateness_to_tell(self.state, self.setup):
            self._run_up_to(time)
            with suppress(Unreadable):
                self.act(HOST, line)
        self._run_up_to(self.setup.start)

    def _run_up_to(self, time: Time) -> None:
        """What falls due in that very second is still to come."""
        self.advance(time - 1)
        self.state.now = max(self.now, time)

    @classmethod
    def restore(cls, snapshot: bytes) -> "World":
        """Raises msgspec.ValidationError for one from another release: replay the log instead."""
        saved = msgspec.json.decode(snapshot, type=_Snapshot)
        world = cls(saved.state.district, saved.setup)
        world.state, world.positions, world.sequence = saved.state, saved.positions, saved.sequence
        world.agenda = Agenda(saved.due)
        return world

    def snapshot(self) -> bytes:
        return msgspec.json.encode(
            _Snapshot(self.setup, self.state, self.positions, self.agenda.due, self.sequence)
        )

    @property
    def now(self) -> Time:
        return self.state.now

    @property
    def district(self) -> District:
        return self.state.district

    @property
    def wrecked(self) -> bool:
        return self.positions.wreck is not None

    def seats(self) -> dict[Seat, str]:
        """Every seat that can be taken now, with its label."""
        state = self.state
        seats = {state.name(station): state.name(station) for station in state.offices} | {
            DISPATCHER: "Dispatcher"
        }
        for train in state.trains.values():
            if not train.finished and train.engine + train.number:
                seats.setdefault(train.crew, train.name)
        return seats

    def hand_to_person(self, seat: Seat, name: str = "") -> None:
        self.record(events.SeatTaken(seat, name), seat)

    def hand_to_robot(self, seat: Seat) -> None:
        self.record(events.SeatLeft(seat), seat)

    def waiting_on(self, seat: Seat) -> list[Step]:
        return [] if self.wrecked else waiting.waiting_on(self.state, seat)

    def read(self, seat: Seat, line: str) -> Command:
        if seat == HOST:
            return read_line(self.state, trouble.HOST_PHRASES, line, {})
        return read_command(self.state, seat, line)

    def act(self, seat: Seat, line: str) -> Accepted | Refusal:
        """A person's line of notation. Raises Unreadable."""
        if self.wrecked:
            raise Unreadable("There has been a wreck, and the game has stopped.")
        command, line = self.read(seat, line), " ".join(line.split())
        try:
            command = prepared(self.state, command)  # once, for both the rules and the reminders
            result = self._outcome(command)
        except DraftError as error:
            result = refusal_of(error)
        if isinstance(result, Refusal):
            self.record(events.Refused(line, result.rules), seat)
            self._judge_slip(seat, command, refused=True, broke=False)
            return result
        notes = () if self.state.unassisted else tuple(reminders(self.state, command))
        for event in (events.Typed(line), *result):
            self.record(event, seat)
        broke = [number for event in result if isinstance(event, events.Violated) for number in event.rules]
        self._judge_slip(seat, command, refused=False, broke=bool(broke))
        return Accepted(notes, tuple(broke))

    def _judge_slip(self, seat: Seat, command: Command, *, refused: bool, broke: bool) -> None:
        slip = self.state.slips.get(seat)
        if slip and (how := catching.judged(slip, command, refused, broke)):
            self.record(events.SlipEnded(seat, how), seat)

    def command(self, seat: Seat, command: Command) -> bool:
        """A robot's command. It is dropped if it would break a rule, in either mode."""
        result = self._robots_events(command)
        for event in result or ():
            self.record(event, seat)
        return result is not None

    def _robots_events(self, command: Command) -> list[events.Event] | None:
        if self.state.green_hands:
            instead = catching.robots_way(self.state, self.setup.seed, command)
            if instead is not None:
                return instead or None  # A command that he holds back counts as dropped.
        return events_if_allowed(self.state, command)

    def _outcome(self, command: Command) -> list[events.Event] | Refusal:
        if isinstance(command, trouble.Late | trouble.Trouble):
            return trouble.events_of(self.state, self.positions, command)
        if isinstance(command, faults.WaysideTrouble):
            return faults.events_of(self.state, command)
        return decide(self.state, command)

    def record(self, event: events.Event, seat: Seat = "") -> None:
        self.replay(Entry(self.sequence + 1, self.now, seat, event))
        for consequence in consequences(self.state, event):
            self.record(consequence)

    def replay(self, entry: Entry) -> None:
        """Fold in an entry. What it led to is in the log already."""
        self.state.now, self.sequence = max(self.now, entry.at), entry.sequence
        fold(self.state, entry.event)
        self.positions.fold(entry.event)
        wakeups.wake_for(self.agenda, self.state, self.positions, entry, self._driving)
        for listener in self.listeners:
            listener(self, entry)

    def next_due(self) -> Time | None:
        """When something may next happen by itself."""
        due = None if self.wrecked else self.agenda.next_time()
        return None if due is None else max(due, self.now)

    def advance(self, to: Time) -> None:
        while (due := self.next_due()) is not None and due <= to:
            self.state.now = due
            who = self.agenda.pop()
            self.agenda.wake(who, self._attend(who))
        if not self.wrecked:
            self.state.now = max(self.now, to)

    def _attend(self, who: str) -> Time | None:
        if who.startswith(wakeups.TRAIN):
            return self._drive(who.removeprefix(wakeups.TRAIN))
        if who == wakeups.WRECKS:
            wreck, again = look_for_wreck(self.district, self.positions.consists, self.now)
            if wreck:
                self.record(wreck)
            return again
        if who == wakeups.ROUNDHOUSE:
            for event in roundhouse.make_round(self.state, self.setup):
                self.record(event)
            return roundhouse.next_round(self.state)
        if who == wakeups.PLANTS:
            return towers.make_round(self.state, self.setup, self.record, lambda each: self.command("", each))
        if who == wakeups.PLANNED:
            return self._planned()
        if who == wakeups.GREEN_HANDS:
            return self._green_hands()
        if who == wakeups.CHANCE:
            return self._chance()
        if who == wakeups.PLANNING:
            return dispatcher.take_turn(
                self.state, self.setup, lambda command: self.command(DISPATCHER, command)
            )
        return self._flagman(who) if who in self.state.people else self._robot(who)

    def _flagman(self, seat: Seat) -> Time | None:
        watched = self.setup.flagman_goes_anyway and not self.state.layout
        train = self.state.train_of(seat) if watched else None
        return flagman.go_unbidden(self.state, train, self.record) if train else None

    def _green_hands(self) -> Time:
        for seat, happened in catching.make_round(self.state, self.setup.seed):
            for event in happened:
                self.record(event, seat)
        return catching.next_round(self.now)

    def _drive(self, train_id: str) -> Time | None:
        train = self.state.trains.get(train_id)
        if train is None or self.state.layout:
            return None
        self._driving = True
        try:
            return Driver(self.state, self.positions, train, self.record).drive()
        finally:
            self._driving = False

    def _robot(self, seat: Seat) -> Time | None:
        if seat.startswith(CREW):
            return self._robot_crew(seat)
        for _ in range(_MOST_STEPS):
            refused = False
            for step in waiting.steps_for(self.state, seat):
                if self.command(seat, step.command):
                    break
                refused = True
            else:
                station = self.district.find_station(seat)
                if not refused and station is not None and waiting.is_idle(self.state, station):
                    return waiting.hours_change(self.state, station)
                break
        return self.now + _SIGNALMAN_LOOKS_UP

    def _robot_crew(self, seat: Seat) -> Time | None:
        for _ in range(_MOST_STEPS):
            train = self.state.train_of(seat)
            if train is None or self.state.layout:
                return None
            crew = Crew(CrewView(self.state, train))
            at_signals = crew_steps(self.state, train) if train.sighting else ()
            steps = chain(crew.steps(), at_signals, answering.steps(self.state, seat))
            if not any(self.command(seat, step.command) for step in steps):
                return min(filter(None, (crew.look_again, crew_looks_again(self.state, train))), default=None)
        return self.now + MINUTE

    def _planned(self) -> Time | None:
        told = lead_in.lateness_at_outset(self.setup) if self.now == self.setup.start else []
        for at, line in self.setup.planned:
            if at == self.now and line not in told:
                with suppress(Unreadable):  # The game has gone another way, and the train is not there.
                    self.act(HOST, line)
        return min((at for at, _ in self.setup.planned if at > self.now), default=None)

    def _chance(self) -> Time | None:
        for words, due in list(self.positions.repairs.items()):
            if due <= self.now:
                self.record(sim_events.RepairDue(words, None))
                self.act(HOST, f"repair {words}")
        if not self.setup.troubles_a_day:
            return None
        if self.now % trouble.CHANCE_ROUND == 0 and (
            found := trouble.by_chance(self.state, self.positions, self.setup)
        ):
            words, lasts = found
            self.act(HOST, f"trouble {words}")
            if lasts:
                self.record(sim_events.RepairDue(words, self.now + lasts))
        return min(
            [
                self.now - self.now % trouble.CHANCE_ROUND + trouble.CHANCE_ROUND,
                *self.positions.repairs.values(),
            ]
        )
