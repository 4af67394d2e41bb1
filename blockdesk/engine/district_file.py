"""The district file: TOML in, District out."""

import tomllib
from importlib import resources
from pathlib import Path
from typing import Any

from blockdesk.engine.clock import DAY, read_time
from blockdesk.engine.district import District, Schedule, Station, Stop


class DistrictError(ValueError):
    """A district file that cannot be used. The message names the key and the cause."""


def shipped_districts() -> list[str]:
    folder = resources.files("blockdesk") / "districts"
    return sorted(f.name.removesuffix(".toml") for f in folder.iterdir() if f.name.endswith(".toml"))


def shipped_district(name: str) -> District:
    if name.lower() not in shipped_districts():
        raise DistrictError(f'No district named "{name}" ships.')
    file = resources.files("blockdesk") / "districts" / f"{name.lower()}.toml"
    return read_district(file.read_text(encoding="utf-8"))


def load_district(name_or_path: str, beside: Path = Path()) -> District:
    """A district that ships, or a file (relative to `beside`)."""
    if name_or_path.lower() in shipped_districts():
        return shipped_district(name_or_path)
    try:
        return read_district((beside / name_or_path).read_text(encoding="utf-8"))
    except OSError as error:
        raise DistrictError(f"{name_or_path}: {error.strerror}") from error


def read_district(text: str) -> District:
    data = tomllib.loads(text)
    data.pop("format")
    stations = tuple(Station(**station) for station in data.pop("stations"))
    names = [station.name for station in stations]
    schedules = tuple(_schedule(schedule, names) for schedule in data.pop("schedules", []))
    data["directions"] = tuple(data["directions"])
    return District(stations=stations, schedules=schedules, **data)


def _schedule(data: dict[str, Any], names: list[str]) -> Schedule:
    stops, last = [], 0
    for name, shown in data["times"].items():
        pair = []
        for text in [shown, shown] if isinstance(shown, str) else shown:
            last += (read_time(text) - last) % DAY
            pair.append(last)
        stops.append(Stop(names.index(name), pair[0], pair[1]))
    return Schedule(data["number"], data["class"], data["kind"], data["engine"], tuple(stops))
