"""Moving one train as its crew has told it to, and making the observations that follow."""

from collections.abc import Callable

from msgspec.structs import replace

from blockdesk.engine import events, running
from blockdesk.engine.blocks import rail_of
from blockdesk.engine.clock import MINUTE, Time
from blockdesk.engine.signal_ahead import held_by_signal
from blockdesk.engine.state import Railroad
from blockdesk.engine.trains import Train
from blockdesk.sim import lookout
from blockdesk.sim.happenings import Chore, Consist, Detained, Lapsed, Moved
from blockdesk.sim.line import Line
from blockdesk.sim.lookout import Limits
from blockdesk.sim.motion import Motion, plan
from blockdesk.sim.wayside.cab import Cab, has_signals

SHORT_OF_SIGNAL = 300
AT_THE_STATION = 900  # feet short of the signal: near enough to be handed papers
PAST_SIGNAL = 300  # Rule 319
_OVERRUN = 100
_LOST_AT_A_YARD = 100  # seconds
_CHORE_MINUTES: dict[Chore, int] = {"backing in": 4, "doubling over": 15, "mending": 10}
_SLOWEST_EASED = 10 * running.MPH
_BACKING_SPEED = 8 * running.MPH


class Driver:
    def __init__(
        self, state: Railroad, line: Line, train: Train, record: Callable[[events.Event], None]
    ) -> None:
        self.state, self.line, self.train, self.record = state, line, train, record
        self.district, self.now, self.heading = state.district, state.now, train.heading
        signalled = train.heading and not train.yard_engine and has_signals(state, train)
        self.cab = Cab(state, line, train, record) if signalled else None

    def drive(self) -> Time | None:
        """Bring the train up to now. Returns when it next needs looking at."""
        train = self.train
        chore = self._attend_to_chore()
        if train.id not in self.line.consists:
            if self.cab:
                self.cab.leave_the_main()
            if chore is not None or not train.released or train.finished:
                return chore
            if self.now < train.not_before:
                return train.not_before
            if not (self._take_the_main() if train.yard_engine else self._pull_out()):
                return self.now + 20
        if train.yard_engine:
            return self._begin("backing in") if train.taking_siding and chore is None else chore
        self._observe()
        if train.id in self.line.consists:
            return self._go_on(chore)
        if self.cab:
            self.cab.leave_the_main()
        return chore

    @property
    def consist(self) -> Consist:
        return self.line.consists[self.train.id]

    def _signal(self, station: int) -> float:
        return self.district.feet[station] * self.heading

    def _entrance(self, station: int) -> float:
        return self._signal(station) - running.switch_offset(self.district, station)

    def _see(self, sight: events.Sight, station: int | None = None) -> None:
        self.record(
            events.Seen(self.train.id, self.train.next_station if station is None else station, sight)
        )

    def _change(self, **changes: object) -> None:
        self.record(Moved(self.train.id, replace(self.consist, **changes)))

    def _begin(self, chore: Chore, seconds: int = 0) -> Time:
        until = self.now + (seconds or _CHORE_MINUTES[chore] * MINUTE)
        self.record(Detained(self.train.id, chore, until))
        return until

    def _attend_to_chore(self) -> Time | None:
        train = self.train
        chore, until = self.line.chores.get(train.id, (None, 0))
        if chore is None:
            return self._begin("mending") if "inspect" in train.done and train.standing else None
        if self.now < until:
            return until
        self.record(Detained(train.id, None))
        if chore == "mending":
            self.record(events.DefectChanged(train.id, None))
            self.record(events.FoundComplete(train.id))
        elif chore == "backing up":
            self.record(Moved(train.id, None))
            self._see("backed", train.at)
        elif chore != "stalled":
            self._get_clear()
        return self._attend_to_chore()

    def _length(self) -> float:
        coupled = (other for other in self.state.trains.values() if other.coupled_to == self.train.id)
        return running.length(self.train) + sum(running.length(other) for other in coupled)

    def _pull_out(self) -> bool:
        train, station = self.train, self.train.at
        switch = self._signal(station) + running.switch_offset(self.district, station)
        if self.cab and not self.cab.lets_out(switch):
            return False
        length, rail = self._length(), train.next_rail or self.heading
        motion = Motion(self.now, switch - 100)
        consist = Consist(
            self.heading, length, rail, motion, out_from=switch, uncleared=((station, switch + length),)
        )
        if any(
            lookout.fouling(self.state, self.line, consist, switch - lookout.ROOM, switch + 2 * lookout.ROOM)
        ):
            return False
        if any(self._goes_by_first(other, switch) for other in self.line.consists):
            return False
        self.record(Moved(train.id, consist))
        self._see("left")
        return True

    def _goes_by_first(self, other_id: str, switch: float) -> bool:
        """A train on the main that has its signal here, and has yet to get its rear past the switch."""
        other, station = self.state.trains[other_id], self.train.at
        if other.heading != self.heading:
            return False
        if other.at == station and other.left:
            return not other.cleared or self.line.consists[other_id].extent(self.now)[0] < switch
        return other.next_station == station and other.accepted

    def _take_the_main(self) -> bool:
        length, middle = running.length(self.train), self.district.feet[self.train.at]
        consist = Consist(1, length, 1, Motion(self.now, middle + length / 2))
        reach = 3 * running.YARD_LIMITS
        if any(lookout.fouling(self.state, self.line, consist, middle - reach, middle + reach)):
            return False
        self.record(Moved(self.train.id, consist))
        self._see("on the main")
        return True

    def _get_clear(self) -> None:
        for station, _ in self.consist.uncleared:
            self._see("cleared", station)
        self.record(Moved(self.train.id, None))
        self._see("in the clear")

    def _heads_in(self) -> bool:
        return self.train.taking_siding or self.train.next_station == self.train.end

    def _observe(self) -> None:
        train = self.train
        head, speed = self.consist.motion.at(self.now)
        head += 0.01
        if cleared := [each for each in self.consist.uncleared if head >= each[1]]:
            self._change(uncleared=self.consist.uncleared[len(cleared) :], out_from=None)
            for station, _ in cleared:
                self._see("cleared", station)
        station = train.next_station
        if train.left and not train.approaching and head >= self._approach(station):
            self._see("approaching")
        if self.consist.in_at is None and self._heads_in() and self._at_the_switch(head, speed):
            self._change(in_at=self._entrance(station))
            self._see("heading in")
        if train.left and head >= self._arrival(station):
            self._see("arrived")
            self._disregard()
        if (switch := self.consist.in_at) is not None:
            if head - self.consist.length >= switch:
                self._get_clear()
                return
        elif not train.left and head >= self._signal(station) and (speed or self._may_start()):
            self._pass_signal(station)

    def _may_start(self) -> bool:
        return self.train.released and self.now >= self.train.not_before

    def _approach(self, station: int) -> float:
        return self._signal(station) - running.approach_distance(self.district, station, self.heading)

    def _arrival(self, station: int) -> float:
        return self._signal(station) - min(
            AT_THE_STATION, 0.9 * running.switch_offset(self.district, station)
        )

    def _standing_place(self, station: int) -> float:
        return self._signal(station) - min(
            SHORT_OF_SIGNAL, 0.5 * running.switch_offset(self.district, station)
        )

    def _at_the_switch(self, head: float, speed: float) -> bool:
        """A crew that makes up its mind too late has to back in. A train's last yard takes it regardless."""
        station = self.train.next_station
        past = head - self._entrance(station)
        in_time = past <= speed + 1 and speed <= 1.5 * running.SIDING_SPEED
        return self.train.left and past >= 0 and (in_time or station == self.train.end)

    def _disregard(self) -> None:
        train = self.train
        if self.line.lapses.get(train.id) == "disregard" and not train.released and not self._heads_in():
            held = held_by_signal(self.state, train)
            if held and self.state.is_open(train.at):
                self.record(Lapsed(train.id, None))
                self.record(
                    events.Violated(held.rules, f"{train.name} disregarded a Stop signal.", injected=True)
                )
                self.record(events.Released(train.id, train.at, rail=rail_of(self.state, train, train.at)))

    def _pass_signal(self, station: int) -> None:
        train = self.train
        if train.released:
            clears = (station, self._signal(station) + PAST_SIGNAL + self.consist.length)
            self._change(
                uncleared=(*self.consist.uncleared, clears), rail=train.next_rail or self.consist.rail
            )
            self._see("left")
        elif not train.past_signal:
            self._see("overran")
            if self.line.lapses.get(train.id) == "overrun":
                self.record(Lapsed(train.id, None))
                self.record(
                    events.Violated(("362", "338"), f"{train.name} overran a Stop signal.", injected=True)
                )

    def _go_on(self, chore: Time | None) -> Time | None:
        train = self.train
        head, speed = self.consist.motion.at(self.now)
        if self.cab:
            self.cab.watch(head + 0.01, speed, self._standing_place(train.next_station))
        limits = self._limits(head, speed)
        if chore is not None or train.halted or "back up" in train.done:
            limits.marks = [(head if self.consist.aim[0] else self.consist.aim[1], 0.0)]
            limits.cruise = 0
        self._steer(head, speed, limits)
        if chore is None and train.standing:
            chore = self._chore_to_begin(head)
        motion = self.consist.motion
        marks = limits.look_at_marks + self._landmarks()
        times = [motion.reaches(mark) for mark in marks if mark > head + 0.01]
        times += [*limits.look_at_times, chore, motion.ends if motion.ends > self.now else None]
        return min((max(time, self.now + 1) for time in times if time is not None), default=None)

    def _chore_to_begin(self, head: float) -> Time | None:
        train, consist = self.train, self.consist
        if consist.in_at is not None:
            return self._begin("doubling over") if head >= consist.aim[1] - 1 and self._too_long() else None
        if train.taking_siding and head > self._entrance(train.next_station) + 1:
            self._see("heading in")
            return self._begin("doubling over" if self._too_long() else "backing in")
        if "back up" in train.done:
            switch = self._signal(train.at) + running.switch_offset(self.district, train.at)
            if not any(lookout.fouling(self.state, self.line, consist, switch, head)):
                self._change(length=max(consist.length, head - switch))
                return self._begin("backing up", int(max(head - switch, 0) / _BACKING_SPEED) + MINUTE)
        return None

    def _too_long(self) -> bool:
        """For the room that is left in the siding. What will not fit goes on the house track, slowly."""
        train, station = self.train, self.train.next_station
        if station in (train.origin, train.end):
            return False
        inside = (
            t for t in self.state.on_the_road() if t is not train and t.track == "siding" and t.at == station
        )
        return self.consist.length + sum(map(running.length, inside)) > running.siding_length(
            self.district, station
        )

    def _limits(self, head: float, speed: float) -> Limits:
        train, consist = self.train, self.consist
        limits = Limits(self._pace())
        if consist.out_from is not None or consist.in_at is not None:
            limits.cruise = min(limits.cruise, running.SIDING_SPEED)
        lookout.add_speed_limits(self.state, train, consist, head, limits)
        if self.cab:
            self.cab.add_limits(head + 0.01, speed, self._standing_place(train.next_station), limits)
        if consist.in_at is not None:
            limits.stop_at(consist.in_at + consist.length + (-50 if self._too_long() else 350))
            return limits
        self._add_station(head, limits)
        lookout.add_trains_ahead(self.state, self.line, train, head, limits)
        if self._heads_in() and train.left:
            switch = self._entrance(train.next_station)
            limits.marks = [mark for mark in limits.marks if mark[1] or not head <= switch < mark[0]]
            limits.stop_at(self._standing_place(train.next_station))
        return limits

    def _pace(self) -> float:
        """Set once on leaving a station, so that a train on time does not run ahead of it."""
        train, top = self.train, running.top_speed(self.district, self.train)
        due, left = train.running_to, train.left_at
        if due is None or due <= left + MINUTE or self.now > due or train.flagged or train.taking_siding:
            return top
        start = train.at if train.left else train.at - self.heading
        distance = self._signal(start + self.heading) - self._signal(start)
        yards = (start == train.origin) + (start + self.heading == train.end)
        seconds = due - left - yards * _LOST_AT_A_YARD
        return top if seconds * top <= distance else max(distance / seconds, running.RESTRICTED_SPEED)

    def _add_station(self, head: float, limits: Limits) -> None:
        train, station = self.train, self.train.next_station
        if self._heads_in() and train.left and head < self._entrance(station):
            limits.marks.append((self._entrance(station), running.SIDING_SPEED))
        early = self.now + max(self._signal(station) - head, 0) / limits.cruise < train.not_before
        if train.released and (not early or self._eases_off(head, limits)):
            beyond = station + self.heading
            limits.stop_at(self._standing_place(beyond))
            return
        if train.released:
            limits.look_at_times.append(min(self.now + 15, train.not_before))
        overruns = self.line.lapses.get(train.id) == "overrun" and self.state.is_open(station)
        if train.past_signal or (overruns and not (train.released or train.standing or self._heads_in())):
            limits.stop_at(self._signal(station) + _OVERRUN)
        else:
            limits.stop_at(self._standing_place(station))

    def _eases_off(self, head: float, limits: Limits) -> bool:
        """An early train slows so as to pass the signal on its time, unless that means a crawl."""
        train, speed = self.train, self.consist.motion.at(self.now)[1]
        distance, seconds = self._signal(train.next_station) - head, train.not_before - self.now
        # Braking from its present speed to a steady one covers some of the distance, so solve for that one.
        lost = running.braking(train) * seconds
        room = lost * lost - 2 * running.braking(train) * (speed * seconds - distance)
        steady = distance / seconds if speed * seconds <= distance else speed - lost + max(room, 0) ** 0.5
        if room < 0 or steady < _SLOWEST_EASED:
            return False
        aimed = self.consist.aim[0]
        limits.cruise = min(
            limits.cruise, aimed if 0.95 * steady <= aimed <= steady + 0.01 else 0.99 * steady
        )
        limits.look_at_times.append(train.not_before)
        return True

    def _steer(self, head: float, speed: float, limits: Limits) -> None:
        train, brake = self.train, running.braking(self.train)
        binding = (mark for mark in limits.marks if mark[1] < limits.cruise or not mark[1])
        mark, at_mark = min(binding, key=lambda each: each[0] + each[1] ** 2 / (2 * brake))
        aim, finished = (limits.cruise, mark, at_mark), self.now >= self.consist.motion.ends
        if not speed and finished and ((mark - head < 60 and not at_mark) or not limits.cruise):
            if not train.standing:
                self._see("stopped", train.next_station if train.approaching else train.at)
            return
        if aim == self.consist.aim and not finished:
            return
        motion = plan(self.now, head, speed, limits.cruise, mark, at_mark, running.acceleration(train), brake)
        self._change(motion=motion, aim=aim)
        if train.standing:
            self._see("started", train.next_station if train.approaching else train.at)

    def _landmarks(self) -> list[float]:
        train, consist, station = self.train, self.consist, self.train.next_station
        marks = [mark for _, mark in consist.uncleared]
        if consist.in_at is not None:
            return [*marks, consist.in_at + consist.length]
        if not train.left:
            return [*marks, self._signal(station)]
        marks += [self._entrance(station)] if self._heads_in() else []
        return [*marks, self._approach(station), self._arrival(station)]
