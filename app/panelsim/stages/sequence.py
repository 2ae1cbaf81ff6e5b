"""What the subpixels get in each sub-frame of the patent's drives (CN101017260A)."""

from panelsim.gl.shaders import Defines
from panelsim.stages.stage import Stage


class Sequence(Stage):
    def defines(self) -> Defines:
        data = self.panel.subframe_data
        return {
            "SUBFRAMES": self.panel.subframes,
            "REPEATS_DATA": data == "repeat",
            "SPLITS_DATA": data == "split",
            "FIELDS": data == "fields",
        }

    def starts_at_rest(self) -> bool:
        return self.panel.subframes == 1
