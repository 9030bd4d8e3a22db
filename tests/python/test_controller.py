import io
import json
import os
import subprocess
import sys

import numpy as np
import pytest

import mobilitysim
from mobilitysim._controller import converse, greeting
from mobilitysim._lines import Lines
from mobilitysim._simulator import flag_arguments, scenario_arguments, simulator

START = {
    "type": "start", "seed": 1, "periodS": 2, "durationS": 4, "solver": "exact", "uavs": ["a", "b", "c"], "groundTargetDb": 0,
    "tickS": 0.1,
    "stations": [{"position": [0, 0, 25], "antennas": 2, "capacity": capacity} for capacity in (1, 1, 2)],
    "levelRangeDb": [-30, 20], "heightRangeM": [100, 300],
}
UAV = {"position": [0, 0, 100], "velocity": [0, 0, 0], "station": None, "levelDb": 0, "sinrDb": None, "gainsDb": [-60, -70, -80]}
DECIDE = {
    "type": "decide", "timeS": 0, "cause": "start", "since": None, "groundSinrDb": [],
    "uavs": [{**UAV, "uav": uav, "name": "abc"[uav]} for uav in range(3)],
}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lines_of(*messages):
    return "".join(json.dumps(message) + "\n" for message in messages).encode()


def answers_to(decide, *messages):
    answers = io.BytesIO()
    converse(Lines(io.BytesIO(lines_of(*messages)), answers), decide, {})
    return [json.loads(line) for line in answers.getvalue().splitlines()]


def test_a_function_may_answer_with_arrays_a_dict_or_none_and_its_memory_lasts_one_run():
    def decide(seen):
        seen.memory["count"] = seen.memory.get("count", 0) + 1
        return [seen.within_capacity([0, 0, 1]), {"levels_db": np.float32([1, 2, 3])}, None][seen.memory["count"] - 1]

    answers = answers_to(decide, START, DECIDE, DECIDE, DECIDE, {"type": "end"}, START, DECIDE)

    assert answers == [{}, {"stations": [0, 2, 1]}, {"levelsDb": [1, 2, 3]}, {}, {}, {"stations": [0, 2, 1]}]


def test_the_stations_in_force_can_be_handed_back_but_no_nan():
    assert answers_to(lambda seen: seen.stations, START, DECIDE)[1] == {"stations": [None] * 3}
    with pytest.raises(ValueError, match="cannot hold NaN.*levelsDb"):
        answers_to(lambda seen: {"levels_db": -seen.sinr_db}, START, DECIDE)


def test_a_function_named_like_a_solver_still_gets_a_name():
    def nearest(seen):
        pass

    assert [greeting(function, None, False)["name"] for function in (nearest, lambda seen: None)] == ["own nearest", "own"]


def test_what_a_controller_prints_stays_out_of_its_answers(monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    program = "import mobilitysim, os; print('early'); mobilitysim.control(lambda seen: os.write(1, b'late') and None)"

    done = subprocess.run([sys.executable, "-c", program], input=lines_of(START, DECIDE), capture_output=True, check=True)

    assert done.stdout == b'{"name": "own", "channels": false}\n{}\n'
    assert b"early" in done.stderr and b"late" in done.stderr


def test_values_become_arguments():
    flags = dict(periods=np.array([1, 2]), vary={"latency": [0, "1s"]}, track=["a", "b"], from_=3, force=True, to=None)

    assert flag_arguments(flags) == ["--periods=1,2", "--vary=latency=0,1s", "--track=a", "--track=b", "--from=3", "--force"]
    assert scenario_arguments("-a.csv", {"A": {"B": [True]}}) == ["./-a.csv", "--set", "A:B=null", "--set", "A:B:0=true"]


def test_a_notebooks_function_runs_with_channels_and_scores():
    promised = []

    def best_single_station(seen):
        assert [channel.shape for channel in seen.channels] == [(16, 8)] * 3
        rates = [score.min_rate_bps_hz for score in seen.evaluate([station] * 4 for station in range(3))]
        promised.append(max(rates))
        return [np.argmax(rates)] * 4

    result = mobilitysim.run(controller=best_single_station, channels=True, duration=3, settings={"Optimizer:Period": 1})

    assert len(result.timeline) == 120 and set(result.timeline.uav) == {"0", "1", "2", "3"}
    assert result.updates.promised_rate_bps_hz.tolist() == pytest.approx(promised, abs=1e-4)


def test_a_notebooks_function_gets_its_curve():
    result = mobilitysim.sweep(controller=lambda seen: seen.gains_db.argmax(axis=1), periods=[1, 2], seeds=2, duration=3)

    curves = result.sweep.pivot(index="period_s", columns="solver", values="mean_min_rate")
    assert curves.shape == (2, 2) and curves["own"].equals(curves["nearest"])
    assert len(result.runs) == 8


def test_a_dict_of_functions_meets_the_same_channels():
    def by_rank(rank):
        return lambda seen: seen.within_capacity((-seen.gains_db).argsort(axis=1)[:, rank])

    rules = {"second best": by_rank(1), "strongest": by_rank(0), "again": by_rank(0)}
    result = mobilitysim.sweep(controller=rules, solvers=["own"], periods=[1], seeds=2, duration=2)

    rates = result.runs.pivot(index="seed", columns="solver", values="mean_min_rate")
    assert rates["again"].equals(rates["strongest"]) and not rates["second best"].equals(rates["strongest"])
    assert [value["value"] for value in result.summary["controllers"]["values"]] == list(rules)


def test_a_function_flies_on_a_radio_map(tmp_path):
    places = [(x, y) for x in range(0, 600, 30) for y in range(0, 300, 30)]
    rows = [f"{x},{y},80,{cell},{90 + abs(x - at) / 20}" for x, y in places for cell, at in [("west", 0), ("east", 600)]]
    (tmp_path / "grid.csv").write_text("\n".join(["x_m,y_m,z_m,cell,path_loss_db", *rows]))
    (tmp_path / "flight.csv").write_text("time_s,x_m,y_m,z_m\n0,0,100,80\n10,570,100,80\n")
    subprocess.run([*simulator(), "map", tmp_path / "grid.csv", "--out", tmp_path / "map"], check=True, capture_output=True)

    result = mobilitysim.run(tmp_path / "flight.csv", map=tmp_path / "map", controller=lambda seen: seen.gains_db.argmax(axis=1))

    assert result.timeline.station_name.iloc[[0, -1]].tolist() == ["west", "east"]
    assert result.summary["mapCoveredFraction"] == 1


def test_a_tuning_gives_its_candidates_and_curve():
    result = mobilitysim.tune(duration=1, seeds=5, solver="exact", power="fixed", brief=True)

    assert result.candidates.solver.tolist() == ["a3", "exact"]
    assert (result.curve["rate.mean"] > 0).all() and result.verdict


def test_the_functions_own_exception_and_the_simulators_refusal_are_raised():
    with pytest.raises(ZeroDivisionError):
        mobilitysim.run(controller=lambda seen: 1 / 0, out="failed")
    with pytest.raises(mobilitysim.SimulatorError, match="^none.csv: no such file"):
        mobilitysim.run("none.csv")

    assert os.listdir("results") == []


@pytest.mark.skipif(os.name != "posix", reason="The guard is a shell.")
def test_a_killed_python_stops_its_simulator(tmp_path, monkeypatch):
    # The stand-in's message passes through Python, which by then waits for it. Its trap tells how it was stopped.
    (tmp_path / "stand-in.sh").write_text(
        "exec 3>fate; trap 'echo asked >&3; exit' TERM; echo running >&2; for turn in $(seq 300); do sleep 0.1; done"
    )
    os.mkfifo("fate")
    monkeypatch.setenv("MOBILITYSIM", "sh stand-in.sh")

    with subprocess.Popen([sys.executable, "-c", "import mobilitysim; mobilitysim.sweep()"], stderr=subprocess.PIPE) as python:
        with open("fate") as fate:
            assert python.stderr.readline() == b"running\n"
            python.kill()
            assert fate.read() == "asked\n"


@pytest.mark.parametrize("named", ["", "/no/such/mobilitysim"])
def test_a_missing_simulator_is_reported_with_how_to_install_it(monkeypatch, named):
    monkeypatch.setenv("MOBILITYSIM", named)
    monkeypatch.setenv("PATH", "")

    with pytest.raises(mobilitysim.SimulatorNotFound, match="dotnet tool install"):
        mobilitysim.run()
