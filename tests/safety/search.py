"""A search of every state that the real engine can reach in one case.

States are held in sets, one for each pair of places that the two trains can be in.
"""

from copy import deepcopy
from functools import partial, reduce
from itertools import cycle
from operator import or_
from typing import NamedTuple

from blockdesk.engine import decide  # noqa: F401  (importing registers the rules)
from blockdesk.engine.commands import Message
from blockdesk.engine.outcomes import events_of
from blockdesk.engine.rules.registry import rules_for, switched_off
from tests.safety import track
from tests.safety.cases import PAIRS, happen
from tests.safety.facts import forget_closed_records, parts_of
from tests.safety.sets import Move, Space


class Wreck(NamedTuple):
    kinds: tuple[str, str]
    way: list  # commands and steps


class Search:
    def __init__(self, case, pairs=PAIRS, room=2**25):
        """The pairs of kinds are searched together, which costs little more than one."""
        self.state, self.start = case.opening(pairs[0])
        self.space = Space(*parts_of(self.state), room)
        self._openings = {kinds: self.space.only(case.opening(kinds)[0]) for kinds in pairs}
        self.reached, self._history, self._steps = {}, [], {}
        with switched_off(case.is_off):
            self._commands = {each: self._command(each) for each in case.commands(self.state)}

    def run(self):
        """A way to a wreck, or None if there is none."""
        return next(self.wrecks(), None)

    def wrecks(self):
        self._add(self.start, reduce(or_, self._openings.values()), None)
        # A wreck that needs no word on the wire is found far sooner if the wire is left till last.
        silent = {each: move for each, move in self._commands.items() if not isinstance(each, Message)}
        yield from self._exhaust(silent)
        yield from self._exhaust(self._commands)

    def _exhaust(self, commands):
        waiting = {places for places in self.reached if not track.wrecked(places)}
        while waiting:
            places = min(waiting, key=lambda places: (sum(place.progress for place in places), places))
            waiting.remove(places)
            steps = {step: self._step(step) for step in track.steps(self.state, places)}
            stops = {step: move for step, move in steps.items() if step.after(places) == places}
            self._work(places, commands | stops)
            for step, move in steps.items():
                move.learn(self.reached[places])
                after, new = step.after(places), step.after(places) not in self.reached
                grew = self._add(after, move.leads_to(self.reached[places]), (step, move, places))
                if grew and not track.wrecked(after):
                    waiting.add(after)
                elif grew and new:
                    yield self._way_to(after)

    def states(self, kinds):
        return sum(self.space.count(states & self._with(kinds)) for states in self.reached.values())

    def both_arrive(self, kinds):
        ends = (track.Place("in the clear", train.end, train.heading) for train in self.state.trains.values())
        return (self.reached.get(tuple(ends), self.space.none) & self._with(kinds)).satisfiable()

    def _with(self, kinds):
        facts = [train.parts["kind"] for train in self.space.whole.parts["trains"].parts.values()]
        return self.space.where({fact: fact.number(kind) for fact, kind in zip(facts, kinds, strict=True)})

    def has_reached(self, state, places):
        state = forget_closed_records(deepcopy(state, {id(state.district): state.district}))
        return (self.space.only(state) & self.reached.get(places, self.space.none)).satisfiable()

    def _command(self, command):
        objections = [partial(_objects, rule, command) for rule in rules_for(type(command))]
        return Move(self.space, objections, partial(_carry_out, command))

    def _step(self, step):
        if step not in self._steps:
            self._steps[step] = Move(
                self.space, [step.is_prevented], lambda state: happen(state, step.sights(state)), idle=True
            )
        return self._steps[step]

    def _work(self, places, moves):
        """All that can happen with the trains where they are."""
        while True:
            known = {
                move.effect_key: (name, move) for name, move in moves.items() if move.relation is not None
            }
            idle, turns = 0, cycle(known.values())
            while idle < len(known):
                name, move = next(turns)
                grew = self._add(places, move.leads_to(self.reached[places]), (name, move, places))
                idle = 0 if grew else idle + 1
            learned = [move.learn(self.reached[places]) for move in moves.values()]
            if not any(learned):
                return

    def _add(self, places, states, how):
        before = self.reached.get(places, self.space.none)
        after = before | states
        if after != before:
            self.reached[places] = after
            self._history.append((places, after, how))
        return after != before

    def _way_to(self, places):
        """Back through the history, each time to where one of the wanted states was first reached."""
        way, wanted = [], self.reached[places]
        while True:
            when, found, how = next(
                (when, found, how)
                for when, (at, found, how) in enumerate(self._history)
                if at == places and (found & wanted).satisfiable()
            )
            if how is None:
                kinds = next(k for k, opening in self._openings.items() if (opening & wanted).satisfiable())
                return Wreck(kinds, way[::-1])
            name, move, places = how
            earlier = next(states for at, states, _ in reversed(self._history[:when]) if at == places)
            wanted = move.comes_from(wanted & found) & earlier
            way.append(name)


def _carry_out(command, state):
    happen(state, events_of(state, command))
    forget_closed_records(state)


def _objects(rule, command, state):
    return rule.check(state, command)
