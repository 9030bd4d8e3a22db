"""run, sweep and tune, for a notebook."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from ._bridge import Bridge
from ._controller import Controller, greeting
from ._results import RunResult, SweepResult, TuneResult
from ._simulator import Flight, Path, Settings, SimulatorError, flag_arguments, scenario_arguments, simulator

Controllers = Controller | str | Mapping[str, Controller | str] | None

_DEFAULT_PARENT = "results"
_LONGEST_STOP_S = 10


def run(
    flight: Flight = None, *, controller: Controller | str | None = None, settings: Settings = None, **flags: Any
) -> RunResult:
    """Does what `mobilitysim run` does.

    flight: flight files, or a scenario. Unset: the built-in flight.
    controller: a function as for `control`, or the command of a program. `name` and `channels` go with a function.
    settings: any setting by its key, such as {"Csi:ErrorVariance": 0.05}.
    flags: the command's flags, such as period="500ms", out="my-run" or force=True.
    """
    return RunResult(*_call("run", flight, controller, settings, flags))


def sweep(flight: Flight = None, *, controller: Controllers = None, settings: Settings = None, **flags: Any) -> SweepResult:
    """Does what `mobilitysim sweep` does, with flags such as periods=[1, 2, 5] or vary={"latency": [0, 1]}; see `run`.

    controller: also a dict of functions or commands by their names, which then meet the same channels.
    """
    return SweepResult(*_call("sweep", flight, controller, settings, flags))


def tune(
    flight: Flight = None, *, controller: Controller | str | None = None, settings: Settings = None, **flags: Any
) -> TuneResult:
    """Does what `mobilitysim tune` does, with flags such as max_loss="10%"; see `run`."""
    return TuneResult(*_call("tune", flight, controller, settings, flags))


def _call(
    command: str, flight: Flight, controller: Controllers, settings: Settings, flags: dict[str, Any]
) -> tuple[Path, dict[str, Any]]:
    words = [*simulator(), command, *scenario_arguments(flight, settings), "--json"]
    given = _by_name(controller)
    if any(callable(rule) for _, rule in given):
        # One thread, since a function may keep a state of its own. The user can interrupt one that takes too long.
        flags = {"controller_timeout": "never", "threads": None if command == "run" else 1, **flags}
        usual_name, channels = flags.pop("name", None), flags.pop("channels", False)

    with _folder(command, flags.pop("out", None)) as folder, ExitStack() as bridges:
        programs = []
        for name, rule in given:
            if callable(rule):
                hello = greeting(rule, usual_name if name is None else name, channels)
                programs.append(bridges.enter_context(Bridge(rule, hello)).command)
            else:
                programs.append(rule if name is None else _named(name, rule))
        printed = _execute(words + flag_arguments({**flags, "out": folder, "controller": programs}))
    return folder, json.loads(printed)


def _by_name(controller: Controllers) -> list[tuple[str | None, Controller | str]]:
    if isinstance(controller, Mapping):
        if not controller:
            raise ValueError("The dict of controllers is empty.")
        return [(str(name), rule) for name, rule in controller.items()]
    return [] if controller is None else [(None, controller)]


def _named(name: str, command: str) -> str:
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise ValueError(f"A command's name is one word of letters, digits, dots and hyphens, which {name!r} is not.")
    return f"{name}={command}"


@contextmanager
def _folder(command: str, out: Path | None) -> Iterator[Path]:
    if out is not None:
        yield out
        return

    os.makedirs(_DEFAULT_PARENT, exist_ok=True)
    folder = tempfile.mkdtemp(prefix=f"{command}-", dir=_DEFAULT_PARENT)
    try:
        yield folder
    finally:
        # Only an empty one can be removed.
        with suppress(OSError):
            os.rmdir(folder)


def _execute(words: list[str]) -> bytes:
    """Returns the standard output. Progress and warnings are passed on through Python, so that a notebook shows them."""
    with tempfile.TemporaryFile() as printed:
        with subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=printed, stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
        ) as process, _ended_with_us(process):
            said = _pass_on(process)
        if process.returncode != 0:
            raise SimulatorError.of(process.returncode, said)
        printed.seek(0)
        return printed.read()


@contextmanager
def _ended_with_us(process: "subprocess.Popen[str]") -> Iterator[None]:
    """A Python that is killed can do nothing, but its pipes close. So a guard waits for that, and stops the simulator."""
    if os.name != "posix":
        yield
        return

    with subprocess.Popen(["/bin/sh", "-c", 'read -r nothing; kill "$0"', str(process.pid)], stdin=subprocess.PIPE) as guard:
        try:
            yield
        finally:
            guard.kill()


def _pass_on(process: "subprocess.Popen[str]") -> str:
    said = []
    try:
        for line in process.stderr or ():
            said.append(line)
            sys.stderr.write("" if line.startswith("error: ") else line)
    except BaseException:
        _stop(process)
        raise
    return "".join(said)


def _stop(process: "subprocess.Popen[str]") -> None:
    """In good order if it can be, so that a study keeps its progress."""
    try:
        # Ctrl+C in a terminal has reached it too, and a second request would end it at once.
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.5)
        process.terminate()
        process.wait(_LONGEST_STOP_S)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        process.kill()
