"""Writes a station's paperwork from events, just after each is applied."""

from typing import Any

from blockdesk.engine import events
from blockdesk.engine.clock import show_time
from blockdesk.engine.notation.transcript import entry_time, train_name, wire_text
from blockdesk.engine.state import Railroad, heading_from
from blockdesk.games.store.paperwork import PaperworkBatch
from blockdesk.sim.log import Entry
from blockdesk.sim.world import World
from stations.models import BlockRecord, BlockStation, Card, WireMessage

_ASKS = ("1", "17", "3", "36", "7")
_STATION_NOTES = ("8", "9", "13", "record", "obstruction", "obstruction removed")
_CREW_NOTES = {"cross over": "Crossed over", "cross back": "Crossed back", "report recoupled": "Recoupled"}


def signalman_at(state: Railroad, station: int) -> str:
    """A robot signs with the office's call."""
    office = state.district.stations[station]
    return state.people.get(office.name) or f"Opr {office.call_or_name}"


class Pen:
    """Writes on the block records for one entry of the log."""

    def __init__(self, papers: PaperworkBatch, world: World, entry: Entry) -> None:
        self.papers, self.state, self.sequence = papers, world.state, entry.sequence
        self.now, self.clock = entry.at, show_time(entry.at)

    def enter(self, station: int, train_id: str, remark: str = "", **columns: Any) -> None:
        train = self.state.trains[train_id]
        columns |= {"train": train.name, "engine": train.engine, "heading": train.heading}
        key = {"station": station, "run": train_id}
        line = self.papers.row(BlockRecord, key, sequence=self.sequence, time=self.now)
        for name, value in columns.items():
            setattr(line, name, value)
        if remark:
            line.remarks += f"{remark}. "

    def note(self, station: int, remark: str) -> None:
        place = {"station": station, "sequence": self.sequence, "time": self.now}
        self.papers.add(BlockRecord, run=f"note {self.sequence}", remarks=f"{remark}. ", **place)


def write_message(papers: PaperworkBatch, world: World, entry: Entry) -> None:
    sent, state = entry.event, world.state
    assert isinstance(sent, events.Sent)
    text, words = wire_text(state, sent), wire_text(state, sent, spoken=True)
    speaker = state.name(sent.station)
    if state.district.telephone:
        text, speaker = words, f"{speaker} ({signalman_at(state, sent.station)})"
    words = "" if words == text else words
    if sent.code in ("4", "46"):
        text += f" at {entry_time(state, sent)}"
    message = {"sequence": entry.sequence, "time": entry.at, "speaker": speaker, "text": text, "words": words}
    for at, far in ((sent.station, sent.to), (sent.to, sent.station)):
        papers.add(WireMessage, station=at, side=heading_from(at, far), received=at == sent.to, **message)
    _record_message(Pen(papers, world, entry), sent)


def _record_message(pen: Pen, sent: events.Sent) -> None:
    state = pen.state
    if sent.code in _STATION_NOTES and (sent.code != "13" or state.offices[sent.to].may_close):
        pen.note(sent.station, f"To {state.name(sent.to)}: {wire_text(state, sent)}")
        pen.note(sent.to, f"From {state.name(sent.station)}: {wire_text(state, sent)}")
    if sent.train not in state.trains:
        return
    for at, far in ((sent.station, sent.to), (sent.to, sent.station)):
        block = "advance" if heading_from(at, far) == state.trains[sent.train].heading else "rear"
        columns, remark = _columns(pen, sent)
        pen.enter(at, sent.train, remark, **{f"{block}_{name}": value for name, value in columns.items()})
    if sent.code == "cancel" and not state.trains[sent.train].has_left(sent.station):
        pen.papers.amend(Card, {"station": sent.station, "run": sent.train}, taken_back=True)


def _columns(pen: Pen, sent: events.Sent) -> tuple[dict[str, Any], str]:
    """What a message puts in one block's columns, and under Remarks."""
    state = pen.state
    if sent.code in _ASKS:
        return {"code": sent.code}, ""
    if sent.code == "2 for" or sent.understood:
        names = f"{signalman_at(state, sent.to)} / {signalman_at(state, sent.station)}"
        remark = f"{sent.code} {train_name(state, sent.of)}, 13" if sent.understood else ""
        return {"given": pen.now, "names": names if state.district.telephone else ""}, remark
    if sent.code in ("4", "46"):
        visit = state.offices[sent.station].visits.get(sent.train)
        return {"entered": pen.now if visit is None or visit.left_at is None else visit.left_at}, ""
    if sent.code == "2 of":
        return {"cleared": pen.now}, ""
    if sent.code == "cancel":
        return {"given": None}, f"Block given back {pen.clock}"
    if sent.code == "unlock":
        return {}, ""
    what = f"{sent.code} {train_name(state, sent.of)}" if sent.of else sent.code.capitalize()
    return {}, f"{what} {pen.clock}"


def write_sighting(papers: PaperworkBatch, world: World, entry: Entry) -> None:
    seen, pen = entry.event, Pen(papers, world, entry)
    assert isinstance(seen, events.Seen | events.MarkersSeen)
    visit = (
        world.state.offices[seen.station].visits.get(seen.train) if pen.state.is_open(seen.station) else None
    )
    if visit is None:
        return
    if isinstance(seen, events.MarkersSeen):
        pen.enter(seen.station, seen.train, markers=pen.now)
    elif seen.sight in ("arrived", "heading in", "left"):
        pen.enter(seen.station, seen.train, arrived=visit.arrived_at, departed=visit.left_at)
    elif seen.sight in ("in the clear", "overran"):
        what = "Overran the signal" if seen.sight == "overran" else "In the clear"
        pen.enter(seen.station, seen.train, f"{what} {pen.clock}")


def write_retraction(papers: PaperworkBatch, world: World, entry: Entry) -> None:
    """The messages that were sent on the strength of the entry stay on the record, with the remark."""
    retracted, pen, state = entry.event, Pen(papers, world, entry), world.state
    assert isinstance(retracted, events.EntryRetracted)
    train = state.trains[retracted.train]
    remark = f"“{retracted.sight.capitalize()}” at {state.name(retracted.station)} taken back {pen.clock}"
    for at in filter(
        state.is_open, range(train.next_station, retracted.station + train.heading, train.heading)
    ):
        visit = state.offices[at].visits.get(train.id)
        unseen = {} if visit and visit.markers else {"markers": None}
        pen.enter(at, train.id, remark, arrived=visit and visit.arrived_at, departed=None, **unseen)


def write_crews_word(papers: PaperworkBatch, world: World, entry: Entry) -> None:
    acted, pen, state = entry.event, Pen(papers, world, entry), world.state
    assert isinstance(acted, events.CrewActed)
    if acted.action in _CREW_NOTES and state.is_open(acted.station):
        pen.enter(acted.station, acted.train, f"{_CREW_NOTES[acted.action]} {pen.clock}")
    elif acted.action == "report clear":
        conductor = state.people.get(state.trains[acted.train].crew, "")
        said = f"Conductor {conductor}".strip() + f" reports clear at {state.name(acted.station)} {pen.clock}"
        for heading in (1, -1):
            if (end := state.neighbour(acted.station, heading)) is not None:
                pen.enter(end, acted.train, said)


def write_card(papers: PaperworkBatch, world: World, entry: Entry) -> None:
    issued, state = entry.event, world.state
    assert isinstance(issued, events.CardIssued)
    card = issued.card
    in_a_block = state.blocked(card.station, state.trains[issued.train].heading)
    papers.add(
        Card,
        station=card.station,
        sequence=entry.sequence,
        time=entry.at,
        form=card.form,
        letter=card.letter,
        run=issued.train,
        train=train_name(state, issued.train),
        at=state.name(card.station),
        to="" if card.to is None or not in_a_block else state.name(card.to),
        siding="" if card.siding is None else state.name(card.siding),
        trains=", ".join(train_name(state, train) for train in card.trains),
        orders=", ".join(map(str, card.orders)),
        made_complete=card.made_complete,
        trainmaster=state.district.trainmaster if card.letter else "",
        signalman=signalman_at(state, card.station),
        hand_in=card.hand_in,
    )
    lettered = f", letter {card.letter}" if card.letter else ""
    Pen(papers, world, entry).enter(card.station, issued.train, f"Form {card.form}{lettered}")


def write_station(papers: PaperworkBatch, world: World, entry: Entry) -> None:
    event, state = entry.event, world.state
    if isinstance(event, events.Opened | events.Closed):
        station = event.station
        Pen(papers, world, entry).note(station, f"Station {'opened' if state.is_open(station) else 'closed'}")
    else:
        assert isinstance(event, events.SeatTaken)
        found = state.district.find_station(event.seat)
        if found is None:
            return
        station = found
    office = papers.row(BlockStation, {"station": station}, name=state.name(station))
    office.is_open = state.is_open(station)
    if isinstance(event, events.SeatTaken):
        office.signalman = event.name
