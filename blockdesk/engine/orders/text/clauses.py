"""One clause of an order, and the questions that every form asks of it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

from blockdesk.engine.orders.text.trains import Mention, Roster, mentions
from blockdesk.engine.orders.text.trees import Node, branch, branches, fault, value, values

_LEAP_YEAR = 1928


@dataclass(frozen=True, eq=False)
class Clause:
    node: Node
    said_of: list[Mention]  # its own subject, or the last one named: the very same list
    roster: Roster
    proviso: Node | None = None  # "After ..."

    @property
    def form(self) -> str:
        return str(self.node.data)

    @property
    def subjects(self) -> list[Mention]:
        if not self.said_of:
            raise fault("Name the train that is to do this.", self.node)
        return self.said_of

    def trains(self, heading: int = 0) -> list[str]:
        return [self.roster.name(train, heading) for train in self.subjects]

    def others(self, node: Node | None, heading: int = 0) -> list[str]:
        """The trains listed under a node of this clause."""
        return [self.roster.name(train, heading) for train in mentions(node and branch(node, "trains"))]

    def pairs(self, node: Node, sense: int, heading: int = 0) -> Iterator[tuple[str, str]]:
        """Each subject with each train listed. `sense` is 1 if they run the same way, -1 if opposed."""
        roster = self.roster
        for train in self.subjects:
            for other in mentions(branch(node, "trains")):
                way = roster.heading(train) or sense * roster.heading(other) or heading
                yield roster.name(train, way), roster.name(other, sense * way)

    def engines(self) -> list[int]:
        for train in self.subjects:
            if train.kind in ("regular", "sections") and train.node.data != "bare":
                raise fault('This form is given to an engine. Write it like "Eng 99".', train.node)
        return [train.number for train in self.subjects]

    def limits(self, node: Node | None = None, train: Mention | None = None) -> tuple[str, str]:
        """The two stations named. Where a form may leave them out, the whole of that train's schedule."""
        if found := branch(node or self.node, "limits"):
            start, end = values(found, "STATION")
            return start, end
        schedule = self.roster.schedule(train) if train else None
        if schedule is None:
            raise fault('Give the limits of this order, like "A to F".', node or self.node)
        stations = self.roster.district.stations
        return stations[schedule.stops[0].station].name, stations[schedule.stops[-1].station].name

    def stretches(self, sense: int) -> Iterator[tuple[str, str, str, str, Node]]:
        """Each pair of trains with its limits. One left out is the end of the line that both run over."""
        for stretch in branches(self.node):
            if branch(stretch, "limits"):
                limits = self.limits(stretch)
                yield from (
                    (*pair, *limits, stretch) for pair in self.pairs(stretch, sense, self.heading(*limits))
                )
                continue
            for pair in self.pairs(stretch, sense):
                yield (*pair, *within(branch(stretch, "reach"), *self._shared(pair, stretch)), stretch)

    def _shared(self, pair: tuple[str, str], node: Node) -> tuple[str, str]:
        mine, theirs = map(self.roster.route, pair)
        if mine is None or theirs is None or max(min(mine), min(theirs)) >= min(max(mine), max(theirs)):
            raise fault('Give the limits of this order, like "A to F".', node)
        start, end = (self.roster.district.stations[min(max(at, min(theirs)), max(theirs))] for at in mine)
        return start.name, end.name

    def awaited(self, start: str, heading: int) -> str:
        """The train that must first arrive, where the clause begins "After No 4 arrives"."""
        if self.proviso is None or not (trains := self.others(self.proviso, -heading)):
            return ""
        if len(trains) > 1:
            raise fault("Name one train that is to arrive first. Give the others meets.", self.proviso)
        if value(self.proviso, "STATION", start) != start:
            raise fault(f"This movement begins at {start}.", self.proviso, "STATION")
        return trains[0]

    def heading(self, start: str, end: str) -> int:
        district = self.roster.district
        return 1 if district.station_named(end) >= district.station_named(start) else -1


def within(reach: Node | None, start: str, end: str) -> tuple[str, str]:
    """Limits of which at most one was written: "from M", or "to B"."""
    if values(reach, "_TO"):
        return start, value(reach, "STATION")
    return value(reach, "STATION", start), end


def clauses_of(order: Node, roster: Roster, subject: list[Mention]) -> list[Clause]:
    """`subject` is whom the first clause is said of, if it names no one."""
    found = []
    for node in branches(order):
        if named := branch(node, "subject"):
            subject = mentions(named)
        elif node.data != "said_of":
            subject = []
        said = branches(node)[-1] if node.data == "said_of" else node
        found.append(Clause(said, subject, roster, branch(node, "proviso")))
    return found


def date_of(node: Node | None) -> tuple[int, int] | None:
    if node is None or not values(node, "MONTH"):
        by_weekday: tuple[int, int] | None = value(node, "WEEKDAY", None)
        return by_weekday
    month, day = value(node, "MONTH"), value(node, "NUMBER", 0) or value(node, "ORDINAL", 0)
    try:
        datetime.date(_LEAP_YEAR, month, day)
    except ValueError:
        raise fault(f"That month has no day {day}.", node, "MONTH") from None
    return month, day
