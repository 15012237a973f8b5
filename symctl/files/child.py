"""Life inside a worker process: do each task that arrives, and never outlive the parent."""

from __future__ import annotations

import gc
import glob
import os
import pickle
import shutil
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from multiprocessing import parent_process
from multiprocessing.connection import Connection, wait
from typing import Any, Protocol

from symctl.errors import SymctlError, unexpected

try:
    import fcntl
    import resource
except ImportError:
    _IS_POSIX = False
else:
    _IS_POSIX = True
_IS_LINUX = _IS_POSIX and sys.platform == "linux"

STOP_SIGNALS = [getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n)]
OUT_OF_MEMORY = 75  # an exit status
_MOST_MEMORY = 4 * 2**30


class Task(Protocol):
    def prepare(self) -> None:
        """Import what `run` needs. This is not charged to its time."""

    def run(self) -> Any: ...


def serve(parent: Connection, leftovers: Sequence[str], thresholds: tuple[int, int, int]) -> None:
    """Each task gets two replies: an empty one as its clock starts, and its result or error."""
    _leave_console_to_parent()
    gc.set_threshold(*thresholds)
    guard = threading.Thread(target=_follow_parent, args=(leftovers,), daemon=True)
    guard.start()
    try:
        parent.send_bytes(b"")
        while True:
            task = parent.recv()
            with suppress(Exception):  # `run` meets the same fault, and reports it
                task.prepare()
            parent.send_bytes(b"")
            parent.send_bytes(_reply(task))
    except MemoryError:
        os._exit(OUT_OF_MEMORY)  # caches may keep the memory, so the next task gets a new worker
    except (EOFError, OSError):
        guard.join()


def _reply(task: Task) -> bytes:
    try:
        return pickle.dumps(task.run())
    except MemoryError:
        raise
    except SymctlError as error:
        return pickle.dumps(error)
    except Exception as error:
        return pickle.dumps(unexpected(error))


def _leave_console_to_parent() -> None:
    """FLINT writes its last words to standard output, where they would spoil the document."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        os.dup2(nowhere, descriptor)
    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as nohup leaves it
            signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if _IS_POSIX:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)


def _lifeline() -> int:
    """What becomes ready when the parent is gone."""
    parent = parent_process()
    assert parent is not None
    return parent.sentinel


def _follow_parent(leftovers: Sequence[str]) -> None:
    """A parent that is killed outright cannot clean up, so its workers do."""
    wait([_lifeline()])
    remove(leftovers)
    if _IS_POSIX and os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGKILL)
    os._exit(1)


def remove(patterns: Sequence[str]) -> None:
    """Delete the folders that match. It can take some tries while TeX still adds files."""
    for _ in range(10):
        for folder in (path for pattern in patterns for path in glob.glob(pattern)):
            shutil.rmtree(folder, ignore_errors=True)


def lead_group() -> None:
    """Have the programs that this worker starts, such as TeX, end with it."""
    if _IS_POSIX:
        os.setpgid(0, 0)


def memory_ceiling() -> int | None:
    """The bytes that one problem may take, where the system can hold it to that."""
    if not _IS_LINUX:
        return None
    set_by_user = (resource.getrlimit(k)[0] for k in (resource.RLIMIT_DATA, resource.RLIMIT_AS))
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return min(_MOST_MEMORY, installed // 2, *(limit for limit in set_by_user if limit > 0))


def confined(seconds: float) -> AbstractContextManager[None]:
    """For work in FLINT, which can fill the memory, and which lets no other thread run."""
    return _on_linux() if _IS_LINUX else _elsewhere(seconds)


@contextmanager
def _on_linux() -> Iterator[None]:
    """The kernel sends SIGIO, which is fatal, when the parent's end of the lifeline closes."""
    lifeline, limits = _lifeline(), resource.getrlimit(resource.RLIMIT_DATA)
    flags = fcntl.fcntl(lifeline, fcntl.F_GETFL)
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, flags | os.O_ASYNC)
    if wait([lifeline], 0):
        os._exit(1)
    resource.setrlimit(resource.RLIMIT_DATA, (memory_ceiling() or limits[0], limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, limits)
        fcntl.fcntl(lifeline, fcntl.F_SETFL, flags)


@contextmanager
def _elsewhere(seconds: float) -> Iterator[None]:
    """faulthandler's timer needs no interpreter lock, so it ends an orphan that is overdue."""
    import faulthandler

    faulthandler.dump_traceback_later(min(2 * seconds + 5, 10**6), exit=True, file=2)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()
