"""Learns when to re-optimise, and meets a fixed period with as many updates: python3 learn_when.py [ROUNDS TEST_SEEDS]"""

import sys
from collections.abc import Callable

import gymnasium
import numpy as np

import mobilitysim  # noqa: F401 (registers the environments)

Seen = dict[str, np.ndarray]
rounds, test_seeds = map(int, sys.argv[1:] or ["12", "100"])
STEP_S, DURATION_S = 0.5, 60
env = gymnasium.make("MobilitySimTrigger-v0", settings={"Optimizer:Period": STEP_S}, update_price=0.5)
random = np.random.default_rng(0)


def fly(seed: int, updates: Callable[[Seen], bool]) -> np.ndarray:
    """The mean reward, the least rate, the harm in per cent, and the number of updates. The first step always updates."""
    (seen, _), rewards, is_over = env.reset(seed=seed), [], False
    while not is_over:
        seen, reward, _, is_over, info = env.step(int(not rewards or updates(seen)))
        rewards.append(float(reward))
    totals = info["summary"]
    return np.array([np.mean(rewards), totals["meanMinUavRate"], 100 * totals["groundHarm"], totals["updates"]])


def learned(weights: np.ndarray) -> Callable[[Seen], bool]:
    def updates(seen: Seen) -> bool:
        behind_db = seen["gains_db"].max(axis=1) - (seen["gains_db"] * seen["serving"]).sum(axis=1)
        signs = [seen["since_update_s"][0], behind_db.max(), seen["sinr_db"].min(), seen["ground_sinr_db"].min()]
        return bool(weights[0] + weights[1:] @ signs / 5 > 0)
    return updates


def periodic(count: float, phase: float) -> Callable[[Seen], bool]:
    """After the first, count - 1 updates at even gaps."""
    times_s = STEP_S + (np.arange(count - 1) + phase) * (DURATION_S - STEP_S) / max(1, count - 1)
    return lambda seen: bool(seen["time_s"][0] // STEP_S in times_s // STEP_S)


# The cross-entropy method: try weights around a mean, and move it to the best quarter. Each round has new seeds.
mean, spread = np.zeros(5), np.ones(5)
for turn in range(rounds):
    tried = mean + spread * random.standard_normal((24, 5))
    scores = [sum(fly(seed, learned(weights))[0] for seed in range(3 * turn, 3 * turn + 3)) for weights in tried]
    best = tried[np.argsort(scores)[-6:]]
    mean, spread = best.mean(axis=0), best.std(axis=0) + 0.05

seeds = range(1_000_000, 1_000_000 + test_seeds)
own = np.array([fly(seed, learned(mean)) for seed in seeds])
fixed = np.array([fly(seed, periodic(count, random.random())) for seed, count in zip(seeds, own[:, 3])])
margins = 1.96 * (own - fixed).std(axis=0, ddof=1) / np.sqrt(test_seeds)
print(f"{test_seeds} new seeds      learned   fixed   difference (95 %)")
for name, ours, theirs, margin in zip(["reward", "least rate", "harm, %", "updates"], own.mean(0), fixed.mean(0), margins):
    print(f"{name:<16} {ours:9.3f} {theirs:7.3f}   {ours - theirs:+.3f} ± {margin:.3f}")
