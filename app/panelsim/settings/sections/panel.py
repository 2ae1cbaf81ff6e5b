"""[panel]: the glass."""

import math
from typing import Annotated, Literal

from panelsim.settings.declaration import About, Condition, Real, Section, within

Layout = Literal["rgb", "rgbw-stripe", "rgbw-quad", "filterless"]
Ratio = Annotated[Real, within(0.05, 10)]

HAS_WHITE = Condition(lambda p: p.has_white, "panel.layout=rgbw-stripe")
HAS_FILTERS = Condition(lambda p: not p.is_filterless, "panel.layout=rgbw-stripe")


class Glass(Section):
    layout: Annotated[
        Layout,
        About("Subpixels of one pixel. filterless has one clear cell, lit red, green and blue in turn."),
    ] = "rgbw-stripe"
    bits: Annotated[Literal[6, 8, 10], About("Depth of the drive codes.")] = 8
    gamma: Annotated[Real, within(1, 3), About("Exponent from drive code to light.")] = 2.2
    refresh_hz: Annotated[Real, within(1, 1000), About("Refresh rate.", "Hz")] = 60.0
    contrast: Annotated[
        Real, within(2, math.inf), About("Light through an open subpixel over that through a closed one.")
    ] = math.inf
    white_area: Annotated[
        Real, within(0.01, 0.75), About("Share of the pixel that W takes.", when=HAS_WHITE)
    ] = 0.25
    white_ratio: Annotated[
        tuple[Ratio, Ratio, Ratio], About("Light of W relative to R, G and B at equal area.", when=HAS_WHITE)
    ] = (1.0, 1.0, 1.0)
