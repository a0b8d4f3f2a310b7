"""Pictures for the set-up pages: a floor plan, and a camera's view of a tiled floor."""

import io

import numpy as np
from PIL import Image, ImageDraw

STILL_SIZE = (960, 540)
# A room of 12 by 8 m, at 50 units a metre.
PLAN = b"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 400">
<path d="M0 0h600v400H0z" fill="#fff"/><path d="M250 397H3V3h594v394H350M300 3v140" fill="none" stroke="#333"
stroke-width="6"/><g fill="#ccc"><circle cx="130" cy="90" r="22"/><path d="M420 20h120v30H420z"/></g></svg>"""


def encoded(image, kind="PNG", **options):
    image.save(output := io.BytesIO(), kind, **options)
    return output.getvalue()


def seen_at(x, y):
    """The pixel of a floor point, for a pinhole camera 4 m above (6, -2) that looks up the plan, 35° down."""
    tilt = np.radians(35)
    depth = (y + 2) * np.cos(tilt) + 4 * np.sin(tilt)
    down = 4 * np.cos(tilt) - (y + 2) * np.sin(tilt)
    return [float(480 + 600 * (x - 6) / depth), float(270 + 600 * down / depth)]


def pairs(*spots):
    return [{"pixel": seen_at(*spot), "floor": list(spot)} for spot in spots]


def still():
    image = Image.new("RGB", STILL_SIZE, "#cfc8ba")
    pen = ImageDraw.Draw(image)
    for x, y in np.ndindex(12, 8):
        corners = [tuple(seen_at(x + right, y + up)) for right, up in ((0, 0), (1, 0), (1, 1), (0, 1))]
        pen.polygon(corners, "#7b6a58" if (x + y) % 2 else "#8f7d68")
    return encoded(image, "JPEG")
