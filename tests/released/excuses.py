"""A pytest plugin for running the release's own tests, in its own checkout, on today's binary.

Every reply is held to the release's openapi.yaml, but for the tests in DESCRIBED_TODAY."""

from pathlib import Path

import pytest

TODAY = Path(__file__).resolve().parents[2]

# The tests that are not run, each with its reason.
EXCUSED = {}

# These ask whether the documents say all that the binary does, so they read today's documents.
DESCRIBED_TODAY = {
    "test_the_daemon_serves_the_spec_of_its_own_version",
    "test_replies_have_no_member_that_the_spec_lacks",
}
MANUALS = ["docs/cli.md", "docs/operating.md"]


def pytest_configure(config):
    assert config.rootpath != TODAY, "this plugin belongs in the release's checkout"
    for manual in MANUALS:
        (config.rootpath / manual).write_bytes((TODAY / manual).read_bytes())


def pytest_collection_modifyitems(items):
    for item in items:
        if reason := EXCUSED.get(item.name) or EXCUSED.get(item.originalname):
            item.add_marker(pytest.mark.skip(reason=reason))


@pytest.fixture(autouse=True)
def todays_spec(request, monkeypatch):
    if request.node.originalname not in DESCRIBED_TODAY:
        yield
        return
    from tests.support import contract

    def forget():
        contract.spec.cache_clear()
        contract.validator.cache_clear()

    monkeypatch.setattr(contract, "SPEC_FILE", TODAY / "openapi.yaml")
    forget()
    monkeypatch.setattr(request.module, "SPEC", contract.spec())
    yield
    forget()
