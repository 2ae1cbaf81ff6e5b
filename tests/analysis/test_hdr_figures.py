"""What `measure` makes of HDR sources."""

import csv
import json

import numpy as np
import pytest

from panelsim import Simulator, load_panel, measure
from reference import hdr
from reference.optics import to_srgb
from source.clips import first_frame, write_clip, yuv_frame

SIZE = (32, 18)


@pytest.mark.parametrize(("mode", "tag"), [("native", 16), ("native", 18), ("tone-map", 16)])
def test_itp_is_against_the_master_and_luminance_against_a_plain_panel(tmp_path, mode, tag):
    signal = np.random.default_rng(0).uniform(0.3, 0.8, (*SIZE[::-1], 3))
    planes = yuv_frame(255 * signal, SIZE, "2020", bits=10, chroma="444")
    clip = write_clip(tmp_path / "a.mp4", [planes], color_trc=tag, colorspace=9, color_primaries=9)
    frame, panel = first_frame(clip), load_panel("rgb", {"input.hdr": mode, "backlight.nits": 600})
    decoded = frame.converted().signal.codes / 65535
    master = (hdr.from_pq(decoded) if tag == 16 else hdr.hlg(decoded, 1000)) @ to_srgb("bt2020").T
    with Simulator(panel, SIZE) as sim:
        sim.step(frame)
        expected = hdr.delta_e_itp(master, 600 * sim.light()).mean()

    found, plain = measure(clip, [panel, "rgb"], frames=1)["panels"]
    assert found["delta_e_itp_mean"] == pytest.approx(expected, rel=2e-3)
    ratio = found["luminance_nits"] / plain["luminance_nits"]
    assert found["luminance_ratio"] == pytest.approx(ratio, rel=1e-3)


def test_every_output_has_itp_for_hdr_sources_alone(panelsim, tmp_path):
    options = ("--size", "32x18", "-p", "rgb-dimmed", "--set", "input.hdr=native")
    sources = ("measure", "pattern:bars", "pattern:sunset", *options)
    status, printed, _ = panelsim(*sources, "--json", "--csv", "a.csv", "--html", "a.html")
    (panel,) = json.loads(printed)["panels"]
    bars, sunset = (source["delta_e_itp_mean"] for source in panel["sources"])
    assert (status, bars, panel["delta_e_itp_mean"]) == (0, None, sunset)
    with (tmp_path / "a.csv").open() as file:
        assert [row["delta_e_itp_mean"] for row in csv.DictReader(file)] == ["", str(sunset)]
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "dE ITP" in page and "200 nits, or 400 if its source is HDR" in page
