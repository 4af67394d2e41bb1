"""Every scenario that can be started: those that ship, then those that were saved."""

import re

from blockdesk.games.records.models import SavedScenario
from blockdesk.sim.records.scenarios import Scenario, shipped_scenarios


def scenarios() -> dict[str, Scenario]:
    return shipped_scenarios() | {one.key: one.scenario() for one in SavedScenario.objects.order_by("pk")}


def find(key: str) -> Scenario | None:
    saved = find_saved(key)
    return saved.scenario() if saved else shipped_scenarios().get(key)


def find_saved(key: str) -> SavedScenario | None:
    found = re.fullmatch("saved-([0-9]{1,9})", key)
    return SavedScenario.objects.filter(pk=int(found[1])).first() if found else None
