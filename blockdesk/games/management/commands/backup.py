import contextlib
import os
import shutil
import sqlite3
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import connection


class Command(BaseCommand):
    help = "Copies every game and district to a new file. It is safe while Blockdesk is serving."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        target: Path = options["file"]
        if target.exists():
            raise CommandError(f"{target} is there already. Name a new file.")
        try:
            # Made aside and moved in, so that a full disk cannot leave half a backup.
            with tempfile.TemporaryDirectory(dir=target.parent) as aside:
                draft = Path(aside) / "backup"
                (dump_postgresql if connection.vendor == "postgresql" else copy_sqlite)(draft)
                draft.chmod(0o600)  # It holds the hosts' secret links.
                draft.replace(target)
        except (OSError, sqlite3.Error) as error:
            raise CommandError(f"Cannot write {target}: {getattr(error, 'strerror', error)}.") from error
        self.stdout.write(f"Saved {target}")


def copy_sqlite(draft: Path) -> None:
    source = Path(connection.settings_dict["NAME"])
    if not source.exists():
        raise CommandError(f"There are no games in {source.parent}.")
    with contextlib.closing(sqlite3.connect(source, timeout=20)) as database:
        database.execute("VACUUM INTO ?", [str(draft)])


def dump_postgresql(draft: Path) -> None:
    program = shutil.which("pg_dump")
    if program is None:
        raise CommandError("Backing up PostgreSQL needs its pg_dump program, which is not installed.")
    given = connection.settings_dict
    # In the environment, where other users of the machine cannot read the password.
    names = {
        "PGDATABASE": "NAME",
        "PGUSER": "USER",
        "PGPASSWORD": "PASSWORD",
        "PGHOST": "HOST",
        "PGPORT": "PORT",
    }
    environment = os.environ | {variable: str(given[key]) for variable, key in names.items() if given[key]}
    if mode := given["OPTIONS"].get("sslmode"):
        environment["PGSSLMODE"] = mode
    if subprocess.call([program, "--format=custom", "--no-password", f"--file={draft}"], env=environment):
        raise CommandError("pg_dump failed, for the reason above.")
