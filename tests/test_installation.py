"""The package works from another folder, however it was installed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    copy = tmp_path / "source"
    for folder in ("symctl", "templates"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / file, copy)
    return copy


def assert_runs_after_installing(requirement, tmp_path):
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, requirement)
    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    where = "from symctl.render.formats.templating import FOLDER; print(FOLDER)"
    assert Path(run(sys.executable, "-c", where, **options).strip()).is_relative_to(site.resolve())
    latex = run(
        sys.executable, "-m", "symctl", "inverse-z", "z/(z-2)", "--format", "latex", **options
    )
    assert r"\boxed{x(k) = 2^{k}" in latex


def test_wheel(source, tmp_path):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path / "dist", source)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    assert_runs_after_installing(wheel, tmp_path)


@pytest.mark.skipif(
    not shutil.which("git") and not os.environ.get("CI"), reason="git is not installed"
)
def test_git_url(source, tmp_path):
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "-m", "All of it")
    assert_runs_after_installing(f"git+{source.as_uri()}", tmp_path)
