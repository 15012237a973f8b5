"""Worker processes, which can be stopped even inside a FLINT call.

Each has a pipe of its own, and they share no lock, so one can die at any moment without harm to
the rest. The pools of the standard library and of pebble share a queue, and break when a worker
dies holding it.
"""

from __future__ import annotations

import atexit
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from glob import escape
from multiprocessing.connection import wait
from typing import Any

from symctl.errors import LimitError, SymctlError, TimeLimitError, WorkerError, unexpected
from symctl.files import child
from symctl.files.child import Task

_MOST_ON_WINDOWS = 61  # it waits on no more pipes at once
_START_SECONDS = 120
_STARTS = 3  # a task that a worker died without beginning goes to another
_TICK = 0.2


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _context() -> Any:
    """Forking saves each worker its imports, and is safe on Linux as the parent has no threads."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    return multiprocessing.get_context(chosen or ("fork" if sys.platform == "linux" else "spawn"))


@contextmanager
def _signals_held() -> Iterator[None]:
    """A new worker inherits this, so Ctrl-C cannot reach it before it has learnt to ignore it."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, child.STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class _Worker:
    def __init__(self, context: Any, leftovers: Sequence[str]) -> None:
        self.pipe, theirs = context.Pipe()
        with theirs:
            arguments = (theirs, leftovers, gc.get_threshold())
            self.process = context.Process(target=child.serve, args=arguments, daemon=True)
            self.process.start()
        self.task: int | None = None
        self.is_ready = self.has_begun = False
        self.seconds_left: float = _START_SECONDS

    def kill(self) -> int:
        """End it and whatever it started. Returns its exit status."""
        self.process.kill()
        if hasattr(os, "killpg"):
            with suppress(ProcessLookupError, PermissionError):  # it leads no group
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.join()
        return int(self.process.exitcode)


class _Batch:
    """The tasks of one call, by number."""

    def __init__(self, tasks: Sequence[Task], seconds: float) -> None:
        self.tasks, self.seconds = tasks, seconds
        self.waiting = deque(range(len(tasks)))
        self.starts: Counter[int] = Counter()
        self.finished: list[tuple[int, Any]] = []
        self._clock = time.monotonic()

    def lap(self) -> float:
        """Seconds since the last call. A long gap was a pause, as by Ctrl-Z, and is left out."""
        before, self._clock = self._clock, time.monotonic()
        return min(self._clock - before, 5 * _TICK)


class Pool:
    """However it ends, it leaves no process, and no folder that matches one of `leftovers`."""

    def __init__(self, size: int, leftovers: Sequence[str] = ()) -> None:
        self._size = min(size, _MOST_ON_WINDOWS) if sys.platform == "win32" else size
        self._context = _context()
        self._leftovers = list(leftovers)
        self._left_by_server: list[str] = []  # which multiprocessing removes, unless it is killed
        self._workers: list[_Worker] = []

    def __enter__(self) -> Pool:
        method = self._context.get_start_method()
        if method != "fork" and sys.platform != "win32":
            from multiprocessing import resource_tracker

            resource_tracker.ensure_running()  # now, since starting it releases held signals
        if method == "forkserver":
            from multiprocessing.util import get_temp_dir

            self._context.set_forkserver_preload(["symctl.files.tasks"])
            with _signals_held():
                self._left_by_server = [escape(get_temp_dir())]
        atexit.register(self._close)
        return self

    def __exit__(self, *_: object) -> None:
        self._close()
        atexit.unregister(self._close)

    def _close(self) -> None:
        with _signals_held():
            while self._workers:
                self._dismiss(self._workers[-1])
            child.remove(self._leftovers)

    def share(self, tasks: Sequence[Task]) -> None:
        """Import once what several forked workers would each import."""
        if self._context.get_start_method() == "fork" and min(self._size, len(tasks)) > 1:
            for task in tasks:
                with suppress(Exception):  # the task's worker meets the same fault, and reports it
                    task.prepare()

    def run(
        self, tasks: Sequence[Task], seconds: float, tick: Callable[[], None] = lambda: None
    ) -> Iterator[tuple[int, Any]]:
        """The number of each task as it ends, with its result or a SymctlError.

        `tick` is called several times a second.
        """
        batch = _Batch(tasks, seconds)
        while True:
            self._hand_out(batch)
            while batch.finished:
                yield batch.finished.pop()
            if not self._busy():
                return
            tick()
            self._listen(batch)

    def _busy(self) -> list[_Worker]:
        return [worker for worker in self._workers if worker.task is not None]

    def _hand_out(self, batch: _Batch) -> None:
        while batch.waiting and (worker := self._idle_worker()):
            worker.task = batch.waiting.popleft()
            worker.seconds_left = _START_SECONDS
            if worker.is_ready:
                _send(worker, batch)

    def _idle_worker(self) -> _Worker | None:
        for worker in self._workers:
            if worker.task is None:
                return worker
        if len(self._workers) >= self._size:
            return None
        try:
            with _signals_held():
                leftovers = [*self._leftovers, *self._left_by_server]
                self._workers.append(_Worker(self._context, leftovers))
        except (OSError, EOFError) as error:  # out of processes or of open files
            if not self._workers:
                raise WorkerError(f"cannot start a worker process: {error}") from None
            self._size = len(self._workers)
            return None
        return self._workers[-1]

    def _listen(self, batch: _Batch) -> None:
        busy = self._busy()
        wait([worker.pipe for worker in busy], min(_TICK, *(w.seconds_left for w in busy)))
        passed = batch.lap()
        for worker in busy:
            worker.seconds_left -= passed
            try:
                if worker.pipe.poll():
                    self._hear(worker, worker.pipe.recv_bytes(), batch)
                elif worker.seconds_left <= 0:
                    self._lose(worker, batch, is_late=True)
            except (EOFError, OSError):
                self._lose(worker, batch, is_late=False)

    def _hear(self, worker: _Worker, message: bytes, batch: _Batch) -> None:
        assert worker.task is not None
        if not worker.is_ready:
            worker.is_ready = True
            _send(worker, batch)
        elif not worker.has_begun:
            worker.has_begun, worker.seconds_left = True, batch.seconds
        else:
            batch.finished.append((worker.task, _unpacked(message)))
            worker.task, worker.has_begun = None, False

    def _lose(self, worker: _Worker, batch: _Batch, is_late: bool) -> None:
        assert worker.task is not None
        if not is_late:
            worker.process.join(1)  # its pipe closes a moment before its status is known
        status = self._dismiss(worker)
        batch.starts[worker.task] += 1
        if worker.has_begun:
            error = _overdue(batch.seconds) if is_late else _cause(status)
            batch.finished.append((worker.task, error))
        elif batch.starts[worker.task] < _STARTS and not is_late:
            batch.waiting.appendleft(worker.task)
        else:
            batch.finished.append((worker.task, WorkerError("no worker process would start")))

    def _dismiss(self, worker: _Worker) -> int:
        with _signals_held():
            self._workers.remove(worker)
            worker.pipe.close()
            return worker.kill()


def _send(worker: _Worker, batch: _Batch) -> None:
    assert worker.task is not None
    try:
        worker.pipe.send(batch.tasks[worker.task])
    except OSError:
        pass  # that it is dead shows when its pipe is next read
    except Exception as error:  # the task cannot be pickled
        batch.finished.append((worker.task, unexpected(error)))
        worker.task = None


def _unpacked(message: bytes) -> Any:
    try:
        return pickle.loads(message)
    except Exception as error:
        return unexpected(error)


def _overdue(seconds: float) -> SymctlError:
    unit = "second" if seconds == 1 else "seconds"
    return TimeLimitError(f"not finished in {seconds:g} {unit}; --timeout allows more")


def _cause(status: int) -> SymctlError:
    """Why a worker died, from its exit status."""
    ceiling = child.memory_ceiling()
    most = f"the limit of {ceiling / 2**30:.2g} GB" if ceiling else "there is"
    if status == child.OUT_OF_MEMORY:
        return LimitError(f"it needs more memory than {most}")
    if status == -signal.SIGABRT:
        return LimitError(f"the worker aborted, as it does when it needs more memory than {most}")
    if status >= 0:
        return WorkerError(f"the worker died with status {status}")
    name = next((known.name for known in signal.Signals if known == -status), f"signal {-status}")
    guess = ", perhaps by the system for want of memory" if name == "SIGKILL" else ""
    return WorkerError(f"the worker died: it was killed ({name}){guess}")
