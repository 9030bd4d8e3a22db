"""Turns one function into a controller."""

import os
import sys
from collections.abc import Callable
from typing import Any

from ._lines import Lines, Message
from ._observation import Decision, Observation, RunInfo, as_answer

Controller = Callable[[Observation], Decision]

_BUILT_IN_SOLVERS = {"exact", "nearest", "predictive", "a3", "bilayer", "exhaustive"}
_LONGEST_NAME = 40


class _SimulatorLeft(BaseException):
    """Like KeyboardInterrupt, it passes through the user's function, whatever that catches."""


def control(decide: Controller, *, name: str | None = None, channels: bool = False) -> None:
    """Answers the simulator on the standard streams, until it has no more runs.

    Start the file with `mobilitysim run --controller "python3 FILE"`. Whatever you print goes to standard error.

    decide: gets an Observation at each update. It returns each UAV's station, None to hold everything, or a dict with any of
        stations, levels_db and heights_m, or with use.
    name: what the results call it. Unset: the function's name.
    channels: whether each Observation is to have the channel estimates.
    """
    if sys.stdin.isatty():
        sys.exit(f'This is a controller. Start it with: mobilitysim run --controller "python3 {sys.argv[0]}"')

    # By descriptor, so that libraries in C cannot write into the answers either.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout.flush()
    sys.stdout = sys.stderr
    try:
        with answers:
            converse(Lines(sys.stdin.buffer, answers), decide, greeting(decide, name, channels))
    except BrokenPipeError:
        pass


def greeting(decide: Controller, name: str | None, channels: bool) -> Message:
    """The answer to start."""
    own: str = getattr(decide, "__name__", type(decide).__name__)
    if not own.isidentifier():
        own = "own"
    elif own.lower() in _BUILT_IN_SOLVERS:
        own = f"own {own}"
    return {"name": own[:_LONGEST_NAME] if name is None else name, "channels": channels}


def converse(lines: Lines, decide: Controller, hello: Message) -> None:
    def ask(question: Message) -> Message:
        lines.send(question)
        reply = lines.receive()
        if reply is None or reply["type"] != "scores":
            raise _SimulatorLeft
        return reply

    try:
        while (message := lines.receive()) is not None:
            if message["type"] == "start":
                run = RunInfo(message)
                memory: dict[str, Any] = {}
                lines.send(hello)
            elif message["type"] == "decide":
                lines.send(as_answer(decide(Observation(message, run, memory, ask))))
    except _SimulatorLeft:
        pass
