"""A problem from a log. Expected figures are worked out from the log with pandas."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pytest import approx

from benchmarks.depot_logs import Part
from overhaul.errors import InputError, InputWarning
from overhaul.importing.importer import import_log
from overhaul.loading.load import load
from overhaul.problems.model import evaluate
from tests.logs.support import LOGS, simulated

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning", "error::RuntimeWarning")

DEPOT = pd.read_csv(LOGS / "depot-log.csv", sep=";", decimal=",", encoding="cp1251").set_axis(
    ["date", "unit", "km", "element", "work", "cost", "hours"], axis=1
)


def test_a_depots_log_becomes_a_fleet_that_check_accepts(cli, tmp_path):
    path = tmp_path / "depot.xlsx"
    assert cli("import", LOGS / "depot-log.csv", "--out", path).status == 0
    problem, means = load(path), DEPOT.groupby(["element", "work"])[["cost", "hours"]].mean()
    assert (problem.elements[1].shape, problem.elements[1].scale) == approx((3.872, 281_671), rel=2e-4)
    for element in problem.elements:
        whole = element.cost + element.failure_cost, element.hours + element.failure_hours
        assert (element.cost, element.hours) == approx(tuple(means.loc[element.name, "плановий"]), rel=1e-5)
        assert whole == approx(tuple(means.loc[element.name, "неплановий"]), rel=1e-5)
    assert [level.every for level in problem.current] == approx([300_000, 300_000, 150_000], rel=0.03)
    settings, unit = problem.settings, problem.units[0]
    assert (str(settings.start), settings.cycle, settings.charge_wear, settings.currency) == (
        "2025-12-31",
        "rolling",
        True,
        "грн",
    )
    assert (unit.age, unit.usage_per_year) == approx((1_198_388, (1_198_388 - 450_277) / 1787 * 365.25), rel=1e-4)
    ages = {unit.name: unit.age for unit in problem.units}
    last = DEPOT[DEPOT.work == "плановий"].groupby(["unit", "element"]).km.max().to_dict()
    assert {(row.unit, row.repair): ages[row.unit] - row.ago for row in problem.history} == approx(last)
    assert "bays" in [figure for _, figure, _ in openpyxl.load_workbook(path)["notes"].values]
    assert cli("check", path).status == 0


def test_one_machine_has_the_laws_of_all():
    problem = import_log(LOGS / "depot-log.csv", unit="2те116-1201").problem
    assert (problem.units, {element.age for element in problem.elements}) == ((), {1_198_388})
    assert (problem.elements[1].shape, len(problem.history)) == (approx(3.872, rel=2e-4), 3)
    with pytest.raises(InputError, match="Did you mean '2ТЕ116-12"):
        import_log(LOGS / "depot-log.csv", unit="2ТЕ116-1299")


def test_too_few_failures_is_a_warning_and_a_fallback():
    log = pd.concat([simulated(), simulated(Part("fan", scale=1e9))])
    with pytest.warns(InputWarning, match="'fan': Too few failures.* shape of 2 is assumed"):
        problem = import_log(log).problem
    assert (problem.elements[1].shape, problem.elements[1].max_interval) == (2, problem.current[1].every)


def test_each_kind_of_repair_has_its_restoration_cost_and_interval():
    problem = import_log(simulated(Part(scale=1e5, light=0.4), 100)).problem
    ((pump,), (cleaning,)) = problem.elements, problem.repairs
    assert (pump.restoration, pump.cost) == (1, approx(25_000, rel=0.03))
    assert (cleaning.restoration, cleaning.cost) == (approx(0.4, abs=0.1), approx(2000, rel=0.03))
    assert {level.level: level.every for level in problem.current} == approx(
        {"pump: cleaning": 75e3, "pump": 150e3}, rel=0.03
    )


def test_a_failure_that_is_cheaper_than_the_planned_repair_keeps_its_own_cost():
    problem = import_log(simulated(Part(cost=90_000, failure_cost=10_000)), unit="L-100").problem
    unrepaired = evaluate(problem, [])
    assert unrepaired.failure_money / unrepaired.failures == approx(10_000, rel=0.05)
    assert problem.repairs[0].cost == approx(90_000, rel=0.05)


def test_a_repair_of_the_whole_machine_is_one_operation():
    pump = simulated()
    fan = pump[pump["Work type"] == "unplanned"].assign(Component="fan")
    log = pd.concat([pump.assign(Component=np.where(pump["Work type"] == "planned", "", "pump")), fan])
    problem = import_log(log).problem
    ((operation,), (level,)) = problem.operations, problem.current
    assert operation.cost == approx(pump[pump["Work type"] == "planned"]["Cost, UAH"].mean(), rel=1e-5)
    assert operation.elements == level.elements == ("pump: planned", "fan: planned")


def test_a_machine_that_fell_silent_and_an_element_that_a_machine_lacks():
    log = pd.concat([simulated(Part(scale=5e4, interval=5e4), 4), simulated(Part("fan", scale=5e4, interval=5e4), 4)])
    gone = (log["Locomotive"] == "L-100") & (log["Date"] > "2023")
    problem = import_log(log[~gone & ~((log["Locomotive"] == "L-101") & (log["Component"] == "fan"))]).problem
    assert {unit.name: unit.elements for unit in problem.units} == {"L-101": ("pump",), "L-102": "*", "L-103": "*"}


@pytest.mark.parametrize("name", ["gaps", "job-duration", "work-orders", "no-failures", "swapped-parts"])
def test_any_log_that_can_be_read_gives_a_problem(name, tmp_path):
    imported = import_log(LOGS / f"{name}.csv", on_failure="renewal" if name == "swapped-parts" else None)
    imported.save(tmp_path / "folder")
    assert load(tmp_path / "folder") == imported.problem


def test_the_log_is_never_overwritten(cli, tmp_path):
    (path := tmp_path / "log.json").write_text("[]")
    assert "the log itself" in cli("import", path, "--out", path, "--force").err
