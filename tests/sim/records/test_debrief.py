from blockdesk.sim.records.debrief import debrief
from tests.sim.records.games import FALSE_TWO, drilled

NO_62 = "district practice\ntrains No 62\nstart 9:45 am\n"


def accounts_of(text):
    game = drilled(text)
    return debrief(game.empty(), game.log, game.world.now).accounts


def delays(accounts):
    return {seat: dict(account.delays) for seat, account in accounts.items() if account.delay}


def test_a_signalman_who_does_not_answer_is_charged_for_the_train_held_at_the_station_before():
    accounts = accounts_of(
        NO_62 + "seats Birch, Cedar\nat 10:12 am\nwait 1 sec\nleave Birch\nleave Cedar\nat 1:00 pm"
    )
    assert delays(accounts) == {"Birch": {"No 62": 12}}  # It was due out at 10:00.
    assert [accounts[seat].train_names for seat in ("Ash", "Elm", "dispatcher", "crew:62.0")] == [
        ["No 62"]
    ] * 4


def test_a_crew_that_sits_still_is_charged_and_the_signalman_is_not():
    assert delays(accounts_of(NO_62 + "seats No 62, Birch\nat 10:05 am\nwait 1 sec")) == {
        "crew:62.0": {"No 62": 5}
    }


def test_a_late_start_is_charged_to_nobody():
    assert delays(accounts_of(NO_62 + "seats Birch, dispatcher\nlate No 62 40 min\nat 10:39 am")) == {}


def test_an_engine_left_without_orders_is_charged_to_the_dispatcher():
    accounts = accounts_of("district practice\ntrains none\nseats dispatcher\ncall Eng 9 at Ash\nwait 40 min")
    assert list(delays(accounts)) == ["dispatcher"]


def test_refusals_and_broken_rules_go_to_the_seat_whose_act_it_was():
    refused = accounts_of(NO_62 + "seats Ash\nat 9:55 am\nAsh: signal east clear for No 62 -> refused 317")[
        "Ash"
    ]
    assert ([fault.line for fault in refused.refused], refused.broken) == (
        ["signal east clear for No 62"],
        [],
    )
    accounts = accounts_of(FALSE_TWO)
    assert [fault.line for fault in accounts["Birch"].broken] == ["clearance Extra 1302 West"]
    assert (accounts["dispatcher"].orders, accounts["Ash"].broken) == (2, [])
