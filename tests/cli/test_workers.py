import json
import os
import pty
import re
import signal
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from symctl.cli import progress, running
from symctl.cli.main import main
from symctl.files.workers import Pool, usable_cores


def sheet(*ids):
    lines = (f"  - {{id: {id}, solve: inverse-z, X: z/(z-1/2), answer: 0.5^k}}\n" for id in ids)
    return "problems:\n" + "".join(lines)


def test_a_fault_costs_only_its_own_problem(shell, faults):
    expected = {
        "stuck": ("timeout", "not finished in 2 seconds"),
        "killed": ("internal", "killed (SIGKILL)"),
        "flint": ("limit", "more memory than the limit"),
        "memory": ("limit", "more memory than the limit"),
        "deep": ("limit", "nested too deeply"),
        "unpicklable": ("internal", "cannot pickle"),
    }
    shell.customise(faults)
    shell.write("a.yaml", sheet(*(id for fault in expected for id in (fault, f"after-{fault}"))))
    status, out, err = shell.run("solve", "a.yaml", "--format=json", "--timeout=2", "--jobs=2")
    problems = json.loads(out)["problems"]
    assert [p["result"]["x"]["text"] for p in problems[1::2]] == ["(1/2)^k"] * len(expected)
    for problem, (code, words) in zip(problems[::2], expected.values(), strict=True):
        assert problem["error"]["code"] == code
        assert words in problem["error"]["message"]
    assert [line for line in err.splitlines() if " done " not in line] == [
        f"symctl: {problem['error']['message']}" for problem in problems[::2]
    ]
    assert (status, shell.living()) == (3, [])


class ProcessId:
    def prepare(self):
        pass

    def run(self):
        return os.getpid()


class Stillborn(ProcessId):
    def prepare(self):
        os._exit(1)


@pytest.mark.skipif(sys.platform != "linux", reason="the tasks reach a worker only by fork")
def test_a_worker_that_dies_between_tasks_costs_nothing():
    with Pool(1) as pool:
        ((_, first),) = pool.run([ProcessId()], 60)
        os.kill(first, signal.SIGKILL)
        results = dict(pool.run([ProcessId(), Stillborn(), lambda: "unpicklable", ProcessId()], 60))
    assert len({first, results[0], results[3]}) == 3
    assert isinstance(results[0], int) and isinstance(results[3], int)
    assert "no worker process would start" in str(results[1])
    assert "pickle" in str(results[2])


def test_starting_a_worker_is_not_charged_to_its_problem(shell):
    shell.start_workers_by("spawn")
    shell.customise(  # this is also a system without SIGHUP and the module resource
        "import signal, sys, time; del signal.SIGHUP; sys.modules['resource'] = None\n"
        "if '--multiprocessing-fork' in sys.orig_argv: time.sleep(1.5)"
    )
    status, out, err = shell.run("determinant", "[1 2; 3 4]", "--timeout", "1.5")
    assert (status, err) == (0, "")
    assert "det A = -2" in out


def test_a_template_that_never_ends_is_stopped(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(running, "_PRINTING_SECONDS", 0)
    (tmp_path / "markdown").mkdir()
    loop = "{% for n in range(99999) %}" * 3 + "{% endfor %}" * 3
    (tmp_path / "markdown" / "document.md.j2").write_text(loop)
    words = ["rank", "[1]", "--format=markdown", f"--templates={tmp_path}", "--timeout=1"]
    assert main(words) == 2
    assert "writing the document: not finished in 2 seconds" in capsys.readouterr().err


def test_every_start_method_writes_the_same_files(shell):
    shell.write("a.yaml", sheet("a") + "  - {solve: rank, A: '[1 2; 2 4]', answer: 2}\n")
    own = '{% extends "symctl/document.md.j2" %}{% block footer %}The end{% endblock %}'
    shell.write("own/markdown/document.md.j2", own)
    script, module = [Path(sys.executable).with_name("symctl")], [sys.executable, "-m", "symctl"]
    written = []
    for method, program in (("fork", module), ("spawn", script), ("forkserver", module)):
        shell.customise(
            f"import multiprocessing; multiprocessing.set_start_method({method!r}, force=True)"
        )
        (shell.folder / method).mkdir()
        words = ("verify", "a.yaml", "--plot", "--templates=own", "--jobs=1", f"-o={method}/a.md")
        assert shell.run(*words, program=program) == (1, "", "")
        written.append({path.name: path.read_bytes() for path in (shell.folder / method).iterdir()})
    assert written[0] == written[1] == written[2]
    assert written[0]["a.md"].endswith(b"The end\n")
    assert any(name.endswith(".png") for name in written[0])
    assert not list(shell.temp.iterdir())


def test_the_default_number_of_workers_follows_affinity(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: {0, 5, 7}, raising=False)
    assert usable_cores() == 3


def test_a_terminal_gets_a_bar_that_errors_do_not_disturb(shell):
    shell.customise("from symctl.cli import progress; progress._BAR_AFTER = 0")
    shell.environment["TERM"] = "xterm"
    shell.write("a.yaml", sheet("a") + "  - {solve: jordan, A: '[1 2]'}\n")
    screen, terminal = pty.openpty()
    status, out, _ = shell.run("solve", "a.yaml", "--format=json", stderr=terminal)
    os.close(terminal)
    sent = b""
    with suppress(OSError), open(screen, "rb", buffering=0) as stream:
        while chunk := stream.read(4096):
            sent += chunk
    assert re.search(rb"\r\[-+\] 0 of 2 problems done", sent)
    lines = []
    for line in sent.decode().split("\n"):
        shown = ""
        for piece in line.split("\r"):
            shown = piece + shown[len(piece) :]
        lines.append(shown.rstrip())
    assert lines == ["symctl: " + json.loads(out)["problems"][1]["error"]["message"], ""]
    assert status == 2


@pytest.mark.parametrize(("seconds", "lines"), [(4, 0), (22, 4), (3000, 9)])
def test_a_log_gets_a_few_lines_of_a_long_run(seconds, lines, monkeypatch, capsys):
    now = 0
    monkeypatch.setattr(progress, "time", type("Clock", (), {"monotonic": lambda: now}))
    with progress.Progress(1000) as shown:
        for done in range(1001):
            shown.done, now = done, seconds * done / 1000
            shown.show()
    out, err = capsys.readouterr()
    assert out == ""
    assert re.fullmatch(rf"(\d+ of 1,000 problems done \(\d+ s\)\n){{{lines}}}", err)


def test_a_full_disk_is_reported(shell):
    with open("/dev/full", "w") as full:
        status, _, err = shell.run("--help", stdout=full)
    assert (status, err) == (
        2,
        "symctl: cannot write to standard output: No space left on device\n",
    )
