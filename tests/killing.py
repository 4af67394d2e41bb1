"""Kills real servers under play, then audits their database. tests/bench/kills.py is the long run.

Three people take seats on Wagoner, talk, and hand back, while the host skips ahead, so that robots and trains
fill the log and the paperwork. A line that got no answer is sent again on its ticket, as a desk would do.
"""

import contextlib
import http.client
import json
import random
import secrets
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

from tests.remote import PATIENCE, Remote
from tests.servers import ROOT, environment_for, serving

TALKS_TO = {"Muldrow": "Sallisaw", "Sallisaw": "Vian", "Gore": "Braggs"}
MOST_TURNS = 200  # for one person, between kills


class Talker:
    def __init__(self, remote):
        self.remote, self.unanswered = remote, None
        self.acknowledged, self.sent_again = [], 0

    def turn(self):
        remote = self.remote
        assert remote.request(f"/games/{remote.key}/", {"seat": remote.seat}).status == 302
        self.sent_again += self.unanswered is not None
        for _ in range(3):
            word = self.unanswered = self.unanswered or secrets.token_hex(8)
            answer = remote.say(f"to {TALKS_TO[remote.seat]} say {word}", ticket=word)
            assert answer.accepted, answer.text
            self.acknowledged.append(word)
            self.unanswered = None
            yield
        assert remote.request(f"{remote.desk}hand-back", {}).status == 302


def skipping(host):
    assert host.control(skip="on").status == 200
    yield from ()


def play_until_killed(turns, victim, after):
    """Kills it as soon as `after` lines have been acknowledged, while the others are on their way."""
    acknowledged, killed = threading.Semaphore(0), threading.Event()

    def play(turn):
        try:
            for _ in range(MOST_TURNS):
                for _ in turn():
                    acknowledged.release()
                if killed.is_set():
                    return
        except (ConnectionError, http.client.HTTPException):
            assert killed.is_set(), "The server went before it was killed."

    with ThreadPoolExecutor(len(turns)) as pool:
        playing = [pool.submit(play, turn) for turn in turns]
        reached = all(acknowledged.acquire(timeout=PATIENCE) for _ in range(after))
        killed.set()
        victim.process.kill()
        for each in playing:
            each.result()
    assert reached, "Play had stopped."


def kill_under_play(data, kills, servers=1, **environment):
    """With several servers, the people are split among them and each is killed in turn. Gives the audit."""
    chance = random.Random(kills)
    with contextlib.ExitStack() as stack:
        running = [stack.enter_context(serving(data, **environment)) for _ in range(servers)]
        host = Remote(running[0])
        code = host.start(district="wagoner", rate=60, extras="on", lateness="on", keep_running="on")
        talkers = [Talker(Remote(running[n % servers]).sit(code, s)) for n, s in enumerate(TALKS_TO, 1)]
        for kill in range(kills):
            victim = running[kill % servers]
            turns = [lambda: skipping(host), *(talker.turn for talker in talkers)]
            play_until_killed(turns, victim, chance.randint(5, 30))
            victim.process.wait()
            victim.process = stack.enter_context(serving(data, victim.port, **environment)).process
        for talker in talkers:
            list(talker.turn())
        assert "Traceback" not in running[0].errors, running[0].errors
    command = [sys.executable, "-m", "tests.auditing", host.key]
    found = json.loads(subprocess.check_output(command, cwd=ROOT, env=environment_for(data, **environment)))
    acknowledged = sorted(word for talker in talkers for word in talker.acknowledged)
    found["holds"]["each acknowledged line is there once"] = sorted(found.pop("said")) == acknowledged
    return found | {"lines": len(acknowledged), "sent again": sum(talker.sent_again for talker in talkers)}
