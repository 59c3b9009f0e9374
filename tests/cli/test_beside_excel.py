"""The commands, while Excel or a scanner has files open."""

import shutil
from contextlib import ExitStack

import pytest

import overhaul
from overhaul.cli import batch
from overhaul.files import replacement
from overhaul.optimizer import search
from tests.open_files import contents, held_open
from tests.support import PROBLEMS

TINY = PROBLEMS / "tiny.json"
QUICK = ("--generations", 1, "--max-schedules", 4)


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    overhaul.optimize(overhaul.load(TINY), generations=1, max_schedules=4, seed=11).export(folder)
    return folder


@pytest.fixture
def plan(first_run, tmp_path):
    return shutil.copytree(first_run, tmp_path / "plans" / "tiny")


@pytest.mark.parametrize("name", ["front.xlsx", "visits.csv"])
@pytest.mark.parametrize("flag", ["--force", "--resume"])
def test_an_open_file_is_noticed_before_the_search(cli, plan, name, flag, monkeypatch):
    monkeypatch.setattr(batch, "optimize", lambda *_, **__: pytest.fail("it searched"))
    (plan / "checkpoint.json").touch()
    before = contents(plan)
    with held_open(plan / name):
        ran = cli("optimize", TINY, "--out", plan, flag)
    assert (ran.status, contents(plan)) == (2, before)
    assert f"{name}: this file is open in another program" in ran.err


def test_a_file_opened_during_the_search_sends_the_result_elsewhere(cli, plan, monkeypatch):
    before = contents(plan)
    with ExitStack() as excel:

        def optimize_and_open(problem, **options):
            if options["checkpoint"].parent == plan:
                excel.enter_context(held_open(plan / "visits.csv"))
            return overhaul.optimize(problem, **options)

        monkeypatch.setattr(batch, "optimize", optimize_and_open)
        ran = cli("optimize", TINY, PROBLEMS / "limits.json", "--out", plan.parent, "--force", "--seed", 12, *QUICK)
    (spare,) = plan.parent.glob("tiny-*")
    assert (ran.status, contents(plan)) == (1, before)
    assert "visits.csv: this file is open" in ran.err and f"The new result is in {spare}" in ran.err
    assert str(spare / "front.xlsx") in ran.out
    assert [overhaul.load_front(folder).run.options.seed for folder in (spare, plan.parent / "limits")] == [12, 12]


def test_an_answer_whose_workbook_is_open_is_kept_too(cli, tmp_path):
    out = tmp_path / "answer"
    assert cli("cascade", TINY, "--out", out).status == 0
    (workbook,) = out.glob("*.xlsx")
    with held_open(workbook):
        assert cli("cascade", TINY, "--out", out).status == 2
        ran = cli("cascade", TINY, "--out", out, "--force")
    (spare,) = tmp_path.glob("answer-*")
    assert (ran.status, contents(spare).keys()) == (1, contents(out).keys())


def test_pick_completes_a_replacement_that_a_death_cut_short(cli, plan, monkeypatch):
    newer = overhaul.optimize(overhaul.load(TINY), generations=1, max_schedules=4, seed=12)
    with monkeypatch.context() as patch:
        for step in ("move_into_place", "clean_up"):
            patch.setattr(replacement._Change, step, lambda *_: None)
        newer.export(plan, force=True)
    assert not (plan / "run.json").exists()
    assert cli("pick", plan).status == 0
    assert overhaul.load_front(plan).run.options.seed == 12


@pytest.mark.filterwarnings("default")
def test_a_reader_of_the_checkpoint_does_not_end_the_search(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(search, "_SECONDS_BETWEEN_SAVES", 0)
    monkeypatch.setattr(search, "_SAVING_SHARE", float("inf"))
    with ExitStack() as backup:

        def read_from_the_first_save(_, progress):
            if progress.generation == 2:
                backup.enter_context(held_open(tmp_path / "checkpoint.json"))

        monkeypatch.setattr(batch.ProgressDisplay, "show", read_from_the_first_save)
        ran = cli("optimize", TINY, "--out", tmp_path, "--generations", 4, "--max-schedules", 4)
    assert (ran.status, overhaul.load_front(tmp_path).run.generations) == (0, 4)
    assert "checkpoint.json could not be removed" in ran.err


def test_helper_files_are_passed_over_and_a_name_may_end_in_a_space(cli, tmp_path):
    only_dots = "...json" if (tmp_path / "...json").suffix else ". ..json"  # Python 3.14 sees no suffix in the first.
    problems = [shutil.copy(TINY, tmp_path / name) for name in ("ВЛ80 .json", only_dots)]
    (owner := tmp_path / "~$ВЛ80 .xlsx").write_bytes(b"\x06Tetiana")
    ran = cli("optimize", *problems, owner, "--out", tmp_path / "plans", *QUICK)
    assert ran.status == 0 and "passed over" in ran.err
    assert sorted(path.parent.name for path in tmp_path.rglob("run.json")) == ["problem", "ВЛ80"]

    alone = cli("optimize", owner, "--out", tmp_path / "none")
    assert alone.status == 2 and "helper file" in alone.err
