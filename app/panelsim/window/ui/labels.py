"""The words around the pictures: a label above each, and one legend below them all."""

from imgui_bundle import ImVec2, imgui

from panelsim.observer.caption import FIGURE_GAP, figures, subframe_caption
from panelsim.observer.observer import subpixel_share
from panelsim.observer.view import GAMUT_LEGEND, LEGENDS, View
from panelsim.window.drawing.picture_area import Tile
from panelsim.window.ui import theme, widgets
from panelsim.window.ui.scene import Scene
from panelsim.window.ui.widgets import em
from panelsim.window.workbench import Workbench

_EDITED = " *"


def labels(scene: Scene, tiles: list[Tile]) -> None:
    bench, views = scene.bench, scene.bench.views()
    stripe_height = round(widgets.to_pixels(ImVec2(0, em(0.2)))[1])
    imgui.push_style_color(imgui.Col_.window_bg, theme.faded(theme.BEHIND_PICTURES))
    imgui.push_style_var(imgui.StyleVar_.window_padding, ImVec2(0, 0))
    for number, tile in enumerate(tiles):
        above_stripe = tile.label.rows(tile.label.top, tile.label.bottom - stripe_height)
        with widgets.area(f"label {number}", above_stripe, imgui.WindowFlags_.no_inputs):
            _label(scene, tile, views[tile.panel])
    with (
        widgets.area("legend", bench.picture_area.legend, imgui.WindowFlags_.no_inputs),
        widgets.small_text(),
    ):
        width, height = imgui.get_window_width(), imgui.get_window_height()
        words = widgets.shortened(_legend(bench), width)
        imgui.set_cursor_pos(ImVec2((width - imgui.calc_text_size(words).x) // 2, (height - em(1)) // 2))
        widgets.text(words, theme.QUIET)
    imgui.pop_style_var()
    imgui.pop_style_color()
    if bench.picture_area.arrangement == "wipe":  # a label stays put, so its colour says where its panel is
        for tile in tiles:
            stripe = tile.visible.rows(tile.visible.top - stripe_height, tile.visible.top)
            widgets.block(f"stripe {tile.panel}", stripe, theme.PANELS[tile.panel])


def _label(scene: Scene, tile: Tile, view: View) -> None:
    """The name and the sub-frame, and beside or below them the figures."""
    bench = scene.bench
    simulator = bench.comparison.simulators[tile.panel]
    is_stacked, width = bench.picture_area.label_lines > 1, imgui.get_window_width() - em(0.2)
    imgui.push_font(None, theme.SMALL_TEXT_SIZE if is_stacked else theme.TEXT_SIZE)
    numbers = subframe = ""
    if reading := scene.readings.latest.get(simulator):
        gain, white = figures(reading.control, reading.white_nits)
        numbers = gain + FIGURE_GAP + white
        if imgui.calc_text_size(numbers).x > width:  # a plot has the gain too
            numbers = white
        if bench.in_slow_motion:
            subframe = subframe_caption(simulator.panel, reading.control, view)

    beside = subframe if is_stacked else FIGURE_GAP.join(filter(None, (numbers, subframe)))
    top = imgui.get_window_height() - em(2.45 if is_stacked else 1.2)
    imgui.set_cursor_pos(ImVec2(0, top // 1))
    room = max(width - (imgui.calc_text_size(beside).x + em(0.7) if beside else 0), width / 4)
    name = widgets.panel_names(bench.panel_list.names, room - imgui.calc_text_size(_EDITED).x)[tile.panel]
    is_edited = bool(bench.panel_list.edited_panels[tile.panel].changes)
    widgets.text(name + _EDITED * is_edited, theme.PANELS[tile.panel])
    imgui.same_line(0, em(0.7))
    widgets.text(widgets.shortened(beside, imgui.get_content_region_avail().x), theme.QUIET)
    if is_stacked:
        imgui.set_cursor_pos(ImVec2(0, (top + em(1.2)) // 1))
        widgets.text(widgets.shortened(numbers, width), theme.QUIET)
    imgui.pop_font()


def _legend(bench: Workbench) -> str:
    view = bench.view
    if view.mode in LEGENDS:
        notes = [LEGENDS[view.mode]]
    elif subpixel_share(view, bench.picture_area.zoom, on_screen=True):
        notes = ["dimmed, since a subpixel is brighter than its pixel"]
    elif bench.exposure == "shared":
        notes = [f"the monitor's white stands for {bench.comparison.white_nits()[0]:.0f} nits"]
    else:
        notes = ["the monitor's white stands for each panel's own full scale"]
    if view.mode == "pursuit":
        notes.insert(0, f"the eye follows at {bench.speed:g} px/s")
    if bench.in_slow_motion:
        notes.insert(0, "what each adds to the perceived picture")
    if view.mark_gamut:
        notes.append(GAMUT_LEGEND)
    return "   ·   ".join([view.mode, *notes])
