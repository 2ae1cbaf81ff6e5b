"""The levels of least power that leave no more pixels short of light than the budget."""

import numpy as np

from panelsim.stages.zoning.passes import ZonePasses

_RATES = np.geomspace(0.25, 0.03, 10).tolist()  # of the steps
_TILES, _TILE_SIDE = 20, 15  # of the samples that check the budget: see zones/search.glsl
_SCALE_ROUNDS = 3


def first_price(budget: float) -> float:
    """Of lacking light, in power. On photos it ends near 20 for a budget of 1%."""
    return float(np.clip(0.2 / max(budget, 1e-9), 2, 400))


def descend(zones: ZonePasses) -> None:
    """Lessen the power plus a price on the light that is lacking. The price steers that to the budget."""
    for number, rate in enumerate(_RATES):
        zones.inputs |= {"is_first_step": number == 0, "rate": rate}
        zones.spread("to_cells", "target_levels", "shares", "shares", zones.grid.cells)
        zones.spread("from_cells", "shares", "light", "pressure")
        zones.draw("price", "price", (1, 1), 1)
        zones.draw("step", "target_levels")


def scale_to_budget(zones: ZonePasses) -> None:
    """The descent has fitted its own samples, so the budget is checked on many others."""
    zones.field("target_levels", "target_field")
    side = _TILES * _TILE_SIDE
    zones.inputs["scales"] = zones.draw(
        "ratios", "ratios", (side, side), 1, points_a_row=side
    )  # unread at first
    for number in range(_SCALE_ROUNDS):
        zones.inputs["is_first_step"] = number == 0
        zones.passes.draw_input("ratio_counts", "stages/zones/count_ratios.frag", (_TILES, _TILES), "u4")
        zones.draw("narrow", "scales", (1, 1), 2)
    zones.draw("scale", "target_levels")


def light_every_pixel(zones: ZonePasses) -> None:
    """Move the levels towards the peak as far as the worst pixel asks: around it, and then everywhere."""
    for is_last in (False, False, True):
        zones.field("target_levels", "target_field")
        zones.inputs["is_last"] = is_last
        zones.draw("worst_pixels", "shortfall", zones.grid.cells)
        if is_last:
            zones.draw("worst_cell", "worst", (1, 1))
        zones.draw("raise_all" if is_last else "raise_near", "target_levels")
