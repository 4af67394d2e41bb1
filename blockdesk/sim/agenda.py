"""Who is due to be looked at, and when. Ties go by name, so that a restored game plays the same."""

import heapq

from blockdesk.engine.clock import Time


class Agenda:
    def __init__(self, due: dict[str, Time] | None = None) -> None:
        self.due = dict(due or {})
        self._heap = sorted((time, who) for who, time in self.due.items())

    def wake(self, who: str, time: Time | None) -> None:
        """No later than this."""
        if time is not None and time < self.due.get(who, time + 1):
            self.due[who] = time
            heapq.heappush(self._heap, (time, who))

    def next_time(self) -> Time | None:
        while self._heap and self.due.get(self._heap[0][1]) != self._heap[0][0]:
            heapq.heappop(self._heap)
        return self._heap[0][0] if self._heap else None

    def pop(self) -> str:
        """Call `next_time` first."""
        _, who = heapq.heappop(self._heap)
        del self.due[who]
        return who
