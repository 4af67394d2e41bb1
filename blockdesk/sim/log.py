"""A game's log: one entry to an event, and its stored form."""

from collections.abc import Iterator
from functools import cache, reduce
from operator import or_
from typing import Any, NamedTuple

import msgspec

from blockdesk.engine.clock import Time
from blockdesk.engine.events import Event
from blockdesk.engine.state import Seat


class Entry(NamedTuple):
    sequence: int
    at: Time
    seat: Seat  # whose command it came of; none for what simply happened
    event: Event


def encode_event(event: Event) -> bytes:
    return msgspec.json.encode(event)


def decode_event(data: bytes | str) -> Event:
    event: Event = _decoder().decode(data)
    return event


@cache
def _decoder() -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(reduce(or_, _kinds(Event)))


def _kinds(base: type[Event]) -> Iterator[Any]:
    for kind in base.__subclasses__():
        yield kind
        yield from _kinds(kind)
