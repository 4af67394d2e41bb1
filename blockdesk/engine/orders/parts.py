"""The parts that a train order is made of, one class to each prescribed form.

Trains and stations go by their canonical names: `No 1`, `First 2`,
`Extra 99 East`, `Work Extra 292`, `Eng 99`. Times are seconds after midnight.
Parts are stored in the log, so fields are only ever added, with defaults.
"""

from msgspec import Struct

from blockdesk.engine.clock import Time


class _Part(Struct, frozen=True, tag=True, tag_field="part", omit_defaults=True):
    pass


class Meet(_Part, frozen=True):
    """Form A, or Form P with `instead_of`."""

    train: str
    other: str
    at: str
    instead_of: str = ""


class TakeSiding(_Part, frozen=True):
    train: str
    at: str


class Pass(_Part, frozen=True):
    """Form B: `train` passes `other`."""

    train: str
    other: str
    at: str
    instead_of: str = ""


class RunAhead(_Part, frozen=True):
    """Form B."""

    train: str
    other: str
    start: str
    end: str


class RightOver(_Part, frozen=True):
    """Form C."""

    train: str
    other: str
    start: str
    end: str


class RunLate(_Part, frozen=True):
    """Form E."""

    train: str
    minutes: int
    start: str
    end: str


class Wait(_Part, frozen=True):
    """Form E."""

    train: str
    at: str
    until: Time
    for_train: str = ""


class Section(_Part, frozen=True):
    """Form F. `signals` is true where the order has it display green for a following section."""

    engine: int
    number: int
    section: int
    start: str
    end: str
    signals: bool = False


class RunExtra(_Part, frozen=True):
    """Form G."""

    engine: int
    start: str
    end: str
    return_to: str = ""


class WorkExtra(_Part, frozen=True):
    """Form H."""

    engine: int
    begins: Time
    ends: Time
    start: str
    end: str
    not_protecting: tuple[str, ...] = ()  # the directions of the extras it need not flag
    protects_against: tuple[str, ...] = ()  # regular trains that it flags and need not clear
    clears: tuple[tuple[str, Time], ...] = ()  # an extra, and the time after which it is cleared
    right_over_all: bool = False


class UsePermissive(_Part, frozen=True):
    """Rule 317(a): a permissive card by order, for a work train or in case of necessity."""

    train: str
    start: str
    end: str
    behind: tuple[str, ...] = ()  # the passenger trains named; none named is any train
    begins: Time | None = None
    ends: Time | None = None


class PassStopSignal(_Part, frozen=True):
    """Rule 462."""

    train: str
    at: str


class StationOpen(_Part, frozen=True):
    """Rule 306: notice that a block station is open at an irregular hour."""

    at: str


class Hold(_Part, frozen=True):
    """Form J: one train, or all in a direction, or (with neither) all trains."""

    train: str = ""
    direction: str = ""


class MayGo(_Part, frozen=True):
    """Form J."""

    train: str = ""
    direction: str = ""


class AnnulSchedule(_Part, frozen=True):
    """Form K. `date` is (month, day) where the order gives one."""

    train: str
    due_at: str
    start: str
    end: str
    date: tuple[int, int] | None = None


class AnnulOrder(_Part, frozen=True):
    """Form L."""

    number: int


class AnnulPart(_Part, frozen=True):
    """Form M."""

    number: int
    reading: "tuple[Part, ...]"


class AgainstCurrent(_Part, frozen=True):
    """Form D-R. `track` is the direction of that track's current of traffic."""

    train: str
    track: str
    start: str
    end: str


class SingleTrack(_Part, frozen=True):
    """Form D-S."""

    track: str
    start: str
    end: str


class Check(_Part, frozen=True):
    """Stands in for the train register."""

    at: str
    before: Time
    excepting: tuple[str, ...] = ()


class Slow(_Part, frozen=True):
    mph: int
    from_milepost: float
    to_milepost: float


Part = (
    Meet
    | TakeSiding
    | Pass
    | RunAhead
    | RightOver
    | RunLate
    | Wait
    | Section
    | RunExtra
    | WorkExtra
    | UsePermissive
    | PassStopSignal
    | StationOpen
    | Hold
    | MayGo
    | AnnulSchedule
    | AnnulOrder
    | AnnulPart
    | AgainstCurrent
    | SingleTrack
    | Check
    | Slow
)
