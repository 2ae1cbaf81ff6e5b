"""Pieces that several sections of the report use."""

from collections.abc import Iterable

from panelsim.analysis.names import printable
from panelsim.analysis.report.markup import Content, Markup, tag
from panelsim.analysis.report.style import series_color, series_line, series_marker
from panelsim.analysis.tables import Table


def table(figures: Table) -> Markup:
    """Panels are numbered, as their points in a chart are."""
    headings = (tag("th", column.heading, tag("small", column.unit)) for column in figures.columns)
    rows = (
        tag(
            "tr",
            tag("th", tag("span.number", str(number)), printable(name), scope="row"),
            (tag("td", column.cell(row).replace("inf", "∞")) for column in figures.columns),
        )
        for number, (name, row) in enumerate(figures.rows, 1)
    )
    head = tag("thead", tag("tr", tag("th", printable(figures.title)), headings))
    return tag("div.table", tag("table", head, tag("tbody", rows)))


def line_legend(names: Iterable[str]) -> Markup:
    return _legend(
        (tag("i.line", style=f"border-top: 3px {series_line(index)} {series_color(index)}"), name)
        for index, name in enumerate(names)
    )


def point_legend(names: Iterable[str]) -> Markup:
    return _legend(
        (tag("i", series_marker(index), style=f"color: {series_color(index)}"), name)
        for index, name in enumerate(names)
    )


def note(*content: Content) -> Markup:
    return tag("p.note", content)


def named(name: str) -> Markup:
    return tag("b", printable(name))


def _legend(keys: Iterable[tuple[Markup, str]]) -> Markup:
    return tag("span.legend", (tag("span", key, printable(name)) for key, name in keys))
