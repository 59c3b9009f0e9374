import warnings
from datetime import datetime

import pandas as pd
import pytest

from overhaul.errors import InputError, InputWarning
from overhaul.tables.columns import Column
from overhaul.tables.options import ReadOptions
from overhaul.tables.reading import read_table

COLUMNS = [
    Column("name", synonyms=["назва"], required=True),
    Column("cost", "number", ["вартість"]),
    Column("chance", "share"),
    Column("shared", "flag"),
    Column("day", "date"),
]
PARTS = [{"name": "Насос", "cost": 1250.5}, {"name": "Вал", "cost": 3}]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "parts.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = read_table(path, COLUMNS, ReadOptions(**options))
        table.check()
        return table

    with warnings.catch_warnings(action="error"):
        yield read


def column(name, *cells):
    return f"name;{name}\n" + "".join(f"part;{cell}\n" for cell in cells)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
@pytest.mark.parametrize(("delimiter", "line_end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_encodings_delimiters_and_line_ends(read, encoding, delimiter, line_end):
    text = "name,cost\nНасос,1250.5\nВал,3\n".replace(",", delimiter).replace("\n", line_end)
    assert read(text.encode(encoding)).records() == PARTS


def test_accents_are_told_from_cyrillic(read):
    assert read("name\nÉcrou à créneaux\nKühlgebläse".encode("cp1252"))["name"] == ["Écrou à créneaux", "Kühlgebläse"]
    assert read("name\nНасос".encode("cp866"), encoding="cp866")["name"] == ["Насос"]


@pytest.mark.parametrize(
    "text",
    [
        "Назва;Вартість, грн\nНасос;1 250,5\nВал;3,0",
        "Parts, as of May\n\n;;\n;COST (UAH) ;Notes; Name\n;1\u00a0250.50;worn, noisy;Насос\u00a0\n;;;\n;3;;Вал",
        'sep=,\nname , cost_uah\n "Насос" , "1,250.5"\nВал,3e0',
        "name;cost\n;(UAH)\nНасос;1.250,5 грн\nname;cost\nВал;+3",
    ],
)
def test_untidy_tables(read, text):
    assert read(text).records() == PARTS


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,250", "2,5"], [1.25, 2.5]),
        (["1 250", "12\u00a0000,125", ""], [1250, 12000.125, None]),
        (["1,250", "2.5"], [1250, 2.5]),
        (["1,250", "1,000,000"], [1250, 1e6]),
        (["1.250", "2,5"], [1250, 2.5]),
        (["0,250", "1234,567"], [0.25, 1234.567]),
        (["−5", "1,5E-03", "-"], [-5, 0.0015, None]),
    ],
)
def test_a_column_settles_its_decimal_mark(read, cells, numbers):
    assert read(column("cost", *cells))["cost"] == numbers


@pytest.mark.parametrize("cells", [["1,250", "900"], ["1.250"], ["1,250", "2,5", "2.5"]])
def test_an_ambiguous_number_is_refused_until_a_flag_settles_it(read, cells):
    with pytest.raises(InputError, match=r"cell B2.*ambiguous.*--decimal"):
        read(column("cost", *cells))
    assert {read(column("cost", *cells), decimal=mark)["cost"][0] for mark in ("point", "comma")} == {1.25, 1250}


@pytest.mark.parametrize(
    "cell", ["1,2,3", "12 34", "1_000", "nan", "inf", "1e999", "#N/A", "about 3", "1.2.3", "e", "(3)"]
)
def test_what_is_not_a_number_is_refused(read, cell):
    with pytest.raises(InputError, match="cell B3, cost"):
        read(column("cost", 1, cell))


def test_a_single_column_may_have_decimal_commas(tmp_path):
    (path := tmp_path / "one.csv").write_text("cost\n1,5\n2,25\n3\n")
    assert read_table(path, COLUMNS[1:2])["cost"] == [1.5, 2.25, 3]


def test_percentages_and_flags(read):
    assert read(column("chance", "50%", "0,7 %", "0,1"))["chance"] == [0.5, 0.007, 0.1]
    assert read(column("Chance, %", 50, 1))["chance"] == [0.5, 0.01]
    assert read(column("shared", "Так", "ні", "YES", "0", ""))["shared"] == [True, False, True, False, None]
    with pytest.raises(InputError, match="ambiguous"):
        read(column("Chance, %", "0.5", 1))


@pytest.mark.parametrize(
    "cells",
    [
        ["2025-04-03"],
        ["03.04.2025"],
        ["3 квітня 2025 р."],
        ["Apr 3, 2025"],
        ["03/04/25", "13/04/25"],
        ["4/3/2025", "4/13/2025"],
    ],
)
def test_dates(read, cells):
    assert read(column("day", *cells))["day"][0] == datetime(2025, 4, 3)


def test_an_ambiguous_date_is_refused_until_a_flag_settles_it(read):
    with pytest.raises(InputError, match=r"cell B2.*--dates"):
        read(column("day", "03/04/2025"))
    assert read(column("day", "03/04/2025"), dates="month-first")["day"] == [datetime(2025, 3, 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,cots\na,1", "cell B1: 'cots' is not known here. Did you mean 'cost'"),
        ("name,cost,Cost\na,1,2", "cell C1.*both give 'cost'"),
        ("name,cost\na,1,5\nb,2", "cell C2.*more cells than the header"),
        ('name,cost\n"a,1\nb,2', "row 2: a quotation mark"),
        ("name,cost\n,1", "cell A2, name: a value is needed"),
        ("cost\n1", "name: this is required"),
        ("", "empty"),
        ("name\nПерший насос\n".encode() + b"\xff", "line 3 is not utf-8"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"), [("name,maker\na,X\nb,Y", "'maker' is not known"), ("name,cost\na,1\nb,2\nРазом,3", "total")]
)
def test_what_is_passed_over_is_warned_of(read, text, message):
    with pytest.warns(InputWarning, match=message):
        assert read(text)["name"] == ["a", "b"]


def test_faults_are_capped(read):
    with pytest.raises(InputError, match="more faults") as caught:
        read(column("cost", *["bad"] * 1000))
    assert len(caught.value.faults) == 201


def test_rows_from_python():
    assert read_table(PARTS, COLUMNS).records() == read_table(pd.DataFrame(PARTS), COLUMNS).records() == PARTS
    faults = read_table([*PARTS, {"name": "c", "cost": True, "maker": "X"}], COLUMNS).faults
    assert [(fault.row, fault.field) for fault in faults] == [(None, None), (3, "cost")]


def test_options_are_checked():
    with pytest.raises(InputError) as caught:
        ReadOptions("base64", "dot", "day")
    assert {fault.field for fault in caught.value.faults} == {"encoding", "decimal", "dates"}
