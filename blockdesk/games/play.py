"""What can be done to a game. Callers settle first who may do it."""

from dataclasses import dataclass
from typing import Any

from django.db import transaction

from blockdesk.engine.clock import HOUR, MINUTE
from blockdesk.engine.commands import Command
from blockdesk.engine.decide import Refusal
from blockdesk.engine.district import District
from blockdesk.engine.phrases import Unreadable
from blockdesk.engine.rulebook import Rule, find_rule
from blockdesk.games import access, clock, peers, store
from blockdesk.games.desks import title_of
from blockdesk.games.live import HELD, LiveGame, live_game
from blockdesk.games.models import Game, Player, Seat
from blockdesk.games.papers import Papers
from blockdesk.games.registry import purpose_of
from blockdesk.games.screens import Watcher
from blockdesk.sim.log import Entry
from blockdesk.sim.setup import Setup
from blockdesk.sim.world import World

ENDED = "The host has ended this game."
LONGEST_LINE = 4000
LONGEST_SKIP = 12 * HOUR
IDLE_SKIP = 15 * MINUTE  # with nobody seated


@dataclass(frozen=True)
class Outcome:
    seat: str
    line: str
    refusal: Refusal | None = None
    unreadable: str = ""  # where and why
    held: str = ""  # why it was not played, though no rule forbids it
    reminders: tuple[str, ...] = ()

    @property
    def accepted(self) -> bool:
        return self.refusal is None and not self.unreadable and not self.held

    @property
    def rules(self) -> list[Rule]:
        """Those that refused it, the most particular first."""
        found = map(find_rule, self.refusal.rules if self.refusal else ())
        return list({rule.number: rule for rule in found if rule}.values())


def start_game(district: District, setup: Setup, **fields: Any) -> LiveGame:
    """`fields` are those of Game, such as `rate` and `purpose`."""
    fields.setdefault("title", district.name)
    with transaction.atomic():
        game = Game.objects.create(district=store.as_json(district), setup=store.as_json(setup), **fields)
        opening: list[Entry] = []
        papers = Papers(game)
        world = World.begin(district, setup, [papers.write, lambda _, entry: opening.append(entry)])
        papers.save()
        store.append(game, world, opening, {})
        game.anchor, game.since = world.now, clock.wall()
        game.save()
    return live_game(game.key)


def delete_game(key: str) -> None:
    with transaction.atomic():
        for game in Game.objects.select_for_update().filter(key=key):
            peers.tell(game)
            game.delete()
    if live := HELD.get(key):
        let_go(live)


def let_go(live: LiveGame) -> None:
    with live.lock:
        live.screens.close()
        live.wake_at = None
        HELD.pop(live.key, None)


def admit(live: LiveGame, browser: str, **fields: Any) -> Player:
    """`fields` are those of Player: `is_host`, `plays`, `watches` and `name`."""
    with live.changing():
        player, _ = Player.objects.update_or_create(game=live.game, browser=browser, defaults=fields)
        live.reseat()
        return player


def take_seat(live: LiveGame, browser: str, seat: str) -> bool:
    """False when there is no such seat, or another browser has it."""
    with live.changing():
        if seat in live.seats or seat not in live.world.seats():
            return access.may_act(live, browser, seat) and seat in live.seats
        Seat.objects.create(game=live.game, name=seat, player=live.players[browser])
        live.reseat()
        live.world.hand_to_person(seat, live.players[browser].name)
        return True


def free_seat(live: LiveGame, seat: str) -> None:
    with live.changing():
        if held := live.seats.get(seat):
            live.cover(held, True)
            held.delete()
            live.reseat()


def act(live: LiveGame, seat: str, line: str, command: str = "") -> Outcome:
    """Plays a line of drill notation. One whose `command` id is in the log already is not played again."""
    with live.changing():
        if command and live.has_done(command):
            return Outcome(seat, line)
        if live.game.ended:
            return Outcome(seat, line, held=ENDED)
        _be_present(live, seat)
        before = live.world.sequence
        answer = purpose_of(live.game).answer
        live.outcome = (answer(live, seat, line) if answer else None) or _play(live.world, seat, line)
        if command and live.outcome.accepted:
            live.mark(command, after=before)
        return live.outcome


def _play(world: World, seat: str, line: str) -> Outcome:
    if len(line) > LONGEST_LINE:
        return Outcome(seat, line, unreadable=f"A line may have up to {LONGEST_LINE:,} characters.")
    plain = " ".join(line.split())
    if not plain:
        return Outcome(seat, line, unreadable="Nothing was typed.")
    if "\0" in plain:
        return Outcome(seat, line, unreadable=f"Character {plain.index(chr(0)) + 1} is not a letter or sign.")
    try:
        result = world.act(seat, plain)
    except Unreadable as error:
        return Outcome(seat, line, unreadable=str(error))
    if isinstance(result, Refusal):
        return Outcome(seat, plain, result)
    return Outcome(seat, plain, reminders=result.reminders)


def skip(live: LiveGame, command: str = "") -> str:
    """Runs the clock to the next thing that needs a person. Gives the reason if it found none."""
    with live.changing():
        if command and live.has_done(command):
            return ""
        if live.game.ended:
            return ENDED
        world, people = live.world, live.people()
        if busy := [title_of(world, s) for s in people if any(step.pressing for step in world.waiting_on(s))]:
            return f"The clock was not moved: there is work waiting for {', '.join(busy)}."
        before = world.sequence
        found = _run_to_new_work(world, people)
        if command:
            live.mark(command, after=before)
        if world.wrecked:
            return "A wreck has stopped the game."
        return "" if found else "Twelve hours have gone by with nothing that needs a person."


def _run_to_new_work(world: World, people: list[str]) -> bool:
    if not people:
        world.advance(world.now + IDLE_SKIP)
        return True

    def work() -> list[tuple[Command, bool]]:
        return [(step.command, step.pressing) for seat in people for step in world.waiting_on(seat)]

    known, limit = work(), world.now + LONGEST_SKIP
    while (due := world.next_due()) is not None and due <= limit:
        world.advance(due)
        if any(step not in known for step in work()):
            return True
    world.advance(limit)
    return False


def open_screen(live: LiveGame, seat: str, watcher: Watcher) -> bool:
    with live.reading():
        if not access.may_see(live, watcher.browser, seat):
            return False
        with live.changing():
            if not access.may_see(live, watcher.browser, seat):  # Another server freed it just now.
                return False
            live.game.watched = clock.wall()
            _be_present(live, seat)
        live.screens.add(seat, watcher)
        live.reschedule()
        return True


def close_screen(live: LiveGame, seat: str, watcher: Watcher) -> None:
    with live.lock:
        live.screens.remove(seat, watcher)
        if HELD.get(live.key) is live and not live.screens.shows(seat):
            with live.changing():
                if seat in live.game.seen:
                    live.game.seen[seat] = clock.wall()
                if not live.screens:
                    # The clock stops. Any other server with a screen open hears so, and starts it again.
                    live.game.watched = 0


def _be_present(live: LiveGame, seat: str) -> None:
    if held := live.seats.get(seat):
        live.game.seen[seat] = clock.wall()
        live.cover(held, False)
