"""A headless context on a thread of its own.

Most drivers let only one thread have a context, and making it current would displace the caller's own.
This is no ThreadPoolExecutor, since those refuse work once the main thread has ended.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack
from functools import partial
from queue import SimpleQueue
from typing import TypeVar

from rehue.gpu.headless import headless

Result = TypeVar("Result")


class GpuThread:
    def __init__(self) -> None:
        self._jobs: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._closing = ExitStack()
        self._thread = threading.Thread(target=self._serve, name="rehue-gpu", daemon=True)
        self._thread.start()
        try:
            self.gpu = self.run(lambda: self._closing.enter_context(headless()))
        except BaseException:
            self.close()
            raise

    def run(self, job: Callable[[], Result]) -> Result:
        future: Future[Result] = Future()
        self._jobs.put(partial(_fulfill, future, job))
        return future.result()

    def close(self) -> None:
        self._jobs.put(None)
        if threading.current_thread() is not self._thread:  # the garbage collector may call this anywhere
            self._thread.join()

    def _serve(self) -> None:
        with self._closing:
            for job in iter(self._jobs.get, None):
                job()


def _fulfill(future: Future[Result], job: Callable[[], Result]) -> None:
    try:
        future.set_result(job())
    except BaseException as error:  # or the caller would wait for ever
        future.set_exception(error)
