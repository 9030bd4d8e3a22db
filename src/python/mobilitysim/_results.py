"""What a command leaves in its folder, as data frames."""

import pathlib
from functools import cached_property
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ._simulator import Path

if TYPE_CHECKING:
    from pandas import DataFrame

# A name such as 007 or NA must stay as it is.
_TEXT_COLUMNS = {"uav": str, "solver": str, "station_name": str}


def _pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as lack:
        raise ImportError("The tables are pandas data frames: pip install pandas. The CSV files are in .folder.") from lack
    module: ModuleType = pandas
    return module


class Result:
    """`summary` is the content of summary.json, and `report` the page to open in a browser."""

    def __init__(self, folder: Path, summary: dict[str, Any]) -> None:
        self.folder = pathlib.Path(folder).absolute()
        self.summary = summary
        self.report = self.folder / "report.html"

    def __repr__(self) -> str:
        return f"<{type(self).__name__} in {self.folder}>"

    def table(self, name: str) -> "DataFrame":
        """Any CSV file of the folder, by its name without .csv."""
        return _pandas().read_csv(self.folder / f"{name}.csv", dtype=_TEXT_COLUMNS, keep_default_na=False, na_values=[""])


class RunResult(Result):
    @cached_property
    def timeline(self) -> "DataFrame":
        """A row for each UAV and tick."""
        return self.table("timeline")

    @cached_property
    def network(self) -> "DataFrame":
        """A row for each tick."""
        return self.table("network")

    @cached_property
    def updates(self) -> "DataFrame":
        return self.table("updates")

    @cached_property
    def events(self) -> "DataFrame":
        return self.table("events")


class SweepResult(Result):
    @cached_property
    def sweep(self) -> "DataFrame":
        """A row for each solver and period, with the means over the seeds."""
        return self.table("sweep")

    @cached_property
    def runs(self) -> "DataFrame":
        """The same for each seed."""
        return self.table("runs")


class TuneResult(Result):
    @property
    def verdict(self) -> str:
        return "\n".join(self.summary["text"][: self.summary["verdictParagraphs"]])

    @cached_property
    def candidates(self) -> "DataFrame":
        """A row for each controller that was compared, as it would be deployed."""
        return _pandas().json_normalize(self.summary["candidates"])

    @cached_property
    def curve(self) -> "DataFrame":
        """The optimiser's rate, or your controller's, at each period that was tried."""
        return _pandas().json_normalize(self.summary["curves"]["optimiserUpdates"] or [])
