import numpy as np
import pytest
from PIL import Image


@pytest.fixture
def save(tmp_path):
    """Writes one frame as a still, or a list of them as a stack, and gives the path."""

    def write(frames, name="source"):
        path = tmp_path / f"{name}.{'npy' if isinstance(frames, list) else 'png'}"
        path.parent.mkdir(exist_ok=True)
        np.save(path, frames) if isinstance(frames, list) else Image.fromarray(frames).save(path)
        return str(path)

    return write
