"""Every setting, with its default, range, unit and meaning."""

import math
import re
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field

from panelsim.common.colorimetry import Primaries
from panelsim.settings.declaration import About, Real, Section, Whole, within

FORMAT_VERSION = 1

Layout = Literal["rgb", "rgbw-stripe", "rgbw-quad", "filterless"]
ExtraColor = Literal["cyan", "yellow", "magenta"]

Ratio = Annotated[Real, within(0.05, 10)]
Weight = Annotated[Real, within(0, 1)]
Percent = Annotated[Real, within(0, 100)]
DarkRatio = Annotated[Real, within(0, 1000)]
Level = Annotated[Real, within(1, 10)]
Wavelength = Annotated[Real, within(400, 700)]
Width = Annotated[Real, within(5, 150)]
Smoothing = Annotated[Real, within(0, 5000)]
ResponseTime = Annotated[Real, within(0, 500)]


def _check_clip_budget(budget: int | str) -> int | str:
    if isinstance(budget, int):
        if 0 <= budget < 2**31:
            return budget
    elif (share := re.fullmatch(r"\s*([0-9]*\.?[0-9]+)\s*%\s*", budget)) and float(share[1]) <= 100:
        return f"{share[1]}%"
    raise ValueError("not a clip budget")


def _check_colors(colors: tuple[str, ...]) -> tuple[str, ...]:
    if len(colors) == 1 or len(set(colors)) < len(colors):
        raise ValueError("not two or three different colours")
    return colors


class Input(Section):
    primaries: Annotated[Primaries, About("Primaries of content that carries no colour tag.")] = "srgb"
    ignore_letterbox: Annotated[
        bool,
        About("Leave black bars around the picture out of the statistics.", when=lambda p: p.has_feedback),
    ] = False


class Glass(Section):
    layout: Annotated[
        Layout,
        About("Subpixels of one pixel. filterless has one clear cell, lit red, green and blue in turn."),
    ] = "rgbw-stripe"
    bits: Annotated[Literal[6, 8, 10], About("Depth of the drive codes.")] = 8
    gamma: Annotated[Real, within(1, 3), About("Exponent from code to light, for content and panel.")] = 2.2
    refresh_hz: Annotated[Real, within(1, 1000), About("Refresh rate.", "Hz")] = 60.0
    contrast: Annotated[
        Real, within(2, math.inf), About("Light through an open subpixel over that through a closed one.")
    ] = math.inf
    white_area: Annotated[
        Real, within(0.01, 0.75), About("Share of the pixel that W takes.", when=lambda p: p.has_white)
    ] = 0.25
    white_ratio: Annotated[
        tuple[Ratio, Ratio, Ratio],
        About("Light of W relative to R, G and B at equal area.", when=lambda p: p.has_white),
    ] = (1.0, 1.0, 1.0)


class Gain(Section):
    method: Annotated[
        Literal["fixed", "histogram", "achromatic"],
        About("How the gain is chosen.", when=lambda p: p.has_white),
    ] = "histogram"
    value: Annotated[
        Real,
        within(0, 16),
        About(
            "The fixed gain, clamped to 1 … 1 + α.", when=lambda p: p.has_white and p.gain.method == "fixed"
        ),
    ] = 1.5
    clip_budget: Annotated[
        Whole | str,
        AfterValidator(_check_clip_budget),
        About(
            "How many pixels the histogram gain may clip.",
            when=lambda p: p.gain_method == "histogram",
            accepts='a pixel count such as 10000, or a share from "0%" to "100%"',
        ),
    ] = "1%"
    achromatic_ratio: Annotated[
        Real,
        within(1, 100),
        About(
            "A pixel is achromatic if its largest channel is at most this times its smallest.",
            when=lambda p: p.gain_method == "achromatic",
        ),
    ] = 3.0
    exponent: Annotated[
        Real,
        within(0.05, 10),
        About("Power of the achromatic share in the gain.", when=lambda p: p.gain_method == "achromatic"),
    ] = 1.0
    smoothing_ms: Annotated[
        Smoothing,
        About(
            "Time constant of the gain within a shot. 0 follows every frame.",
            "ms",
            when=lambda p: p.gain_method != "fixed",
        ),
    ] = 0.0


class Rgbw(Section):
    white: Annotated[
        Literal["min", "range", "mean"],
        About("Rule that picks W from the amplified pixel.", when=lambda p: p.uses_rgbw_rules),
    ] = "min"
    spill: Annotated[
        bool, About("Leave in R, G and B what a full W cannot carry.", when=lambda p: p.uses_rgbw_rules)
    ] = True
    overflow: Annotated[
        Literal["clip", "to-white"],
        About("What happens to a channel above full scale.", when=lambda p: p.uses_rgbw_rules),
    ] = "clip"
    overflow_weights: Annotated[
        tuple[Weight, Weight, Weight],
        About(
            "How much of the excess R, G and B goes to W.",
            when=lambda p: p.uses_rgbw_rules and p.rgbw.overflow == "to-white",
        ),
    ] = (0.2126, 0.7152, 0.0722)


class Overdrive(Section):
    table: Annotated[
        str | tuple[str, ...],
        About(
            "Overdrive table. auto computes it from the response.",
            names_files=True,
            keywords=("off", "auto"),
            accepts='"off", "auto", a CSV path, or a list of paths with one for each channel',
        ),
    ] = "off"
    strength: Annotated[
        Real,
        within(0, 5),
        About(
            "Scale of the automatic table's push. 1 lands on the target in one refresh.",
            when=lambda p: p.overdrive.table == "auto",
        ),
    ] = 1.0
    nodes: Annotated[
        Whole,
        within(2, 256),
        About("Nodes along each side of the automatic table.", when=lambda p: p.overdrive.table == "auto"),
    ] = 17
    interpolation: Annotated[
        Literal["three-point", "bilinear"],
        About("How codes between nodes are looked up.", when=lambda p: p.has_overdrive),
    ] = "three-point"
    bypass: Annotated[
        Literal["threshold", "block"],
        About("Leave alone small steps, or steps within one table cell.", when=lambda p: p.has_overdrive),
    ] = "threshold"
    threshold: Annotated[
        Whole,
        within(0, 1023),
        About(
            "Largest step that is not overdriven.",
            "codes",
            when=lambda p: p.has_overdrive and p.overdrive.bypass == "threshold",
        ),
    ] = 0


class Response(Section):
    rise_ms: Annotated[
        ResponseTime,
        About("10–90% time of an opening subpixel. 0 is instant.", "ms", when=lambda p: not p.response.table),
    ] = 0.0
    fall_ms: Annotated[
        ResponseTime,
        About("90–10% time of a closing subpixel. 0 is instant.", "ms", when=lambda p: not p.response.table),
    ] = 0.0
    table: Annotated[
        str, About("Measured grey-to-grey CSV, used in place of the two times.", names_files=True)
    ] = ""


class Backlight(Section):
    nits: Annotated[
        Real, within(1, 10000), About("Full white of an RGB panel at the nominal level.", "cd/m²")
    ] = 200.0
    control: Annotated[
        Literal["constant", "boost", "majority", "match"],
        About("boost and majority lift highlights; match spends the gain on saving power."),
    ] = "constant"
    smoothing_ms: Annotated[
        Smoothing,
        About(
            "Time constant of the level and of LED dimming within a shot. 0 follows every frame.",
            "ms",
            when=lambda p: p.backlight.control != "constant" or p.dims_by_share,
        ),
    ] = 0.0
    bright_above: Annotated[
        Weight, About("Samples above this share of full scale count as bright.", when=lambda p: p.boosts)
    ] = 45 / 64
    dark_below: Annotated[
        Real,
        within(0, 0.95),
        About("Samples below this count as dark, and keep their luminance.", when=lambda p: p.boosts),
    ] = 32 / 64
    boost_bright_percent: Annotated[
        tuple[Percent, Percent, Percent],
        About(
            "For each boost row, the share of bright samples to exceed.",
            "%",
            when=lambda p: p.backlight.control == "boost",
        ),
    ] = (8.0, 5.0, 3.0)
    boost_dark_ratio: Annotated[
        tuple[DarkRatio, DarkRatio, DarkRatio],
        About(
            "For each boost row, the ratio of dark to bright samples to exceed.",
            when=lambda p: p.backlight.control == "boost",
        ),
    ] = (5.0, 10.0, 20.0)
    boost_levels: Annotated[
        tuple[Level, Level, Level],
        About("For each boost row, the level. majority uses the first.", "× nominal", lambda p: p.boosts),
    ] = (1.5, 2.25, 3.0)
    motion_gate: Annotated[bool, About("Boost only moving pictures.", when=lambda p: p.boosts)] = True
    motion_probes: Annotated[
        Literal[5, 9], About("Blocks that are watched for motion.", when=lambda p: p.gates_motion)
    ] = 9
    motion_first: Annotated[
        Whole,
        within(1, 120),
        About("Wait before the first comparison.", "refreshes", lambda p: p.gates_motion),
    ] = 6
    motion_every: Annotated[
        Whole, within(1, 120), About("Wait between later comparisons.", "refreshes", lambda p: p.gates_motion)
    ] = 12
    white: Annotated[
        Literal["ideal", "rgb-led", "lamp"],
        About("White source. ideal gives exact sRGB; on a panel that needs spectra it stands for rgb-led."),
    ] = "ideal"
    peak_output: Annotated[
        Real,
        within(0.1, 10),
        About(
            "Output of the sources while lit. At the number of sub-frames it makes up for the dark time.",
            "× steady",
            when=lambda p: p.subframes > 1,
        ),
    ] = 1.0
    afterglow_ms: Annotated[
        Real,
        within(0, 50),
        About("Time for the lamp to fade to a tenth.", "ms", lambda p: p.has_lamp and p.subframes > 1),
    ] = 2.0
    geometry: Annotated[
        Literal["edge", "direct"], About("Where lamp and LEDs sit.", when=lambda p: p.has_lamp)
    ] = "edge"
    unevenness: Annotated[
        Weight, About("Peak-to-peak variation of each source over the panel.", when=lambda p: p.has_lamp)
    ] = 0.06


class Sequence(Section):
    colors: Annotated[
        tuple[ExtraColor, ...],
        AfterValidator(_check_colors),
        About(
            "LEDs that each get a sub-frame after the white one.",
            when=lambda p: not p.is_filterless,
            accepts=f"[], or a list of two or three of {', '.join(get_args(ExtraColor))}",
        ),
    ] = ()
    data: Annotated[
        Literal["repeat", "split", "solved"],
        About("What the subpixels get in each sub-frame.", when=lambda p: bool(p.extra_colors)),
    ] = "repeat"
    color_output: Annotated[
        Real,
        within(0.01, 3),
        About("Radiant power of each extra LED.", "× white source", lambda p: bool(p.extra_colors)),
    ] = 0.33
    color_efficiency: Annotated[
        Real,
        within(0.05, 5),
        About("Light per watt of the extra LEDs.", "× white source", lambda p: bool(p.extra_colors)),
    ] = 1.0


def _led_peak(color: str, which: str = "Peak") -> About:
    return About(f"{which} of the {color} LED.", "nm", when=lambda p: color in p.led_colors)


def _led_width(color: str) -> About:
    return About(f"Full width at half maximum of the {color} LED.", "nm", lambda p: color in p.led_colors)


def _filter_edge(what: str) -> About:
    return About(f"Where the {what}.", "nm", when=lambda p: p.is_spectral and not p.is_filterless)


class Leds(Section):
    red_nm: Annotated[Wavelength, _led_peak("red")] = 625.0
    red_width_nm: Annotated[Width, _led_width("red")] = 20.0
    green_nm: Annotated[Wavelength, _led_peak("green")] = 530.0
    green_width_nm: Annotated[Width, _led_width("green")] = 35.0
    blue_nm: Annotated[Wavelength, _led_peak("blue")] = 462.0
    blue_width_nm: Annotated[Width, _led_width("blue")] = 22.0
    cyan_nm: Annotated[Wavelength, _led_peak("cyan")] = 500.0
    cyan_width_nm: Annotated[Width, _led_width("cyan")] = 28.0
    yellow_nm: Annotated[Wavelength, _led_peak("yellow")] = 573.0
    yellow_width_nm: Annotated[Width, _led_width("yellow")] = 18.0
    magenta_blue_nm: Annotated[Wavelength, _led_peak("magenta", "Blue peak")] = 440.0
    magenta_red_nm: Annotated[Wavelength, _led_peak("magenta", "Red peak")] = 645.0
    magenta_width_nm: Annotated[Width, _led_width("magenta")] = 20.0


class Filters(Section):
    blue_to_nm: Annotated[Wavelength, _filter_edge("blue filter has half closed")] = 492.0
    green_from_nm: Annotated[Wavelength, _filter_edge("green filter has half opened")] = 490.0
    green_to_nm: Annotated[Wavelength, _filter_edge("green filter has half closed")] = 585.0
    red_from_nm: Annotated[Wavelength, _filter_edge("red filter has half opened")] = 590.0


class Spectra(Section):
    sources: Annotated[
        str,
        About(
            "CSV of measured sources: wavelength, then any of red, green, blue, cyan, yellow, magenta, lamp.",
            names_files=True,
        ),
    ] = ""
    filters: Annotated[
        str,
        About("CSV of measured filters: wavelength, then any of red, green, blue, white.", names_files=True),
    ] = ""


class Panel(Section):
    """A display and the way it is driven. The properties say which stages it needs."""

    name: str = "panel"
    description: str = ""
    input: Input = Field(default_factory=Input)
    panel: Glass = Field(default_factory=Glass)
    gain: Gain = Field(default_factory=Gain)
    rgbw: Rgbw = Field(default_factory=Rgbw)
    overdrive: Overdrive = Field(default_factory=Overdrive)
    response: Response = Field(default_factory=Response)
    backlight: Backlight = Field(default_factory=Backlight)
    sequence: Sequence = Field(default_factory=Sequence)
    leds: Leds = Field(default_factory=Leds)
    filters: Filters = Field(default_factory=Filters)
    spectra: Spectra = Field(default_factory=Spectra)

    @property
    def has_white(self) -> bool:
        return self.panel.layout.startswith("rgbw")

    @property
    def channels(self) -> int:
        return 4 if self.has_white else 3

    @property
    def white_area(self) -> float:
        return self.panel.white_area if self.has_white else 0.0

    @property
    def top_code(self) -> int:
        return (1 << self.panel.bits) - 1

    @property
    def gain_method(self) -> str:
        return self.gain.method if self.has_white else "fixed"

    @property
    def uses_rgbw_rules(self) -> bool:
        return self.has_white and self.subframe_data != "solved"

    @property
    def has_overdrive(self) -> bool:
        return self.overdrive.table != "off"

    @property
    def shares_one_table(self) -> bool:
        return isinstance(self.overdrive.table, str)

    @property
    def has_response(self) -> bool:
        return bool(self.response.table or self.response.rise_ms or self.response.fall_ms)

    @property
    def has_memory(self) -> bool:
        """Whether a pixel depends on what it showed before."""
        return self.has_overdrive or self.has_response

    @property
    def boosts(self) -> bool:
        return self.backlight.control in ("boost", "majority")

    @property
    def gates_motion(self) -> bool:
        return self.boosts and self.backlight.motion_gate

    @property
    def has_feedback(self) -> bool:
        """Whether one refresh steers the next."""
        return self.gain_method != "fixed" or self.backlight.control != "constant" or self.dims_by_share

    @property
    def is_filterless(self) -> bool:
        return self.panel.layout == "filterless"

    @property
    def is_spectral(self) -> bool:
        measured = self.spectra.sources or self.spectra.filters
        return self.backlight.white != "ideal" or self.subframes > 1 or bool(measured)

    @property
    def has_lamp(self) -> bool:
        return self.backlight.white == "lamp" and not self.is_filterless

    @property
    def extra_colors(self) -> tuple[ExtraColor, ...]:
        return () if self.is_filterless else self.sequence.colors

    @property
    def led_colors(self) -> tuple[str, ...]:
        white = ("red", "green", "blue") if self.is_spectral and not self.has_lamp else ()
        return white + self.extra_colors

    @property
    def subframe_names(self) -> tuple[str, ...]:
        return ("red", "green", "blue") if self.is_filterless else ("white", *self.extra_colors)

    @property
    def subframes(self) -> int:
        return len(self.subframe_names)

    @property
    def subframe_ms(self) -> float:
        return 1000 / self.panel.refresh_hz / self.subframes

    @property
    def subframe_data(self) -> str:
        """sequence.data; or `single` with no sequence, or `fields` with no filters."""
        if self.is_filterless:
            return "fields"
        return self.sequence.data if self.extra_colors else "single"

    @property
    def dims_by_share(self) -> bool:
        return self.subframe_data in ("repeat", "split")
