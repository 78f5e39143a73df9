"""include/kith.h through ctypes, which releases the GIL for each call."""

import ctypes
import functools
import os
import threading
from collections.abc import Mapping
from ctypes import c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

from kith._parameters import texts
from kith._progress import Progress
from kith.errors import KithError

POLL_SECONDS = 0.1

# What each function gives, and then what it takes.
SIGNATURES: dict[str, list[Any]] = {
    "call_new": [c_void_p],
    "set": [c_bool, c_void_p, c_char_p, c_char_p],
    "call_free": [None, c_void_p],
    "cancel": [None, c_void_p],
    "progress": [c_double, c_void_p, c_void_p],
    "error_code": [c_char_p, c_void_p],
    "error_detail": [c_char_p, c_void_p],
    "error_status": [c_int, c_void_p],
    "output": [c_void_p, c_void_p, c_void_p],
    "table_of_file": [c_void_p, c_void_p, c_void_p, c_size_t],
    "table_of_doubles": [c_void_p, c_void_p, c_void_p, c_size_t, c_size_t],
    "table_of_floats": [c_void_p, c_void_p, c_void_p, c_size_t, c_size_t],
    "table_of_arrow": [c_void_p, c_void_p, c_void_p],
    "table_weigh": [None, c_void_p, c_void_p, c_size_t],
    "table_free": [None, c_void_p],
    "fit": [c_void_p, c_void_p, c_void_p, c_void_p],
    "result_rows": [c_size_t, c_void_p],
    "result_free": [None, c_void_p],
    "labels": [c_bool, c_void_p, c_void_p, c_size_t, c_void_p, c_void_p],
    "write": [c_bool, c_void_p, c_void_p, c_void_p, c_char_p, c_size_t],
    "rename": [c_bool, c_void_p, c_void_p, c_size_t, c_char_p],
    "result_load": [c_void_p, c_void_p, c_void_p, c_size_t],
    "model_load": [c_void_p, c_void_p, c_void_p, c_size_t],
    "model_free": [None, c_void_p],
    "predict": [c_bool, c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_void_p, c_void_p],
    "reduce": [c_bool, c_void_p, c_void_p, c_size_t, c_void_p, c_size_t],
}


@functools.cache
def _loaded() -> ctypes.CDLL:
    return ctypes.CDLL(os.environ.get("KITH_LIBRARY") or str(Path(__file__).parent / "libkith.so"))


@functools.cache
def function(name: str) -> Any:
    gives, *takes = SIGNATURES[name]
    return ctypes.CFUNCTYPE(gives, *takes)((f"kith_{name}", _loaded()))


class Handle:
    """Owns a pointer, and keeps alive what that borrows."""

    def __init__(self, kind: str, pointer: int, *borrowed: object) -> None:
        self._as_parameter_ = pointer
        self._free = function(f"{kind}_free")
        self.borrowed = list(borrowed)

    def __del__(self) -> None:
        self._free(self._as_parameter_)


class Call(Handle):
    def __init__(self, parameters: Mapping[str, Any] = {}, progress: bool | None = None) -> None:
        super().__init__("call", function("call_new")())
        if not self._as_parameter_:
            raise MemoryError
        self._progress = progress
        for name, value in texts(parameters).items():
            if "\0" in name + value:
                raise KithError(f"`{name}` holds a zero byte.", "invalid_parameter", 400)
            self.quick("set", name.encode(), value.encode())

    def quick(self, name: str, *arguments: Any) -> Any:
        """Calls a function that ends at once."""
        if given := function(name)(self, *arguments):
            return given
        code = function("error_code")(self).decode()
        detail = function("error_detail")(self).decode(errors="replace")
        if code == "out_of_memory":
            raise MemoryError(detail)
        raise KithError(detail, code, function("error_status")(self))

    def run(self, name: str, *arguments: Any, makes: str | None = None) -> Any:
        """Calls it on another thread, so that this one can show progress and take a Ctrl-C."""
        outcome: list[Any] = []
        ended = threading.Event()

        def work() -> None:
            try:
                given = self.quick(name, *arguments)
                outcome.append(Handle(makes, given) if makes else given)
            except BaseException as error:
                outcome.append(error)
            ended.set()

        thread = threading.Thread(target=work, daemon=True)
        thread.start()
        try:
            self._follow(ended)
        except BaseException:
            function("cancel")(self)
            raise
        finally:
            # After a second Ctrl-C it winds down by itself, and holds all that the work uses.
            thread.join()
        if isinstance(outcome[0], BaseException):
            raise outcome.pop()
        return outcome.pop()

    def _follow(self, ended: threading.Event) -> None:
        stage = c_char_p()
        with Progress(self._progress) as progress:
            while not ended.wait(POLL_SECONDS):
                fraction = function("progress")(self, ctypes.byref(stage))
                progress.update(fraction, (stage.value or b"").decode())

    def output(self) -> bytes:
        size = c_size_t()
        start = function("output")(self, ctypes.byref(size))
        return bytes((ctypes.c_char * size.value).from_address(start))


def address(array: Any) -> Any:
    """A pointer that keeps its array alive."""
    return array.ctypes.data_as(c_void_p)


def cut_of(n_clusters: int | None) -> int:
    if n_clusters is not None and n_clusters < 1:
        raise KithError("`n_clusters` must be at least 1.", "invalid_parameter", 400)
    return int(n_clusters or 0)
