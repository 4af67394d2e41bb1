import pytest

from blockdesk.engine import events
from blockdesk.engine.clock import HOUR, MINUTE, read_time
from blockdesk.engine.district_file import shipped_district
from blockdesk.engine.orders.forecast import forecast, meetings
from blockdesk.sim.setup import Setup
from blockdesk.sim.world import Accepted, World


def begin(district, start, **setup):
    return World.begin(
        shipped_district(district), Setup(start=read_time(start), robots_dispatch=False, **setup)
    )


def expected_meets(world):
    found = meetings(world.state, forecast(world.state))
    return {frozenset((m.one.name, m.other.name)): world.state.name(m.station) for m in found}


@pytest.mark.parametrize("district", ["wagoner", "ozark"])
def test_trains_on_time_are_expected_within_five_minutes_of_when_they_come(district):
    world, came = begin(district, "7:00 am"), {}

    def note(world, entry):
        if isinstance(entry.event, events.Seen) and entry.event.sight == "left":
            came[entry.event.train, entry.event.station] = entry.at

    courses = forecast(world.state)
    world.listeners.append(note)
    world.advance(world.now + 5 * HOUR)
    errors = [abs(courses[train].leaves[at] - time) for (train, at), time in came.items()]
    assert len(errors) > 20 and max(errors) <= 5 * MINUTE


def test_a_run_late_order_moves_the_meet_for_a_train_that_holds_it():
    world, pair = begin("practice", "9:40 am", trains=(61, 62)), frozenset(("No 61", "No 62"))
    world.act("host", "late No 62 45 min")
    assert expected_meets(world) == {pair: "Cedar"}
    order = "order 19 to No 62 at Ash, No 61 at Elm: No 62 run 55 mins late Ash to Elm"
    assert isinstance(world.act("dispatcher", order), Accepted)
    assert expected_meets(world) == {pair: "Birch"}


def test_an_engine_starts_back_only_after_it_is_in():
    world = begin("practice", "3:00 pm", trains=())
    world.act("dispatcher", "call eng 9 at Ash")
    world.act("dispatcher", "order 19 to Eng 9 at Ash: Eng 9 run extra Ash to Cedar and return to Ash")
    out, back = forecast(world.state).values()
    assert world.now < out.arrives[2] < back.leaves[2] < back.arrives[0]


def test_a_train_that_no_one_has_reported_is_reckoned_from_where_it_began():
    world = begin("practice", "9:50 am", trains=(62,))
    world.advance(read_time("10:30 am"))
    train = world.state.trains["62.0"]
    assert forecast(world.state)[train.id].points()[0] == (train.report.left, 1)
    train.report = None
    assert forecast(world.state)[train.id].points()[0] == (world.now, 0)


def test_a_train_is_not_expected_at_an_open_office_that_has_not_reported_it():
    world = begin("practice", "9:50 am", trains=(62,))
    world.advance(read_time("10:45 am"))
    assert world.state.trains["62.0"].report.station == 2
    world.state.now = read_time("11:50 am")
    course = forecast(world.state)["62.0"]
    assert course.arrives[3] < world.now == course.arrives[4]


def test_a_train_ordered_to_wait_for_another_is_expected_to():
    world = begin("practice", "9:50 am", trains=(61, 62))
    order = "order 19 to No 62 at Ash, No 61 at Elm: No 62 wait at Birch until 11 30 am for No 61"
    assert isinstance(world.act("dispatcher", order), Accepted)
    assert expected_meets(world) == {frozenset(("No 61", "No 62")): "Birch"}
