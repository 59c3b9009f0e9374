"""What this version offers. `python -m tests.surface` prints it in the form of fixtures/public-surface.txt."""

import inspect
import json
import tempfile
from datetime import date
from pathlib import Path

import openpyxl
from typer.main import get_command

import overhaul
from overhaul.cli.app import build_app
from overhaul.service.app import create_app
from overhaul.service.config import Config
from overhaul.studies.catalogue import STUDIES, example_bytes
from overhaul.studies.evaluation import evaluation_answer
from tests.support import ROOT

STORED = ROOT / "tests" / "fixtures" / "format-1"


def current_surface(folder):
    """The names under each heading. `folder` is an empty one, to write files in."""
    front = overhaul.load_front(STORED)
    parts = (_python(front), _commands(), _routes(), _inputs(), _files(front, folder), _answers(front, folder))
    return {heading: list(names) for part in parts for heading, names in part}


def _argument(name, required, position=None):
    return ("" if position is None else f"{position}:") + name + ("*" if required else "")


def _parameters(function):
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for position, each in enumerate(parameters, start=1):
        required = each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        yield _argument(each.name, required, None if each.kind is each.KEYWORD_ONLY else position)


def _python(front):
    for module in (overhaul, overhaul.studies):
        yield module.__name__, module.__all__
        for name in module.__all__:
            if inspect.isfunction(function := getattr(module, name)) and name not in STUDIES:
                yield f"{module.__name__}.{name}()", _parameters(function)
    yield "Visit()", _parameters(overhaul.Visit)
    objects = {
        "Problem": front.problem,
        "Front": front,
        "Front.run": front.run,
        "Front.bounds": front.bounds[0],
        "Plan": front[0],
        "Visit": front[0].schedule[0],
        "Evaluation": front[0].evaluation,
        "Answer": overhaul.cascade(front.problem),
        "check(...)": overhaul.check(front.problem),
        "Progress": overhaul.Progress("searching"),
        "Fault": overhaul.Fault(""),
        "InputError": overhaul.InputError(),
        "InfeasibleError": overhaul.InfeasibleError(""),
    }
    for heading, thing in objects.items():
        inherited = {name for base in type(thing).__mro__ if "overhaul" not in base.__module__ for name in dir(base)}
        names = [name for name in dir(thing) if name not in inherited and not name.startswith("_")]
        own = {name for base in type(thing).__mro__ if "overhaul" in base.__module__ for name in vars(base)}
        yield heading, names + [name for name in ("__len__", "__iter__", "__getitem__") if name in own]
        for name in names:
            if inspect.ismethod(method := getattr(thing, name)):
                yield f"{heading}.{name}()", _parameters(method)


def _commands():
    group = get_command(build_app())
    yield "command overhaul", [*group.commands, *(flag for each in group.params for flag in each.opts)]
    for name, command in group.commands.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        names = [_argument(each.metavar, each.required, place) for place, each in enumerate(arguments, start=1)]
        names += [_argument(each.opts[0], each.required) for each in command.params if each not in arguments]
        yield f"command {name}", names


def _objects(schema, root):
    """The descriptions of objects in a JSON schema, seen through references, lists and alternatives."""
    if "$ref" in schema:
        target = root
        for step in schema["$ref"].split("/")[1:]:
            target = target[step]
        yield from _objects(target, root)
    elif "properties" in schema:
        yield schema
    else:
        for inner in schema.get("anyOf", [schema["items"]] if "items" in schema else []):
            yield from _objects(inner, root)


def _keys(heading, schema, root, *, given, depth=3):
    """Only of what users give does it matter which keys are required."""
    for each in _objects(schema, root):
        yield heading, [_argument(key, given and key in each.get("required", ())) for key in each["properties"]]
        for key, inner in each["properties"].items() if depth > 1 else ():
            yield from _keys(f"{heading} {key}", inner, root, given=given, depth=depth - 1)


def _routes():
    api = create_app(Config(), None).openapi()
    for path, methods in api["paths"].items():
        for method, route in methods.items():
            heading, query = f"{method.upper()} {path}", [p for p in route.get("parameters", ()) if p["in"] == "query"]
            yield heading, [_argument(each["name"], each["required"]) for each in query]
            for kind, body in route.get("requestBody", {}).get("content", {}).items():
                yield from _keys(f"{heading} as {kind.split('/')[1]}", body["schema"], api, given=True, depth=1)
    for path, status in (("/api/runs", "200"), ("/api/runs/{id}", "200"), ("/api/runs", "4XX")):
        reply = api["paths"][path]["get"]["responses"][status]["content"]["application/json"]["schema"]
        yield from _keys(f"reply {status} of {path}", reply, api, given=False)


def _inputs():
    for name, model in {"problem": overhaul.Problem, **{name: each.model for name, each in STUDIES.items()}}.items():
        schema = model.model_json_schema()
        yield from _keys(f"input {name}", schema, schema, given=True)


def _files(front, folder):
    front.export(folder)
    for suffix in ("csv", "xlsx"):
        front.export_plan(front[0], folder / f"work-plan.{suffix}", start=date(2030, 1, 1))
    for path in sorted(folder.iterdir()):
        match path.suffix:
            case ".csv":
                names = path.read_text(encoding="utf-8-sig").splitlines()[0].split(",")
            case ".xlsx":
                names = openpyxl.load_workbook(path).sheetnames
            case ".json":
                names = json.loads(path.read_bytes())
            case _:
                names = []
        yield f"file {path.name}", names


def _answers(front, folder):
    """The outermost keys of what `--json` prints."""
    problem, schedule = front.problem, front[0].schedule
    answers = {
        "check": overhaul.check(problem),
        "evaluate": evaluation_answer(problem, schedule),
        "fit": overhaul.fit([{"age": age, "event": 1} for age in range(10, 40)], law="weibull"),
        "cascade": overhaul.cascade(problem),
        "cascade --price-of-ignoring": overhaul.price_of_ignoring(problem, generations=1),
        "simulate": overhaul.simulate(problem, schedule, runs=100),
        "life-cycle": overhaul.life_cycle(problem, schedule),
        "sweep": overhaul.sweep(problem, "labour_rate", [30, 40], generations=1),
    }
    for name in STUDIES:
        (path := folder / f"{name}.json").write_bytes(example_bytes(name, ".json"))
        answers[f"study {name}"] = overhaul.studies.run_study(name, path)
    for name, answer in answers.items():
        yield f"json {name}", answer.values[0] if isinstance(answer.values, list) else answer.values


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for heading, names in current_surface(Path(scratch)).items():
            print(f"{heading} = {', '.join(names)}".rstrip())
