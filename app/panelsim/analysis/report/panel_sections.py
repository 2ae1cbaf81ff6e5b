"""The report's sections on the panels themselves."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from panelsim.analysis import tables
from panelsim.analysis.datasheet import Datasheet
from panelsim.analysis.names import printable
from panelsim.analysis.report.markup import Markup, figure, image, tag
from panelsim.analysis.report.panel_charts import chromaticity_chart, transitions_chart
from panelsim.analysis.report.parts import named, note, table
from panelsim.analysis.results import Result
from panelsim.analysis.survey import ILLUSTRATED_PANELS
from panelsim.settings import Panel, changed_settings, to_toml, toml_value


def panels(results: Sequence[Result]) -> Iterator[Markup]:
    levels, gamut, response = map(table, tables.panel_tables(results))
    yield levels
    yield note(
        "White is a settled white screen, and peak is that at the highest boost. Static contrast is within "
        "one picture. Dynamic contrast is the peak over a black screen."
    )
    yield from (tag("h3", "Chromaticity"), gamut, *_gamuts(results))
    yield from (tag("h3", "Grey to grey"), response, *_transitions(results))


def settings(results: Sequence[Result]) -> Iterator[Markup]:
    """Each panel once: the values of a sweep are in the names of its rows."""
    firsts = {result.variant.number: result.variant for result in reversed(results)}
    for _, variant in sorted(firsts.items()):
        yield from _panel_settings(variant.name, variant.panel)
    if not (reference := results[0].reference).is_plain:
        yield from _panel_settings(f"Reference: {reference}", reference.panel)


def _panel_settings(title: str, panel: Panel) -> Iterator[Markup]:
    changes = changed_settings(panel, Panel()).items()
    lines = "\n".join(f"{key} = {toml_value(value)}" for key, value in changes)
    yield tag("h4", printable(title), tag("small", panel.description))
    yield tag("pre", lines or "# all settings at their defaults")
    yield tag("details", tag("summary", "Every setting, as a panel file"), tag("pre", to_toml(panel)))


def _gamuts(results: Sequence[Result]) -> Iterator[Markup]:
    groups = _alike(results, lambda sheet: [sheet.figures[column.key] for column in tables.GAMUT])
    charts = (
        figure(image(chromaticity_chart(sheet.gamut), "svg+xml", "CIE 1976 chromaticity diagram"), names)
        for names, sheet in groups
    )
    yield tag("div.grid" if len(groups) in (1, 2, 4) else "div.grid narrow", charts)
    yield note(
        "Solid: the colours that the drive reaches side by side in one picture, asked for the rim of "
        "BT.2020. Dashed: the hull of the panel's primaries. The cross is D65."
    )


def _transitions(results: Sequence[Result]) -> Iterator[Markup]:
    groups = _alike(results, lambda sheet: [sheet.transitions.time_ms, sheet.transitions.overshoot_percent])
    limits = [
        max(sheet.figures[key] for _, sheet in groups) for key in ("g2g_max_ms", "overshoot_max_percent")
    ]
    for names, sheet in groups:
        if sheet.figures["g2g_max_ms"] or sheet.figures["overshoot_max_percent"]:
            chart = transitions_chart(sheet.transitions, *limits)
            yield figure(image(chart, "svg+xml", "Heat maps of grey-to-grey time and overshoot"), names)
        else:
            yield note(names, ": every transition is instant, with no overshoot, so there is nothing to map.")


def _alike(
    results: Sequence[Result], likeness: Callable[[Datasheet], object]
) -> list[tuple[Markup, Datasheet]]:
    """Panels that would draw the same chart share one."""
    groups: dict[bytes, tuple[list[str], Datasheet]] = {}
    for label, result in zip(tables.labels(results), results, strict=True):
        key = np.array(likeness(result.datasheet)).round(1).tobytes()
        groups.setdefault(key, ([], result.datasheet))[0].append(label)
    return [(named(", ".join(labels)), sheet) for labels, sheet in groups.values()][:ILLUSTRATED_PANELS]
