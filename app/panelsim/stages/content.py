"""The frame as light, in the panel's own primaries."""

from panelsim.common.colorimetry import convert_primaries
from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.stages.stage import Stage


class Content(Stage):
    def defines(self) -> Defines:
        panel = self.panel
        return {
            **gamma_defines(panel.panel.gamma),
            "OWN_GAMMA": panel.input_gamma != panel.panel.gamma,
            "MAPS_PRIMARIES": panel.has_own_colors or self.primaries != "srgb",
        }

    def inputs(self) -> Inputs:
        to_srgb = convert_primaries(self.primaries, "srgb")
        return {
            "gamma": self.panel.panel.gamma,
            "content_gamma": self.panel.input_gamma,
            "content_to_srgb": to_srgb,
            "content_to_panel": self.optics.from_srgb @ to_srgb,
        }


def gamma_defines(gamma: float) -> Defines:
    return {"STANDARD_GAMMA": gamma == 2.2}


def quad_defines(passes: Passes) -> Defines:
    """For the few passes that include source/quads.glsl, so that no other is compiled twice."""
    quads = passes.inputs["content_quads"]
    return {"QUAD_CHANNELS": quads.components if quads else 0}
