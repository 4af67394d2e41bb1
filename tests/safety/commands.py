"""Every command that a seat could give in the search, save train orders and the calling of more trains."""

from itertools import product
from typing import get_args

from blockdesk.engine import commands as c
from blockdesk.engine import events
from blockdesk.engine.district import HEADINGS
from blockdesk.engine.trains import Defect

_MESSAGES_THAT_MATTER = (
    *(c.GiveBlock, c.SayNotClear, c.ReportEntered, c.ReportOut, c.CancelBlock, c.Unlock, c.SendRecord),
)
_ACTS_THAT_MATTER = ("ready", "waiting", "report clear", "report arrived", "station work")


def every_command(state):
    trains, offices = list(state.trains), list(state.offices)
    for at, to in product(offices, offices):
        if at != to:
            yield from _messages(at, to, trains)
    for at in offices:
        yield from (c.Close(at), c.Open(at), c.AuthorizeClosing(at))
        yield from (c.TellTrainmaster(at, subject) for subject in ("weather", "closing", "signal"))
        yield from (kind(at, heading) for kind in (c.DisplayStop, c.SecureSignal) for heading in HEADINGS)
        for train in trains:
            yield from _for_a_train(at, train, trains)
    for train in trains:
        yield c.Go(train)
        yield from (c.Couple(train, other) for other in trains)
        yield from (c.CrewAct(train, action) for action in get_args(events.CrewAction) if action != "resume")


def _messages(at, to, trains):
    plain = (c.Acknowledge, c.SayOpening, c.SayClosing, c.SendRecord)
    yield from (kind(at, to) for kind in (*plain, c.WarnOfObstruction, c.SayObstructionRemoved))
    yield c.Talk(at, to, "")
    for train in trains:
        named = (c.GiveBlock, c.ReportOut, c.CancelBlock, c.Unlock, c.WarnOfDisregard)
        yield from (kind(at, to, train) for kind in named)
        yield from (c.AskForBlock(at, to, train, code) for code in get_args(c.AskCode))
        yield from (c.ReportEntered(at, to, train, code) for code in get_args(c.EntryCode))
        yield from (c.WarnOfDefect(at, to, train, defect) for defect in get_args(Defect))
        for code, follower in product(get_args(c.NotClearCode), ("", *trains)):
            yield c.SayNotClear(at, to, code, train, follower)


def _for_a_train(at, train, trains):
    yield from (kind(at, train) for kind in (c.SeeMarkers, c.IssueCrossOver, c.Permit, c.ReportTrain))
    yield from (
        c.DisplayProceed(at, h, aspect, train) for h in HEADINGS for aspect in ("clear", "permissive")
    )
    yield from (c.HandSignal(at, train, signal) for signal in ("stop", "proceed", "parted"))
    yield from (c.IssueClearance(at, train, excepting) for excepting in ((), *zip(trains)))
    yield from (c.IssuePermissive(at, train, form) for form in "BF")
    yield from (c.Authorize(form, train, at) for form in "BEF")
    yield from (c.TellTrainmaster(at, subject, train) for subject in ("overrun", "disregarded"))


def may_matter(state, command, middle):
    """False for a command that is always refused, is forgotten, or does only what another does.

    A thorough search of the same case checks this: it must reach the same states.
    """
    train = state.trains.get(getattr(command, "train", ""))
    if isinstance(command, c.ByCrew):
        return isinstance(command, c.Go) or getattr(command, "action", "") in _ACTS_THAT_MATTER
    if isinstance(command, c.Message):
        through = abs(command.to - command.station) == 2 and middle not in ("closing", "siding")
        if through or not isinstance(command, _MESSAGES_THAT_MATTER):
            return False
        if isinstance(command, c.SayNotClear):
            code = "56" if state.trains[command.of].passenger else "5"
            if train is None or command.of == train.id or command.code != code:
                return False
        forward = isinstance(command, c.ReportEntered | c.CancelBlock)
        return train is None or (train.heading == command.side) == forward
    if isinstance(command, c.DisplayProceed | c.IssueClearance | c.IssuePermissive | c.Permit):
        return (
            train.runs_from(command.station) and getattr(command, "heading", train.heading) == train.heading
        )
    if isinstance(command, c.Close | c.Open):
        return middle == "closing"
    return isinstance(command, c.DisplayStop | c.SeeMarkers) or getattr(command, "signal", "") == "stop"


def may_matter_now(state, command):
    """Likewise, but in one state."""
    kind = type(command)
    if kind is c.DisplayStop:
        return state.side(command.station, command.heading).signal.lever != "stop"
    if kind is c.SendRecord:
        return any(booking.pledged for booking in state.side(command.station, command.side).record)
    if kind in _MESSAGES_THAT_MATTER:
        return kind is c.ReportEntered or state.side(command.station, command.side).booking(command.train)
    if kind is c.Close or kind is c.Open:
        return True
    train = state.trains[command.train]
    if kind is c.Go:
        return train.near_station and not train.released
    if kind is c.CrewAct:
        return train.released or not (train.left or (train.in_clear and state.is_open(train.at)))
    if kind is c.Permit:
        return train.in_clear and not state.is_open(train.at)
    if kind is c.SeeMarkers:
        return train.is_at(command.station) and not train.in_clear
    if kind is c.HandSignal:
        return train.released and train.next_station == command.station
    return not train.has_left(command.station) and state.side(command.station, train.heading).booking(
        train.id
    )
