"""The wreck checker. It knows where trains are and how many tracks there are, and nothing of any rule."""

from itertools import combinations

from blockdesk.engine.clock import Time
from blockdesk.engine.district import District
from blockdesk.sim.happenings import Consist, Wrecked

_FEET_A_SECOND = 5280 / 3600


def look_for_wreck(
    district: District, consists: dict[str, Consist], now: Time
) -> tuple[Wrecked | None, Time | None]:
    """A wreck now, or else the soonest that there could be one if no train changed its plan."""
    soonest: float | None = None
    placed = [
        (train, consist, _span(consist, now), _fastest(consist, now)) for train, consist in consists.items()
    ]
    for (one, a, (a_low, a_high), a_fast), (other, b, (b_low, b_high), b_fast) in combinations(placed, 2):
        low, high = max(a_low, b_low), min(a_high, b_high)
        if low <= high and (a.rail == b.rail or _single_between(district, low, high)):
            mph = (round(a.motion.at(now)[1] / _FEET_A_SECOND), round(b.motion.at(now)[1] / _FEET_A_SECOND))
            return Wrecked((one, other), (low + high) / 2, mph), None
        toward = 1 if a_low < b_low else -1
        closing = a_fast * (a.heading == toward) + b_fast * (b.heading != toward)
        if low <= high:
            wait = 5.0 if a_fast or b_fast else None  # side by side, and single track may begin
        else:
            wait = (low - high) / closing if closing else None
        if wait is not None and (soonest is None or wait < soonest):
            soonest = wait
    return None, None if soonest is None else now + max(1, int(soonest))


def _span(consist: Consist, now: Time) -> tuple[float, float]:
    rear, head = consist.extent(now)
    return (rear, head) if consist.heading > 0 else (-head, -rear)


def _fastest(consist: Consist, now: Time) -> float:
    motion = consist.motion
    return motion.fastest if now < motion.ends else motion.at(now)[1]


def _single_between(district: District, low: float, high: float) -> bool:
    feet = district.feet
    stretches = (at for at in range(len(feet) - 1) if feet[at] < high and feet[at + 1] > low)
    return any(district.tracks_from(at, 1) == 1 for at in stretches)
