"""Makes calls into the library, each in a worker process.

The library forks to give its solvers a time limit, and a fork is not safe in a process whose other threads may
hold locks, as Python's and NumPy's do. A worker is a fresh interpreter that has no such threads. Killing it
also stops a call at any point, which no flag could do inside GMP or a factorization.
"""

import atexit
import contextlib
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from multiprocessing.connection import Pipe
from typing import Any

_PROGRAM = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_worker.py")
# After a longer call a new worker costs nothing by comparison, and the old one's memory is better freed.
_LONG_CALL_SECONDS = 2.0
_MAX_IDLE = 4


def _surroundings() -> tuple[object, ...]:
    """What a worker inherits, and a result may depend on."""
    folder = os.stat(".")
    return folder.st_dev, folder.st_ino, dict(os.environ), os.sched_getaffinity(0)


class _Worker:
    def __init__(self) -> None:
        self.surroundings = _surroundings()
        self.connection, theirs = Pipe()
        # It inherits the mask, and so leaves Ctrl-C to this process.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            with theirs:
                command = [sys.executable, "-S", _PROGRAM, str(theirs.fileno())]
                self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()])
            _living.add(self)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def send(self, message: object) -> None:
        with contextlib.suppress(ConnectionError):  # `receive` says what happened
            self.connection.send(message)

    def receive(self) -> tuple[str, Any]:
        # Short waits let Python act on a signal that came to another thread.
        while not self.connection.poll(0.05) and self.process.poll() is None:
            pass
        with contextlib.suppress(EOFError, OSError):
            if self.connection.poll():
                kind, value = self.connection.recv()
                return kind, value
        status = self.process.wait()
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        if status == 0:  # what Popen says when the status is lost
            cause = "its status is lost, as it is where SIGCHLD is ignored"
        hint = "; it may have run out of memory" if status in (-signal.SIGKILL, -signal.SIGABRT) else ""
        raise RuntimeError(f"hlcp's worker process ended without an answer ({cause}){hint}")

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self.connection.close()
        _living.discard(self)


# No lock guards these: each use is a single operation, and a fork could inherit a lock that is held.
_living: set[_Worker] = set()
_idle: list[_Worker] = []


def _take() -> _Worker:
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker()
        if worker.process.poll() is None and worker.surroundings == _surroundings():
            return worker
        worker.stop()


def call(function: str, arguments: Mapping[str, object], **callbacks: Callable[[Any], object]) -> Any:
    """Calls a function of `_core`. The callbacks run in this thread, and an exception in one stops the call."""
    worker = _take()
    is_reusable = False
    try:
        start = time.monotonic()
        worker.send((function, dict(arguments), list(callbacks)))
        kind, value = worker.receive()
        while kind in callbacks:
            callbacks[kind](value)
            kind, value = worker.receive()
        is_sound = kind == "return" or isinstance(value, ValueError)
        is_reusable = is_sound and time.monotonic() - start < _LONG_CALL_SECONDS and len(_idle) < _MAX_IDLE
        if kind == "raise":
            raise value
        return value
    finally:
        if is_reusable:
            _idle.append(worker)
        else:
            worker.stop()


def _stop_idle() -> None:
    while _idle:
        _idle.pop().stop()


def _disown() -> None:
    """In the child of a fork, the workers are still the parent's."""
    for worker in _living:
        worker.connection.close()
        worker.process.returncode = 0
    _living.clear()
    _idle.clear()


atexit.register(_stop_idle)
os.register_at_fork(after_in_child=_disown)
