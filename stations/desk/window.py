"""The bay window: the sky, the signal, and each train as it was last observed.

The middle pane looks across the track, and the side panes along it. Trains are drawn short, and window.js
moves them from one observation to the next, so a real layout's trains appear just as simulated ones do.
"""

from typing import Any, NamedTuple

from blockdesk.engine.clock import DAY, HOUR, MINUTE, Time
from blockdesk.engine.offices import Visit
from blockdesk.engine.trains import Train
from blockdesk.games.desks import Desk
from stations.desk.in_hand import LEFT_TO_RIGHT, InHand, in_hand
from stations.desk.table import three_position

# Lengths are in the units of the drawing, whose middle pane is 1,000 wide.
ENGINE, FREIGHT_CAR, COACH, CABOOSE, PARTING = 300, 140, 220, 112, 170
FREIGHT_CARS = ("box", "hopper", "tank", "reefer")
MOST_FREIGHT_CARS, MOST_COACHES = 14, 5
SIDING_LANES = 3
_LINGERS = 3 * MINUTE  # a train that has gone by in good order
_LIGHT = (
    (5 * HOUR, "night"),
    (6.5 * HOUR, "dawn"),
    (18 * HOUR, "day"),
    (19.5 * HOUR, "dusk"),
    (DAY, "night"),
)

_DOING = {
    "approaching": "is coming from the {behind}",
    "here": "is at the signal, heading {ahead}",
    "entering": "is heading into the siding",
    "in clear": "stands clear of the main track",
    "leaving": "is going by to the {ahead}",
    "passed": "has gone by to the {ahead}",
}
_AMISS = {
    "hot box": "Smoke is pouring from an axle box.",
    "shifted load": "A load of lumber hangs over the side of a car.",
    "parted": "There is a gap in the middle of the train.",
}


class Car(NamedTuple):
    kind: str
    x: int  # of its rear end, behind the engine's pilot
    smoking: bool = False


def window(desk: Desk) -> dict[str, Any]:
    hand = in_hand(desk)
    seen = [(train, visit) for train, visit in hand.view.visits() if _in_view(hand, train, visit)]
    aside = [train.id for train, visit in seen if visit.stage in ("entering", "in clear")]
    trains = [_train(hand, train, visit, aside) for train, visit in seen]
    ends = [
        {
            "side": side,
            "trains": _down_the_line(trains, side),
            "double": hand.district.tracks_from(hand.station, side) > 1,
        }
        for side in LEFT_TO_RIGHT
    ]
    light = light_at(hand.view.now)
    arms = [_arm(hand, heading) for heading in LEFT_TO_RIGHT]
    sky = f"It is {light}" + ("." if hand.view.weather == "clear" else f", with thick {hand.view.weather}.")
    sky += "" if hand.office.open else " The office is closed, and the signal lamps are out."
    return {
        "light": light,
        "weather": hand.view.weather,
        "open": hand.office.open,
        "siding": bool(hand.district.stations[hand.station].siding or aside),
        "double": any(end["double"] for end in ends),
        "arms": arms,
        "trains": sorted(trains, key=lambda train: -train["lane"]),
        "ends": ends,
        "scene": [sky, *(arm["words"] for arm in arms), *(train["words"] for train in trains)],
    }


def light_at(time: Time) -> str:
    return next(light for until, light in _LIGHT if time % DAY < until)


def _in_view(hand: InHand, train: Train, visit: Visit) -> bool:
    if visit.stage == "expected" or visit.before_opening or train.status == "withdrawn":
        return False
    if visit.stage != "passed" and not train.finished:
        return True
    since = visit.left_at if visit.stage == "passed" else train.finished_at
    return not visit.markers or bool(visit.defect) or hand.view.now - (since or 0) < _LINGERS


def _arm(hand: InHand, heading: int) -> dict[str, Any]:
    direction, aspect = hand.district.direction(heading), hand.office.sides[heading].signal.arm
    return {
        "heading": heading,
        "direction": direction,
        "aspect": aspect,
        "rises": three_position(hand, heading),
        "words": f"The {direction}ward arm shows {aspect.title()}.",
    }


def _train(hand: InHand, train: Train, visit: Visit, aside: list[str]) -> dict[str, Any]:
    # What befalls a train after it has gone by cannot be seen from here.
    defect = visit.defect if visit.stage == "passed" else train.defect
    lane = aside.index(train.id) % SIDING_LANES + 1 if train.id in aside else 0
    cars = consist(train, defect, short=lane > 0)
    extra = bool(train.heading) and not train.regular
    flags = "green" if train.green_signals else "white" if extra else ""
    return {
        "id": train.id,
        "engine": train.engine,
        "passenger": train.passenger,
        "heading": train.heading or 1,
        "stage": visit.stage,
        "standing": train.standing and visit.stage != "passed",
        "past_signal": bool(train.past_signal),
        "since": train.approached_at if visit.stage == "approaching" else visit.left_at or 0,
        "lane": lane,
        "far_track": train.rail < 0,
        "cars": cars,
        "length": -cars[-1].x if cars else ENGINE,
        "endless": len(cars) > MOST_FREIGHT_CARS and not defect,
        "flags": flags,
        "defect": defect or "",
        "markers": defect != "no markers" and not train.yard_engine,
        "whistle": _whistle(train, visit),
        "words": _describe(hand, train, visit, flags, defect),
    }


def consist(train: Train, defect: str | None, short: bool) -> list[Car]:
    """The last car before the caboose is the one in trouble, so that it can be seen from behind as well."""
    if train.passenger:
        count = min(train.cars, 2 if short else MOST_COACHES)
        kinds = ["baggage", *["coach"] * count][:count]
    else:
        count = min(train.cars, 2 if short else MOST_FREIGHT_CARS)
        kinds = [FREIGHT_CARS[(at + train.engine) % len(FREIGHT_CARS)] for at in range(count)]
        kinds += [] if train.yard_engine else ["caboose"]
    cars, x = [], -ENGINE
    for at, kind in enumerate(kinds):
        x -= COACH if train.passenger else CABOOSE if kind == "caboose" else FREIGHT_CAR
        x -= PARTING if defect == "parted" and at == count // 2 else 0
        troubled = at == count - 1
        shifted = troubled and defect == "shifted load" and not train.passenger
        cars.append(Car("lumber" if shifted else kind, x, troubled and defect == "hot box"))
    return cars


def _down_the_line(trains: list[dict[str, Any]], side: int) -> list[dict[str, Any]]:
    """The first train that is coming from that side, and in front of it the last to have gone there.

    A train at the signal trails back out of the middle pane, so what is amiss with it shows here.
    """
    trailing = [t for t in trains if t["stage"] == "here" and t["heading"] == -side and t["defect"] in _AMISS]
    gone = [t for t in trains if t["stage"] == "passed" and t["heading"] == side]
    coming = [t for t in trains if t["stage"] == "approaching" and t["heading"] == -side]
    gone.sort(key=lambda train: train["since"])
    coming.sort(key=lambda train: train["since"])
    return coming[:1] + gone[-1:] + trailing[:1]


def _whistle(train: Train, visit: Visit) -> str:
    """The Standard Code's signals: one long for a station, three long for a parted train, two to start."""
    if visit.stage == "approaching":
        return "- - -" if train.defect == "parted" else "-"
    return "- -" if visit.stage == "leaving" and visit.arrived_at is None else ""


def _describe(hand: InHand, train: Train, visit: Visit, flags: str, defect: str | None) -> str:
    ahead, behind = hand.district.direction(train.heading), hand.district.direction(-train.heading)
    doing = _DOING[visit.stage].format(ahead=ahead, behind=behind)
    if train.past_signal and visit.stage == "here":
        doing = f"is beyond the signal, heading {ahead}"
    carrying = f" and {flags} flags" if flags else ""
    words = [f"{train.name}, a {train.kind} train with engine {train.engine}{carrying}, {doing}."]
    if visit.stage != "approaching" and defect in _AMISS:
        words.append(_AMISS[defect])
    if visit.rear_in_sight and not train.yard_engine:
        words.append("Its last car has no lamps." if defect == "no markers" else "Its markers are showing.")
    return " ".join(words)
