"""One office's copy of an order, as it is written on the blank."""

from dataclasses import dataclass

from blockdesk.engine.clock import Time, show_date, show_time
from blockdesk.engine.orders.book import Address, Order
from blockdesk.engine.state import Railroad
from blockdesk.engine.trains import Train


@dataclass(frozen=True)
class Blank:
    """What templates/orders/blank.html draws. Whatever is left out stays an empty line."""

    form: int = 19
    railroad: str = ""
    number: int | str = ""
    date: str = ""
    to: str = ""
    at: str = ""
    x_time: str = ""
    text: str = ""
    initials: str = ""
    repeated: str = ""
    complete: str = ""  # the time at which it was made complete
    operator: str = ""
    signatures: tuple[tuple[str, str], ...] = ()  # a conductor and his train


def addressee(address: Address) -> str:
    """A train's order is for its conductor and engineman."""
    return f"C & E {address.name}" if address.key else address.name


def time_or_nothing(time: Time | None) -> str:
    return "" if time is None else show_time(time)


def operator_at(state: Railroad, station: int) -> str:
    """A robot signs with its office's call."""
    office = state.district.stations[station]
    return state.people.get(office.name) or office.call_or_name


def blank_of(state: Railroad, order: Order, station: int, train: Train | None = None) -> Blank:
    """As the office has it, or as it was handed to this train."""
    copy, office = order.copies[station], state.district.stations[station]
    signers = [state.trains[t] for t in dict.fromkeys(copy.signatures + copy.signed) if t in state.trains]
    return Blank(
        form=order.form_for(train, station) if train else order.form_at(station),
        railroad=state.district.railroad,
        number=order.number,
        date=show_date(order.sent_at),
        to=", ".join(addressee(address) for address in order.addresses if address.station == station),
        at=office.name,
        x_time=time_or_nothing(copy.x_at),
        text=order.as_written(copy.miscopy).text,
        initials=state.district.trainmaster,
        repeated=time_or_nothing(copy.repeated_at),
        complete=time_or_nothing(copy.complete_at),
        operator=operator_at(state, station) if copy.acknowledged else "",
        signatures=tuple((state.people.get(train.crew) or "Signed", train.name) for train in signers),
    )
