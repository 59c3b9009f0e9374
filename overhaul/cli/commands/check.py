import warnings

from overhaul.cli.arguments import AsJson, Dates, Decimal, Encoding, ProblemFile
from overhaul.cli.printing import print_json, print_sentences, print_table
from overhaul.errors import InputWarning


def check(
    problem_file: ProblemFile,
    as_json: AsJson = False,
    encoding: Encoding = None,
    decimal: Decimal = None,
    dates: Dates = None,
) -> None:
    """Show what was understood of a problem, and warn of likely slips."""
    from overhaul.loading.load import load
    from overhaul.problems.checks import review

    slips: list[str] = []
    try:
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
            found = review.check(load(problem_file, encoding=encoding, decimal=decimal, dates=dates))
        slips += found.warnings
        if not as_json:
            print_sentences(found.sentences)
            for table in found.tables:
                print_table(table)
    finally:  # Warnings come last, where they are seen; and with an error too, since they may explain it.
        slips = list(dict.fromkeys([*(str(warning.message) for warning in caught), *slips]))
        for slip in slips:
            warnings.warn(slip, InputWarning, stacklevel=1)
    if as_json:
        print_json(found.values | {"warnings": slips})
    elif not slips:
        print_sentences(["", "No likely slips were found."])
