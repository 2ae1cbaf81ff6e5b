"""The user's codes in place of the controller's: from controller.codes, or handed over with a step."""

from functools import cached_property
from pathlib import Path

import numpy as np

from panelsim.errors import PanelsimError
from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.settings import Panel
from panelsim.source.frame import Size
from panelsim.stages.control import overwrite
from panelsim.stages.dither import dither_cycle
from panelsim.stages.stage import NOTHING, Moment, Stage
from panelsim.vectors.code_files import CodeFile, CodeLayout, Driven, open_codes


class GivenCodes(Stage):
    """It applies to every panel, since any step may bring codes. Without them it costs nothing."""

    def defines(self) -> Defines:
        return {"CODES_ARE_GIVEN": bool(self.panel.controller.codes)}

    def inputs(self) -> Inputs:
        return {"code_file": self._file}

    def upload(self, passes: Passes) -> None:
        if self._file:  # so that the content can be drawn again before the next step
            self._put_in_force(passes, Driven(self._file.read(0).codes))

    def run(self, passes: Passes, moment: Moment) -> None:
        given = moment.given
        if given is NOTHING is passes.inputs.get("given") and not self._file:
            return
        if self._file:
            stored = self._file.read(self._place(len(self._file), moment))
            given = stored._replace(**{name: own for name, own in given._asdict().items() if own is not None})
        self._put_in_force(passes, given)

    def settling(self, from_reset: bool) -> int:
        return len(self._file) - 1 if self._file else 0

    def starts_at_rest(self) -> bool:
        return not self._file

    @cached_property
    def _file(self) -> CodeFile | None:
        name = self.panel.controller.codes
        return open_codes(Path(name), code_layout(self.panel, self.size)) if name else None

    def _place(self, length: int, moment: Moment) -> int:
        """Past the file's end a still keeps its last refresh or, under frc, its last cycle."""
        if moment.position < length:
            return moment.position
        if moment.is_another_frame:
            raise wrong_length(self.panel, length, f"at least {moment.position + 1}")
        cycle = min(dither_cycle(self.panel), length)
        return length - cycle + (moment.position - length) % cycle

    def _put_in_force(self, passes: Passes, given: Driven) -> None:
        if given.zones is not None and not self.panel.zones.grid:
            rows, columns = given.zones.shape[:2]
            raise PanelsimError(
                f"zone levels are given, but {self.panel.name} has none; set zones.grid=[{columns},{rows}]"
            )
        passes.inputs["given"] = given
        if passes.defines["CODES_ARE_GIVEN"] != (given.codes is not None):
            passes.defines = {**passes.defines, "CODES_ARE_GIVEN": given.codes is not None}
        if given.codes is not None:
            dtype = np.uint8 if self.panel.panel.bits <= 8 else np.uint16
            passes.inputs["given_subframes"] = textures = [
                passes.targets.texture(f"given {s}", self.size, f"u{dtype().itemsize}", self.panel.channels)
                for s in range(self.panel.subframes)
            ]
            for texture, codes in zip(textures, given.codes, strict=True):
                texture.write(np.ascontiguousarray(codes, dtype))
        if given.gain or given.backlight_nits is not None or given.dimming:
            level = None if given.backlight_nits is None else given.backlight_nits / self.panel.backlight.nits
            overwrite(passes.inputs["control_block"], given.gain, level, given.dimming)


def code_layout(panel: Panel, size: Size) -> CodeLayout:
    return CodeLayout(panel.subframes, size[1], size[0], panel.channels, panel.panel.bits)


def wrong_length(panel: Panel, found: int, expected: object) -> PanelsimError:
    return PanelsimError(
        f"{panel.controller.codes} has the codes of {found} refreshes, but the source has {expected} at "
        f"{panel.panel.refresh_hz:g} Hz; give codes for each, or play fewer with --frames"
    )
