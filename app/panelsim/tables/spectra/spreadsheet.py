"""Spectra in rows of cells: wavelengths down or across, bare or labelled as a meter does."""

import itertools
import re

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.tables.sheet import Row, parse_number
from panelsim.tables.spectra.curve import Curve, check_count, is_wavelength

# UPRtek's "380nm", Sekonic's "Spectral Data 380[nm]", and "nm380" or "SPEC_380" as fields are named.
_NANOMETRES = r"([0-9]{3,4}(?:[.,][0-9]+)?)"
_LABEL = re.compile(
    rf"(?:spectral data ?)?{_NANOMETRES} ?[\[(]?nm[\])]?|(?:nm|spec)[_ ]?{_NANOMETRES}", re.IGNORECASE
)
_AXIS_TITLE = re.compile(r"wave ?length|wellenl|longueur d|^\W?(nm|wl|lambda|λ)\b", re.IGNORECASE)
_FEWEST_ACROSS = 8  # fewer may be a heading that calls LEDs by their peaks


def sheet_curves(sheet: list[Row]) -> list[Curve]:
    for index, row in enumerate(sheet):
        if columns := _wavelengths_across(row):
            return _across(row, columns, sheet[index + 1 :])
        if row.is_numeric and is_wavelength(_wavelength(row.cell(0))):
            break
    axis = _axis_column(sheet)
    labelled = [index for index, row in enumerate(sheet) if _LABEL.fullmatch(row.cell(axis))]
    bare = [i for i, row in enumerate(sheet) if row.is_numeric and parse_number(row.cell(axis)) is not None]
    if bare and _counts_up(sheet[bare[0]].cells):  # a heading that numbers the columns
        bare.pop(0)
    data = max(bare, labelled, key=len)
    if len(data) < 2:
        raise sheet[0].error("expected rows of numbers: a wavelength in nm, then a value for each curve")

    if data is labelled:
        blocks = _finest_blocks([sheet[index] for index in labelled], axis)
    else:
        # A first row whose value is damaged must not pass for a heading.
        if (
            data[0]
            and (row := sheet[data[0] - 1]).cell(axis + 1)
            and is_wavelength(_wavelength(row.cell(axis)))
        ):
            data.insert(0, data[0] - 1)
        blocks = [sheet[data[0] : data[-1] + 1]]
    heading = _heading(sheet[: data[0]], axis, is_bare_pair=data is bare and len(blocks[0][0].cells) == 2)
    curves = [curve for block in blocks for curve in _down(heading, block, axis)]
    check_count(sheet[0].path, len(curves))
    return curves


def _wavelength(cell: str) -> float | None:
    label = _LABEL.fullmatch(cell)
    return parse_number(label[1] or label[2] if label else cell)


def _counts_up(cells: tuple[str, ...]) -> bool:
    return any(all(cell == str(number) for number, cell in enumerate(cells, first)) for first in (0, 1))


def _numbers(rows: list[Row], column: int) -> Floats:
    return np.array([row.number(column) for row in rows])


def _place(row: Row) -> str:
    return str(row.error("")).removesuffix(": ")


def _wavelengths_across(row: Row) -> dict[int, float]:
    """The row's wavelengths by column, if it is the axis of the rows below."""
    found = {column: nm for column, cell in enumerate(row.cells) if (nm := _wavelength(cell)) is not None}
    if len(found) < _FEWEST_ACROSS or not all(map(is_wavelength, found.values())):
        return {}
    steps = np.diff(list(found.values()))
    is_ordered = (steps > 0).all() or (steps < 0).all()
    return found if is_ordered and np.abs(steps).max() <= 50 else {}


def _across(axis: Row, columns: dict[int, float], below: list[Row]) -> list[Curve]:
    rows = [row for row in below if row.is_numeric and row.cells != axis.cells]
    if not rows:
        raise axis.error("no row of values follows these wavelengths")
    check_count(axis.path, len(rows))
    curves = []
    for row in rows:
        _check_width(row, axis)
        values = np.array([row.number(column) for column in columns])
        title = " ".join(row.cells[: min(columns)])
        curves.append(Curve(_place(row), np.array(list(columns.values())), values, (title,)))
    return curves


def _axis_column(sheet: list[Row]) -> int:
    """The first column that is headed as wavelengths and goes on to hold them, or else the first of all."""
    for index, row in enumerate(sheet):
        for column, cell in enumerate(row.cells):
            if _AXIS_TITLE.search(cell):
                below = sheet[index + 1 : index + 4]  # a row of units may come first
                if sum(is_wavelength(_wavelength(each.cell(column))) for each in below) >= 2:
                    return column
    return 0


def _finest_blocks(rows: list[Row], axis: int) -> list[list[Row]]:
    """A meter may list its reading again in other steps: Sekonic's are 5 nm and 1 nm."""
    blocks: list[list[Row]] = []
    seen: set[float | None] = set()
    for row in rows:
        wavelength = _wavelength(row.cell(axis))
        if not blocks or wavelength in seen:
            blocks.append([])
            seen.clear()
        blocks[-1].append(row)
        seen.add(wavelength)
    # A block that was cut short must not win over a whole one, however fine it is.
    spans = [np.ptp([_wavelength(row.cell(axis)) or 0 for row in block]) for block in blocks]
    widest = max(spans)
    whole = [block for block, span in zip(blocks, spans, strict=True) if span >= widest - 10]
    finest = max(map(len, whole))
    return [block for block in whole if len(block) == finest]


def _heading(above: list[Row], axis: int, is_bare_pair: bool) -> list[Row]:
    """Those of the last two rows that title the columns, the nearest first. Others are a meter's notes."""

    def is_heading(row: Row) -> bool:
        corner = row.cell(axis)
        if len(row.cells) < 2:
            return False
        if not corner or _AXIS_TITLE.search(corner) or len(row.cells) > 2:
            return True
        return is_bare_pair and row is above[-1]  # its wavelengths may be called anything

    return list(itertools.takewhile(is_heading, above[:-3:-1]))


def _check_width(row: Row, heading: Row) -> None:
    if len(row.cells) > len(heading.cells):
        raise row.error(f"it has {len(row.cells)} cells, where the heading has {len(heading.cells)}")


def _down(heading: list[Row], rows: list[Row], axis: int) -> list[Curve]:
    widest = max(heading or rows, key=lambda row: len(row.cells))
    for row in rows:
        _check_width(row, widest)
    check_count(widest.path, len(widest.cells) - 1)
    place = _place((heading or rows)[0])
    axis_titles = [row.cell(axis) for row in heading]
    first_wavelengths = wavelengths = _wavelengths_down(rows, axis)

    curves = []
    for column in range(len(widest.cells)):
        titles = [row.cell(column) for row in heading]
        cells = tuple(row.cell(column) for row in rows)
        is_remarks = all(parse_number(cell) is None for cell in cells)
        if column == axis or is_remarks or (column < axis and _counts_up(cells)):
            continue
        values = _numbers(rows, column)
        # Curves that were pasted side by side each bring their own wavelengths.
        is_titled_as_axis = titles == axis_titles and any(map(_AXIS_TITLE.search, titles))
        if is_titled_as_axis or np.array_equal(values, first_wavelengths):
            wavelengths = values
        else:
            is_plot = [title.lower() for title in (*axis_titles[:1], *titles[:1])] == ["x", "y"]
            curves.append(Curve(place, wavelengths, values, () if is_plot else tuple(titles)))
    if not curves:
        raise rows[0].error("there is no column of values beside the wavelengths")
    return curves


def _wavelengths_down(rows: list[Row], axis: int) -> Floats:
    wavelengths = [_wavelength(row.cell(axis)) or row.number(axis) for row in rows]
    for row, wavelength in zip(rows, wavelengths, strict=True):
        if not is_wavelength(wavelength):
            raise row.error(f"the wavelength {wavelength:g} is not in nanometres")
    steps = np.sign(np.diff(wavelengths))
    turns = np.flatnonzero(steps * steps[:1] < 0)
    if len(turns) and 2 * (len(wavelengths) - len(set(wavelengths))) >= len(set(wavelengths)):
        raise rows[turns[0] + 1].error("the wavelengths start again; give each curve a column of its own")
    return np.array(wavelengths)
