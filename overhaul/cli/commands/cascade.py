from typing import Annotated

from typer import Option

from overhaul.cli import arguments
from overhaul.cli.answers import announce_search, check_folder, deliver
from overhaul.errors import InputError
from overhaul.translation import tr


def cascade(
    problem_file: arguments.ProblemFile,
    price_of_ignoring: Annotated[
        bool,
        Option("--price-of-ignoring", help="Optimise without dependent failures, and see what that would cost."),
    ] = False,
    as_json: arguments.AsJson = False,
    out: arguments.AnswerFolder = None,
    force: arguments.Force = False,
    seed: arguments.Seed = 1,
    time_limit: arguments.TimeLimit = None,
    generations: arguments.Generations = None,
    cyclic: arguments.Cyclic = False,
    jobs: arguments.Jobs = None,
    encoding: arguments.Encoding = None,
    decimal: arguments.Decimal = None,
    dates: arguments.Dates = None,
) -> None:
    """Show what one failure of each element damages, and what that costs."""
    from overhaul.loading.load import load

    problem = load(problem_file, encoding=encoding, decimal=decimal, dates=dates)
    if price_of_ignoring:
        from overhaul.studies import ignoring

        check_folder(out, "price-of-ignoring", force=force)
        answer = ignoring.price_of_ignoring(
            problem,
            seed=seed,
            time_limit=time_limit,
            generations=generations,
            cyclic=cyclic,
            jobs=jobs,
            on_search=announce_search,
        )
    elif (seed, time_limit, generations, cyclic, jobs) != (1, None, None, False, None):
        raise InputError(tr("the cascade table needs no search. The search's options go with --price-of-ignoring."))
    else:
        from overhaul.studies.cascade import cascade

        answer = cascade(problem)
    deliver(answer, as_json=as_json, out=out, force=force)
