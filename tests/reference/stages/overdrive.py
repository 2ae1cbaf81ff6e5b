"""Overdrive of one transition, in exact fractions."""

import math
from bisect import bisect_right
from fractions import Fraction

import numpy as np


def _place(nodes, code):
    node = bisect_right(nodes, code) - 1
    if node == len(nodes) - 1:
        return node, node, 0
    return node, node + 1, Fraction(code - nodes[node], nodes[node + 1] - nodes[node])


def _cell(nodes, code):
    return bisect_right(nodes if nodes[-1] - nodes[-2] == 1 else nodes[:-1], code)


def _nodes(table, settings, top_code):
    last = top_code + (settings.last_cell == "full")
    return [
        [*nodes[:-1].tolist(), top_code if len(nodes) > top_code else last]
        for nodes in (table.previous_nodes, table.current_nodes)
    ]


def _interpolate(table, previous, current, settings, top_code):
    down, across = _nodes(table, settings, top_code)
    (row, next_row, y), (column, next_column, x) = _place(down, previous), _place(across, current)
    (f, fx), (fy, fxy) = table.entries[np.ix_([row, next_row], [column, next_column])].tolist()
    value = f + (fx - f) * x + (fy - f) * y
    if settings.interpolation == "bilinear":
        value += (f + fxy - fx - fy) * x * y
    return min(max(math.floor(value + Fraction(1, 2)), 0), top_code)


def transition(table, previous, current, settings, top_code):
    if settings.bypass == "block":
        if all(
            _cell(nodes, previous) == _cell(nodes, current) for nodes in _nodes(table, settings, top_code)
        ):
            return current
    elif abs(current - previous) <= settings.threshold:
        return current
    return _interpolate(table, previous, current, settings, top_code)


def overdrive(tables, previous, current, panel):
    """Codes (..., C), with a table for each channel."""
    driven = np.empty_like(current)
    for index in np.ndindex(current.shape):
        step = int(previous[index]), int(current[index])
        driven[index] = transition(tables[index[-1]], *step, panel.overdrive, panel.top_code)
    return driven


def remembered(prediction, previous, current, driven, panel):
    """What the frame memory holds next."""
    if prediction is None:
        return current
    reached = np.vectorize(
        lambda start, drive: _interpolate(prediction, int(start), int(drive), panel.overdrive, panel.top_code)
    )(previous, driven)
    step = current.astype(int) - previous
    ends = previous + np.sign(step), current + np.trunc(step / 2).astype(int)
    return reached.clip(np.minimum(*ends), np.maximum(*ends))
