"""Sharing a game's seats among the people present, so that each has about as much to do, and no long wait."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise, product

from blockdesk.engine.state import CREW, DISPATCHER, Seat
from blockdesk.sim.work_ahead import Act, stints
from blockdesk.sim.world import World

FEWEST_OFFICES, USUAL_OFFICES, MOST_OFFICES = 2, 3, 4  # for one person, where there are enough
FEWEST_WITH_A_DISPATCHER = 3  # people; two have more to say to each other as neighbours
_ABOUT_EQUAL = 1.3  # the heaviest hand against the lightest
_FIRST_WAIT_SEEMS = 6  # times as long as any other
_IMPATIENCE = 8  # the power that each wait is raised to, so that the longest few decide
_RUNS_TRIED, _MOST_CHANGES = 3, 12
_MOST_IMPROVED = 12  # offices; the changes to try grow as the square of this
_AT_THE_SHEET = -1  # the dispatcher, among those who hold offices

Hand = list[Seat]
Holders = dict[Seat, int]  # the person who has each office; robots have the others
Cost = Callable[[Holders], tuple[int, float]]


def deal(world: World, acts: list[Act], people: int, rate: float) -> list[Hand]:
    """One hand for each person while the seats last: the dispatcher's, then offices, then crews."""
    state, work = world.state, Counter(act.seat for act in acts)
    hands = [[DISPATCHER]] if people >= FEWEST_WITH_A_DISPATCHER else []
    offices = [state.name(at) for at in state.offices]
    busy = [office for office in offices if work[office] and not state.layout]
    if not busy:  # Nothing moves in the copy, as on a real layout, so every office counts alike.
        busy, acts = offices, [Act(0, office, "") for office in offices]
    by_people = {*busy, *(hands[0] if hands else ())}
    acts = [act for act in acts if act.seat in by_people]
    hands += _offices(busy, acts, min(people - len(hands), len(busy)), rate)
    crews = [seat for seat in world.seats() if seat.startswith(CREW) and (work[seat] or state.layout)]
    rest = [*sorted(crews, key=lambda crew: -work[crew]), *(each for each in offices if each not in busy)]
    return [*hands, *([seat] for seat in rest)][:people]


def _offices(offices: list[Seat], acts: list[Act], people: int, rate: float) -> list[Hand]:
    """They go round in turn, so that a train comes to each person. Then any change that helps is made."""
    if not people:
        return []
    work, most = Counter(act.seat for act in acts), len(offices) // people
    sizes = dict.fromkeys(min(each, most) for each in (USUAL_OFFICES, FEWEST_OFFICES))
    runs = [run for each in sizes for run in _busiest_runs(offices, work, each * people)]
    if people == 1:
        return runs[:1]

    def cost(holders: Holders) -> tuple[int, float]:
        return _among_robots(holders, offices), _waiting(holders, acts, rate)

    holders = min((_improved(run, offices, people, cost) for run in runs), key=cost)
    return [[office for office in offices if holders.get(office) == person] for person in range(people)]


def _busiest_runs(offices: list[Seat], work: Counter[Seat], length: int) -> list[list[Seat]]:
    runs = [offices[first : first + length] for first in range(len(offices) - length + 1)]
    return sorted(runs, key=lambda run: -sum(map(work.__getitem__, run)))[:_RUNS_TRIED]


def _improved(run: list[Seat], offices: list[Seat], people: int, cost: Cost) -> Holders:
    holders = {office: turn % people for turn, office in enumerate(run)}
    near = offices[max(offices.index(run[0]) - people, 0) : offices.index(run[-1]) + people + 1]
    for _ in range(_MOST_CHANGES if len(run) <= _MOST_IMPROVED else 0):
        best = min([holders, *_changes(holders, near, people)], key=cost)
        if best is holders:
            break
        holders = best
    return holders


def _changes(holders: Holders, offices: list[Seat], people: int) -> Iterator[Holders]:
    """One office given to someone else or to a robot, or two exchanged."""
    sizes = Counter(holders.values())
    spare = [office for office in offices if office not in holders or sizes[holders[office]] > FEWEST_OFFICES]
    for office, person in product(spare, range(people)):
        if sizes[person] < MOST_OFFICES and holders.get(office) != person:
            yield holders | {office: person}
    for office in filter(holders.__contains__, spare):
        yield _without(holders, office)
    for one, other in combinations(holders, 2):
        if holders[one] != holders[other]:
            yield holders | {one: holders[other], other: holders[one]}
    for given_up, taken in product(holders, offices):
        if taken not in holders:
            yield _without(holders, given_up) | {taken: holders[given_up]}


def _without(holders: Holders, office: Seat) -> Holders:
    return {each: person for each, person in holders.items() if each != office}


def _among_robots(holders: Holders, offices: list[Seat]) -> int:
    """How many people would have no other person at the end of any wire."""
    ends = ({holders.get(one), holders.get(other)} - {None} for one, other in pairwise(offices))
    return len(set(holders.values()).difference(*(people for people in ends if len(people) == 2)))


def _waiting(holders: Holders, acts: list[Act], rate: float) -> float:
    """The long waits count most, and unequal work multiplies them."""
    signalmen = stints(acts, holders | {DISPATCHER: _AT_THE_SHEET}, rate)
    del signalmen[_AT_THE_SHEET]  # His orders hold the clock, but every OS gives him something to see.
    waiting = 1.0  # so that the work counts even where nobody waits
    for stint in signalmen.values():
        first, *later = stint.waits
        waiting += sum(wait**_IMPATIENCE for wait in (_FIRST_WAIT_SEEMS * first, *later) if wait)
    loads = [stint.acts for stint in signalmen.values()]
    unequal = max(max(loads) / min(loads) / _ABOUT_EQUAL, 1)
    return math.pow(waiting, 1 / _IMPATIENCE) * unequal**3
