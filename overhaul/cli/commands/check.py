import warnings

from overhaul.cli.arguments import AsJson, Dates, Decimal, Encoding, ProblemFile
from overhaul.cli.printing import print_json, print_sentences, print_table
from overhaul.errors import InputWarning
from overhaul.translation import tr


def check(
    problem_file: ProblemFile,
    as_json: AsJson = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Show what was understood of a problem, and warn of likely mistakes."""
    from overhaul.loading.load import load
    from overhaul.problems.checks import review

    messages: list[str] = []
    try:
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
            found = review.check(load(problem_file, encoding=encoding, decimal=decimal, dates=dates))
        messages += found.warnings
        if not as_json:
            print_sentences(found.sentences)
            for table in found.tables:
                print_table(table)
    finally:  # Warnings come last, where they are seen; and with an error too, since they may explain it.
        messages = list(dict.fromkeys([*(str(warning.message) for warning in caught), *messages]))
        for message in messages:
            warnings.warn(message, InputWarning, stacklevel=1)
    if as_json:
        print_json(found.values | {"warnings": messages})
    elif not messages:
        print_sentences(["", tr("No likely mistakes were found.")])
