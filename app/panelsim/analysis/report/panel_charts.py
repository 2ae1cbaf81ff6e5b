"""Charts of what a panel can do."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from panelsim.analysis.datasheet.flicker import Flicker
from panelsim.analysis.datasheet.gamut import Gamut, standard_gamut, to_uv
from panelsim.analysis.datasheet.grey_steps import LEVELS, MARKS
from panelsim.analysis.datasheet.motion_blur import ROWS, MotionBlur
from panelsim.analysis.datasheet.transitions import Transitions
from panelsim.analysis.report.style import FAINT, INK, chart, series_color
from panelsim.common.colorimetry import D65_XY, MONITOR_GAMMA, Floats, Primaries, xy_to_xyz
from panelsim.panel.optics import XYZ_TO_SRGB
from panelsim.panel.spectra import standard_observer
from panelsim.tables.spectra import WAVELENGTHS

_PLANE = (-0.02, 0.66, 0.005, 0.62)  # left, right, bottom, top
_STANDARDS: dict[Primaries, str] = {"srgb": "sRGB", "p3": "P3", "bt2020": "BT.2020"}
_SMALLEST_SCALES = (1.0, 10.0)  # of the heat maps, in ms and percent, so that trifles stay pale
_MOST_PULSES = 24  # that a chart can tell apart


@chart
def chromaticity_chart(gamut: Gamut) -> Figure:
    figure = Figure((4.6, 4.2))
    axes = figure.subplots()
    locus = Polygon(to_uv(standard_observer().T[WAVELENGTHS <= 700]), fill=False, color=FAINT, linewidth=0.6)
    reached = Polygon(gamut.reached, fill=False, color=INK, linewidth=1.4, zorder=3)
    for outline, strength in [(locus, 0.16), (reached, 0.75)]:
        axes.add_patch(outline)
        tint = axes.imshow(1 - strength * (1 - _plane_colors()), origin="lower", extent=_PLANE, zorder=0.9)
        tint.set(clip_path=outline, interpolation="none")
    axes.add_patch(Polygon(gamut.primaries, fill=False, color=INK, linewidth=0.9, linestyle="dashed"))
    for name, label in _STANDARDS.items():
        corners = standard_gamut(name)
        axes.add_patch(Polygon(corners, fill=False, color=FAINT, linewidth=0.8, linestyle="dotted"))
        red = corners[corners[:, 0].argmax()]
        leader = {"arrowstyle": "-", "color": FAINT, "linewidth": 0.6, "shrinkB": 0}
        axes.annotate(label, red, (red[0], 0.575), ha="center", fontsize=7.5, color=FAINT, arrowprops=leader)
    axes.plot(*to_uv(xy_to_xyz(*D65_XY)[None]).T, "+", color=INK)
    axes.set(xlabel="u′", ylabel="v′", xlim=_PLANE[:2], ylim=_PLANE[2:])
    return figure


@chart
def transitions_chart(transitions: Transitions, longest_ms: float, largest_overshoot: float) -> Figure:
    """The two limits are those of all the report's panels, so that colours compare between them."""
    figure = Figure((9.6, 4.0))
    times, overshoots = figure.subplots(1, 2)
    top_time, top_overshoot = np.maximum((longest_ms, largest_overshoot), _SMALLEST_SCALES)
    _heat_map(times, transitions.time_ms, top_time, "Blues", "10% to 90% time, ms")
    _heat_map(overshoots, transitions.overshoot_percent, top_overshoot, "Oranges", "overshoot, % of the step")
    return figure


@chart
def blurred_edge_chart(blur: MotionBlur, longest_ms: float) -> Figure:
    """`longest_ms` is that of all the report's panels, so that slopes compare between them."""
    figure = Figure((4.6, 2.6))
    axes = figure.subplots()
    shown_ms = 1.15 * longest_ms or 1
    rows_differ = not np.array_equal(blur.edge[0], blur.edge[-1], equal_nan=True)
    for index, row in enumerate(ROWS if rows_differ else ("every",)):
        times, edge = blur.edge_ms[index], 100 * blur.edge[index]
        held = np.append(times, times[-1] + shown_ms), np.append(edge, edge[-1])  # it has come to rest
        width = 2.6 - 0.8 * index if rows_differ else 1.6  # so that none hides another
        axes.plot(*held, label=f"{row} row", color=series_color(index + 1), linewidth=width)
    for mark in MARKS:
        axes.axhline(100 * mark, color=FAINT, linewidth=0.8, linestyle="dotted")
    axes.set(xlabel="ms since the row got white", ylabel="% of the step", xlim=(0, shown_ms))
    figure.legend(loc="outside upper right", ncols=len(ROWS), frameon=False, borderpad=0)
    return figure


@chart
def light_chart(flicker: Flicker) -> Figure:
    """Two refreshes, or as much of them as shows single pulses."""
    figure = Figure((4.6, 2.2))
    axes = figure.subplots()
    refresh_ms = flicker.time_ms[-1]
    shown_ms = min(2 * refresh_ms, 1000 * _MOST_PULSES / flicker.pwm_hz if flicker.pwm_hz else np.inf)
    edges = np.append(flicker.time_ms, refresh_ms + flicker.time_ms[1:])
    edges = edges[: np.searchsorted(edges, shown_ms) + 1]
    luminance, color = np.tile(flicker.luminance, 2)[: len(edges) - 1], series_color(1)
    axes.stairs(luminance, edges, fill=True, color=color, alpha=0.2)
    axes.stairs(luminance, edges, baseline=None, color=color, linewidth=1.2)
    axes.axvline(refresh_ms, color=FAINT, linewidth=0.8, linestyle="dotted")
    axes.set(xlabel="ms", ylabel="luminance over its mean", xlim=(0, shown_ms), ylim=(0, None))
    return figure


def _heat_map(axes: Axes, values: Floats, top: float, colors: str, title: str) -> None:
    axes.pcolormesh(values, cmap=colors, vmin=0, vmax=top, edgecolors="white", linewidth=1)
    for row, column in np.argwhere(np.isfinite(values)):
        value = values[row, column]
        text, ink = f"{value:.{int(value < 100)}f}", "white" if value > 0.6 * top else INK
        axes.text(column + 0.5, row + 0.5, text, color=ink, ha="center", va="center", fontsize=8)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(np.arange(len(LEVELS)) + 0.5, list(map(str, LEVELS)))
    axes.set(title=title, xlabel="to grey", ylabel="from grey", frame_on=False)
    axes.tick_params(length=0)
    axes.grid(False)
    axes.invert_yaxis()


def _plane_colors(steps: int = 96) -> Floats:
    """The nearest that a monitor has to each point of the plane, as bright as it goes."""
    u, v = np.meshgrid(np.linspace(*_PLANE[:2], steps), np.linspace(*_PLANE[2:], steps))
    light = (np.dstack([9 * u, 4 * v, 12 - 3 * u - 20 * v]) @ XYZ_TO_SRGB.T).clip(min=0)
    return np.asarray((light / light.max(axis=2, keepdims=True)) ** (1 / MONITOR_GAMMA))
