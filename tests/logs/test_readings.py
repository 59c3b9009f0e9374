"""One log in many guises gives one fit, and a log that can be read in two ways is refused."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from overhaul.errors import InputError, InputWarning
from overhaul.logs.options import log_options
from overhaul.logs.reading import read_records
from overhaul.logs.words import meaning_of
from overhaul.studies.fit import fit
from tests.logs.support import rows, simulated, table, weibull

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning", "error::RuntimeWarning")

LOG = simulated(machines=5)
FAILED = LOG["Work type"] == "unplanned"


def read(log, **flags):
    return read_records(log, log_options(**flags))


def essence(records):
    return sorted(zip(map(records.asset_name, range(len(records.age))), records.age, records.event, strict=True))


@pytest.mark.parametrize(
    "headings",
    [
        "Timestamp;Equipment;Meter reading;Part;Order type;Amount;Duration",
        "Completed on;Unit No;Mileage;System;Category;Total cost;Hours",
        "work_date;AssetID;engine_hours;component_type;maintenance_type;price;repair time",
        "Дата ремонту;Бортовий номер;Пробіг, км;Агрегат;Тип робіт;Сума;Тривалість",
        "Дата постановки;Тепловоз;Показання лічильника;Обладнання;Характер ремонту;Витрати;Години",
        "Start date;Truck;km;Assembly;Anything;EUR;Labour hours",
    ],
)
def test_other_headings(headings):
    records = read(LOG.set_axis(headings.split(";"), axis=1))
    assert essence(records) == essence(read(LOG))
    assert (records.element.names, records.has_days) == (["pump"], True)


@pytest.mark.parametrize(
    ("columns", "flags"),
    [
        ({"Planned?": np.where(FAILED, "no", "yes")}, {}),
        ({"Плановий": np.where(FAILED, "", "+")}, {}),
        ({"Type": np.where(FAILED, "CM", "PM"), "Status": "closed"}, {}),
        (
            {"Order type": np.where(FAILED, "PM01", "PM02"), "Breakdown": np.where(FAILED, "X", "")},
            {"event": {"PM02": "repair"}},
        ),
        ({"Code": np.where(FAILED, "Z1", "Z2")}, {"event": {"z1": "failure", "*": "repair"}}),
        ({"Code": np.where(FAILED, 1, 0)}, {"column": {"event": "code"}, "event": {"0": "repair"}}),
    ],
)
def test_other_ways_to_mark_a_failure(columns, flags):
    assert essence(read(LOG.drop(columns="Work type").assign(**columns), **flags)) == essence(read(LOG))


def test_order_ignored_rows_and_totals_change_nothing():
    extra = LOG[:3].assign(**{"Work type": "washing", "Odometer, km": "none"})
    total = pd.DataFrame({"Date": ["Разом за рік"], "Cost, UAH": [5]})
    log = pd.concat([LOG[::2], total, extra, LOG[1::2][::-1]])
    assert essence(read(log, event={"washing": "ignore"})) == essence(read(LOG))


def test_an_unknown_word_is_one_fault_however_many_rows_have_it():
    with pytest.raises(InputError) as caught:
        read(LOG.replace("planned", "PM02"))
    (fault,) = caught.value.faults
    assert f"'PM02' is not a known event (rows like it: {(~FAILED).sum()} in all)" in fault.message


@pytest.mark.parametrize(
    ("words", "meaning"),
    [
        ("Unplanned maintenance;non-scheduled;позаплановий ремонт;не плановий;Аварійний", "failure"),
        ("Planned replacement;ТО-3;ПР 1;капітальний ремонт;Preventive", "repair"),
        ("replacement;заміна;PM01;no fault found;planned corrective;unplanned inspection", None),
    ],
)
def test_words(words, meaning):
    assert {meaning_of(word) for word in words.split(";")} == {meaning}


GAPS = table("gaps.csv").rename(columns={"time to failure": "age"})


@pytest.mark.parametrize(
    ("log", "message"),
    [
        (GAPS, r"'P-1' go from 5,483 down to 2,609.*--ages between-failures"),
        (GAPS.rename(columns={"age": "Напрацювання між відмовами"}), "--on-failure renewal"),
        (LOG.rename(columns={"Locomotive": "Anlage"}), "'Anlage'.*--column asset=HEADING"),
        (LOG.assign(Vehicle=FAILED.map(str)), "could be 'asset'.*--column asset="),
        (LOG.assign(Planned=True).assign(Planned=lambda log: log.index % 2 == 0), "disagree.*--column event="),
        (LOG[FAILED].drop(columns="Odometer, km"), "'in_service'.*--on-failure renewal"),
        (rows("asset,age,event;a,900,F;a,950,F;a,990,F;b,800,F;b,810,F;b,850,F"), "'a'.*far from zero.*--since"),
        (LOG.assign(Date=LOG["Date"].mask(LOG.index == len(LOG) - 1, "2052-01-01")), "2052-01-01 is years after"),
        (rows("age,last_ok_age,event;100,200,F"), "200 is after the failure was found"),
        (rows("age,event,entry_agee;100,F,5"), "If it is 'entry_age', spell it so"),
    ],
)
def test_a_doubt_is_refused_with_what_settles_it(log, message):
    with pytest.raises(InputError, match=message):
        read(log)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"column": {"aset": "Locomotive"}}, "Did you mean 'asset'"),
        ({"column": {"asset": "Locomotiv"}}, "Did you mean 'Locomotive'"),
        ({"event": {"planned": "fixed"}}, "not one of failure, repair, running, ignore"),
        ({"since": "soon"}, "not a date"),
        ({"since": "2024-01-01", "until": "2023-01-01"}, "must be before"),
        ({"until": "2001-01-01"}, "every row is after"),
        ({"meter_change": ["L-999=5"]}, "no asset 'L-999'"),
    ],
)
def test_bad_flags(flags, message):
    with pytest.raises(InputError, match=message):
        read(LOG, **flags)


def test_times_between_patched_failures_are_added_up():
    log = rows("machine,time;a,30;a,10;b,5;a,20;b,50")
    assert list(read(log, ages="between-failures").age) == [30, 40, 5, 60, 55]


def test_usage_that_starts_again_at_each_repair_gives_the_odometers_law():
    planned = LOG["Odometer, km"].where(~FAILED).groupby(LOG["Locomotive"]).transform(lambda km: km.shift().ffill())
    log = LOG.assign(km=LOG["Odometer, km"] - planned.fillna(0)).drop(columns="Odometer, km")
    assert weibull(log) == approx(weibull(LOG), rel=1e-5)


def test_a_spreadsheets_day_numbers_are_dates():
    assert list(read(rows("date,in service,event;45031,45000,F")).age) == [31]


def test_a_start_date_is_a_jobs_unless_the_spans_are_lives():
    jobs = LOG.rename(columns={"Date": "Start date"}).assign(**{"End date": LOG["Date"] + pd.Timedelta(days=2)})
    assert read(jobs.drop(columns="Odometer, km")).age.max() == (LOG["Date"].max() - LOG["Date"].min()).days
    lives = rows("machine,start date,end date,event;a,2020-01-01,2020-03-01,F;a,2020-03-01,2020-12-01,F")
    assert list(read(lives).age) == [60, 275]


def test_a_meter_offset_and_a_missing_reading():
    log = "date,odometer,event,meter_offset;2020-01-01,90,F,;2020-01-11,0,F,100;2020-01-21,,F,;2020-01-31,60,S,"
    with pytest.warns(InputWarning, match="estimated from the date"):
        assert list(read([row | {"asset": "a"} for row in rows(log)], since="new").age) == [90, 100, 130, 160]


@pytest.mark.parametrize("slip", ["L 101", "L-1O1", "L-0101", "101", "LL-101"])
def test_an_asset_name_that_nearly_matches_is_pointed_out(slip):
    log = LOG.copy()
    log.loc[log.index[log["Locomotive"] == "L-101"][2], "Locomotive"] = slip
    with pytest.warns(InputWarning, match=f"'L-101' and '{slip}' nearly match"):
        read(log)


def test_the_window_and_an_asset_on_which_an_element_never_failed():
    log = rows(
        "asset,element,date,in_service,event;a,fan,2020-01-11,2020-01-01,F;a,fan,2020-02-10,2020-01-01,F;"
        "a,fan,2020-06-01,2020-01-01,F;b,pump,2020-02-20,2020-01-01,F"
    )
    found = fit(log, law="exponential", since="2020-01-31", until="2020-03-01").values
    assert [each["parameters"]["rate"] for each in found] == approx([1 / 60, 1 / 60])


def test_a_long_log_with_times_of_day_reads_as_a_short_one_does(tmp_path):
    moments = pd.Timestamp("2020-01-01") + pd.to_timedelta(np.arange(1, 25_001) * 97, unit="min")
    log = pd.DataFrame(
        {"date": moments.strftime("%d/%m/%Y %H:%M"), "in_service": "01/01/2020", "event": "a failure here"}
    )
    log.to_csv(tmp_path / "log.csv", index=False, sep=";")
    assert (tmp_path / "log.csv").stat().st_size > 1e6
    assert read(tmp_path / "log.csv").age == approx(np.arange(1, 25_001) * 97 / 1440)
