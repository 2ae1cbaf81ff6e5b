"""Grey-to-grey times and overshoot, read off the simulated waveform as a photometer would."""

from dataclasses import dataclass

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.gl.target import read_texture
from panelsim.settings import Panel, with_settings
from panelsim.simulator import Simulator
from panelsim.source import Frame

LEVELS = (0, 32, 64, 96, 128, 160, 192, 224, 255)  # 8-bit greys of the source

_MARKS = (0.1, 0.9)  # of the step in light
_SAMPLES = 8192  # of one waveform, at most
_SMALLEST_STEP = 1e-7

# Only the crystal may change the light, and it must be driven to one place for the whole refresh.
_STEADY = {
    "backlight.control": "constant",
    "backlight.smoothing_ms": 0,
    "gain.smoothing_ms": 0,
    "sequence.data": "repeat",
    "dither.method": "off",
    "zones.grid": (),
}


@dataclass(frozen=True, eq=False)
class Transitions:
    """[from, to] over LEVELS. NaN where the light does not make the step, as on the diagonal."""

    time_ms: Floats
    overshoot_percent: Floats

    def figures(self) -> dict[str, float]:
        times, overshoots = (each[np.isfinite(each)] for each in (self.time_ms, self.overshoot_percent))
        return {
            "g2g_mean_ms": float(times.sum()) / max(len(times), 1),
            "g2g_max_ms": float(times.max(initial=0)),
            "overshoot_max_percent": float(overshoots.max(initial=0)),
        }


def measure_transitions(panel: Panel) -> Transitions:
    count = len(LEVELS)
    instant = np.where(np.eye(count), np.nan, 0.0)
    if not (panel.has_response or panel.has_overdrive):
        return Transitions(instant, instant)

    times, waveforms = _record(with_settings(panel, _STEADY))
    resting = waveforms[-1].diagonal()
    transitions = Transitions(*np.full((2, count, count), np.nan))
    for start, end in np.argwhere(abs(resting - resting[:, None]) > _SMALLEST_STEP):
        progress = (waveforms[:, start, end] - resting[start]) / (resting[end] - resting[start])
        first, last = (_crossing(times, progress, mark) for mark in _MARKS)
        transitions.time_ms[start, end] = last - first
        transitions.overshoot_percent[start, end] = 100 * max(progress.max() - 1, 0)
    return transitions


def _record(panel: Panel) -> tuple[Floats, Floats]:
    """Times in ms, and luminance as [time, from, to]. Each pixel of a one-row panel makes one transition."""
    greys = np.meshgrid(LEVELS, LEVELS, indexing="ij")
    before, after = (Frame(grey.reshape(1, -1, 1).repeat(3, axis=2).astype(np.uint8)) for grey in greys)
    with Simulator(panel, before.size) as simulator:
        pipeline = simulator.pipeline
        refreshes = pipeline.settling.from_another_frame
        subframes = refreshes * panel.subframes
        # Closest together just after the codes change, where a fast crystal does all its moving.
        moments = np.linspace(0, 1, np.clip(_SAMPLES // subframes, 2, 128)) ** 2
        row = pipeline.targets.texture("moments", (len(moments), 1), "f4", channels=1)
        row.write(moments.astype(np.float32).tobytes())
        size = (before.size[0], len(moments) * panel.subframes)
        waveform = pipeline.targets.texture("waveform", size, "f4", channels=1)

        simulator.settle(before)
        pieces = []
        for _ in range(refreshes):
            simulator.step(after)
            pipeline.draw("analysis/waveform.frag", [waveform], {"moments": row})
            pieces.append(read_texture(waveform))
    times = (np.arange(subframes)[:, None] + moments).ravel() * panel.subframe_ms
    return times, np.concatenate(pieces).reshape(-1, len(LEVELS), len(LEVELS)).astype(float)


def _crossing(times: Floats, progress: Floats, mark: float) -> float:
    """When the progress first reaches the mark; NaN if it never does."""
    index = int((progress >= mark).argmax())
    if progress[index] < mark:
        return np.nan
    around = slice(max(index - 1, 0), index + 1)
    return float(np.interp(mark, progress[around], times[around]))
