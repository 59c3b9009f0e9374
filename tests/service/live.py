"""The real service, as a process of its own on a free loopback port."""

import contextlib
import os
import re
import subprocess
import sys
import time

import httpx
import psutil
import pytest

COMMAND = [sys.executable, "-m", "overhaul", "serve"]
ENDLESS = 10**9  # Generations.
PATIENCE = 180  # Seconds. The first search on a machine has to compile.

needs_proc = pytest.mark.skipif(not psutil.LINUX, reason="workers are found and limited through /proc")


def eventually(look):
    """The first true value of `look()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := look()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.1)
    return value


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@contextlib.contextmanager
def paused(process):
    process.suspend()
    try:
        yield
    finally:
        process.resume()


class Service:
    def __init__(self, data, *flags, token=None):
        environment = {name: value for name, value in os.environ.items() if name != "OVERHAUL_TOKEN"}
        self.data = data
        self.process = subprocess.Popen(
            [*COMMAND, "--port", "0", "--data", str(data), "--workers", "1", *flags],
            stdout=subprocess.PIPE,
            text=True,
            env=environment | ({"OVERHAUL_TOKEN": token} if token else {}),
        )
        self.address = re.search(r"http://127\.0\.0\.1:\d+", self.process.stdout.readline())[0]
        # On a busy machine, a kept connection can time out just as it is used again.
        fresh = httpx.Limits(max_keepalive_connections=0)
        self.api = self.client(headers={"Authorization": f"Bearer {token}"} if token else {}, limits=fresh)
        self.api.get("health").raise_for_status()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.api.close()
        self.process.terminate()
        self.process.communicate(timeout=PATIENCE)

    def cancel_unfinished(self):
        for run in self.api.get("runs").json()["runs"]:
            if not run["finished"]:
                self.api.post(f"runs/{run['id']}/cancel")

    def client(self, **options):
        plain = {"trust_env": False, "verify": False}  # There is no TLS, and certificates are slow to load.
        return httpx.Client(base_url=f"{self.address}/api/", timeout=PATIENCE, **plain, **options)

    def launch(self, problem, **options):
        response = self.api.post("runs", json={"problem": problem, **options})
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def run(self, run_id):
        return self.api.get(f"runs/{run_id}").raise_for_status().json()

    def ended(self, run_id):
        return eventually(lambda: (run := self.run(run_id))["finished"] and run)

    def searching(self, run_id, generation=1):
        """The run, once it has reached this generation."""

        def look():
            run = self.run(run_id)
            assert not run["finished"], run
            return run["progress"] and run["progress"]["generation"] >= generation and run

        return eventually(look)

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def searcher(self, other_than=()):
        """The process that searches: the only one that loads the compiler."""

        def look():
            for child in self.descendants():
                with contextlib.suppress(psutil.Error):
                    if child not in other_than and any("llvmlite" in part.path for part in child.memory_maps()):
                        return child
            return None

        return eventually(look)
