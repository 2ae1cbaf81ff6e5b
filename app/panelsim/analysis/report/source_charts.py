"""Charts of what panels did to the sources."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from panelsim.analysis.report.style import FAINT, chart, series_color, series_line
from panelsim.analysis.timeline import Timeline

_KEPT, _OVER = "#0072b2", "#d55e00"
_NUMBERED_POINTS = 60  # more labels than this would hide the points
_TRACES = {
    "gain": "gain",
    "backlight_level": "backlight level",
    "backlight_power": "power vs rgb",
    "delta_e_mean": "mean dE00",
}


@chart
def histogram_chart(histogram: NDArray[np.uint32], cut: int) -> Figure:
    figure = Figure((4.6, 2.1))
    axes = figure.subplots()
    shares, edges = 100 * (histogram / histogram.sum()), np.arange(len(histogram) + 1)
    floor = shares[shares > 0].min() / 2
    axes.stairs(shares[: cut + 1].clip(min=floor), edges[: cut + 2], baseline=floor, fill=True, color=_KEPT)
    axes.stairs(shares[cut + 1 :].clip(min=floor), edges[cut + 1 :], baseline=floor, fill=True, color=_OVER)
    axes.axvline(cut + 1, color=_OVER, linewidth=1, linestyle="dashed", clip_on=False)
    axes.set(yscale="log", xlim=(0, 256), ylim=(floor, 100), xticks=[0, 64, 128, 192, 255])
    axes.set(xlabel="saturation bin, 255 (max − min)", ylabel="% of pixels")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
    return figure


@chart
def timeline_chart(timelines: Sequence[Timeline]) -> Figure:
    """Where refreshes have been merged, each stretch spans its least and its most."""
    figure = Figure((9.6, 5.2))
    rows = figure.subplots(len(_TRACES), sharex=True)
    times = [np.column_stack(timeline.envelope("time_s")) for timeline in timelines]
    cuts = [each[line.envelope("scene_cut")[1] > 0, 0] for each, line in zip(times, timelines, strict=True)]
    for axes, (key, heading) in zip(rows, _TRACES.items(), strict=True):
        axes.vlines(
            np.unique(np.concatenate(cuts)),
            0,
            1,
            FAINT,
            "dotted",
            transform=axes.get_xaxis_transform(),
            linewidth=0.8,
        )
        for index, timeline in enumerate(timelines):
            values = np.column_stack(timeline.envelope(key)).ravel()
            look = {"color": series_color(index), "linestyle": series_line(index), "linewidth": 1.2}
            axes.step(times[index].ravel(), values, where="post", **look)
        low, high = axes.get_ylim()
        axes.set(ylabel=heading, ylim=(min(low, high - 0.1), max(high, low + 0.1)))  # or noise would fill it
        axes.margins(x=0)
    rows[-1].set_xlabel("seconds")
    figure.align_ylabels()
    return figure


@chart
def tradeoff_chart(series: Sequence[Mapping[int, Mapping[str, float]]]) -> Figure:
    """Each series is a line through the figures of some rows, by their numbers."""
    figure = Figure((9.6, 3.8))
    brightness, power = figure.subplots(1, 2, sharex=True)
    is_numbered = sum(map(len, series)) <= _NUMBERED_POINTS
    for axes, key, heading in [
        (brightness, "luminance_ratio", "luminance"),
        (power, "backlight_power", "power"),
    ]:
        numbers: dict[tuple[float, float], list[str]] = {}
        for index, rows in enumerate(series):
            points = [(round(row["delta_e_mean"], 4), round(row[key], 4)) for row in rows.values()]
            axes.plot(
                *zip(*points, strict=True),
                marker="o",
                color=series_color(index),
                linestyle=series_line(index),
            )
            for number, point in zip(rows, points, strict=True):
                numbers.setdefault(point, []).append(str(number))
        for point, alike in numbers.items() if is_numbered else ():
            text = ", ".join(alike if len(alike) < 5 else [*alike[:3], "…"])
            axes.annotate(text, point, (5, 5), textcoords="offset points", fontsize=8)
        axes.set(xlabel="mean dE00", ylabel=f"{heading} vs rgb")
        axes.margins(0.08)
    return figure
