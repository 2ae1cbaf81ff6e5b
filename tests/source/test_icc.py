import io
import struct
from itertools import product

import numpy as np
import pytest
from PIL import Image, ImageCms

from panelsim import Simulator, load_panel
from panelsim.common.colorimetry import convert_primaries
from panelsim.source.colour.icc import apply_profile
from source.clips import first_frame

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
