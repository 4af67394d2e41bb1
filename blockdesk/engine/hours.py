"""Office hours, as the time-table shows them."""

from blockdesk.engine.clock import DAY
from blockdesk.engine.state import Railroad


def within_hours(state: Railroad, station: int) -> bool:
    hours = state.district.stations[station].hours
    if hours is None:
        return True
    opens, closes = hours
    return (state.now - opens) % DAY < ((closes - opens) % DAY or DAY)
