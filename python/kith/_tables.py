"""What users call a table, as a handle of the library or as the body of a request."""

import ctypes
import importlib.util
import io
import json
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np

from kith._library import Call, Handle, address, function


def _is_from(data: Any, module: str, *kinds: str) -> bool:
    """Without importing that module."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(data, tuple(getattr(loaded, kind) for kind in kinds))


def _is_sparse(data: Any) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data)


def _is_texts(data: Any) -> bool:
    is_list = isinstance(data, list | tuple) or (isinstance(data, np.ndarray) and data.ndim == 1)
    return is_list and len(data) > 0 and all(isinstance(item, str) for item in data)


def is_frame(data: Any) -> bool:
    return _is_from(data, "pandas", "DataFrame", "Series") or hasattr(data, "__arrow_c_stream__")


def is_array(data: Any) -> bool:
    """Whether it is numbers without names, dense or sparse."""
    return not (isinstance(data, str | bytes | os.PathLike) or is_frame(data) or _is_texts(data))


def _arrow(frame: Any) -> Any:
    """The frame as something with an Arrow stream; None for pandas without pyarrow."""
    if _is_from(frame, "pandas", "Series") or _is_from(frame, "polars", "Series"):
        frame = frame.to_frame()
    if not _is_from(frame, "pandas", "DataFrame"):
        return frame
    if importlib.util.find_spec("pyarrow") is None:
        return None
    import pyarrow

    try:
        return pyarrow.Table.from_pandas(frame, preserve_index=False)
    except (pyarrow.ArrowException, ValueError):  # Such as a column of numbers and words.
        return None


def _frame_file(frame: Any) -> bytes:
    table, file = _arrow(frame), io.BytesIO()
    if table is None:
        frame.to_csv(file, index=False)
    elif _is_from(table, "polars", "DataFrame"):
        table.write_ipc(file)
    else:
        import pyarrow.ipc

        table = pyarrow.table(table)
        with pyarrow.ipc.new_stream(file, table.schema) as writer:
            writer.write_table(table)
    return file.getvalue()


def _floats(data: Any) -> np.ndarray:
    """The array itself if it holds floats row after row."""
    array = np.asarray(data)
    array = np.ascontiguousarray(array, np.float32 if array.dtype == np.float32 else np.float64)
    return array if array.ndim == 2 else array.reshape(len(array), -1)


def file_of(data: Any) -> bytes:
    """A text is a path, and bytes are the content of a file."""
    if isinstance(data, bytes):
        return data
    if isinstance(data, str | os.PathLike):
        return Path(data).read_bytes()
    if is_frame(data):
        return _frame_file(data)
    if _is_texts(data):
        return json.dumps([{"text": text} for text in data]).encode()
    file = io.BytesIO()
    if _is_sparse(data):
        sys.modules["scipy.sparse"].save_npz(file, data.tocsr(), compressed=False)
    else:
        np.save(file, _floats(data))
    return file.getvalue()


def _stream_table(call: Call, frame: Any) -> Handle:
    pointer_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    capsule = frame.__arrow_c_stream__()
    stream = pointer_of(capsule, b"arrow_array_stream")
    return Handle("table", call.quick("table_of_arrow", stream))


def table_of(call: Call, data: Any, weights: Any = None) -> Handle:
    if is_frame(data) and (frame := _arrow(data)) is not None:
        table = _stream_table(call, frame)
    elif is_array(data) and not _is_sparse(data):
        array = _floats(data)
        name = "table_of_floats" if array.dtype == np.float32 else "table_of_doubles"
        table = Handle("table", call.quick(name, address(array), *array.shape), array)
    else:
        file = file_of(data)
        table = Handle("table", call.quick("table_of_file", file, len(file)), file)
    if weights is not None:
        weights = np.array(weights, np.float64, ndmin=1)
        if weights.ndim != 1:
            raise ValueError("sample_weight must have one number for each row.")
        table.borrowed.append(weights)
        function("table_weigh")(table, address(weights), len(weights))
    return table
