"""How fast robots work a district: `python -m tests.bench.simulating [speed] [long] [large]`.

`large` is `apart`, `single`, `flights` and `mixed`, which can be asked for by themselves.
Times are CPU seconds of this process, after a short run that builds the order grammar.
"""

import gc
import sys
import time
from statistics import mean

from msgspec.structs import replace

from blockdesk.engine.clock import DAY, HOUR, MINUTE
from blockdesk.engine.district_file import shipped_district
from blockdesk.sim.setup import Setup
from blockdesk.sim.simulate import USUAL_EXTRAS, USUAL_LATE_SHARE, Tally, simulate
from blockdesk.sim.world import World
from tests.bench.long_districts import end_to_end, on_double_track, on_single_track

WAGONER = shipped_district("wagoner")
USUAL = Setup(start=0, extras_a_day=USUAL_EXTRAS, late_share=USUAL_LATE_SHARE)
_TURN = 5 * MINUTE
_WAGONER_DAYS = 5


def timed(district, setup, days, **more):
    began = time.process_time()
    tally = simulate(district, setup, days, **more)
    assert not (tally.wrecks or tally.violations or tally.stuck), tally.figures()
    return time.process_time() - began, tally


def speed():
    seconds, _ = timed(WAGONER, USUAL, 10)
    print(f"10 days: {seconds:.1f} s, {10 * DAY / seconds:,.0f} times real time")
    return seconds


def long():
    objects = {}

    def count_objects(share):
        if (tenth := int(share * 10)) not in objects:
            gc.collect()
            objects[tenth] = sys.getallocatedblocks()

    ten = speed()
    seconds, _ = timed(WAGONER, USUAL, 100, progress=count_objects)
    print(f"100 days: {seconds:.1f} s, {seconds / ten:.1f} times 10 days")
    print(f"memory blocks at days 10, 50 and 100: {objects[1]:,}, {objects[5]:,}, {objects[10]:,}")


class Watch:
    """A world at work, and the processor time that its events have taken since `start`."""

    def __init__(self, district, setup):
        self.tally = Tally(ends=0)
        self.world = World.begin(district, setup, [self.tally])
        self.start()

    def start(self):
        self.seconds, self.entries, self.on_the_road = 0, 0, []

    def work(self, span):
        began, before = time.process_time(), self.tally.entries
        self.world.advance(self.world.now + span)
        self.seconds += time.process_time() - began
        self.entries += self.tally.entries - before
        self.on_the_road.append(len(list(self.world.state.on_the_road())))
        self.tally.look_for_stuck(self.world)
        assert not (self.tally.wrecks or self.tally.violations), self.tally.figures()

    def __str__(self):
        district = self.world.district
        return (
            f"{len(district.stations)} stations, {len(district.schedules)} schedules, "
            f"{mean(self.on_the_road):.1f} trains on the road, {len(self.tally.stuck)} stuck, "
            f"{self.entries:,} events at {self.cost * 1e6:.0f} us"
        )

    @property
    def cost(self):
        return self.seconds / self.entries


def against_wagoner(name, district, setup, filling, hours):
    """The line is let fill first. Then it and Wagoner take turns, so that a busy machine slows both alike."""
    big, small = Watch(district, setup), Watch(WAGONER, setup)
    for _ in range(filling * HOUR // _TURN):
        big.work(_TURN)
    big.start()
    turns = hours * HOUR // _TURN
    for _ in range(turns):
        big.work(_TURN)
        small.work(_WAGONER_DAYS * DAY // turns)
    print(f"{name}: {big.cost / small.cost:.2f} times\n  {big}\n  Wagoner: {small}", flush=True)


def apart():
    """With no extras, since each would run over all ten districts."""
    against_wagoner("ten Wagoners end to end", end_to_end(WAGONER, 10), replace(USUAL, extras_a_day=0), 6, 12)


def single():
    against_wagoner("through trains, single track", on_single_track(WAGONER, 10), USUAL, 18, 6)


def flights():
    against_wagoner(
        "through trains, double track, in flights", on_double_track(WAGONER, 10, True), USUAL, 9, 2
    )


def mixed():
    against_wagoner("through trains, double track, mixed", on_double_track(WAGONER, 10, False), USUAL, 9, 2)


def large():
    apart()
    single()
    flights()
    mixed()


if __name__ == "__main__":
    simulate(shipped_district("practice"), USUAL)
    for name in sys.argv[1:] or ["long", "large"]:
        {each.__name__: each for each in (speed, long, large, apart, single, flights, mixed)}[name]()
