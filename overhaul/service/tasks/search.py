"""One run, from its stored problem to its files."""

import json
import time
from pathlib import Path
from typing import Any

from overhaul.loading.load import load
from overhaul.optimizer.outcome import Progress
from overhaul.problems.schema.previous_plan import PreviousPlan
from overhaul.results.file_names import OUTPUT_FILES
from overhaul.results.selection import highlights, leading_plan
from overhaul.results.summary import summary
from overhaul.results.writers.report_process import start_report_process
from overhaul.service.run import Recommended, Result
from overhaul.service.tasks.replies import noting_warnings
from overhaul.service.worker import Channel

_CHECKPOINT = "checkpoint"
_PROGRESS_SECONDS = 0.25


def search(
    problem: str, options: dict[str, Any], folder: Path, scheduler: str | None, channel: Channel
) -> tuple[Result, list[str]]:
    """The result, and any warnings. Called again after a kill, it goes on from the checkpoint."""
    from overhaul.planning import optimize  # The server imports this module too, and has no use for the search.

    start_report_process()  # In case the one from the warm-up has ended.
    folder.mkdir(parents=True, exist_ok=True)
    document = json.loads(problem)
    if stored := document.pop("previous", None):
        options = options | {"previous": PreviousPlan(**stored), "freeze_days": stored["freeze_days"]}
    with noting_warnings() as noted:
        front = optimize(
            load(document),
            **options,
            scheduler=scheduler,
            checkpoint=folder / _CHECKPOINT,
            resume=True,
            on_progress=_Reporter(channel),
            should_stop=channel.should_stop,
        )
        front.export(folder, force=True)
    best = front.recommended
    result = Result(
        sentences=summary(front),
        highlights={name: plan.number for name, plan in highlights(front).items()},
        points=[plan.evaluation.objectives for plan in front],
        generations=front.run.generations,
        stopped_by=front.run.stopped_by,
        files=[name for name in OUTPUT_FILES if (folder / name).exists()],
        recommended=Recommended(number=best.number, point=best.evaluation.objectives) if best else None,
        leading=leading_plan(front).number,
    )
    return result, noted


class _Reporter:
    """Passes on each change of phase, and otherwise only as much as anyone can watch."""

    def __init__(self, channel: Channel) -> None:
        self._channel, self._phase, self._due = channel, "", 0.0

    def __call__(self, progress: Progress) -> None:
        if progress.phase != self._phase or time.monotonic() >= self._due:
            self._phase, self._due = progress.phase, time.monotonic() + _PROGRESS_SECONDS
            self._channel.report(progress)
