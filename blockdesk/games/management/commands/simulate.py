import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from blockdesk.engine.district import SIGNAL_BOOKS, SYSTEMS
from blockdesk.engine.district_file import DistrictError, load_district
from blockdesk.sim.setup import Setup
from blockdesk.sim.simulate import USUAL_EXTRAS, USUAL_LATE_SHARE, USUAL_TROUBLES, simulate


def _between(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
            raise ArgumentTypeError(f'"{text}" is not a whole number from {least} to {most}')
        return int(text)

    return read


class Command(BaseCommand):
    help = "Have robots work a district. Exits 1 if there is a wreck, a violation or a train stuck."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("district", metavar="DISTRICT", help="the name of one that ships, or a file")
        add("--days", type=_between(1, 10_000), default=1, metavar="N")
        add("--seed", type=int, default=0, metavar="S")
        add("--system", choices=SYSTEMS, help="work the whole line under this system")
        add("--signals", choices=SIGNAL_BOOKS, help="the signal book, under automatic signals")
        add("--trouble", action="store_true", help=f"about {USUAL_TROUBLES} troubles a day, by chance")
        add("--extras", type=_between(0, 100), default=USUAL_EXTRAS, metavar="N", help="extras a day")
        late = round(USUAL_LATE_SHARE * 100)
        add("--late", type=_between(0, 100), default=late, metavar="PERCENT", help="trains that start late")
        add("--baseline", action="store_true", help="only running orders and necessary meets")
        add("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            district = load_district(options["district"])
        except DistrictError as error:
            raise CommandError(str(error), returncode=2) from error
        setup = Setup(
            start=0,
            seed=options["seed"],
            system=options["system"],
            signals=options["signals"],
            extras_a_day=options["extras"],
            late_share=options["late"] / 100,
            troubles_a_day=USUAL_TROUBLES if options["trouble"] else 0,
            helping_orders=not options["baseline"],
        )
        tally = simulate(district, setup, options["days"])
        figures = tally.figures()
        if options["json"]:
            self.stdout.write(json.dumps(figures, indent=2))
        else:
            del figures["stuck"]
            lines = [f"{name.replace('_', ' '):<20} {figure}" for name, figure in figures.items()]
            self.stdout.write("\n".join([district.name, *lines, *tally.stuck.values()]))
        if tally.wrecks or tally.violations or tally.stuck:
            sys.exit(1)
