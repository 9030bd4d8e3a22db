"""What a controller is told, as NumPy arrays."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._lines import Message

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Decision = Mapping[str, Any] | ArrayLike | None

_FIELD_NAMES = {"levels_db": "levelsDb", "heights_m": "heightsM", "hold_s": "holdS"}


def as_answer(decision: Decision) -> Message:
    """None holds, and a plain list is the stations. A station of -1, as `Observation.stations` has for none, holds too."""
    if decision is None:
        return {}
    fields = decision if isinstance(decision, Mapping) else {"stations": decision}
    answer = {_FIELD_NAMES.get(key, key): value for key, value in fields.items()}
    if np.ndim(answer.get("stations", 0)) == 1:
        answer["stations"] = [None if station == -1 else station for station in answer["stations"]]
    return answer


class RunInfo:
    """What stays the same through a run. `message` is the whole start message."""

    def __init__(self, message: Message) -> None:
        self.message = message
        self.seed: int = message["seed"]
        self.period_s: float | None = message["periodS"]
        self.tick_s: float = message["tickS"]
        self.duration_s: float | None = message["durationS"]
        self.solver: str = message["solver"]
        self.uav_names: list[str] = message["uavs"]
        self.ground_target_db: float = message["groundTargetDb"]
        self.station_positions_m: Floats = np.array([station["position"] for station in message["stations"]], np.float64)
        self.capacities: Integers = np.array([station["capacity"] for station in message["stations"]], np.int64)
        self.has_scheduler: bool = message.get("scheduler", False)
        self.level_range_db: tuple[float, float] = (message["levelRangeDb"][0], message["levelRangeDb"][1])
        self.height_range_m: tuple[float, float] = (message["heightRangeM"][0], message["heightRangeM"][1])


@dataclass(frozen=True)
class Score:
    """What a candidate would give on the present estimates. The rates are None while no UAV flies.

    On a carrier, the first rate is that of one block. `min_kbps` counts each UAV's blocks, so a crowded cell lowers it.
    """

    min_rate_bps_hz: float | None
    uav_sinr_db: Floats
    ground_sinr_db: Floats
    min_kbps: float | None = None


class Observation:
    """All that the network knows at an update. Each array has a row for each UAV in the air, of which there may be none.

    `memory` is yours to fill, and is empty at the start of each run. `message` is the whole decide message.
    """

    def __init__(self, message: Message, run: RunInfo, memory: dict[str, Any], ask: Callable[[Message], Message]) -> None:
        self.message = message
        self.run = run
        self.memory = memory
        self.names: list[str] = self._each("name")
        self.time_s: float = message["timeS"]
        self.cause: str = message["cause"]
        self.since: dict[str, Any] | None = message["since"]
        self._ask = ask

    @cached_property
    def uavs(self) -> Integers:
        """Each one's place in `run.uav_names`, which lasts while others come and go."""
        return np.array(self._each("uav"), np.int64)

    @cached_property
    def positions_m(self) -> Floats:
        return np.array(self._each("position"), np.float64).reshape(-1, 3)

    @cached_property
    def velocities_mps(self) -> Floats:
        return np.array(self._each("velocity"), np.float64).reshape(-1, 3)

    @cached_property
    def stations(self) -> Integers:
        """Those in force; -1 for a UAV that has none."""
        return np.array([-1 if station is None else station for station in self._each("station")], np.int64)

    @cached_property
    def levels_db(self) -> Floats:
        """Each one's power over open loop."""
        return np.array(self._each("levelDb"), np.float64)

    @cached_property
    def sinr_db(self) -> Floats:
        """As measured just now; NaN for a UAV that has no station."""
        return np.array(self._each("sinrDb"), np.float64)

    @cached_property
    def gains_db(self) -> Floats:
        """By UAV and station, without fading."""
        return np.array(self._each("gainsDb"), np.float64).reshape(-1, len(self.run.capacities))

    @cached_property
    def ground_sinr_db(self) -> Floats:
        return np.array(self.message["groundSinrDb"], np.float64)

    @cached_property
    def station_loads(self) -> Floats | None:
        """The share of each station's grant that the UAVs hold; None without a scheduler."""
        return np.array(self.message["stationLoads"], np.float64) if "stationLoads" in self.message else None

    @cached_property
    def channels(self) -> list[NDArray[np.complex128]]:
        """For each station, the small-scale estimates by user and antenna. The ground users come first."""
        if "snapshot" not in self.message:
            raise RuntimeError("The channels are sent only to a controller that asks for them with channels=True.")
        stations = zip(self.message["snapshot"]["channels"], self.run.message["stations"])
        return [np.reshape(users, (-1, station["antennas"], 2)) @ np.array([1, 1j]) for users, station in stations]

    def within_capacity(self, stations: ArrayLike) -> Integers:
        """The same stations, but a UAV that would overfill one takes the strongest with room. Earlier UAVs keep theirs."""
        fitted = np.array(stations, np.int64)
        room = self.run.capacities.copy()
        if fitted.shape != self.uavs.shape or ((fitted < 0) | (fitted >= len(room))).any():
            raise ValueError(f"{fitted.tolist()} does not give {len(self.uavs)} UAVs a station each from 0 to {len(room) - 1}.")

        displaced = []
        for uav, station in enumerate(fitted.tolist()):
            if room[station] > 0:
                room[station] -= 1
            else:
                displaced.append(uav)
        for uav in displaced:
            fitted[uav] = np.where(room > 0, self.gains_db[uav], -np.inf).argmax()
            room[fitted[uav]] -= 1
        return fitted

    def evaluate(self, candidates: Iterable[Decision]) -> list[Score]:
        """Scores each candidate: a list of stations, or a dict with stations and levels_db. Only while you decide."""
        scores = self._ask({"evaluate": [as_answer(candidate) for candidate in candidates]})["scores"]
        return [
            Score(
                score["minRate"],
                np.array(score["uavSinrDb"], np.float64),
                np.array(score["groundSinrDb"], np.float64),
                score.get("minKbps"),
            )
            for score in scores
        ]

    def _each(self, field: str) -> list[Any]:
        return [uav[field] for uav in self.message["uavs"]]
