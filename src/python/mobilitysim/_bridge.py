"""Lets a function of this process be the controller of a simulator that it starts."""

import os
import selectors
import shlex
import socket
import sys
import tempfile
import threading
from types import TracebackType

from ._controller import Controller, converse
from ._lines import Lines, Message


class Bridge:
    """Each relay that the simulator starts connects to a private socket, and is answered on a thread of its own."""

    def __init__(self, decide: Controller, hello: Message) -> None:
        if not hasattr(socket, "AF_UNIX"):
            raise OSError("On this system, put the function in a file with mobilitysim.control, and give its command.")

        self._decide = decide
        self._hello = hello
        self._failures: list[BaseException] = []
        self._folder = tempfile.TemporaryDirectory(prefix="mobilitysim-")
        address = os.path.join(self._folder.name, "socket")
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(address)
        self._listener.listen()
        self._closed, self._closer = socket.socketpair()
        self._accepting = threading.Thread(target=self._accept_all, daemon=True)
        self._accepting.start()
        self.command = shlex.join([sys.executable, "-I", os.path.join(os.path.dirname(__file__), "_relay.py"), address])

    def __enter__(self) -> "Bridge":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._closer.close()
        self._accepting.join()
        self._closed.close()
        self._listener.close()
        self._folder.cleanup()

        # The function's own exception says more than the simulator's report that it fell silent.
        if self._failures and not isinstance(error, KeyboardInterrupt):
            raise self._failures[0] from None

    def _accept_all(self) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(self._listener, selectors.EVENT_READ)
            selector.register(self._closed, selectors.EVENT_READ)
            while all(ready.fileobj is self._listener for ready, _ in selector.select()):
                threading.Thread(target=self._answer, args=[self._listener.accept()[0]], daemon=True).start()

    def _answer(self, relay: socket.socket) -> None:
        try:
            with relay, relay.makefile("rb") as incoming, relay.makefile("wb") as outgoing:
                self._converse(Lines(incoming, outgoing))
        except ConnectionError:
            pass

    def _converse(self, lines: Lines) -> None:
        try:
            converse(lines, self._decide, self._hello)
        except (BrokenPipeError, ConnectionResetError):
            pass
        except BaseException as failure:
            self._failures.append(failure)
