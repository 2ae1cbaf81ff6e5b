"""The panel that luminance and power are relative to."""

import functools
from collections.abc import Iterable
from dataclasses import dataclass

from panelsim.analysis.datasheet import measure_white
from panelsim.settings import Panel, load_panel
from panelsim.settings.loading import ASSIGNMENT, CAPTIONS, parse_value


@dataclass(frozen=True)
class Reference:
    panel: Panel
    white_nits: float

    @property
    def is_plain(self) -> bool:
        """If so it need not be simulated: readings.frag works out its light beside each panel's own."""
        return self.panel == plain_panel()

    def __str__(self) -> str:
        return f"{self.panel.name} (white {self.white_nits:.0f} nits)"


@functools.cache
def plain_panel() -> Panel:
    """The reference unless another is named."""
    return load_panel("rgb")


def load_reference(name: str | None, assignments: Iterable[str] = ()) -> Panel:
    """A named reference takes each `KEY=VALUE` that is for every panel, but keeps its name."""
    if name is None:
        return plain_panel()
    matches = filter(None, map(ASSIGNMENT.fullmatch, assignments))
    texts = {parts[2].strip(): parts[3].strip() for parts in matches if not parts[1]}
    return load_panel(
        name, {key: parse_value(key, text) for key, text in texts.items() if key not in CAPTIONS}
    )


def measure_reference(panel: Panel) -> Reference:
    return Reference(panel, panel.backlight.nits if panel == plain_panel() else measure_white(panel))
