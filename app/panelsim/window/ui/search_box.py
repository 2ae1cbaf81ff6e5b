"""The box in which a setting is looked for."""

from imgui_bundle import imgui

from panelsim.window.keys import BINDINGS
from panelsim.window.ui import theme, widgets
from panelsim.window.ui.widgets import em


class SearchBox:
    """imgui takes a few frames to give it the keyboard. What is typed meanwhile is kept, and handed on."""

    def __init__(self) -> None:
        self.query = ""
        self._typed_ahead: str | None = None  # None unless it waits for the keyboard
        self._is_active = False

    @property
    def is_waiting(self) -> bool:
        return self._typed_ahead is not None

    @property
    def takes_keys(self) -> bool:
        return self.is_waiting or self._is_active

    def focus(self) -> None:
        """For a new search."""
        self.query = self._typed_ahead = ""

    def type_ahead(self, key: str) -> None:
        character = key.removeprefix("Shift+").lower()
        if self._typed_ahead is not None and len(character) == 1:
            self._typed_ahead += character

    def leave(self) -> None:
        self.query, self._typed_ahead, self._is_active = "", None, False

    def draw(self) -> None:
        if self.is_waiting:
            imgui.set_keyboard_focus_here()
        imgui.set_next_item_width(-em(2) - imgui.get_style().item_spacing.x if self.query else -1)
        hint = f"{theme.SEARCH}  Search all settings (press /)"
        _, self.query = imgui.input_text_with_hint("##search", hint, self.query)
        self._is_active = imgui.is_item_active()
        if imgui.is_item_deactivated() and imgui.is_key_pressed(imgui.Key.escape):
            self.leave()
        if self._is_active and self._typed_ahead is not None:
            imgui.get_io().add_input_characters_utf8(self._typed_ahead)
            self._typed_ahead = None
        widgets.tooltip(BINDINGS["/"].description, "Key: /")
        if self.query:
            imgui.same_line()
            if widgets.button(f"{theme.CLOSE}###end search", "End the search.", width=em(2), key="Esc"):
                self.leave()
