"""A scene as a PNG."""

import io
from functools import cache
from typing import Any

from PIL import Image, ImageDraw, ImageFont

from .scene import Scene

_FONTS = ("arial.ttf", "Arial.ttf", "DejaVuSans.ttf", "LiberationSans-Regular.ttf", "NotoSans-Regular.ttf")
"""Common fonts that have Cyrillic and Greek letters."""
_ANCHORS = {"start": "lm", "middle": "mm", "end": "rm"}
_MOST_PIXELS = 30e6


@cache
def _typeface() -> Any:
    for name in _FONTS:
        try:
            return ImageFont.truetype(name, layout_engine=ImageFont.Layout.BASIC)
        except OSError:
            continue
    return ImageFont.load_default(10)


@cache
def _font(size: float) -> Any:
    return _typeface().font_variant(size=size)


def png_of(scene: Scene, scale: float = 1.5) -> bytes:
    """Drawn larger than it is shown, which keeps it sharp."""
    scale = min(scale, (_MOST_PIXELS / (scene.width * scene.height)) ** 0.5)
    image = Image.new("RGB", (round(scene.width * scale), round(scene.height * scale)), "white")
    draw = ImageDraw.Draw(image)
    for points, colour, width, fill in scene.shapes:
        scaled = [(x * scale, y * scale) for x, y in points]
        if fill:
            draw.polygon(scaled, fill=fill, outline=colour)
        else:
            draw.line(scaled, fill=colour, width=max(1, round(width * scale)))
    for x, y, text, size, anchor, colour in scene.texts:
        draw.text(
            (x * scale, y * scale),
            text,
            fill=colour,
            font=_font(max(size * scale, 1)),
            anchor=_ANCHORS[anchor],
        )
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=3)
    return stream.getvalue()
