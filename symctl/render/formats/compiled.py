"""Keeping compiled templates, since compiling takes longer than solving a small problem."""

from __future__ import annotations

import marshal
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from types import CodeType

import jinja2
from jinja2.bccache import Bucket

_SETTINGS = os.path.join(os.path.dirname(__file__), "templating.py")


class _Compiled(jinja2.BytecodeCache):
    """In memory, and for the built-in ones also beside Python's own bytecode, by its rules."""

    def __init__(self, built_in: str) -> None:
        self._built_in = os.path.join(built_in, "")
        self._known: dict[str, tuple[str, CodeType | None]] = {}
        self._files: dict[str, str] = {}

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        key = f"{name} {filename}"
        if filename and filename.startswith(self._built_in):
            own = f"{name.replace('/', '.')}.{sys.implementation.cache_tag}.j2c"
            self._files[key] = os.path.join(os.path.dirname(cache_from_source(__file__)), own)
        return key

    def get_source_checksum(self, source: str) -> str:
        """All that the code depends on: jinja2, the settings of the environment, and the source."""
        return f"{jinja2.__version__} {os.stat(_SETTINGS).st_mtime_ns} {source}"

    def load_bytecode(self, bucket: Bucket) -> None:
        with suppress(Exception):  # a file that is missing or damaged is compiled again
            if bucket.key not in self._known:
                with open(self._files[bucket.key], "rb") as stream:
                    self._known[bucket.key] = marshal.loads(stream.read())
            checksum, code = self._known[bucket.key]
            bucket.code = code if checksum == bucket.checksum else None

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._known[bucket.key] = bucket.checksum, bucket.code
        if bucket.key in self._files and not sys.dont_write_bytecode:
            path = self._files[bucket.key]
            with suppress(OSError):  # the installation may be read-only
                os.makedirs(os.path.dirname(path), exist_ok=True)
                with open(draft := f"{path}.{os.getpid()}", "wb") as stream:
                    stream.write(marshal.dumps(self._known[bucket.key]))
                os.replace(draft, path)


@cache
def compiled_templates(built_in: str) -> jinja2.BytecodeCache:
    """`built_in` is the folder of one format's templates."""
    return _Compiled(built_in)
