"""Ctrl-C, as a signal whose handler raises KeyboardInterrupt.

No test depends on a duration. Each call takes far longer than the delay before the signal, and one
that ignored the signal would either finish its work or never return.
"""

import itertools
import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

import pareto_archive as pa

pytestmark = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="there is no timer")

DELAY = 0.02


@contextmanager
def signal_after(delay, handler):
    previous = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, delay)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def interrupted(delay=DELAY):
    with pytest.raises(KeyboardInterrupt), signal_after(delay, signal.default_int_handler):
        yield


def simplex(length, width):
    return np.random.default_rng(1).dirichlet(np.ones(width), length)


def large_archive(items=None):
    archive = pa.ParetoArchive()
    archive.extend(simplex(12_000, 6), items)
    return archive


def in_a_fork(call):
    """The text of what the call returns or raises in a child process."""
    reader, writer = os.pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        is_child = os.fork() == 0
    if is_child:
        signal.alarm(60)
        try:
            os.write(writer, str(call()).encode())
        except RuntimeError as error:
            os.write(writer, str(error).encode())
        finally:
            os._exit(0)
    os.close(writer)
    os.wait()
    return os.read(reader, 1000).decode()


def keep_busy(call):
    """Repeats the call in a daemon thread, from before this returns."""
    has_begun = threading.Event()

    def repeat():
        while True:
            has_begun.set()
            call()

    threading.Thread(target=repeat, daemon=True).start()
    has_begun.wait()


def run_apart(program):
    """In a process of its own, a call that cannot be stopped fails a test and does not hang it."""
    setup = f"from {__name__} import *\n"
    folder = Path(__file__).parent
    command = [sys.executable, "-c", setup + program]
    result = subprocess.run(command, capture_output=True, text=True, cwd=folder, timeout=120)
    assert (result.returncode, result.stderr) == (0, "")


def test_exponential_work_is_interrupted_and_stops():
    run_apart("""
import psutil, time
rows, reference = simplex(400, 16), [1.1] * 16
archive = pa.ParetoArchive()
archive.extend(rows)
threads = psutil.Process().num_threads()
for call in [
    lambda: pa.hypervolume(rows, reference),
    lambda: archive.hypervolume(reference),
    lambda: archive.hypervolume_contributions(reference),
    lambda: archive.hypervolume_improvement([0] * 16, reference),
]:
    with interrupted():
        call()
    assert len(archive) == 400
    while psutil.Process().num_threads() > threads:
        time.sleep(0.01)
""")


def test_other_long_work_is_interrupted_and_does_not_delay_the_exit():
    run_apart("""
rows = simplex(300_000, 12)
for call in [
    lambda: pa.radius_curve(rows, 100_000),
    lambda: pa.survivors(rows, 150_000),
    lambda: pa.hypervolume_estimate(rows, [1.1] * 12),
]:
    with interrupted(0.2):
        call()
""")


def test_an_interrupted_extend_has_offered_the_first_rows():
    rows, archive = simplex(500_000, 4), pa.ParetoArchive(100)

    def interrupt_once_begun(*_):
        if len(archive) > 0:
            raise KeyboardInterrupt
        signal.setitimer(signal.ITIMER_REAL, DELAY)

    with pytest.raises(KeyboardInterrupt), signal_after(DELAY, interrupt_once_begun):
        archive.extend(rows, range(len(rows)))
    offered = len(archive) + archive.remembered  # No row dominates another.
    assert archive.is_exact and offered < len(rows)
    twin = pa.ParetoArchive(100)
    twin.extend(rows[:offered], range(offered))
    assert list(archive) == list(twin)


def test_an_interrupted_change_is_never_seen_half_done():
    archive = large_archive()
    with interrupted(0.001):
        archive.set_capacity(3000)
    assert (len(archive), archive.remembered) in [(3000, 9000), (12_000, 0)]
    assert list(pickle.loads(pickle.dumps(archive))) == list(archive)


def test_a_fork_after_an_interrupt_can_use_the_archive():
    run_apart("""
archive = large_archive()
for call in [
    lambda: archive.hypervolume([1.1] * 6),
    lambda: archive.insert_batch(simplex(20_000, 6)),
    lambda: archive.set_capacity(3000),
]:
    with interrupted(0.005):
        call()
    assert in_a_fork(lambda: len(archive)) == str(len(archive))
""")


def test_a_fork_while_a_thread_holds_the_archive_says_so():
    run_apart("""
archive, idle = large_archive(), large_archive()
keep_busy(lambda: archive.representatives(3000))
answers = {in_a_fork(lambda: len(archive)) for _ in range(5)} - {"12000"}
assert len(answers) == 1 and "when the process forked" in answers.pop()
assert in_a_fork(lambda: len(idle)) == "12000"
""")


@pytest.mark.parametrize(
    "change", ["set_capacity(3000)", "insert_batch(rows)", "extend(rows)", "pool(better)"]
)
def test_finalizers_may_use_the_archive_after_an_interrupt(change):
    run_apart(f"""
lengths = []

class Item:
    def __del__(self):
        lengths.append(len(archive))

archive = large_archive(Item() for _ in range(12_000))
rows, better = simplex(20_000, 6) / 2, pa.ParetoArchive()
better.extend(rows)
with interrupted(0.005):
    archive.{change}
archive.extend([[0] * 6])
assert len(lengths) == 12_000
""")


@pytest.mark.parametrize(
    "call",
    [
        "archive.representatives(50)",
        "archive.hypervolume([1.1] * 6)",
        "archive.pool(archive)",
        "pa.representatives(archive, 50)",
    ],
)
def test_a_daemon_thread_is_silent_at_exit(call):
    run_apart(f"""
import time

class SlowExit:
    def __del__(self, sleep=time.sleep):
        sleep(0.5)

archive = large_archive(range(12_000))
keep_busy(lambda archive=archive: {call})
sys.slow_exit = SlowExit()
""")


def test_a_conversion_is_interrupted_and_changes_nothing():
    archive, rows = pa.ParetoArchive(), [[1, 2]] * 5_000_000
    remaining = iter(rows)
    for argument in (rows, remaining):
        with interrupted(0.001):
            archive.extend(argument)
    assert len(archive) == 0 and next(remaining, None) is not None


def test_an_interrupt_inside_a_value_is_not_swallowed():
    calls = itertools.count()

    class Interrupts:
        def __array__(self, *args, **kwargs):
            if next(calls) == 0:
                raise KeyboardInterrupt
            return np.ones(2)

    with pytest.raises(KeyboardInterrupt):
        pa.non_dominated([Interrupts()])
