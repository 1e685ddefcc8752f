"""The program of a worker process. It makes the calls that come over a socket, until that is closed."""

import functools
import importlib
import os
import select
import signal
import sys
import threading
from multiprocessing.connection import Connection


def end_with_caller(connection: Connection) -> None:
    """Ends this process, even in the middle of a call, when the other end of the socket is gone."""
    watch = select.poll()
    watch.register(connection.fileno(), select.POLLHUP)
    watch.poll()
    os._exit(0)


def serve(connection: Connection) -> None:
    # By this name the library loads without the package, and so without NumPy and its threads.
    sys.path.insert(0, os.path.dirname(__file__))
    core = importlib.import_module("_core")

    def send(kind: str, value: object) -> None:
        connection.send((kind, value))

    while True:
        function, arguments, callbacks = connection.recv()
        arguments.update({name: functools.partial(send, name) for name in callbacks})
        try:
            send("return", getattr(core, function)(**arguments))
        except Exception as error:
            send("raise", error)


def main() -> None:
    # If the caller ignores it, so would this process, and lose the statuses of its children.
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    connection = Connection(int(sys.argv[1]))
    os.set_inheritable(connection.fileno(), False)
    threading.Thread(target=end_with_caller, args=(connection,), daemon=True).start()
    try:
        serve(connection)
    except (EOFError, OSError):
        os._exit(0)


if __name__ == "__main__":
    main()
