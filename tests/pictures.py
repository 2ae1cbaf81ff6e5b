"""Frames for tests, and short cuts to simulate them."""

import functools

import numpy as np

from panelsim import Simulator, load_panel, open_source


def flat(color, size=(8, 8)):
    return np.full((size[1], size[0], 3), color, np.uint8)


def noise(size, seed=0, dtype=np.uint8):
    return np.random.default_rng(seed).integers(0, np.iinfo(dtype).max, (size[1], size[0], 3), dtype, True)


@functools.cache
def photo(scene, size=(96, 54), refresh=90):
    """From the demo's scenes: 0 is neutral, 1 saturated, 2 mixed, 3 dark with highlights."""
    with open_source("demo", size) as demo:
        return next(demo.refreshes(60, 180 * scene + refresh)).pixels[..., :3]


def simulator(preset, frame, settings=None):
    return Simulator(load_panel(preset, settings), frame.shape[1::-1])


def settled(preset, frame, settings=None, read=Simulator.light):
    with simulator(preset, frame, settings) as sim:
        sim.settle(frame)
        return read(sim)


def trace(preset, frames, read, settings=None):
    """What `read` gives after each refresh."""
    with simulator(preset, frames[0], settings) as sim:
        return np.array([sim.step(frame) or read(sim) for frame in frames])


def write_csv(path, rows):
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return str(path)
