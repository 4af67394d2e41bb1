import re
from itertools import pairwise

import pytest
from django.urls import reverse

from blockdesk.engine import events
from blockdesk.engine.clock import HOUR, read_time
from blockdesk.games import store
from blockdesk.games.held import live_game
from blockdesk.games.live import pace
from blockdesk.games.models import Game
from blockdesk.games.records import copying
from blockdesk.games.records.history import History
from blockdesk.sim.setup import Setup
from tests.factories import GameFactory
from tests.scripted_people import ALONE, FIRST_JOB, Evening

START = read_time("7:00 am")  # nearly three hours before No 62
NEW_GAME = {"district": "practice", "start": "9:50 am", "rate": "4"}


def quiet_game(paced=True, **options):
    return GameFactory(setup=Setup(start=START, trains=(62,), **options), paced=paced)


def test_the_clock_hurries_to_a_persons_first_job_and_eases_on_it(sit, wall):
    birch = sit(quiet_game(), "Birch")
    screen, times = birch.look(), []
    while "asks for the block" not in screen.panels["waiting"] and len(times) < 80:
        wall.passes(0.25)
        times.append(screen.anchor[0])
    asked = next(entry for entry in store.entries(Game.objects.get()) if isinstance(entry.event, events.Sent))
    assert len(times) < 80
    assert all(earlier <= later for earlier, later in pairwise(times))
    assert (screen.anchor[1], screen.anchor[0] - asked.at < 10) == (4, True)
    wall.passes(60)
    assert screen.anchor[1] == 4


@pytest.mark.parametrize(
    ("seat", "options"), [("host", {}), ("Birch", {"paced": False}), ("Birch", {"layout": True})]
)
def test_it_keeps_its_rate_with_nobody_seated_when_steady_and_on_a_layout(sit, wall, seat, options):
    person = sit(quiet_game(**options), seat)
    person.look()
    wall.passes(30)
    assert live_game(person.game.key).time() == pytest.approx(START + 120)


def test_a_person_who_touches_his_desk_holds_the_clock_for_a_while(sit, wall):
    dispatcher = sit(quiet_game(), "dispatcher")
    screen = dispatcher.look()
    dispatcher.post(reverse("games:hold", args=[dispatcher.game.key, "dispatcher"]))
    wall.passes(pace.HOLD - 1)
    assert screen.anchor[1] == 4
    wall.passes(2)
    assert "Hurrying" in screen.panels["status"]


def test_a_pause_does_not_count_toward_hurrying(sit, wall):
    game = quiet_game()
    host, screen = sit(game, "host"), sit(game, "Birch").look()
    host.control(paused="on")
    wall.passes(10)
    host.control(paused="off")
    wall.passes(pace.READING + 2)
    assert screen.anchor[0] < START + HOUR // 6


@pytest.mark.parametrize(
    ("chosen", "paced"), [({}, True), ({"pace": "steady"}, False), ({"layout": "on"}, False)]
)
def test_a_game_from_the_lobby_is_paced_unless_its_host_says_not(client, db, chosen, paced):
    client.post(reverse("games:start"), NEW_GAME | chosen)
    assert Game.objects.get().paced == paced


def test_a_rate_with_a_half_runs_is_shown_and_is_kept_in_the_games_file(sit, wall):
    host = sit(quiet_game(), "host")
    screen, live = host.look(), live_game(host.game.key)
    host.control(rate="2.5")
    wall.passes(20)
    assert (live.time(), "Clock 2.5×" in screen.panels["status"]) == (pytest.approx(START + 50), True)
    with live.reading():
        opened = copying.open_file(copying.as_file(History.of(live)), "another").game
    assert (opened.rate, opened.paced) == (2.5, True)
    host.control(rate="8")
    assert "Clock 8×" in screen.panels["status"]


def test_the_lobby_takes_any_rate_in_halves_and_says_why_not_another(client, db):
    assert "wholes or halves" in client.post(reverse("games:start"), NEW_GAME | {"rate": "3.3"}).text
    client.post(reverse("games:start"), NEW_GAME | {"rate": "7.5"})
    assert Game.objects.get().rate == 7.5


@pytest.mark.parametrize("seat", ["Gore", "dispatcher", "crew:105.0"])
def test_a_lone_player_soon_has_a_job_and_is_never_long_idle(db, wall, seat):
    evening = Evening("late-limited", [seat], wall)
    evening.play(seconds=60)
    (person,) = evening.people
    assert (person.first_job <= FIRST_JOB, person.longest_spell < ALONE) == (True, True)


def test_the_clock_does_not_hurry_past_wrapping_up_for_a_person_who_is_alone(sit, wall):
    birch = sit(GameFactory(setup=Setup(start=read_time("9:50 am"), trains=(62,)), paced=True), "Birch")
    screen, live = birch.look(), live_game(birch.game.key)
    while "markers" not in screen.panels["waiting"]:
        asked = re.search('data-next="(.*?)"', screen.panels["waiting"])
        assert birch.say(asked[1]).accepted if asked else not wall.passes(1)
    began = live.time()
    wall.passes(2 * pace.RESTLESS_AFTER)
    assert live.time() - began == pytest.approx(2 * pace.RESTLESS_AFTER * 4)
