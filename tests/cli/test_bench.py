"""That the benchmark runs, and that its peers do the same work. No time is asserted."""

import sys

import numpy as np
import pytest

from panelsim.bench import peers
from panelsim.bench.targets import RATIOS
from pictures import noise, simulator


def test_every_ratio_is_printed_and_a_missing_peer_is_named(panelsim, monkeypatch):
    monkeypatch.setitem(sys.modules, "panelsim.bench.numba_peer", None)
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    parts = ["refresh", "files", "video"] + ["window"] * (sys.platform == "linux")
    status, output, _ = panelsim(
        "bench", "--size", "64x36", "--rounds", 1, *(f"--only={part}" for part in parts)
    )
    assert status == 0
    assert "Numba is not installed" in output
    absent = [ratio.label for ratio in RATIOS if ratio.label not in output]
    assert all(label.startswith(("conversion / Numba", "window", "start")) for label in absent)
    assert all(name in output for name in ("upload", "count", "decide", "perceived"))


def by_numpy(frame):
    codes, histogram = peers.numpy_convert(np.moveaxis(frame, -1, 0), 1.5)
    return np.moveaxis(codes, 0, -1), histogram


def by_numba(frame):
    from panelsim.bench.numba_peer import numba_convert

    codes = np.empty((*frame.shape[:2], 4), np.uint8)
    return codes, numba_convert(frame, 1.5, codes)


@pytest.mark.parametrize("peer", [by_numpy, by_numba])
def test_the_peers_compute_what_the_gpu_does(peer):
    frame = noise((64, 64))
    codes, histogram = peer(frame)
    with simulator("rgbw", frame, {"gain.method": "fixed"}) as fixed, simulator("rgbw", frame) as counting:
        fixed.step(frame)
        counting.settle(frame)
        assert abs(codes.astype(int) - fixed.codes()[0]).max() <= 1
        assert abs(histogram - counting.histogram()).sum() < 0.005 * 64 * 64
        assert peers.histogram_gain(histogram) == pytest.approx(counting.gain)
