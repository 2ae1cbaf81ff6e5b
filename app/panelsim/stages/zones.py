"""A backlight in zones. Like all statistics, a frame decides the levels of the next refresh."""

import math
from functools import cached_property, partial

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.errors import PanelsimError
from panelsim.gl.passes import Passes
from panelsim.gl.program import Inputs
from panelsim.gl.shaders import Defines
from panelsim.panel.zone_spread import spread_of
from panelsim.settings import SETTINGS, Panel
from panelsim.settings.sections.zones import ZONES
from panelsim.stages.control import ZONE_MEAN_OFFSET, easing, easing_refreshes
from panelsim.stages.stage import Moment, Stage
from panelsim.stages.zoning import solver
from panelsim.stages.zoning.grid import Grid
from panelsim.stages.zoning.passes import ZonePasses

_SMALLEST_SAMPLED_BUDGET = 2e-4  # a smaller one could not be kept from samples, so it counts as none


class Zones(Stage):
    needs = ZONES
    steers = True

    def defines(self) -> Defines:
        return {"RGB_ZONES": zone_channels(self.panel) == 3}

    def inputs(self) -> Inputs:
        panel, zones = self.panel, self.panel.zones
        return {
            "zone_weights": self._grid.tables(),
            "grid": zones.grid,
            "cells_per_zone": self._grid.cells_per_zone,
            "peak_level": zones.peak,
            "level_floor": zones.floor,
            "power_limit": min(zones.power_limit, zones.peak),
            "zone_budget": self._budget,
            "first_price": solver.first_price(self._budget),
            "zone_easing": easing(panel, panel.backlight.smoothing_ms),
            "alpha": self.optics.alpha,
            "nominal_gain": self.headroom(),
            "unit_white": self.optics.white * self.headroom(),
            "to_primaries": np.linalg.inv(self.optics.primaries),
            "from_primaries": self.optics.primaries,
        }

    def upload(self, passes: Passes) -> None:
        for name, table in passes.inputs["zone_weights"].items():
            passes.inputs[name] = passes.targets.table(name, table)
        layout = (self.panel.zones.grid, zone_channels(self.panel))
        passes.targets.keep("zone layout", layout, partial(self.restart, passes))
        passes.inputs["zones_are_due"] = True

    def restart(self, passes: Passes) -> None:
        zones = self._passes(passes)
        zones.draw("nominal", "wanted_levels")
        _put_in_force(zones)

    def run(self, passes: Passes, moment: Moment) -> None:
        zones, inputs = self._passes(passes), passes.inputs
        if (given := inputs["given"].zones) is not None or inputs["zones_are_due"]:
            _put_in_force(zones, self._checked(given))
        inputs["mean_level"].read_into(inputs["control_block"], write_offset=ZONE_MEAN_OFFSET)

        if moment.is_new:
            self._find_target(zones)
        if may_change := moment.is_new or bool(self.panel.backlight.smoothing_ms):
            _ease(zones)
        inputs["zones_are_due"] = may_change or given is not None

    def settling(self, from_reset: bool) -> int:
        smoothing_ms = self.panel.backlight.smoothing_ms
        return 0 if from_reset else easing_refreshes(self.panel, smoothing_ms, self.panel.zones.peak)

    def headroom(self) -> float:
        """The gain under a level of 1, which wins back the area that W takes."""
        return 1 / (1 - self.panel.white_area)

    def _find_target(self, zones: ZonePasses) -> None:
        is_sampled, (columns, rows) = zones.defines["SAMPLED"], self._grid.cells
        if is_sampled:
            zones.draw("samples", "needs", (4 * columns, 4 * rows))
        cell_needs = [zones.passes.targets.texture(f"cell needs {n}", (columns, rows), "f4") for n in (0, 1)]
        zones.passes.draw("stages/zones/cells.frag", cell_needs, None, **zones.defines)
        zones.inputs["cell_needs"] = cell_needs
        zones.draw("rule", "target_levels")
        if self.panel.zones.rule == "solved":
            zones.draw("rule", "largest_needs")
            solver.descend(zones)
            (solver.scale_to_budget if is_sampled else solver.light_every_pixel)(zones)

    def _passes(self, passes: Passes) -> ZonePasses:
        rule = self.panel.zones.rule
        defines = {
            "RULE": SETTINGS["zones.rule"].choices.index(rule),
            "SAMPLED": rule == "solved" and self._budget > 0,
        }
        return ZonePasses(passes, self._grid, zone_channels(self.panel), **defines)

    def _checked(self, given: Floats | None) -> Floats | None:
        expected = (*self._grid.zones[::-1], zone_channels(self.panel))
        if given is not None and given.shape != expected:
            raise PanelsimError(
                f"the given zones have the shape {given.shape}, but the panel's have {expected}"
            )
        return given

    @cached_property
    def _grid(self) -> Grid:
        columns, rows = self.panel.zones.grid
        return Grid((columns, rows), spread_of(self.panel))

    @cached_property
    def _budget(self) -> float:
        budget = self.panel.zones.clip_budget
        share = budget / math.prod(self.size) if isinstance(budget, int) else float(budget[:-1]) / 100
        return share if share >= _SMALLEST_SAMPLED_BUDGET else 0.0


def zone_channels(panel: Panel) -> int:
    return 3 if ZONES(panel) and panel.zones.leds == "rgb" else 1


def _put_in_force(zones: ZonePasses, given: Floats | None = None) -> None:
    zones.draw("mean", "mean_level", (1, 1), 1, levels=zones.inputs["wanted_levels"])
    levels = zones.draw("limit", "zone_levels")
    if given is not None:
        levels.write(np.pad(given, [(0, 0), (0, 0), (0, levels.components - given.shape[2])]).astype("f4"))
    zones.draw("mean", "mean_level", (1, 1), 1, levels=levels)
    zones.field("zone_levels", "zone_field")


def _ease(zones: ZonePasses) -> None:
    """Smooth the levels, but let them jump as far as a highlight that has moved needs."""
    zones.draw("ease", "eased_levels")
    zones.spread("to_cells", "target_levels", "light", "target_light", zones.grid.cells)
    zones.spread("to_cells", "eased_levels", "shortfall", "shortfall", zones.grid.cells)
    zones.draw("rescue", "wanted_levels")
