"""A search's state as a JSON file, from which it goes on exactly as if it had never stopped."""

import json
import math
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import BaseModel

from overhaul.errors import Fault, InputError
from overhaul.files import write_files
from overhaul.optimizer.archive import objects
from overhaul.optimizer.convergence import Convergence
from overhaul.optimizer.evolution import Evolution
from overhaul.optimizer.options import Options
from overhaul.optimizer.outcome import Triple
from overhaul.problems.schema import Problem
from overhaul.translation import tr

FORMAT = 2  # It adds problems of format 2 and a fleet's genomes. Format 1 reads the same way.


class SavedEvolution(BaseModel, defer_build=True):
    population: list[tuple[str, int | None, float | None]]  # Genome, rank, and crowding (null for infinite).
    archive: list[tuple[str, Triple, bool]]  # Genome, objectives, and whether its neighbours were tried.
    convergence: Convergence


class Checkpoint(BaseModel, defer_build=True):
    format: Literal[1, 2] = 2
    problem: Problem
    options: Options
    seconds: float
    evolutions: list[SavedEvolution]


def save_checkpoint(
    path: Path, problem: Problem, options: Options, seconds: float, evolutions: list[Evolution], *, wait: bool = True
) -> None:
    """Raises `FileInUseError` if another program has the file open; with `wait`, only after a moment."""
    checkpoint = Checkpoint(problem=problem, options=options, seconds=seconds, evolutions=list(map(_saved, evolutions)))
    write_files({path: checkpoint.model_dump_json(exclude_none=True).encode()}, force=True, wait=wait)


def read_checkpoint(path: Path) -> Checkpoint:
    try:
        stored = json.loads(path.read_bytes())
        version = stored["format"]
        if version in range(1, FORMAT + 1):
            return Checkpoint.model_validate(stored)
    except (ValueError, TypeError, KeyError, RecursionError):
        raise _refusal(path, tr("this is not a checkpoint, or it is damaged.")) from None
    raise _refusal(
        path,
        tr(
            "its format is {version!r}, and this version of Overhaul reads formats up to {format}.",
            version=version,
            format=FORMAT,
        ),
    )


def resume_from(path: Path, problem: Problem, options: Options, evolutions: list[Evolution]) -> float:
    """Put the saved state into the evolutions. Returns the seconds already spent."""
    checkpoint = read_checkpoint(path)
    if checkpoint.problem.model_dump() != problem.model_dump():
        raise _refusal(path, tr("it was saved for another problem, or the problem has changed since."))
    for option in ("seed", "cyclic", "max_levels"):
        if (saved := getattr(checkpoint.options, option)) != (given := getattr(options, option)):
            raise _refusal(
                path, tr("it was saved with {option} = {saved}, not {given}.", option=option, saved=saved, given=given)
            )
    try:
        for evolution, state in zip(evolutions, checkpoint.evolutions, strict=True):
            _restore(evolution, state)
    except ValueError as error:
        raise _refusal(path, tr("it is damaged: {error}.", error=error)) from None
    return checkpoint.seconds


def _saved(evolution: Evolution) -> SavedEvolution:
    text, archive = evolution.problem.encoding.to_text, evolution.archive
    standings = [(text(member.X[0]), *member.get("rank", "crowding")) for member in evolution.population]
    return SavedEvolution(
        population=[(genome, rank, None if crowding == math.inf else crowding) for genome, rank, crowding in standings],
        archive=list(zip(map(text, archive.genomes), archive.points.tolist(), archive.explored.tolist(), strict=True)),
        convergence=evolution.convergence,
    )


def _restore(evolution: Evolution, saved: SavedEvolution) -> None:
    genome, archive = evolution.problem.encoding.from_text, evolution.archive
    archive.genomes = objects([genome(text) for text, _, _ in saved.archive])
    archive.points = np.array([point for _, point, _ in saved.archive]).reshape(-1, 3)
    archive.explored = np.array([explored for _, _, explored in saved.archive], dtype=bool)
    evolution.convergence = saved.convergence
    texts, ranks, crowding = zip(*saved.population, strict=True)
    evolution.restore(list(map(genome, texts)), ranks, [math.inf if value is None else value for value in crowding])


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(Fault(tr("{reason} The run cannot be resumed from it.", reason=reason), file=str(path)))
