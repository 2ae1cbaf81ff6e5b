"""Black bars."""


def letterbox(level):
    """The slices that leave out equal black bars on opposite sides."""
    lit = level.max(axis=-1) > 8.5 / 255
    if not lit.any():
        return slice(None), slice(None)
    lines = lit.any(axis=1), lit.any(axis=0)
    bars = [min(each.argmax(), each[::-1].argmax()) for each in lines]
    return tuple(slice(bar, len(each) - bar) for bar, each in zip(bars, lines, strict=True))
