"""How far a long run has come, on standard error."""

from __future__ import annotations

import atexit
import os
import sys
import time
from contextlib import suppress

from symctl.cli import console

_BAR_AFTER = 0.5  # seconds
_REDRAW_AFTER = 0.1
_LINE_AFTER = 5
_LINES = 10
_BAR_WIDTH = 30


class Progress:
    """A bar on a terminal. In a log, a line for each tenth at most; in a short run, nothing."""

    def __init__(self, total: int) -> None:
        self.total = total
        self.done = 0
        self._is_live = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._start = self._shown_at = time.monotonic()
        self._tenths = 0
        self._drawn = ""

    def __enter__(self) -> Progress:
        atexit.register(self._clear)
        return self

    def __exit__(self, *_: object) -> None:
        self._clear()
        atexit.unregister(self._clear)

    def say(self, message: str) -> None:
        """Print an error where the bar was. The next `show` draws the bar below it."""
        self._clear()
        console.complain(message)

    def show(self) -> None:
        now = time.monotonic()
        if self._is_live:
            if self.total > 1 and now - self._start >= _BAR_AFTER:
                if not self._drawn or now - self._shown_at >= _REDRAW_AFTER:
                    self._draw(now)
        elif self.total >= _LINES and now - self._shown_at >= _LINE_AFTER:
            if self._tenths < (tenths := self.done * _LINES // self.total) < _LINES:
                self._tenths, self._shown_at = tenths, now
                console.note(self._count(now) + "\n")

    def _count(self, now: float) -> str:
        state = "done" if self.done < self.total else "done, writing"
        return f"{self.done:,} of {self.total:,} problems {state} ({now - self._start:.0f} s)"

    def _draw(self, now: float) -> None:
        room = console.columns(sys.stderr) - 1  # a line that wraps could not be drawn over
        count = self._count(now)
        width = min(_BAR_WIDTH, room - len(count) - 3)
        bar = f"[{'#' * (width * self.done // self.total):-<{width}}] " if width > 4 else ""
        self._drawn = (bar + count).ljust(len(self._drawn))[:room]
        self._shown_at = now
        console.note("\r" + self._drawn)

    def _clear(self) -> None:
        if self._drawn:
            room = console.columns(sys.stderr) - 1
            with suppress(RuntimeError):  # a signal arrived in the middle of a write
                console.note("\r" + " " * min(len(self._drawn) + len("^C"), room) + "\r")
            self._drawn = ""
