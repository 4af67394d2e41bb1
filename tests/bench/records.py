"""How long the records take in a long game: `python -m tests.bench.records [DAYS]`."""

import os
import sys
import tempfile
import time

import django


def main(days):
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.core.management import call_command
    from django.test import Client

    from blockdesk.engine.clock import DAY
    from blockdesk.engine.district_file import shipped_district
    from blockdesk.sim.setup import Setup
    from blockdesk.sim.world import World
    from tests.sim.records.games import Played

    call_command("migrate", verbosity=0)
    district, log = shipped_district("wagoner"), []
    world = World.begin(
        district, Setup(extras_a_day=4, late_share=0.25), [lambda _, entry: log.append(entry)]
    )
    world.advance(world.now + days * DAY)
    data, client = Played(district, world, log).file(), Client(HTTP_HOST="127.0.0.1")
    print(f"{len(log):,} entries to day {world.now // DAY + 1}, {len(data) / 1e6:.1f} MB as a file")

    def timed(name, ask, *args):
        began = time.process_time()
        response = ask(*args)
        print(f"{name:28} {response.status_code} {time.process_time() - began:7.3f} s of processor time")
        return response

    upload = {"file": SimpleUploadedFile("long.blockdesk", data)}
    game = timed("open the file", client.post, "/open/", upload).url.removesuffix("host/")
    middle = world.now - days * DAY // 2
    timed("replay, a jump", client.get, f"{game}replay/?time={middle}")
    timed("replay, the next frame", client.get, f"{game}replay/?time={middle + 30}")
    client.post(f"{game}host/control", {"skip": "on"})  # So that the debrief is not the one already made.
    for page in ("debrief/", "save/game", "save/drill"):
        timed(page, client.get, game + page)
    timed("go back an hour", client.post, f"{game}go-back", {"time": world.now - 3600})


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(BLOCKDESK_DATA=folder, DJANGO_SETTINGS_MODULE="blockdesk.settings")
        django.setup()
        main(int(sys.argv[1]) if sys.argv[1:] else 30)
