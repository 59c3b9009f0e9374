"""Damaged problems load or are refused, and nothing else happens. Set OVERHAUL_FUZZ=100 for 100 times as many."""

import copy
import io
import os
import random
import zipfile
from contextlib import suppress
from datetime import date

import pytest

from overhaul.errors import InputError
from overhaul.examples import example
from overhaul.loading.load import load
from overhaul.problems.checks.review import check
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.files.saving import problem_bytes
from overhaul.problems.model import current_schedule
from overhaul.problems.schema import Problem
from overhaul.problems.schema.tables import TABLES
from overhaul.studies.evaluation import evaluation_answer
from tests.problems.random_depots import random_depot
from tests.tables.workbooks import sheets_of, write_sheets

pytestmark = pytest.mark.filterwarnings("ignore::overhaul.errors.InputWarning", "error::RuntimeWarning")

ROUNDS = int(os.environ.get("OVERHAUL_FUZZ", "1"))
PROBLEM = example("pump-station")
TOKENS = [*(bytes([byte]) for byte in b"\"',;|*&[{:-#\n\0\xff"), b"9" * 12, b"e999", b"\\ud800", b"<<: ", b"!!"]
CELLS = [
    "",
    " ",
    "*",
    "-",
    "x",
    "fit",
    "table",
    "system",
    "Motor",
    "name",
    "elements",
    "value",
    "dependent",
    "#N/A",
    "5%",
]
CELLS += ["1,250", "1|2", 0, -1, 1e-18, 1e18, 1e308, True]
VALUES = [
    *CELLS,
    None,
    [],
    {},
    [[]],
    [None],
    {"a": {}},
    {1: 2},
    10**400,
    float("nan"),
    "\ud800",
    [1, 2],
    ["*", "Motor"],
]


def survive(source):
    with suppress(InputError):
        assert check(load(source)).values["elements"]


def damaged(data, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        data = data[:start] + rng.choice([*TOKENS, b"", rng.randbytes(4)]) + data[start + rng.choice([0, 1, 4, 12]) :]
    return data


def damaged_inside(data, rng):
    with zipfile.ZipFile(io.BytesIO(data)) as whole, zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        victim = rng.choice([name for name in whole.namelist() if "content" in name or name.startswith("xl/")])
        for name in whole.namelist():
            archive.writestr(name, damaged(whole.read(name), rng) if name == victim else whole.read(name))
    return output.getvalue()


@pytest.mark.parametrize("suffix", [".json", ".yaml", ".toml"])
def test_damaged_documents(tmp_path, suffix):
    rng, data, path = random.Random(1), problem_bytes(PROBLEM, suffix), tmp_path / f"problem{suffix}"
    for _ in range(30 * ROUNDS):
        path.write_bytes(damaged(data, rng))
        survive(path)


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_damaged_workbooks(tmp_path, suffix):
    rng, path = random.Random(2), write_sheets(tmp_path / f"problem{suffix}", sheets_of(PROBLEM))
    data = path.read_bytes()
    for turn in range(4 * ROUNDS):
        path.write_bytes(damaged_inside(data, rng) if suffix != ".xls" and turn % 4 else damaged(data, rng))
        survive(path)


def test_wrong_values():
    rng = random.Random(3)
    for _ in range(100 * ROUNDS):
        data = problem_document(PROBLEM)
        for _ in range(rng.randint(1, 3)):
            parent, key = data, rng.choice([*data, "system", "records", "fitted"])
            while rng.random() < 0.85 and isinstance(part := _item(parent, key), dict | list) and part:
                parent, key = part, rng.choice(list(part) if isinstance(part, dict) else range(len(part)))
            parent[key] = copy.deepcopy(rng.choice(VALUES))
        survive(data)


def _item(parent, key):
    return parent.get(key) if isinstance(parent, dict) else parent[key]


def test_disordered_sheets(tmp_path):
    rng = random.Random(4)
    for turn in range(40 * ROUNDS):
        sheets = sheets_of(PROBLEM)
        sheets[rng.choice(["card", "dependencies", "operations"])] = [["", "Motor", "Impeller"], ["Coupling", 1, ""]]
        for _ in range(rng.randint(1, 4)):
            rows = rng.choice(list(sheets.values()))
            row = rng.choice(rows)
            position = rng.randrange(len(row) + 1)
            row[position : position + rng.choice([0, 1, 1, 9])] = rng.choices(CELLS, k=rng.choice([0, 1, 1]))
            if rng.random() < 0.2:
                rows[:] = rng.sample(rows, rng.randint(1, len(rows)))
        survive(write_sheets(tmp_path / str(turn), sheets))


TIMES = ["3 months", "0 days", "1,000 days", "999999 years", "2027-02-30", "01/02/2028", "1900-01-01", "2499-12-31"]
TIMES += [date(2028, 2, 29), 46391, 0.5, 1, 2, "E0", "E0 service", "yes"]


@pytest.mark.parametrize("as_sheets", [False, True])
def test_wrong_values_in_a_depot(tmp_path, as_sheets):
    rng = random.Random(5)
    for turn in range(15 * ROUNDS):
        data = random_depot(turn)
        sheets = sheets_of(Problem.model_validate(data))
        for _ in range(rng.randint(1, 2)):
            value = copy.deepcopy(rng.choice(rng.choice([TIMES, CELLS if as_sheets else VALUES])))
            if as_sheets:
                row = rng.choice(rng.choice(list(sheets.values())))
                row[rng.randrange(len(row))] = value
            else:
                table = rng.choice([name for name in TABLES if data.get(name)])
                row = rng.choice(data[table]) if isinstance(data[table], list) else data[table]
                row[rng.choice(list(TABLES[table].row.model_fields))] = value
        try:
            problem = load(write_sheets(tmp_path / str(turn), sheets) if as_sheets else data)
        except InputError as error:
            faults = error.faults
        else:
            faults = ()
            with suppress(InputError):
                assert check(problem).tables
                assert evaluation_answer(problem, current_schedule(problem)).sentences
        assert all(fault.table or fault.field or fault.file for fault in faults), faults
