"""The work waiting at any seat, whoever holds it."""

from collections.abc import Iterator

from blockdesk.engine import commands as c
from blockdesk.engine.decide import allowed
from blockdesk.engine.signals.plants import worked_by_hand
from blockdesk.engine.state import CREW, DISPATCHER, Railroad, Seat
from blockdesk.engine.views import CrewView, OfficeView
from blockdesk.sim.robots import signalman, trainmaster
from blockdesk.sim.robots.crew import Crew
from blockdesk.sim.robots.step import Step
from blockdesk.sim.wayside import robots as wayside


def steps_for(state: Railroad, seat: Seat) -> Iterator[Step]:
    if seat == DISPATCHER:
        yield from trainmaster.steps(state)
        yield from wayside.dispatcher_steps(state)
    elif seat.startswith(CREW):
        if (train := state.train_of(seat)) and not state.layout:
            view = CrewView(state, train)
            for order in view.to_sign():
                copy = order.copies[view.station]
                if order.form == 31 or (
                    not copy.acknowledged and (train.id in copy.was_cleared or train.card("C", view.station))
                ):
                    yield Step(c.SignOrder(train.id, order.number), f"Sign for order No {order.number}.")
            yield from Crew(view).steps()
            yield from wayside.crew_steps(state, train)
    elif (station := state.district.find_station(seat)) in state.offices and station is not None:
        if worked_by_hand(state, station) and (step := wayside.lever_step(state, station)):
            yield step
        yield from signalman.steps(OfficeView(state, station))


def waiting_on(state: Railroad, seat: Seat) -> list[Step]:
    """What the seat could do now within the rules, the most urgent first."""
    return [step for step in steps_for(state, seat) if allowed(state, step.command)]
