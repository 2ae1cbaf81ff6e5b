"""What goes with the pictures: their labels, the wipe's handles, and zooming and panning by mouse."""

import math

from imgui_bundle import ImVec2, imgui

from panelsim.window.drawing.layout import Point, Rect
from panelsim.window.ui import theme, widgets
from panelsim.window.ui.labels import labels
from panelsim.window.ui.probe import probe_card
from panelsim.window.ui.scene import Scene
from panelsim.window.ui.widgets import em

_Flags = imgui.WindowFlags_


def pictures(scene: Scene) -> None:
    bench = scene.bench
    with widgets.area("pictures", scene.layout.pictures, _Flags.no_background):
        is_probing = _take_mouse(scene)
    tiles = bench.picture_area.tiles(bench.panel_list.selected)
    labels(scene, tiles)
    if bench.picture_area.arrangement == "wipe":
        for number, tile in enumerate(tiles[1:]):
            _divider(number, tile.visible)
    if is_probing and scene.visible_parts.probe and not scene.is_bare:
        probe_card(scene)


def _take_mouse(scene: Scene) -> bool:
    """Returns whether the cursor rests on a picture."""
    picture_area, io = scene.bench.picture_area, imgui.get_io()
    mouse = widgets.to_pixels(io.mouse_pos)
    if picture_area.arrangement == "wipe":
        for number, tile in enumerate(picture_area.tiles()[1:]):
            _take_wipe(scene, number, tile.visible, mouse)

    imgui.set_cursor_screen_pos(imgui.get_window_pos())
    imgui.invisible_button("pictures", imgui.get_window_size())
    if imgui.is_window_hovered() and io.mouse_wheel:
        picture_area.turn_wheel(io.mouse_wheel, mouse)
    if imgui.is_item_active() and not imgui.is_item_activated():
        picture_area.drag((0, 0), widgets.to_pixels(io.mouse_delta))
    if imgui.is_item_hovered() and imgui.is_mouse_double_clicked(0) and picture_area.chosen_zoom:
        scene.press("0")
    point = (
        picture_area.panel_point(mouse) if imgui.is_item_hovered() and not imgui.is_item_active() else None
    )
    if point:
        scene.visible_parts.pixel = math.floor(point[0]), math.floor(point[1])
    return point is not None


def _take_wipe(scene: Scene, number: int, right_of_it: Rect, mouse: Point) -> None:
    """Dividers that have met can be parted again, since each has its handle at another height."""
    corner, height = widgets.to_points(*right_of_it[:2]), widgets.to_points(0, right_of_it.height).y
    others = [share for other, share in enumerate(scene.bench.picture_area.wipes) if other != number]
    if any(abs(share - scene.bench.picture_area.wipes[number]) < 0.03 for share in others):
        corner.y, height = _handle(number, right_of_it).y - em(1), em(2)
    imgui.set_cursor_screen_pos(ImVec2(corner.x - em(1), corner.y))
    imgui.invisible_button(f"wipe {number}", ImVec2(em(2), max(height, 1)))
    if imgui.is_item_hovered() or imgui.is_item_active():
        imgui.set_mouse_cursor(imgui.MouseCursor_.resize_ew)
    if imgui.is_item_active():
        scene.bench.picture_area.move_wipe(number, mouse[0])


def _handle(number: int, right_of_it: Rect) -> ImVec2:
    middle = widgets.to_points(right_of_it.left, right_of_it.middle[1])
    return ImVec2(middle.x, middle.y + em(2.2) * (0, 1, -1)[number])


def _divider(number: int, right_of_it: Rect) -> None:
    half_width = max(1, round(widgets.to_pixels(ImVec2(em(0.06), 0))[0]))
    line = right_of_it.columns(right_of_it.left - half_width, right_of_it.left + half_width)
    widgets.block(f"divider {number}", line, theme.QUIET)
    with widgets.card(f"handle {number}", _handle(number, right_of_it), (0.5, 0.5)):
        widgets.text(theme.GRIP)
