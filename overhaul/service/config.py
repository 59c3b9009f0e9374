"""What the person who starts the service may choose. The command line imports this, so it stays light."""

from dataclasses import dataclass, field
from pathlib import Path

MEGABYTE = 2**20


@dataclass(frozen=True, kw_only=True)
class Config:
    data: Path = Path("overhaul-data")
    host: str = "127.0.0.1"
    port: int = 8000
    token: str | None = field(default=None, repr=False)
    allowed_hosts: tuple[str, ...] = ()
    workers: int = 2
    scheduler: str | None = None
    max_upload: int = 32  # Megabytes.
    max_memory: int = 4096  # Megabytes, for each worker.
    max_run_time: int = 3600  # Seconds.
    max_queue: int = 1000

    @property
    def uploads(self) -> Path:
        """Where an uploaded file lies while it is read."""
        return self.data.absolute() / ".uploads"
