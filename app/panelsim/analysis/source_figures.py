"""From readings to figures, in memory that does not depend on how many there are."""

import math

import numpy as np

from panelsim.analysis.meter import Reading
from panelsim.analysis.pixel_sums import Differences
from panelsim.stages.control import Control

PERCENTILE = 99


class Steps:
    """The largest and the RMS of a series of steps."""

    def __init__(self) -> None:
        self.largest = 0.0
        self._count, self._squares = 0, 0.0

    def add(self, step: float) -> None:
        self.largest = max(self.largest, step)
        self._count += 1
        self._squares += step**2

    @property
    def rms(self) -> float:
        return math.sqrt(self._squares / max(self._count, 1))


class Tally:
    """One panel on one source."""

    def __init__(self) -> None:
        self.refreshes = 0
        self._sums = np.zeros(6)
        self._error, self._breakup = Differences(), Differences()
        self._gain_steps, self._backlight_steps = Steps(), Steps()
        self._cuts = 0
        self._before: Control | None = None

    def add(self, reading: Reading) -> dict[str, float | None]:
        """Count a refresh in, and return its own figures. A step is None where it is no flicker."""
        light, control = reading.light, reading.control
        gain_step = backlight_step = None
        if self._before and not control.scene_cut:  # the first frame counts as a cut too
            gain_step = abs(control.gain - self._before.gain)
            backlight_step = _backlight_step(self._before, control)
            self._gain_steps.add(gain_step)
            self._backlight_steps.add(backlight_step)
        scene_cut = int(reading.next_control.scene_cut and self.refreshes > 0)

        self.refreshes += 1
        self._before = control
        self._cuts += scene_cut
        self._error += light.error
        self._breakup += light.breakup
        self._sums += (
            *(control.gain, reading.power, light.clipped_percent),
            *(light.nits, light.reference_nits, reading.intended_ratio),
        )
        return {
            "gain": control.gain,
            "backlight_level": control.level,
            **_luminance(light.nits, light.reference_nits, reading.intended_ratio),
            "backlight_power": reading.power,
            "clipped_percent": light.clipped_percent,
            **_color(light.error, light.breakup),
            "gain_step": gain_step,
            "backlight_step": backlight_step,
            "scene_cut": scene_cut,
        }

    def summary(self) -> dict[str, float]:
        gain, power, clipped, nits, reference_nits, intended_ratio = self._sums / max(self.refreshes, 1)
        return {
            "mean_gain": gain,
            **_luminance(nits, reference_nits, intended_ratio),
            "backlight_power": power,
            "clipped_percent": clipped,
            **_color(self._error, self._breakup),
            "gain_step_max": self._gain_steps.largest,
            "gain_step_rms": self._gain_steps.rms,
            "backlight_step_max": self._backlight_steps.largest,
            "backlight_step_rms": self._backlight_steps.rms,
            "scene_cuts": self._cuts,
        }


def _backlight_step(before: Control, now: Control) -> float:
    """Of whichever light source moved most."""
    return float(abs(np.multiply(now.level, now.dimming) - np.multiply(before.level, before.dimming)).max())


def _luminance(nits: float, reference_nits: float, intended_ratio: float) -> dict[str, float]:
    """Black has no ratio of its own, so it takes the one that the darkest greys tend to."""
    ratio = nits / reference_nits if reference_nits > 0 else intended_ratio
    return {"luminance_nits": nits, "luminance_ratio": ratio}


def _color(error: Differences, breakup: Differences) -> dict[str, float]:
    return {
        "delta_e_mean": error.mean,
        "delta_e_p99": error.percentile(PERCENTILE),
        "breakup_mean": breakup.mean,
        "breakup_p99": breakup.percentile(PERCENTILE),
    }
