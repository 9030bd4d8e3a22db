"""Each UAV takes its strongest station: mobilitysim run --controller "python3 examples/strongest.py" """

import mobilitysim


def strongest(seen: mobilitysim.Observation) -> dict[str, object]:
    stations = seen.gains_db.argmax(axis=1)
    return {"stations": seen.within_capacity(stations)}


if __name__ == "__main__":
    mobilitysim.control(strongest)
