"""Whatever a release has promised stays. Anything may be added, so long as nobody is required to give it."""

import pytest

from tests.support import ROOT
from tests.surface import current_surface


def promised_surface():
    lines = (ROOT / "tests" / "fixtures" / "public-surface.txt").read_text(encoding="utf-8").splitlines()
    entries = (line.partition(" =") for line in lines if line and not line.startswith("#"))
    return {heading: names.strip().split(", ") if names else [] for heading, _, names in entries}


def broken_promises(promised, offered):
    for heading, names in promised.items():
        if heading not in offered:
            yield f"{heading} is gone"
            continue
        kept = {name.rstrip("*") for name in offered[heading]}
        yield from (f"{heading} lost {name}" for name in names if name.rstrip("*") not in kept)
        yield from (f"{heading} requires {name}" for name in offered[heading] if name[-1] == "*" and name not in names)


def test_every_promise_is_kept(tmp_path):
    promised = promised_surface()
    assert "1:source*" in promised["overhaul.load()"]
    assert list(broken_promises(promised, current_surface(tmp_path))) == []


@pytest.mark.parametrize(
    ("offered", "broken"),
    [
        ({"f": ["1:a*", "b", "added"], "g": ["1:c*"]}, []),
        ({"f": ["1:a", "b"]}, []),
        ({}, ["f is gone"]),
        ({"f": ["1:a*"]}, ["f lost b"]),
        ({"f": ["1:a*", "b*"]}, ["f requires b*"]),
        ({"f": ["1:a*", "b", "c*"]}, ["f requires c*"]),
        ({"f": ["1:c", "2:a", "b"]}, ["f lost 1:a*"]),
    ],
)
def test_only_a_loss_or_a_new_demand_breaks_a_promise(offered, broken):
    assert list(broken_promises({"f": ["1:a*", "b"]}, offered)) == broken
