import io
import struct
import zlib
from functools import partial
from itertools import product

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms

from panelsim import Simulator, load_panel
from panelsim.common.colorimetry import convert_primaries
from panelsim.source.colour.icc import apply_profile
from source.clips import first_frame
from source.test_deep_formats import encoded

SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
D50 = (0.9642, 1.0, 0.8249)
P3_COLORANTS = np.array(
    [(0.51512, 0.24120, -0.00105), (0.29198, 0.69225, 0.04189), (0.15710, 0.06657, 0.78407)]
)
PROPHOTO_COLORANTS = np.array([(0.79767, 0.28804, 0), (0.13519, 0.71188, 0), (0.03134, 0.00009, 0.8249)])
COLOURS = np.random.default_rng(3).integers(0, 256, (40, 40, 3), np.uint8)


def fixed(values):
    return np.rint(np.ravel(values) * 65536).astype(">i4").tobytes()


def words(values):
    return np.rint(np.ravel(values)).astype(">u2").tobytes()


def parametric(kind, *values):
    return b"para" + struct.pack(">IHH", 0, kind, 0) + fixed(values)


def sampled(values):
    return b"curv" + struct.pack(">II", 0, len(values)) + words(values)


def profile(space, tags, kind=b"mntr"):
    tags = {b"wtpt": b"XYZ \0\0\0\0" + fixed(D50), **tags}
    table, body = struct.pack(">I", len(tags)), b""
    for name, data in tags.items():
        table += struct.pack(">4sII", name, 132 + 12 * len(tags) + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    size = struct.pack(">I", 128 + len(table) + len(body))
    return size + SRGB[4:8] + b"\2\x40\0\0" + kind + space + SRGB[20:128] + table + body


def p3_profile(curve, colorants=P3_COLORANTS):
    tags = {name + b"TRC": curve for name in (b"r", b"g", b"b")}
    for name, colorant in zip((b"r", b"g", b"b"), colorants, strict=True):
        tags[name + b"XYZ"] = b"XYZ \0\0\0\0" + fixed(colorant)
    return profile(b"RGB ", tags)


def table_profile(space, corners):
    """P3 as a table with two nodes a side, which hold these amounts of its primaries."""
    inputs = 4 if space == b"CMYK" else 3
    identity = [0, 65535]
    table = b"mft2" + bytes([0, 0, 0, 0, inputs, 3, 2, 0]) + fixed(np.eye(3)) + words([2, 2])
    table += words(identity * inputs) + words(np.array(corners) @ P3_COLORANTS * 32768) + words(identity * 3)
    return profile(space, {b"A2B0": table}, b"scnr")


def on_panel(frame, primaries="srgb"):
    """The codes that a panel with these primaries is sent."""
    light = (frame.pixels / np.iinfo(frame.pixels.dtype).max) ** 2.2
    return 255 * np.clip(light @ convert_primaries(frame.primaries, primaries).T, 0, 1) ** (1 / 2.2)


def by_little_cms(image, icc):
    return np.asarray(ImageCms.profileToProfile(image, io.BytesIO(icc), io.BytesIO(SRGB), outputMode="RGB"))


def saved(path, image, icc):
    image.save(path, icc_profile=icc)
    return first_frame(path)


SRGB_CURVE = parametric(3, 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)
PROFILES = {
    "srgb curve": p3_profile(SRGB_CURVE),
    "gamma": p3_profile(sampled([563])),
    "linear": p3_profile(sampled([])),
    "sampled": p3_profile(sampled(65535 * np.linspace(0, 1, 300) ** 1.8)),
    "power": p3_profile(parametric(0, 1.8)),
    "cut off": p3_profile(parametric(1, 2.0, 1.1, -0.1)),
    "table": table_profile(b"RGB ", list(product([0, 1], repeat=3))),
}


@pytest.mark.parametrize("name", PROFILES)
def test_an_srgb_panel_gets_the_codes_of_little_cms(tmp_path, name):
    image = Image.fromarray(COLOURS)
    frame = saved(tmp_path / "a.png", image, PROFILES[name])
    error = np.abs(on_panel(frame) - by_little_cms(image, PROFILES[name]))
    assert (frame.primaries, frame.pixels.dtype) == ("bt2020", np.uint16)
    assert error.mean() < 0.3
    assert error.max() < 2


@pytest.mark.parametrize("colorants", [P3_COLORANTS, PROPHOTO_COLORANTS], ids=["p3", "prophoto"])
def test_saturated_colours_reach_the_panel_within_two_codes(colorants):
    """The faces of the colour cube cross the edge of sRGB, and in ProPhoto that of BT.2020."""
    icc = p3_profile(sampled([563]), colorants)
    plane = np.moveaxis(np.indices((256, 256), np.uint8), 0, -1)
    faces = np.vstack([np.insert(plane, axis, level, axis=2) for axis in range(3) for level in (0, 255)])
    frame = apply_profile(faces, icc)
    with Simulator(load_panel("rgb"), frame.size) as sim:
        sim.step(frame)
        error = np.abs(sim.codes()[0].astype(int) - by_little_cms(Image.fromarray(faces), icc))
    assert error.max() <= 2
    assert error.mean() < 0.3


@pytest.mark.parametrize("name", ["srgb curve", "table"])
def test_a_wide_gamut_is_kept(tmp_path, name):
    frame = saved(tmp_path / "a.png", Image.new("RGB", (1, 1), (0, 255, 0)), PROFILES[name])
    assert (on_panel(frame, "p3")[0, 0] / 255) ** 2.2 == pytest.approx([0, 1, 0], abs=0.012)


def write_jp2(path, values, icc, method=2):
    path.write_bytes(jp2_with_profile(imagecodecs.jpeg2k_encode(values, codecformat="jp2"), icc, method))


def jp2_with_profile(plain, icc, method=2):
    header, named = plain.index(b"jp2h") - 4, plain.index(b"colr") - 4
    box, named_length = struct.pack(">I4s3B", 11 + len(icc), b"colr", method, 0, 0) + icc, 15
    jp2 = bytearray(plain[:named] + box + plain[named + named_length :])
    struct.pack_into(">I", jp2, header, int.from_bytes(plain[header : header + 4]) + len(box) - named_length)
    return jp2


def write_deep_png(path, values, icc):
    png, chunk = imagecodecs.png_encode(values), b"iCCPa\0\0" + zlib.compress(icc)
    tag = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    path.write_bytes(png[:33] + tag + png[33:])


def write_by_pillow(path, values, icc):
    Image.fromarray(values).save(path, icc_profile=icc, lossless=True, quality=100, subsampling="4:4:4")


def write_heic(path, values, icc):
    image = pytest.importorskip("pillow_heif").from_pillow(Image.fromarray(values))
    image.save(path, icc_profile=icc, quality=-1, chroma=444)


def write_tiff(path, values, icc):
    tifffile.imwrite(path, values, iccprofile=icc)


WRITERS = {
    "8.jp2": write_jp2,
    "16.jp2": write_jp2,
    "8.jpf": partial(write_jp2, method=3),
    "16.png": write_deep_png,
    "8.tif": write_tiff,
    "16.tif": write_tiff,
    "8.heic": write_heic,
    **dict.fromkeys(["8.jpg", "8.webp", "8.avif"], write_by_pillow),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_s_profile_is_applied_once(tmp_path, caplog, name):
    image, icc = Image.new("RGB", (64, 64), (207, 147, 96)), PROFILES["power"]
    values = np.asarray(image)
    WRITERS[name](tmp_path / name, values * np.uint16(257) if name.startswith("16") else values, icc)
    np.testing.assert_allclose(on_panel(first_frame(tmp_path / name)), by_little_cms(image, icc), atol=2)
    assert not caplog.messages


def test_a_profile_that_subsampled_jpeg_2000_loses_is_announced(tmp_path, caplog):
    plain = encoded("jpeg2000", np.full((96, 64), 128, np.uint8), "yuv420p")
    (tmp_path / "a.jp2").write_bytes(jp2_with_profile(plain, PROFILES["power"]))
    assert np.all(first_frame(tmp_path / "a.jp2").pixels[..., :3] == 128)
    assert "ICC profile, which is ignored" in caplog.text


def test_grey_and_cmyk_profiles_in_jpeg_2000(tmp_path):
    inks = [np.subtract(1, corner[:3]) * (1 - corner[3]) for corner in product([0, 1], repeat=4)]
    grey, cmyk = profile(b"GRAY", {b"kTRC": sampled([])}), table_profile(b"CMYK", inks)
    for mode, colour, icc in [("L", 60, grey), ("CMYK", (40, 90, 130, 60), cmyk)]:
        image = Image.new(mode, (64, 64), colour)
        write_jp2(tmp_path / "a.jp2", np.asarray(image), icc)
        frame = first_frame(tmp_path / "a.jp2")
        assert np.array_equal(frame.pixels, saved(tmp_path / "a.tif", image, icc).pixels)


@pytest.mark.parametrize("colorants", [P3_COLORANTS, PROPHOTO_COLORANTS], ids=["p3", "prophoto"])
def test_floats_are_linear_light_in_their_profile_s_primaries(tmp_path, colorants):
    muted, icc = 96 + COLOURS // 4, p3_profile(sampled([]), colorants)
    tifffile.imwrite(tmp_path / "a.tif", np.float32(muted / 255), photometric="rgb", iccprofile=icc)
    srgb = by_little_cms(Image.fromarray(muted), icc) / 255
    light = ((srgb + 0.055) / 1.055) ** 2.4  # none is as dark as the curve's straight part
    np.testing.assert_allclose(on_panel(first_frame(tmp_path / "a.tif")), 255 * light ** (1 / 2.2), atol=1)


def test_16_bits_are_kept():
    greys = np.arange(30000, 30256, 4, dtype=np.uint16)[None, :, None].repeat(3, axis=2)
    frame = apply_profile(greys, PROFILES["srgb curve"])
    np.testing.assert_allclose(frame.pixels, greys, atol=4)


def test_srgb_passes_through(tmp_path):
    frame = saved(tmp_path / "a.png", Image.fromarray(COLOURS), SRGB)
    np.testing.assert_array_equal(frame.pixels, COLOURS)
    assert frame.primaries == "srgb"


def test_a_grey_profile(tmp_path):
    frame = saved(tmp_path / "a.png", Image.new("L", (1, 1), 128), profile(b"GRAY", {b"kTRC": sampled([])}))
    assert on_panel(frame)[0, 0] == pytest.approx([187.8] * 3, abs=0.1)


def test_a_cmyk_profile(tmp_path):
    icc = table_profile(b"CMYK", [(1 - np.array(cmy)) * (1 - k) for *cmy, k in product([0, 1], repeat=4)])
    image = Image.new("CMYK", (1, 1), (150, 60, 20, 40))
    assert np.abs(on_panel(saved(tmp_path / "a.tif", image, icc)) - by_little_cms(image, icc)).max() < 0.5


@pytest.mark.parametrize(
    "icc", [b"junk", SRGB[:200], profile(b"CMYK", {}), profile(b"RGB ", {b"A2B0": b"x"})]
)
def test_an_unusable_profile_is_announced_and_ignored(tmp_path, caplog, icc):
    frame = saved(tmp_path / "a.png", Image.fromarray(COLOURS), icc)
    np.testing.assert_array_equal(frame.pixels, COLOURS)
    assert caplog.messages == ["'a.png' has an ICC profile that cannot be used; it is read as untagged"]
