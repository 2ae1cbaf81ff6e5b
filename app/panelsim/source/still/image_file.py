"""Image files, still or animated, as sources."""

import warnings
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from pathlib import Path

import numpy as np
from PIL import ExifTags, Image, ImageSequence, UnidentifiedImageError

from panelsim.errors import PanelsimError
from panelsim.source.clip import Clip, Cue
from panelsim.source.codes import scale_codes
from panelsim.source.file_search import HEIF_SUFFIXES
from panelsim.source.frame import Frame, Size, Source
from panelsim.source.limits import LIMITS, check_size
from panelsim.source.pixel_arrays import Orientation, over_black
from panelsim.source.still.colour_space import interpret_colour
from panelsim.source.still.decoding import read_samples
from panelsim.source.still.held_frame import Still
from panelsim.source.warn_once import WarnOnce

# Named, because Pillow also claims files that it cannot decode (MPEG) or hands to other programs (EPS).
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "PPM", "TIFF", "WEBP", "AVIF", "JPEG2000", "QOI", "PSD", "TGA")
_ANIMATED_FORMATS = {"GIF", "PNG", "WEBP", "AVIF"}  # further pictures in TIFF or JPEG are pages or previews
_SHORTEST_DELAY_MS, _DEFAULT_DELAY_MS = 10, 100  # browsers replace the first, or less, by the second
_EXIF_ORIENTATIONS = {
    2: Orientation(flip_x=True),
    3: Orientation(flip_x=True, flip_y=True),
    4: Orientation(flip_y=True),
    5: Orientation(transpose=True),
    6: Orientation(transpose=True, flip_x=True),
    7: Orientation(transpose=True, flip_x=True, flip_y=True),
    8: Orientation(transpose=True, flip_y=True),
}

# Pillow warns of large sizes, which check_size refuses, and of bad metadata, which we do without.
warnings.filterwarnings("ignore", category=Image.DecompressionBombWarning)
warnings.filterwarnings("ignore", category=UserWarning, module=r"PIL\.")


class UnknownImageError(PanelsimError):
    """The file is in none of the image formats, so it may yet be a video."""


def open_image(path: Path, bits: int | None = None) -> Source:
    warn = WarnOnce(path.name)
    with _opened(path) as image:
        first = _to_frame(image, path, warn, bits=bits)
        animated = image.format in _ANIMATED_FORMATS and getattr(image, "is_animated", False)
    if animated and bits is not None:
        raise PanelsimError(f"'{path}' is an animation, which is read at 8 bits; leave out bits")
    return Animation(path, first.size, warn) if animated else Still(path.name, first)


def read_image(path: Path, warn: WarnOnce, bits: int | None = None) -> Frame:
    """The first picture in an image file."""
    with _opened(path) as image:
        return _to_frame(image, path, warn, bits=bits)


class Animation(Clip):
    def __init__(self, path: Path, size: Size, warn: WarnOnce) -> None:
        super().__init__()
        self.name, self.size, self._path = path.name, size, path
        self._warn = warn

    @cached_property
    def duration(self) -> float:
        return sum(cue.duration for cue in self._cues(0))

    def _cues(self, time: float) -> Generator[Cue, None, None]:
        """Always from the start, since each picture is drawn over those before it."""
        elapsed_ms = 0.0
        try:
            with _opened(self._path) as image:
                for picture in ImageSequence.Iterator(image):
                    check_size(picture.size, f"'{self._path}'")
                    snapshot = picture.copy()
                    delay_ms = picture.info.get("duration", 0)
                    delay_ms = delay_ms if delay_ms > _SHORTEST_DELAY_MS else _DEFAULT_DELAY_MS
                    start = elapsed_ms / 1000
                    convert = partial(_to_frame, snapshot, self._path, self._warn, start)
                    yield Cue(start, delay_ms / 1000, convert)
                    elapsed_ms += delay_ms
        except PanelsimError:
            if not elapsed_ms:
                raise
            self._warn(f"is damaged or truncated: it ends after {elapsed_ms / 1000:.2f} s")


def _to_frame(
    image: Image.Image, path: Path, warn: WarnOnce, time: float = 0.0, bits: int | None = None
) -> Frame:
    colour, alpha = read_samples(image, path, warn)
    if bits is not None:
        colour = scale_codes(colour, bits, f"'{path}'")
    elif colour.dtype == np.uint16:
        warn.if_shallow(int(colour.max()))
    frame = interpret_colour(colour, image, path, warn)
    pixels = frame.pixels if alpha is None else over_black(frame.pixels, alpha)
    return Frame.decoded(_orientation(image).apply(pixels), time, frame.primaries)


def _orientation(image: Image.Image) -> Orientation:
    """To be asked after decoding: where Pillow turns a picture itself (TIFF), it then drops the tag."""
    with suppress(Exception):  # damaged EXIF data is no reason to refuse the picture
        return _EXIF_ORIENTATIONS[image.getexif()[ExifTags.Base.Orientation]]
    return Orientation()


@contextmanager
def _opened(path: Path) -> Iterator[Image.Image]:
    """An image of permitted size, not yet decoded. Whatever goes wrong with it becomes one line."""
    formats = (*_FORMATS, _heif_format(path)) if path.suffix.lower() in HEIF_SUFFIXES else _FORMATS
    try:
        with path.open("rb") as file, Image.open(file, formats=formats) as image:
            check_size(image.size, f"'{path}'")
            yield image
    except PanelsimError:
        raise
    except UnidentifiedImageError as error:
        raise UnknownImageError(f"'{path}' is not an image that can be read; save it as PNG") from error
    except Image.DecompressionBombError as error:
        raise PanelsimError(f"'{path}' is past the limit of {LIMITS}; make it smaller") from error
    except Exception as error:  # on a damaged file Pillow's decoders raise almost anything
        cause = " ".join(str(getattr(error, "strerror", None) or error).split())
        raise PanelsimError(f"cannot read '{path}': {cause}; copy or export it again") from error


def _heif_format(path: Path) -> str:
    try:
        import pillow_heif
    except ImportError as error:
        raise PanelsimError(
            f"'{path}' is HEIC, which needs the extra panelsim[heic]; run: pip install pillow-heif"
        ) from error
    pillow_heif.register_heif_opener()
    return "HEIF"
