from typing import Annotated

from typer import Argument, Option

from overhaul.cli import arguments
from overhaul.cli.answers import announce_search, check_folder, deliver
from overhaul.errors import InputError
from overhaul.translation import tr


def sweep(
    problem_file: arguments.ProblemFile,
    parameter: Annotated[
        str, Argument(metavar="PARAMETER", help="A setting, such as max_failure_rate, or an element's column.")
    ],
    values: Annotated[
        list[str] | None, Argument(metavar="VALUE", help="The values to try; `none` leaves it empty.")
    ] = None,
    value_range: Annotated[
        tuple[float, float, int] | None,
        Option("--range", metavar="FIRST LAST COUNT", help="Also try so many evenly spaced values."),
    ] = None,
    element: Annotated[
        str | None,
        Option(metavar="NAME", help="The element, repair or resource whose column is varied; '*' is all elements."),
    ] = None,
    objective: Annotated[
        str, Option(metavar="NAME", help="Compare the plans that are best in money, time or eco.")
    ] = "money",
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
    """Optimise again for each value of one parameter, to see how much it matters."""
    from overhaul.loading.load import load
    from overhaul.studies import variants
    from overhaul.studies.sweep import sweep

    if not values and not value_range:
        raise InputError(
            tr("list the values of {parameter!r} to try, or give --range FIRST LAST COUNT.", parameter=parameter)
        )
    problem = load(problem_file, encoding=encoding, decimal=decimal, dates=dates)
    check_folder(out, "sweep", force=force)
    answer = sweep(
        problem,
        parameter,
        [*(variants.value_range(*value_range) if value_range else []), *map(_number_or_word, values or [])],
        element=element,
        objective=objective,
        seed=seed,
        time_limit=time_limit,
        generations=generations,
        cyclic=cyclic,
        jobs=jobs,
        on_search=announce_search,
    )
    deliver(answer, as_json=as_json, out=out, force=force)


def _number_or_word(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
