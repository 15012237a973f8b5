"""Running problems in worker processes, which can be stopped even inside a FLINT call."""

from __future__ import annotations

import signal
from collections.abc import Iterator, Sequence

import pebble

from symctl.errors import SymctlError, TimeLimitError
from symctl.problem import Problem
from symctl.sheets.jobs import Job, Outcome, failed, work

pebble.CONSTS.sleep_unit = 0.005  # its default of 0.1 s would be a tenth of a whole short run


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops the workers itself


def run_all(
    problems: Sequence[Problem], job: Job, timeout: float, workers: int
) -> Iterator[Outcome]:
    """The outcome of each problem, in order."""
    pool = pebble.ProcessPool(min(workers, len(problems)), initializer=_ignore_interrupts)
    try:
        futures = [pool.schedule(work, [problem, job], timeout=timeout) for problem in problems]
        for problem, future in zip(problems, futures, strict=True):
            try:
                yield future.result()
            except TimeoutError:
                message = f"not finished in {timeout:g} seconds; --timeout allows more"
                yield failed(problem, TimeLimitError(message))
            except pebble.ProcessExpired as error:
                yield failed(problem, SymctlError(f"the worker died with status {error.exitcode}"))
    finally:
        pool.stop()
        pool.join()
