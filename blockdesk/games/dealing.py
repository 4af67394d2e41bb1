"""Dealing the seats: who gets which hand, and getting him to it."""

from blockdesk.games import play
from blockdesk.games.live import LiveGame
from blockdesk.sim import dealing
from blockdesk.sim.work_ahead import work_ahead


def deal_seats(live: LiveGame, browsers: list[str]) -> str:
    """Any seat that is not dealt to one of these people goes to a robot. Gives what to tell the host.

    Robots try out the hours ahead first, so call it outside `changing`.
    """
    with live.reading():
        if live.game.ended or live.world.wrecked:
            return "This game is over."
        if not browsers:
            return "Tick at least one person to deal to."
        hands = dealing.deal(live.world, work_ahead(live.world.snapshot()), len(browsers), live.game.rate)
        with live.changing():
            _seat_afresh(live, _who_gets(live, browsers, hands))
    left_out = len(browsers) - len(hands)
    return f"There were seats for {len(hands)}, so {left_out} got none." if left_out else ""


def _who_gets(live: LiveGame, browsers: list[str], hands: list[dealing.Hand]) -> dict[str, str]:
    """Each seat's browser. Whoever has chosen a seat gets the hand that it is in, if he can."""
    waiting, owners = sorted(browsers, key=lambda browser: live.players[browser].pk), {}

    def chooser(hand: dealing.Hand) -> str | None:
        holders = (live.seats[seat].player.browser for seat in hand if seat in live.seats)
        return next((browser for browser in holders if browser in waiting), None)

    for number, hand in enumerate(hands):
        if browser := chooser(hand):
            owners[number] = browser
            waiting.remove(browser)
    for number in range(len(hands)):
        if number not in owners:
            owners[number] = waiting.pop(0)
    return {seat: owners[number] for number, hand in enumerate(hands) for seat in hand}


def _seat_afresh(live: LiveGame, holders: dict[str, str]) -> None:
    for name, held in list(live.seats.items()):
        if holders.get(name) != held.player.browser:
            play.free_seat(live, name)
    at_a_desk = {held.player.browser for name, held in live.seats.items() if live.screens.shows(name)}
    for name, browser in holders.items():
        play.take_seat(live, browser, name)
        play.be_present(live, name)
    live.game.players.update(dealt=False)
    live.game.players.filter(browser__in=set(holders.values()) - at_a_desk).update(dealt=True)
    live.reseat()


def take_up_deal(live: LiveGame, browser: str) -> str:
    """The seat to take a person to, the first time that he asks after a deal."""
    if not live.players[browser].dealt:
        return ""
    play.admit(live, browser, dealt=False)
    return next((name for name, held in live.seats.items() if held.player.browser == browser), "")
