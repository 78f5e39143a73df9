"""libkith leaves its host as it found it. Each test runs in a process of its own."""

import os
import signal
import subprocess
import sys
import textwrap

from tests.support.daemon import ROOT

PRELUDE = """
import os, sys, threading, numpy, kith
random = numpy.random.default_rng(0)
X = random.normal(size=(6000, 8)) + 30 * (numpy.arange(6000) % 3)[:, None]
ENDLESS = random.random((150_000, 24)), {"method": "paper", "options": {"neighbors": "exact"}}
"""


def python(code):
    return [sys.executable, "-c", PRELUDE + textwrap.dedent(code)]


def run(code):
    env = os.environ | {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
    done = subprocess.run(python(code), capture_output=True, text=True, timeout=120, env=env)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_it_exports_what_its_header_declares_and_no_more():
    listed = subprocess.check_output(["nm", "-D", "--defined-only", os.environ["KITH_LIBRARY"]])
    symbols = {line.split()[-1] for line in listed.decode().splitlines()}
    header = (ROOT / "include/kith.h").read_text()
    declared = {word.split("(")[0].lstrip("*") for word in header.split() if "(" in word}
    assert symbols == {name for name in declared if name.startswith("kith_")}


def test_importing_it_loads_nothing_heavy():
    assert run("print({'sklearn', 'scipy', 'pandas', 'pyarrow'} & set(sys.modules))") == "set()\n"


def test_it_gives_back_the_threads_of_blas_and_survives_a_fork():
    run("""
        from threadpoolctl import threadpool_info
        def pools():
            return {pool["filepath"]: pool["num_threads"] for pool in threadpool_info()}
        estimator = kith.Kith(3)
        kith._library._loaded()
        before = pools()
        labels = estimator.fit_predict(X)
        assert pools() == before, (pools(), before)
        child = os.fork()
        same = ((kith.Kith(3).fit_predict(X) == labels) & (estimator.predict(X) == labels)).all()
        if child == 0:
            os._exit(0 if same else 1)
        assert same and os.waitpid(child, 0)[1] == 0
    """)


def test_ctrl_c_stops_a_fit_that_shows_its_progress():
    """The bar is drawn by Python while C works, so it also shows that the GIL is free."""
    code = """
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            kith.Kith(verbose=True, n_jobs=1, **ENDLESS[1]).fit(ENDLESS[0])
        except KeyboardInterrupt:
            assert threading.active_count() == 1
            print(kith.Kith(3).fit(X[:90]).n_clusters_)
    """
    with subprocess.Popen(python(code), stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            shown = b""
            while b"% neighbors" not in shown:
                shown += (more := process.stderr.read1())
                assert more, shown
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[0] == b"3\n"
        finally:
            process.kill()


def test_the_c_example_builds_against_the_installed_library(tmp_path):
    build = os.path.relpath(os.path.dirname(os.environ["KITH_LIBRARY"]), ROOT)
    env = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    env |= {"PKG_CONFIG_PATH": f"{tmp_path}/lib/pkgconfig", "LD_LIBRARY_PATH": f"{tmp_path}/lib"}
    script = f"""
        make -s -o library install-library BUILD={build} PREFIX={tmp_path}
        cc -Wall -Werror examples/cluster.c $(pkg-config --cflags --libs kith) -o {tmp_path}/example
        {tmp_path}/example
    """
    printed = subprocess.check_output(["sh", "-ec", script], cwd=ROOT, env=env, text=True)
    assert [line[-1] for line in printed.splitlines()] == list("000011111")
