"""The search of every state, on one block. `python -m tests.bench.every_state` searches two."""

import pytest

from blockdesk.engine.commands import Command
from blockdesk.engine.orders.drafting import Draft
from tests.safety.cases import Case
from tests.safety.commands import NOT_TRIED, every_command
from tests.safety.plain import Plain, wander
from tests.safety.search import Search

PASSENGER_TRAINS = ("passenger", "passenger")
MIXED = ("passenger", "freight")


@pytest.mark.parametrize(("system", "opposing"), [("manual", True), ("controlled-manual", False)])
def test_one_block_has_no_wreck_and_holds_every_state_that_the_plain_engine_wanders_to(system, opposing):
    case = Case(system, opposing, short=True)
    search = Search(case, [PASSENGER_TRAINS])
    assert search.run() is None
    assert search.both_arrive(PASSENGER_TRAINS)
    visited = set()
    for seed in range(3):
        for plain in wander(case, PASSENGER_TRAINS, seed, moves=200):
            assert search.has_reached(plain.state, plain.places), plain.story[-1]
            visited.add(plain.places)
    assert len(visited) > 3


@pytest.mark.parametrize("opposing", [True, False])
def test_without_rule_317_a_wreck_is_found_that_the_plain_engine_has_too(opposing):
    case = Case("manual", opposing, short=True, without_317=True)
    way = Search(case, [MIXED]).run().way
    assert Plain(case, MIXED).ends_in_a_wreck(way)
    assert not Plain(Case("manual", opposing, short=True), MIXED).ends_in_a_wreck(way)


def kinds_of(kind):
    return {each for sub in kind.__subclasses__() for each in kinds_of(sub)} or {kind}


def test_every_command_of_a_seat_is_tried_or_named_as_outside_the_bounds():
    state, _ = Case("manual", True).opening(MIXED)
    tried = {type(command) for command in every_command(state)}
    left = {kind for kind in kinds_of(Command) - tried if kind.__module__.startswith("blockdesk.engine")}
    assert {kind for kind in left if not issubclass(kind, (*NOT_TRIED, Draft))} == set()
