"""Reading train orders as dispatchers write them. See docs/orders-wording.md."""

from collections.abc import Mapping

from blockdesk.engine.district import District
from blockdesk.engine.orders.parts import Part
from blockdesk.engine.orders.text.assembly import assemble
from blockdesk.engine.orders.text.moments import settle
from blockdesk.engine.orders.text.scanning import parse
from blockdesk.engine.orders.text.trains import Circumstances, Roster, as_written, mentions
from blockdesk.engine.orders.text.trees import fault
from blockdesk.engine.orders.text.words import OrderTextError

__all__ = ["LONGEST_ORDER", "Circumstances", "OrderTextError", "read_order", "read_train"]

LONGEST_ORDER = 2000  # characters


def read_order(
    text: str, district: District, engines: Mapping[str, int], known: Circumstances | None = None
) -> tuple[Part, ...]:
    """The parts of an order, as written. Whether they make sense is for the rules to say.

    `engines` gives the engine of each train now known, by canonical name; 0 is any engine.
    """
    _check_length(text)
    known, tree = known or Circumstances(), parse(text, district, "order")
    settle(tree, known.now)
    return assemble(tree, district, engines, known)


def read_train(text: str, district: District, engines: Mapping[str, int]) -> str:
    """The canonical name of one train. An engine stays `Eng 99`, whatever it is running as."""
    _check_length(text)
    tree = parse(text, district, "one_train")
    train, *more = mentions(tree)
    if more:
        raise fault("Name one train only.", tree)
    return (
        as_written(train)
        if train.kind == "engine"
        else Roster(district, engines, Circumstances()).name(train)
    )


def _check_length(text: str) -> None:
    if len(text) > LONGEST_ORDER:
        message = f"An order is limited to {LONGEST_ORDER:,} characters; this has {len(text):,}."
        raise OrderTextError(message, "".join(text[LONGEST_ORDER:].split()[:1])[:20], LONGEST_ORDER)
