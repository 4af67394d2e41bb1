"""Trains that wait for one which will never come. A crew looks for it until an order says not to."""

from collections.abc import Iterator
from typing import NamedTuple

from blockdesk.engine.authority.may_go import may_go
from blockdesk.engine.clock import Time
from blockdesk.engine.orders import parts as forms
from blockdesk.engine.orders.book import Order
from blockdesk.engine.orders.in_force import Papers, scheduled_time
from blockdesk.engine.orders.known import in_effect, stations_ahead
from blockdesk.engine.orders.laps import papers_for
from blockdesk.engine.orders.office import reaches
from blockdesk.engine.state import Railroad
from blockdesk.engine.superiority import outranks
from blockdesk.engine.trains import Train


class Untold(NamedTuple):
    train: Train
    annulled: Train
    order: Order  # that annuls the other's schedule


class Stranded(NamedTuple):
    train: Train
    annulled: Train
    order: Order | None  # that annuls the other's schedule; an extra has none


def untold_of_annulment(state: Railroad, due_by: Time) -> Iterator[Untold]:
    """By paper alone: each train on the road that has an annulled schedule still to reckon with."""
    for annulled, order in _annulled_schedules(state):
        book = Papers(state, [order])
        for train in state.on_the_road():
            if not train.heading or train.group == annulled.group or reaches(state, order, train):
                continue
            papers = papers_for(state, train)
            ahead = [at for at in stations_ahead(state, train) if book.annulled(annulled, at)]
            due = (scheduled_time(papers, annulled, at) for at in ahead)
            looked_for = any(time is not None and time <= due_by for time in due)
            in_its_way = annulled.heading != train.heading or annulled.rank == 1
            must_clear = looked_for and in_its_way and outranks(papers, annulled, train)
            if must_clear or papers.meet(train, annulled) in ahead:
                yield Untold(train, annulled, order)


def stranded(state: Railroad) -> Iterator[Stranded]:
    """Each train that stands at a station, held by an annulled one, with no order on its way to free it."""
    annulments: list[tuple[Train, Order | None]] = [*_annulled_schedules(state), *_annulled_extras(state)]
    for train in state.on_the_road() if annulments else ():
        if not (train.heading and train.standing) or train.left or train.at == train.end:
            continue
        awaited = {restraint.other for restraint in may_go(state, train).restraints}
        for annulled, order in annulments:
            if annulled.id in awaited and not _is_being_freed(state, train, annulled, order):
                yield Stranded(train, annulled, order)


def _is_being_freed(state: Railroad, train: Train, annulled: Train, order: Order | None) -> bool:
    if order is not None:
        still_runs_here = not Papers(state, [order]).annulled(annulled, train.at + train.heading)
        return reaches(state, order, train) or (still_runs_here and not annulled.finished)
    return annulled.id not in papers_for(state, train).named()


def _annulled_schedules(state: Railroad) -> Iterator[tuple[Train, Order]]:
    for order in state.orders.values():
        for part in order.parts if order.complete and not order.ended else ():
            if isinstance(part, forms.AnnulSchedule):
                trains = state.named(order.trains[part.train])
                yield from ((train, order) for train in trains if train.status != "arrived")


def _annulled_extras(state: Railroad) -> Iterator[tuple[Train, None]]:
    """Told by the want of a running order, since one that never reached its engine is filed at once."""
    extras = [t for t in state.trains.values() if t.heading and not t.regular and t.status != "arrived"]
    if extras:
        papers = in_effect(state)
        yield from ((extra, None) for extra in extras if not papers.lets_run(extra))
