"""The live parts of the big board, which the kiosk shows too."""

from typing import Any

from blockdesk.engine.clock import show_time
from blockdesk.exhibit.board.commentary import comment
from blockdesk.exhibit.board.diagram import diagram
from blockdesk.games import store
from blockdesk.games.desks import Desk
from blockdesk.games.registry import Panel, register_desk
from blockdesk.games.seats import BOARD

REMARKS = 5
ENTRIES_READ = 150  # from the end of the log


def _commentary(desk: Desk) -> dict[str, Any]:
    remarks: list[tuple[int, str, str]] = []
    for entry in reversed(list(store.entries(desk.game, after=desk.game.sequence - ENTRIES_READ))):
        if words := comment(desk.world.state, entry.event):
            remarks.append((entry.sequence, show_time(entry.at), words))
        if len(remarks) == REMARKS:
            break
    return {"remarks": remarks}


def _heading(desk: Desk) -> dict[str, Any]:
    return {"directions": desk.district.directions, "weather": desk.world.state.weather}


PANELS = (
    Panel("diagram", "exhibit/board/diagram.html", lambda desk: diagram(desk.world)),
    Panel("commentary", "exhibit/board/commentary.html", _commentary),
    Panel("legend", "exhibit/board/legend.html", _heading),
)


def register() -> None:
    register_desk(BOARD, "exhibit/board/page.html", *PANELS)
