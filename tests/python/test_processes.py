"""Threads, Ctrl-C, forks, and workers that die."""

import _thread
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import hlcp
from hlcp import _pool


def endless_audit(observer=None, out=None):
    return hlcp.audit(np.eye(200), np.zeros(200), theta=1e-5, observer=observer, trace=False, out=out)


def ask_a_solver():
    """Only Z3, in a child process, finds this irrational point."""
    return hlcp.prove("(t^2 - 2)^2 > 0", t="(0, 2)").verdict


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def has_nameless_files():
    try:
        os.close(os.open(".", os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        return False
    return True


def busy_workers():
    return [worker.process.pid for worker in _pool._living.copy() if worker not in _pool._idle]


@pytest.mark.parametrize("interrupt", [lambda: os.kill(os.getpid(), signal.SIGINT), _thread.interrupt_main])
def test_ctrl_c_stops_a_call_while_other_threads_run(interrupt):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    seen = []

    def meanwhile():
        wait_until(busy_workers)
        seen.extend(busy_workers())
        time.sleep(0.5)
        interrupt()

    threading.Thread(target=meanwhile).start()
    with pytest.raises(KeyboardInterrupt):
        endless_audit()
    assert seen and not any(map(is_running, seen))
    assert hlcp.prove("1 < 2")


def test_an_observer_can_call_again_and_can_stop_the_run():
    def observer(step):
        assert hlcp.solve([[2]], [-step.k]).x.tolist() == [step.k / 2]
        if step.k == 3:
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        endless_audit(observer, out="log")
    assert not busy_workers()
    if has_nameless_files():
        assert not list(Path("log").iterdir())


def test_solvers_run_from_several_threads_beside_numpy():
    done = threading.Event()

    def multiply():
        while not done.is_set():
            np.ones((200, 200)) @ np.ones((200, 200))

    with ThreadPoolExecutor(5) as threads:
        threads.submit(multiply)
        calls = [threads.submit(ask_a_solver) for _ in range(8)]
        try:
            assert [call.result() for call in calls] == ["refuted"] * 8
        finally:
            done.set()


def test_a_forked_process_has_workers_of_its_own():
    assert ask_a_solver() == "refuted"
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.starmap(hlcp.solve, [([[2]], [-k]) for k in range(6)])
    assert [result.x[0] for result in results] == [k / 2 for k in range(6)]
    assert hlcp.solve([[2]], [-1]).x[0] == 0.5


def test_a_worker_that_dies_is_an_error_and_is_replaced():
    with pytest.raises(RuntimeError, match="without an answer"):
        endless_audit(lambda step: [os.kill(pid, signal.SIGKILL) for pid in busy_workers() if step.k == 1])
    assert hlcp.prove("1 < 2")
    idle = _pool._idle[-1].process
    idle.kill()
    idle.wait()
    assert hlcp.prove("1 < 2")


def test_a_caller_may_ignore_sigchld():
    def inspect_and_kill(step):
        if step.k == 1:
            [pid] = busy_workers()
            ignored = int(Path(f"/proc/{pid}/status").read_text().split("SigIgn:")[1].split()[0], 16)
            assert not ignored & (1 << (signal.SIGCHLD - 1))
            os.kill(pid, signal.SIGKILL)

    _pool._stop_idle()
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert ask_a_solver() == "refuted"
        with pytest.raises(RuntimeError, match="status is lost"):
            endless_audit(inspect_and_kill)
        assert hlcp.prove("1 < 2")
    finally:
        signal.signal(signal.SIGCHLD, before)


def test_a_worker_ends_with_a_caller_that_is_killed():
    script = ("import hlcp, numpy, os\n"
              "def first(step): print([*hlcp._pool._living][0].process.pid, flush=True); os.kill(os.getpid(), 9)\n"
              "hlcp.audit(numpy.eye(200), numpy.zeros(200), theta=1e-5, observer=first)")
    worker = int(subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE, timeout=60).stdout)
    wait_until(lambda: not is_running(worker))


def test_a_relative_path_follows_the_working_folder(monkeypatch):
    for name, answer in [("a", 1), ("b", 2)]:
        Path(name).mkdir()
        monkeypatch.chdir(name)
        Path("p.json").write_text(f'{{"M": [[1]], "q": [-{answer}]}}')
        assert hlcp.solve("p.json").x.tolist() == [answer]
