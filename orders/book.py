"""The order book, read for a desk, a page or a spreadsheet."""

from collections.abc import Iterable, Iterator
from typing import Any

from blockdesk.engine.clock import date_of, show_date, show_time
from blockdesk.engine.district import District
from blockdesk.engine.orders.blank import Blank, time_or_nothing
from orders.models import TrainOrder
from orders.paperwork import OfficeCopy

_MOST_UNDERSCORES = 4


def entry(order: TrainOrder) -> dict[str, Any]:
    """The words are underscored once for each office that has repeated them (Rule 205)."""
    repeats = sum(copy["repeated"] is not None for copy in order.offices)
    return {
        **{name: getattr(order, name) for name in ("day", "number", "form", "sent_at", "text", "ended")},
        "ended_at": time_or_nothing(order.ended_at),
        "repeats": repeats,
        "underscores": min(repeats, _MOST_UNDERSCORES),
        "complete": any(copy["complete"] is not None for copy in order.offices),
        "offices": [
            {
                "office": c["office"],
                "to": c["to"],
                "progress": _progress(order, c),
                "open": _is_open(order, c),
            }
            for c in order.offices
        ],
    }


def _is_open(order: TrainOrder, copy: OfficeCopy) -> bool:
    return copy["complete"] is None and not copy["lost"] and not order.ended


def _progress(order: TrainOrder, copy: OfficeCopy) -> str:
    if copy["lost"]:
        return "The wire failed: never sent"
    timed = (("X", copy["x"]), ("repeated", copy["repeated"]))
    steps = [f"{what} {show_time(time)}" for what, time in timed if time is not None]
    steps += [f"signed for {train}" for _, train in copy["signed"]]
    steps += [] if copy["complete"] is None else [f"complete {show_time(copy['complete'])}"]
    steps += [f"delivered to {train}" for train in copy["delivered"]]
    if _is_open(order, copy) and copy["repeated"] is None:
        steps.append("not yet repeated")
    elif _is_open(order, copy) and order.form == 31 and "C & E" in copy["to"] and not copy["signed"]:
        steps.append("not yet signed")
    words = ", ".join(steps) or "not repeated"
    return words[0].upper() + words[1:]


def blanks(district: District, order: TrainOrder) -> list[Blank]:
    """Each office's copy."""
    return [
        Blank(
            form=order.form,
            railroad=district.railroad,
            number=order.number,
            date=show_date(order.sent_at),
            to=copy["to"],
            at=copy["office"],
            x_time=time_or_nothing(copy["x"]),
            text=order.text,
            initials=district.trainmaster,
            repeated=time_or_nothing(copy["repeated"]),
            complete=time_or_nothing(copy["complete"]),
            operator=copy["operator"],
            signatures=tuple(map(tuple, copy["signed"])),
        )
        for copy in order.offices
    ]


def as_rows(orders: Iterable[TrainOrder]) -> Iterator[list[object]]:
    """A row for each office that an order went to."""
    yield [
        *("Date", "Order", "Form", "Sent", "Dispatcher", "Text", "Office", "To", "X", "Repeated"),
        *("Signed for", "Complete", "Operator", "Delivered to", "Ended", "Ended at"),
    ]
    for order in orders:
        head = [date_of(order.sent_at), order.number, order.form, show_time(order.sent_at), order.dispatcher]
        for copy in order.offices:
            yield [
                *(*head, order.text, copy["office"], copy["to"]),
                *(time_or_nothing(copy["x"]), time_or_nothing(copy["repeated"])),
                ", ".join(train for _, train in copy["signed"]),
                *(time_or_nothing(copy["complete"]), copy["operator"], ", ".join(copy["delivered"])),
                *(order.ended, time_or_nothing(order.ended_at)),
            ]
