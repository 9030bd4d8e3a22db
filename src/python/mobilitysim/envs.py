"""The Gymnasium environments. Each update of a run is one step, and the episode ends with the flight."""

import traceback
import warnings
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces

from ._features import FeatureLayout, Features
from ._lines import Message
from ._observation import Observation, RunInfo
from ._server import Server
from ._simulator import Flight, Settings, scenario_arguments

Info = dict[str, Any]

_SEED_COUNT = 2**31

# Gymnasium's and Stable-Baselines3's.
_VECTOR_PACKAGES = {"vector", "vec_env"}


class _NoRendering(TypeError, ValueError):
    """Stable-Baselines3 first asks for pictures, and tries again without them only after a TypeError."""


class _FlightEnv(gymnasium.Env[Features, Any]):
    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, flight: Flight, settings: Settings, harm_price: float, update_price: float, render_mode: None) -> None:
        if render_mode is not None:
            raise _NoRendering("MobilitySim's environments do not render; mobilitysim.run writes a report.")

        self.harm_price = harm_price
        self.update_price = update_price
        self._arguments = scenario_arguments(flight, settings)
        self._server = Server(self._arguments)
        self.run = RunInfo(self._server.first_start)
        if self.run.period_s is not None and self.run.period_s < self.run.tick_s:
            self.close()
            raise ValueError(f"Rates are scored once a tick, so for this period set Simulation:Tick to {self.run.period_s} too.")

        self._first_seed = self.run.seed if "simulation:seed" in map(str.lower, settings or {}) else None
        self._layout = FeatureLayout(self.run)
        self.observation_space = self._layout.space()
        self._seen: Observation | None = None
        self._updated_at_s = 0.0
        self._scored: Info = {}

    @property
    def seen(self) -> Observation:
        """The present observation as a controller's function would get it, with `evaluate`."""
        if self._seen is None or not self._server.is_usable:
            raise gymnasium.error.ResetNeeded("Call reset first: the episode has not begun, is over, or was cut off.")
        return self._seen

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Features, Info]:
        """The seed is the simulator's own, so `mobilitysim run --seed` meets the same channels."""
        seed = self._seed_of_settings() if seed is None else seed
        self._first_seed = None
        super().reset(seed=seed)
        run_seed = seed if seed is not None and seed < _SEED_COUNT else int(self.np_random.integers(_SEED_COUNT))
        self._seen = None
        if not self._server.is_usable:
            self._server.close()
            self._server = Server(self._arguments)

        self.run = RunInfo(self._server.ask({"reset": {"seed": run_seed}}))
        self._updated_at_s = 0.0
        self._scored = {"mean_min_rate": 0.0, "ground_harm": 0.0}
        return self._observe(self._server.ask({})), {"seed": run_seed}

    def step(self, action: Any) -> tuple[Features, float, bool, bool, Info]:
        seen = self.seen
        answer, info = self._answer(action, seen)
        message = self._server.ask(answer)
        self._updated_at_s = seen.time_s if answer else self._updated_at_s

        # A short step may fall between two scored instants, and then has the figures of the one before.
        since = message["since"]
        if since["rows"] > 0:
            self._scored = {"mean_min_rate": self._mean_min_rate(since), "ground_harm": float(since["groundHarm"] or 0)}
        info.update(self._scored, seconds=float(since["seconds"]))
        reward = info["mean_min_rate"] - self.harm_price * info["ground_harm"] - (self.update_price if answer else 0.0)
        if message["type"] != "end":
            return self._observe(message), reward, False, False, info

        # Nothing follows the flight, so a learner must not count on further rewards, and the last observation stands.
        self._seen = None
        info["summary"] = {name: value for name, value in message["summary"].items() if _repeats(name, value)}
        return self._layout.fill(seen, seen.time_s + since["seconds"], self._updated_at_s), reward, True, True, info

    def close(self) -> None:
        self._server.close()

    def _seed_of_settings(self) -> int | None:
        """Simulation:Seed, for the first episode. The copies in a vector all have it, and would fly the same episodes."""
        if self._first_seed is not None and _is_called_by_vector():
            warnings.warn("The copies in a vector do not share Simulation:Seed. To repeat their episodes, give reset a seed.")
            return None
        return self._first_seed

    def _mean_min_rate(self, since: Message) -> float:
        """In bit/s/Hz. Under a scheduler it is over the whole grant, since the rate on one block would reward crowding a cell."""
        if self.run.has_scheduler:
            return float((since["meanMinKbps"] or 0) / self.run.message["grantKHz"])
        return float(since["meanMinRate"] or 0)

    def _answer(self, action: Any, seen: Observation) -> tuple[Message, Info]:
        raise NotImplementedError

    def _observe(self, message: Message) -> Features:
        self._seen = Observation(message, self.run, {}, self._server.ask)
        return self._layout.fill(self._seen, self._seen.time_s, self._updated_at_s)


def _is_called_by_vector() -> bool:
    """A vector tells its copies nothing of each other, and may keep each in a process of its own. Only the callers show it."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(None))
    return any(_VECTOR_PACKAGES.intersection(module.split(".")[1:]) for module in modules)


def _repeats(name: str, value: Any) -> bool:
    """Whether a summary's field is a figure that the seed decides, and that a vector environment can stack."""
    return isinstance(value, (int, float)) and name not in ("wallSeconds", "solveSeconds")


class StationEnv(_FlightEnv):
    """MobilitySim-v0: the action is a station for each UAV of the fleet. Those of UAVs that are not flying are ignored.

    With powers=True, it is a dict of "stations" and "levels". A level of -1 is the lowest, 0 open loop and 1 the highest.
    """

    def __init__(
        self,
        flight: Flight = None,
        settings: Settings = None,
        powers: bool = False,
        harm_price: float = 10.0,
        render_mode: None = None,
    ) -> None:
        super().__init__(flight, settings, harm_price, 0.0, render_mode)
        self._has_powers = powers
        self._fleet_size = len(self.run.uav_names)
        stations = spaces.MultiDiscrete([len(self.run.capacities)] * self._fleet_size)
        levels = spaces.Box(-1, 1, (self._fleet_size,), np.float32)
        self.action_space = spaces.Dict({"stations": stations, "levels": levels}) if powers else stations

    def _answer(self, action: Any, seen: Observation) -> tuple[Message, Info]:
        wanted = self._of_flying(action["stations"] if self._has_powers else action, seen)
        stations = seen.within_capacity(wanted).tolist()
        answer = {"stations": stations}
        if self._has_powers:
            lowest_db, highest_db = self.run.level_range_db
            levels = self._of_flying(action["levels"], seen)
            answer["levelsDb"] = np.interp(levels, [-1, 0, 1], [lowest_db, 0, highest_db]).tolist()
        return answer, {"mended": stations != wanted.tolist()}

    def _of_flying(self, values: Any, seen: Observation) -> Any:
        array = np.asarray(values)
        if array.shape != (self._fleet_size,):
            raise ValueError(f"The action has the shape {array.shape}, but the fleet has {self._fleet_size} UAVs.")
        return array[seen.uavs]


class TriggerEnv(_FlightEnv):
    """MobilitySimTrigger-v0: 0 holds everything, and 1 runs the scenario's solver.

    hold_s is how long `predictive` and planned powers should look ahead. Unset: one step.
    """

    def __init__(
        self,
        flight: Flight = None,
        settings: Settings = None,
        harm_price: float = 10.0,
        update_price: float = 0.1,
        hold_s: float | None = None,
        render_mode: None = None,
    ) -> None:
        super().__init__(flight, settings, harm_price, update_price, render_mode)
        if self.run.solver == "a3":
            self.close()
            raise ValueError("a3 hands over by its own rule, so there is nothing to trigger; set another Optimizer:Solver.")
        self._hold_s = hold_s
        self.action_space = spaces.Discrete(2)

    def _answer(self, action: Any, seen: Observation) -> tuple[Message, Info]:
        if action not in (0, 1):
            raise ValueError(f"The action is 0 to hold or 1 to update, not {action!r}.")
        return ({"use": self.run.solver, "holdS": self._hold_s} if action else {}), {"updated": bool(action)}
