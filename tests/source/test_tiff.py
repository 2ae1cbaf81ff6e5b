import struct
import zlib

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms, ImageOps

from panelsim.common.colorimetry import convert_primaries
from panelsim.errors import PanelsimError
from source.clips import PATCHES, codes, first_frame

DEEP = np.random.default_rng(3).integers(0, 65536, (20, 36, 3), np.uint16)


@pytest.fixture
def tiff(tmp_path):
    def saved(values, photometric="rgb", **options):
        tifffile.imwrite(tmp_path / "a.tif", values, photometric=photometric, **options)
        return first_frame(tmp_path / "a.tif")

    return saved


def write_by_hand(path, tags, segments):
    """For what tifffile will not write. Every value is a LONG."""
    starts = np.cumsum([8, *map(len, segments)]).tolist()
    places = (324, 325) if 322 in tags else (273, 279)
    tags = tags | dict(zip(places, (starts[:-1], list(map(len, segments))), strict=True))
    data, entries = b"".join(segments), b""
    for tag, value in sorted(tags.items()):
        values = np.atleast_1d(value).astype("<u4")
        entries += struct.pack("<HHII", tag, 4, len(values), values[0] if len(values) == 1 else 8 + len(data))
        data += values.tobytes()
    path.write_bytes(
        b"II*\0" + struct.pack("<I", 8 + len(data)) + data + struct.pack("<H", len(tags)) + entries + bytes(4)
    )
    return path


@pytest.mark.parametrize("planar", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {"tile": (16, 16)},
        {"byteorder": ">", "rowsperstrip": 3},
        {"bigtiff": True, "compression": "packbits"},
        {"compression": "lzw", "predictor": True, "byteorder": ">"},
        {"compression": "zlib", "predictor": True, "tile": (16, 32)},
    ],
)
def test_deep_colour_in_any_layout(tiff, options, planar):
    values = np.moveaxis(DEEP, 2, 0) if planar else DEEP
    frame = tiff(values, planarconfig="separate" if planar else "contig", **options)
    np.testing.assert_array_equal(frame.pixels, DEEP)


@pytest.mark.parametrize("photometric", ["minisblack", "miniswhite"])
@pytest.mark.parametrize("depth", [1, 2, 4, 6, 8, 10, 12, 14, 16])
def test_grey_of_any_depth_and_sense(tmp_path, depth, photometric):
    values = DEEP[..., 0] >> (16 - depth)
    bits = (values[..., None] >> np.arange(depth)[::-1]) & 1
    tags = {256: 36, 257: 20, 258: depth, 262: photometric == "minisblack"}
    rows = values.astype("<u2") if depth == 16 else np.packbits(bits.reshape(20, -1), axis=1)
    path = write_by_hand(tmp_path / "a.tif", tags, [rows.tobytes()])
    expected = values * (255 / (2**depth - 1))
    expected = expected if photometric == "minisblack" else 255 - expected
    np.testing.assert_allclose(codes(first_frame(path))[..., 1], expected, atol=0.01)


def test_wide_and_signed_numbers(tiff, caplog):
    np.testing.assert_array_equal(tiff(DEEP.astype(np.uint32) * 65537).pixels, DEEP)
    assert not caplog.messages
    assert tiff(np.int16([[-5, 0, 16384, 32767]]), "minisblack").pixels[0, :, 0].tolist() == [
        0,
        0,
        32769,
        65535,
    ]
    assert "signed" in caplog.text


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_floats_are_linear_light(tiff, dtype):
    frame = tiff(((PATCHES / 255) ** 2.2).astype(dtype), compression="zlib", predictor=True)
    np.testing.assert_allclose(codes(frame), PATCHES, atol=0.1)


@pytest.mark.parametrize(
    "profile",
    [None, ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()],
    ids=["plain", "icc"],
)
@pytest.mark.parametrize(
    ("extras", "expected"),
    [
        ({"assocalpha": 128}, 100),
        ({"unassalpha": 128}, 50),
        ({"unspecified": 128}, 100),
        ({"unspecified": 7, "unassalpha": 51}, 20),
    ],
)
def test_extra_samples(tiff, extras, expected, profile):
    values = np.full((2, 2, 3 + len(extras)), [100, 100, 100, *extras.values()], np.uint16) * 257
    frame = tiff(values, extrasamples=list(extras), planarconfig="contig", iccprofile=profile)
    np.testing.assert_allclose(codes(frame), expected, atol=0.3)
    assert frame.primaries == ("srgb" if profile else None)


def test_palette_cmyk_and_jpeg(tiff):
    palette = DEEP.reshape(-1, 3)[:256]
    np.testing.assert_array_equal(
        tiff(np.uint8([[0, 9]]), "palette", colormap=palette.T).pixels[0], palette[[0, 9]]
    )
    assert codes(tiff(np.uint16([[[0, 255, 102, 51]]]) * 257, "separated")).round().tolist() == [
        [[204, 0, 122]]
    ]
    np.testing.assert_allclose(codes(tiff(PATCHES, compression="jpeg"))[8, 8::16], PATCHES[8, 8::16], atol=2)


@pytest.mark.parametrize("depth", [8, 16])
def test_lab(tiff, depth):
    lightness, *opponents = 47.34, 55.35, 44.46  # sRGB's (200, 60, 40) under D50
    values = np.rint([lightness / 100 * (2**depth - 1), *np.multiply(opponents, 2 ** (depth - 8))])
    frame = tiff(np.full((2, 2, 3), values, f"u{depth // 8}"), "cielab")
    light = convert_primaries(frame.primaries, "srgb") @ (frame.pixels[0, 0] / 65535) ** 2.2
    np.testing.assert_allclose(255 * light ** (1 / 2.2), (200, 60, 40), atol=2)


@pytest.mark.parametrize("layout", ["strips", "tiles", "planes"])
@pytest.mark.parametrize("limited", [False, True])
@pytest.mark.parametrize(("across", "down"), [(1, 1), (2, 1), (2, 2), (4, 2)])
def test_ycbcr(tmp_path, across, down, limited, layout):
    picture = PATCHES.copy()
    picture[8:] = picture[8:, ::-1]
    luma = picture @ [0.299, 0.587, 0.114]
    signal = np.dstack([luma, (picture[..., 2] - luma) / 1.772, (picture[..., 0] - luma) / 1.402])
    spans, zeros = ([219, 224, 224], [16, 128, 128]) if limited else (255, [0, 128, 128])
    values = np.rint(signal / 255 * spans + zeros).astype(np.uint8)

    def packed(part):
        lumas = [part[y::down, x::across, :1] for y in range(down) for x in range(across)]
        return np.dstack([*lumas, part[::down, ::across, 1:]])

    more, segments = {
        "strips": ({278: 12}, [packed(values[:12]), packed(values[12:])]),
        "tiles": ({322: 16, 323: 16}, list(map(packed, np.hsplit(values, 4)))),
        "planes": ({284: 2}, [values[..., 0], values[::down, ::across, 1], values[::down, ::across, 2]]),
    }[layout]
    tags = {256: 64, 257: 16, 258: [8] * 3, 259: 8, 262: 6, 277: 3, 530: [across, down]} | more
    tags |= {532: [16, 235, 128, 240, 128, 240]} if limited else {}
    path = write_by_hand(tmp_path / "a.tif", tags, [zlib.compress(part.tobytes()) for part in segments])
    np.testing.assert_allclose(codes(first_frame(path)), picture, atol=2)


@pytest.mark.parametrize(
    ("mode", "compression"),
    [
        ("1", "group4"),
        ("1", "group3"),
        ("1", "tiff_ccitt"),
        ("P", "tiff_lzw"),
        ("RGB", "jpeg"),
        ("YCbCr", "jpeg"),
        ("L", "jpeg"),
        ("CMYK", "jpeg"),
    ],
)
def test_we_agree_with_libtiff(tmp_path, mode, compression):
    Image.fromarray(PATCHES).convert(mode).save(tmp_path / "a.tif", compression=compression)
    with Image.open(tmp_path / "a.tif") as image:
        expected = ImageOps.exif_transpose(image).convert("RGB")
    np.testing.assert_array_equal(first_frame(tmp_path / "a.tif").pixels, expected)


def test_a_preview_is_passed_over(tmp_path):
    with tifffile.TiffWriter(tmp_path / "a.tif") as file:
        file.write(DEEP[::4, ::4], subfiletype=1)
        file.write(DEEP)
    np.testing.assert_array_equal(first_frame(tmp_path / "a.tif").pixels, DEEP)


@pytest.mark.parametrize(
    ("tags", "named"),
    [
        ({262: 32803}, "CFA"),
        ({262: 5, 277: 4, 332: 2}, "inks"),
        ({258: 64, 339: 6}, "complex"),
        ({278: 1}, "cut short"),
    ],
)
def test_what_is_not_understood_is_refused_by_name(tmp_path, tags, named):
    with pytest.raises(PanelsimError, match=named):
        first_frame(
            write_by_hand(tmp_path / "a.tif", {256: 2, 257: 2, 258: 8, 259: 8, 262: 1} | tags, [bytes(32)])
        )


@pytest.mark.parametrize("scale", [1, 256, 257])
def test_a_palette_of_8_bits_however_it_is_scaled(tiff, scale):
    palette = np.random.default_rng(4).integers(0, 256, (256, 3), np.uint16)
    indices = np.arange(256, dtype=np.uint8).reshape(16, 16)
    frame = tiff(indices, "palette", colormap=palette.T * np.uint16(scale))
    np.testing.assert_array_equal(codes(frame), palette[indices])


def test_icc_s_lab_is_cie_s_with_an_offset(tiff):
    lab = np.random.default_rng(5).integers((60, 100, 100), (230, 156, 156), (8, 8, 3), np.uint8)
    signed = lab - np.uint8([0, 128, 128])
    np.testing.assert_array_equal(tiff(lab, "icclab").pixels, tiff(signed, "cielab").pixels)
