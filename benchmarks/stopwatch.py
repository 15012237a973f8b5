"""One timing of one tool on one problem, in a process that has computed nothing before it.

The request comes as JSON on standard input, and the reply is the last line of standard output.
"""

from __future__ import annotations

import gc
import json
import signal
import sys
import time
from contextlib import suppress
from importlib import import_module
from typing import Any

from sympy.core.cache import clear_cache

from benchmarks.problems import Problem

_UNEVALUATED = ("LaplaceTransform(", "Integral(", "Sum(")


def timed(tool: str, problem: Problem, modules: list[str], limit: int) -> dict[str, Any]:
    """`modules` are those that an earlier run imported as it went: importing is not timed."""
    solve = import_module(f"benchmarks.by_{tool}").prepare(problem)
    if solve is None:
        return {"outcome": "none"}
    for name in modules:
        with suppress(ImportError):  # some names in sys.modules are only aliases
            import_module(name)
    clear_cache()
    gc.collect()
    before = set(sys.modules)
    signal.alarm(limit)  # unhandled, so that no `except` in a peer can swallow it
    start = time.process_time()
    try:
        answer = solve()
    except Exception:
        answer = None
    seconds = time.process_time() - start
    signal.alarm(0)
    imported = [name for name in sys.modules if name not in before]
    text = repr(answer) if tool != "lcapy" else str(answer)
    failed = text in ("None", "[]") or any(mark in text for mark in _UNEVALUATED)
    return {"outcome": "failed" if failed else "solved", "seconds": seconds, "modules": imported}


if __name__ == "__main__":
    tool, problem, modules, limit = json.load(sys.stdin)
    print(json.dumps(timed(tool, Problem(*problem), modules, limit)))
