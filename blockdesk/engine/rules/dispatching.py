"""Calling an engine."""

from blockdesk.engine import commands as c
from blockdesk.engine.rules.registry import Breach, rule
from blockdesk.engine.state import Railroad

MOST_CARS = 150
MOST_TRAINS_CALLED = 60


@rule("97", firm=True)
def call_a_free_engine_at_an_office(state: Railroad, call: c.CallEngine) -> Breach | None:
    station = state.district.stations[call.station]
    if not station.office:
        return Breach(
            f'"{station.name}" has no office, so an engine there could get no orders.', ("204", "97")
        )
    if call.service == "yard" and not station.yard_limits:
        return Breach(f'"{station.name}" has no yard limits.', ("93",))
    if call.cars > MOST_CARS:
        return Breach(f"No engine will pull more than {MOST_CARS} cars.")
    working = [t for t in state.trains.values() if not t.finished and (t.on_the_road or not t.regular)]
    if busy := next((train for train in working if train.engine == call.engine), None):
        return Breach(f'"Eng {call.engine}" is already out, as {busy.name}.')
    if sum(not train.regular for train in working) >= MOST_TRAINS_CALLED:
        return Breach(f"{MOST_TRAINS_CALLED} engines are out already, and the roundhouse has no more.")
    return None
