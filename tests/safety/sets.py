"""Sets of states as binary decision diagrams, and moves that are learned by running the engine.

A run that read only some facts would go the same way in every state that shares them. So one run settles a
great many states, and runs are made until none that can be reached is left unsettled.
"""

from functools import reduce
from operator import and_, or_

from oxidd.bcdd import BCDDFunction, BCDDManager
from oxidd.util import BooleanOperator

from tests.safety.stand_ins import Trial, kept

AND = BooleanOperator.AND


class Space:
    """Each bit of a fact has two variables: its value before a move, and after."""

    def __init__(self, whole, facts, room):
        self.whole, self.facts, self.runs = whole, kept(facts), 0
        self.manager = BCDDManager(room, room // 32, 1)
        self.every, self.none = self.manager.true(), self.manager.false()
        self.variables = {fact: self.manager.add_vars(2 * fact.bits)[::2] for fact in facts}
        self._literals, self._depth = {}, {fact: depth for depth, fact in enumerate(facts)}
        loose = [v for fact in facts if fact not in self.facts for v in self.variables[fact]]
        self.loose = reduce(and_, map(self.manager.var, loose), self.every)

    def where(self, numbers, after=False):
        """The states in which these facts have these values."""
        found = self.every
        for fact in sorted(numbers, key=self._depth.get, reverse=True):
            key = fact, numbers[fact], after
            if key not in self._literals:
                bits = enumerate(self.variables[fact])
                var = self.manager.not_var, self.manager.var
                self._literals[key] = reduce(and_, (var[key[1] >> n & 1](v + after) for n, v in bits))
            found &= self._literals[key]
        return found

    def only(self, state):
        """The set that holds just this one of the engine's own states."""
        trial = Trial(None)
        self.whole.write(state, trial)
        return self.where(dict.fromkeys(self.facts, 0) | trial.writes)

    def trial_in(self, states):
        bits, variables = states.pick_cube(), self.variables

        def look_up(fact):
            number = 0
            for variable in reversed(variables[fact]):
                number = 2 * number + (bits[variable] or 0)
            return number

        return Trial(look_up)

    def count(self, states):
        total = self.manager.num_vars()
        return states.sat_count(total) >> total - sum(fact.bits for fact in self.facts)

    def unchanged(self, facts):
        var = self.manager.var
        bits = sorted((v for fact in facts for v in self.variables[fact]), reverse=True)
        return reduce(and_, (var(v).equiv(var(v + 1)) for v in bits), self.every)


class Lesson:
    """What one function of the state has been seen to do: its answers, each with the states that give it."""

    def __init__(self, space, function, writes=False):
        self.space, self.function, self.writes = space, function, writes
        self.unknown, self.answers = space.every, {}

    def learn(self, states):
        space = self.space
        left = states & self.unknown
        while left.satisfiable():
            trial = space.trial_in(left)
            state = space.whole.read(trial)
            answer = bool(self.function(state))
            if self.writes:
                space.whole.write(state, trial)
            key, alike = (answer, frozenset(trial.writes.items())), space.where(trial.reads)
            self.answers[key] = self.answers.get(key, space.none) | alike
            unlike = ~alike
            self.unknown &= unlike
            left &= unlike
            space.runs += 1

    @property
    def yes(self):
        return self.answers.get((True, frozenset()), self.space.none)

    @property
    def no(self):
        return self.answers.get((False, frozenset()), self.space.none)


class Move:
    """Something that may happen wherever none of its objections holds. They are raised in order."""

    def __init__(self, space, objections, effect, idle=False):
        self.space, self.unknown, self.relation = space, space.every, None
        self.objections = [Lesson(space, objection) for objection in objections]
        self.effect, self.idle = Lesson(space, effect, writes=True), idle

    def learn(self, states):
        """Whether there was anything to learn in these states."""
        states &= self.unknown
        if not states.satisfiable():
            return False
        for objection in self.objections:
            objection.learn(states)
            states &= objection.no
        self.effect.learn(states)
        allowed = reduce(and_, (each.no for each in self.objections), self.space.every)
        refused = reduce(or_, (each.yes for each in self.objections), self.space.none)
        self.unknown = ~refused & (~allowed | self.effect.unknown)
        if states.satisfiable():
            self._relate(allowed)
        return states.satisfiable() and self.relation is not None

    def _relate(self, allowed):
        space, var = self.space, self.space.manager.var
        changes = {
            writes: states for (_, writes), states in self.effect.answers.items() if writes or self.idle
        }
        if not changes:
            return
        self.changed = {fact for writes in changes for fact, _ in writes}
        self.relation = space.none
        for writes, states in changes.items():
            writes = dict(writes)
            self.relation |= (
                states & space.where(writes, True) & space.unchanged(self.changed - writes.keys())
            )
        self.relation = self.relation.apply_exists(AND, allowed, space.loose)
        self.effect_key = self.relation, frozenset(self.changed)  # the same for moves that do the same
        bits = [v for fact in self.changed for v in space.variables[fact]]
        self._before = reduce(and_, map(var, bits), space.every)
        self._after = reduce(and_, (var(v + 1) for v in bits), space.every)
        self._back = BCDDFunction.make_substitution((v + 1, var(v)) for v in bits)
        self._forward = BCDDFunction.make_substitution((v, var(v + 1)) for v in bits)

    def leads_to(self, states):
        if self.relation is None:
            return self.space.none
        return states.apply_exists(AND, self.relation, self._before).substitute(self._back)

    def comes_from(self, states):
        return states.substitute(self._forward).apply_exists(AND, self.relation, self._after)
