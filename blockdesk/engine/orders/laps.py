"""Laps: two trains each entitled, by the paper that it holds, to the same track against the other."""

from blockdesk.engine.orders.force import Papers, working_hours
from blockdesk.engine.orders.office import reaches
from blockdesk.engine.state import Railroad
from blockdesk.engine.superiority import is_superior, shared_stretches
from blockdesk.engine.trains import Train


def papers_for(state: Railroad, train: Train) -> Papers:
    """What a train will hold once every order sent to it is complete and delivered."""
    live = (order for order in state.orders.values() if order.ended != "void" or order.id in train.orders)
    return Papers(state, [order for order in live if reaches(state, order, train)])


def find_lap(state: Railroad, concerned: list[Train]) -> tuple[Train, Train, int] | None:
    """Two trains, one of them among those concerned, and a stretch (by its lower station) that both claim."""
    trains = [train for train in state.trains.values() if train.heading and not train.finished]
    papers: dict[str, Papers] = {}

    def held(train: Train) -> Papers:
        if train.id not in papers:
            papers[train.id] = papers_for(state, train)
        return papers[train.id]

    for one in concerned:
        for other in trains if one.heading and not one.finished else ():
            if one.crew == other.crew or not shared_stretches(one, other):
                continue
            if one.work or other.work:
                stretch = _unwarned(state, one, other, held(one), held(other))
                stretch = _unwarned(state, other, one, held(other), held(one)) if stretch is None else stretch
            elif one.heading != other.heading and (mine := _claim(state, one, other, held(one))):
                theirs = _claim(state, other, one, held(other))
                stretch = next((at for at in mine if at in theirs and mine[at] * theirs[at] >= 0), None)
            else:
                continue
            if stretch is not None:
                return one, other, stretch
    return None


def _claim(state: Railroad, train: Train, other: Train, papers: Papers) -> dict[int, int]:
    """The track, on each stretch, that a train may use without regard to where the other is."""
    if not train.regular and not papers.lets_run(train):
        return {}
    heading, meet = train.heading, papers.meet(train, other)
    met = meet is not None and train.has_left(meet)
    claim = {}
    for at in range(train.at, train.end, heading):
        if (at == meet and not met) or papers.annulled(train, at):
            break
        if papers.against_current(other, at, heading):
            break
        contested = papers.is_single(at, heading) and other.runs_from(at + heading)
        entitled = (meet is not None and not met) or papers.has_right(train, other, at, heading)
        entitled = entitled or papers.annulled(other, at + heading)
        if contested and not entitled and is_superior(papers, other, train, at, heading):
            break
        if not state.controlled(at, heading):
            claim[min(at, at + heading)] = papers.rail(train, at)
    return claim


def _unwarned(state: Railroad, work: Train, other: Train, its: Papers, theirs: Papers) -> int | None:
    """A work extra that will not flag a train which has not been told of it."""
    working = its.work(work) if work.work else None
    if working is None or theirs.work(work):
        return None
    order, part = working
    unflagged = not other.regular and state.district.direction(other.heading) in part.not_protecting
    _, ends = working_hours(order, part.begins, part.ends)
    if not (unflagged or part.right_over_all) or (other.ready_at or 0) > ends or state.now > ends:
        return None
    ahead = range(other.at, other.end, other.heading)
    found = next((at for at in ahead if its.covers(part.start, part.end, at, other.heading)), None)
    return None if found is None else min(found, found + other.heading)
