"""The `blockdesk` command: a management command by name, or `serve` when none is named."""

import io
import os
import sys
import tomllib
from importlib import metadata
from pathlib import Path

from django.core.management import execute_from_command_line

USAGE = """\
usage: blockdesk [COMMAND] [OPTIONS]

  serve [--port N] [--lan]   Serve the game and print its address (the default)
  drill FILE...              Play drills on the engine, with no server
  simulate DISTRICT          Let robots work a district and report how it went
  import_district FILE       Print a spreadsheet or JMRI time-table as a district file
  backup FILE                Copy games, districts, lessons and settings; safe while serving

`blockdesk COMMAND --help` gives a command's options."""


def version() -> str:
    project = Path(__file__).resolve().parent.parent / "pyproject.toml"
    if project.with_name("run.py").exists():  # A checkout is run without being installed.
        return str(tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"])
    return metadata.version("blockdesk")


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "blockdesk.settings"
    for stream in (sys.stdout, sys.stderr):
        # Windows would write a redirected district file in the local code page.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = sys.argv[1:]
    if arguments in (["-h"], ["--help"], ["help"]):
        print(USAGE)
        return
    if "--version" in arguments or arguments == ["version"]:  # Django would give its own.
        print(f"Blockdesk {version()}")
        return
    if not arguments or arguments[0].startswith("-"):
        arguments.insert(0, "serve")
    execute_from_command_line(["blockdesk", *arguments])


if __name__ == "__main__":
    main()
