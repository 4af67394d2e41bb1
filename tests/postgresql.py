"""Our own PostgreSQL on loopback. `python -m tests.postgresql COMMAND...` runs a command against one."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.servers import missing


class Cluster:
    def __init__(self, programs, folder, user):
        self.programs, self.folder, self.user = programs, folder, user
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.url = f"postgres://blockdesk@127.0.0.1:{self.port}/postgres"

    def run(self, program, *arguments):
        command = [self.programs / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories="
        self.run("pg_ctl", "-l", self.folder / "log", "-o", options, "-w", "start")

    def stop(self):
        if (self.folder / "data" / "postmaster.pid").exists():
            self.run("pg_ctl", "-m", "immediate", "-w", "stop")


@contextlib.contextmanager
def cluster():
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if initdb is None:
        missing("PostgreSQL is not installed.")
    user = "nobody" if os.name != "nt" and os.geteuid() == 0 else None  # It will not run as root.
    with tempfile.TemporaryDirectory(prefix="blockdesk-postgresql-") as folder:
        if user:
            shutil.chown(folder, user)
        running = Cluster(Path(initdb).resolve().parent, Path(folder), user)
        running.run("initdb", "-U", "blockdesk", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        running.start()
        try:
            yield running
        finally:
            running.stop()


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # or the database would outlive us
    with cluster() as own:
        code = subprocess.call(sys.argv[1:], env=os.environ | {"DATABASE_URL": own.url})
    sys.exit(code)
