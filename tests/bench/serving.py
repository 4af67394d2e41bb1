"""A tap's time to the neighbour. Linux only: `python -m tests.bench.serving [one codes old idle many]`.

docs/speed.md gives the method. Games are made in the database, as the lobby limits how fast they start.
"""

import argparse
import asyncio
import contextlib
import itertools
import os
import resource
import secrets
import statistics
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode

import django
from websockets.asyncio.client import connect

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()

from django.conf import settings  # noqa: E402
from django.core.management import call_command  # noqa: E402
from django.urls import reverse  # noqa: E402

from blockdesk.engine.clock import DAY, HOUR  # noqa: E402
from blockdesk.engine.commands import AskForBlock  # noqa: E402
from blockdesk.engine.district_file import shipped_district  # noqa: E402
from blockdesk.games import browsers, play  # noqa: E402
from blockdesk.games.live import live_game  # noqa: E402
from blockdesk.sim.setup import Setup  # noqa: E402
from tests.servers import ROOT, serving  # noqa: E402

TAPS, GAP = 400, 0.05  # 20 actions a second
COLD_STARTS = 5
CSRF = "a" * 32


class Room:
    """A game on Wagoner at 4x, with its first seats taken: stations, then the dispatcher, then crews."""

    def __init__(self, desks=None, days=0, paused=False):
        live = play.start_game(shipped_district("wagoner"), Setup(start=8 * HOUR), rate=4, paused=paused)
        for _ in range(days * DAY // HOUR):
            with live.changing():
                live.world.advance(live.world.now + HOUR)
        self.key, self.cookies = live.key, {}
        with live.changing():
            for seat in list(live.world.seats())[:desks]:
                token = secrets.token_hex()
                play.admit(live, browsers.fingerprint(token), plays=True)
                play.take_seat(live, browsers.fingerprint(token), seat)
                self.cookies[seat] = f"blockdesk={token}; csrftoken={CSRF}"
        self.one, self.other = list(self.cookies)[1:3]
        self.awaited = None

    def path(self, seat):
        return reverse("games:desk", args=[self.key, seat])

    async def open(self, port, stack):
        for seat, cookie in self.cookies.items():
            url, origin = f"ws://127.0.0.1:{port}{self.path(seat)}socket", f"http://127.0.0.1:{port}"
            socket = connect(url, origin=origin, additional_headers={"Cookie": cookie}, proxy=None)
            socket = await stack.enter_async_context(socket)
            await socket.recv()
            stack.callback(asyncio.create_task(self.listen(seat, socket)).cancel)

    async def listen(self, seat, socket):
        async for message in socket:
            if self.awaited and self.awaited[0] == seat and self.awaited[1] in message:
                self.awaited[2].set_result(time.perf_counter())
                self.awaited = None

    def next_line(self):
        """Who taps, the line, who is to hear it, and what he is to hear."""
        word = secrets.token_hex(4)
        return self.one, f"to {self.other} say {word}", self.other, word

    async def tap(self, line):
        """The seconds until the neighbour has it, and until the answer, which waits for every desk."""
        seat, words, neighbour, sign = self.next_line()
        heard = asyncio.get_running_loop().create_future()
        self.awaited = (neighbour, sign, heard)
        body = urlencode({"ticket": secrets.token_hex(4), "line": words})
        began = time.perf_counter()
        assert "outcome: accepted" in await request(
            line, f"{self.path(seat)}act", self.cookies[seat], body
        ), words
        answered = time.perf_counter()
        return await asyncio.wait_for(heard, 10) - began, answered - began


class WorkingRoom(Room):
    """Its taps ask for a block, give it and give it back, which changes keys, records and a crew's desk."""

    def __init__(self):
        super().__init__()
        self.one, self.other = one, other = list(self.cookies)[:2]
        live = live_game(self.key)
        with live.changing():
            world = live.world
            for crew in [seat for seat in live.seats if seat.startswith("crew:")]:
                live.cover(live.seats[crew], True)
            for _ in range(1000):
                if asks := [s.command for s in world.waiting_on(one) if isinstance(s.command, AskForBlock)]:
                    break
                world.advance(world.next_due())
        train = world.state.trains[asks[0].train].name
        self.lines = itertools.cycle(
            [
                (one, f"to {other} 1 for {train}", other, '"log-'),
                (other, f"to {one} 2 for {train}", one, '"log-'),
                (one, f"to {other} cancel {train}", other, '"log-'),
            ]
        )

    def next_line(self):
        return next(self.lines)


async def request(line, path, cookie="", body=None):
    reader, writer = line
    writer.write(
        f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\nCookie: {cookie}\r\n"
        f"X-CSRFToken: {CSRF}\r\nHX-Request: true\r\nContent-Type: application/x-www-form-urlencoded\r\n"
        f"Content-Length: {len(body or '')}\r\n\r\n{body or ''}".encode()
    )
    head = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
    assert head.startswith("http/1.1 200"), head
    await reader.readexactly(int(head.partition("content-length:")[2].split()[0]))
    return head


@contextlib.asynccontextmanager
async def line_to(port):
    line = await asyncio.open_connection("127.0.0.1", port)
    with contextlib.closing(line[1]):
        yield line


async def timed(line, path, cookie=""):
    began = time.perf_counter()
    await request(line, path, cookie)
    return time.perf_counter() - began


def figures(seconds):
    return statistics.median(seconds) * 1000, statistics.quantiles(seconds, n=20)[-1] * 1000


async def taps(server, floor_port, **kinds):
    """Floor and taps take turns, so that whatever else the machine is doing falls on all."""
    rooms = [(name, room) for name, some in kinds.items() for room in some]
    async with contextlib.AsyncExitStack() as stack:
        for _, room in rooms:
            await room.open(server.port, stack)
        line, bare = [await stack.enter_async_context(line_to(port)) for port in (server.port, floor_port)]
        floors, times, began, before = [], {name: [] for name in kinds}, time.perf_counter(), used(server)
        for turn in range(TAPS * len(kinds)):
            await asyncio.sleep(began + turn * GAP - time.perf_counter())
            floors.append(await timed(bare, "/"))
            await asyncio.sleep(began + (turn + 0.4) * GAP - time.perf_counter())
            name, room = rooms[turn % len(rooms)]
            times[name].append(await room.tap(line))
        seconds = time.perf_counter() - began
        busy = (used(server) - before) / seconds
        status = Path(f"/proc/{server.process.pid}/status").read_text("utf-8")
    floor, _ = figures(floors)
    for name, found in times.items():
        (median, slow), (answer, _) = map(figures, zip(*found, strict=True))
        print(
            f"{name}, {sum(len(room.cookies) for room in kinds[name])} desks: floor {floor:.2f} ms; "
            f"median {median:.2f} ms ({median / floor:.1f}x); 95th {slow:.2f} ms ({slow / floor:.1f}x); "
            f"answer {answer:.1f} ms"
        )
    print(
        f"  {len(floors) / seconds:.1f} taps a second; {busy:.0%} of a core; "
        f"peak {int(status.partition('VmHWM:')[2].split()[0]) // 1024} MB; load {os.getloadavg()[0]:.1f}"
    )


def cold(rooms):
    """The first room is not counted. It pays for what a new process does only once."""

    async def open_each(server):
        async with line_to(server.port) as line:
            await timed(line, rooms[0].path(rooms[0].one), rooms[0].cookies[rooms[0].one])
            await asyncio.sleep(2)
            return [await timed(line, room.path(room.one), room.cookies[room.one]) for room in rooms[1:]]

    found = []
    for _ in range(COLD_STARTS):
        with serving(settings.DATA_FOLDER) as server:
            found.append(asyncio.run(open_each(server)))
    young, old = (statistics.median(seconds) * 1000 for seconds in zip(*found, strict=True))
    load = os.getloadavg()[0]
    print(f"opening cold: day 1 {young:.0f} ms; day 30 {old:.0f} ms ({old / young:.1f}x); load {load:.1f}")


def used(server):
    stat = Path(f"/proc/{server.process.pid}/stat").read_text("utf-8").split()
    return (int(stat[13]) + int(stat[14])) / os.sysconf("SC_CLK_TCK")


async def idle(server, room):
    async with contextlib.AsyncExitStack() as stack:
        await room.open(server.port, stack)
        before = used(server)
        await asyncio.sleep(20)
        print(f"paused, {len(room.cookies)} desks: {(used(server) - before) / 20:.2%} of a core")


def main(parts):
    resource.setrlimit(resource.RLIMIT_NOFILE, (4096, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
    call_command("migrate", verbosity=0)
    command = [sys.executable, "-m", "tests.bench.floor"]
    with contextlib.ExitStack() as stack:
        server = stack.enter_context(serving(settings.DATA_FOLDER))
        bare = stack.enter_context(subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True))
        stack.callback(bare.kill)
        floor = int(bare.stdout.readline())
        if "one" in parts:
            asyncio.run(taps(server, floor, one_game=[Room()]))
        if "codes" in parts:
            asyncio.run(taps(server, floor, block_codes=[WorkingRoom()]))
        if "old" in parts:
            young, old = Room(), Room(days=29)
            cold([Room(), young, old])
            asyncio.run(taps(server, floor, day_1=[young], day_30=[old]))
        if "idle" in parts:
            asyncio.run(idle(server, Room(desks=12, paused=True)))
        if "many" in parts:
            asyncio.run(taps(server, floor, hundred_games=[Room(desks=10) for _ in range(100)]))
        assert not server.errors, server.errors[:2000]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["one", "codes", "old", "idle", "many"])
    main(parser.parse_args().parts)
