"""The work in a game's next hours, and how long people who shared it would wait for their turns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from blockdesk.engine.clock import HOUR, Time
from blockdesk.engine.state import Seat
from blockdesk.sim.log import Entry
from blockdesk.sim.world import World

_AN_EVENING = 4 * HOUR
_AN_ACT, _A_LEAP = 5.0, 1.0  # in real seconds; the pace leaps to the next act when nobody has one


class Act(NamedTuple):
    at: Time
    seat: Seat
    train: str  # empty for one that concerns no train


@dataclass(slots=True)
class Stint:
    """One person's evening, in real seconds."""

    waits: list[float] = field(default_factory=list)  # before each act, and after the last
    free_at: float = 0

    @property
    def acts(self) -> int:
        return len(self.waits) - 1


def work_ahead(snapshot: bytes) -> list[Act]:
    """It is found by letting robots work a copy of the game."""
    world = World.restore(snapshot)
    acts: dict[tuple[Act, type, str], None] = {}  # One command may come to several events of a kind.

    def note(_: World, entry: Entry) -> None:
        event = entry.event
        act = Act(entry.at, entry.seat, getattr(event, "train", ""))
        acts[act, type(event), getattr(event, "code", "")] = None

    for seat in list(world.state.people):
        world.hand_to_robot(seat)
    world.listeners.append(note)
    world.advance(world.now + _AN_EVENING)
    return [act for act, _, _ in acts if act.seat]


def stints(acts: list[Act], holders: Mapping[Seat, int], rate: float) -> dict[int, Stint]:
    """For each holder. A person does one thing at a time, and the acts for one train go in their order."""
    people = {person: Stint() for person in holders.values()}
    train_free_at: dict[str, float] = {}
    real = all_free_at = 0.0
    before = acts[0].at if acts else 0
    for at, seat, train in acts:
        if seat not in holders:
            continue
        if at != before:
            real, before = min(real + (at - before) / rate, all_free_at + _A_LEAP), at
        stint = people[holders[seat]]
        begins = max(real, stint.free_at, train_free_at.get(train, 0))
        stint.waits.append(begins - stint.free_at)
        stint.free_at = begins + _AN_ACT
        all_free_at = max(all_free_at, stint.free_at)
        if train:
            train_free_at[train] = stint.free_at
    for stint in people.values():
        stint.waits.append(all_free_at - stint.free_at)
    return people
