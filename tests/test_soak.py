"""The soak's verdict. The soak itself takes minutes: `python benchmarks/soak.py`."""

import ctypes
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest

from panelsim.gl.gpu import headless_gpu

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not hasattr(ctypes.CDLL(None), "mallinfo2"), reason="needs glibc 2.33"
)


@pytest.fixture
def soak():
    return runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "soak.py"))


@pytest.mark.parametrize(
    ("leak", "verdict"),
    [
        (lambda context, lap: np.ones(10**6).sum(), []),
        (lambda context, lap: np.ones(10**6) if lap == 2 else None, []),
        (lambda context, lap: np.ones(10**5), ["heap_kb"]),
        (lambda context, lap: [[] for _ in range(1000)], ["python_blocks"]),
        (lambda context, lap: context.buffer(reserve=4), ["gl_objects"]),
    ],
    ids=["freed", "a cache filled once", "an array", "small objects", "a buffer"],
)
def test_only_what_stays_in_use_from_every_lap_is_a_leak(soak, monkeypatch, leak, verdict):
    headless_gpu().activate()
    context = headless_gpu().context
    for kind in soak["GL_KINDS"]:  # so that the gauge comes off again
        monkeypatch.setattr(context, kind, getattr(context, kind))
    gauge, kept, readings = soak["Gauge"](context), [], []
    for lap in range(4):
        kept.append(leak(context, lap))
        readings.append(gauge.read())
    assert soak["leaks"](soak["median_growth"](readings)) == verdict
