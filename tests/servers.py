"""Real servers on loopback, for tests and benchmarks."""

import contextlib
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
INSECURE_NAME = "depot.test"  # Browsers trust localhost; a phone on a room's network gets no such trust.


def missing(what):
    """Skips for want of a browser or PostgreSQL, except under CI, which must have both."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(what)


@dataclass
class Server:
    process: subprocess.Popen
    port: int
    data: Path

    @property
    def url(self):
        """For a browser. It is an insecure origin."""
        return f"http://{INSECURE_NAME}:{self.port}"

    @property
    def loopback(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def errors(self):
        return (self.data / "errors.txt").read_text(encoding="utf-8")


def environment_for(data, **environment):
    dropped = ("DATABASE_URL", "PYTHONDONTWRITEBYTECODE")  # or every server would compile the project again
    inherited = {name: value for name, value in os.environ.items() if name not in dropped}
    return inherited | {"BLOCKDESK_DATA": str(data), "BLOCKDESK_ALLOWED_HOSTS": INSECURE_NAME, **environment}


@contextlib.contextmanager
def serving(data, port=0, installed=None, **environment):
    """Runs `blockdesk serve` on a data folder. It prints its address once it is listening."""
    settings = environment_for(data, **environment)
    program, folder = ([installed], data) if installed else ([sys.executable, "-m", "blockdesk"], ROOT)
    command = [*program, "--port", str(port)]
    with (
        (data / "errors.txt").open("a", encoding="utf-8") as errors,
        subprocess.Popen(
            command, cwd=folder, env=settings, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as process,
    ):
        try:
            address = re.search(r"http://[\w.]+:(\d+)", process.stdout.readline())
            assert address, (data / "errors.txt").read_text(encoding="utf-8")
            yield Server(process, int(address[1]), data)
        finally:
            process.kill()
