"""Small problems for tests of the model."""

from overhaul.problems.schema import Problem


def part(name="A", **fields):
    """Unless another law is given, Λ is (age/100)², and λ is age/5000."""
    return {"name": name} | ({} if "law" in fields else {"law": "weibull", "shape": 2, "scale": 100}) | fields


def problem_of(*elements, links=(), tables=None, **settings):
    dependencies = [{"primary": str(a), "dependent": str(b), "probability": p} for a, b, p in links]
    stated = {"settings": {"horizon": 100, "step": 10} | settings, "elements": elements, "dependencies": dependencies}
    return Problem.model_validate(stated | (tables or {}))
