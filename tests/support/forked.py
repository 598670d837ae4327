"""Runs the command line in a fork of a process that has already imported it, which spares most of a short run."""

import atexit
import gc
import multiprocessing
import os
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

PRELOADED = [
    *("rehue.cli", "rehue.cli.progress", "rehue.settings_file", "rehue.jobs.folders", "rehue.methods.adaptive"),
    *("rehue.ui.home", "rehue.ui.overlay", "rehue.ui.viewer", "rehue.desktop.x11.desktop"),
    *("typer._adapters", "glcontext.egl", "importlib.readers", "PIL.JpegImagePlugin", "PIL.PngImagePlugin"),
]
"""The last ones are loaded late by their libraries. One that is missing is passed over."""


def run(words, timeout):
    """Like `subprocess.run`, with the output captured as text."""
    with tempfile.TemporaryDirectory() as folder:
        logs = Path(folder, "out"), Path(folder, "err")
        process = start(words, *logs)
        try:
            return subprocess.CompletedProcess(words, process.wait(timeout), *(log.read_text() for log in logs))
        finally:
            process.kill()


def start(words, out, err):
    """Like `subprocess.Popen`, with the output going to these two paths."""
    if sys.platform == "linux":  # macOS's frameworks do not survive a fork
        return _Fork(words, out, err)
    with out.open("w") as stdout, err.open("w") as stderr:
        return subprocess.Popen([sys.executable, "-m", "rehue", *words], stdout=stdout, stderr=stderr)


class _Fork:
    def __init__(self, words, *logs):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(PRELOADED)
        for log in logs:
            log.touch()
        self._words, self._process = words, context.Process(target=_main, args=(words, dict(os.environ), logs))
        self._process.start()
        self.pid, self.kill, self.terminate = self._process.pid, self._process.kill, self._process.terminate

    def poll(self):
        return self._process.exitcode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.poll() is None:
            raise subprocess.TimeoutExpired(self._words, timeout)
        return self.poll()


def _main(words, environment, logs):
    from rehue.cli import main

    gc.freeze()  # or a collection would walk, and so copy, all that was preloaded
    os.environ.clear()
    os.environ.update(environment)
    for descriptor, log in enumerate(logs, 1):
        os.dup2(os.open(log, os.O_WRONLY), descriptor)
    if "DISPLAY" in environment:
        import_module("support.reader").listen()
    sys.argv = ["rehue", *words]
    try:
        main()
    finally:
        atexit._run_exitfuncs()  # as a program does, and a fork would not
