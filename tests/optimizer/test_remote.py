"""A Dask cluster on which Overhaul is missing."""

import io
import pickle
import sys

import pytest
from distributed import LocalCluster
from distributed.protocol.pickle import dumps

import overhaul
from overhaul.errors import suggestion
from overhaul.optimizer import remote
from tests.support import benchmark_problem


class WithoutOverhaul(pickle.Unpickler):
    def find_class(self, module, name):
        assert not module.startswith("overhaul")
        return super().find_class(module, name)


def test_the_scheduler_unpacks_a_call_without_overhaul_and_a_worker_says_that_it_lacks_it(monkeypatch):
    call, *arguments = WithoutOverhaul(io.BytesIO(dumps(remote.remote_call(suggestion, "pomp", ["pump"])))).load()
    assert call(*arguments) == " Did you mean 'pump'?"
    monkeypatch.setitem(sys.modules, "overhaul.version", None)
    with pytest.raises(ImportError, match="cannot run Overhaul"):
        call(*arguments)


def test_a_worker_with_another_version_is_refused_in_words(monkeypatch):
    monkeypatch.setattr(remote, "__version__", "0.0.1")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", **local) as cluster,
        pytest.raises(overhaul.OverhaulError, match=r"cannot run Overhaul 0\.0\.1 \(it has version"),
    ):
        overhaul.optimize(benchmark_problem("tiny"), generations=1, scheduler=cluster.scheduler_address)
