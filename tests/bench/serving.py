"""A tap's time to the neighbour. Linux only: `python -m tests.bench.serving [one] [many] [old] [idle]`.

A tap is a line of talk on the block wire, timed from the first byte of its POST to the push that it causes
on the neighbour's socket. Games are made directly in the database, as the lobby limits how fast they start.
"""

import argparse
import asyncio
import contextlib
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
from blockdesk.engine.district_file import shipped_district  # noqa: E402
from blockdesk.games import browsers, play  # noqa: E402
from blockdesk.sim.setup import Setup  # noqa: E402
from tests.servers import ROOT, serving  # noqa: E402

TAPS, GAP = 300, 0.05  # 20 actions a second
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
            if (
                seat == self.other
                and self.awaited
                and self.awaited[0] in message
                and not self.awaited[1].done()
            ):
                self.awaited[1].set_result(time.perf_counter())

    async def tap(self, line):
        word = secrets.token_hex(4)
        self.awaited = (word, asyncio.get_running_loop().create_future())
        body = urlencode({"ticket": word, "line": f"to {self.other} say {word}"})
        began = time.perf_counter()
        await request(line, f"{self.path(self.one)}act", self.cookies[self.one], body)
        return await asyncio.wait_for(self.awaited[1], 10) - began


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


async def taps(name, server, floor_port, rooms):
    """Floor and tap take turns, so that whatever else the machine is doing falls on both."""
    async with contextlib.AsyncExitStack() as stack:
        for room in rooms:
            await room.open(server.port, stack)
        line, bare = [await stack.enter_async_context(line_to(port)) for port in (server.port, floor_port)]
        floors, times, began = [], [], time.perf_counter()
        for turn in range(TAPS):
            await asyncio.sleep(began + turn * GAP - time.perf_counter())
            floors.append(await timed(bare, "/"))
            await asyncio.sleep(began + (turn + 0.4) * GAP - time.perf_counter())
            times.append(await rooms[turn % len(rooms)].tap(line))
        memory = (
            Path(f"/proc/{server.process.pid}/status").read_text("utf-8").partition("VmHWM:")[2].split()[0]
        )
    (floor, _), (median, slow) = figures(floors), figures(times)
    print(
        f"{name}, {sum(len(room.cookies) for room in rooms)} desks: floor {floor:.1f} ms; "
        f"median {median:.1f} ms ({median / floor:.1f}x); 95th {slow:.1f} ms ({slow / floor:.1f}x); "
        f"peak {int(memory) // 1024} MB"
    )


async def cold(server, rooms):
    async with line_to(server.port) as line:
        for name, room in rooms.items():
            seconds = await timed(line, room.path(room.one), room.cookies[room.one])
            print(f"opening cold, {name}: {seconds * 1000:.0f} ms")


async def idle(server, room):
    def used():
        stat = Path(f"/proc/{server.process.pid}/stat").read_text("utf-8").split()
        return (int(stat[13]) + int(stat[14])) / os.sysconf("SC_CLK_TCK")

    async with contextlib.AsyncExitStack() as stack:
        await room.open(server.port, stack)
        before = used()
        await asyncio.sleep(20)
        print(f"paused, {len(room.cookies)} desks: {(used() - before) / 20:.2%} of a core")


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
            asyncio.run(taps("one game", server, floor, [Room()]))
        if "old" in parts:
            rooms = {"the first game, with templates": Room(), "day 1": Room(), "day 30": Room(days=29)}
            asyncio.run(cold(server, rooms))
            asyncio.run(taps("day 30", server, floor, [rooms["day 30"]]))
        if "idle" in parts:
            asyncio.run(idle(server, Room(desks=12, paused=True)))
        if "many" in parts:
            asyncio.run(taps("100 games", server, floor, [Room(desks=10) for _ in range(100)]))
        assert not server.errors, server.errors[:2000]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["one", "old", "idle", "many"])
    main(parser.parse_args().parts)
