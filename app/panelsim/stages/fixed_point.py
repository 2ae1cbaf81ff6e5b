"""The controller in integers, from input to codes. Its tables and constants are made here, in float64."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from panelsim.common.colorimetry import Floats, convert_primaries
from panelsim.errors import PanelsimError
from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.settings.sections.controller import FIXED_POINT
from panelsim.stages.control import Control
from panelsim.stages.dither import dither_bits
from panelsim.stages.stage import Stage

Table = NDArray[np.int64]

INPUT_CODES = 1 << 16  # the 8-bit code c is the 16-bit code 257 c
_TABLE_WIDTH = 256  # of a texture
_ONE = 1 << 16  # of the constants that multiply a pixel
_MATRIX_ONE = 1 << 12
_LARGEST_MATRIX_ROW = 7.9  # beyond it, a sum of products would not fit 32 bits


class FixedPoint(Stage):
    needs = FIXED_POINT

    def inputs(self) -> Inputs:
        panel, controller = self.panel, self.panel.controller
        return {
            "linear_bits": controller.linear_bits,
            "gain_bits": controller.gain_bits,
            "primaries_rows": self._matrix(),
            **(self._rgbw_constants() if panel.has_white else {}),
        }

    def tables(self) -> dict[str, Table]:
        """Every table that the controller looks up, by name."""
        panel, full = self.panel, (1 << self.panel.controller.linear_bits) - 1
        light = (np.arange(INPUT_CODES) / (INPUT_CODES - 1)) ** panel.input_gamma
        curves = [
            light,
            *(self._boosted(light, level) for level in panel.backlight.boost_levels if panel.boosts),
        ]
        fine_top = panel.top_code << dither_bits(panel)
        tables = {
            "linear": _rounded(np.concatenate(curves) * full),
            "encoding": _rounded((np.arange(full + 1) / full) ** (1 / panel.panel.gamma) * fine_top),
        }
        if panel.gain_method == "achromatic":
            gains = 1 + (self.optics.max_gain - 1) * (np.arange(257) / 256) ** panel.gain.exponent
            tables["achromatic"] = np.minimum(_rounded(gains * self._unit_gain), self._highest_gain)
        if panel.has_white and panel.rgbw.overflow == "to-white":
            steps = np.arange(math.ceil(256 * self.optics.max_gain) + 1)
            tables["reciprocal"] = np.minimum(512 * _ONE // (2 * steps + 1), _ONE)
        return tables

    def upload(self, passes: Passes) -> None:
        for name, table in self.tables().items():
            rows = np.pad(table, (0, -len(table) % _TABLE_WIDTH)).reshape(-1, _TABLE_WIDTH)
            passes.inputs[f"{name}_table"] = passes.targets.table(f"{name} table", rows)

    def first_control(self, control: Control) -> Control:
        return replace(control, gain=self._whole_gain(control.gain) / self._unit_gain)

    @property
    def _unit_gain(self) -> int:
        return 1 << self.panel.controller.gain_bits

    @property
    def _highest_gain(self) -> int:
        return int(_truncated(self.optics.max_gain * self._unit_gain))

    def _whole_gain(self, gain: float) -> int:
        return int(np.clip(_rounded(gain * self._unit_gain), self._unit_gain, self._highest_gain))

    def _rgbw_constants(self) -> Inputs:
        """Both α and its inverse are rounded down, so that W never takes more than a channel has."""
        panel, alpha = self.panel, self.optics.alpha
        return {
            "whole_alpha": _truncated(_ONE * alpha),
            "inverse_alpha": _truncated(_ONE / alpha),
            "whole_weights": _truncated(_ONE * np.array(panel.rgbw.overflow_weights)),
            "whole_ratio": _rounded(256 * panel.gain.achromatic_ratio),
            "whole_fixed_gain": self._whole_gain(panel.gain.value),
            "highest_gain": self._highest_gain,
        }

    def _matrix(self) -> Table:
        matrix = self.optics.from_srgb @ convert_primaries(self.primaries, "srgb")
        if abs(matrix).sum(axis=1).max() > _LARGEST_MATRIX_ROW:
            raise PanelsimError(
                f"{self.panel.name}: controller.arithmetic=fixed cannot convert to so small a gamut"
            )
        return _rounded(matrix * _MATRIX_ONE)

    def _boosted(self, light: Floats, level: float) -> Floats:
        knee = self.panel.backlight.dark_below**self.panel.input_gamma
        return np.asarray((light + (level - 1) * (np.maximum(light - knee, 0) / (1 - knee)) ** 2) / level)


def _rounded(values: Floats | float) -> Table:
    return np.asarray(np.floor(values + 0.5), np.int64)


def _truncated(values: Floats | float) -> Table:
    """An α of 1 comes out of its matrices as 0.9999999999999999."""
    return np.asarray(np.floor(values + 1e-6), np.int64)
