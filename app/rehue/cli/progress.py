"""Progress with rate and time left: a bar on a terminal, and a line now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

from rehue.cli.output import printable, say

LOG_SECONDS = 5.0


@contextmanager
def progress_display() -> Iterator[Callable[[Path], Callable[[int, int | None], None]]]:
    """Yields a function that starts the display for one file."""
    text = (TextColumn(field, markup=False) for field in ("{task.description}", "{task.fields[status]}"))
    console = Console(stderr=True, markup=False, highlight=False)
    bar = Progress(next(text), BarColumn(), next(text), console=console, transient=True, refresh_per_second=4)

    def start(path: Path) -> Callable[[int, int | None], None]:
        for earlier in bar.task_ids:
            bar.remove_task(earlier)
        task = bar.add_task(printable(path.name), status="")
        began = logged = time.monotonic()
        if sys.stderr.isatty():
            bar.start()

        def update(done: int, expected: int | None) -> None:
            nonlocal logged
            now = time.monotonic()
            rate = done / max(now - began, 1e-3)
            status = f"{done} frames, {rate:.0f} fps"
            if expected and done <= expected:
                left = timedelta(seconds=round((expected - done) / rate))
                status = f"{done}/{expected} frames, {rate:.0f} fps, {left} left"
            bar.update(task, completed=done, total=expected, status=status)
            if not sys.stderr.isatty() and now - logged > LOG_SECONDS:
                logged = now
                say(f"{path.name}: {status}")

        return update

    try:
        yield start
    finally:
        if bar.live.is_started:
            bar.stop()
