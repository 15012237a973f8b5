"""Keeping compiled templates, since compiling takes longer than solving a small problem."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket


class _Compiled(jinja2.BytecodeCache):
    """In memory, and for the built-in ones also beside Python's own bytecode, by its rules."""

    def __init__(self, built_in: Path, format: str) -> None:
        self._built_in = built_in
        self._code: dict[str, bytes] = {}
        folder = os.path.dirname(cache_from_source(__file__))
        pattern = f"{format}.%s.{sys.implementation.cache_tag}.j2c"
        self._disk = jinja2.FileSystemBytecodeCache(folder, pattern)
        self._folder, self._lasting = folder, set[str]()

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        key = super().get_cache_key(name, filename)
        if filename and Path(filename).is_relative_to(self._built_in):
            self._lasting.add(key)
        return key

    def get_source_checksum(self, source: str) -> str:
        """The code also depends on jinja2, and on the settings of the environment."""
        settings = os.stat(Path(__file__).with_name("templating.py")).st_mtime_ns
        return super().get_source_checksum(f"{jinja2.__version__} {settings} {source}")

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self._code.get(bucket.key, b""))
        if bucket.code is None and bucket.key in self._lasting:
            with suppress(Exception):  # a damaged file is compiled again
                self._disk.load_bytecode(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()
        if bucket.key in self._lasting and not sys.dont_write_bytecode:
            with suppress(OSError):  # the installation may be read-only
                os.makedirs(self._folder, exist_ok=True)
                self._disk.dump_bytecode(bucket)


@cache
def compiled_templates(built_in: Path, format: str) -> jinja2.BytecodeCache:
    return _Compiled(built_in, format)
