"""A real-time GPU simulator of how an LCD is driven."""

from panelsim.analysis.from_python import measure
from panelsim.comparison import Comparison
from panelsim.errors import IncompleteError, PanelsimError
from panelsim.settings import Panel, load_panel, preset_names
from panelsim.simulator import Simulator
from panelsim.source import open_source
from panelsim.source.frame import Frame
from panelsim.source.hdr_frames import hdr_frame

__all__ = [
    "Comparison",
    "Frame",
    "IncompleteError",
    "Panel",
    "PanelsimError",
    "Simulator",
    "hdr_frame",
    "load_panel",
    "measure",
    "open_source",
    "preset_names",
]
