"""How the luminance of a white screen varies within a refresh, and how visible that is."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from panelsim.analysis.datasheet.grey_steps import steadied
from panelsim.analysis.datasheet.photometer import MIDDLE, Photometer, moments_between_switches
from panelsim.common.colorimetry import Floats
from panelsim.panel.pulses import Pulses
from panelsim.settings import Panel
from panelsim.settings.sections.timing import PULSED
from panelsim.simulator import Simulator
from panelsim.source import Frame

_WHITE = Frame(np.full((1, 1, 3), 255, np.uint8))
_SAMPLING_HZ = 1e6  # at least, for the harmonics: twenty times the fastest PWM
_SVM_UP_TO_HZ, _SVM_EXPONENT = 2000, 3.7
_NOISE_PERCENT = 0.05  # of single precision
_SHORTEST = 5e-4  # of a pulse: in less time, there is more rounding than light


@dataclass(frozen=True, eq=False)
class Flicker:
    """One refresh, of which all are alike."""

    time_ms: Floats  # from 0 to its end
    luminance: Floats  # between those times, over its mean
    pwm_hz: float = 0.0

    def figures(self) -> dict[str, float]:
        low, high = self.luminance.min(), self.luminance.max()
        percent = float(100 * (high - low) / (high + low))
        if percent < _NOISE_PERCENT:
            return {"flicker_percent": 0.0, "flicker_hz": math.nan, "svm": 0.0, "ieee_1789_ratio": 0.0}

        hz, amplitudes = self._harmonics()
        main = int(amplitudes.argmax())
        # A slow ripple is a risk of its own, however fast the pulses that carry it.
        percents = np.append(np.minimum(100 * amplitudes[:main], percent), percent)
        is_pwm = abs(hz[main] - self.pwm_hz) < 0.99 * hz[0]  # which need be no multiple of the refresh rate
        return {
            "flicker_percent": percent,
            "flicker_hz": self.pwm_hz if is_pwm else float(hz[main]),
            "svm": stroboscopic_visibility(hz, amplitudes),
            "ieee_1789_ratio": float((percents / low_risk_percent(hz[: main + 1])).max()),
        }

    def _harmonics(self) -> tuple[Floats, Floats]:
        """Frequencies, and amplitudes over the mean."""
        refresh_ms = self.time_ms[-1]
        samples = 1 << math.ceil(math.log2(_SAMPLING_HZ * refresh_ms / 1000))
        so_far = np.append(0, np.cumsum(self.luminance * np.diff(self.time_ms)))
        even = np.diff(np.interp(np.linspace(0, refresh_ms, samples + 1), self.time_ms, so_far))
        amplitudes = 2 * abs(np.fft.rfft(even)[1:]) / so_far[-1]
        return (np.arange(1, len(amplitudes) + 1) * 1000 / refresh_ms).round(6), amplitudes


def measure_flicker(panel: Panel) -> Flicker:
    refresh_ms = 1000 / panel.panel.refresh_hz
    steady = Flicker(np.array([0, refresh_ms]), np.ones(1))
    if panel.subframes == 1 and not PULSED(panel):
        return steady

    with Simulator(steadied(panel), _WHITE.size) as screen:  # whose shaders the steps between greys have too
        screen.settle(_WHITE)
        trace = Photometer(screen.pipeline, moments_between_switches(panel, 64, at_least=4), [MIDDLE]).read()
    times, so_far = trace.time.ravel(), trace.light.ravel().cumsum()
    if so_far[-1] <= 0:
        return steady
    kept = _far_enough_apart(times, _SHORTEST * Pulses.of(panel).width / panel.subframes)
    times, so_far = (np.append(0, each[kept]) for each in (times, so_far))
    luminance = (np.diff(so_far) / np.diff(times)).clip(min=0) / so_far[-1]
    return Flicker(times / times[-1] * refresh_ms, luminance, panel.timing.pwm_hz if PULSED(panel) else 0.0)


def _far_enough_apart(times: Floats, shortest: float) -> NDArray[np.intp]:
    """Places among the times. A run of short steps, such as a brief gap in the light, becomes one step."""
    is_long = np.diff(times, prepend=0, append=np.inf) > shortest
    ends = np.flatnonzero(is_long[:-1] | is_long[1:])
    return ends[np.diff(times[ends], prepend=0) > shortest]


def stroboscopic_visibility(hz: Floats, amplitudes: Floats) -> float:
    """SVM, in which 1 is just visible."""
    hz, amplitudes = hz[hz <= _SVM_UP_TO_HZ], amplitudes[hz <= _SVM_UP_TO_HZ]
    thresholds = 1 / (1 + np.exp(-0.00518 * (hz - 306.6))) + 20 * np.exp(-hz / 10)
    return float(np.sum((amplitudes / thresholds) ** _SVM_EXPONENT) ** (1 / _SVM_EXPONENT))


def low_risk_percent(hz: Floats) -> Floats:
    """The flicker below which the risk is low, as in IEEE 1789."""
    return np.select([hz < 90, hz <= 1250], [0.025 * hz, 0.08 * hz], np.inf)
