"""Where a `Recolorer`'s pipeline runs: on a thread, or in a new process if a fork has left OpenGL unusable here."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from functools import partial
from typing import Any

from rehue.errors import RehueError, cause_of
from rehue.gpu.headless import driver_is_inherited
from rehue.gpu.thread import GpuThread
from rehue.pipeline import Pipeline
from rehue.settings import Settings

SPAWN_ADVICE = 'Make a new one, or start workers with multiprocessing.get_context("spawn").'


class ThreadHost:
    def __init__(self, settings: Settings):
        self._thread = GpuThread()
        try:
            self._pipeline = self._thread.run(partial(Pipeline, self._thread.gpu, settings))
        except BaseException:
            self.close()
            raise

    def call(self, method: str, *arguments: object) -> Any:
        return self._thread.run(partial(getattr(self._pipeline, method), *arguments))

    def close(self) -> None:
        self._thread.close()


class ProcessHost:
    """It cannot be one of `multiprocessing`, which lets a pool's workers have no children."""

    def __init__(self, settings: Settings):
        self._owner = os.getpid()
        self._process = subprocess.Popen(
            [sys.executable, "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            start_new_session=True,  # Ctrl+C is the caller's to handle
        )
        self._ask(settings)

    def call(self, method: str, *arguments: object) -> Any:
        return self._ask((method, *arguments))

    def close(self) -> None:
        if os.getpid() == self._owner:
            with suppress(BrokenPipeError), self._process:
                self._process.kill()

    def _ask(self, request: object) -> Any:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            answer = pickle.load(self._process.stdout)
        except BaseException as error:
            self.close()  # its answer would be taken for the next one
            if isinstance(error, OSError | EOFError | ValueError | pickle.UnpicklingError):
                raise RehueError(f"This Recolorer's process has ended ({cause_of(error)}). {SPAWN_ADVICE}") from error
            raise
        if isinstance(answer, Exception):
            raise answer
        return answer


def host_for(settings: Settings) -> ThreadHost | ProcessHost:
    return ProcessHost(settings) if driver_is_inherited() else ThreadHost(settings)


def serve() -> None:
    """The other side of a `ProcessHost`. It ends when its input does."""
    answers, host = os.fdopen(os.dup(1), "wb"), None
    os.dup2(2, 1)  # a driver may print
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError), answers:
        while True:
            request, answer = pickle.load(sys.stdin.buffer), None
            try:
                if host:
                    answer = host.call(*request)
                else:
                    host = ThreadHost(request)
            except Exception as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()
    if host:
        host.close()
