"""The robot dispatcher's own initiative: calling extras and writing orders."""

from collections.abc import Callable

from blockdesk.engine import events
from blockdesk.engine.clock import Time
from blockdesk.engine.commands import Command
from blockdesk.engine.state import Railroad
from blockdesk.sim.setup import Setup


def is_news(event: events.Event) -> bool:
    return False


def take_turn(state: Railroad, setup: Setup, give: Callable[[Command], bool]) -> Time | None:
    return None
