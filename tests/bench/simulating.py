"""How fast robots work a district: `python -m tests.bench.simulating [speed] [long] [large]`.

Times are CPU seconds of this process, after a short run that builds the order grammar.
"""

import gc
import sys
import time

from msgspec.structs import replace

from blockdesk.engine.clock import DAY
from blockdesk.engine.district_file import shipped_district
from blockdesk.sim.setup import Setup
from blockdesk.sim.simulate import USUAL_EXTRAS, USUAL_LATE_SHARE, simulate

WAGONER = shipped_district("wagoner")
USUAL = Setup(start=0, extras_a_day=USUAL_EXTRAS, late_share=USUAL_LATE_SHARE)


def end_to_end(district, times):
    """Copies of a district, each beginning ten miles beyond the last, with its own trains."""
    span = district.stations[-1].milepost - district.stations[0].milepost
    span += 10 if span > 0 else -10
    count = len(district.stations)
    stations = [
        replace(
            station,
            name=f"{station.name} {'ABCDEFGHIJ'[copy]}",
            call="",
            milepost=station.milepost + copy * span,
        )
        for copy in range(times)
        for station in district.stations
    ]
    schedules = [
        replace(
            schedule,
            number=schedule.number + 1000 * copy,
            engine=schedule.engine + 10_000 * copy,
            stops=tuple(replace(stop, station=stop.station + copy * count) for stop in schedule.stops),
        )
        for copy in range(times)
        for schedule in district.schedules
    ]
    return replace(district, stations=tuple(stations), schedules=tuple(schedules))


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


def large():
    """Scheduled trains only, some late, since an extra over ten districts is more than ten times an extra."""
    setup = replace(USUAL, extras_a_day=0)
    runs = (timed(WAGONER, setup, 5), timed(end_to_end(WAGONER, 10), setup, 1))
    small, big = (seconds / tally.entries * 1e6 for seconds, tally in runs)
    print(f"an event: {small:.0f} us on Wagoner, {big:.0f} us at ten times the size, {big / small:.1f} times")


if __name__ == "__main__":
    simulate(shipped_district("practice"), USUAL)
    for name in sys.argv[1:] or ["long", "large"]:
        {"speed": speed, "long": long, "large": large}[name]()
