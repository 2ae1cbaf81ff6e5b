"""Overdrive, straight from the sparse tables."""

import numpy as np

_TIE = 1e-9  # denominators are at most 2^20, so this mends the rounding of a half and nothing else


def _nodes(table, panel):
    top = panel.top_code
    last = top + (panel.overdrive.last_cell == "full")
    return [
        np.append(nodes[:-1], top if len(nodes) > top else last)
        for nodes in (table.previous_nodes, table.current_nodes)
    ]


def _place(nodes, codes):
    node = np.searchsorted(nodes, codes, "right") - 1
    following = np.minimum(node + 1, len(nodes) - 1)
    return node, following, (codes - nodes[node]) / np.maximum(nodes[following] - nodes[node], 1)


def _cell(nodes, codes):
    return np.searchsorted(nodes if nodes[-1] - nodes[-2] == 1 else nodes[:-1], codes, "right")


def _interpolate(table, previous, current, panel):
    down, across = _nodes(table, panel)
    (row, next_row, y), (column, next_column, x) = _place(down, previous), _place(across, current)
    (f, fx), (fy, fxy) = ([table.entries[r, c] for c in (column, next_column)] for r in (row, next_row))
    value = f + (fx - f) * x + (fy - f) * y
    if panel.overdrive.interpolation == "bilinear":
        value += (f + fxy - fx - fy) * x * y
    return np.floor(value + 0.5 + _TIE).clip(0, panel.top_code).astype(int)


def _transition(table, previous, current, panel):
    if panel.overdrive.bypass == "block":
        passes = np.all(
            [_cell(each, previous) == _cell(each, current) for each in _nodes(table, panel)], axis=0
        )
    else:
        passes = abs(current - previous) <= panel.overdrive.threshold
    return np.where(passes, current, _interpolate(table, previous, current, panel))


def overdrive(tables, previous, current, panel):
    """Codes (..., C), with a table for each channel."""
    previous, current = previous.astype(int), current.astype(int)
    return np.stack(
        [_transition(table, previous[..., c], current[..., c], panel) for c, table in enumerate(tables)],
        axis=-1,
    )


def remembered(prediction, previous, current, driven, panel):
    """What the frame memory holds next."""
    if prediction is None:
        return current
    step = current.astype(int) - previous
    ends = previous + np.sign(step), current + np.trunc(step / 2).astype(int)
    return _interpolate(prediction, previous, driven, panel).clip(np.minimum(*ends), np.maximum(*ends))
