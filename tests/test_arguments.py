"""What the public API takes, and how it refuses the rest."""

import numpy as np
import pytest

from panelsim import Frame, PanelsimError, Simulator, load_panel, open_source
from panelsim.output import DriveWriter, VideoWriter, check_target, write_image, write_text
from panelsim.source import check_size, expand_sources, source_files
from pictures import flat, noise, simulator

RGB = load_panel("rgb")
CODES = flat(9)[None]


def write(writer, *arguments):
    with writer:
        writer.write(*arguments)


# Each is called with a simulator of 8x8 pixels, and with each of its wrong values in turn.
JUNK = ["x", object(), [[1], [1, 2]], float("nan"), 1j]
CALLS = {
    "panel": (lambda _, value: Simulator(value, (8, 8)), ["rgb", None]),
    "size": (lambda _, value: Simulator(RGB, value), [None, 8, "88", (8,), (8, 8, 3), (8.5, 8), ("8", "8")]),
    "fit": (lambda _, value: Simulator(RGB, (8, 8), fit=value), [None]),
    "gpu": (lambda _, value: Simulator(RGB, (8, 8), gpu=value), [0]),
    "step": (Simulator.step, [None, flat(0)[0], flat(0)[:0], flat(0) > 0, flat(2) / 1, flat(0) * np.nan]),
    "settle": (Simulator.settle, [None, flat(0) - 0.1, flat(1) * np.inf]),
    "bits": (lambda sim, value: sim.step(flat(99), bits=value), [0, 6, 10, 17, 7.5, True]),
    "bits of": (lambda sim, value: sim.step(value, bits=10), [Frame(flat(0)), flat(0) / 1, [[[0, 0, -1]]]]),
    "mode": (Simulator.image, [None]),
    "velocity": (lambda sim, value: sim.image(velocity=value), [None, 1e9]),
    "subframe": (lambda sim, value: sim.image(subframe=value), [None, -1, 1, 0.5]),
    "white_nits": (lambda sim, value: sim.image(white_nits=value), [0, -1, np.inf]),
    "x": (lambda sim, value: sim.probe(value, 0), [None, -1, 8, 0.5, 10**400]),
    "y": (lambda sim, value: sim.probe(0, value), [-1, 8]),
    "pixels": (lambda _, value: Frame(value), [None]),
    "time": (lambda _, value: Frame(flat(0), value), [None]),
    "primaries": (lambda _, value: Frame(flat(0), primaries=value), [709]),
    "source": (lambda _, value: open_source(value), [None, 0, b"demo", "demo:bits=10", "a\0"]),
    "source files": (lambda _, value: source_files(value), [None]),
    "sources": (lambda _, value: expand_sources(value), [None]),
    "source size": (lambda _, value: open_source("demo", value), [0, (0, 0)]),
    "check_size": (lambda _, value: check_size(value, "it"), [None]),
    "refresh_hz": (lambda _, value: next(open_source("pattern:bars", (8, 8)).refreshes(value)), [None, 0]),
    "start": (lambda _, value: next(open_source("pattern:bars", (8, 8)).refreshes(60, value)), [-1]),
    "image path": (lambda _, value: write_image(value, flat(0)), [None]),
    "image": (lambda _, value: write_image("a.png", value), [None, flat(0)[0], flat(0).astype(int)]),
    "text": (lambda _, value: write_text(value, value and None), [None]),
    "inputs": (lambda _, value: check_target("a.png", value), [None]),
    "video size": (lambda _, value: VideoWriter("a.mp4", value, 60), [(0, 8)]),
    "rate": (lambda _, value: VideoWriter("a.mp4", (8, 8), value), [0]),
    "video frame": (lambda _, value: write(VideoWriter("a.mp4", (8, 8), 60), value), [flat(0)[..., 0]]),
    "video unopened": (lambda _, value: VideoWriter("a.mp4", (8, 8), 60).write(value), [flat(0)]),
    "drive bits": (lambda _, value: DriveWriter("a.npz", value), [0]),
    "codes": (lambda _, value: write(DriveWriter("a.npz", 6), value, 1, 1, [1]), [flat(0), CODES * 9]),
    "gain": (lambda _, value: write(DriveWriter("a.npz", 8), CODES, value, 1, [1]), [None]),
    "drive unopened": (lambda _, value: DriveWriter("a.npz", 8).write(value, 1, 1, [1]), [CODES]),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_argument_is_refused_in_one_line(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    call, values = CALLS[name]
    with simulator("rgb", flat(0)) as sim:
        sim.step(flat(5))
        for value in [*JUNK, *values]:
            with pytest.raises(PanelsimError, match=r"\A.+\Z"):
                call(sim, value)
        assert (sim.codes() == 5).all()
    assert not list(tmp_path.iterdir())


def test_numpy_numbers_and_whole_floats_are_taken():
    frame = noise((8, 4))
    with Simulator(RGB, np.array([8.0, 4.0])) as sim:
        sim.step(frame)
        assert sim.probe(np.int64(7), 3.0).codes.tolist() == [frame[3, 7].tolist()]


@pytest.mark.parametrize("bits", [6, 8, 10])
def test_codes_of_any_depth_and_floats_come_out_as_they_went_in(bits, caplog):
    codes = np.arange(1 << bits, dtype=np.uint16).reshape(4, -1, 1).repeat(3, axis=2)
    fractions = codes / codes.max()
    with_alpha = np.dstack([fractions, np.full(codes.shape[:2], np.nan)]).astype(np.float32)
    cases = [
        (codes, bits),
        (codes.astype(">u2"), bits),
        (codes.tolist(), bits),
        (Frame(codes, bits=bits), None),
    ]
    with simulator("rgb", codes, {"panel.bits": bits}) as sim:
        for frame, depth in [*cases, (fractions, None), (with_alpha, None)]:
            sim.settle(frame, bits=depth)
            np.testing.assert_array_equal(sim.codes()[0], codes)
    assert not caplog.messages


@pytest.mark.parametrize("wrap", [np.asarray, Frame])
@pytest.mark.parametrize(("levels", "warnings"), [([0, 1023, 900], 1), ([0, 0], 0), ([65535, 900], 0)])
def test_uint16_that_is_all_low_is_announced_once(caplog, wrap, levels, warnings):
    with simulator("rgb", flat(0)) as sim:
        sim.step(flat(1) / 255)
        for level in levels:
            sim.step(wrap(np.full((8, 8, 3), level, np.uint16)))
    assert ["bits=10" in message for message in caplog.messages] == [True] * warnings
