"""Use this clone with nothing installed but Python, on any system.

    python run.py demo       plan the DE1 locomotive, into demo/plan
    python run.py test       run the tests
    python run.py setup      install the tools for development too, and compile the search
    python run.py COMMAND    any command of `overhaul`, such as: serve --open

The first use installs Overhaul in .venv beside this file. If a folder `wheels` is there, no network is used.
"""

import hashlib
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CLONE = Path(__file__).resolve().parent
VENV = Path(os.environ.get("VENV") or CLONE / ".venv").absolute()
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
WHEELS = CLONE / "wheels"


def main(arguments: list) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036  This file must be able to say so on an older Python.
        sys.exit(f"Overhaul needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if not arguments:
        sys.exit(__doc__)
    install(for_development=arguments[0] in ("test", "setup"))
    if arguments[0] in ("test", "setup"):
        print("Compiling the search, unless that is done. It takes about a minute.", flush=True)
        compile_kernels()
        if arguments[0] == "test":
            # Three keep two cores busy, since many tests wait for a server or a browser.
            by_file = ["--numprocesses", "3", "--dist", "loadfile", "--no-loadscope-reorder"]
            python("-m", "pytest", *by_file, *arguments[1:], cwd=CLONE)
    elif arguments == ["demo"]:
        overhaul("example", "de1", "--out", "demo/de1.xlsx", "--force")
        overhaul("optimize", "demo/de1.xlsx", "--out", "demo/plan", "--force")
    else:
        overhaul(*arguments)


def install(for_development: bool) -> None:
    """Done again only when the dependencies change or the clone is moved."""
    stamp, state = (
        VENV / "installed",
        hashlib.sha256(bytes(CLONE) + (CLONE / "pyproject.toml").read_bytes()).hexdigest(),
    )
    wanted = state + (" dev" if for_development else "")
    if PYTHON.exists() and stamp.exists() and stamp.read_text().startswith(wanted):
        return
    print(f"Installing Overhaul in {VENV}. This takes a few minutes.", file=sys.stderr, flush=True)
    call(sys.executable, "-m", "venv", VENV)
    source = ["--no-index", "--find-links", WHEELS] if WHEELS.is_dir() else []
    target = ".[dev]" if for_development else "."
    python("-m", "pip", "install", "--quiet", "--disable-pip-version-check", *source, "--editable", target, cwd=CLONE)
    # pip notes the clone's path in UTF-8, but Python on Windows reads it in the local code page. ASCII suits both.
    for link in VENV.glob("[Ll]ib/**/site-packages/*overhaul*.pth"):
        link.write_text(f"import sys; sys.path.append({str(CLONE)!a})\n")
    stamp.write_text(wanted)


def compile_kernels() -> None:
    """Every kind, side by side. Otherwise each of the tests' processes would compile them for itself."""
    search = "import overhaul as o; o.optimize(o.example({!r}), generations=1, max_schedules=4, cyclic={}, prove=1)"
    kinds = [search.format("power-circuit", True), search.format("de1-depot", True)]
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda code: python("-W", "ignore", "-c", code), kinds))


def overhaul(*arguments: str) -> None:
    python("-P", "-m", "overhaul", *arguments)  # With -P, a user's own file such as csv.py hides no library.


def python(*arguments: object, **options: Path) -> None:
    call(PYTHON, *arguments, **options)


def call(*command: object, **options: Path) -> None:
    if status := subprocess.call([str(part) for part in command], **options):
        sys.exit(status)


if __name__ == "__main__":
    # Ctrl-C reaches the child too, which may need time to write the front so far.
    signal.signal(signal.SIGINT, lambda *_: None)
    main(sys.argv[1:])
