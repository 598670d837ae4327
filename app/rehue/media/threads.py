"""Stages that run beside the caller, with short queues between them to bound memory."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")


@contextmanager
def read_ahead(items: Iterator[Item], depth: int) -> Iterator[Iterator[Item]]:
    """The same items, made on another thread. Its errors are raised here."""
    made: queue.Queue[tuple[Item] | BaseException | None] = queue.Queue(depth)
    stop = threading.Event()

    def make() -> None:
        try:
            for item in items:
                made.put((item,))
                if stop.is_set():
                    return
            made.put(None)
        except BaseException as error:
            made.put(error)

    def take() -> Iterator[Item]:
        while (entry := made.get()) is not None:
            if isinstance(entry, BaseException):
                raise entry
            yield entry[0]

    thread = threading.Thread(target=make, name="rehue-read", daemon=True)
    thread.start()
    try:
        yield take()
    finally:
        stop.set()
        while thread.is_alive():
            while not made.empty():
                made.get()
            thread.join(0.01)


@contextmanager
def write_behind(depth: int) -> Iterator[Callable[[Callable[[], None]], None]]:
    """Yields a function that queues a job for another thread. Jobs run in order; their errors are raised here."""
    jobs: deque[Future[None]] = deque()
    worker = ThreadPoolExecutor(1, "rehue-write")

    def put(job: Callable[[], None]) -> None:
        jobs.append(worker.submit(job))
        if len(jobs) > depth:
            jobs.popleft().result()

    try:
        yield put
        for job in jobs:
            job.result()
    finally:
        worker.shutdown(cancel_futures=True)
