"""Pieces that several sections of the report use."""

from collections.abc import Iterable

from panelsim.analysis.report.markup import Content, Markup, tag
from panelsim.analysis.report.style import series_color, series_line
from panelsim.analysis.tables import Table, printable


def table(figures: Table, numbered: bool = True) -> Markup:
    """Panels are numbered, as their points in a chart are."""
    headings = (tag("th", column.heading, tag("small", column.unit)) for column in figures.columns)
    rows = (
        tag(
            "tr",
            tag("th", tag("span.number", str(number)) if numbered else "", printable(name), scope="row"),
            (tag("td", column.cell(row).replace("inf", "∞")) for column in figures.columns),
        )
        for number, (name, row) in enumerate(figures.rows, 1)
    )
    head = tag("thead", tag("tr", tag("th", printable(figures.title)), headings))
    return tag("div.table", tag("table", head, tag("tbody", rows)))


def legend(names: Iterable[str]) -> Markup:
    keys = (
        tag(
            "span",
            tag("i", style=f"border-top: 3px {series_line(index)} {series_color(index)}"),
            printable(name),
        )
        for index, name in enumerate(names)
    )
    return tag("span.legend", keys)


def note(*content: Content) -> Markup:
    return tag("p.note", content)


def named(name: str) -> Markup:
    return tag("b", printable(name))
