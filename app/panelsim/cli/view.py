"""panelsim view"""


def view() -> None:
    """Open the window."""
