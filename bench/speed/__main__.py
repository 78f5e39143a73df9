"""Times Kith beside its peers, prints the tables and rewrites docs/performance.md."""

import argparse
import tempfile
import time
from pathlib import Path

from bench.common import page
from bench.common.data import ROOT
from bench.speed import report
from bench.speed.cases import CASES, Setup

PAGE = ROOT / "docs/performance.md"
FULL_ROWS = 1_000_000


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m bench.speed", description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"of {', '.join(CASES)}; the quick by default")
    parser.add_argument("--limit", type=float, default=60, help="seconds that a peer may take")
    parser.add_argument(
        "--rows", type=int, default=FULL_ROWS, help="of the generated sets; another implies --dry"
    )
    parser.add_argument("--dry", action="store_true", help="print, and leave the docs alone")
    parser.add_argument("--note", default="", help="what to say of the machine under each table")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {min(unknown)}; choose from {', '.join(CASES)}")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    machine = ", ".join(filter(None, [page.machine(), arguments.note]))
    for name in arguments.cases or [name for name in CASES if not CASES[name].slow]:
        began = time.monotonic()
        try:
            with tempfile.TemporaryDirectory() as folder:
                runs = list(CASES[name].run(Setup(Path(folder), arguments.limit, arguments.rows)))
        except FileNotFoundError as missing:
            print(f"Skipped {name}: {missing}\n", flush=True)
            continue
        table = report.case_table(CASES[name], runs)
        print(f"{name}, in {time.monotonic() - began:.0f} s\n{table}\n", flush=True)
        if not arguments.dry and arguments.rows == FULL_ROWS:
            page.rewrite(PAGE, {name: f"{table}\n\n`make bench CASES={name}`, on {machine}."})


if __name__ == "__main__":
    main()
