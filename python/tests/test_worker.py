import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import joblib
import pytest

from sparselp import linprog
from sparselp._worker import borrow_worker

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def least(floor):
    return round(linprog([1, 2], [[-1, -1]], [-floor]).fun, 4)


def worker_id():
    with borrow_worker() as worker:
        return worker._process.pid


def eventually(holds):
    deadline = time.monotonic() + 30
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.01)
    return holds()


def has_ended(pid):
    """An orphan that nobody has reaped counts as ended."""
    try:
        os.kill(pid, 0)
        with open(f"/proc/{pid}/stat") as file:
            return file.read().split()[2] == "Z"
    except ProcessLookupError:
        return True
    except FileNotFoundError:
        return False


def test_one_worker_serves_many_calls_and_survives_an_error():
    first = worker_id()
    with pytest.raises(ValueError):
        linprog([1] * 100_000, options={"tol": -1})
    assert (least(3), worker_id()) == (3, first)


@posix
def test_a_worker_that_has_died_is_replaced():
    os.kill(dead := worker_id(), signal.SIGKILL)
    assert eventually(lambda: worker_id() != dead) and least(3) == 3


@posix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_threads_forks_and_joblib_each_get_their_own_answers():
    floors = list(range(60))
    with ThreadPoolExecutor(4) as threads:
        running = threads.map(least, floors * 5)
        with multiprocessing.get_context("fork").Pool(2) as forks:
            assert forks.map(least, floors) == floors
        assert list(running) == floors * 5
    answers = joblib.Parallel(2)(joblib.delayed(linprog)([1], bounds=(floor, None)) for floor in floors)
    assert [answer.fun for answer in answers] == floors


@posix
@pytest.mark.parametrize("ending", [signal.SIGTERM, 9])
def test_the_worker_ends_with_its_parent_though_a_fork_lives_on(ending, scratch):
    endless = """
import os, sys, sklearn.datasets, sparselp
with sparselp._worker.borrow_worker() as worker:
    print(worker._process.pid, file=sys.stderr)
if os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
sparselp.L1SVC(solver="lpadmm", tol=1e-12, verbose=True).fit(*sklearn.datasets.load_digits(return_X_y=True))
"""
    with subprocess.Popen(
        [sys.executable, "-W", "ignore", "-c", endless], stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
        env={**os.environ, "TMPDIR": str(scratch)},
    ) as python:
        worker = int(python.stderr.readline())
        assert python.stderr.readline() and list(scratch.iterdir())
        python.send_signal(ending)
        assert eventually(lambda: has_ended(worker)) and list(scratch.iterdir()) == []
