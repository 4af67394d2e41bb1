"""Search every state of three stations and two trains, and say whether a wreck can be reached.

    python -m tests.bench.every_state
    python -m tests.bench.every_state --without-317
    python -m tests.bench.every_state --middle closing --systems manual --pairs opposing:freight:freight

Exits 1 if there is a wreck with every rule on, or none with Rule 317 off.
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import product

from tests.safety import cases
from tests.safety.cases import MIDDLES, Case
from tests.safety.plain import Plain, tell, wander
from tests.safety.search import Search

SYSTEMS = ["manual", "controlled-manual"]
WAYS = ["opposing", "following"]
PAIRS = [":".join((way, *kinds)) for way in WAYS for kinds in cases.PAIRS]


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("--systems", nargs="+", default=SYSTEMS, choices=SYSTEMS)
    add("--pairs", nargs="+", default=PAIRS, choices=PAIRS, metavar="WAY:KIND:KIND")
    add("--middle", default=MIDDLES[0], choices=MIDDLES, help="what the middle station is")
    add("--short", action="store_true", help="the trains use the first block only")
    add("--without-317", action="store_true")
    add("--jobs", type=int, default=1, help="cases to search at once")
    return parser.parse_args()


def search(case, pairs):
    """Whether the case came out as it should, and a report."""
    began, found = time.process_time(), Search(case, pairs)
    wreck = found.run()
    figures = f"{found.space.runs:,} runs, {time.process_time() - began:.0f} s"
    if wreck:
        replays = Plain(case, wreck.kinds).ends_in_a_wreck(wreck.way)
        verdict = f"WRECK of {' and '.join(wreck.kinds)}{'' if replays else ', WHICH DOES NOT REPLAY'}"
        lines = [tell(found.state, move) for move in wreck.way]
        right = case.without_317 and replays
    else:
        arrive = all(map(found.both_arrive, pairs))
        verdict = "no wreck" if arrive else "THE TRAINS NEVER ARRIVE"
        lines = [f"{' and '.join(kinds)}: {found.states(kinds):,} states" for kinds in pairs]
        walks = (wander(case, kinds, seed, 500) for kinds in pairs for seed in range(4))
        seen = [
            (plain.places, found.has_reached(plain.state, plain.places)) for walk in walks for plain in walk
        ]
        missed = sum(not reached for _, reached in seen)
        lines.append(
            f"{len(seen):,} random moves in {len(dict(seen))} pairs of places: {missed} not foreseen"
        )
        right = arrive and not missed and not case.without_317
    return right, "\n    ".join([f"{case}: {figures}, {verdict}", *lines])


def main():
    options, jobs, failed = read_arguments(), {}, False
    for system, pair in product(options.systems, options.pairs):
        way, *kinds = pair.split(":")
        case = Case(system, way == "opposing", options.middle, options.short, options.without_317)
        jobs.setdefault(case, []).append(tuple(kinds))
    with ProcessPoolExecutor(options.jobs, max_tasks_per_child=1) as pool:
        for right, report in pool.map(search, jobs, jobs.values()):
            print(report, flush=True)
            failed |= not right
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
