"""The middle of the desk: the trains in hand, the levers, the cards, and the drawer under them."""

from typing import Any

from blockdesk.engine import commands as c
from blockdesk.engine.clock import MINUTE
from blockdesk.engine.trains import Train
from blockdesk.engine.views.line_up import Due
from blockdesk.games.desks import Desk
from stations.desk.in_hand import LEFT_TO_RIGHT, InHand, in_hand
from stations.desk.keys import Key, named

_WHERE = {
    "approaching": "approaching",
    "here": "at the signal",
    "entering": "heading in",
    "in clear": "in the clear",
    "leaving": "going by",
    "passed": "gone by",
}
_CREW_SAYS = {"ready": "ready to go", "ready on card": "ready to go", "waiting": "must wait"}
_CREW_IS_HEARD = dict.fromkeys(("ready", "ready on card"), "calls for the signal")
_SIGHTS = {"approaching": "Approaching", "arrived": "Arrived", "passed": "Passed with markers"}
_OFFERED_BACK = 15 * MINUTE  # An older entry is taken back by typing.
_IN_THE_DRAWER = (
    c.HandSignal,
    c.SecureSignal,
    c.IssueCrossOver,
    c.Permit,
    c.TellTrainmaster,
    c.GiveName,
    c.Close,
    c.Open,
)


def trains(desk: Desk) -> dict[str, Any]:
    hand = in_hand(desk)
    to_come = {due.train.id: due for due in hand.view.line_up()}
    tags = [_tag(hand, train, to_come.pop(train.id, None)) for train in hand.trains]
    return {
        "trains": tags,
        "orders": len(hand.view.orders_on_hand()),
        "to_come": [(due.train.name, due.time, _lateness(due)) for due in _worth_showing(hand, to_come)],
    }


def _worth_showing(hand: InHand, to_come: dict[str, Due]) -> list[Due]:
    """The next train, and any other whose time has gone by."""
    return [due for place, due in enumerate(to_come.values()) if place == 0 or due.time < hand.view.now]


def _lateness(due: Due | None) -> str:
    if due is None:
        return ""
    late = f"{due.late} min late" if due.late else ""
    return ", ".join(filter(None, (late, "overdue" if due.overdue else "")))


def _tag(hand: InHand, train: Train, due: Due | None) -> dict[str, Any]:
    way = hand.district.direction(train.heading)
    kind = "yard engine" if train.yard_engine else f"{train.kind} {way}" if train.heading else "no orders yet"
    news = ", ".join(filter(None, (_news_of(hand, train), _lateness(due))))
    return {"id": train.id, "name": train.name, "heading": train.heading, "kind": kind, "news": news}


def _news_of(hand: InHand, train: Train) -> str:
    visit = hand.visit(train)
    if train.id in hand.office.callers:
        return "telephoning from a siding"
    if visit.stage == "expected":
        return (
            "on its way"
            if visit.reported
            else "offered"
            if hand.booking(train, -train.heading)
            else "looked for"
        )
    word = (_CREW_SAYS if hand.hints else _CREW_IS_HEARD).get(hand.crew_says(train))
    return ", ".join(filter(None, (_WHERE[visit.stage], word)))


def levers(desk: Desk) -> dict[str, Any]:
    hand = in_hand(desk)
    return {"levers": [_lever(hand, heading) for heading in LEFT_TO_RIGHT], "controls": _at_hand(hand)}


def _lever(hand: InHand, heading: int) -> dict[str, Any]:
    signal, direction = hand.office.sides[heading].signal, hand.district.direction(heading)
    shown_for = hand.view.train(signal.train) if signal.train else None
    train = named(shown_for or hand.next_to_go(hand.advised(c.DisplayProceed, heading=heading), heading))
    notches = [Key("Stop", "", f"signal {direction} stop", look="notch stop", pressed=signal.lever == "stop")]
    for aspect in ("permissive", "clear") if three_position(hand, heading) else ("clear",):
        line, look = f"signal {direction} {aspect} for", f"notch {aspect}"
        notches.append(Key(aspect.title(), "", line, train, look=look, pressed=signal.lever == aspect))
    return {
        "heading": heading,
        "direction": direction,
        "position": signal.lever,
        "secured": signal.failed,
        "notches": notches,
    }


def three_position(hand: InHand, heading: int) -> bool:
    return hand.view.controlled(heading) and hand.district.positions == 3


def _at_hand(hand: InHand) -> list[Key]:
    def unreported(train: Train) -> bool:
        visit = hand.visit(train)
        return visit.os != "left" if visit.gone else visit.at_station and not visit.os

    markers = hand.choose(
        hand.advised(c.SeeMarkers),
        lambda train: hand.visit(train).stage != "expected" and not hand.visit(train).markers,
    )
    os = hand.choose(hand.advised(c.ReportTrain), unreported)
    cleared = hand.next_to_go(hand.advised(c.IssueClearance))
    keys = [
        Key("Markers", "seen on", "markers", named(markers), look="brass"),
        Key("OS", "report", "os", named(os), look="brass"),
        Key("Clearance", "card C", "clearance", named(cleared), look="ticket"),
    ]
    keys += _permissive_cards(hand)[:1]
    if hand.view.green_hands:
        calling = hand.choose(hand.advised(c.Remind), lambda train: hand.to_go(train) and hand.ready(train))
        keys.append(Key("Remind", "superior due", "remind", named(calling), look="brass"))
    return keys


def _permissive_cards(hand: InHand) -> list[Key]:
    """The one that this station uses comes first."""
    train = named(hand.next_to_go(hand.advised(c.IssuePermissive)))
    cards = [
        Key("Permissive", "card B", "permissive", train, look="ticket"),
        Key("Permissive", "card F", "form-f", train, look="ticket"),
    ]
    return cards[::-1] if _uses_form_f(hand) else cards


def _uses_form_f(hand: InHand) -> bool:
    return all(hand.view.controlled(heading) for heading in LEFT_TO_RIGHT)


def sightings(desk: Desk) -> dict[str, Any]:
    """On a real layout the signalman tells the railroad what he sees."""
    hand = in_hand(desk)
    if not hand.view.layout:
        return {}
    coming = named(
        hand.choose(
            None,
            lambda train: hand.visit(train).stage in ("approaching", "here") and not train.finished,
            lambda train: hand.to_go(train) and hand.has_block(train),
            lambda train: hand.visit(train).stage == "expected" and hand.visit(train).reported,
            lambda train: not hand.visit(train).gone and not train.finished,
        )
    )
    labels = _SIGHTS | {"in the clear": "In the clear"}
    return {"controls": [Key(label, "", "see", coming, sight, "brass") for sight, label in labels.items()]}


def layout(desk: Desk) -> dict[str, Any]:
    """On a real layout: the papers that he can print for a crew, and the entries that he can take back."""
    view = desk.office_view
    if not view.layout:
        return {}
    at_hand = [train for train, _ in view.visits() if not train.has_left(view.station)]
    has_papers = [t for t in at_hand if t.card("C", view.station) or (t.at == view.station and t.received)]
    return {
        "to_print": [(train.id, train.name) for train in has_papers],
        "entries": view.last_entries(view.now - _OFFERED_BACK),
    }


def drawer(desk: Desk) -> dict[str, Any]:
    hand = in_hand(desk)
    other_card = "B" if _uses_form_f(hand) else "F"
    wanted = any(
        isinstance(command, _IN_THE_DRAWER) or getattr(command, "form", "") == other_card
        for command in hand.advice[:1]
    )
    groups = {
        "Cards and permission": _cards(hand),
        "Hand signals": _hand_signals(hand),
        "Tell the Trainmaster": _reports(hand),
        "The station": _station(hand),
    }
    return {"groups": list(groups.items()), "wanted": wanted}


def _worded(label: str, meaning: str, before: str, train: str | None = None) -> Key:
    return Key(label, meaning, before, train, look="key worded")


def _cards(hand: InHand) -> list[Key]:
    going = hand.next_to_go(None)
    opposing = [
        t.name for t in hand.trains if going and t.heading == -going.heading and not hand.visit(t).gone
    ]
    choices = [*opposing, ", ".join(opposing)] if len(opposing) > 1 else opposing
    excepting = [
        Key(
            "Clearance",
            f"card C, excepting {names}, for",
            "clearance",
            named(going),
            f"except {names}",
            "ticket",
        )
        for names in choices
    ] or [Key("Clearance", "card C, excepting an opposing train", "clearance", "", "except", "ticket")]
    crossing = hand.next_to_go(hand.advised(c.IssueCrossOver))
    asking = hand.choose(hand.advised(c.Permit), lambda t: t.id in hand.office.callers or t.yard_engine)
    return [
        *excepting,
        _permissive_cards(hand)[1],
        Key("Cross-over", "card E", "cross-over", named(crossing), look="ticket"),
        _worded("Permit", "Come out on the main track, or back up", "permit", named(asking)),
    ]


def _hand_signals(hand: InHand) -> list[Key]:
    meanings = {
        "stop": "Swung across the track",
        "proceed": "Raised and lowered",
        "parted": "Swung in a circle",
    }
    return [
        _worded(s.title(), meaning, f"hand {s}", named(hand.in_sight(hand.advised(c.HandSignal, signal=s))))
        for s, meaning in meanings.items()
    ]


def _reports(hand: InHand) -> list[Key]:
    def offender(subject: str) -> str:
        return named(hand.in_sight(hand.advised(c.TellTrainmaster, subject=subject)))

    return [
        _worded("Weather", "Fog or snow hides the line", "report weather"),
        _worded("Signal", "It is out of order", "report signal"),
        _worded("Closing", "Ask leave to close", "report closing"),
        _worded("Overrun", "Stopped beyond my signal", "report overrun", offender("overrun")),
        _worded("Disregarded", "Ran my Stop signal", "report disregarded", offender("disregarded")),
    ]


def _station(hand: InHand) -> list[Key]:
    directions = [hand.district.direction(heading) for heading in LEFT_TO_RIGHT]
    call = hand.district.stations[hand.station].call_or_name
    signing = [_worded("Sign on", f"As {call}, or type your name", f"name {call}")]
    return [
        *(signing if hand.district.telephone else ()),
        *(_worded(f"Secure {d}", "Fasten a faulty arm at Stop", f"signal {d} secure") for d in directions),
        _worded("Open", "After 8 each way", "open"),
        _worded("Close", "After 9 each way", "close"),
    ]
