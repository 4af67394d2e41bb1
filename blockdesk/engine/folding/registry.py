from collections.abc import Callable
from typing import Any, TypeVar, get_type_hints

from blockdesk.engine.events import Event
from blockdesk.engine.state import Railroad

_Folder = TypeVar("_Folder", bound=Callable[[Railroad, Any], None])
_FOLDERS: dict[type[Event], Callable[[Railroad, Any], None]] = {}


def folds(folder: _Folder) -> _Folder:
    """Register a function for the kind of event that its `event` argument names."""
    _FOLDERS[get_type_hints(folder)["event"]] = folder
    return folder


def fold(state: Railroad, event: Event) -> None:
    """Some events are for the record only, and change nothing."""
    if folder := _FOLDERS.get(type(event)):
        folder(state, event)


def count_one(state: Railroad, what: str, day: int) -> None:
    state.counters[what] = (day, state.count(what, day) + 1)
