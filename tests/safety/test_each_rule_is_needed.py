"""Switch any one rule function off, and a drill fails."""

from pathlib import Path

import pytest

from blockdesk.engine.decide import Refusal, decide
from blockdesk.engine.district_file import load_district
from blockdesk.engine.events import Violated
from blockdesk.engine.rules.registry import RULES, switched_off
from blockdesk.sim import world
from blockdesk.sim.drills.player import DrillFailure, Player
from blockdesk.sim.drills.script import read_script

DRILLS = sorted((Path(__file__).parents[1] / "drills").rglob("*.drill"))


def play_to_last_refusal(drill):
    script = read_script(drill.read_text(encoding="utf-8"), lambda name: load_district(name, drill.parent))
    while "->" not in script.lines[-1].text:
        script.lines.pop()
    Player(script).play()


def outcome(state, command):
    try:
        result = decide(state, command)
    except (LookupError, AssertionError, AttributeError, TypeError, ValueError):
        return None  # the rules behind a firm one take it for granted
    if isinstance(result, Refusal):
        return "refused", result.rules
    return [event.rules for event in result if isinstance(event, Violated)]


@pytest.fixture(scope="module")
def drills_by_rule():
    """For each rule function, the drills in which it alone changes the answer to a person's command."""
    found = {}

    def watching(state, command, strictly=False):
        if not strictly and (refused := outcome(state, command)):
            for rule in [each for each in RULES if _may_judge(each, command)]:
                with switched_off(lambda each, rule=rule: each is rule):
                    if outcome(state, command) != refused:
                        found.setdefault(rule.check, {})[drill] = None
        return decide(state, command, strictly)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(world, "decide", watching)
        for drill in DRILLS:
            if "->" in drill.read_text(encoding="utf-8"):
                play_to_last_refusal(drill)
    return found


def _may_judge(rule, command):
    return isinstance(command, rule.commands) or any(kind.__name__ == "Draft" for kind in rule.commands)


def fails(drill):
    try:
        play_to_last_refusal(drill)
    except (DrillFailure, LookupError, AssertionError, AttributeError, TypeError, ValueError):
        return True
    return False


@pytest.mark.parametrize("rule", list(RULES), ids=lambda rule: rule.check.__name__)
def test_a_drill_fails_without_this_rule(rule, drills_by_rule):
    with switched_off(lambda each: each is rule):
        assert any(map(fails, drills_by_rule.get(rule.check, ()))), "add a drill that only this rule refuses"
