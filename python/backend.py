"""Builds a wheel that needs no system package.

setuptools packs the Python, make builds libkith from the checkout around this folder, and
auditwheel adds the libraries that it needs. KITH_LIBRARY names a libkith that is built already."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
SOURCES = shutil.ignore_patterns("__pycache__", "build", "*.egg-info")


def _library() -> Path:
    if built := os.environ.get("KITH_LIBRARY"):
        return Path(built)
    if not (HERE.parent / "include/kith.h").exists():
        raise RuntimeError("Kith's Python package is built from a whole checkout of Kith.")
    subprocess.run(["make", "-C", HERE.parent, "library", "BUILD=build"], check=True)
    return HERE.parent / "build/libkith.so.0"


def _run(folder: Path, *arguments: str | Path) -> None:
    subprocess.run([sys.executable, *arguments], cwd=folder, check=True)


def build_wheel(
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        source, plain, whole = (Path(scratch) / name for name in ("source", "plain", "whole"))
        shutil.copytree(HERE, source, ignore=SOURCES)
        shutil.copy(HERE.parent / "LICENSE", source)
        subprocess.run(["strip", "-o", source / "kith/libkith.so", _library()], check=True)
        pack = "import sys, setuptools.build_meta as b; b.build_wheel(sys.argv[1])"
        _run(source, "-c", pack, plain)
        _run(source, "-m", "auditwheel", "repair", "-z", "1", "-w", whole, *plain.glob("*.whl"))
        (wheel,) = whole.glob("*.whl")
        shutil.move(wheel, Path(wheel_directory) / wheel.name)
        return wheel.name
