"""panelsim doctor"""

import importlib.metadata
import platform

import numpy as np
import typer

from panelsim.errors import PanelsimError
from panelsim.gl.gpu import headless_gpu
from panelsim.settings import load_panel
from panelsim.simulator import Simulator
from panelsim.source import list_cameras
from panelsim.window.system.display import display_problem


def doctor() -> None:
    """Check the GL driver, the display and the cameras. Says how to get what is missing."""
    version = importlib.metadata.version("panelsim")
    _report("panelsim", f"{version}, Python {platform.python_version()}, {platform.platform()}")
    driver_works = _check_driver()
    problem = display_problem()
    _report(
        "display", f"none ({problem}); render, drive and measure work without one" if problem else "found"
    )
    cameras = [f"{spec} ({description})" for spec, description in list_cameras()]
    _report("cameras", ", ".join(cameras) or "none found; plug one in and allow this program to use it")
    if not driver_works:
        raise typer.Exit(1)


def _check_driver() -> bool:
    try:
        gpu = headless_gpu()
    except PanelsimError as error:
        _report("driver", str(error))
        return False
    _report("driver", gpu.driver + ("; a software renderer, so correct but slow" if gpu.is_software else ""))

    with Simulator(load_panel("rgbw"), (8, 8)) as simulator:
        simulator.settle(np.full((8, 8, 3), 128, np.uint8))
        passes = simulator.gain == 2 and simulator.codes()[0, 0, 0].tolist() == [0, 0, 0, 175]
    _report("self-test", "passed" if passes else "FAILED: this driver computes wrong codes; update it")
    return passes


def _report(topic: str, finding: str) -> None:
    print(f"{topic:10} {finding}")
