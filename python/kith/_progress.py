"""A line on standard error for work that takes long."""

import sys
import time

QUIET_SECONDS = 2.0
BAR_WIDTH = 30


class Progress:
    """With `shown` None, it shows on a terminal and in a notebook."""

    def __init__(self, shown: bool | None) -> None:
        watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._shown = watched if shown is None else shown
        self._from = time.monotonic() + (QUIET_SECONDS if shown is None else 0)
        self._line = ""

    def __enter__(self) -> "Progress":
        return self

    def update(self, fraction: float, stage: str) -> None:
        bar = ("#" * int(fraction * BAR_WIDTH)).ljust(BAR_WIDTH, ".")
        line = f"[{bar}] {fraction:4.0%} {stage:<10}"
        if self._shown and line != self._line and time.monotonic() >= self._from:
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
            self._line = line

    def __exit__(self, *exception: object) -> None:
        if self._line:
            print(f"\r{' ' * len(self._line)}\r", end="", file=sys.stderr, flush=True)
