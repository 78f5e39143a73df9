"""Runs the program that is built from this folder, and puts its table in docs/eigensolver.md."""

import subprocess
import sys

from bench.common.data import ROOT
from bench.common.page import machine, rewrite

table = subprocess.run(sys.argv[1], stdout=subprocess.PIPE, text=True, check=True).stdout
print(table, end="")
rewrite(ROOT / "docs" / "eigensolver.md", {"solvers": f"{table}\nMeasured on {machine()}."})
