"""A game's world, to and from the database."""

import hashlib
import logging
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import msgspec
from django.db import OperationalError, connection, transaction

from blockdesk.engine.district import District
from blockdesk.games import rows
from blockdesk.games.models import LOG_FORMAT, Game, LogEntry
from blockdesk.games.papers import Papers
from blockdesk.games.registry import PAPERWORK
from blockdesk.sim.agenda import Agenda
from blockdesk.sim.log import Entry, decode_event
from blockdesk.sim.setup import Setup
from blockdesk.sim.world import World

SNAPSHOT_EVERY = 250  # entries
MILESTONE = 5000  # one snapshot in this many entries is kept for good, for going back

log = logging.getLogger(__name__)


def digest_of_rules(package: Path) -> str:
    """Of everything that decides what a log folds to. Nobody has to remember to raise a number."""
    digest = hashlib.sha256()
    for part in ("engine", "sim"):
        for path in sorted((package / part).rglob("*")):
            if path.suffix in (".py", ".toml"):
                digest.update(path.read_bytes())
    return digest.hexdigest()[:32]


# Another release's snapshot may decode and still be wrong, as a new field would get only its default.
RELEASE = digest_of_rules(Path(__file__).resolve().parent.parent)


class NewerFormat(Exception):
    """The game was saved by a later Blockdesk."""


def require_file() -> None:
    """SQLite would go on writing to a file that has been deleted, and all of it would be lost."""
    name = connection.settings_dict["NAME"]
    if isinstance(name, Path) and not name.exists():
        raise OperationalError(f"{name} has been moved or deleted")


def as_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def district_of(game: Game) -> District:
    return msgspec.json.decode(game.district, type=District)


def setup_of(game: Game) -> Setup:
    return msgspec.json.decode(game.setup, type=Setup)


def entries(game: Game, after: int = 0, through: int | None = None) -> Iterator[Entry]:
    last = game.sequence if through is None else min(through, game.sequence)
    found = game.log.filter(sequence__gt=after, sequence__lte=last).order_by("sequence")
    for sequence, version, time, seat, event in found.values_list(
        "sequence", "format", "time", "seat", "event"
    ).iterator():
        if version > LOG_FORMAT:
            raise NewerFormat("This game was saved by a later Blockdesk. Install that one to open it.")
        yield Entry(sequence, time, seat, decode_event(event))


def world_at(game: Game, sequence: int | None = None) -> World:
    """The world just after an entry, or after the last. It is the caller's own copy."""
    last = game.sequence if sequence is None else min(sequence, game.sequence)
    world = _from_snapshot(game, last) or World(district_of(game), setup_of(game))
    for entry in entries(game, world.sequence, last):
        world.replay(entry)
    take_up_agenda(game, world)
    return world


def take_up_agenda(game: Game, world: World) -> None:
    if game.agenda:
        sequence, due = msgspec.json.decode(game.agenda, type=tuple[int, dict[str, int]])
        if sequence == world.sequence:
            world.agenda = Agenda(due)


def _from_snapshot(game: Game, last: int) -> World | None:
    snapshot = game.snapshots.filter(sequence__lte=last, release=RELEASE).order_by("-sequence").first()
    if snapshot is None:
        return None
    try:
        return World.restore(zlib.decompress(snapshot.data))
    except (ValueError, msgspec.DecodeError, zlib.error) as error:
        # A snapshot is only a short cut. A damaged one is passed over, and the log is read.
        log.warning("Game %s: the snapshot at %s cannot be read: %s", game.key, snapshot.sequence, error)
        return None


def append(game: Game, world: World, new: Sequence[Entry], commands: dict[int, str]) -> None:
    """Adds the entries that brought `world` to where it is. `commands` gives ids by sequence."""
    game.agenda = as_json((world.sequence, world.agenda.due))
    if not new:
        return
    logged = (
        LogEntry(
            game_id=game.pk,
            sequence=entry.sequence,
            time=entry.at,
            seat=entry.seat,
            event=as_json(entry.event),
            command=commands.get(entry.sequence),
        )
        for entry in new
    )
    rows.insert(LogEntry, logged)
    before, game.sequence = game.sequence, new[-1].sequence
    if game.sequence // SNAPSHOT_EVERY > before // SNAPSHOT_EVERY:
        game.snapshots.filter(sequence__gt=game.sequence // MILESTONE * MILESTONE).delete()
        game.snapshots.create(
            sequence=game.sequence, data=zlib.compress(world.snapshot(), 1), release=RELEASE
        )


@transaction.atomic
def rebuild_paperwork(game: Game) -> World:
    """Throws the paperwork away and writes it again from the log."""
    game = Game.objects.select_for_update().get(pk=game.pk)
    for model in PAPERWORK.models:
        model._default_manager.filter(game=game).delete()
    world, papers = World(district_of(game), setup_of(game)), Papers(game)
    for entry in entries(game):
        world.replay(entry)
        papers.write(world, entry)
        if entry.sequence % MILESTONE == 0:
            papers.save()
    papers.save()
    return world
