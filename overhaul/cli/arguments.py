"""Arguments and flags that several commands share, so that each has one name and one meaning."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from overhaul.cli.printing import print_notice
from overhaul.errors import Fault, InputError
from overhaul.translation import LANGUAGES, choose_language, tr

# What Office, LibreOffice and macOS put beside a file, under almost its name.
_COMPANION_PREFIXES = ("~$", ".~lock.", "._")


def without_companions(paths: list[Path] | None) -> list[Path] | None:
    """For an argument that takes several files: `*.xlsx` also finds the hidden file of each workbook that is open."""
    if not paths:
        return paths
    kept = [path for path in paths if not path.name.startswith(_COMPANION_PREFIXES)]
    if not kept:
        message = tr("this is a helper file that Excel or another program keeps beside a workbook. Name the workbook.")
        raise InputError(*(Fault(message, file=str(path)) for path in paths))
    for path in paths:
        if path not in kept:
            print_notice(tr("{path} is passed over: it is a helper file of Excel or another program.", path=path))
    return kept


def _choose(language: str | None) -> None:
    try:
        choose_language(language)
    except ValueError as error:
        raise InputError(Fault(str(error), field="--language")) from None


Language = Annotated[
    str | None,
    Option(
        metavar="|".join(LANGUAGES), callback=_choose, is_eager=True, help="Default: the problem's setting, or English."
    ),
]
ProblemFile = Annotated[
    Path, Argument(metavar="PROBLEM", help="A workbook, a JSON, YAML or TOML file, or a folder of CSV files.")
]
ScheduleFile = Annotated[
    Path, Argument(metavar="SCHEDULE", help="A work plan, or any table of `at` (or `interval`) and `scope`.")
]

AsJson = Annotated[bool, Option("--json", help="Print JSON, for programs.")]
AnswerFolder = Annotated[Path | None, Option(metavar="DIR", help="Also write a workbook and a page with plots here.")]
Force = Annotated[bool, Option("--force", help="Replace files that already exist.")]

Seed = Annotated[int, Option(metavar="N", help="The same seed and generations give the same result.")]
TimeLimit = Annotated[
    float | None,
    Option(metavar="SECONDS", help="Search for this long. Default: until the front stops improving."),
]
Generations = Annotated[int | None, Option(metavar="N", help="Search for this many generations.")]
Cyclic = Annotated[bool, Option("--cyclic", help="Search only repeating cycles of nested levels.")]
Jobs = Annotated[int | None, Option(metavar="N", help="How many cores to use. Default: all.")]

Encoding = Annotated[str | None, Option(metavar="NAME", help="The encoding of text, such as cp1251, if it is misread.")]
Decimal = Annotated[
    str | None, Option(metavar="MARK", help="`point` or `comma`, where a number such as 1,250 is ambiguous.")
]
Dates = Annotated[
    str | None, Option(metavar="ORDER", help="`day-first` or `month-first`, where 03/04/2025 is ambiguous.")
]
