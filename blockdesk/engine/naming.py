"""From the names that people use to the trains that they mean."""

from blockdesk.engine.state import Railroad
from blockdesk.engine.trains import Train


def engines(state: Railroad) -> dict[str, int]:
    """Every name in use, with its engine, for the reader of orders."""
    known = {train.name: train.engine for train in reversed(state.trains.values()) if train.finished}
    known |= {train.name: train.engine for train in reversed(state.trains.values()) if not train.finished}
    return known | {f"No {train.number}": 0 for train in state.trains.values() if train.section}


def goes_by(train: Train, name: str) -> bool:
    if name.startswith("No "):
        return name == f"No {train.number}"
    if name.startswith("Eng "):
        return name == f"Eng {train.engine}"
    return name == train.name


def find_train(state: Railroad, name: str, station: int | None = None) -> Train | None:
    """One name can mean yesterday's train, today's or tomorrow's. The one still in hand comes first."""
    found = [train for train in state.trains.values() if goes_by(train, name)]
    visits = state.offices[station].visits if station in state.offices else {}

    def remoteness(train: Train) -> int:
        if train.finished and state.on_a_record(train.id):
            return 0
        if train.on_the_road:
            return 1 if train.id in visits else 2
        if train.id in visits:
            return 3
        return 4 if train.status == "due" else 5

    return min(found, key=remoteness, default=None)


def find_unfinished(state: Railroad, name: str) -> Train | None:
    """The train that an order means: one that has yet to finish, if there is one."""
    found = [train for train in state.trains.values() if goes_by(train, name)]
    if name.startswith("Eng "):
        found.sort(key=lambda train: train.regular and train.status == "due")
    return next((train for train in found if not train.finished), found[-1] if found else None)
