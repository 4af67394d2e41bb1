"""The search of every state, on one block. `python -m tests.bench.every_state` searches two."""

import pytest

from tests.safety.search import Case, Search, is_rule_317


@pytest.mark.parametrize(("system", "opposing"), [("manual", True), ("controlled-manual", False)])
def test_no_wreck_can_be_reached_on_one_block(system, opposing):
    result = Search(Case(system, opposing, ("passenger", "passenger"), short=True)).run()
    assert result.wreck == []
    assert result.both_arrive


@pytest.mark.parametrize("opposing", [True, False])
def test_a_wreck_is_reached_without_rule_317(opposing):
    case = Case("manual", opposing, ("passenger", "freight"), short=True)
    assert Search(case).run(without=is_rule_317).wreck
