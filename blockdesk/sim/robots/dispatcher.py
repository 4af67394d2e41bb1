"""The robot dispatcher's own initiative: calling extras and writing orders.

He keeps nothing in his head between turns, so a person can take the seat or give it back at any moment.
"""

from blockdesk.engine import events
from blockdesk.engine.clock import MINUTE, Time
from blockdesk.engine.state import DISPATCHER, Railroad
from blockdesk.sim.robots.dispatching.calling import call_extras
from blockdesk.sim.robots.dispatching.extras import run_idle_engines
from blockdesk.sim.robots.dispatching.helping import help_trains
from blockdesk.sim.robots.dispatching.upkeep import keep_the_book
from blockdesk.sim.robots.dispatching.writing import Give
from blockdesk.sim.setup import Setup

_ROUND = 5 * MINUTE  # how often he looks over the sheet
_NEWS = (events.MadeReady, events.Delayed, events.WireChanged, events.SeatLeft)


def is_news(event: events.Event) -> bool:
    """Whether this cannot wait for his next round."""
    return isinstance(event, _NEWS)


def take_turn(state: Railroad, setup: Setup, give: Give) -> Time | None:
    """Returns when to take the next."""
    if DISPATCHER in state.people:
        return call_extras(state, setup, give)
    if not setup.robots_dispatch:
        return None
    next_call = call_extras(state, setup, give)
    keep_the_book(state, give)
    run_idle_engines(state, setup, give)
    help_trains(state, give, only_if_necessary=not setup.helping_orders)
    next_round = state.now - state.now % _ROUND + _ROUND
    return next_round if next_call is None else min(next_call, next_round)
