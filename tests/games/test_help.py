import pytest
from django.urls import reverse

from blockdesk.engine.clock import read_time
from blockdesk.games import play
from blockdesk.games.held import HELD, live_game
from blockdesk.games.registry import PURPOSES, Purpose
from blockdesk.sim.setup import Setup
from tests.factories import GameFactory


def choose(person, help):
    url = reverse("games:help", args=[person.game.key, person.seat])
    return person.post(url, {"help": help}, HTTP_HX_REQUEST="true")


@pytest.mark.parametrize(
    ("help", "prompts", "rings"), [("ring", True, True), ("line", True, False), ("rules", False, False)]
)
def test_a_persons_help_changes_his_open_desk_and_outlasts_a_restart(game, neighbour, help, prompts, rings):
    screen = neighbour.look()
    play.skip(live_game(game.key))
    choose(neighbour, help)
    HELD.clear()
    for html in (screen.panels["waiting"], neighbour.desk().text):
        assert ("asks for the block" in html, "data-next" in html) == (prompts, prompts)
        assert ("data-ring" in html) == rings


def test_one_persons_help_is_not_anothers(signalman, neighbour):
    choose(neighbour, "rules")
    assert "No hints" in neighbour.desk().text
    assert "No hints" not in signalman.desk().text


def test_by_the_rules_only_a_mistake_is_still_refused(signalman):
    choose(signalman, "rules")
    assert "Refused" in signalman.say("signal east clear for No 62").text


def test_by_the_rules_only_the_sill_does_not_say_that_a_train_must_wait(sit):
    game = GameFactory(setup=Setup(start=read_time("8:40 am"), trains=(1, 2)))
    live = live_game(game.key)
    with live.changing():
        live.world.act("host", "late No 2 10 min")
        while not any(t.word == "waiting" and t.near_station for t in live.world.state.on_the_road()):
            live.world.advance(live.world.next_due())
        held = next(t for t in live.world.state.on_the_road() if t.word == "waiting")
    signalman = sit(game, live.world.state.name(held.next_station))
    assert "must wait" in signalman.desk().text
    choose(signalman, "rules")
    assert "must wait" not in signalman.desk().text


def test_a_purpose_can_fix_the_help_and_then_there_is_no_choice(sit, monkeypatch):
    monkeypatch.setitem(PURPOSES, "test", Purpose(help=lambda game: "rules"))
    signalman = sit(GameFactory(purpose="test"), "Ash")
    choose(signalman, "ring")
    page = signalman.desk().text
    assert ("No hints" in page, "Show me each key" in page) == (True, False)


def test_an_unknown_help_is_refused_by_name(signalman):
    answer = choose(signalman, "everything")
    assert (answer.status_code, "ring, line, rules" in answer.text) == (400, True)


def test_the_dispatchers_desk_is_not_all_quiet_while_an_engine_has_no_order(game, sit):
    dispatcher = sit(game, "dispatcher")
    screen = dispatcher.look()
    assert dispatcher.say("call Eng 1201 at Ash").accepted
    assert "Eng 1201 has no order" in screen.panels["waiting"]
    assert dispatcher.say("order 19 to Eng 1201 at Ash: Eng 1201 run extra Ash to Birch").accepted
    assert "has no order" not in screen.panels["waiting"]
