"""Kills the server under play, and audits what is left: `python -m tests.bench.kills [--postgresql]`."""

import argparse
import contextlib
import json
import sys
import tempfile
from pathlib import Path

from tests.killing import kill_under_play
from tests.postgresql import cluster

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--postgresql", action="store_true", help="two servers, each killed in turn")
    asked = parser.parse_args()
    with contextlib.ExitStack() as stack:
        data = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        shared = (
            {"servers": 2, "DATABASE_URL": stack.enter_context(cluster()).url} if asked.postgresql else {}
        )
        found = kill_under_play(data, asked.kills, **shared)
    print(json.dumps(found, indent=2))
    sys.exit(not all(found["holds"].values()))
