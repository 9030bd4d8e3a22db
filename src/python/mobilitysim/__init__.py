"""Your own controller, notebooks and Gymnasium environments for MobilitySim."""

from importlib.util import find_spec

from ._commands import run, sweep, tune
from ._controller import Controller, control
from ._observation import Observation, RunInfo, Score
from ._results import Result, RunResult, SweepResult, TuneResult
from ._simulator import SimulatorError, SimulatorNotFound

__all__ = [
    "Controller",
    "Observation",
    "Result",
    "RunInfo",
    "RunResult",
    "Score",
    "SimulatorError",
    "SimulatorNotFound",
    "SweepResult",
    "TuneResult",
    "control",
    "run",
    "sweep",
    "tune",
]

if find_spec("gymnasium") is not None:
    from gymnasium.envs.registration import register

    register("MobilitySim-v0", entry_point="mobilitysim.envs:StationEnv")
    register("MobilitySimTrigger-v0", entry_point="mobilitysim.envs:TriggerEnv")
