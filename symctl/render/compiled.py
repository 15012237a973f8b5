"""Keeping compiled templates, since compiling takes longer than solving a small problem."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source

import jinja2
from jinja2.bccache import Bucket

_SETTINGS = os.path.join(os.path.dirname(__file__), "templating.py")


class _Compiled(jinja2.BytecodeCache):
    """In memory, and for the built-in ones also beside Python's own bytecode, by its rules."""

    def __init__(self, built_in: str, format: str) -> None:
        self._built_in = os.path.join(built_in, "")
        self._code: dict[str, bytes] = {}
        self._lasting: set[str] = set()
        folder = os.path.dirname(cache_from_source(__file__))
        pattern = f"{format}.%s.{sys.implementation.cache_tag}.j2c"
        self._disk = jinja2.FileSystemBytecodeCache(folder, pattern)

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        key = super().get_cache_key(name, filename)
        if filename and filename.startswith(self._built_in):
            self._lasting.add(key)
        return key

    def get_source_checksum(self, source: str) -> str:
        """The code also depends on jinja2, and on the settings of the environment."""
        stamp = os.stat(_SETTINGS).st_mtime_ns
        return super().get_source_checksum(f"{jinja2.__version__} {stamp} {source}")

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):  # a file that is missing or damaged is compiled again
            if bucket.key in self._lasting and bucket.key not in self._code:
                name = self._disk.pattern % bucket.key
                with open(os.path.join(self._disk.directory, name), "rb") as stream:
                    self._code[bucket.key] = stream.read()
            bucket.bytecode_from_string(self._code.get(bucket.key, b""))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._code[bucket.key] = bucket.bytecode_to_string()
        if bucket.key in self._lasting and not sys.dont_write_bytecode:
            with suppress(OSError):  # the installation may be read-only
                os.makedirs(self._disk.directory, exist_ok=True)
                self._disk.dump_bytecode(bucket)


@cache
def compiled_templates(built_in: str, format: str) -> jinja2.BytecodeCache:
    return _Compiled(built_in, format)
