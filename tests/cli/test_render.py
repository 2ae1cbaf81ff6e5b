import av
import numpy as np
import pytest
from PIL import Image

from pictures import flat, noise


@pytest.fixture
def render(panelsim):
    def picture(frames, *options):
        source = "in.npy" if np.ndim(frames) == 4 else "in.png"
        np.save(source, frames) if source == "in.npy" else Image.fromarray(frames).save(source)
        assert panelsim("render", source, "-o", "out.png", *options) == (0, "Wrote out.png\n", "")
        return np.asarray(Image.open("out.png"))

    return picture


def decoded(path):
    with av.open(path) as video:
        rate = video.streams.video[0].average_rate
        return [frame.to_ndarray(format="rgb24") for frame in video.decode(video=0)], rate


@pytest.mark.parametrize(
    ("color", "left", "right"), [(255, [212] * 3, [255] * 3), ((255, 0, 0), [212, 0, 0], [186, 0, 0])]
)
def test_exposure_is_shared(render, color, left, right):
    assert render(flat(color, (1, 1)), "--no-labels").tolist() == [[left, right]]


def test_exposure_can_be_for_each(render):
    assert (render(flat(255), "--no-labels", "--exposure", "each") == 255).all()


def test_the_rgb_panel_alone_gives_back_its_input(render):
    np.testing.assert_array_equal(render(noise((33, 17)), "--no-labels", "-p", "rgb"), noise((33, 17)))


def test_labels_stand_above_the_panels_and_follow_the_gain(render):
    grey, red = (render(flat(color, (300, 20))) for color in (128, (255, 0, 0)))
    np.testing.assert_array_equal(grey[-20:], render(flat(128, (300, 20)), "--no-labels"))
    assert grey[:-20, :300].max() > 200
    assert (grey[:-20, :300] == red[:-20, :300]).all()
    assert (grey[:-20, 300:] != red[:-20, 300:]).any()


def test_an_image_holds_the_last_refresh(render):
    stack = np.array([flat(level) for level in (10, 20, 30)])
    assert render(stack, "--no-labels", "-p", "rgb").max() == 30
    assert render(stack, "--no-labels", "-p", "rgb", "--frames", 2).max() == 20


def test_size_sets_each_panel(render):
    assert render(flat(9), "--no-labels", "--size", "20x10", *["-p", "rgb"] * 3).shape == (10, 60, 3)


def test_subframes_of_a_still_are_a_strip(render):
    assert render(flat(99), "--no-labels", "--mode", "subframes", "-p", "led6").shape == (8, 32, 3)


def test_with_timing_they_are_a_camera_s_shots(render, panelsim):
    options = ("--no-labels", "--mode", "subframes", "-p", "strobed")
    sheet = render(flat(99), *options)
    shots = [shot for row in np.vsplit(sheet, 2) for shot in np.hsplit(row, 4)]
    assert [shot.max() for shot in shots] == [0] * 6 + [99] * 2

    panelsim(
        "render", "pattern:bars", "--size", "16x16", *options, "--frames", 1, "--lossless", "-o", "a.mkv"
    )
    frames, rate = decoded("a.mkv")
    assert rate < 3 and [frame.max() for frame in frames] == [0] * 6 + [255] * 2


def test_sixteen_bits(render):
    render(flat(77), "--no-labels", "-p", "rgb", "--depth", 16)
    with av.open("out.png") as image:
        assert abs(next(image.decode()).to_ndarray(format="rgb48le").astype(int) - 77 * 257).max() <= 1


def test_a_video_keeps_its_duration_and_can_be_lossless(panelsim):
    stack = np.array([noise((17, 9), seed) for seed in range(5)])
    np.save("in.npy", stack)
    options = ("-p", "rgb", "--no-labels", "--lossless")
    panelsim("render", "in.npy", "-o", "30.mkv", *options, "--set", "panel.refresh_hz=30")
    panelsim("render", "30.mkv", "-o", "60.mp4", *options)
    frames, rate = decoded("60.mp4")
    assert rate == 60
    np.testing.assert_array_equal(frames, stack.repeat(2, axis=0))


def test_slow_motion_is_safe_unless_asked_otherwise(panelsim):
    command = (
        "render",
        "pattern:hue",
        "--size",
        "16x16",
        "-p",
        "led6",
        "--mode",
        "subframes",
        "-o",
        "slow.mp4",
    )
    assert panelsim(*command)[2] == ""
    assert decoded("slow.mp4")[1] < 3
    assert "seizures" in panelsim(*command, "--unsafe-flash-rate", 10)[2]
    assert decoded("slow.mp4")[1] == 10


def test_a_faster_panel_leaves_the_speed_of_the_eye_alone(render):
    still, pursuit = noise((32, 4)), ("--mode", "pursuit", "--no-scroll", "--no-labels", "-p", "rgb")
    alone = render(still, *pursuit)
    beside = render(still, *pursuit, "-p", "rgb", "--set", "2:panel.refresh_hz=240")
    np.testing.assert_array_equal(beside[:, :32], alone)
    np.testing.assert_array_equal(render(still, *pursuit, "--speed", 480), alone)
    assert (render(still, *pursuit, "--speed", 240) != alone).any()


def test_two_panels_from_one_preset_have_different_labels(render):
    picture = render(flat(0, (90, 2)), "-p", "rgb", "-p", "rgb", "--set", "2:panel.contrast=500")
    assert (picture[:-2, :90] != picture[:-2, 90:]).any()
