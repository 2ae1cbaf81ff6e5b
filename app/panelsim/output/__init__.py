"""Outputs. Every file is written beside its target, and takes its place only when it is complete."""

from panelsim.output.atomic import atomic_path, write_text
from panelsim.output.drive import DriveWriter
from panelsim.output.image import IMAGE_SUFFIXES, write_image
from panelsim.output.target import check_target
from panelsim.output.video import VIDEO_SUFFIXES, VideoWriter

__all__ = [
    "IMAGE_SUFFIXES",
    "VIDEO_SUFFIXES",
    "DriveWriter",
    "VideoWriter",
    "atomic_path",
    "check_target",
    "write_image",
    "write_text",
]
