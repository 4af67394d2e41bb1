from typing import NamedTuple

from blockdesk.engine.commands import Command


class Step(NamedTuple):
    command: Command
    why: str  # in plain words, for a person who holds the seat
    pressing: bool = True  # false where no train waits on it
