"""The `symctl` command. It imports next to nothing until Ctrl-C is taken care of."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Without arguments it reads the command line, and takes the process for its own."""
    try:
        if arguments is None:
            _own_process()
        from symctl.cli.commands import status_of

        return status_of(sys.argv[1:] if arguments is None else arguments)
    except KeyboardInterrupt:
        return 130


def _own_process() -> None:
    import signal

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:  # as nohup leaves it
            signal.signal(number, _stop)
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed, and a worker's pipe must not take its place
            setattr(sys, name, open(os.devnull, "r+"))  # noqa: SIM115
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # figures need none, and threads upset fork
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)  # importing makes many objects and no garbage
    atexit.register(gc.freeze)  # nor is a last collection of any use


def _stop(number: int, _: object) -> None:
    """Clean up and exit from here: an import or a finaliser could swallow an exception."""
    try:
        atexit._run_exitfuncs()
    finally:
        os._exit(128 + number)
