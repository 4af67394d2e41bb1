#!/usr/bin/env python3
"""Runs Blockdesk from a checkout: `python3 run.py [ARGS]`, or `python3 run.py test [PYTEST ARGS]`.

The first run makes .venv and installs the pinned packages. Later runs need no network.
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def make_environment() -> None:
    # The stamp is written last, so an environment left half made is made again.
    stamp = VENV / "made-by"
    if PYTHON.exists() and stamp.exists():
        return
    print("Setting up Blockdesk. This happens once, and needs the internet.", file=sys.stderr)
    try:
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Could not make {VENV}: {error}\nOn Debian or Ubuntu, install python3-venv first.")
    stamp.write_text(sys.version, encoding="utf-8")


def install(name: str) -> None:
    requirements, stamp = ROOT / name, VENV / f"{name}.sha256"
    digest = hashlib.sha256(requirements.read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text(encoding="utf-8") == digest:
        return
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Standard output belongs to the command, whose result may be going into a file.
    if subprocess.call([*pip, "-r", str(requirements)], stdout=sys.stderr):
        sys.exit(f"Could not install the packages in {name}. Check the internet connection, then try again.")
    stamp.write_text(digest, encoding="utf-8")


def become(*arguments: str) -> None:
    command = [str(PYTHON), *arguments]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # The child hears Ctrl-C too, and stops by itself.
    sys.exit(subprocess.call(command))


def main(arguments: "list[str]") -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Blockdesk needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    make_environment()
    install("requirements.txt")
    if arguments[:1] == ["test"]:
        install("requirements-test.txt")
        os.chdir(ROOT)
        # In the order of their names, the slow tests of servers start early and leave no long tail.
        by_file = ("--dist", "loadfile", "--no-loadscope-reorder")
        become("-m", "pytest", "-n", "auto", "--maxprocesses", "8", *by_file, *arguments[1:])
    else:
        become("-m", "blockdesk", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
