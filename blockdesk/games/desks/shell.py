"""The panels that every desk has."""

from typing import Any

from blockdesk.engine.clock import show_date
from blockdesk.engine.state import DISPATCHER
from blockdesk.games.desks.desk import Desk
from blockdesk.games.desks.panels import PANELS, Panel
from blockdesk.games.desks.purposes import purpose_of
from blockdesk.games.help import CHOICES
from blockdesk.games.live.clock import FASTEST, plain_rate
from blockdesk.games.live.lead import is_led, lead_of, rate_of
from blockdesk.games.seats import kind_of, sees_whole_line
from blockdesk.sim.robots.dispatching.calling import idle_engines


def panels_of(desk: Desk) -> list[Panel]:
    if purpose_of(desk.game).page:
        return list(purpose_of(desk.game).panels)
    shell = [STATUS] if sees_whole_line(desk.seat) else [STATUS, WAITING, HELP, CALLS]
    return [*PANELS[kind_of(desk.seat)].values(), *shell, *purpose_of(desk.game).panels]


def _status(desk: Desk) -> dict[str, Any]:
    game, rate = desk.game, rate_of(desk.game)
    return {
        "date": show_date(desk.now),
        "ended": game.ended,
        "paused": game.paused,
        "rate": plain_rate(round(max(rate, game.running_at), 2)),
        "paced": game.paced,
        "hurrying": rate < game.running_at == FASTEST,
        "slowed": 0 < game.running_at < rate,
        "wrecked": desk.wrecked,
        "has_clock": desk.held_by_host and not (game.kiosk or game.ended or is_led(game)),
    }


def _waiting(desk: Desk) -> dict[str, Any]:
    if desk.game.ended:
        return {"ended": True}
    if desk.wrecked or not desk.hints:  # Not even that something is waiting.
        return {"unassisted": desk.unassisted, "wrecked": desk.wrecked, "rules_only": True}
    things = list(dict.fromkeys(step.why for step in desk.waiting))
    if not things:
        if engines := _engines_to_run(desk):
            return {"engines": engines}
        if lead_of(desk.game):
            return {}
        return {"paced": desk.game.paced, "may_skip": desk.held_by_host and not desk.game.kiosk}
    return {
        "first": things[0],
        "more": len(things) - 1,
        "line": desk.line_for(desk.waiting[0]),
        "ring": desk.help == "ring",
    }


def _engines_to_run(desk: Desk) -> list[str]:
    """No one key deals with these, since where each runs is the dispatcher's choice."""
    if desk.seat != DISPATCHER:
        return []
    return [train.name for train in idle_engines(desk.dispatcher_view.reported)]


def _calls(desk: Desk) -> dict[str, Any]:
    return {"calls": desk.calls, "telephone": desk.district.telephone, "hints": desk.hints}


def _help(desk: Desk) -> dict[str, Any]:
    if desk.fixed_help or desk.game.ended or desk.wrecked:
        return {}
    return {"chosen": desk.help, "choices": CHOICES}


STATUS = Panel("status", "games/panels/status.html", _status)
WAITING = Panel("waiting", "games/panels/waiting.html", _waiting, urgent=True)
HELP = Panel("help", "games/panels/help.html", _help)
CALLS = Panel("calls", "games/panels/calls.html", _calls)
