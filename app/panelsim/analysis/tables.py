"""The figures as people read them: in which tables, under which headings, to how many places."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from panelsim.analysis.results import Result


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    unit: str
    places: int

    def cell(self, figures: Mapping[str, float]) -> str:
        value = figures[self.key]
        return f"{value:.{self.places}f}" if math.isfinite(value) else "inf"


PICTURE = (
    Column("mean_gain", "gain", "mean", 3),
    Column("luminance_ratio", "luminance", "vs rgb", 3),
    Column("backlight_power", "power", "vs rgb", 3),
    Column("clipped_percent", "clipped", "%", 2),
    Column("delta_e_mean", "dE00", "mean", 3),
    Column("delta_e_p99", "dE00", "p99", 2),
)
BREAKUP = (Column("breakup_mean", "break-up", "mean", 2), Column("breakup_p99", "break-up", "p99", 2))
FLICKER = (
    Column("gain_step_max", "gain step", "max", 4),
    Column("gain_step_rms", "gain step", "RMS", 4),
    Column("backlight_step_max", "light step", "max", 4),
    Column("backlight_step_rms", "light step", "RMS", 4),
    Column("scene_cuts", "cuts", "found", 0),
)
LEVELS = (
    Column("white_nits", "white", "nits", 0),
    Column("peak_nits", "peak", "nits", 0),
    Column("black_nits", "black", "nits", 3),
    Column("static_contrast", "contrast", "static", 0),
    Column("dynamic_contrast", "contrast", "dynamic", 0),
)
GAMUT = (
    Column("gamut_area_percent", "reached", "% of sRGB", 1),
    Column("primaries_area_percent", "primaries", "% of sRGB", 1),
    Column("srgb_coverage_percent", "sRGB", "% covered", 1),
    Column("p3_coverage_percent", "P3", "% covered", 1),
    Column("bt2020_coverage_percent", "BT.2020", "% covered", 1),
)
RESPONSE = (
    Column("g2g_mean_ms", "grey to grey", "mean ms", 1),
    Column("g2g_max_ms", "grey to grey", "max ms", 1),
    Column("overshoot_max_percent", "overshoot", "max %", 1),
)


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[tuple[str, Mapping[str, float]]]  # a name and its figures


def labels(results: Sequence[Result]) -> list[str]:
    """The panels' names, with their place on the command line where that alone tells them apart."""
    counts = Counter(result.variant.name for result in results)
    variants = (result.variant for result in results)
    return [each.name + (f" #{each.number}" if counts[each.name] > 1 else "") for each in variants]


def picture_tables(results: Sequence[Result], velocity: float) -> list[Table]:
    """What the panels did to the sources. Tables that could only hold zeros are left out."""
    rows, runs = _rows(results), results[0].runs
    tables = [Table("Picture" if len(runs) == 1 else f"Picture, mean of {len(runs)} sources", PICTURE, rows)]
    if any(run.refreshes > 1 for result in results for run in result.runs):
        tables.append(Table("Flicker within shots", FLICKER, rows))
    if any(result.variant.panel.subframes > 1 for result in results):
        tables.append(Table(f"Colour break-up in dE00, at {velocity:g} pixels per refresh", BREAKUP, rows))
    return tables


def panel_tables(results: Sequence[Result]) -> list[Table]:
    rows = _rows(results)
    return [
        Table("Levels", LEVELS, rows),
        Table("Gamut in u'v'", GAMUT, rows),
        Table("Response, 10% to 90%", RESPONSE, rows),
    ]


def source_tables(results: Sequence[Result]) -> list[Table]:
    """One for each panel, if there are several sources."""
    return [
        Table(f"{label}, source by source", PICTURE, [(run.source, run.figures) for run in result.runs])
        for label, result in zip(labels(results), results, strict=True)
        if len(result.runs) > 1
    ]


def printable(name: str) -> str:
    """A file's name may hold line breaks, terminal codes and bytes that are no text at all."""
    return "".join(letter if letter.isprintable() else "?" for letter in name)


def as_text(table: Table) -> str:
    lines = [
        ["", *(column.heading for column in table.columns)],
        ["", *(column.unit for column in table.columns)],
        *([printable(name), *(column.cell(row) for column in table.columns)] for name, row in table.rows),
    ]
    first, *others = (max(map(len, cells)) for cells in zip(*lines, strict=True))
    aligned = ("  ".join([name.ljust(first), *map(str.rjust, cells, others)]) for name, *cells in lines)
    return "\n  ".join([printable(table.title), *aligned])


def _rows(results: Sequence[Result]) -> list[tuple[str, dict[str, float]]]:
    return list(zip(labels(results), (result.figures for result in results), strict=True))
