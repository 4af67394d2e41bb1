"""What the search does not tell states apart by.

Each thing that is forgotten is read by no rule, or can only forbid. Each thing that is granted can only
allow. So the seats can do all that they could in a game, and more.
"""

from typing import get_args

from blockdesk.engine import commands as c
from blockdesk.engine import events
from blockdesk.engine.decide import allowed, decide
from blockdesk.engine.folding import fold
from blockdesk.engine.offices import Booking, Signal, Visit
from blockdesk.engine.trains import Card, Defect

_NOTICES = {"13", "8", "9", "talk", "obstruction", "obstruction removed", "disregarded", *get_args(Defect)}
_WORDS = {"flag", "hold main", "inquire", "report detention", "inspect"}
_PAPERWORK = (events.Authorized, events.ClosingAuthorized, events.TrainmasterTold, events.TrainReported)


def is_forgotten(state, event):
    if isinstance(event, events.Sent):
        return event.code in _NOTICES
    if isinstance(event, events.CrewActed):
        train = state.trains[event.train]
        said = event.action in ("ready", "ready on card") or (
            event.action == "waiting" and not train.released
        )
        return event.action in _WORDS or (said and not train.out_of_block)
    return isinstance(event, _PAPERWORK)


def forget(state, may_close):
    for train in state.trains.values():
        _about_a_train(state, train)
    for at, office in state.offices.items():
        office.may_close, office.irregular = may_close, False
        office.in_yard_limits = sorted(set(office.in_yard_limits))
        office.callers.sort()
        form = "F" if state.controlled(at, 1) else "B"
        office.visits = {key: _visit(office.visits.get(key), form, at) for key in state.trains if office.open}
    for train in state.trains.values():
        _ask_for_every_block(state, train)
    for at, office in state.offices.items():
        for side in office.sides.values():
            _about_a_block(state, at, side)


def do_the_routine(state):
    """Unlike the rest, this narrows the search: no one is late with Stop, 4, or 2 for a train gone."""
    for train in state.trains.values():
        for at, office in state.offices.items():
            visit = office.visits.get(train.id)
            if visit is None or not (visit.gone or (train.finished and train.at == at)):
                continue
            ahead, behind = office.sides[train.heading], office.sides[-train.heading]
            if ahead.signal.train == train.id:
                _if_allowed(state, c.DisplayStop(at, train.heading))
            if (booking := ahead.booking(train.id)) and booking.stage != "entered":
                far = state.neighbour(at, train.heading)
                _if_allowed(state, c.ReportEntered(at, far, train.id, "46" if train.passenger else "4"))
            if behind.booking(train.id) and visit.rear_in_sight:
                visit.markers = True
                _if_allowed(state, c.ReportOut(at, state.neighbour(at, -train.heading), train.id))


def _if_allowed(state, command):
    happened = decide(state, command)
    for event in happened if isinstance(happened, list) else ():
        fold(state, event)


def _about_a_train(state, train):
    train.word, train.taking_siding, train.halted, train.flagged = "", False, False, False
    train.word_at = train.left_at = train.approached_at = train.not_before = 0
    train.running_to = train.arrive_by = train.clear_by = None
    at_office = state.is_open(train.at)
    train.done = ["permitted"] if "permitted" in train.done and not (train.left or at_office) else []
    if train.in_clear and at_office:
        train.restricted = train.accepted = False
    cards = {}
    for card in (card for card in train.cards if not train.has_left(card.station)):
        awaited = [key for key in card.trains if not state.trains[key].has_come_to(card.station)]
        if card.form == "C":
            cards.setdefault((card.station, "C"), tuple(awaited))
        else:  # with a permissive card a plain clearance is never refused
            cards |= {(card.station, card.form): (), (card.station, "C"): ()}
    train.cards = [Card(form, at, trains=trains) for (at, form), trains in sorted(cards.items())]


def _visit(visit, form, at):
    """The Trainmaster has granted every card, and markers are seen as soon as they can be."""
    visit = visit or Visit("expected")
    return Visit(
        visit.stage,
        reported=visit.reported and not (visit.gone or visit.stage == "in clear"),
        markers=visit.markers or visit.rear_in_sight,
        reported_out=visit.reported_out,
        authority=Card(form, at),
        before_opening=visit.before_opening,
    )


def _ask_for_every_block(state, train):
    """A block that may be asked for has been, and refused. Any other answer can still be given."""
    for at, office in state.offices.items():
        side = office.sides[train.heading]
        if side.booking(train.id) or not train.runs_from(at):
            continue
        visit, far = office.visits.get(train.id), state.neighbour(at, train.heading)
        known = train.id in office.callers or (visit and (visit.reported or visit.stage == "in clear"))
        if known and allowed(state, c.AskForBlock(at, far, train.id, "1")):
            for end in (side, state.side(far, -train.heading)):
                end.strike(train.id)
                end.record.append(Booking(train.id, train.heading, 0, "refused"))


def _about_a_block(state, at, side):
    side.sent, side.answered, side.owes_record = "9" if state.is_open(at) else "8", True, False
    train = state.trains.get(side.signal.train)
    if train and train.has_left(at) and (train.approaching or train.at != at):
        side.signal = Signal()  # left at Proceed until the train is in sight of the next station
    side.record.sort(key=lambda booking: booking.train)
    for booking in side.record:
        booking.stage = booking.stage if booking.pledged else "refused"
        booking.code, booking.asked_again, booking.spoken_at, booking.entered_at = "", False, 0, None
