"""[dither]: levels between the codes."""

from typing import Annotated, Literal

from panelsim.settings.declaration import About, Condition, Section, Weight

DITHERS = Condition.choice("dither.method", "ordered", "frc")


class Dither(Section):
    method: Annotated[
        Literal["off", "ordered", "frc"],
        About(
            "Show two more bits by a pattern of codes. frc also moves it from refresh to refresh.",
            label="dither",
            weight=Weight(once_set=9),
        ),
    ] = "off"
