"""Search every state of three stations and two trains, and say whether a wreck can be reached.

    python -m tests.bench.every_state
    python -m tests.bench.every_state --without-317
    python -m tests.bench.every_state --middle closing --systems manual --pairs opposing:freight:freight

Exits 1 if there is a wreck with every rule on, or none with Rule 317 off.
"""

import argparse
import sys
import time
from itertools import product

from tests.safety.search import MIDDLES, Case, Search, is_rule_317

SYSTEMS = ["manual", "controlled-manual"]
KINDS = ["freight:freight", "passenger:freight", "passenger:passenger"]
PAIRS = [f"{way}:{kinds}" for way in ("opposing", "following") for kinds in KINDS]


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("--systems", nargs="+", default=SYSTEMS, choices=SYSTEMS)
    add("--pairs", nargs="+", default=PAIRS, choices=PAIRS, metavar="WAY:KIND:KIND")
    add("--middle", default=MIDDLES[0], choices=MIDDLES, help="what the middle station is")
    add("--short", action="store_true", help="the trains use the first block only")
    add("--thorough", action="store_true", help="also try the commands that cannot lead to a new state")
    add("--without-317", action="store_true")
    return parser.parse_args()


def main():
    options, failed = read_arguments(), False
    for system, pair in product(options.systems, options.pairs):
        way, *kinds = pair.split(":")
        case, began = (
            Case(system, way == "opposing", tuple(kinds), options.middle, options.short),
            time.process_time(),
        )
        search = Search(case, options.thorough)
        result = search.run(is_rule_317) if options.without_317 else search.run()
        verdict = "WRECK" if result.wreck else "no wreck" if result.both_arrive else "THE TRAINS NEVER ARRIVE"
        print(f"{case}: {result.states:,} states, {time.process_time() - began:.0f} s, {verdict}", flush=True)
        for line in result.wreck:
            print(f"    {line}")
        failed |= verdict != ("WRECK" if options.without_317 else "no wreck")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
