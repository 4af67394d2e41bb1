"""The rules, by subject. Importing a module registers its rules, and `office` must come first."""

# isort: off
from blockdesk.engine.rules import office
from blockdesk.engine.rules import (
    wire,
    signals,
    cards,
    controlled,
    opening,
    trouble,
    drafts,
    sending,
    dispatching,
    crews,
)

__all__ = [
    "cards",
    "controlled",
    "crews",
    "dispatching",
    "drafts",
    "office",
    "opening",
    "sending",
    "signals",
    "trouble",
    "wire",
]
