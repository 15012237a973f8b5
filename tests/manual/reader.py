"""A reader who tries every block of a page, in order, in a copy of docs/examples.

sh        a command on each line; it exits with 0, or as its comment `# exit status N` says
console   the same after `$ `, each with all that it prints; `...` stands for any text
text      a part of what the last command printed
json      a part of the JSON that it printed; "..." stands for any value
yaml      a problem file, or some keys of a problem; it solves, and its answers pass
pycon     a doctest
python    a program; it shares its names with the other blocks of the page

A block is saved as a file if the paragraph above it ends with a file name and a colon. A block
in any other language must be such a file.
"""

import doctest
import glob
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from symctl.cli.main import main
from symctl.files.problem_file import load_sheet
from tests.manual.pages import ROOT

# The only commands that are not run: CI itself installs and tests, and benchmarks take minutes.
EXEMPT = re.compile(r"(\.venv/bin/)?(python3? (-m venv |-m benchmarks)|pip install |pytest\b)")
_STATUS = re.compile(r"#.*\bexit status (\d+)")
_QUOTED = re.compile(r"""'[^']*'|"[^"$`]*"|\s#.*""")
_ANY_PROBLEM = "problems:\n  - solve: inverse-z\n    X: z/(z - 1)\n"


def is_part_of(sample, whole):
    """Whether the JSON is the whole with some keys and items left out."""
    if isinstance(sample, dict) and isinstance(whole, dict):
        return all(key in whole and is_part_of(part, whole[key]) for key, part in sample.items())
    if isinstance(sample, list) and isinstance(whole, list):
        rest = iter(whole)
        return all(any(is_part_of(part, item) for item in rest) for part in sample)
    if isinstance(sample, str) and isinstance(whole, str):
        return reads_as(sample, whole)
    return sample == "..." or (type(sample) is type(whole) and sample == whole)


def reads_as(shown, printed):
    pattern = ".*".join(map(re.escape, shown.strip().split("...")))
    return re.fullmatch(pattern, printed.strip(), re.DOTALL) is not None


class Reader:
    """Works in the current folder, and raises AssertionError where the page is untrue."""

    def __init__(self, blocks, capfd):
        self.blocks, self.capfd = blocks, capfd
        self.names, self.printed = {"__name__": "manual"}, ""
        shutil.copytree(ROOT / "docs/examples", ".", dirs_exist_ok=True)
        files = {block.file: block.text for block in blocks if block.file}
        if any(name.startswith("symctl/") for name in files):  # the page adds to the source
            shutil.copytree(ROOT / "symctl", "symctl")
            shutil.copytree(ROOT / "templates", "templates")
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")

    def read(self):
        for block in self.blocks:
            try:
                getattr(self, f"_try_{block.language}", self._try_file)(block)
            except Exception as error:
                error.add_note(f"in the block at line {block.line}")
                raise

    def _is_used(self, block):
        """Whether a command names the file or its folder, or a problem file names it."""
        name = re.compile(rf"(?<![\w/.-]){re.escape(block.file.split('/')[0])}(?![\w.])")
        users = ("sh", "console", "yaml", "python", "pycon")
        return any(b.language in users and name.search(b.text) for b in self.blocks if b != block)

    def _try_file(self, block):
        assert block.file, f"nothing runs a block in '{block.language}', and it has no file name"
        assert self._is_used(block), f"no example uses {block.file}"

    def _try_sh(self, block):
        for line in block.text.replace("\\\n", "").splitlines():
            self._run(line)

    def _try_console(self, block):
        before, *sessions = re.split(r"(?m)^\$ ", block.text)
        assert not before, "a console block begins with a command"
        for session in sessions:
            line, _, shown = session.replace("\\\n", "").partition("\n")
            self._run(line)
            assert reads_as(shown, self.printed), f"{line} prints:\n{self.printed}"

    def _try_text(self, block):
        assert reads_as(f"...{block.text}...", self.printed), f"the output is:\n{self.printed}"

    def _try_json(self, block):
        if block.file:
            return self._try_file(block)
        assert self.printed.startswith("{"), "the last command printed no JSON"
        assert is_part_of(json.loads(block.text), json.loads(self.printed)), self.printed

    def _try_yaml(self, block):
        if block.file and self._is_used(block):
            return  # the command says how it ends
        name, text = block.file or "block.yaml", block.text
        if not re.search(r"(?mi)^problems:", text):
            start = "problems:\n  -\n" if re.search(r"(?m)^solve:", text) else _ANY_PROBLEM
            text = start + re.sub(r"(?m)^", "    ", text)
        Path(name).write_text(text, encoding="utf-8")
        answered = [p.get("answer") or p.get("working") for p in load_sheet(name).problems]
        assert all(answered) or not any(answered), "give every problem an answer, or none"
        self._run(f"symctl {'verify' if any(answered) else 'solve'} {name}")

    def _try_python(self, block):
        if block.file and block.file.startswith("symctl/"):
            name = Path(block.file).stem.replace("_", "-")
            assert any(name in b.text for b in self.blocks if b != block), f"nothing runs {name}"
        else:
            exec(compile(block.text, f"line {block.line}", "exec"), self.names)

    def _try_pycon(self, block):
        test = doctest.DocTestParser().get_doctest(block.text, {}, "manual", None, block.line)
        test.globs, report = self.names, []
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
        outcome = runner.run(test, out=report.append, clear_globs=False)
        assert outcome.attempted, "it holds no example"
        assert not outcome.failed, "".join(report)

    def _run(self, line):
        wanted = int(match[1]) if (match := _STATUS.search(line)) else 0
        parts = [part for part in line.strip().split(" && ") if not EXEMPT.match(part)]
        command = " && ".join(part.removeprefix(".venv/bin/") for part in parts)
        if not command or command.startswith("#"):
            return
        self.capfd.readouterr()
        is_plain = command.startswith("symctl ") and not Path("symctl").is_dir()
        if is_plain and not re.search(r"[|&;<>$`~(){}\\]", _QUOTED.sub("", command)):
            status = _in_this_process(command)
        else:
            status = _in_a_shell(command)
        out, err = self.capfd.readouterr()
        self.printed = err + out
        assert status == wanted, f"{command} exits with {status}:\n{self.printed}"
        if not wanted and (written := re.search(r" (?:-o|--out) (\w\S*)", command)):
            assert Path(written[1]).stat().st_size, f"{command} writes nothing"


def _in_this_process(command):
    words = shlex.split(command, comments=True)[1:]
    try:
        return main([name for word in words for name in sorted(glob.glob(word)) or [word]])
    except SystemExit as ending:  # --help
        return ending.code


def _in_a_shell(command):
    python = shlex.quote(sys.executable)
    start = (
        f'set -o pipefail; symctl() {{ {python} -m symctl "$@"; }}; python() {{ {python} "$@"; }}'
    )
    places = {"HOME": os.getcwd(), "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    environment = {k: v for k, v in os.environ.items() if not k.startswith("XDG_")} | places
    shell = ["bash", "-c", f"{start}\n{command}"]
    return subprocess.run(shell, env=environment, stdin=subprocess.DEVNULL, timeout=300).returncode
