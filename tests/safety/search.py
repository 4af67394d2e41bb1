"""A search of every state that the real `decide` and `fold` can reach with three stations and two trains."""

from collections import deque
from dataclasses import dataclass, field
from hashlib import blake2b

import msgspec

from blockdesk.engine import commands as c
from blockdesk.engine import events
from blockdesk.engine.clock import HOUR, MINUTE
from blockdesk.engine.decide import allowed, decide
from blockdesk.engine.district import District, Schedule, Station, Stop
from blockdesk.engine.folding import fold
from blockdesk.engine.notation import write_command
from blockdesk.engine.offices import Office
from blockdesk.engine.rules.registry import switched_off
from blockdesk.engine.state import Railroad
from blockdesk.engine.trains import Train
from blockdesk.sim import roundhouse
from blockdesk.sim.setup import Setup
from tests.safety import track
from tests.safety.commands import every_command, may_matter, may_matter_now
from tests.safety.forgetting import do_the_routine, forget, is_forgotten
from tests.safety.track import Place

NOW = 8 * HOUR
MIDDLES = (
    "office",
    "yard-limits",
    "closing",
    "siding",
)  # `closing` may close and open; `siding` has no office


def is_rule_317(rule):
    """Those that only say which way a train runs stay on, since the rest take them for granted."""
    return "317" in rule.numbers and not rule.firm


@dataclass(frozen=True)
class Case:
    system: str
    opposing: bool
    kinds: tuple[str, str]
    middle: str = MIDDLES[0]
    short: bool = False  # both trains run between the first two stations only

    def __str__(self):
        way = "opposing" if self.opposing else "following"
        return f"{self.system}, {way}, {' and '.join(self.kinds)}, {self.middle}"

    def district(self):
        birch = Station(
            "Birch", 8, siding=100, office=self.middle != "siding", yard_limits=self.middle == "yard-limits"
        )
        stations = (Station("Ash", 0, siding=100), birch, Station("Cedar", 16, siding=100))
        schedules = []
        for number, kind in enumerate(self.kinds, 1):
            route = [0, 1, 2][: 3 - self.short][:: -1 if self.opposing and number == 2 else 1]
            # Opposing schedules meet at Birch. Following ones are an hour apart.
            leaves = NOW + (0 if self.opposing else number * HOUR)
            times = [leaves + leg * 20 * MINUTE for leg in range(3)]
            stops = tuple(Stop(at, time, time) for at, time in zip(route, times, strict=False))
            schedules.append(Schedule(number, 1 if kind == "passenger" else 2, kind, number, stops))
        return District("Search", stations, tuple(schedules), system=self.system)


@dataclass
class Result:
    states: int = 0
    tried: int = 0
    both_arrive: bool = False
    wreck: list[str] = field(default_factory=list)  # the way to one


class Node(msgspec.Struct, array_like=True):
    offices: dict[int, Office]
    trains: dict[str, Train]
    places: tuple[Place, Place]


class Search:
    def __init__(self, case, thorough=False):
        """Unless thorough, commands that can never lead to a new state are not tried."""
        self.thorough, self.digests = thorough, set()
        self.case, self.state = case, Railroad.opening(case.district(), NOW)
        self.encode, self.decode = msgspec.msgpack.Encoder().encode, msgspec.msgpack.Decoder(Node).decode
        for event in roundhouse.first_runs(self.state, Setup()):
            fold(self.state, event)
            fold(self.state, events.MadeReady(event.run.id))
        self.commands = [
            each
            for each in every_command(self.state)
            if thorough or may_matter(self.state, each, case.middle)
        ]
        places = tuple(Place("in the clear", 0, train.heading) for train in self.state.trains.values())
        self.first = self._pack(places)

    def run(self, without=lambda rule: False):
        """Crews ignore the time-table and each other's rights, so only the block keeps them apart."""
        with switched_off(lambda rule: rule.check.__name__ == "respect_superior_trains" or without(rule)):
            return self._explore()

    def _explore(self):
        result, came_from, queue = Result(), {self.first: None}, deque([self.first])
        while queue and not result.wreck:
            node = queue.popleft()
            for move, after, places in self._successors(node, result):
                if after not in came_from:
                    came_from[after] = node, move
                    # Trains are moved first, so that a wreck, if there is one, is found early.
                    (queue.appendleft if isinstance(move, events.Seen) else queue.append)(after)
                    if track.wrecked(places):
                        result.wreck = self._way_to(after, came_from)
        result.states = len(came_from)
        return result

    def _successors(self, node, result):
        state = self.state
        for move, happened, places in self._moves(node, result):
            for event in happened:
                fold(state, event)
            whole = self.encode(Node(state.offices, state.trains, places))
            if whole == node:
                continue
            if (digest := blake2b(whole, digest_size=16).digest()) not in self.digests:
                self.digests.add(digest)
                yield move, self._pack(places), places
            self._unpack(node)

    def _moves(self, node, result):
        state, places = self.state, self._unpack(node)
        commands = [each for each in self.commands if self.thorough or may_matter_now(state, each)]
        result.tried += len(commands)
        result.both_arrive |= all(train.status == "arrived" for train in state.trains.values())
        moves = [(each, decide(state, each), places) for each in commands if allowed(state, each)]
        for index, train in enumerate(state.trains.values()):
            for to, seen in track.steps(state, train, places[index], places[1 - index]):
                to = to if track.lengths(to) else to._replace(station=0)
                moves.append((seen[-1], seen, (to, places[1]) if index == 0 else (places[0], to)))
        if not self.case.short:
            moves = [move for move in moves if not self._only_on_one_block(move[0])]
        return [move for move in moves if not all(is_forgotten(state, event) for event in move[1])]

    def _only_on_one_block(self, move):
        """Backing up, and a permissive card where none is needed, would multiply the states of two blocks."""
        if isinstance(move, events.Seen):
            return move.sight == "backed"
        if not isinstance(move, c.IssuePermissive) or not self.state.is_open(1):
            return False
        side = self.state.side(move.station, self.state.trains[move.train].heading)
        return not side.pledged(0, but=move.train)

    def _way_to(self, node, came_from):
        lines = []
        while came_from[node]:
            node, move = came_from[node]
            if isinstance(move, events.Seen):
                lines.append(
                    f"({self.state.trains[move.train].name} {move.sight}: {self.state.name(move.station)})"
                )
            else:
                who = self.state.trains[move.train].name if isinstance(move, c.ByCrew) else None
                lines.append(f"{who or self.state.name(move.station)}: {write_command(self.state, move)}")
        return lines[::-1]

    def _unpack(self, packed):
        node = self.decode(packed)
        self.state.offices, self.state.trains = node.offices, node.trains
        self.state.last_away, self.state.counters = {}, {}
        return node.places

    def _pack(self, places):
        state = self.state
        if not self.case.short:
            do_the_routine(state)
        forget(state, may_close=self.case.middle == "closing")
        return self.encode(Node(state.offices, state.trains, places))
