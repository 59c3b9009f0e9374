"""What turns an input model and a computation into a study."""

import functools
import inspect
import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any, ParamSpec, TypeVar, get_type_hints

import numpy as np

from overhaul.errors import InputError
from overhaul.studies.answer import Answer
from overhaul.studies.standalone.inputs import StudyInput
from overhaul.studies.standalone.reading import read_input
from overhaul.studies.standalone.sheets import as_tables
from overhaul.translation import ENGLISH, in_language

Input = TypeVar("Input", bound=StudyInput)
Arguments = ParamSpec("Arguments")


@dataclass(frozen=True)
class Study:
    name: str
    question: str
    model: type[StudyInput]
    compute: Callable[[Any], Answer]

    @property
    def example(self) -> str:
        """The worked example, as commented YAML."""
        return (files(__package__) / "examples" / f"{self.name}.yaml").read_text(encoding="utf-8")

    def answer(self, given: StudyInput) -> Answer:
        try:
            with np.errstate(all="ignore"), in_language(ENGLISH):  # These studies are not translated.
                answer = self.compute(given)
            _check_finite(answer)
        except ArithmeticError as error:
            raise InputError("these numbers are too large or too small to compute with. Check their units.") from error
        inputs = [replace(table, title=f"Input: {table.title}") for table in as_tables(given)]
        sentences = [*answer.sentences, *filter(None, [given.note])]
        return replace(answer, sentences=sentences, details=[*answer.details, *inputs])


def study(
    keywords: Callable[Arguments, object], model: type[Input]
) -> Callable[[Callable[[Input], Answer]], Callable[Arguments, Answer]]:
    """Make `compute(given)` a function of `keywords`, a TypedDict. Its docstring begins with the study's question."""

    def decorate(compute: Callable[[Input], Answer]) -> Callable[Arguments, Answer]:
        about = Study(compute.__name__, str(compute.__doc__).splitlines()[0], model, compute)

        @functools.wraps(compute)
        def function(**inputs: Any) -> Answer:
            return about.answer(read_input(model, inputs))

        types = get_type_hints(keywords)
        function.__annotations__ = types | {"return": Answer}
        vars(function).update(study=about, __signature__=_signature(types, model))
        return function  # type: ignore[return-value]

    return decorate


def _signature(types: dict[str, Any], model: type[StudyInput]) -> inspect.Signature:
    """For `help` and notebooks: the caller's types with the model's defaults, the required ones first."""
    checked = inspect.signature(model).parameters
    parameters = [checked[name].replace(annotation=annotation) for name, annotation in types.items()]
    parameters.sort(key=lambda each: (each.default is not each.empty, each.name in StudyInput.model_fields))
    return inspect.Signature(parameters, return_annotation=Answer)


def _check_finite(answer: Answer) -> None:
    try:
        json.dumps(answer.values, allow_nan=False)
    except ValueError as error:
        raise OverflowError from error
