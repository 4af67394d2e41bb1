"""The train orders that lie at this office."""

from typing import Any

from blockdesk.engine.orders.book import Order
from blockdesk.engine.orders.spoken import speak_order
from blockdesk.games.desks import Desk
from stations.desk.in_hand import InHand, in_hand
from stations.desk.keys import Key


def orders(desk: Desk) -> dict[str, Any]:
    hand = in_hand(desk)
    return {
        "orders": [_order(hand, order) for order in hand.view.orders_on_hand()],
        "cut_off": hand.office.cut_off,
        "telephone": hand.district.telephone,
    }


def _order(hand: InHand, order: Order) -> dict[str, Any]:
    copy, number = order.copies[hand.station], order.number
    controls = [
        Key("Repeat", "it back", f"repeat {number}", look="key worded"),
        Key("X", "Got it; repeat later", f"x {number}", look="key worded"),
    ]
    for train in hand.view.awaited(order):
        controls += [
            Key("Signature", f"of {train.name}", f"sign {number} {train.name}", look="key worded"),
            Key("Hand up", f"to {train.name}", f"deliver {number} to {train.name}", look="key worded"),
        ]
    to_copy = copy.repeated_at is None
    return {
        "id": order.id,
        "blank": hand.view.blank(order),
        "to_copy": to_copy,
        "spoken": speak_order(order.parts, hand.district) if to_copy else "",
        "stands": "to be repeated" if to_copy else "complete" if copy.complete else "waiting for “complete”",
        "controls": controls,
    }
