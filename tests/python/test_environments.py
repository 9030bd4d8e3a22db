import os
import pathlib
import runpy
import sys
import warnings

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env, data_equivalence

import mobilitysim

# Two places at each station, and a UAV that starts late, so that actions overfill and the fleet changes.
CROWDED = {"Network:Antennas": 6, "Simulation:Duration": 10, "Optimizer:Period": 1}
FLIGHT = "uav,time_s,x_m,y_m,z_m\n" + "".join(f"{uav},{uav},0,0,100\n{uav},12,{50 * uav},99,100\n" for uav in range(4))


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    flight = tmp_path_factory.mktemp("flight") / "flight.csv"
    flight.write_text(FLIGHT)
    with gymnasium.make("MobilitySim-v0", flight=flight, settings=CROWDED, powers=True) as env:
        yield env


def episode(env, seed, act):
    steps = [env.reset(seed=seed)]
    while len(steps) == 1 or not steps[-1][3]:
        steps.append(env.step(act()))
    return steps


def random_episode(env, seed):
    env.action_space.seed(0)
    return episode(env, seed, env.action_space.sample)


@pytest.mark.parametrize("name", ["MobilitySim-v0", "MobilitySimTrigger-v0"])
def test_gymnasiums_checker_passes_without_a_warning(name):
    with gymnasium.make(name) as env, warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env.unwrapped)


def test_under_pilots_a_long_sounding_period_earns_less():
    def earned(period):
        settings = {"Csi:Source": "pilots", "Csi:Period": period, "Simulation:Duration": 4}
        with gymnasium.make("MobilitySimTrigger-v0", settings=settings) as env:
            return sum(step[1] for step in episode(env, 1, lambda: 0)[1:])

    assert 0 < earned("100ms") < earned("5ms")


def test_a_seed_repeats_its_episode_and_any_action_is_mended(crowded):
    first, other, again = (random_episode(crowded, seed) for seed in (3, 4, 3))

    assert data_equivalence(first, again, exact=True) and not data_equivalence(first, other)
    assert len(first) == 11 and [step[2] for step in first[1:]] == [False] * 9 + [True]
    assert {step[4]["mended"] for step in first[1:] + other[1:]} == {True, False}
    assert all(step[0] in crowded.observation_space and step[0]["serving"].sum(axis=0).max() <= 2 for step in first)
    assert [step[0]["flying"].sum() for step in first[:5]] == [1, 2, 3, 4, 4]


def test_the_rewards_add_up_to_the_runs_summary(crowded):
    steps = random_episode(crowded, 5)[1:]

    summary = steps[-1][4]["summary"]
    assert summary["groundHarm"] > 0
    assert np.mean([step[1] for step in steps]) == pytest.approx(summary["meanMinUavRate"] - 10 * summary["groundHarm"])
    with pytest.raises(gymnasium.error.ResetNeeded):
        crowded.step(crowded.action_space.sample())


def test_a_killed_simulator_is_an_error_and_the_next_reset_starts_another(crowded):
    before = random_episode(crowded, 3)
    crowded.reset()
    crowded.unwrapped._server._process.kill()

    with pytest.raises((mobilitysim.SimulatorError, gymnasium.error.ResetNeeded)):
        crowded.step(crowded.action_space.sample())
    assert data_equivalence(random_episode(crowded, 3), before, exact=True)


def test_a_vector_of_processes_flies_the_same_episodes_as_the_command_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = {"Simulation:Duration": 6, "Simulation:Seed": 3}
    envs = gymnasium.make_vec("MobilitySimTrigger-v0", 2, vectorization_mode="async", settings=settings, harm_price=0)
    unseeded = envs.reset()[1]["seed"]
    envs.reset(seed=[7, 7])

    steps = [envs.step(np.array([1, 0])) for _ in range(5)]
    envs.close()

    assert os.listdir() == [] and unseeded[0] != unseeded[1]
    assert [step[3].all() for step in steps] == [False, False, True, False, False]
    assert steps[2][4]["summary"]["updates"].tolist() == [3, 0]
    rate = mobilitysim.run(settings=settings, seed=7).summary["meanMinUavRate"]
    assert np.mean([step[1][0] for step in steps[:3]]) == pytest.approx(rate - 0.1)


def test_a_step_between_two_rows_keeps_the_rate_before_it():
    settings = {"Simulation:Duration": 5, "Optimizer:Period": 0.11, "Optimizer:Phase": "random", "Simulation:Seed": 9}
    with gymnasium.make("MobilitySimTrigger-v0", settings=settings) as env:
        assert env.reset()[1]["seed"] == 9
        assert min(step[4]["mean_min_rate"] for step in episode(env, 1, lambda: 1)[2:]) > 0


@pytest.mark.filterwarnings("ignore:.*render_mode")
@pytest.mark.parametrize("caught", [TypeError, ValueError])
def test_a_request_for_pictures_is_refused_so_that_a_trainer_tries_again_without(caught):
    with pytest.raises(caught, match="do not render"):
        gymnasium.make("MobilitySim-v0", render_mode="rgb_array")


def test_a_bad_setting_is_the_simulators_message():
    with pytest.raises(mobilitysim.SimulatorError, match="did you mean 'Optimizer:Period'"):
        gymnasium.make("MobilitySim-v0", settings={"Optimizer:Perod": 1})


def test_the_learner_meets_a_fixed_period_with_as_many_updates(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["learn_when.py", "1", "3"])

    names = runpy.run_path(str(pathlib.Path(__file__).parents[2] / "examples" / "learn_when.py"))
    names["env"].close()

    assert names["mean"].any()
    assert names["own"][:, 3].tolist() == names["fixed"][:, 3].tolist()


def test_under_a_scheduler_crowding_a_cell_shows_in_the_loads_the_scores_and_the_reward():
    settings = {"Simulation:Duration": 2, "Optimizer:Period": 1, "Radio:Standard": "lte", "Carrier:Load": 0}
    with gymnasium.make("MobilitySimTrigger-v0", settings={**settings, "Optimizer:Solver": "nearest"}) as env:
        env.reset(seed=1)
        assert env.unwrapped.seen.station_loads.tolist() == [0, 0, 0]
        info = env.step(1)[4]
        seen = env.unwrapped.seen
        (crowded,) = seen.evaluate([[0] * 4])

    assert seen.station_loads.tolist() == pytest.approx([float(station in seen.stations) for station in range(3)])
    assert crowded.min_kbps == pytest.approx(crowded.min_rate_bps_hz * 180 * 45 / 4)
    assert info["mean_min_rate"] == pytest.approx(seen.since["meanMinKbps"] / (180 * 45))
    assert info["mean_min_rate"] < 0.9 * seen.since["meanMinRate"]
