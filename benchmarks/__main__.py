"""Run the benchmarks and print their tables. The exit status is 1 if a target is missed."""

from __future__ import annotations

import argparse
import platform
import sys
from importlib.metadata import PackageNotFoundError, version

from benchmarks import dense, large, peers, shell
from benchmarks.measuring import Target, row, unit, write_bytecode

PARTS = {
    "textbook": peers.textbook,
    "hard": peers.hard,
    "commands": shell.commands,
    "long-files": shell.long_files,
    "large": large.large,
    "matrices": dense.matrices,
    "riccati": dense.riccati,
}


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--runs", type=int, default=3, help="take the median of so many")
    arguments = parser.parse_args()
    if arguments.runs < 1 or not set(arguments.parts) <= set(PARTS):
        parser.error(f"--runs must be positive, and the parts are {', '.join(PARTS)}")
    arguments.parts = arguments.parts or list(PARTS)
    return arguments


def _versions(parts: list[str]) -> str:
    names = ["sympy", "python-flint", *(["lcapy"] if {"textbook", "hard"} & set(parts) else [])]
    try:
        return ", ".join(f"{name} {version(name)}" for name in names)
    except PackageNotFoundError as error:
        raise SystemExit(f'{error.name} is missing: pip install -e ".[bench]"') from None


def main() -> int:
    arguments = _arguments()
    print(f"Python {platform.python_version()}, {_versions(arguments.parts)}")
    write_bytecode()
    print(f"One unit, the time to import SymPy, is {unit():.2f} s.")
    targets: list[Target] = []
    for part in arguments.parts:
        print(f"\n## {part}")
        targets += PARTS[part](arguments.runs)
    row("Measure", "Result", "At most", "", heading=True)
    for name, value, most in targets:
        row(name, f"{value:#.3g}".rstrip("."), f"{most:g}", "met" if value <= most else "missed")
    return int(any(target.value > target.most for target in targets))


if __name__ == "__main__":
    sys.exit(main())
