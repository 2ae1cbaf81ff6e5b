import struct
import sys
import zlib

import av
import numpy as np
import pytest
from PIL import Image, ImageOps, PngImagePlugin

from panelsim.errors import PanelsimError
from panelsim.source import open_source
from source.clips import codes, first_frame, play, write_clip, yuv_frame

RANDOM = np.random.default_rng(2)
PICTURE = RANDOM.integers(0, 256, (6, 10, 3), np.uint8)
DEEP = RANDOM.integers(0, 65536, (6, 10, 4), np.uint16)


def saved(path, pixels, **options):
    (pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)).save(path, **options)
    return first_frame(path)


def write_png(path, size, depth, colour_type, rows=(), extra=()):
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", *size, depth, colour_type, 0, 0, 0),
        *extra,
        b"IDAT" + zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows)),
        b"IEND",
    ]
    framed = [
        struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data)) for data in chunks
    ]
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(framed))
    return path


def exif(orientation):
    tags = Image.Exif()
    tags[0x0112] = orientation
    return tags


@pytest.mark.parametrize("suffix", [".png", ".tif", ".bmp", ".webp", ".ppm", ".tga"])
def test_lossless_formats_come_back_exactly_and_untagged(tmp_path, suffix):
    frame = saved(tmp_path / f"a{suffix}", PICTURE, lossless=True)
    np.testing.assert_array_equal(frame.pixels, PICTURE)
    assert frame.primaries is None


@pytest.mark.parametrize("suffix", [".jpg", ".avif"])
def test_lossy_formats(tmp_path, suffix):
    frame = saved(tmp_path / f"a{suffix}", Image.new("RGB", (17, 9), (40, 200, 60)), quality=95)
    assert frame.size == (17, 9)
    assert np.abs(codes(frame) - (40, 200, 60)).max() <= 2


def test_a_still_is_the_same_frame_for_ever(tmp_path):
    Image.fromarray(PICTURE).save(tmp_path / "a.png")
    source = open_source(tmp_path / "a.png")
    frames = source.refreshes(60, 1000)
    assert next(frames) is next(frames)
    assert (source.kind, source.refresh_count(60), source.scrolls) == ("still", None, False)


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize(("suffix", "mode"), [(".png", "P"), (".tif", "RGB"), (".webp", "RGB")])
def test_exif_orientation(tmp_path, orientation, suffix, mode):
    image = Image.fromarray(PICTURE).convert(mode)
    frame = saved(tmp_path / f"a{suffix}", image, exif=exif(orientation), lossless=True)
    expected = image.convert("RGB")
    expected.info["exif"] = exif(orientation).tobytes()
    np.testing.assert_array_equal(frame.pixels, ImageOps.exif_transpose(expected))


@pytest.mark.parametrize("suffix", [".jpg", ".avif"])
def test_a_photo_taken_upright(tmp_path, suffix):
    picture = np.zeros((16, 32), np.uint8)
    picture[:8, :16] = 255
    frame = saved(tmp_path / f"a{suffix}", picture, exif=exif(6), quality=100)
    assert np.abs(codes(frame)[..., 1] - np.rot90(picture, -1)).max() <= 3


@pytest.mark.parametrize(
    ("colour_type", "channels"), [(0, [0]), (2, [0, 1, 2]), (4, [0, 3]), (6, [0, 1, 2, 3])]
)
def test_16_bit_png_of_every_colour_type(tmp_path, colour_type, channels):
    orientation = b"eXIf" + exif(3).tobytes().removeprefix(b"Exif\0\0")
    path = write_png(
        tmp_path / "a.png", (10, 6), 16, colour_type, DEEP[..., channels].astype(">u2"), [orientation]
    )
    expected = DEEP[..., :3] if 2 in channels else DEEP[..., [0, 0, 0]]
    if 3 in channels:
        expected = np.rint(expected * (DEEP[..., 3:] / 65535))
    np.testing.assert_array_equal(first_frame(path).pixels, expected[::-1, ::-1])


@pytest.mark.parametrize("codec", ["tiff", "ppm"])
def test_16_bit_colour_in_other_formats(tmp_path, codec):
    encoder = av.CodecContext.create(codec, "w")
    encoder.width, encoder.height, encoder.pix_fmt = 10, 6, "rgb48le" if codec == "tiff" else "rgb48be"
    (packet,) = encoder.encode(av.VideoFrame.from_ndarray(DEEP[..., :3].copy(), "rgb48le"))
    (tmp_path / f"a.{codec}").write_bytes(bytes(packet))
    np.testing.assert_array_equal(first_frame(tmp_path / f"a.{codec}").pixels, DEEP[..., :3])


def test_10_bit_avif(tmp_path):
    frame = yuv_frame((100.5, 100.5, 100.5), (64, 64), bits=10)
    frame = first_frame(write_clip(tmp_path / "a.avif", [frame], codec="libsvtav1", options={"crf": "1"}))
    assert frame.pixels.dtype == np.uint16
    assert np.abs(codes(frame) - 100.5).max() < 0.4


def test_deep_and_floating_point_grey_tiff(tmp_path):
    for values in (DEEP[..., 0], DEEP[..., 0].astype(np.int32), np.float32((DEEP[..., 0] / 65535) ** 2.2)):
        np.testing.assert_array_equal(saved(tmp_path / "a.tif", values).pixels, DEEP[..., [0, 0, 0]])


@pytest.mark.parametrize(
    ("mode", "value", "suffix", "expected"),
    [
        ("1", 1, ".png", (255, 255, 255)),
        ("L", 77, ".png", (77, 77, 77)),
        ("LA", (200, 51), ".png", (40, 40, 40)),
        ("RGBA", (200, 100, 50, 51), ".png", (40, 20, 10)),
        ("CMYK", (255, 0, 0, 0), ".tif", (0, 255, 255)),
        ("CMYK", (0, 255, 255, 51), ".jpg", (204, 0, 0)),
    ],
)
def test_modes(tmp_path, mode, value, suffix, expected):
    frame = saved(tmp_path / f"a{suffix}", Image.new(mode, (8, 8), value), quality=100)
    assert frame.pixels[0, 0].tolist() == pytest.approx(expected, abs=suffix == ".jpg")


@pytest.mark.parametrize("suffix", [".png", ".gif"])
def test_palette_transparency(tmp_path, suffix):
    image = Image.frombytes("P", (2, 1), bytes([0, 1]))
    image.putpalette([255, 0, 255, 10, 20, 30])
    assert saved(tmp_path / f"a{suffix}", image, transparency=0).pixels.tolist() == [
        [[0, 0, 0], [10, 20, 30]]
    ]
    assert open_source(tmp_path / f"a{suffix}").kind == "still"


def test_png_colour_chunks(tmp_path, caplog):
    def tagged(name, data):
        chunks = PngImagePlugin.PngInfo()
        chunks.add(name, bytes(data))
        return saved(tmp_path / "a.png", np.full((2, 2, 3), 192, np.uint8), pnginfo=chunks)

    assert tagged(b"sRGB", [0]).primaries == "srgb"
    assert tagged(b"cICP", [12, 13, 0, 1]).primaries == "p3"
    assert codes(tagged(b"cICP", [9, 16, 0, 1])).min() > 254  # PQ for 1000 nits
    assert caplog.messages == [
        "'a.png' is HDR (PQ); it is tone-mapped to SDR, except on a panel with input.hdr=native"
    ]


def write_animation(path, delays):
    pictures = [Image.new("RGB", (8, 8), (60 * number,) * 3) for number in range(len(delays))]
    pictures[0].save(path, save_all=True, append_images=pictures[1:], duration=delays, lossless=True)
    return path


@pytest.mark.parametrize("suffix", [".gif", ".png", ".webp"])
def test_an_animation_keeps_its_delays(tmp_path, suffix):
    path = write_animation(tmp_path / f"a{suffix}", [40, 10, 20, 60])
    expected = [0] * 2 + [60] * 5 + [120] + [180] * 3
    assert [frame.pixels[0, 0, 0] for frame in play(path, hz=50)] == expected
    assert [frame.pixels[0, 0, 0] for frame in play(path, hz=50, start=6)] == expected[6:]
    assert open_source(path).refresh_count(50) == 11


def test_a_truncated_animation_plays_as_far_as_it_goes(tmp_path, caplog):
    path = write_animation(tmp_path / "a.gif", [100] * 4)
    path.write_bytes(path.read_bytes()[:-12])
    assert [frame.pixels[0, 0, 0] for frame in play(path, hz=10)] == [0, 60, 120]
    assert caplog.messages == ["'a.gif' is damaged or truncated: it ends after 0.30 s"]


def test_further_tiff_pages_are_no_animation(tmp_path):
    assert open_source(write_animation(tmp_path / "a.tif", [100, 100])).kind == "still"


def test_heic_names_the_extra_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pillow_heif", None)
    (tmp_path / "IMG_1.HEIC").write_bytes(b"\0\0\0\x18ftypheic")
    with pytest.raises(PanelsimError, match=r"panelsim\[heic\]"):
        open_source(tmp_path / "IMG_1.HEIC")


def test_heic_upright_and_deep(tmp_path):
    heif = pytest.importorskip("pillow_heif")
    picture = np.zeros((16, 32, 3), np.uint16)
    picture[:8, :16] = 25792
    heif.from_bytes("RGB;16", (32, 16), picture.tobytes()).save(
        tmp_path / "a.heic", quality=-1, exif=exif(6).tobytes()
    )
    frame = first_frame(tmp_path / "a.heic")
    assert frame.pixels.dtype == np.uint16
    np.testing.assert_allclose(frame.pixels, np.rot90(picture, -1), atol=64)


@pytest.mark.parametrize("size", [(16385, 1), (9000, 9000), (12000, 12000), (60000, 60000)])
@pytest.mark.filterwarnings("ignore")  # as the product does, but pytest resets the filters
def test_a_size_past_the_limits_is_refused_from_the_header(tmp_path, size):
    with pytest.raises(PanelsimError, match="past the limit"):
        open_source(write_png(tmp_path / "a.png", size, 8, 2))


@pytest.mark.parametrize("suffix", [".png", ".jpg", ".gif", ".tif", ".webp", ".avif", ".bmp"])
@pytest.mark.filterwarnings("ignore")
def test_a_file_cut_anywhere_gives_a_picture_or_one_line(tmp_path, suffix):
    path = tmp_path / f"a{suffix}"
    Image.fromarray(PICTURE).save(path)
    data = path.read_bytes()
    for length in range(0, len(data), len(data) // 20):
        path.write_bytes(data[:length])
        try:
            assert first_frame(path).size == (10, 6)
        except PanelsimError as error:
            assert path.name in str(error)
            assert "\n" not in str(error)
