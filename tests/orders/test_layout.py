"""Orders reach real crews: the paper, the books and the debrief of a layout night."""

import pytest
from django.urls import reverse

from blockdesk.engine.clock import read_time
from blockdesk.games import store
from blockdesk.games.held import live_game
from blockdesk.games.live.clock import GONE
from blockdesk.sim.setup import Setup
from orders.models import RegisterEntry, SheetNote, SheetTrain, TrainOrder
from stations.models import BlockRecord
from tests.factories import GameFactory

WAIT = "No 62 wait at Ash until 10 15 am"


@pytest.fixture
def game(db, wall):
    return GameFactory(setup=Setup(start=read_time("9:48 am"), layout=True, trains=(62,)))


@pytest.fixture
def host(game, sit):
    host = sit(game, "host")
    host.look()
    return host


@pytest.fixture
def dispatcher(game, sit, host, run):
    """He has an order complete at Ash, where No 62 is made up."""
    dispatcher = sit(game, "dispatcher")
    dispatcher.look()
    assert dispatcher.say(f"order 19 to No 62 at Ash: {WAIT}").accepted
    run(game, 1)
    assert dispatcher.say("complete 1").accepted
    run(game, 4)
    return dispatcher


def papers(person, office="Ash"):
    return person.get(reverse("orders:crew_papers", args=[person.game.key, office, "62.0"]))


def test_the_host_prints_a_robots_orders_and_the_page_waits_for_the_clearance(game, host, dispatcher, run):
    assert 'data-hand-up="see No 62 take orders"' in host.screen.panels["sightings"]
    early = papers(host).text
    assert (WAIT in early, "Clearance Card" in early, "every 1s" in early) == (True, False, True)
    assert host.say("see No 62 take orders").accepted
    run(game, 15)
    ready = papers(host).text
    assert (ready.count(WAIT), "Clearance Card" in ready, "every 1s" in ready) == (1, True, False)


def test_an_operator_prints_his_own_copy_and_no_other_offices(game, sit, dispatcher):
    ash, birch = sit(game, "Ash"), sit(game, "Birch")
    copy = reverse("orders:order", args=[game.key, 1, 1])
    assert ash.say("deliver 1 to No 62").accepted
    assert "Print clearance and orders for No 62" in ash.desk().text
    assert WAIT in papers(ash).text and WAIT in ash.get(copy).text
    assert (papers(birch).status_code, birch.get(copy).status_code) == (403, 403)
    assert WAIT not in papers(birch, "Birch").text


def test_a_sleeping_phone_keeps_its_train(game, sit, host, wall):
    sit(game, "crew:62.0")
    wall.passes(2 * GONE)
    assert "crew:62.0" in live_game(game.key).world.state.people


def test_only_a_simulated_train_can_be_handed_to_a_robot(game, sit):
    simulated = GameFactory(setup=Setup(start=read_time("9:48 am"), trains=(62,)))
    real, other = (sit(each, "crew:62.0").desk().text for each in (game, simulated))
    assert ("Give up this train" in real, "Hand back to the robot" in real) == (True, False)
    assert "Hand back to the robot" in other


def books(game):
    sheet, line = SheetTrain.objects.get(game=game), BlockRecord.objects.get(station=0, run="62.0")
    register = RegisterEntry.objects.get(station=0)
    return TrainOrder.objects.get().ended, list(sheet.times), bool(line.departed), bool(register.departed)


def test_an_offence_is_in_the_books_and_the_debrief_until_it_is_taken_back(game, host, dispatcher, run):
    told = "before its time of 10:15 am, against order No 1"
    assert host.say("see No 62 take orders").accepted
    run(game, 10)
    assert host.say("see No 62 passed at Ash").accepted
    run(game, 1)
    assert books(game) == ("violated", ["0"], True, True)
    assert told in dispatcher.screen.panels["offences"]
    assert told in host.get(reverse("records:debrief", args=[game.key])).text

    assert dispatcher.say("retract No 62 passed at Ash").accepted
    assert books(game) == ("", [], False, False)
    assert told not in dispatcher.screen.panels["offences"]
    assert told not in host.get(reverse("records:debrief", args=[game.key])).text
    assert SheetNote.objects.order_by("pk").last().text == "Taken back: No 62 passed at Ash"

    live = live_game(game.key)
    folded = store.world_at(live.game, live.world.sequence).state
    assert (folded.trains, folded.offices) == (live.world.state.trains, live.world.state.offices)
    assert b"# Checked" in host.get(reverse("records:drill", args=[game.key])).content


def test_a_crews_report_from_a_siding_with_no_office_goes_on_the_sheet(game, sit, dispatcher, run):
    crew = sit(game, "crew:62.0")
    assert crew.say("report in the clear at Dogwood").accepted
    run(game, 1)
    assert SheetTrain.objects.get(game=game).times["3"][0] is not None
    assert dispatcher.desk().status_code == crew.desk().status_code == 200


def test_a_game_with_simulated_trains_takes_none_of_these_lines(db, sit):
    game = GameFactory()
    dispatcher, crew = sit(game, "dispatcher"), sit(game, "crew:62.0")
    assert not dispatcher.say("os No 62 passed at Ash").accepted
    assert not any(crew.say(line).accepted for line in ("report passed at Ash", "take orders"))
    assert "OS by telephone" not in dispatcher.desk().text
