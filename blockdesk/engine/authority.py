"""May I go? A crew's reading of the time-table, its orders, and what it has seen.

A crew sees each opposing train that it meets and each train that passes it, and
reads the register where a train's run begins or ends. So whether another train
has come is taken from where that train is; its times come only from paper.
"""

from dataclasses import dataclass, field

from blockdesk.engine import running
from blockdesk.engine.clock import DAY, HOUR, MINUTE, Time, show_time
from blockdesk.engine.district import District
from blockdesk.engine.orders import parts as forms
from blockdesk.engine.orders.book import Order
from blockdesk.engine.orders.force import Papers, scheduled_time, wait_ends, working_hours
from blockdesk.engine.state import Railroad
from blockdesk.engine.superiority import is_superior, meeting_point, takes_siding
from blockdesk.engine.trains import Train, TrainId

MARGIN = 5 * MINUTE
SCHEDULE_LASTS = 12 * HOUR
CALL_TO_DEPARTURE = 10 * MINUTE
_LOOK_AHEAD = 8 * HOUR  # a train due out later than this is nobody's concern yet


@dataclass(frozen=True, slots=True)
class Restraint:
    """A reason to stay."""

    rules: tuple[str, ...]
    text: str
    other: TrainId = ""
    take_siding: bool = False


@dataclass(frozen=True, slots=True)
class Deadline:
    """A train that must be cleared: where, and by when."""

    other: TrainId
    station: int
    by: Time
    rules: tuple[str, ...]


@dataclass(slots=True)
class Verdict:
    station: int
    to: int  # the next place where it can get clear
    leave_at: Time  # the earliest that its own time and orders allow
    arrive_at: Time  # in the clear at `to`
    restraints: list[Restraint] = field(default_factory=list)
    deadline: Deadline | None = None  # the nearest one

    @property
    def may_go(self) -> bool:
        return not self.restraints

    @property
    def take_siding(self) -> bool:
        return any(restraint.take_siding for restraint in self.restraints)


def may_go(state: Railroad, train: Train, on_card: bool = False) -> Verdict:
    """Whether this train may leave the station that it is at or approaching, signals aside."""
    papers = Papers.held_by(state, train)
    station = train.next_station
    on_card = on_card or bool(train.permissive_card(station))
    on_card = on_card or (train.restricted and not state.is_open(station))
    meet = meet_in_block(state, train, station, papers)
    reckoning = _Reckoning(state, papers, train, on_card or meet is not None)
    verdict = reckoning.toward(_next_refuge(state, papers, train, station))
    if meet is not None and not verdict.may_go and (verdict.to - meet[0]) * train.heading > 0:
        return reckoning.toward(meet[0])
    return verdict


def meet_in_block(
    state: Railroad, train: Train, station: int, papers: Papers | None = None
) -> tuple[int, list[Train]] | None:
    """The first intermediate siding in the block ahead at which this train has a meet, and with whom."""
    heading = train.heading
    far = state.neighbour(station, heading)
    if far is None or abs(far - station) == 1 or not state.blocked(station, heading):
        return None
    papers = papers or Papers.held_by(state, train)
    meets: dict[int, list[Train]] = {}
    for other in state.trains.values():
        if other is train or other.finished or not other.heading:
            continue
        at = meeting_point(state, papers, train, other)
        if at is None or not station * heading < at * heading < far * heading:
            continue
        if other.heading == heading:
            pending = other.has_left(station) if train.rank < other.rank else not other.has_left(station)
            pending = pending and not other.has_left(at)
        else:
            pending = papers.is_single(at, heading) and not other.has_left(at)
        if pending and state.district.stations[at].siding:
            meets.setdefault(at, []).append(other)
    first = min(meets, key=lambda at: at * heading, default=None)
    return None if first is None else (first, meets[first])


def can_clear_at(district: District, train: Train, station: int) -> bool:
    return station in (train.origin, train.end) or district.stations[station].siding > 0


def schedule_lost(state: Railroad, papers: Papers, train: Train, station: int) -> bool:
    """Rule 82."""
    time = scheduled_time(papers, train, station)
    return time is not None and state.now > time + SCHEDULE_LASTS


def _next_refuge(state: Railroad, papers: Papers, train: Train, station: int) -> int:
    """Under a block system a crew does not count on an intermediate siding, for want of a card."""
    heading = train.heading
    while station != train.end:
        single = papers.is_single(station, heading)
        blocked = state.blocked(station, heading)
        station += heading
        if single != papers.is_single(station, heading):
            break
        if state.district.stations[station].siding and (not blocked or state.is_open(station)):
            break
    return station


class _Reckoning:
    def __init__(self, state: Railroad, papers: Papers, train: Train, restricted: bool) -> None:
        self.state, self.papers, self.train, self.restricted = state, papers, train, restricted
        self.station, self.heading = train.next_station, train.heading
        # With nowhere to clear, or signals that supersede superiority (405), the time-table holds no one.
        self.by_time_table = not state.controlled(self.station, self.heading) and (
            can_clear_at(state.district, train, self.station)
            or not papers.is_single(self.station, -self.heading)
        )

    def toward(self, to: int) -> Verdict:
        state, train = self.state, self.train
        leave_at = self._own_time()
        away = max(leave_at, self._at_the_signal())
        self.verdict = verdict = Verdict(self.station, to, leave_at, self._arrival(away, to))
        self.stretches = range(self.station, to, self.heading)
        self._own_authority()
        for order, part in self.papers.clauses:
            if isinstance(part, forms.WorkExtra):
                own = train.work and part.engine == train.engine
                (self._within_working_hours if own else self._against_work_extra)(order, part)
        horizon = state.now + _LOOK_AHEAD
        for other in state.trains.values():
            if other is train or not other.heading or other.status == "arrived" or other.coupled_to:
                continue
            if other.status == "due" and not train.orders and (other.ready_at or 0) - other.late > horizon:
                continue
            if other.heading != self.heading:
                self._against_opposing(other)
            elif not other.has_left(self.station):
                self._against_following(other)
        return verdict

    def _hold(self, rules: tuple[str, ...], text: str, other: TrainId = "", siding: bool = False) -> None:
        self.verdict.restraints.append(Restraint(rules, text, other, siding))

    def _at_the_signal(self) -> Time:
        state, train = self.state, self.train
        if not train.left:
            return state.now + (2 * MINUTE if train.track == "entering" else 0)
        speed = running.RESTRICTED_SPEED if train.restricted else running.top_speed(state.district, train)
        distance = running.approach_distance(state.district, self.station, self.heading)
        return max(
            state.now, (train.approached_at if train.approaching else state.now) + int(distance / speed)
        )

    def _arrival(self, away: Time, to: int) -> Time:
        district, train = self.state.district, self.train
        needs = running.running_time(district, train, self.station, to, self.restricted)
        if train.number and not self.restricted:
            # A train can make its own schedule, however tightly that is drawn.
            times = district.times(train.number)
            needs = min(needs, times[to].arrive - times[self.station].leave)
        return away + needs

    def _own_time(self) -> Time:
        state, train, station = self.state, self.train, self.station
        times = [self.papers.time_at(train, station) or 0]
        for order, part in self.papers.clauses:
            if isinstance(part, forms.Wait) and part.for_train and order.names(part.train, train):
                at = self.papers.station(part.at)
                awaited = state.named(order.trains[part.for_train])
                if (station - at) * self.heading >= 0 and not all(t.has_come_to(station) for t in awaited):
                    times.append(wait_ends(order, part))
        if train.status == "ready" and train.regular and train.late and train.ready_at is not None:
            times.append(train.ready_at + CALL_TO_DEPARTURE)
        if state.district.system_from(station, self.heading) == "none":
            last = state.last_left(station, self.heading)
            times.append(0 if last is None else last + MARGIN)
        if train.work and (work := self.papers.work(train)):
            times.append(working_hours(work[0], work[1].begins, work[1].ends)[0])
        return max(times)

    def _own_authority(self) -> None:
        state, papers, train, station = self.state, self.papers, self.train, self.station
        if not train.regular and not papers.lets_run(train):
            self._hold(("97",), f"{train.name} holds no order to run.", siding=True)
        elif train.section > 1 and not papers.lets_run(train):
            self._hold(("95",), f"{train.name} holds no order to run as a section.", siding=True)
        elif papers.annulled(train, station):
            self._hold(("220",), f"The schedule of {train.name} is annulled from here.", siding=True)
        elif schedule_lost(state, papers, train, station):
            self._hold(("82",), f"{train.name} is over twelve hours late and has no schedule.", siding=True)
        rail = papers.rail(train, station)
        if rail * train.rail < 0 and not train.in_clear:
            self._hold(("D-327",), "The way to the other track is through the siding.", siding=True)

    def _against_opposing(self, other: Train) -> None:
        papers, train, station, heading = self.papers, self.train, self.station, self.heading
        if other.has_come_to(station):
            return
        if other.on_the_road and self._in_the_way(other):
            return
        meet = papers.meet(train, other) if train.orders else None
        if meet is not None and (meet - station) * heading >= 0:
            if (self.verdict.to - meet) * heading > 0:
                text = f"Your order is to meet {other.name} at {self.state.name(meet)}, and it is not there."
                siding = meet != station or takes_siding(papers, train, other, station)
                self._hold(("87", "220"), text, other.id, siding and papers.is_single(station, -heading))
            return
        if train.orders and papers.against_current(other, station, heading):
            self._hold(("87", "335"), f"{other.name} has this track against the current.", other.id, True)
        if not self.by_time_table or self._flags_against(other):
            return
        contested = [
            at
            for at in self.stretches
            if other.runs_from(at + heading)
            and is_superior(papers, other, train, at, heading)
            and papers.is_single(at, heading)
            and not (train.orders and papers.annulled(other, at + heading))
        ]
        if contested and not schedule_lost(self.state, papers, other, contested[0]):
            self._clear_opposing(other, contested[-1] + heading)

    def _in_the_way(self, other: Train) -> bool:
        """An opposing train that can be seen, or whose flagman is here, whatever its rights."""
        state, train, station = self.state, self.train, self.station
        if not (other.flagged or train.work) and other.at != station:
            return False
        if other.in_clear or other.rail * self.papers.rail(train, station) < 0:
            return False
        if other.at == station:
            both_on_main = other.track == "main" and self.papers.is_single(station, -self.heading)
            siding = both_on_main and takes_siding(self.papers, train, other, station)
            self._hold(("88",), f"{other.name} is on the main track here.", other.id, siding)
            return True
        between = (self.verdict.to - other.at) * self.heading > 0 or (
            other.at == self.verdict.to and other.left
        )
        if (
            between
            and not state.blocked(station, self.heading)
            and can_clear_at(state.district, train, station)
        ):
            siding = takes_siding(self.papers, train, other, station)
            self._hold(
                ("99",), f"{other.name} is on the line ahead, and a flagman holds you here.", other.id, siding
            )
        return False

    def _flags_against(self, other: Train) -> bool:
        work = self.papers.work(self.train) if self.train.work else None
        if work is None:
            return False
        order, part = work
        return part.right_over_all or any(order.names(name, other) for name in part.protects_against)

    def _clear_opposing(self, other: Train, far: int) -> None:
        state, train, station = self.state, self.train, self.station
        rules: tuple[str, ...] = ("87",) if other.rank < train.rank else ("87", "88")
        if other.rank == 1 < train.rank:
            rules += ("86",)
            if state.blocked(far, -self.heading):
                rules += ("365(a)",)
                entrance = far if state.is_open(far) else state.neighbour(far, self.heading)
                far = entrance if entrance is not None and other.runs_from(entrance) else far
        due = self.papers.time_at(other, far, train)
        on_single = self.papers.is_single(station, -self.heading)
        siding = on_single and not self._holds_main_against(other)
        if due is None:
            text = f"{other.name} has right over you beyond {state.name(station)}, and is not here."
            self._hold(rules, text, other.id, siding)
        else:
            margin = MARGIN if other.rank != train.rank else 0
            self._clear_by(other, far, due, due - margin, rules, siding)

    def _holds_main_against(self, other: Train) -> bool:
        named = any(self.papers.station(r.end) == self.station for r in self.papers.rights(other, self.train))
        return named and not takes_siding(self.papers, self.train, other, self.station)

    def _against_following(self, other: Train) -> None:
        state, papers, train, station = self.state, self.papers, self.train, self.station
        if other.group == train.group:
            if other.section < train.section and not other.finished and other.runs_from(station):
                self._hold(("85", "95"), f"{other.name} must leave ahead of you.", other.id, True)
            return
        if train.orders:
            passing = papers.passing(other, train)
            if passing is not None and (passing - station) * self.heading >= 0:
                if (self.verdict.to - passing) * self.heading > 0:
                    text = f"Your order is for {other.name} to pass you at {state.name(passing)}."
                    self._hold(("86", "220"), text, other.id, True)
                return
            if papers.runs_ahead(other, train, station):
                self._hold(("85", "220"), f"{other.name} is to run ahead of you.", other.id, True)
                return
            if papers.runs_ahead(train, other, station) or self._flags_against(other):
                return
        elif other.rank != 1:
            return
        contested = [
            at
            for at in self.stretches
            if other.runs_from(at)
            and is_superior(papers, other, train, at, self.heading)
            and not (train.orders and papers.annulled(other, at))
        ]
        if self.by_time_table and contested and not schedule_lost(state, papers, other, contested[0]):
            self._clear_following(other, contested[-1])

    def _clear_following(self, other: Train, rear: int) -> None:
        """`rear` is the last station before the one at which this train can get clear."""
        state, papers = self.state, self.papers
        rules: tuple[str, ...] = ("86",)
        margin = 0
        if state.blocked(rear, self.heading):
            rules, margin = ("365(a)", "86"), MARGIN
            entrance = rear if state.is_open(rear) else state.neighbour(rear, -self.heading)
            rear = entrance if entrance is not None and other.runs_from(entrance) else other.origin
        due = papers.time_at(other, rear, self.train)
        if due is None:
            self._hold(rules, f"{other.name} has right over you, and must go first.", other.id, True)
            return
        beyond = papers.time_at(other, self.verdict.to, self.train)
        by = due - margin if beyond is None else min(due - margin, max(beyond, due) - MARGIN)
        self._clear_by(other, rear, due, by, rules, True)

    def _clear_by(
        self, other: Train, at: int, due: Time, by: Time, rules: tuple[str, ...], siding: bool
    ) -> None:
        state, verdict = self.state, self.verdict
        if verdict.arrive_at <= by:
            if verdict.deadline is None or by < verdict.deadline.by:
                verdict.deadline = Deadline(other.id, verdict.to, by, rules)
            return
        if due <= state.now and (self.train.status == "ready" or not siding):
            rules += ("83",)
        text = (
            f"{other.name} is superior and {'was' if due < state.now else 'is'} due to leave "
            f"{state.name(at)} at {show_time(due)}. You would have to be clear at {state.name(verdict.to)} "
            f"by {show_time(by)}, and cannot be before {show_time(verdict.arrive_at)}."
        )
        self._hold(rules, text, other.id, siding)

    def _against_work_extra(self, order: Order, part: forms.WorkExtra) -> None:
        train, name = self.train, f"Work Extra {part.engine}"
        inside = any(self.papers.covers(part.start, part.end, at, self.heading) for at in self.stretches)
        if not inside:
            return
        begins, ends = working_hours(order, part.begins, part.ends)
        for cleared, after in part.clears:
            if order.names(cleared, train):
                ends = min(ends, begins + (after - part.begins) % DAY)
        unflagged = self.state.district.direction(self.heading) in part.not_protecting
        unflagged = unflagged or any(order.names(cleared, train) for cleared, _ in part.clears)
        excluded = part.right_over_all or (not train.regular and unflagged)
        if excluded and self.verdict.arrive_at > begins - MARGIN and self.state.now < ends:
            text = f"{name} has the track from {part.start} to {part.end} until {show_time(ends)}."
            self._hold(("87", "220"), text, siding=True)

    def _within_working_hours(self, order: Order, part: forms.WorkExtra) -> None:
        """A work extra must be in the clear when its time is up, and for any extra that it is to clear."""
        state, verdict = self.state, self.verdict
        begins, ends = working_hours(order, part.begins, part.ends)
        if verdict.arrive_at > ends:
            self._hold(("220",), f"Your working hours end at {show_time(ends)}.", siding=True)
        else:
            verdict.deadline = Deadline(self.train.id, verdict.to, ends, ("220",))
        for name, after in part.clears:
            due = begins + (after - part.begins) % DAY
            for other in state.named(order.trains[name]):
                if not other.finished and not other.has_left(self.station):
                    self._clear_by(other, verdict.to, due, due, ("87", "220"), True)
