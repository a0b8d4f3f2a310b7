"""Numba, with a cache that outlives reinstalls and notices a change in a called function's module."""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import caching
from numba.core.dispatcher import Dispatcher

Function = TypeVar("Function", bound=Callable[..., Any])
# Structured arrays and their records, whose fields are beyond the type checker.
Table = Any
Record = Any
OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """Compiled at its first call. It releases the interpreter's lock, so hindsight can run beside the live pass."""
    dispatcher = njit(**OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def interpreted(function: Callable[..., Any]) -> Callable[..., Any]:
    """A compiled function as plain Python: for whole arrays in place of numbers, or a call too rare to compile."""
    return cast(Dispatcher, function).py_func


@cache
def _fingerprint(module: Any) -> str:
    """Of all that is frozen into the module's machine code."""
    digest = hashlib.sha256(Path(module.__file__).read_bytes())
    for name, value in sorted(vars(module).items()):
        if isinstance(value, Dispatcher) and (other := inspect.getmodule(value.py_func)) is not module:
            digest.update(_fingerprint(other).encode())
        elif name.isupper() and isinstance(value, int | float):
            digest.update(repr(value).encode())
        elif isinstance(value, type):
            digest.update(repr(getattr(value, "_fields", "")).encode())
    return digest.hexdigest()[:16]


@cache
def _cache_folder() -> Path:
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "dosen"
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):
        return Path(tempfile.mkdtemp(prefix="dosen-"))
    return folder


class _Locator(caching._CacheLocator):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._py_file = function.__code__.co_filename
        self._stamp = _fingerprint(inspect.getmodule(function))

    def get_cache_path(self) -> str:
        return str(_cache_folder() / self._stamp)

    def get_source_stamp(self) -> str:
        return self._stamp

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "_Locator":
        return cls(function)


class _Storage(caching.CompileResultCacheImpl):
    _locator_classes: Any = [_Locator]


class _Cache(caching.FunctionCache):
    _impl_class = _Storage
