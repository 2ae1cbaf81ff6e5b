"""[input]: how content is taken."""

from typing import Annotated

from panelsim.common.colorimetry import Primaries
from panelsim.settings.declaration import About, Condition, Section
from panelsim.settings.sections.backlight import FEEDBACK

IGNORES_LETTERBOX = FEEDBACK & Condition(lambda p: p.input.ignore_letterbox, "input.ignore_letterbox=true")


class Input(Section):
    primaries: Annotated[Primaries, About("Primaries of content that carries no colour tag.")] = "srgb"
    ignore_letterbox: Annotated[
        bool, About("Leave black bars around the picture out of the statistics.", when=FEEDBACK)
    ] = False
