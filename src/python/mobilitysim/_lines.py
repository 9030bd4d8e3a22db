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
        try:
            line = _ENCODER.encode(answer)
        except ValueError:
            raise ValueError(f"An answer cannot hold NaN or infinity; None holds a UAV's value. It was {answer}.") from None
        self._outgoing.write(line.encode() + b"\n")
        self._outgoing.flush()


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"An answer holds numbers, lists and arrays, but no {type(value).__name__}.")


_ENCODER = json.JSONEncoder(default=_plain, allow_nan=False)
