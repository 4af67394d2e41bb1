"""Finding the train that is about to be kept waiting, and the help that would save the line most."""

from blockdesk.engine.clock import DAY, HOUR, MINUTE, Time
from blockdesk.engine.orders import parts as forms
from blockdesk.engine.orders.book import Order
from blockdesk.engine.orders.in_force import scheduled_time
from blockdesk.engine.state import Railroad
from blockdesk.engine.trains import Train
from blockdesk.sim.robots.dispatching import time_orders, writing
from blockdesk.sim.robots.dispatching.extras import meeting_points, office_for_meet
from blockdesk.sim.robots.dispatching.forecast import (
    FAIR_WAIT,
    Forecast,
    Hold,
    Passage,
    Runner,
    routes_of_extras,
    routes_on,
)
from blockdesk.sim.robots.dispatching.reaches import Reach, reaches_of
from blockdesk.sim.robots.dispatching.runs import NEVER, Route
from blockdesk.sim.robots.dispatching.sheet import Sheet
from blockdesk.sim.robots.dispatching.writing import Give

_LAST_CHANCE = 15 * MINUTE  # before a train comes to the last office at which it can be helped
_WORTH_AN_ORDER = 4 * MINUTE
_LATEST_FOR_A_FREIGHT = 15 * MINUTE  # that a first-class train is made, to help one of a lower class
_A_MOMENT = 5 * MINUTE  # which one that is later already may still be asked to lose
_LEGS_AT_ONCE = 3
_LONG_WAIT = 2 * HOUR  # after which a train is moved, whatever it costs the others,
_TOO_LONG = 3 * HOUR - 20 * MINUTE  # if it would otherwise stand for as long as this
_OFF_TIME = 5 * MINUTE
_ORDERS_A_TURN = 3
_CHANCES = 2
_CHANCES_RENEWED = HOUR  # for a robot crew that has stood long


def help_trains(state: Railroad, give: Give, only_if_necessary: bool) -> None:
    sheet = Sheet(state)
    routes = _routes_to_plan(sheet)
    for reach in reaches_of(sheet) if routes else ():
        for _ in range(_ORDERS_A_TURN):
            if not _help_one(sheet, give, reach, reach.routes(sheet, routes), only_if_necessary):
                break
            sheet = Sheet(state)
            routes = _routes_to_plan(sheet)


def _routes_to_plan(sheet: Sheet) -> list[Route]:
    return routes_on(sheet) if _someone_is_off_time(sheet) else []


def _help_one(sheet: Sheet, give: Give, reach: Reach, routes: list[Route], only_if_necessary: bool) -> bool:
    as_it_is = Forecast(sheet, routes, until=sheet.now + _LAST_CHANCE)
    runners = [runner for runner in as_it_is.runners.values() if reach.plans_for(runner.route)]
    if all(_can_be_left_till_later(sheet, runner) for runner in runners):
        return False
    as_it_is.finish()
    waiting = [(runner, hold) for runner in runners if runner.holds and (hold := _next_hold(sheet, runner))]
    for runner, hold in sorted(waiting, key=lambda each: _turn(sheet, *each)):
        necessary = _is_necessary(sheet, runner, hold) or (
            not only_if_necessary and _is_starving(sheet, runner, hold)
        )
        if _has_had_its_chances(sheet, runner.route.train, hold.other, necessary):
            continue
        if necessary or not only_if_necessary:
            offer = _Offer(sheet, routes, as_it_is, runner, hold, necessary)
            if offer.move_the_meet(give) if hold.by_meet else offer.give_time(give):
                return True
    return False


def _someone_is_off_time(sheet: Sheet) -> bool:
    """While every train keeps its schedule, the time-table needs no help."""
    if not any(train.heading for train in sheet.state.on_the_road()):
        return False
    for train in sheet.trains:
        if not train.number:
            return True
        at, _, left = sheet.last_heard(train)
        if left:
            at = sheet.state.neighbour(at, train.heading) or at + train.heading
        stop = sheet.district.times(train.number).get(at)
        if stop and max(sheet.now, sheet.can_start_at(train)) > train.day * DAY + stop.leave + _OFF_TIME:
            return True
        if train.late and train.report is None:
            return True
    return False


def _can_be_left_till_later(sheet: Sheet, runner: Runner) -> bool:
    """It has met with no wait so far, and there is an office between it and any that it may meet with."""
    return not runner.holds and (
        runner.is_in or sheet.last_office(runner.route.train, runner.at) == runner.at
    )


def _next_hold(sheet: Sheet, runner: Runner) -> Hold | None:
    """The first wait that an order could still save it, once that can be put off no longer."""
    for at, hold in () if runner.route.is_unaccounted_for() else runner.holds.items():
        office = sheet.last_office(runner.route.train, at)
        if office is not None:
            there = hold.since if office == at else runner.left.get(office, hold.since)
            return hold if there <= sheet.now + _LAST_CHANCE else None
    return None


def _is_necessary(sheet: Sheet, runner: Runner, hold: Hold) -> bool:
    """Where there may be no operator to reach it later, a long wait must be prevented beforehand."""
    station, leaves = sheet.district.stations[hold.leg.at], runner.left.get(hold.leg.at, NEVER)
    since = runner.waits_from(hold.leg.at)
    if hold.leg.at not in sheet.on_the_wire or station.hours is not None:
        return leaves - since >= _LONG_WAIT
    return sheet.now - since >= _LONG_WAIT and leaves - since >= _TOO_LONG


def _is_starving(sheet: Sheet, runner: Runner, hold: Hold) -> bool:
    """A forecast always has a long wait about to end, so one that has gone on is ended whatever it says."""
    since, leaves = runner.waits_from(hold.leg.at), runner.left.get(hold.leg.at, NEVER)
    return sheet.now - since >= FAIR_WAIT and leaves - since >= _LONG_WAIT


def _turn(sheet: Sheet, runner: Runner, hold: Hold) -> Time:
    """The train that has stood longest is helped first, and then the one that will be held soonest."""
    since = runner.waits_from(hold.leg.at)
    return since if sheet.now - since >= FAIR_WAIT else hold.since


def _has_had_its_chances(sheet: Sheet, train: Train, other: Train, necessary: bool) -> bool:
    """A train that takes its orders and does not go must not hold another train again and again."""
    since, robot_in_need = sheet.last_heard(train)[1], necessary and train.crew not in sheet.state.people
    if robot_in_need:
        since = max(since, sheet.now - _CHANCES_RENEWED)
    recent = (order for order in sheet.state.orders.values() if order.by_robot and order.sent_at >= since)
    unused = [order for order in recent if _helps(order, train, other)]
    return len(unused) >= _CHANCES * (2 if robot_in_need else 1)


def _helps(order: Order, train: Train, other: Train) -> bool:
    held_by_it = any(isinstance(part, forms.Wait) and order.names(part.train, train) for part in order.parts)
    return order.addressed_to(train) and any(map(other.answers_to, order.trains.values())) and not held_by_it


class _Offer:
    """The ways of getting one train out of one wait, each tried on paper first."""

    def __init__(
        self,
        sheet: Sheet,
        routes: list[Route],
        as_it_is: Forecast,
        runner: Runner,
        hold: Hold,
        necessary: bool,
    ) -> None:
        self.sheet, self.necessary = sheet, necessary
        # On a long district most trains are nowhere near, and trying each help on them all is slow.
        self.routes = [route for route in routes if route.shares_track_with(runner.route)]
        self.as_it_is = as_it_is if len(self.routes) == len(routes) else Forecast(sheet, self.routes)
        self.runner, self.train, self.hold = runner, runner.route.train, hold
        legs = runner.route.legs
        self.ends = [leg.to for leg in legs[legs.index(hold.leg) :][:_LEGS_AT_ONCE]]

    def give_time(self, give: Give) -> bool:
        start, best = self.hold.leg.at, None
        for end in self.ends:
            trial = Forecast(self.sheet, self.routes, passage=Passage(self.train.id, start, end))
            if not self._moves_it(trial):
                break
            if trial.favours and self._pays(trial) and (best is None or trial.cost <= best.cost):
                best = trial
        return best is not None and time_orders.ask_favours(self.sheet, give, best, self.train, start)

    def move_the_meet(self, give: Give) -> bool:
        sheet, train, other, old = (
            self.sheet,
            self.train,
            self.hold.other,
            self.runner.route.meet(self.hold.other),
        )
        if old is None or sheet.ordered_by_person(train, other):
            return False
        trials = {
            at: Forecast(sheet, self.routes, {frozenset((train.id, other.id)): at})
            for at in meeting_points(sheet, train, other)
            if at in self.ends and office_for_meet(sheet, other, at) is not None
        }
        good = [at for at, trial in trials.items() if self._moves_it(trial) and self._pays(trial)]
        good = [at for at in good if not self._locks_the_line_beyond(at)]
        if not good:
            return False
        at, name = min(good, key=lambda each: trials[each].cost), sheet.state.name
        to = [(other, office_for_meet(sheet, other, at)), (train, sheet.handiest_office(train, old))]
        return writing.send(sheet.state, give, [forms.Meet(other.name, train.name, name(at), name(old))], to)

    def _locks_the_line_beyond(self, at: int) -> bool:
        """Whether a meet that suits this reach would leave extras waiting on one another farther on."""
        if self.runner.route.whole is None:
            return False
        extras, meet = routes_of_extras(self.sheet), {frozenset((self.train.id, self.hold.other.id)): at}
        return Forecast(self.sheet, extras, meet).deadlocked and not Forecast(self.sheet, extras).deadlocked

    def _moves_it(self, trial: Forecast) -> bool:
        at = self.hold.leg.at
        sooner = trial.runners[self.train.id].left.get(at, NEVER) < self.runner.left.get(at, NEVER)
        return sooner and (self.as_it_is.deadlocked or not trial.deadlocked)

    def _pays(self, trial: Forecast) -> bool:
        saves_time = trial.cost <= self.as_it_is.cost - _WORTH_AN_ORDER
        worth_it = saves_time and not self._lays_out_a_first_class_train(trial)
        return (self.necessary or worth_it) and not self._starves_another(trial)

    def _lays_out_a_first_class_train(self, trial: Forecast) -> bool:
        """Each of several small delays may pay by itself, so the limit is on how late they leave it."""
        for other, station, _ in () if self.train.rank == 1 else trial.favours:
            helping, as_it_is = trial.runners[other.id], self.as_it_is.runners[other.id]
            due = scheduled_time(helping.route.papers, other, station)
            if other.rank == 1 and due is not None:
                latest = max(due + _LATEST_FOR_A_FREIGHT, as_it_is.left.get(station, NEVER) + _A_MOMENT)
                if helping.left.get(station, 0) > latest:
                    return True
        return False

    def _starves_another(self, trial: Forecast) -> bool:
        """No train that has had a long wait is made to wait on, for one that has waited less."""
        mine = self.runner.waits_from(self.hold.leg.at)
        for other, station, until in trial.favours:
            theirs = trial.runners[other.id].waits_from(station)
            if theirs < mine and until - theirs > FAIR_WAIT:
                return True
        return False
