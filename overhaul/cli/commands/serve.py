import threading
from pathlib import Path
from typing import Annotated

from typer import Option

from overhaul.cli.printing import print_notice
from overhaul.service.config import Config


def serve(
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = Config.port,
    data: Annotated[Path, Option(metavar="DIR", help="Where runs and their files are kept.")] = Config.data,
    host: Annotated[str, Option(metavar="ADDRESS", help="Any but a loopback address needs a token.")] = Config.host,
    token: Annotated[
        str | None, Option(metavar="TEXT", envvar="OVERHAUL_TOKEN", help="The secret that users must give.")
    ] = None,
    allow_host: Annotated[
        list[str] | None, Option(metavar="NAME", help="A name that users reach the service by. May be repeated.")
    ] = None,
    workers: Annotated[int, Option(min=1, max=64, metavar="N", help="How many runs go at once.")] = Config.workers,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Search on this Dask cluster.")] = None,
    max_upload: Annotated[int, Option(min=1, metavar="MB", help="The largest request.")] = Config.max_upload,
    max_memory: Annotated[int, Option(min=1, metavar="MB", help="The most memory for one run.")] = Config.max_memory,
    max_run_time: Annotated[int, Option(min=1, metavar="SECONDS", help="The longest run.")] = Config.max_run_time,
    max_queue: Annotated[int, Option(min=1, max=10**9, metavar="N", help="The most waiting runs.")] = Config.max_queue,
    open_page: Annotated[bool, Option("--open", help="Open the page in the browser.")] = False,
) -> None:
    """Start the page and the API, to plan from a browser or a program."""
    from overhaul.service import server

    config = Config(
        port=port,
        data=data,
        host=host,
        token=token,
        allowed_hosts=tuple(allow_host or ()),
        workers=workers,
        scheduler=scheduler,
        max_upload=max_upload,
        max_memory=max_memory,
        max_run_time=max_run_time,
        max_queue=max_queue,
    )

    def announce(address: str) -> None:
        print(f"Overhaul is at {address} (Ctrl-C stops it)", flush=True)
        if open_page:  # Some browsers do not return until they are closed.
            threading.Thread(target=_open_in_browser, args=(address,), daemon=True).start()

    server.serve(config, announce)


def _open_in_browser(address: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        print_notice(f"No browser could be started. Open {address} in one yourself.")
