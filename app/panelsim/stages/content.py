"""The frame as light, in the panel's own primaries."""

from panelsim.common.colorimetry import MONITOR_GAMMA, convert_primaries
from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.panel.reach import nominal_nits
from panelsim.stages.stage import Stage


class Content(Stage):
    def defines(self) -> Defines:
        panel = self.panel
        return {
            **gamma_defines(panel.panel.gamma),
            "OWN_GAMMA": self._gamma != panel.panel.gamma,
            "NATIVE_HDR": self.top_nits is not None,
            "MAPS_PRIMARIES": panel.has_own_colors or self.primaries != "srgb",
        }

    def inputs(self) -> Inputs:
        to_srgb = convert_primaries(self.primaries, "srgb")
        return {
            "gamma": self.panel.panel.gamma,
            "content_gamma": self._gamma,
            "content_peak": self.top_nits / nominal_nits(self.panel, self.optics) if self.top_nits else 1.0,
            "content_to_srgb": to_srgb,
            "content_to_panel": self.optics.from_srgb @ to_srgb,
        }

    @property
    def _gamma(self) -> float:
        return MONITOR_GAMMA if self.top_nits else self.panel.input_gamma


def gamma_defines(gamma: float) -> Defines:
    return {"STANDARD_GAMMA": gamma == 2.2}


def quad_defines(passes: Passes) -> Defines:
    """For the few passes that include source/quads.glsl, so that no other is compiled twice."""
    quads = passes.inputs["content_quads"]
    return {"QUAD_CHANNELS": quads.components if quads else 0}
