"""Forms B and C: letting a train go first, where it stands ready to go at once.

These orders do not run out as a time order does, so one that is not used soon is annulled.
"""

from blockdesk.engine.clock import MINUTE
from blockdesk.engine.orders import parts as forms
from blockdesk.engine.orders.book import Order
from blockdesk.engine.state import Railroad
from blockdesk.sim.robots.dispatching import writing
from blockdesk.sim.robots.dispatching.forecast import Favour, Runner
from blockdesk.sim.robots.dispatching.sheet import Sheet
from blockdesk.sim.robots.dispatching.writing import Give

_USE_WITHIN = 20 * MINUTE


def give_the_right(sheet: Sheet, give: Give, runner: Runner, favours: list[Favour]) -> bool:
    """For the next leg only. Right is given within a class; a higher class is asked to wait instead."""
    train, leg, (other, station, _) = runner.route.train, runner.route.legs[0], favours[0]
    goes_now = sheet.stands_at(train, leg.at) and runner.left.get(leg.at) == sheet.now
    if len(favours) > 1 or not goes_now or leg.at not in sheet.offices_ahead(train):
        return False
    names = (train.name, other.name, sheet.state.name(leg.at), sheet.state.name(leg.to))
    to = [(other, sheet.handiest_office(other, station)), (train, leg.at)]
    if other.heading == train.heading:
        return station == leg.at and writing.send(sheet.state, give, [forms.RunAhead(*names)], to)
    equals = station == leg.to and other.rank == train.rank
    return equals and writing.send(sheet.state, give, [forms.RightOver(*names)], to)


def annul_if_unused(state: Railroad, give: Give, order: Order) -> None:
    part = order.parts[0]
    if not isinstance(part, forms.RunAhead | forms.RightOver) or state.now < order.sent_at + _USE_WITHIN:
        return
    annulling = any(order.id in each.cancels.values() and not each.ended for each in state.orders.values())
    if annulling or state.order_numbered(order.number) is not order:
        return
    sheet, start = Sheet(state), state.district.station_named(part.start)
    trains = [train for name in (part.train, part.other) for train in state.named(order.trains[name])]
    if trains and start in sheet.offices_ahead(trains[0]):
        to = [(train, sheet.next_office(train)) for train in trains if not train.finished]
        writing.send(state, give, [forms.AnnulOrder(order.number)], to)
