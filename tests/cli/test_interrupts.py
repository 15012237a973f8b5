import os
import signal

import pytest

SHEET = "problems:\n  - {id: stuck, solve: rank, A: '[1]'}\n  - {solve: rank, A: '[2]'}\n"


def stop(shell, process, marker, name, send=os.kill):
    """Signal the command once `marker` exists, and see that it leaves nothing behind."""
    before = {path: path.read_bytes() for path in shell.folder.glob("[!.]*")}
    shell.wait_until((shell.folder.parent / marker).exists)
    number = getattr(signal, name)
    send(process.pid, number)
    assert shell.finish(process) == (-number if name == "SIGKILL" else 128 + number, "", "")
    shell.wait_until(lambda: not shell.living())
    assert set(shell.folder.iterdir()) == set(before)
    assert {path: path.read_bytes() for path in before} == before
    assert not list(shell.temp.iterdir())


@pytest.mark.parametrize(
    ("name", "send"),
    [("SIGINT", os.killpg), ("SIGTERM", os.kill), ("SIGHUP", os.killpg), ("SIGKILL", os.kill)],
)
def test_inside_flint(shell, faults, name, send):
    shell.customise(faults)
    shell.write("a.yaml", SHEET)
    shell.write("a.tex", "mine")
    stop(shell, shell.start("solve", "a.yaml", "-o", "a.tex", "--timeout=999"), "stuck", name, send)


@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_while_tex_runs(shell, name):
    engine = shell.site / "pdflatex"
    engine.write_text(f"#!/bin/sh\nsleep 999 &\ntouch '{shell.folder}/../tex'\nwait\n")
    engine.chmod(0o755)
    shell.environment["PATH"] = f"{shell.site}{os.pathsep}{os.environ['PATH']}"
    stop(shell, shell.start("rank", "[1]", "-o", "a.pdf"), "tex", name)


@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_while_the_file_is_written(shell, name):
    shell.customise(
        "import os, time; replace = os.replace\n"
        "os.replace = lambda a, b: (open('../draft', 'w').close(), time.sleep(999))"
        " if str(b).endswith('a.txt') else replace(a, b)"
    )
    shell.write("a.txt", "mine")
    stop(shell, shell.start("rank", "[1]", "-o", "a.txt"), "draft", name)


def test_inside_an_import_that_swallows_exceptions(shell):
    (shell.site / "sympy.py").write_text(
        "import time\nwhile True:\n"
        "    try: open('../importing', 'w').close(); time.sleep(1)\n"
        "    except BaseException: pass\n"
    )
    stop(shell, shell.start("rank", "[1]"), "importing", "SIGINT", os.killpg)


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_while_a_worker_starts(shell, method):
    shell.start_workers_by(method)
    shell.customise(
        "import sys, time\n"
        "if 'spawn_main' in str(sys.orig_argv) or 'forkserver' in str(sys.orig_argv):\n"
        "    open('../starting', 'w').close(); time.sleep(0.3)"
    )
    stop(shell, shell.start("rank", "[1]"), "starting", "SIGINT", os.killpg)
