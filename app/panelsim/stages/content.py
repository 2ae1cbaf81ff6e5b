"""What the shaders that turn content into codes need to know: stages/sequence.glsl and its includes."""

from panelsim.common.colorimetry import Floats, Primaries, convert_primaries
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.panel.optics import Optics
from panelsim.settings import SETTINGS, Panel
from panelsim.stages.solve import solver_inputs

_DATA_MODES = ("single", "repeat", "split", "solved", "fields")  # in the order of data.glsl


def gamma_defines(gamma: float) -> Defines:
    return {"STANDARD_GAMMA": gamma == 2.2}


def data_defines(panel: Panel, primaries: Primaries) -> Defines:
    return {
        **gamma_defines(panel.panel.gamma),
        "CHANNELS": panel.channels,
        "SUBFRAMES": panel.subframes,
        "TOP_CODE": panel.top_code,
        "MAPS_PRIMARIES": panel.is_spectral or primaries != "srgb",
        "BOOST": panel.boosts,
        "WHITE_RULE": SETTINGS["rgbw.white"].choices.index(panel.rgbw.white),
        "SPILL": panel.rgbw.spill,
        "OVERFLOW_TO_WHITE": panel.rgbw.overflow == "to-white",
        "DATA": _DATA_MODES.index(panel.subframe_data),
        "OVERDRIVE": panel.has_overdrive,
        "ONE_TABLE": panel.shares_one_table,
    }


def data_inputs(panel: Panel, optics: Optics) -> Inputs:
    return {
        "gamma": panel.panel.gamma,
        "knee": panel.backlight.dark_below**panel.panel.gamma,
        "alpha": optics.alpha,
        "overflow_weights": panel.rgbw.overflow_weights,
        **(solver_inputs(optics) if panel.subframe_data == "solved" else {}),
    }


def content_matrices(optics: Optics, primaries: Primaries) -> dict[str, Floats]:
    to_srgb = convert_primaries(primaries, "srgb")
    return {"content_to_srgb": to_srgb, "content_to_panel": optics.from_srgb @ to_srgb}
