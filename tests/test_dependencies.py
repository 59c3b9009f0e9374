"""pyproject.toml declares the libraries that the package imports, and no others."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.support import ROOT

USED_BY_STARLETTE = {"python-multipart"}


def imported_packages():
    for path in (ROOT / "overhaul").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def plain_name(requirement):
    return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")


def test_what_is_declared_is_what_is_imported():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = set(map(plain_name, project["dependencies"] + project["optional-dependencies"]["dask"]))
    libraries, providers = set(imported_packages()) - {"overhaul", *sys.stdlib_module_names}, packages_distributions()
    assert {plain_name(providers[library][0]) for library in libraries} == declared - USED_BY_STARLETTE
