from itertools import pairwise

import pytest
from django.urls import reverse

from blockdesk.engine.district_file import shipped_district
from blockdesk.games.held import live_game
from blockdesk.sim import dealing
from blockdesk.sim.records.scenarios import shipped_scenarios
from blockdesk.sim.work_ahead import Act, stints, work_ahead
from blockdesk.sim.world import World
from tests.conftest import Person
from tests.scripted_people import FIRST_JOB, IN_A_GROUP, Evening


def has_a_neighbour(state, hand, dealt):
    """Another person at the next office. Only a signalman needs one."""
    wires = [pair for pair in pairwise(map(state.name, state.offices)) if len({*pair} & {*hand}) == 1]
    return not wires or any({*pair} <= {*dealt} for pair in wires)


@pytest.mark.parametrize("key", shipped_scenarios())
def test_each_person_gets_a_hand_and_the_signalmen_about_equal_work(key):
    scenario = shipped_scenarios()[key]
    world = World.begin(shipped_district(scenario.district), scenario.setup)
    work = work_ahead(world.snapshot())
    for people in range(1, 12):
        hands = dealing.deal(world, work, people, scenario.rate)
        seats = [seat for hand in hands for seat in hand]
        assert (len(hands), len(set(seats))) == (people, len(seats))
        assert set(seats) <= set(world.seats())
        assert ("dispatcher" in seats) == (people >= 3)
        assert people == 1 or all(has_a_neighbour(world.state, hand, seats) for hand in hands)
    loads = [sum(act.seat in hand for act in work) for hand in dealing.deal(world, work, 4, 4)[1:]]
    assert max(loads) < 1.5 * min(loads)


@pytest.mark.parametrize("key", shipped_scenarios())
def test_four_people_dealt_seats_soon_have_a_job_and_none_is_long_idle(db, wall, key):
    evening = Evening(key, 4, wall)
    evening.play()
    assert max(person.first_job for person in evening.people) <= FIRST_JOB
    assert max(person.longest_spell for person in evening.people) < IN_A_GROUP


def test_one_person_waits_while_another_works_two_offices_in_turn_but_not_for_an_empty_hour():
    acts = [Act(0, "Ash", "62"), Act(0, "Cedar", "61"), Act(0, "Birch", "61"), Act(3600, "Birch", "2")]
    busy, other = stints(acts, {"Ash": 0, "Cedar": 0, "Birch": 1}, rate=4).values()
    assert (busy.waits, other.waits) == ([0, 0, 11], [10, 1, 0])


def joined(game):
    person = Person(game, "")
    person.get(reverse("games:join", args=[game.code]))
    return person


def deal(host, *people):
    players = live_game(host.game.key).players
    asked = {"player": [players[person.browser].pk for person in people]}
    return host.post(reverse("games:deal", args=[host.game.key]), asked, HTTP_HX_REQUEST="true")


def seats_of(person):
    seats = live_game(person.game.key).seats
    return [name for name, held in seats.items() if held.player.browser == person.browser]


def test_a_person_waiting_on_the_page_of_seats_is_named_to_the_host_and_taken_to_his_desk_once(game, host):
    pat, waits = joined(game), reverse("games:await_deal", args=[game.key])
    assert "HX-Redirect" not in pat.post(waits, {"name": "Pat"})
    assert "Pat" in host.desk().text
    deal(host, pat, host)
    assert pat.get(pat.post(waits)["HX-Redirect"]).context["seat"] in seats_of(pat)
    assert pat.get(reverse("games:seats", args=[game.key])).status_code == 200
    assert host.get(reverse("games:seats", args=[game.key]), follow=True).context["seat"] in seats_of(host)


def test_a_chosen_seat_is_kept_and_one_who_is_not_ticked_loses_his(game, host, sit):
    signalman, absent = sit(game, "Birch"), sit(game, "Cedar")
    dispatcher, screen = sit(game, "dispatcher"), signalman.look()
    deal(host, host, signalman, dispatcher)
    assert (seats_of(dispatcher), seats_of(absent)) == (["dispatcher"], [])
    assert ("Birch" in seats_of(signalman), screen.turned_away) == (True, False)
    assert set(live_game(game.key).world.state.people) == set(live_game(game.key).seats)


def test_the_host_is_told_when_nobody_is_ticked_or_the_seats_run_out(game, host):
    assert "Tick at least one" in deal(host).text
    assert "got none" in deal(host, *(joined(game) for _ in range(16))).text
