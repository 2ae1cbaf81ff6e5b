import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from panelsim import measure
from panelsim.analysis.running.encoding import encode
from pictures import noise, write_csv

CLIP_SIZE = (16, 8)


@pytest.fixture
def save(tmp_path):
    """Writes one frame as a still, or a list of them as a stack, and gives the path."""

    def write(frames, name="source"):
        path = tmp_path / f"{name}.{'npy' if isinstance(frames, list) else 'png'}"
        path.parent.mkdir(exist_ok=True)
        np.save(path, frames) if isinstance(frames, list) else Image.fromarray(frames).save(path)
        return str(path)

    return write


@pytest.fixture
def clips(save, tmp_path, monkeypatch):
    """A folder with two short clips and a still, in the working folder."""
    monkeypatch.chdir(tmp_path)
    save([noise(CLIP_SIZE, seed) for seed in range(4)], "clips/a")
    save([noise(CLIP_SIZE, 4) // 4] * 2 + [noise(CLIP_SIZE, 5)] * 2, "clips/b")
    save(noise(CLIP_SIZE, 6), "clips/c")
    return "clips"


@pytest.fixture
def own_files(tmp_path):
    """Settings that name a shader with an include, and a table that draws a warning."""
    folder = tmp_path / "own"
    folder.mkdir()
    (folder / "share.glsl").write_text("const float SHARE = 0.5;\n")
    (folder / "main.glsl").write_text(
        '#include "share.glsl"\n'
        "vec4 convert(Pixel p) { return vec4(p.linear, SHARE * min(p.linear.r, p.linear.g)); }\n"
    )
    write_csv(folder / "overdrive.csv", [[0, 60, 127], [0, 50, 127], [0, 40, 120]])
    return {"controller.shader": "own/main.glsl", "overdrive.table": "own/overdrive.csv"}


@pytest.fixture
def outputs(caplog, monkeypatch):
    """Measures from Python, and gives all that was returned, written and warned of.

    In place of the report, whose charts take seconds, stands every byte that it is drawn from.
    """

    def undrawn(results, *others):
        found = [(each.variant.name, each.datasheet, str(each.reference), each.runs) for each in results]
        return repr([encode(found), others])

    monkeypatch.setattr("panelsim.analysis.report.page.report_page", undrawn)

    def measured(*arguments, **options):
        caplog.clear()
        files = {"csv": Path("a.csv"), "per_refresh": Path("b.csv"), "html": Path("a.html")}
        figures = measure(*arguments, **files, **options)
        texts = {kind: path.read_text(encoding="utf-8") for kind, path in files.items()}
        return {"json": json.dumps(figures), **texts, "warnings": caplog.messages}

    return measured
