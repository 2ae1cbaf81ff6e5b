"""What a stage is. Each says all about itself here, so that the pipeline need name none."""

import re
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from panelsim.common.colorimetry import Primaries
from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.panel.optics import Optics
from panelsim.settings import Panel
from panelsim.settings.declaration import ALWAYS, Condition
from panelsim.source.frame import Size
from panelsim.stages.control import Control
from panelsim.vectors.code_files import Driven

NOTHING = Driven()


class Moment(NamedTuple):
    """Where a refresh stands in time."""

    refresh: int  # since the reset, from 0; those that were skipped count
    span: int  # refreshes since the last one that was simulated
    is_new: bool  # its frame or its settings are not those of the refresh before
    position: int = 0  # in the source, which differs from `refresh` after a seek
    is_another_frame: bool = False  # the source has moved on, where it might have held its frame
    given: Driven = NOTHING  # what the caller wants in place of the controller's results


@dataclass(frozen=True, eq=False)
class Stage:
    """One stage of one panel. It is made anew when a setting changes, so it holds nothing on the GPU.

    Only `defines` is asked of a stage that does not apply.
    """

    panel: Panel
    optics: Optics
    size: Size
    primaries: Primaries  # of the content
    top_nits: float | None = None  # what the content's top code stands for, if it is native HDR

    needs: ClassVar[Condition] = ALWAYS  # of a panel, for the stage to apply
    state_layers: ClassVar[int] = 0  # of the textures of state.glsl, how many it needs
    steers: ClassVar[bool] = False  # it decides the control of the next refresh

    @classmethod
    def name(cls) -> str:
        """Of its files. In capitals, it is the define that says whether the stage applies."""
        return re.sub(r"\B(?=[A-Z])", "_", cls.__name__).lower()

    def defines(self) -> Defines:
        """Its choices. A change of one compiles shaders, and starts the panel afresh."""
        return {}

    def inputs(self) -> Inputs:
        """Its numbers. This is the place to read files and to refuse, since nothing has changed yet."""
        return {}

    def upload(self, passes: Passes) -> None:
        """Add its tables to the inputs, as textures."""

    def restart(self, passes: Passes) -> None:
        """Put what it keeps on the GPU as it is before a first refresh."""

    def run(self, passes: Passes, moment: Moment) -> None:
        """Its own passes, as a refresh begins."""

    def first_control(self, control: Control) -> Control:
        """With its part of what is in force before there are any statistics."""
        return control

    def settling(self, from_reset: bool) -> int:
        """How many more refreshes of one frame it takes to come to rest."""
        return 0

    def starts_at_rest(self) -> bool:
        """Whether it leaves the codes of a held first frame unchanged, so that memory and crystal rest."""
        return not self.steers and self.cycle() == 1

    def cycle(self) -> int:
        """After how many refreshes of one frame it repeats itself. At 1 it comes to rest."""
        return 1

    def headroom(self) -> float:
        """Its factor in the panel's full-scale luminance."""
        return 1.0
