"""Rebuild assets/demo from the photos in scikit-image, which is needed for nothing else.

pip install --no-deps --target /tmp/skimage scikit-image
python scripts/build_demo_photos.py /tmp/skimage/skimage/data
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageEnhance, ImageFilter

DEMO = Path(__file__).resolve().parent.parent / "assets" / "demo"


def with_curve(photo: Image.Image, inputs: list[int], outputs: list[int]) -> Image.Image:
    return photo.point(np.rint(np.interp(range(256), inputs, outputs)).astype(int).tolist() * 3)


def bright_and_pale(photo: Image.Image) -> Image.Image:
    """Little enough colour that the histogram allows the full gain."""
    return with_curve(ImageEnhance.Color(photo).enhance(0.6), [0, 120, 200, 255], [0, 160, 250, 255])


def vivid(photo: Image.Image) -> Image.Image:
    """Enough colour that the histogram allows almost none."""
    return with_curve(ImageEnhance.Color(photo).enhance(1.25), [0, 235, 255], [0, 255, 255])


def starry(photo: Image.Image) -> Image.Image:
    """A wide strip with its galaxies enlarged and brightened until they trigger the backlight boost."""
    strip = photo.crop((0, 200, 1000, 700))
    enlarged = Image.blend(strip, strip.filter(ImageFilter.MaxFilter(3)), 0.6)
    return with_curve(enlarged, [0, 40, 128, 255], [0, 36, 215, 255])


GRADES = {
    "astronaut.png": Image.Image.copy,
    "chelsea.png": bright_and_pale,
    "coffee.png": vivid,
    "hubble_deep_field.jpg": starry,
}

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, grade in GRADES.items():
        graded = grade(Image.open(Path(sys.argv[1], name)).convert("RGB"))
        graded.save((DEMO / name).with_suffix(".jpg"), quality=95, subsampling=0, optimize=True)
