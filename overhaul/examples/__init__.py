"""Example problems, shipped with the package. Each one's `note` says which of its figures are illustrative."""

from importlib.resources import files

from overhaul.errors import InputError, suggestion
from overhaul.problems.loading import load
from overhaul.problems.schema import Problem
from overhaul.tables.documents import parse_document
from overhaul.tables.text import quoted

EXAMPLES = {
    "de1": "The 23 electrical units of the DE1 locomotive. Failure laws and eco figures are illustrative.",
    "power-circuit": "Six units of a locomotive's power circuit. All but costs and dependencies is illustrative.",
    "pump-station": "A small pump station, in hours. All figures are illustrative.",
    "compressor": "A compressor, with Ukrainian names. All figures are illustrative.",
}


def example(name: str) -> Problem:
    """The example problem of that name: de1, power-circuit, pump-station or compressor."""
    if name not in EXAMPLES:
        known = ", ".join(EXAMPLES)
        raise InputError(f"{quoted(name)} is not an example.{suggestion(name, EXAMPLES)} The examples are {known}.")
    return load(parse_document(files(__name__).joinpath(f"{name}.json").read_text(encoding="utf-8"), ".json"))
