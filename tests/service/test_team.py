"""What the manual tells a team to do."""

import shutil
import sqlite3
from contextlib import closing

from tests.service.live import Service


def test_a_backup_of_a_live_service_repeats_its_run_on_a_dask_cluster(service, finished, tmp_path):
    from distributed import LocalCluster

    backup, run = tmp_path / "backup", f"runs/{finished['id']}"
    shutil.copytree(service.data / run, backup / run)
    with (
        closing(sqlite3.connect(service.data / "runs.sqlite")) as store,
        closing(sqlite3.connect(backup / "runs.sqlite")) as copy,
    ):
        store.backup(copy)

    loopback = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    quiet = {"scheduler_kwargs": {"dashboard": False}, "local_directory": tmp_path}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **loopback, **quiet) as cluster,
        Service(backup, "--scheduler", cluster.scheduler_address) as restored,
    ):
        assert restored.run(finished["id"]) == finished
        assert restored.api.get(f"{run}/files/front.xlsx").content == service.api.get(f"{run}/files/front.xlsx").content

        repeated = restored.launch(restored.api.get(f"{run}/problem").json(), **finished["options"])
        assert restored.ended(repeated)["result"] == finished["result"]
        assert cluster.scheduler.n_tasks > 0
