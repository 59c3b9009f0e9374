"""The bar that a terminal shows during a search."""

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn


class Bar(Progress):
    """It shows one phase at a time, for as long as it is entered."""

    def __init__(self) -> None:
        columns = BarColumn(bar_width=20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
        super().__init__(*columns, console=Console(stderr=True), transient=True)

    def start_phase(self, description: str) -> None:
        for task in self.task_ids:
            self.remove_task(task)
        self.add_task(description, total=None)

    def reach(self, fraction: float, description: str) -> None:
        (task,) = self.tasks
        # Where the run stops by itself the fraction can fall; a bar that went backwards would mislead.
        self.update(task.id, total=1, completed=max(min(fraction, 0.999), task.completed), description=description)
