import pytest

from blockdesk.engine import events
from blockdesk.engine.clock import DAY, HOUR
from blockdesk.engine.district_file import shipped_district
from blockdesk.sim.records.scenarios import planning, rehearse, shipped_scenarios
from blockdesk.sim.setup import Setup
from blockdesk.sim.simulate import Tally
from blockdesk.sim.world import World


@pytest.mark.parametrize("key", ["late-limited", "fog-on-the-river", "over-the-hill"])
def test_robots_bring_every_train_through_a_shipped_scenario_and_all_its_plan_happens(key):
    scenario, log = shipped_scenarios()[key], []
    setup = scenario.setup
    tally = Tally(ends=setup.start + 4 * HOUR)
    world = World.begin(
        shipped_district(scenario.district), setup, [tally, lambda _, entry: log.append(entry)]
    )
    world.advance(setup.start + 9 * HOUR)
    assert [(e.at, e.event.line) for e in log if isinstance(e.event, events.Typed)] == list(setup.planned)
    assert (tally.wrecks, tally.violations) == (0, 0)
    assert [train.name for train in world.state.on_the_road() if tally.counts(train)] == []


def test_a_plan_runs_on_past_midnight():
    setup = planning(Setup(start=23 * HOUR), [(HOUR, "repair fog"), (23 * HOUR, "trouble fog")])
    assert setup.planned == ((23 * HOUR, "trouble fog"), (DAY + HOUR, "repair fog"))


def test_a_rehearsal_finds_trouble_that_comes_too_late_and_the_game_passes_over_it():
    district, setup = shipped_district("practice"), planning(Setup(), [(10 * HOUR, "trouble hot box No 2")])
    assert rehearse(district, setup) == {(10 * HOUR, "trouble hot box No 2"): "No 2 has finished its run."}
    world = World.begin(district, setup)
    world.advance(11 * HOUR)
    assert [train for train in world.state.trains.values() if train.defect] == []
