"""Optimising one or more problem files, each into a folder of its own."""

import warnings
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from overhaul.cli.printing import print_notice
from overhaul.cli.progress import ProgressDisplay
from overhaul.cli.saving import SavedElsewhereError, save
from overhaul.cli.start_up import import_writers_meanwhile
from overhaul.errors import Fault, InfeasibleError, InputError, InputWarning
from overhaul.files import FileInUseError, check_writable, recover, remove_file
from overhaul.loading.load import load
from overhaul.optimizer.checkpoint import read_checkpoint
from overhaul.optimizer.outcome import Progress
from overhaul.optimizer.size import check_size
from overhaul.planning import optimize
from overhaul.problems.files.previous_plan import load_previous
from overhaul.problems.schema import Problem
from overhaul.problems.schema.previous_plan import PreviousPlan
from overhaul.results.file_names import OUTPUT_FILES, RUN_FILE
from overhaul.tables.options import ReadOptions
from overhaul.translation import tr

CHECKPOINT = "checkpoint.json"


class Job(NamedTuple):
    source: Path
    problem: Problem
    folder: Path
    previous: PreviousPlan | None

    @property
    def checkpoint(self) -> Path:
        return self.folder / CHECKPOINT


def read_jobs(sources: list[Path], out: Path, reading: dict[str, Any], old_plan: Path | None) -> list[Job]:
    """Every file is read before any search starts, so that a mistake in the last does not wait for the first."""
    if old_plan and len(sources) > 1:
        raise InputError(tr("an old work plan belongs to one problem, so give only one with --from."))
    stems = Counter(_folder_name(source).casefold() for source in sources)
    jobs, faults = [], []
    for source in sources:
        stem = _folder_name(source)
        try:
            if stems[stem.casefold()] > 1:
                raise InputError(
                    tr("another problem is also named {stem!r}, and each needs a folder of its own.", stem=stem)
                )
            problem = load(source, **reading)
            check_size(problem)
            previous = load_previous(problem, old_plan, ReadOptions(**reading)) if old_plan else None
            jobs.append(Job(source, problem, out / stem if len(sources) > 1 else out, previous))
        except InputError as error:
            faults += [fault if fault.file else replace(fault, file=str(source)) for fault in error.faults]
    if faults:
        raise InputError(*faults)
    return jobs


def _folder_name(source: Path) -> str:
    """Windows has no folder whose name ends in a space or a dot."""
    return source.resolve().stem.rstrip(" .") or "problem"


def run_jobs(jobs: list[Job], options: dict[str, Any], *, resume: bool, force: bool) -> None:
    """A problem with no feasible schedule does not stop the others, nor does a file that is opened meanwhile."""
    for job in jobs:
        recover(job.folder)
    finished = [job for job in jobs if resume and (job.folder / RUN_FILE).exists() and not job.checkpoint.exists()]
    for job in finished:
        print_notice(tr("{folder} holds a finished run, so there is nothing to resume there.", folder=job.folder))
    jobs = [job for job in jobs if job not in finished]
    resumed = [job for job in jobs if resume and job.checkpoint.exists()]
    _check_folders([job for job in jobs if job not in resumed], force)
    _check_folders(resumed, force=True)
    infeasible, saved_elsewhere, display = [], list[str](), ProgressDisplay()
    with display.catching_ctrl_c():
        for job in jobs:
            if display.interrupted:
                print_notice(tr("{source} was not started.", source=job.source))
                continue
            try:
                _run(job, options, resume, display)
            except SavedElsewhereError as error:
                saved_elsewhere += error.lines
            except InfeasibleError as error:
                infeasible.append(f"{job.source}: {error}")
                if not display.interrupted:
                    _discard_checkpoint(job)
    if saved_elsewhere:
        raise SavedElsewhereError(*infeasible, *saved_elsewhere)
    if infeasible:
        raise InfeasibleError("\n".join(infeasible))


def _check_folders(jobs: list[Job], force: bool) -> None:
    if not force:
        for job in jobs:
            if job.checkpoint.exists():
                message = tr("a run was stopped here. Add --resume to go on with it, or --force to start again.")
                raise InputError(Fault(message, file=str(job.folder)))
            if (job.folder / RUN_FILE).exists():
                message = tr(
                    "this folder already holds a run. Choose another with --out, or add --force to replace it."
                )
                raise InputError(Fault(message, file=str(job.folder)))
    check_writable([job.folder / name for job in jobs for name in (*OUTPUT_FILES, CHECKPOINT)], force=force)


def _run(job: Job, options: dict[str, Any], resume: bool, display: ProgressDisplay) -> None:
    options = options | ({"previous": job.previous} if job.previous else {})
    if not resume:
        remove_file(job.checkpoint)
    elif job.checkpoint.exists():
        checkpoint = read_checkpoint(job.checkpoint)
        stored = checkpoint.options.model_dump()
        if previous := checkpoint.problem.previous:
            stored |= {"previous": previous, "freeze_days": previous.freeze_days}
        if options.keys() & {"time_limit", "generations"}:
            stored |= {"time_limit": None, "generations": None}
        options = stored | options
    else:
        warnings.warn(
            tr("{folder} holds no checkpoint, so the search starts afresh.", folder=job.folder),
            InputWarning,
            stacklevel=1,
        )

    def show(progress: Progress) -> None:
        display.show(progress)
        if progress.phase == "searching":
            import_writers_meanwhile()

    with display.showing_bar():
        front = optimize(
            job.problem,
            checkpoint=job.checkpoint,
            resume=resume,
            on_progress=show,
            should_stop=lambda: display.interrupted,
            **options,
        )
    saved = save(lambda folder: front.export(folder, force=True), job.folder)
    if front.run.stopped_by == "interrupted":
        print_notice(tr("Stopped early. The same command with --resume goes on from here."))
    else:
        _discard_checkpoint(job)
    from overhaul.cli.front_summary import print_front  # The search did not wait for it.

    print_front(front, saved.folder)
    if saved.reasons:
        raise SavedElsewhereError(*saved.reasons)


def _discard_checkpoint(job: Job) -> None:
    try:
        remove_file(job.checkpoint)
    except (FileInUseError, OSError):
        print_notice(
            tr("{checkpoint} could not be removed. The run has ended, so you may delete it.", checkpoint=job.checkpoint)
        )
