from pathlib import Path

import pytest
from msgspec.structs import replace

from blockdesk.engine import events
from blockdesk.engine.clock import DAY, HOUR, MINUTE, read_time
from blockdesk.engine.district_file import load_district
from blockdesk.engine.orders import parts as forms
from blockdesk.engine.state import DISPATCHER, HOST
from blockdesk.sim.records.scenarios import planning, shipped_scenarios
from blockdesk.sim.robots.dispatching.calling import MOST_IDLE
from blockdesk.sim.setup import Setup
from blockdesk.sim.simulate import Tally, simulate
from blockdesk.sim.world import Accepted, World

PRACTICE = load_district("practice.toml", Path(__file__).parents[2] / "drills")


class Game:
    def __init__(self, district=PRACTICE, people=(), start="8:00 am", trains=(), **options):
        self.log = []
        setup = Setup(start=read_time(start), trains=trains, **options)
        self.world = World.begin(district, setup, [lambda world, entry: self.log.append(entry)], people)

    def say(self, seat, line):
        result = self.world.act(seat, line)
        assert isinstance(result, Accepted), result.text

    def call(self, engine, station):
        self.say(DISPATCHER, f"call Eng {engine} at {station}")

    def wait(self, seconds):
        self.world.advance(self.world.now + seconds)
        assert not self.world.wrecked

    def until(self, time):
        self.wait(read_time(time) - self.world.now)

    def events(self, kind):
        return [entry.event for entry in self.log if isinstance(entry.event, kind)]

    def parts(self, kind):
        return [p for sent in self.events(events.OrderSent) for p in sent.parts if isinstance(p, kind)]

    def calls(self):
        listed = ((e.at, e.event.run) for e in self.log if isinstance(e.event, events.Listed))
        return [(at, run.engine, run.origin, run.cars) for at, run in listed if not run.heading]

    def arrivals(self):
        return {train.name for train in self.world.state.trains.values() if train.status == "arrived"}


def with_station(district, name, **changes):
    stations = tuple(replace(each, **changes) if each.name == name else each for each in district.stations)
    return replace(district, stations=stations)


def test_the_same_extras_are_called_with_and_without_helping_orders():
    games = [Game(extras_a_day=3, seed=5, system="none", helping_orders=each) for each in (True, False)]
    for game in games:
        game.wait(DAY - 1)
    assert len(games[0].calls()) == 3
    assert games[0].calls() == games[1].calls()


def test_a_person_is_left_a_few_engines_to_run_and_no_orders_are_written_for_him():
    game = Game(people=[DISPATCHER], extras_a_day=24)
    game.wait(8 * HOUR)
    assert len(game.calls()) == MOST_IDLE
    assert game.events(events.OrderSent) == []
    game.world.hand_to_robot(DISPATCHER)
    game.wait(MINUTE)
    assert len(game.parts(forms.RunExtra)) == MOST_IDLE


def test_nothing_is_called_or_written_when_robots_do_not_dispatch():
    game = Game(robots_dispatch=False, extras_a_day=24, trains=(1, 2))
    game.say(HOST, "late No 2 60 min")
    game.wait(3 * HOUR)
    assert game.calls() == game.events(events.OrderSent) == []


@pytest.mark.parametrize("line", [{"tracks": 2}, {"system": "controlled-manual"}])
def test_extras_get_no_meet_where_they_need_none(line):
    game = Game(**line)
    game.call(1201, "Ash")
    game.call(1202, "Elm")
    game.wait(2 * HOUR)
    assert game.parts(forms.Meet) == []
    assert game.arrivals() == {"Extra 1201 East", "Extra 1202 West"}


def test_no_meet_is_made_at_a_siding_too_short_for_the_train():
    game = Game(with_station(PRACTICE, "Cedar", siding=20))
    game.call(1201, "Ash")
    game.call(1202, "Elm")
    game.wait(2 * HOUR + 30 * MINUTE)
    assert [meet.at for meet in game.parts(forms.Meet)] == ["Birch"]
    assert len(game.arrivals()) == 2


def test_three_extras_each_way_all_get_through():
    game = Game(system="none")
    for engine in range(1201, 1207):
        game.call(engine, "Ash" if engine % 2 else "Elm")
        game.wait(4 * MINUTE)
    game.wait(5 * HOUR)
    ended = [
        each for each in game.events(events.Seen) if each.sight == "in the clear" and each.station in (0, 4)
    ]
    assert len({each.train for each in ended}) == 6


def test_form_31_is_used_where_the_district_demands_it():
    game = Game(replace(PRACTICE, restrict_by_31=True), trains=(1, 2))
    game.say(HOST, "late No 2 60 min")
    game.until("9:55 am")
    assert {sent.form for sent in game.events(events.OrderSent)} == {31}
    assert "No 1" in game.arrivals()


def test_a_second_train_gets_a_copy_of_a_run_late_order():
    game = Game(trains=(1, 2, 61))
    game.say(HOST, "late No 2 180 min")
    game.until("11:50 am")
    assert len(game.events(events.OrderSent)) == 1
    assert [copied.address.name for copied in game.events(events.OrderCopied)] == ["No 61"]
    assert game.arrivals() >= {"No 61"}


@pytest.mark.parametrize(("minutes", "orders"), [(90, 0), (300, 1)])
def test_the_baseline_helps_only_a_train_that_would_stand_three_hours(minutes, orders):
    game = Game(trains=(1, 2), helping_orders=False)
    game.say(HOST, f"late No 2 {minutes} min")
    game.until("12:00 pm")
    assert len(game.events(events.OrderSent)) == orders
    assert "No 1" in game.arrivals()


def test_the_baseline_does_not_leave_a_train_for_hours_where_no_operator_can_reach_it():
    district = with_station(PRACTICE, "Cedar", office=False)
    game = Game(district, trains=(1, 2), system="none", helping_orders=False)
    game.say(HOST, "late No 2 170 min")
    game.until("11:00 am")
    assert "No 1" in game.arrivals()


@pytest.mark.parametrize("helping", [True, False])
def test_a_train_that_keeps_an_office_open_past_its_hours_is_helped_there(helping):
    district = with_station(PRACTICE, "Cedar", hours=(read_time("1:00 am"), read_time("9:20 am")))
    game = Game(district, people=(DISPATCHER,), trains=(1, 2), helping_orders=helping)
    game.say(HOST, "late No 2 240 min")
    game.until("9:30 am")
    assert game.world.state.trains["1.0"].is_at(district.station_named("Cedar"))
    game.world.hand_to_robot(DISPATCHER)
    game.until("11:00 am")
    assert "No 1" in game.arrivals()


def test_a_meet_that_a_person_ordered_is_left_alone():
    game = Game(people=[DISPATCHER], trains=(1, 2))
    game.say(HOST, "late No 2 60 min")
    game.say(DISPATCHER, "order 19 to No 2 at Ash, No 1 at Elm: No 2 meet No 1 at Cedar")
    game.world.hand_to_robot(DISPATCHER)
    game.until("11:00 am")
    assert len(game.events(events.OrderSent)) == 1
    assert game.arrivals() == {"No 1", "No 2"}


def test_a_train_waiting_on_an_annulled_schedule_gets_a_copy():
    game = Game(people=[DISPATCHER], trains=(1, 2), helping_orders=False)
    game.say(DISPATCHER, "order 19 to Opr at Ash: No 2 due to leave Ash is annulled Ash to Elm")
    game.world.hand_to_robot(DISPATCHER)
    game.until("9:50 am")
    assert game.arrivals() == {"No 1"}


def test_an_order_lost_with_the_wire_is_made_void_and_written_again():
    game = Game(people=["Ash"])
    game.call(1201, "Ash")
    game.wait(MINUTE)
    game.say(HOST, "trouble wire Ash dispatcher")
    game.world.hand_to_robot("Ash")
    game.wait(10 * MINUTE)
    assert [ended.how for ended in game.events(events.OrderEnded)] == ["void"]
    game.say(HOST, "repair wire Ash dispatcher")
    game.wait(90 * MINUTE)
    assert game.arrivals() == {"Extra 1201 East"}


def test_an_extra_run_over_a_work_extras_limits_gets_the_work_order():
    game = Game(people=[DISPATCHER], system="none")
    game.call(292, "Birch")
    work = "Eng 292 works extra 8 01 am until 9 31 am between Birch and Cedar not protecting against extras"
    game.say(DISPATCHER, f"order 19 to Eng 292 at Birch: {work}")
    game.call(1201, "Ash")
    game.world.hand_to_robot(DISPATCHER)
    game.until("11:00 am")
    assert [copied.address.name for copied in game.events(events.OrderCopied)] == ["Eng 1201"]
    assert "Extra 1201 East" in game.arrivals()


def dawdling_extra(station, time):
    """No 2 is 20 minutes late, and an extra is called whose crew never goes."""
    game = Game(trains=(2,), start="8:30 am")
    game.say(HOST, "late No 2 20 min")
    game.until(time)
    game.call(1201, station)
    game.world.hand_to_person(game.world.state.trains[f"E1201.{game.world.now}"].crew, "slow crew")
    game.until("11:00 am")
    return game


def test_leave_to_run_ahead_that_is_not_used_is_annulled():
    game = dawdling_extra("Ash", "8:52 am")
    assert game.parts(forms.RunAhead)
    assert game.parts(forms.AnnulOrder)
    assert "No 2" in game.arrivals()


def test_a_crew_that_never_goes_does_not_hold_a_superior_train_for_ever():
    game = dawdling_extra("Cedar", "9:05 am")
    assert len(game.parts(forms.Wait)) == 2
    assert "No 2" in game.arrivals()


def test_a_train_ready_to_go_is_given_right_over_a_late_one_of_its_class():
    game = Game(trains=(61, 62), start="9:30 am", system="none")
    game.say(HOST, "late No 62 50 min")
    game.world.hand_to_person(DISPATCHER)
    game.until("10:52 am")
    game.world.hand_to_robot(DISPATCHER)
    game.until("1:00 pm")
    assert [(right.train, right.other) for right in game.parts(forms.RightOver)] == [("No 61", "No 62")]
    assert game.arrivals() == {"No 61", "No 62"}


def test_a_superior_train_is_not_held_again_and_again_for_one_that_has_not_been_heard_of():
    game = Game(trains=(61, 62), start="9:30 am", system="none", people=[DISPATCHER])
    game.say(HOST, "late No 62 50 min")
    game.until("10:00 am")
    game.say(HOST, "trouble stall No 61 150 min")
    game.world.hand_to_robot(DISPATCHER)
    game.until("12:15 pm")
    assert game.world.state.trains["62.0"].has_left(1)
    assert len(game.events(events.OrderSent)) <= 3


def test_a_late_first_class_train_is_not_laid_out_for_a_string_of_extras():
    """No 104 leaves Wagoner 45 minutes late, and can make up over 20 of them."""
    setup = shipped_scenarios()["late-limited"].setup
    more = [(read_time("8:50 am"), f"call Eng {engine} at Vian") for engine in (1330, 1332)]
    world = World.begin(load_district("wagoner"), planning(setup, [*setup.planned, *more]))
    world.advance(read_time("11:00 am"))
    limited = world.state.trains["104.0"]
    due = world.district.due(104, 0, limited.end).arrive
    assert limited.finished
    assert limited.finished_at - due < 25 * MINUTE


def test_a_restored_game_is_dispatched_just_as_the_first():
    game = Game(extras_a_day=12, trains=None, late_share=0.5, seed=3)
    game.wait(2 * HOUR)
    restored = World.restore(game.world.snapshot())
    game.wait(3 * HOUR)
    restored.advance(game.world.now)
    assert len(game.events(events.OrderSent)) > 2
    assert restored.state.orders == game.world.state.orders
    assert restored.sequence == game.world.sequence


def test_helping_orders_save_a_wagoner_day_at_least_three_tenths_of_its_delay():
    setup = Setup(start=0, seed=1, system="none", extras_a_day=4, late_share=0.25)
    helped, baseline = (
        simulate(load_district("wagoner"), replace(setup, helping_orders=each)) for each in (True, False)
    )
    for tally in (helped, baseline):
        assert (tally.wrecks, tally.violations, tally.stuck, tally.extras_run) == (0, 0, {}, 4)
    assert helped.delay_minutes <= 0.7 * baseline.delay_minutes


def test_no_train_is_held_three_hours_for_the_sake_of_extras():
    """Sixteen extras a day, with trouble. No 167 comes to Fort Gibson early on the second morning."""
    setup = Setup(start=0, seed=901, extras_a_day=16, late_share=0.25, troubles_a_day=6)
    tally = Tally(ends=DAY + 6 * HOUR)
    world = World.begin(load_district("wagoner"), setup, [tally])
    while world.now < tally.ends:
        world.advance(world.now + 15 * MINUTE)
        tally.look_for_stuck(world)
    assert (tally.stuck, tally.wrecks, tally.violations) == ({}, 0, 0)
    assert tally.extras_run > 10
