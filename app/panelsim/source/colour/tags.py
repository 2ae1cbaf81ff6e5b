"""What the colour tags of ITU-T H.273 mean to us. Video, AVIF, HEIC and PNG all use these numbers."""

from panelsim.common.colorimetry import Primaries
from panelsim.source.hdr import Transfer

PRIMARIES: dict[int, Primaries] = {
    1: "srgb",  # BT.709
    5: "srgb",  # BT.601, 625 lines: near enough that its codes are passed through
    6: "srgb",  # BT.601, 525 lines
    7: "srgb",  # SMPTE 240M
    9: "bt2020",
    11: "p3",  # with the cinema's white, which is taken as D65
    12: "p3",
    22: "srgb",  # EBU 3213
}
LINEAR = 8  # a transfer
HDR_TRANSFERS: dict[int, Transfer] = {16: "PQ", 18: "HLG"}


def tone_mapping_notice(transfer: Transfer) -> str:
    return f"is HDR ({transfer}); it is tone-mapped to SDR, except on a panel with input.hdr=native"
