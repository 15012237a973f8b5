"""Running the real command in a session of its own, so that all it starts can be found."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120


class Shell:
    def __init__(self, root, temp):
        self.folder, self.site, self.temp = root / "work", root / "site", temp
        for folder in (self.folder, self.site):
            folder.mkdir()
        self.environment = {
            **os.environ,
            "PYTHONPATH": os.pathsep.join(map(str, (self.site, ROOT))),
            "PYTHONIOENCODING": "utf-8",
            "TMPDIR": str(self.temp),
        }
        self.started = []

    def customise(self, code):
        """Have every Python process begin with this."""
        with (self.site / "sitecustomize.py").open("a") as file:
            file.write(code + "\n")

    def start_workers_by(self, method):
        self.customise(f"import multiprocessing; multiprocessing.set_start_method({method!r})")

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def start(self, *words, program=(sys.executable, "-m", "symctl"), **options):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        self.started.append(
            subprocess.Popen(
                [*program, *words],
                cwd=self.folder,
                env=self.environment,
                start_new_session=True,
                **streams,
            )
        )
        return self.started[-1]

    def finish(self, process):
        out, err = process.communicate(timeout=PATIENCE)
        return process.returncode, (out or b"").decode(), (err or b"").decode()

    def run(self, *words, **options):
        return self.finish(self.start(*words, **options))

    def living(self):
        sessions, found = {process.pid for process in self.started}, []
        for process in psutil.process_iter():
            with suppress(OSError, psutil.Error):
                if os.getsid(process.pid) in sessions and process.status() != psutil.STATUS_ZOMBIE:
                    found.append(process)
        return found

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.05)


@pytest.fixture
def shell(tmp_path):
    if sys.platform != "linux":
        pytest.skip("these tests use the signals and the limits of Linux")
    # pytest's own folders are too long a path for the socket of a fork server.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temp:
        shell = Shell(tmp_path, Path(temp))
        yield shell
        for process in shell.living():
            with suppress(psutil.Error):
                process.kill()


@pytest.fixture
def faults():
    """Code that makes a problem misbehave as its id says."""
    return """
import os, pathlib, signal, threading, time
import flint
from symctl.files import jobs

def stuck():
    pathlib.Path("../stuck").touch()
    flint.fmpz(2**1257787 - 1).is_probable_prime()

def deep():
    deep()

FAULTS = {
    "stuck": stuck,
    "killed": lambda: os.kill(os.getpid(), signal.SIGKILL),
    "flint": lambda: flint.fmpz_mat(40_000, 40_000),
    "memory": lambda: bytes(5 * 2**30),
    "deep": deep,
    "unpicklable": lambda: jobs.Outcome(None, {"a": threading.Lock()}, 0),
}
worked = jobs._worked
jobs._worked = lambda p, job: FAULTS[p.id]() if p.id in FAULTS else worked(p, job)
"""
