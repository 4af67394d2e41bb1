"""Robots work days on end, for several seeds, districts and systems, and a table says how they did.

    python -m tests.bench.robot_days --days 10 --seeds 20 --systems manual none --compare

Exits 1 if there is a wreck, a violation or a train stuck.
"""

import argparse
import itertools
import sys
import time
from concurrent.futures import ProcessPoolExecutor

from blockdesk.engine.district import SYSTEMS
from blockdesk.engine.district_file import load_district
from blockdesk.sim.setup import Setup
from blockdesk.sim.simulate import USUAL_EXTRAS, USUAL_LATE_SHARE, USUAL_TROUBLES, simulate

COLUMNS = {
    "trains": "trains_run",
    "extras": "extras_run",
    "orders": "orders",
    "wrecks": "wrecks",
    "violations": "violations",
    "stuck": "trains_stuck",
    "delay min": "delay_minutes",
}
OWN = "own"  # the district's own systems


def read_arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("--districts", nargs="+", default=["wagoner"], help="names or files")
    add("--systems", nargs="+", default=[OWN], choices=[OWN, *SYSTEMS])
    add("--days", type=int, default=2)
    add("--seeds", type=int, default=3, help="how many")
    add("--first-seed", type=int, default=0)
    add("--extras", type=int, default=USUAL_EXTRAS, help="a day")
    add("--trouble", action="store_true")
    add("--baseline", action="store_true", help="only running orders and necessary meets")
    add("--compare", action="store_true", help="run the baseline too, and show the delay as a share of it")
    add("--each", action="store_true", help="a line for each seed as it finishes")
    add("--jobs", type=int, default=1, help="processes")
    return parser.parse_args()


def work(job):
    district, setup, days = job
    began = time.process_time()
    figures = simulate(load_district(district), setup, days).figures()
    return figures | {"seed": setup.seed, "cpu": time.process_time() - began}


def jobs_for(options, district, system, helping):
    for seed in range(options.first_seed, options.first_seed + options.seeds):
        setup = Setup(
            start=0,
            seed=seed,
            system=None if system == OWN else system,
            extras_a_day=options.extras,
            late_share=USUAL_LATE_SHARE,
            troubles_a_day=USUAL_TROUBLES if options.trouble else 0,
            helping_orders=helping,
        )
        yield district, setup, options.days


def share_of_baseline(runs, baseline):
    pairs = [(run["delay_minutes"], base["delay_minutes"]) for run, base in zip(runs, baseline, strict=True)]
    total = sum(delay for delay, _ in pairs) / max(sum(base for _, base in pairs), 1)
    return f"{total:.1%} of baseline (worst seed {max(delay / max(base, 1) for delay, base in pairs):.1%})"


def faults_in(run):
    counted = [f"{run[kind]} {kind}" for kind in ("wrecks", "violations") if run[kind]]
    return counted + run["stuck"][:3]


def work_all(options, rows):
    """Seed by seed, so that a long run that is cut short has told of every row alike."""
    by_seed = zip(*(jobs_for(options, *row) for row in rows), strict=True)
    done = {row: [] for row in rows}
    with ProcessPoolExecutor(options.jobs) as pool:
        for row, run in zip(itertools.cycle(rows), pool.map(work, itertools.chain(*by_seed))):
            done[row].append(run)
            if options.each:
                show(f"{label_of(*row)} {run['seed']}", [run], options.days, "; ".join(faults_in(run)))
    return done


def label_of(district, system, helping):
    return f"{district} {system} {'helping' if helping else 'baseline'}"


def show(label, runs, days, remark):
    totals = [f"{sum(run[key] for run in runs):>10}" for key in COLUMNS.values()]
    cpu = sum(run["cpu"] for run in runs) / len(runs) / days
    print(f"{label:36}", *totals, f"{cpu:>10.2f}", remark, flush=True)


def main():
    options = read_arguments()
    modes = [False, True] if options.compare else [not options.baseline]
    print(f"{'':36}", *(f"{heading:>10}" for heading in [*COLUMNS, "cpu s/day"]), flush=True)
    done = work_all(options, list(itertools.product(options.districts, options.systems, modes)))
    faults = []
    for (district, system, helping), runs in done.items():
        label, compared = label_of(district, system, helping), options.compare and helping
        share = share_of_baseline(runs, done[district, system, False]) if compared else ""
        show(label, runs, options.days, share)
        faults += [f"{label}, seed {run['seed']}: {each}" for run in runs for each in faults_in(run)]
    print(*faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
