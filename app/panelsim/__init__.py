"""A real-time GPU simulator of how an LCD is driven."""

from panelsim.analysis.from_python import measure
from panelsim.comparison import Comparison
from panelsim.errors import PanelsimError
from panelsim.settings import Panel, load_panel, preset_names
from panelsim.simulator import Simulator
from panelsim.source import open_source
from panelsim.source.frame import Frame

__all__ = [
    "Comparison",
    "Frame",
    "Panel",
    "PanelsimError",
    "Simulator",
    "load_panel",
    "measure",
    "open_source",
    "preset_names",
]
