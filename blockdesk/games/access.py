"""Who may see and do what in a game. Pages, fragments and sockets all ask here."""

from __future__ import annotations

from typing import TYPE_CHECKING

from blockdesk.games.registry import DESKS
from blockdesk.games.seats import HOST, WATCH

if TYPE_CHECKING:
    from blockdesk.games.live import LiveGame


def is_host(live: LiveGame, browser: str) -> bool:
    player = live.players.get(browser)
    return player is not None and player.is_host


def may_play(live: LiveGame, browser: str) -> bool:
    player = live.players.get(browser)
    return player is not None and (player.plays or player.is_host)


def may_act(live: LiveGame, browser: str, seat: str) -> bool:
    if seat == HOST:
        return is_host(live, browser)
    held = live.seats.get(seat)
    return held is not None and held.player.browser == browser


def may_see(live: LiveGame, browser: str, seat: str) -> bool:
    if seat.startswith(WATCH):
        player = live.players.get(browser)
        return seat in DESKS and player is not None and (player.watches or player.is_host)
    return may_act(live, browser, seat)
