"""An observation in the fixed shapes that a learner needs: a row for each UAV of the fleet, flying or not."""

from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from ._observation import Observation, RunInfo

Features = dict[str, NDArray[np.float32]]

_LOWEST_GAIN_DB = -200.0
_WIDEST_SINR_DB = 60.0
_FARTHEST_M = 1e7
_FASTEST_MPS = 1e4


class FeatureLayout:
    def __init__(self, run: RunInfo) -> None:
        uav_count, station_count = len(run.uav_names), len(run.capacities)
        longest_s = run.duration_s or 1e9

        # The shape, the bounds, and the value of a UAV that is not flying.
        self._fields: dict[str, tuple[tuple[int, ...], float, float, float]] = {
            "flying": ((uav_count,), 0, 1, 0),
            "position_m": ((uav_count, 3), -_FARTHEST_M, _FARTHEST_M, 0),
            "velocity_mps": ((uav_count, 3), -_FASTEST_MPS, _FASTEST_MPS, 0),
            "serving": ((uav_count, station_count), 0, 1, 0),
            "gains_db": ((uav_count, station_count), _LOWEST_GAIN_DB, 0, _LOWEST_GAIN_DB),
            "level_db": ((uav_count,), -_WIDEST_SINR_DB, _WIDEST_SINR_DB, 0),
            "sinr_db": ((uav_count,), -_WIDEST_SINR_DB, _WIDEST_SINR_DB, -_WIDEST_SINR_DB),
            "time_s": ((1,), 0, longest_s, 0),
            "since_update_s": ((1,), 0, longest_s, 0),
        }
        if run.message["groundUsers"] > 0:
            self._fields["ground_sinr_db"] = ((run.message["groundUsers"],), -_WIDEST_SINR_DB, _WIDEST_SINR_DB, 0)

        # One array for all, since a step's time goes into the number of NumPy calls.
        sizes = [int(np.prod(shape)) for shape, *_ in self._fields.values()]
        ends = np.cumsum(sizes).tolist()
        self._places = [
            (name, slice(end - size, end), self._fields[name][0]) for name, size, end in zip(self._fields, sizes, ends)
        ]
        bounds = np.array([field[1:] for field in self._fields.values()], np.float32)
        self._low, self._high, self._blank = np.repeat(bounds, sizes, axis=0).T.copy()

    def space(self) -> spaces.Dict:
        boxes: dict[str, spaces.Space[Any]] = {
            name: spaces.Box(low, high, shape, np.float32) for name, (shape, low, high, _) in self._fields.items()
        }
        return spaces.Dict(boxes)

    def fill(self, seen: Observation, time_s: float, updated_at_s: float) -> Features:
        values = self._blank.copy()
        features = {name: values[place].reshape(shape) for name, place, shape in self._places}
        for uav in seen.message["uavs"]:
            row = uav["uav"]
            features["flying"][row] = 1
            features["position_m"][row] = uav["position"]
            features["velocity_mps"][row] = uav["velocity"]
            features["gains_db"][row] = uav["gainsDb"]
            features["level_db"][row] = uav["levelDb"]
            if uav["station"] is not None:
                features["serving"][row, uav["station"]] = 1
            if uav["sinrDb"] is not None:
                features["sinr_db"][row] = uav["sinrDb"]

        features["time_s"][0] = time_s
        features["since_update_s"][0] = time_s - updated_at_s
        if "ground_sinr_db" in features:
            features["ground_sinr_db"][:] = seen.message["groundSinrDb"]
        np.minimum(np.maximum(values, self._low, out=values), self._high, out=values)
        return features
