import av
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from panelsim.errors import PanelsimError
from panelsim.source import expand_sources, open_source
from source.clips import codes, first_frame, numbered_frames, numbers, play, yuv_frame

COLOUR = (200, 60, 40)


def raw(frame, layout="yuv420p"):
    encoder = av.CodecContext.create("rawvideo", "w")
    encoder.width, encoder.height, encoder.pix_fmt = frame.width, frame.height, layout
    return bytes(encoder.encode(frame.reformat(format=layout))[0])


@pytest.mark.parametrize(
    ("spec", "size", "layout", "rate"),
    [
        ("a_64x16_yuv420p.yuv", (64, 16), "yuv420p", 30),
        ("a_63x15_420p_60fps.YUV", (63, 15), "yuv420p", 60),
        ("a_420x16_50_10bit_422.yuv", (420, 16), "yuv422p10le", 50),
        ("a_64x16_yuv444p12be.yuv", (64, 16), "yuv444p12be", 30),
        ("a_qcif_i420_15Hz.yuv", (176, 144), "yuv420p", 15),
        ("a_64x16p20.nv12", (64, 16), "nv12", 20),
        ("a-64x16-P010.yuv", (64, 16), "p010le", 30),
        ("a_64x16_uyvy.yuv", (64, 16), "uyvy422", 30),
        ("a_8x8_nv12.yuv:size=64x16:format=yuv420p:bits=10:rate=24", (64, 16), "yuv420p10le", 24),
        ("a.bin:rate=50/2:format=rgb24:size=64x16", (64, 16), "rgb24", 25),
    ],
)
def test_the_layout_comes_from_the_name_or_options(tmp_path, caplog, spec, size, layout, rate):
    (tmp_path / spec.split(":")[0]).write_bytes(raw(yuv_frame(COLOUR, size), layout) * 3)
    frames = play(tmp_path / spec, hz=2 * rate)
    assert [frame.size for frame in frames] == [size] * 6
    assert np.abs(codes(frames[-1]) - COLOUR).max() <= 2
    assert not caplog.messages


def test_keywords_seeking_and_folders(tmp_path):
    (tmp_path / "a.yuv").write_bytes(b"".join(map(raw, numbered_frames(20))))
    with open_source(tmp_path / "a.yuv", (64, 48), format="yuv420p", rate=10) as source:
        assert source.refresh_count(60) == 120
    (spec,) = expand_sources([f"{tmp_path}:size=64x48:format=420"])
    assert numbers(spec, hz=30, start=15) == [15, 16, 17, 18, 19]


def test_a_guessed_format_is_said_once_for_a_sequence(tmp_path, caplog):
    for number, frame in enumerate(numbered_frames(3)):
        (tmp_path / f"a_64x48_{number}.yuv").write_bytes(raw(frame))
    assert numbers(tmp_path) == [0, 1, 2]
    assert ["read as yuv420p" in line for line in caplog.messages] == [True]


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("a.yuv", "a.yuv:size=1920x1080:format=yuv420p"),
        ("a_64x18_420p.yuv", "no whole number of frames"),
        ("a_64x16_420p_10bit.yuv", "codes up to"),
        ("a_64x16_yv12.yuv", "'yv12'"),
        ("a.yuv:size=64", "size=1920x1080"),
        ("a.yuv:size=64x16:rate=0", "rate=29.97"),
        ("a.png:size=64x16", "not raw video"),
    ],
)
def test_refusals(tmp_path, spec, message):
    (tmp_path / spec.split(":")[0]).write_bytes(raw(yuv_frame(COLOUR, (64, 16))) * 2)
    with pytest.raises(PanelsimError, match=message):
        open_source(tmp_path / spec)


WORDS = [
    "8x8",
    "0x8",
    "3x1",
    "cif",
    "420",
    "400",
    "p010",
    "nv12",
    "10bit",
    "9b",
    "0fps",
    "60hz",
    "yuvj444p16",
]
VALUES = st.sampled_from([*WORDS, "", "0", "10", "1/0", "1/3", "1e9", *sorted(av.video.format.names)])
OPTIONS = st.tuples(st.sampled_from(["size", "format", "rate", "bits"]), VALUES)


@settings(derandomize=True, database=None, deadline=None, max_examples=150)
@given(st.lists(st.sampled_from(WORDS), max_size=3), st.lists(OPTIONS, max_size=2))
def test_any_name_gives_a_picture_or_one_line(tmp_path_factory, words, options):
    path = tmp_path_factory.getbasetemp() / f"{'_'.join(words)}_8x8.yuv"
    path.write_bytes(bytes(768))
    try:
        assert first_frame(str(path) + "".join(f":{key}={value}" for key, value in options)).pixels.size
    except PanelsimError as error:
        assert "\n" not in str(error)
