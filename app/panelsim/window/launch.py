"""From a setup to a running window."""

from panelsim.errors import PanelsimError
from panelsim.source import Size
from panelsim.window.drawing.painting import arrange, paint_pictures
from panelsim.window.drawing.visible_parts import Shown
from panelsim.window.playing.source_opener import Opener
from panelsim.window.system.display import display_problem
from panelsim.window.view_options import Setup
from panelsim.window.workbench import Workbench


class NoDisplayError(PanelsimError):
    def __init__(self, reason: str) -> None:
        super().__init__(
            f"there is no display ({reason}); write a file with `panelsim render SOURCE -o FILE`"
        )
        self.reason = reason


def show(setup: Setup, window_size: Size | None = None, ui_scale: float | None = None) -> None:
    """Until the window is closed. The source opens while the window is being made."""
    opener = Opener(setup.source, setup.size, setup.refresh_hz)
    try:
        if problem := display_problem():
            opener.reel()  # a mistake in the source is the first thing to put right
            raise NoDisplayError(problem)
        _run(setup, opener, window_size, ui_scale)
    finally:
        opener.abandon()


def _run(setup: Setup, opener: Opener, window_size: Size | None, ui_scale: float | None) -> None:
    from panelsim.window.system.surface import Surface  # loads glfw, which other commands have no use for

    with Surface(window_size, ui_scale) as surface, Workbench(surface.gpu, opener.reel(), setup) as bench:
        surface.show()
        arrange(bench, Shown(), surface.size, surface.scale)
        paint_pictures(bench, surface.gpu.context.screen, surface.size)
        surface.present()
        from panelsim.window.app import App  # imgui is slow to import, and the picture need not wait for it

        App(surface, bench).run()
