"""A control that plays one line of the notation."""

import re
from functools import lru_cache
from typing import NamedTuple

from django.template.loader import render_to_string

from blockdesk.engine.trains import Train


class Key(NamedTuple):
    """Its line is `before`, a train's name, then `after`. The page may put another train in that place."""

    label: str
    meaning: str
    before: str
    train: str | None = None  # None where the line names no train; empty while there is none to name
    after: str = ""
    look: str = "key"
    pressed: bool | None = None  # for a lever's notch

    @property
    def line(self) -> str:
        return " ".join(filter(None, (self.before, self.train, self.after)))

    @property
    def short(self) -> str:
        """A key has room for `Ex 1201 E`. keys.js shortens a chosen train's name in the same way."""
        return re.sub(r"Extra (\d+(?: \w)?).*", r"Ex \1", self.train or "")

    @property
    def html(self) -> str:
        return _drawn(self)


@lru_cache(maxsize=4096)
def _drawn(key: Key) -> str:
    """A desk has some sixty keys, and a push changes few of them."""
    return render_to_string("stations/key.html", {"control": key})


def named(train: Train | None) -> str:
    return train.name if train else ""
