"""Public functions and methods document their parameters."""

import inspect
import re

import pytest

import overhaul


def public_functions():
    for module in (overhaul, overhaul.studies):
        for name in module.__all__:
            thing = getattr(module, name)
            members = inspect.getmembers(thing) if inspect.isclass(thing) else [(name, thing)]
            for key, member in members:
                if inspect.isfunction(member) and not key.startswith("_") and member.__module__.startswith("overhaul"):
                    yield member


@pytest.mark.parametrize(
    "function",
    [each for each in public_functions() if not each.__module__.startswith("overhaul.problems")],
    ids=lambda function: function.__qualname__,
)
def test_every_parameter_is_named_under_args(function):
    args = (inspect.getdoc(function) or "").partition("Args:")[2]
    named = " ".join(re.findall(r"^    \w[\w, ]*:|`\w+`", args, re.MULTILINE))
    assert set(inspect.signature(function).parameters) - {"self"} <= set(re.findall(r"\w+", named))
