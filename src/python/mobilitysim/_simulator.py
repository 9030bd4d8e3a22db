"""Finds the simulator, and turns Python's values into its arguments."""

import os
import shlex
import shutil
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

Path = str | os.PathLike[str]
Flight = Path | Iterable[Path] | None
Settings = Mapping[str, Any] | None

VARIABLE = "MOBILITYSIM"
HOW_TO_INSTALL = f"""Install the .NET 10 SDK, and then, in a checkout of MobilitySim:
    dotnet pack src/MobilitySim.Cli -o feed
    dotnet tool install --global MobilitySim.Cli --source feed
Put ~/.dotnet/tools on the PATH, or set {VARIABLE} to the program or to its mobilitysim.dll."""


class SimulatorError(RuntimeError):
    """The simulator refused something, or failed. The message is its own."""

    @classmethod
    def of(cls, exit_code: int, said: str) -> "SimulatorError":
        _, mark, cause = ("\n" + said).rpartition("\nerror: ")
        return cls(cause.strip() if mark else f"The simulator ended with exit code {exit_code}. {said[-2000:]}".strip())


class SimulatorNotFound(SimulatorError):
    """The simulator is not installed, or is not where MOBILITYSIM says."""


def simulator() -> list[str]:
    """The words that start the simulator."""
    named = os.environ.get(VARIABLE, "").strip()
    if not named:
        words, lack = ["mobilitysim"], "The simulator, mobilitysim, is not on the PATH."
    else:
        words = [named] if os.path.isfile(named) else shlex.split(named)
        words = ["dotnet", *words] if os.path.isfile(words[0]) and words[0].endswith(".dll") else words
        lack = f"{VARIABLE} is {named!r}, but {words[0]!r} is no program."

    program = shutil.which(words[0])
    if program is None:
        raise SimulatorNotFound(f"{lack} {HOW_TO_INSTALL}")
    return [program, *words[1:]]


def scenario_arguments(flight: Flight, settings: Settings) -> list[str]:
    files = [flight] if isinstance(flight, (str, os.PathLike)) else list(flight or [])

    # A file's name must not pass for a flag.
    names = [os.fspath(file) for file in files]
    words = [os.path.join(".", name) if name.startswith("-") else name for name in names]
    for key, value in (settings or {}).items():
        for assignment in _assignments(key, value):
            words += ["--set", assignment]
    return words


def flag_arguments(flags: Mapping[str, Any]) -> list[str]:
    """max_loss="10%" becomes --max-loss 10%. A trailing underscore is dropped, as in from_."""
    words = []
    for name, value in flags.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, (bool, np.bool_)) or value is None:
            words += [flag] if value else []
        elif isinstance(value, Mapping):
            words += [f"{flag}={key}={_joined(item)}" for key, item in value.items()]
        elif _is_list(value) and name not in _COMMA_LISTS:
            words += [f"{flag}={_spelt(item)}" for item in value]
        else:
            words.append(f"{flag}={_joined(value)}")
    return words


_COMMA_LISTS = {"periods", "solvers", "distances", "rate_falls"}


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _spelt(value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    return "null" if value is None else str(value)


def _joined(value: Any) -> str:
    return ",".join(map(_spelt, value)) if _is_list(value) else _spelt(value)


def _assignments(key: str, value: Any) -> list[str]:
    if isinstance(value, Mapping):
        return [line for name, item in value.items() for line in _assignments(f"{key}:{name}", item)]
    if _is_list(value):
        # A list replaces the one below it whole, as in a scenario file.
        return [f"{key}=null", *_assignments(key, dict(enumerate(value)))]
    return [f"{key}={_spelt(value)}"]
