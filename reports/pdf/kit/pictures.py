"""Photos and signatures, made small enough that a report with many can still be mailed."""

from io import BytesIO

from PIL import Image as Pillow
from PIL import ImageOps
from reportlab.platypus import Image

_PIXELS_A_POINT = 3  # 216 dpi


def picture(content: bytes, width: float, height: float) -> Image:
    """Fitted into a box of that many points. Raises OSError for what is no picture."""
    pixels = int(width * _PIXELS_A_POINT), int(height * _PIXELS_A_POINT)
    with Pillow.open(BytesIO(content)) as opened:
        opened.draft("RGB", pixels)  # a JPEG is decoded no larger than needed
        upright = ImageOps.exif_transpose(opened)
    upright.thumbnail(pixels)
    layer = upright.convert("RGBA")
    paper = Pillow.new("RGB", layer.size, "white")
    paper.paste(layer, mask=layer)
    jpeg = BytesIO()
    paper.save(jpeg, "JPEG", quality=85)
    jpeg.seek(0)
    scale = min(width / paper.width, height / paper.height)
    return Image(jpeg, paper.width * scale, paper.height * scale, hAlign="LEFT")
