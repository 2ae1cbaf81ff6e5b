"""A row of widgets for each setting, made from its declaration."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

from imgui_bundle import imgui

from panelsim.settings import Setting, toml_value
from panelsim.settings.catalog import ParameterSetting
from panelsim.settings.loading import parse_value
from panelsim.settings.parameters import is_parameter
from panelsim.window.editing.sliders import RESPONSE_TIMES, TYPED, Span, has_row, nearest_step, slider_span
from panelsim.window.ui import theme, widgets
from panelsim.window.ui.widgets import em
from panelsim.window.workbench import Workbench

# What a slider starts from when a tick box brings it out.
TYPICAL_RESPONSE_MS = 8.0
TYPICAL_LIMITS = {"panel.contrast": 1000.0, "zones.power_limit": 1.0}

_UNIT_SUFFIXES = ("_ms", "_nm", "_hz", "_percent")
_NAMES = {"backlight.nits": "luminance", "panel.refresh_hz": "refresh rate"}
_SET_ON_RELEASE = ("panel.refresh_hz",)  # the source has to be read anew at each rate
_LABEL_WIDTH = 8.2  # in heights of the text


class SettingRows:
    """Sliders act at once. The rest change the picture at a stroke, so pass the flash guard."""

    def __init__(self) -> None:
        self._held: dict[str, float] = {}  # values that are set once their widget is let go

    def draw(self, bench: Workbench, settings: Sequence[Setting]) -> None:
        panel = bench.panel_list.current.panel
        for setting in settings:
            if setting.key == RESPONSE_TIMES[0]:
                _crystal_switch(bench, panel.has_response)
            if has_row(setting, panel):
                imgui.push_id(setting.key)
                self._row(bench, setting)
                imgui.pop_id()

    def _row(self, bench: Workbench, setting: Setting) -> None:
        edited = bench.panel_list.current
        value, original = setting.value(edited.panel), setting.value(edited.base)
        imgui.begin_group()
        _label(
            _name(setting),
            value != original,
            is_above=setting.kind == "triple"
            or setting.key == "panel.primaries"
            or is_parameter(setting.key),
        )
        if setting.key == "gain.clip_budget":
            _clip_budget(bench, setting, value)
        elif isinstance(setting, ParameterSetting):
            _parameter(bench, setting, value)
        elif setting.key in TYPED:
            self._typed(bench, setting, value)
        elif setting.kind == "typed":
            _text(bench, setting, value)
        elif setting.kind in ("real", "whole"):
            self._number(bench, setting, value)
        elif setting.kind == "triple":
            _triple(bench, setting, value)
        elif setting.kind == "switch":
            if imgui.checkbox("##switch", value)[0]:
                _switch(bench, {setting.key: not value})
        else:
            _choice(bench, setting, value)
        imgui.end_group()
        if imgui.is_item_clicked(imgui.MouseButton_.right) and value != original:
            _switch(bench, {setting.key: original})
        if imgui.is_item_hovered() and not imgui.is_any_item_active():
            widgets.tooltip(setting.about.description, f"{setting.key} takes {setting.accepts}.")

    def _typed(self, bench: Workbench, setting: Setting, value: float) -> None:
        imgui.set_next_item_width(-1)
        is_edited, typed = imgui.input_float("##typed", self._held.get(setting.key, value), 0.1, 0.1, "%.4g")
        if is_edited:
            self._held[setting.key] = round(typed, 4)
        if not imgui.is_item_active() and setting.key in self._held:
            _switch(bench, {setting.key: self._held.pop(setting.key)})

    def _number(self, bench: Workbench, setting: Setting, value: float) -> None:
        if setting.limits and math.isinf(setting.limits[1]):
            if imgui.checkbox("##infinite", math.isinf(value))[0]:
                _switch(bench, {setting.key: TYPICAL_LIMITS[setting.key] if math.isinf(value) else math.inf})
            imgui.same_line()
            if math.isinf(value):
                widgets.text("infinite", theme.QUIET)
                return
        span = slider_span(setting, bench.panel_list.simulator.pipeline.optics)
        moved = _slider(self._held.get(setting.key, value), span, setting.about.unit, setting.kind == "whole")
        if setting.key in _SET_ON_RELEASE:
            if moved is not None:
                self._held[setting.key] = moved
            moved = None if imgui.is_item_active() else self._held.pop(setting.key, None)
        if moved is not None:
            _slide(bench, setting, moved)


def _name(setting: Setting) -> str:
    if is_parameter(setting.key):
        return theme.printable(setting.about.description)
    name = setting.key.split(".")[1]
    for suffix in _UNIT_SUFFIXES:
        name = name.removesuffix(suffix)
    return _NAMES.get(setting.key, name.replace("_", " "))


def _label(name: str, is_changed: bool = False, is_above: bool = False) -> None:
    imgui.align_text_to_frame_padding()
    widgets.text(name, theme.WARNING if is_changed else theme.QUIET)
    if not is_above:
        imgui.same_line(em(_LABEL_WIDTH))


def _slider(value: float, span: Span, unit: str, is_whole: bool = False, width: float = -1) -> float | None:
    """The new value, if there is one."""
    flags = imgui.SliderFlags_.always_clamp | imgui.SliderFlags_.logarithmic * span.is_logarithmic
    unit = " " * unit[:1].isalpha() + unit.split()[0].replace("%", "%%") if unit else ""
    with widgets.gauge(width, span.share(value)):
        if is_whole:
            low, high = int(span.low), int(span.high)
            is_moved, value = imgui.slider_int("##slider", int(value), low, high, f"%d{unit}", flags)
            return value if is_moved else None
        digits = f"%.{span.decimals}f" if span.is_logarithmic and not span.low else "%.6g"
        is_moved, value = imgui.slider_float("##slider", value, span.low, span.high, digits + unit, flags)
    # Three digits are all that a hand can set. More can be typed.
    return float(f"{value:.{3 if imgui.is_mouse_down(0) else 6}g}") if is_moved else None


def _parameter(bench: Workbench, setting: ParameterSetting, value: float) -> None:
    span = slider_span(setting, bench.panel_list.simulator.pipeline.optics)
    with widgets.gauge(-1, span.share(value)):
        is_moved, moved = imgui.slider_float("##slider", value, span.low, span.high, "%.6g")
    if is_moved:  # what is typed need not be on a step
        _slide(
            bench, setting, nearest_step(setting, moved) if imgui.is_mouse_down(0) else float(f"{moved:.6g}")
        )


def _triple(bench: Workbench, setting: Setting, values: tuple[float, ...]) -> None:
    span, gap = slider_span(setting, bench.panel_list.simulator.pipeline.optics), em(0.25)
    width = (imgui.get_content_region_avail().x - 2 * gap) // 3
    for number, value in enumerate(values):
        if number:
            imgui.same_line(0, gap)
        imgui.push_id(number)
        if (moved := _slider(value, span, setting.about.unit, width=width)) is not None:
            _slide(bench, setting, (*values[:number], moved, *values[number + 1 :]))
        imgui.pop_id()


def _text(bench: Workbench, setting: Setting, value: object) -> None:
    """Written as for --set, and taken on Enter."""
    imgui.set_next_item_width(-1)
    shown = value if isinstance(value, str) else toml_value(value)
    is_entered, text = imgui.input_text("##text", shown, imgui.InputTextFlags_.enter_returns_true)
    if is_entered:
        _switch(bench, {setting.key: parse_value(setting.key, text.strip())})


def _clip_budget(bench: Workbench, setting: Setting, budget: int | str) -> None:
    pixels = math.prod(bench.comparison.size)
    width = imgui.get_content_region_avail().x - em(2.2) - imgui.get_style().item_spacing.x
    other: int | str
    if isinstance(budget, str):
        share = float(budget.removesuffix("%"))
        if (moved := _slider(share, Span(0, 100, True), "%", width=width)) is not None:
            _slide(bench, setting, _percent(moved))
        other = round(share / 100 * pixels)
    else:
        if (moved := _slider(budget, Span(0, pixels, True), "px", is_whole=True, width=width)) is not None:
            _slide(bench, setting, moved)
        other = _percent(min(100 * budget / pixels, 100))
    imgui.same_line()
    if widgets.button("px###unit" if isinstance(budget, str) else "%###unit", width=em(2.2)):
        _switch(bench, {setting.key: other})


def _percent(share: float) -> str:
    return f"{share:.4f}".rstrip("0").rstrip(".") + "%"


def _choice(bench: Workbench, setting: Setting, value: Any) -> None:
    choices: Sequence[Any] = setting.choices
    if setting.kind == "choices":  # a single colour is no sequence
        choices = [some for count in (0, 2, 3) for some in combinations(setting.choices, count)]
    elif setting.kind == "text":
        choices = setting.about.keywords or ("",)
    with widgets.dropdown("choice", _words(value), -1) as is_open:
        if is_open:
            picked = widgets.options({choice: _words(choice) for choice in choices}, value)
            if setting.about.names_files and (path := widgets.path_field("file", "Path of a file")):
                picked.append(path)
            for choice in picked:
                _switch(bench, {setting.key: choice})


def _words(value: object) -> str:
    words = [Path(str(item)).name for item in (value if isinstance(value, tuple) else [value])]
    return ", ".join(words) or "none"


def _crystal_switch(bench: Workbench, is_slow: bool) -> None:
    _label("slow crystal", is_slow != bench.panel_list.current.base.has_response)
    if imgui.checkbox("##slow crystal", is_slow)[0]:
        _switch(bench, dict.fromkeys(RESPONSE_TIMES, 0.0 if is_slow else TYPICAL_RESPONSE_MS))
    widgets.tooltip("Off: subpixels open and close in an instant.")


def _slide(bench: Workbench, setting: Setting, value: object) -> None:
    bench.slide(setting.key, value)


def _switch(bench: Workbench, values: Mapping[str, object]) -> None:
    bench.guard.request(partial(bench.panel_list.edit, values))
