"""Progress with rate and time left: a bar on a terminal, and a line now and then elsewhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

import rich.progress
from rich.console import Console

from rehue.cli.output import printable, to_stderr
from rehue.jobs import Progress

LOG_SECONDS = 5.0


class FileProgress:
    def __init__(self, bar: rich.progress.Progress, name: str):
        for earlier in bar.task_ids:
            bar.remove_task(earlier)
        self._bar, self._name = bar, name
        self._task = bar.add_task(printable(name), status="")
        self._began = self._logged = time.monotonic()
        if sys.stderr and sys.stderr.isatty():
            bar.start()

    def __call__(self, done: int, expected: int | None) -> None:
        now = time.monotonic()
        status = _status(done, expected, rate=done / max(now - self._began, 1e-3))
        self._bar.update(self._task, completed=done, total=expected, status=status)
        if not self._bar.live.is_started and now - self._logged > LOG_SECONDS:
            self._logged = now
            to_stderr(f"{self._name}: {status}")


@contextmanager
def progress_display() -> Iterator[Callable[[Path], Progress]]:
    """Yields a function that starts the display for one file."""
    bar = rich.progress.Progress(
        rich.progress.TextColumn("{task.description}", markup=False),
        rich.progress.BarColumn(),
        rich.progress.TextColumn("{task.fields[status]}", markup=False),
        console=Console(stderr=True, markup=False, highlight=False),
        transient=True,
        refresh_per_second=4,
    )
    try:
        yield lambda path: FileProgress(bar, path.name)
    finally:
        if bar.live.is_started:
            bar.stop()


def _status(done: int, expected: int | None, rate: float) -> str:
    if not expected or done > expected:
        return f"{done} frames, {rate:.0f} fps"
    return f"{done}/{expected} frames, {rate:.0f} fps, {timedelta(seconds=round((expected - done) / rate))} left"
