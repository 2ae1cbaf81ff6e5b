"""From levels to the codes of the column drivers."""

from panelsim.gl.shaders import Defines
from panelsim.stages.stage import Stage


class Encode(Stage):
    def defines(self) -> Defines:
        return {"CHANNELS": self.panel.channels, "TOP_CODE": self.panel.top_code}
