"""A simulator of our own that serves run after run."""

import os
import subprocess
import tempfile
import warnings
import weakref
from contextlib import suppress
from typing import IO

from ._lines import Lines, Message
from ._simulator import SimulatorError, simulator


class Server:
    """`mobilitysim serve`, on pipes. It has no port and no folder, so any number can run side by side."""

    def __init__(self, arguments: list[str]) -> None:
        words = [*simulator(), "serve", *arguments]
        self._said = tempfile.TemporaryFile()

        # In a session of its own, so that Ctrl+C in a notebook leaves it running. It ends with its pipes.
        self._process = subprocess.Popen(
            words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._said, start_new_session=True
        )
        assert self._process.stdout is not None and self._process.stdin is not None
        self._lines = Lines(self._process.stdout, self._process.stdin)
        self._end = weakref.finalize(self, _end, self._process, self._said, os.getpid())
        self._owner = os.getpid()
        self._is_waiting = False
        self.first_start = self._receive()
        for line in self._read_said().splitlines():
            warnings.warn(line.removeprefix("warning: "), stacklevel=2)

    @property
    def is_usable(self) -> bool:
        """False once it has ended, after an exchange that was interrupted midway, and in a forked copy."""
        return self._end.alive and self._owner == os.getpid() and not self._is_waiting and self._process.poll() is None

    def ask(self, answer: Message) -> Message:
        self._is_waiting = True
        with suppress(BrokenPipeError):
            self._lines.send(answer)
        message = self._receive()
        self._is_waiting = False
        if message["type"] == "error":
            raise SimulatorError(message["message"])
        return message

    def close(self) -> None:
        self._end()

    def _receive(self) -> Message:
        message = self._lines.receive()
        if message is None:
            failure = SimulatorError.of(self._process.wait(), self._read_said())
            self.close()
            raise failure
        return message

    def _read_said(self) -> str:
        self._said.seek(0)
        return self._said.read().decode(errors="replace")


def _end(process: "subprocess.Popen[bytes]", said: IO[bytes], owner: int) -> None:
    """It has no files to finish, so it need not be asked. A forked copy of ours must leave it alone."""
    if os.getpid() == owner:
        process.kill()
        process.wait()
    for stream in (process.stdin, process.stdout, said):
        if stream is not None:
            with suppress(BrokenPipeError):
                stream.close()
