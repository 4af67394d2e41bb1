"""Every district that a game can be started on: those that ship, then those that were saved."""

import re

from blockdesk.engine.district import District
from blockdesk.engine.district_file import shipped_district, shipped_districts
from blockdesk.games.districts.models import SavedDistrict

DEFAULT = "wagoner"


def shipped() -> list[str]:
    return sorted(shipped_districts(), key=lambda key: key != DEFAULT)


def choices() -> list[tuple[str, str]]:
    """Each district's key and name."""
    saved = SavedDistrict.objects.exclude(text="").only("name")
    return [(key, shipped_district(key).name) for key in shipped()] + [(one.key, one.name) for one in saved]


def find(key: str) -> District | None:
    if key in shipped_districts():
        return shipped_district(key)
    saved = find_saved(key)
    return saved.district() if saved else None


def find_saved(key: str) -> SavedDistrict | None:
    found = re.fullmatch("saved-([0-9]{1,9})", key)
    return SavedDistrict.objects.filter(pk=int(found[1])).first() if found else None
