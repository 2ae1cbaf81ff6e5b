"""A large panel on a software renderer has passes of its own, which must give what the plain ones do."""

import numpy as np
import pytest

from panelsim.gl.flat_inputs import SUFFIX
from panelsim.gl.gpu import headless_gpu
from panelsim.observer.view import View
from panelsim.pipeline import pipeline
from pictures import noise, photo, simulator

FRAMES = [photo(0, (36, 23)), noise((36, 23)), photo(3, (36, 23))]


@pytest.mark.parametrize(
    ("preset", "is_packed"), [("rgbw-mini-led", True), ("led6-solved", True), ("strobed", False)]
)
def test_the_picture_is_the_same(preset, is_packed, monkeypatch):
    monkeypatch.setattr(headless_gpu(), "tuning", "software")
    with simulator(preset, FRAMES[0]) as plain:
        monkeypatch.setattr(pipeline, "WORTH_TUNING", 1)
        with simulator(preset, FRAMES[0]) as tuned:
            for frame in FRAMES:
                plain.step(frame)
                tuned.step(frame)
                difference = tuned.image().astype(int) - plain.image()
                assert abs(difference).max() <= 1
                assert np.mean(difference != 0) < 0.002
            assert (tuned.observer.picture_to_read(View(), 200).dtype == "u4") == is_packed
            programs = tuned.pipeline._programs.values()
            assert any(name.endswith(SUFFIX) for program in programs for name in program._shader)
