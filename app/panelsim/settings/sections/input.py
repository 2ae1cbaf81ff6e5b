"""[input]: how content is taken."""

from typing import Annotated, Literal

from panelsim.common.colorimetry import Primaries
from panelsim.settings.declaration import About, Condition, Real, Section, within
from panelsim.settings.sections.backlight import FEEDBACK

IGNORES_LETTERBOX = FEEDBACK & Condition(lambda p: p.input.ignore_letterbox, "input.ignore_letterbox=true")


class Input(Section):
    primaries: Annotated[Primaries, About("Primaries of content that carries no colour tag.")] = "srgb"
    gamma: Annotated[
        Literal["panel"] | Annotated[Real, within(1, 3)],
        About(
            "Exponent from the content's codes to light.",
            accepts='"panel", or a number from 1 to 3',
            is_typed=True,
        ),
    ] = "panel"
    ignore_letterbox: Annotated[
        bool, About("Leave black bars around the picture out of the statistics.", when=FEEDBACK)
    ] = False
