"""Sources: upright frames with timestamps, in known colour. Knows nothing of GL."""

from panelsim.source.camera.devices import list_cameras
from panelsim.source.frame import Frame, Pixels, Size, Source
from panelsim.source.generated.patterns import PATTERNS
from panelsim.source.limits import MAX_PIXELS, MAX_SIDE, check_size
from panelsim.source.opening import expand_sources, open_source, source_files

__all__ = [
    "MAX_PIXELS",
    "MAX_SIDE",
    "PATTERNS",
    "Frame",
    "Pixels",
    "Size",
    "Source",
    "check_size",
    "expand_sources",
    "list_cameras",
    "open_source",
    "source_files",
]
