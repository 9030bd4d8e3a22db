"""The protocol's lines of JSON."""

import json
from typing import IO, Any

Message = dict[str, Any]


class Lines:
    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming = incoming
        self._outgoing = outgoing

    def receive(self) -> Message | None:
        """None once the other side has gone."""
        line = self._incoming.readline()
        message: Message | None = json.loads(line) if line.endswith(b"\n") else None
        return message

    def send(self, answer: Message) -> None:
        self._outgoing.write(json.dumps(answer, default=_plain).encode() + b"\n")
        self._outgoing.flush()


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"An answer holds numbers, lists and arrays, but no {type(value).__name__}.")
