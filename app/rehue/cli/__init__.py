"""The command line. Each command has a module, which parses, calls down and prints.

A command imports what it needs inside its function, so that `--help` loads nothing heavy.
"""

import atexit
import gc
import io
import math
import os
import signal
import stat
import sys
import time
from contextlib import suppress
from importlib import import_module
from typing import Annotated, NoReturn

import typer

import rehue
from rehue import log
from rehue.cli.output import debugging, say, to_stderr
from rehue.cli.shared import with_settings
from rehue.desktop.program import NO_TERMINAL, USAGE_EXIT
from rehue.errors import UsageError, message_for
from rehue.settings import Settings

COMMANDS = (
    "demo",
    "view",
    "overlay",
    "toggle",
    "convert",
    "compare",
    "calibrate",
    "lut",
    "install",
    "uninstall",
    "doctor",
    "bench",
)
CLEAN_UP_SECONDS = 3

app = typer.Typer(
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name in COMMANDS:
    app.command(_name)(import_module(f"rehue.cli.{_name}").run)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rehue {rehue.__version__}")
        raise typer.Exit


@app.callback(invoke_without_command=True)
@with_settings(when_no_command=True)
def _root(
    settings: Settings,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
    no_terminal: Annotated[bool, typer.Option(NO_TERMINAL, help="Show errors in a window too.")] = False,
) -> None:
    """Give a color-blind viewer back the contrast that they lose.

    With no command, open Rehue's window, from which every use is reached.
    """
    from rehue.ui.home import home

    home(settings)


class Stopped(BaseException):
    """A signal arrived. Typer would take KeyboardInterrupt for its own, and say nothing."""


def _stop_on_signals() -> None:
    last = -math.inf

    def stop(number: int, _: object) -> None:
        nonlocal last
        if time.monotonic() - last > CLEAN_UP_SECONDS:  # an impatient second one must not cut the clean-up short
            last = time.monotonic()
            raise Stopped(number)

    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and not (name == "SIGHUP" and signal.getsignal(number) is signal.SIG_IGN):  # nohup
            signal.signal(number, stop)


def main() -> NoReturn:
    # The matrices are tiny, and BLAS's idle threads would spin on the cores that the encoder needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # on Windows, a redirected one cannot take every name
        sys.stdout.reconfigure(errors="backslashreplace")
    _stop_on_signals()
    if not {"-h", "--help", "--version"}.intersection(sys.argv):
        log.start(rehue.__version__, next((word for word in sys.argv[1:] if word in COMMANDS), "home"))
    atexit.register(gc.freeze)  # or Python would spend a sixth of a second collecting what the system frees anyway
    try:
        sys.exit(app(prog_name="rehue", standalone_mode=False))
    except Stopped as stop:
        say("Interrupted." if stop.args[0] == signal.SIGINT else "Terminated.")
        sys.exit(128 + stop.args[0])
    except typer.TyperException as error:
        _fail(UsageError(f"{getattr(error, 'format_message', error.__str__)().rstrip('.')}. See `rehue --help`."))
    except Exception as error:
        if debugging():
            raise
        _fail(error)


def _fail(error: Exception) -> NoReturn:
    log.exception(error)
    message = message_for(error)
    if _needs_window(set(sys.argv[1:]), heard=to_stderr(message)):
        with suppress(Exception, Stopped):  # whatever failed may keep this window from opening too
            from rehue.ui.alert import alert

            alert(message)
    sys.exit(USAGE_EXIT if isinstance(error, UsageError) else 1)


def _needs_window(words: set[str], *, heard: bool) -> bool:
    """A script must never be left waiting at one."""
    if NO_TERMINAL in words or sys.stderr is None:
        return True
    if not heard:
        return bool(words & {"overlay", "view"})
    # A desktop's shortcut sends stderr to a log that nobody reads.
    return "toggle" in words and not (sys.stderr.isatty() or stat.S_ISFIFO(os.fstat(sys.stderr.fileno()).st_mode))
