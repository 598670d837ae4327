"""Stages that run beside the caller, with short queues between them to bound memory."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")
Job = Callable[[], None]
ITEMS_AHEAD, JOBS_BEHIND = 4, 8


@contextmanager
def read_ahead(items: Iterator[Item]) -> Iterator[Iterator[Item]]:
    """The same items, none of which may be None, made on another thread. Its errors are raised here."""
    worker = ThreadPoolExecutor(1, "rehue-read")

    def take() -> Iterator[Item]:
        coming = deque(worker.submit(next, items, None) for _ in range(ITEMS_AHEAD))
        while (item := coming.popleft().result()) is not None:
            coming.append(worker.submit(next, items, None))
            yield item

    try:
        yield take()
    finally:
        worker.shutdown(cancel_futures=True)


@contextmanager
def write_behind() -> Iterator[Callable[[Job], None]]:
    """Yields a function that queues a job for another thread. Jobs run in order; their errors are raised here."""
    jobs: deque[Future[None]] = deque()
    worker = ThreadPoolExecutor(1, "rehue-write")

    def put(job: Job) -> None:
        jobs.append(worker.submit(job))
        if len(jobs) > JOBS_BEHIND:
            jobs.popleft().result()

    try:
        yield put
        for job in jobs:
            job.result()
    finally:
        worker.shutdown(cancel_futures=True)
