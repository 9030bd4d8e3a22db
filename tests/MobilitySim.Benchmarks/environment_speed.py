"""Steps and resets of both environments, beside a bare exchange of one line with another process."""

import subprocess
import time

import gymnasium
import numpy as np

import mobilitysim  # noqa: F401 (registers the environments)

EPISODES = 20


def bare_exchange_s() -> float:
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as echo:
        assert echo.stdin is not None and echo.stdout is not None
        started = time.perf_counter()
        for _ in range(10_000):
            echo.stdin.write(b"{}\n")
            echo.stdout.read(3)
        return (time.perf_counter() - started) / 10_000


def measure(name: str, **options: bool) -> None:
    """The first episode is left out of the rate, since the simulator compiles its code in it, but is shown."""
    with gymnasium.make(name, settings={"Optimizer:Period": "100ms"}, **options) as env:
        env.action_space.seed(0)
        actions = [env.action_space.sample() for _ in range(600)]
        resets_s, steps_s = [], []
        for seed in range(1 + EPISODES):
            started = time.perf_counter()
            env.reset(seed=seed)
            reset = time.perf_counter()
            for action in actions:
                env.step(action)
            resets_s.append(reset - started)
            steps_s.append((time.perf_counter() - reset) / len(actions))

    step_s = np.mean(steps_s[1:])
    print(
        f"{name}{' with powers' if options else ''}: {1 / step_s:,.0f} steps/s ({step_s / bare_exchange_s():.0f} bare exchanges "
        f"each); a reset takes {1e3 * np.median(resets_s[1:]):.1f} ms, at most {1e3 * max(resets_s[1:]):.1f}. "
        f"The first episode: {1 / steps_s[0]:,.0f} steps/s and {1e3 * resets_s[0]:.0f} ms."
    )


measure("MobilitySim-v0")
measure("MobilitySim-v0", powers=True)
measure("MobilitySimTrigger-v0")
