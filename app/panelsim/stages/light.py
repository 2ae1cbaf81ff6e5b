"""What the shaders of the physical panel need to know: stages/crystal.glsl and stages/light.glsl."""

import numpy as np

from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.panel.optics import Optics
from panelsim.panel.response import rise_and_fall_tau
from panelsim.settings import Panel


def panel_defines(panel: Panel) -> Defines:
    return {
        "RESPONSE": panel.has_response,
        "MEASURED_RESPONSE": bool(panel.response.table),
        "LAMP": panel.has_lamp,
    }


def panel_inputs(panel: Panel, optics: Optics) -> Inputs:
    return {
        "rise_fall_rates": panel.subframe_ms / rise_and_fall_tau(panel),
        "source_light": np.array([optics.lamp_light + optics.led_light[0], *optics.led_light[1:]]),
        "lamp_share": np.pad(optics.lamp_share, (0, 4 - panel.subframes)),
        "leakage": 1 / panel.panel.contrast,
        "unevenness": panel.backlight.unevenness,
        "direct_lit": panel.backlight.geometry == "direct",
        "unit_white": optics.white,
    }
