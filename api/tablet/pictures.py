"""Turns what a camera or a signature pad made into a small, upright picture without metadata."""

from io import BytesIO
from typing import IO

from PIL import Image, ImageOps
from pillow_heif import register_heif_opener

from fleet.faults import invalid

MAX_PIXELS = 64_000_000
PHOTO_SIDE_PX = 2000
SIGNATURE_SIDE_PX = 1200
THUMBNAIL_SIDE_PX = 400

_FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")
_TOO_LARGE = f"The picture has over {MAX_PIXELS // 10**6} megapixels."

register_heif_opener()


def as_jpeg(file: IO[bytes], side_px: int = PHOTO_SIDE_PX) -> bytes:
    return _encoded(_upright(file, side_px), "JPEG", quality=85)


def as_png(file: IO[bytes]) -> bytes:
    return _encoded(_upright(file, SIGNATURE_SIDE_PX), "PNG")


def _upright(file: IO[bytes], side_px: int) -> Image.Image:
    try:
        picture: Image.Image = Image.open(file, formats=_FORMATS)
        if picture.width * picture.height > MAX_PIXELS:
            raise Image.DecompressionBombError
        picture.thumbnail((side_px, side_px))
        picture = ImageOps.exif_transpose(picture).convert("RGBA")
    except Image.DecompressionBombError:
        raise invalid("file", _TOO_LARGE) from None
    except OSError, ValueError, SyntaxError, EOFError, RuntimeError:
        raise invalid("file", "This is not a whole JPEG, PNG, WebP or HEIC picture.") from None
    # A new image carries none of the old one's metadata, such as where it was taken.
    on_white = Image.new("RGB", picture.size, "white")
    on_white.paste(picture, mask=picture)
    return on_white


def _encoded(picture: Image.Image, file_format: str, **options: int) -> bytes:
    output = BytesIO()
    picture.save(output, file_format, **options)
    return output.getvalue()
