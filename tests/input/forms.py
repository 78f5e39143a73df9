"""One clean table, and helpers that save it as other programs do."""

import io
import zipfile

import numpy as np
import pandas as pd


def _clean():
    random = np.random.default_rng(5)
    centres = np.array([[900, -400, 20], [1500, 300, 700], [2400, -200, 1400]])
    values = centres[np.arange(45) % 3] + random.normal(scale=60, size=(45, 3))
    # Quarters are exact in single precision too.
    return pd.DataFrame(np.round(values * 4) / 4, columns=["größe", "balance", "rate"])


CLEAN = _clean()
ROWS = len(CLEAN)

CITIES = ["Köln", 'São "Sampa" Paulo', "Washington, D.C.", "two\nlines", "a;b|c"]
MIXED = CLEAN.assign(
    customer_id=np.random.default_rng(6).permutation(ROWS) * 7 + 1000,
    city=[CITIES[row % len(CITIES)] for row in range(ROWS)],
    joined=pd.date_range("2024-01-13", periods=ROWS),
)[["customer_id", "city", "größe", "joined", "balance", "rate"]]


def saved(write):
    """The bytes that `write` puts in a file."""
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def zipped(files, method=zipfile.ZIP_DEFLATED):
    """An archive of a dictionary of paths and their contents."""

    def write(file):
        with zipfile.ZipFile(file, "w", method) as archive:
            for path, content in files.items():
                archive.writestr(path, content)

    return saved(write)


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {path: archive.read(path) for path in archive.namelist()}


def form(*parts, boundary="----kith1"):
    """A multipart body from (disposition, content) pairs."""
    body = b""
    for disposition, content in parts:
        body += f"--{boundary}\r\nContent-Disposition: form-data; {disposition}\r\n\r\n".encode()
        body += content + b"\r\n"
    return body + f"--{boundary}--\r\n".encode()


def warnings_of(job):
    return {warning["code"]: warning["detail"] for warning in job["warnings"]}


def reasons_of(job):
    return {column["name"]: column["reason"] for column in job["input"]["ignored_columns"]}
