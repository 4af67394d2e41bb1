"""Playing a drill from a file."""

from dataclasses import dataclass, field
from pathlib import Path

from charset_normalizer import from_bytes

from blockdesk.engine.district_file import load_district
from blockdesk.sim.drills.player import DrillFailure, Player
from blockdesk.sim.drills.script import DrillError, read_script

PASSED, FAILED, UNREADABLE = 0, 1, 2


@dataclass
class Result:
    status: int
    transcript: list[str] = field(default_factory=list)
    problem: str = ""


def play_file(path: Path) -> Result:
    player = None
    try:
        script = read_script(_text_of(path), lambda name: load_district(name, path.parent))
        player = Player(script)
        player.play()
    except DrillError as error:
        where = f"{path}:{error.line}" if error.line else str(path)
        return Result(UNREADABLE, player.transcript if player else [], f"{where}: {error.message}")
    except DrillFailure as failure:
        problem = f"{path}:{failure.line.number}: {failure.line.text}"
        problem += f"\n  expected: {failure.expected}\n  happened: {failure.happened}"
        return Result(FAILED, player.transcript if player else [], problem)
    return Result(PASSED, player.transcript)


def _text_of(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise DrillError(f"cannot be opened: {error.strerror}") from error
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        guess = from_bytes(data, cp_isolation=["utf_16", "cp1252"]).best()
        if guess is None:
            raise DrillError("is not a text file. Save it as UTF-8.") from None
        return str(guess).lstrip("\ufeff")
