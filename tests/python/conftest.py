"""The Python package of this checkout, on the libkith that KITH_LIBRARY names."""

import os

import pytest

from tests.support.daemon import ROOT


@pytest.fixture(autouse=True)
def library(monkeypatch):
    if not os.environ.get("KITH_LIBRARY"):
        pytest.skip("needs libkith, built without sanitizers")
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"), prepend=os.pathsep)
    monkeypatch.setenv("KITH_ENCODER", "none")
