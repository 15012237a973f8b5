"""Tab is pressed in the real shells."""

import os
import shutil
import subprocess

import pytest

from symctl.cli.completion import script

pexpect = pytest.importorskip("pexpect")

CASES = {
    "sol": "solve",
    "inverse-lap": "inverse-laplace",
    "--vers": "--version",
    "completion z": "completion zsh",
    "table l": "table laplace",
    "inverse-z 1/z --method long": "inverse-z 1/z --method long-division",
    "inverse_z --method=res": "inverse_z --method=residues",
    "place --pole": "place --poles",
    "place -1 --B 1 --pole": "place -1 --B 1 --poles",
    "place x --dig": "place x --digits",
    "table --frag": "table --fragment",
    "jordan --form r": "jordan --form real",
    "jordan --pol": "jordan --pol",
    "jordan --title home": "jordan --title home",
    "solve --format la": "solve --format latex",
    "verify --plot --detail b": "verify --plot --detail brief",
    "verify --stri": "verify --strict",
    "solve --stri": "solve --stri",
    "solve --plot home": "solve --plot home work.yaml",
    "solve a.yaml home": "solve a.yaml home work.yaml",
    "rank -o home": "rank -o home work.yaml",
    "rank --templates ho": "rank --templates house",
    "templates ho": "templates house",
}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "home work.yaml").touch()
    (tmp_path / "house").mkdir()
    return tmp_path


def saved(shell, path):
    if shutil.which(shell) is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{shell} is not installed")
    path.write_text(script(shell), encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "setup"),
    [
        ("bash --norc", "source _symctl"),
        ("zsh -f", "autoload compinit; compinit -Du; source ./_symctl"),
        ("zsh -f", "fpath=($PWD $fpath); autoload compinit; compinit -Du"),
    ],
)
def test_bash_and_zsh(command, setup, folder):
    saved(command.split()[0], folder / "_symctl")
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "TERM": "xterm"}
    options = {"cwd": folder, "env": environment, "encoding": "utf-8", "codec_errors": "replace"}
    with pexpect.spawn(command, timeout=60, **options) as shell:
        shell.delaybeforesend = None
        shell.sendline(setup + """; PS1='rea''dy '; symctl() { printf '%s%s>\\n' '<<' "$*"; }""")
        found = {}
        for typed in CASES:
            shell.expect("ready ")
            shell.sendline(f"symctl {typed}\t")
            shell.expect("<<(.*?)>")
            found[typed] = shell.match[1].rstrip("/=")
    assert found == CASES


def test_fish(folder):
    saved("fish", folder / "symctl.fish")
    asks = "".join(f"; complete -C 'symctl {typed}'; echo @" for typed in CASES)
    done = subprocess.run(
        ["fish", "-c", "function symctl; end; source symctl.fish" + asks],
        cwd=folder,
        env={"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8"},
        capture_output=True,
        encoding="utf-8",
        timeout=60,
        check=True,
    )
    assert done.stderr == ""
    for (typed, whole), offers in zip(CASES.items(), done.stdout.split("@\n"), strict=False):
        start, _, word = typed.rpartition(" ")
        names = [line.partition("\t")[0].rstrip("/") for line in offers.splitlines()]
        offered = [f"{start} {name}".strip() for name in names if name.startswith(word)]
        assert offered == ([] if whole == typed else [whole])
