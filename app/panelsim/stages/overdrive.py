"""Overdrive tables: chosen or computed here, and expanded to every pair of codes on the GPU."""

from pathlib import Path

import moderngl
import numpy as np

from panelsim.errors import PanelsimError
from panelsim.gl.gpu import Gpu
from panelsim.gl.program import Inputs
from panelsim.gl.target import Targets, table_texture
from panelsim.panel.response import time_constants
from panelsim.settings import Panel
from panelsim.tables.overdrive import OverdriveTable, even_nodes, read_overdrive_table


def automatic_table(panel: Panel) -> OverdriveTable:
    """For each pair of nodes, the code that brings the crystal nearest its target in one sub-frame."""
    top, gamma = panel.top_code, panel.panel.gamma
    nodes = even_nodes(min(panel.overdrive.nodes, top + 1), panel.panel.bits)
    start, drive = nodes[:, None] / top, np.arange(top + 1)[None] / top
    left = np.exp(-panel.subframe_ms / time_constants(panel, start, drive))
    reached = (drive**gamma * (1 - left) + start**gamma * left) ** (1 / gamma) * top

    ideal = np.array([abs(row - nodes[:, None]).argmin(axis=1) for row in reached])
    pushed = np.floor(nodes + panel.overdrive.strength * (ideal - nodes) + 0.5)
    return OverdriveTable(nodes, nodes, np.clip(pushed, 0, top).astype(np.int32))


def channel_tables(panel: Panel) -> list[OverdriveTable]:
    """One table for each channel, or none if overdrive is off."""
    chosen = panel.overdrive.table
    if not panel.has_overdrive:
        return []
    if isinstance(chosen, str):
        return [_table(panel, chosen)] * panel.channels
    if not panel.channels <= len(chosen) <= 4:  # an RGB panel beside an RGBW one ignores the fourth
        raise PanelsimError(
            f"overdrive.table lists {len(chosen)} tables, but {panel.name} has {panel.channels} channels; "
            "give one for each of R, G, B and any W, or a single path for all"
        )
    return [_table(panel, name) for name in chosen[: panel.channels]]


def _table(panel: Panel, name: str) -> OverdriveTable:
    if not name or name == "off":
        raise PanelsimError(f"overdrive.table cannot hold {name!r}: it takes off, auto or CSV paths")
    return automatic_table(panel) if name == "auto" else read_overdrive_table(Path(name), panel.panel.bits)


class ExpandedTables:
    """The texture that stages/overdrive.glsl looks up, with the bypass already applied."""

    def __init__(self, gpu: Gpu, targets: Targets) -> None:
        self._gpu, self._targets = gpu, targets
        self._holds: object = None

    def texture(self, panel: Panel, tables: list[OverdriveTable]) -> moderngl.Texture:
        """Drawn again only if the tables or the rules have changed, so that other sliders cost nothing."""
        tables = tables[:1] if panel.shares_one_table else tables
        codes = panel.top_code + 1
        expanded = self._targets.texture("overdrive table", (codes, codes * len(tables)), "f4", channels=1)
        rules = {
            "top_code": panel.top_code,
            "threshold": panel.overdrive.threshold,
            "block_bypass": panel.overdrive.bypass == "block",
            "bilinear": panel.overdrive.interpolation == "bilinear",
        }
        if (rules, tables) != self._holds:
            self._holds = (rules, tables)
            framebuffer = self._targets.framebuffer(expanded)
            for channel, table in enumerate(tables):
                framebuffer.viewport = (0, channel * codes, codes, codes)
                self._draw(table, rules, framebuffer)
        return expanded

    def _draw(self, table: OverdriveTable, rules: Inputs, target: moderngl.Framebuffer) -> None:
        sparse = {
            "entries": table_texture(self._gpu.context, table.entries),
            "previous_nodes": table_texture(self._gpu.context, table.previous_nodes[None]),
            "current_nodes": table_texture(self._gpu.context, table.current_nodes[None]),
        }
        self._gpu.draw("stages/overdrive/expand_table.frag", {}, {**rules, **sparse}, target)
        for texture in sparse.values():
            texture.release()
