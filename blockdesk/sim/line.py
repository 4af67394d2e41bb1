"""The physical line, apart from the paperwork: what is on the main track, and what is delaying whom."""

from msgspec import Struct

from blockdesk.engine import events
from blockdesk.engine.clock import Time
from blockdesk.engine.trains import TrainId
from blockdesk.sim import happenings
from blockdesk.sim.happenings import Chore, Consist, Lapse


class Line(Struct, omit_defaults=True):
    consists: dict[TrainId, Consist] = {}
    chores: dict[TrainId, tuple[Chore, Time]] = {}
    lapses: dict[TrainId, Lapse] = {}
    repairs: dict[str, Time] = {}
    wreck: happenings.Wrecked | None = None

    def fold(self, event: events.Event) -> None:
        match event:
            case happenings.Moved(consist=None):
                self.consists.pop(event.train, None)
            case happenings.Moved(consist=Consist() as consist):
                self.consists[event.train] = consist
            case happenings.Detained():
                self.chores.pop(event.train, None)
                self.chores |= {event.train: (event.chore, event.until)} if event.chore else {}
            case happenings.Lapsed():
                self.lapses.pop(event.train, None)
                self.lapses |= {event.train: event.lapse} if event.lapse else {}
            case happenings.RepairDue():
                self.repairs.pop(event.line, None)
                self.repairs |= {} if event.at is None else {event.line: event.at}
            case happenings.Wrecked():
                self.wreck = event
            case events.Forgotten():
                self.chores.pop(event.train, None)
                self.lapses.pop(event.train, None)
