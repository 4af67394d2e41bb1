"""The work waiting at any seat, whoever holds it."""

from collections.abc import Iterator

from blockdesk.engine import commands as c
from blockdesk.engine.clock import Time, next_time
from blockdesk.engine.decide import allowed
from blockdesk.engine.hours import within_hours
from blockdesk.engine.offices import Side
from blockdesk.engine.state import CREW, DISPATCHER, Railroad, Seat
from blockdesk.engine.trains import Train
from blockdesk.engine.views.crew import CrewView
from blockdesk.engine.views.office import OfficeView
from blockdesk.engine.wayside.plants import worked_by_hand
from blockdesk.sim.calling_for_signal import for_a_person
from blockdesk.sim.green_hands import catching
from blockdesk.sim.robots import answering, ceremony, freeing, signalman, trainmaster
from blockdesk.sim.robots.crew import Crew
from blockdesk.sim.robots.step import Step
from blockdesk.sim.wayside import robots as wayside


def steps_for(state: Railroad, seat: Seat) -> Iterator[Step]:
    if state.slips:
        yield from catching.steps(state, seat)
    if seat == DISPATCHER:
        yield from trainmaster.steps(state)
        yield from wayside.dispatcher_steps(state)
        yield from freeing.steps(state) if seat in state.people else ()
    elif seat.startswith(CREW):
        if train := state.train_of(seat):
            yield from _crew_steps(state, train)
    elif (station := state.district.find_station(seat)) in state.offices and station is not None:
        if worked_by_hand(state, station) and (step := wayside.lever_step(state, station)):
            yield step
        office = OfficeView(state, station)
        steps = signalman.steps(office)
        if state.district.telephone and state.people.get(seat) == "":
            steps = _after_signing(state, station, steps)
        yield from ceremony.with_ceremony(office, steps) if state.ceremony else steps
    yield from answering.steps(state, seat)


def _crew_steps(state: Railroad, train: Train) -> Iterator[Step]:
    view = CrewView(state, train)
    for order in view.to_sign():
        if order.needs_signature(train, view.station):
            yield Step(c.SignOrder(train.id, order.number), f"Sign for order No {order.number}.")
    for order in view.to_take():
        yield Step(c.TakeOrders(train.id, order.number), f"Take order No {order.number}.")
    if not state.layout:
        yield from for_a_person(state, train, Crew(view).steps())
        yield from wayside.crew_steps(state, train)


def _after_signing(state: Railroad, station: int, steps: Iterator[Step]) -> Iterator[Step]:
    """By telephone a block is neither asked for nor given without a name (316(a))."""
    for step in steps:
        if isinstance(step.command, c.AskForBlock | c.GiveBlock | c.SayNotClear):
            office = state.district.stations[station]
            why = "A train is waiting, and by telephone you must give your name first. Sign on."
            yield Step(c.GiveName(station, office.call_or_name), why)
        yield step


def is_idle(state: Railroad, station: int) -> bool:
    """Whether an office has nothing in hand that time alone could turn into work."""
    office = state.offices[station]
    if state.layout or office.callers or office.may_close or office.wants_to_close:
        return False
    if office.open != within_hours(state, station):
        return False
    if not all(_only_waits_for_word(side, heading) for heading, side in office.sides.items()):
        return False
    for train, visit in office.visits.items():
        if not (visit.gone or visit.stage == "expected" or state.trains[train].finished):
            return False
    return True


def _only_waits_for_word(side: Side, heading: int) -> bool:
    """A train that is in the block, or has been given it from the far end, will be heard of in any case."""
    if side.obstructed or side.told_of_obstruction:
        return False
    return all(each.stage == "entered" or (each.pledged and each.heading != heading) for each in side.record)


def hours_change(state: Railroad, station: int) -> Time | None:
    """When an office next opens or closes."""
    hours = state.district.stations[station].hours or ()
    return min((next_time(time, state.now + 1) for time in hours), default=None)


def waiting_on(state: Railroad, seat: Seat) -> list[Step]:
    """What the seat could do now within the rules, the most urgent first."""
    return [step for step in steps_for(state, seat) if allowed(state, step.command)]
