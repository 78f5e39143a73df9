"""Arguments, exit statuses and the terminal."""

import contextlib
import gzip
import json
import os
import pty
import re
import subprocess

import pytest

from tests.cli.command import BINARY, RINGS, as_csv, blobs, cluster, kith, refusal

TABLE = as_csv(blobs()[0])


def test_version():
    assert re.fullmatch(rb"kith \d+\.\d+\.\d+\n", kith("--version").stdout)


def test_commands_are_listed_and_suggested():
    assert all(name in kith("--help").stdout for name in (b"cluster", b"serve", b"health"))
    assert kith().returncode == 2
    done = kith("clsuter")
    assert done.returncode == 2 and b'Did you mean "cluster"' in done.stderr


def test_the_manual_has_every_flag_of_the_help():
    done = kith("cluster", "--help")
    flags = re.findall(r"^  (--[a-z-]+)", done.stdout.decode(), re.MULTILINE)
    manual = (RINGS.parents[1] / "docs/cli.md").read_text()
    assert done.returncode == 0 and {"--k-max", "--fixed-neighbors", "--plot"} < set(flags)
    assert [flag for flag in flags if f"`{flag}" not in manual] == []


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--clusers", "3"], "Did you mean --clusters?"),
        (["--n_clusters=3"], "Did you mean --clusters?"),
        (["-k", "3"], "Did you mean --clusters?"),
        (["--thread", "3"], "Did you mean --threads?"),
        (["--zzzzzz", "3"], "--help"),
        (["--clusters"], "needs a value"),
        (["--truth", "--clusters", "3"], "--truth needs a value"),
        (["--clusters", "-3"], "whole number"),
        (["--clusters", "2", "--clusters", "3"], "given twice"),
        (["--method", "fast"], "auto, paper, spectralnet or asc"),
        (["--format", "xml"], "json or csv"),
        (["--threads", "0"], "at least 1"),
        (["--max-bytes", "lots"], "512M"),
        (["--source", "abc"], "keeps no jobs"),
        (["--truth", "nowhere"], "nowhere"),
        (["--name", b"caf\xe9"], "UTF-8"),
        (["second.csv"], "Two files"),
    ],
)
def test_bad_usage_is_status_2(flags, message):
    assert message in refusal(TABLE, *flags, status=2)


def test_a_file_must_be_named_and_readable(tmp_path):
    assert kith("cluster").returncode == 2
    for path, reason in ((tmp_path / "absent.csv", b"No such file"), (tmp_path, b"directory")):
        done = kith("cluster", path)
        assert done.returncode == 1 and reason in done.stderr


@pytest.mark.parametrize("limit", ["--max-bytes=1K", "--max-rows=100", "--max-columns=1"])
def test_a_limit_names_its_flag(limit):
    assert limit.split("=")[0] in refusal(TABLE, limit)


def test_files_pipes_and_gzip_give_the_same_labels():
    labels = cluster(RINGS)["result"]["labels"]
    assert cluster(RINGS.read_bytes())["result"]["labels"] == labels
    assert cluster(gzip.compress(RINGS.read_bytes()))["result"]["labels"] == labels


def test_a_flag_overrides_the_envelope():
    envelope = json.dumps({"data": blobs()[0].tolist(), "clusters": 2, "name": "inside"})
    assert cluster(envelope)["result"]["clusters"] == 2
    job = cluster(envelope, "--clusters=3")
    assert (job["result"]["clusters"], job["name"]) == (3, "inside")


def test_output_that_cannot_be_written_fails(tmp_path):
    assert "cannot be written" in refusal(TABLE, "--plot", tmp_path / "absent/plot.svg")
    with open("/dev/full", "wb") as full:
        done = subprocess.run([BINARY, "cluster", RINGS], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1 and b"No space" in done.stderr


def test_the_table_is_never_overwritten(tmp_path):
    table = tmp_path / "table.csv"
    table.write_text(TABLE)
    assert kith("cluster", table, "--graph", table).returncode == 2
    assert table.read_text() == TABLE


def test_a_terminal_gets_a_progress_bar_that_is_wiped():
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [BINARY, "cluster", RINGS],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
    ) as process:
        os.close(terminal)
        assert json.load(process.stdout)["status"] == "succeeded"
    shown = b""
    # Linux ends a terminal's output with EIO.
    with contextlib.suppress(OSError):
        while piece := os.read(screen, 4096):
            shown += piece
    os.close(screen)
    assert re.search(rb"\[[# .]+\] +\d+% \w+", shown) and shown.endswith(b"\r\x1b[K")


@pytest.mark.parametrize("flag", ["clusters", "seed", "method", "format", "threads", "max-bytes"])
def test_a_long_value_is_cut_between_characters(flag):
    done = kith("cluster", RINGS, f"--{flag}=x{'é' * 80}")
    assert done.returncode == 2 and 'é..."' in done.stderr.decode()
