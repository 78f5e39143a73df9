"""What Kith raises and warns of, the same in this process and from a daemon."""

import warnings
from collections.abc import Iterable, Mapping


class KithError(ValueError):
    """`detail` names the cause and the cure, `code` is stable, and `status` is the HTTP status."""

    def __init__(self, detail: str, code: str = "", status: int = 0) -> None:
        super().__init__(detail, code, status)
        self.detail, self.code, self.status = detail, code, status

    def __str__(self) -> str:
        return self.detail


class KithWarning(UserWarning):
    """Something to know about a result that still stands."""


def warn_of(found: Iterable[Mapping[str, str]], stacklevel: int = 3) -> None:
    for warning in found:
        warnings.warn(warning["detail"], KithWarning, stacklevel=stacklevel)
