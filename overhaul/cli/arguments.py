"""Arguments and flags that several commands share, so that each has one name and one meaning."""

from pathlib import Path
from typing import Annotated

import typer

ProblemFile = Annotated[
    Path, typer.Argument(metavar="PROBLEM", help="A workbook, a JSON, YAML or TOML file, or a folder of CSV files.")
]
ScheduleFile = Annotated[Path, typer.Argument(metavar="SCHEDULE", help="A table of `at` (or `interval`) and `scope`.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, for programs.")]
Force = Annotated[bool, typer.Option("--force", help="Replace files that already exist.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same random choices.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="Search for this long. Default: until the front stops improving."),
]
Generations = Annotated[int | None, typer.Option(help="Search for this many generations.")]
Cyclic = Annotated[bool, typer.Option("--cyclic", help="Search only repeating cycles of nested levels.")]
Jobs = Annotated[int | None, typer.Option(help="How many cores to use. Default: all.")]
Encoding = Annotated[str | None, typer.Option(help="The encoding of text files, such as cp1251, if it is misread.")]
Decimal = Annotated[
    str | None, typer.Option(metavar="point|comma", help="The decimal mark, where a number such as 1,250 is ambiguous.")
]
Dates = Annotated[
    str | None,
    typer.Option(
        metavar="day-first|month-first", help="The order in dates, where one such as 03/04/2025 is ambiguous."
    ),
]
