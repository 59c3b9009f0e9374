"""Uses an installed Overhaul from an empty folder: the main jobs, each kind of shipped data, and the service."""

import json
import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import ProxyHandler, Request, build_opener

COMMANDS = """
new template.xlsx
example de1 --out de1.xlsx
optimize de1.xlsx --out plan --generations 3 --prove 1
pick plan --out work-plan.xlsx
evaluate de1.xlsx work-plan.xlsx
example log --out log.csv
import log.csv --out depot.xlsx --language uk
optimize depot.xlsx --out fleet --generations 1 --language uk
pick fleet --prefer recommended --out plan.ics
example records --out records.csv
fit records.csv --law weibull --out fitted
example interval --out interval.yaml
study interval interval.yaml
"""
RUN_SECONDS = 300
# What a page links to, and what a script imports.
REFERENCE = re.compile(r"""(?:\bsrc=|\bhref=|\bfrom |\bimport\(?\s?)["']([\w./-]+\.(?:js|css|svg))["']""")


def fetch(url: str, body: object = None) -> bytes:
    request = Request(url, json.dumps(body).encode() if body else None, {"Content-Type": "application/json"})
    with build_opener(ProxyHandler({})).open(request, timeout=120) as reply:
        return reply.read()


def try_commands() -> None:
    for command in COMMANDS.strip().splitlines():
        subprocess.run(["overhaul", *command.split()], check=True, stdout=subprocess.DEVNULL)
    assert Path("plan/front.xlsx").is_file() and Path("plan/report.html").is_file()
    assert '<html lang="uk"' in Path("fleet/report.html").read_text(encoding="utf-8")
    assert "BEGIN:VEVENT" in Path("plan.ics").read_text(encoding="utf-8")


def try_run(address: str) -> None:
    problem = json.loads(fetch(f"{address}api/examples/de1"))
    run = json.loads(fetch(f"{address}api/runs", {"problem": problem, "generations": 3}))
    url, deadline = f"{address}api/runs/{run['id']}", time.monotonic() + RUN_SECONDS
    while run["status"] in ("queued", "running") and time.monotonic() < deadline:
        time.sleep(0.5)
        run = json.loads(fetch(url))
    assert run["status"] == "done", run
    assert fetch(f"{url}/files/front.xlsx").startswith(b"PK")


def try_page(address: str) -> None:
    waiting, served = {address}, {f"{address}page/plotly.min.js"}
    assert len(fetch(*served)) > 1_000_000
    while waiting:
        served.add(url := waiting.pop())
        waiting |= {urljoin(url, name) for name in REFERENCE.findall(fetch(url).decode())} - served
    assert {Path(url).suffix for url in served} >= {".js", ".css", ".svg"}, served


def try_service() -> None:
    with subprocess.Popen(["overhaul", "serve", "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            (address,) = re.findall(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())
            try_page(address)
            try_run(address)
        finally:
            server.terminate()


if __name__ == "__main__":
    try_commands()
    try_service()
    print(f"The install works on Python {sys.version.split()[0]}.")
