"""Draws the demo museum's lobby through a wide lens, with people who walk about and one who is only on a screen."""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw

from tracking.observations import Floats

SIZE, FOCAL = (960, 540), 470.0
ROOM = np.array([10.0, 8.5, 4.2])
EYE, HEADING, TILT = np.array([9.7, 8.2, 3.6]), math.radians(222), math.radians(33)
# On the wall at x = 0: from and to along it, then from and to in height.
SCREEN = (3.4, 6.6, 0.9, 3.1)
DOORS = ((1.7, 4.3), (6.2, 8.8))
# Each walks round a circle: its centre and radius, the seconds for a round, and their coat.
WALKERS = (((6.6, 4.6), 1.3, 9, "#b23a32"), ((3.6, 2.4), 1.2, -11, "#28508f"), ((2.2, 6.2), 1.1, 8, "#2f7a45"))

_AHEAD = np.array([math.cos(HEADING) * math.cos(TILT), math.sin(HEADING) * math.cos(TILT), -math.sin(TILT)])
_RIGHT = np.array([math.sin(HEADING), -math.cos(HEADING), 0.0])
_AXES = np.array([_RIGHT, np.cross(_AHEAD, _RIGHT), _AHEAD])


def project(points: ArrayLike) -> Floats:
    """Pixels of (x, y, height) rows. The lens is equidistant: distance from the centre is angle off the axis."""
    rays = (np.asarray(points, float) - EYE) @ _AXES.T
    aside = np.linalg.norm(rays[:, :2], axis=1, keepdims=True)
    return np.asarray(np.divide(SIZE, 2) + FOCAL * np.arctan2(aside, rays[:, 2:]) * rays[:, :2] / aside)


def screen_corners(margin: float) -> list[tuple[float, float, float]]:
    near, far, low, high = np.add(SCREEN, (-margin, margin, -margin, margin))
    return [(0, near, low), (0, far, low), (0, far, high), (0, near, high)]


@cache
def room() -> Image.Image:
    """Each pixel's ray is followed to the floor or wall that it meets."""
    offsets = (np.indices(SIZE).T + 0.5 - np.divide(SIZE, 2)) / FOCAL
    angle = np.linalg.norm(offsets, axis=2, keepdims=True)
    rays = np.concatenate([offsets / angle * np.sin(angle), np.cos(angle)], axis=2) @ _AXES
    reaches = (np.where(rays > 0, ROOM, 0) - EYE) / rays
    face, (x, y, z) = reaches.argmin(axis=2), np.moveaxis(EYE + reaches.min(axis=2, keepdims=True) * rays, 2, 0)
    colours = np.array([(214, 208, 196), (198, 192, 181), (232, 230, 225)], np.uint8)[face]
    colours[z < 0.12] = (120, 112, 102)
    colours[z < 1e-6] = np.array([(176, 163, 143), (163, 149, 129)])[(x // 1 + y // 1).astype(int) % 2][z < 1e-6]
    for start, end in DOORS:
        colours[(y < 1e-6) & (x > start) & (x < end) & (z < 2.4)] = (205, 224, 234)
    for margin, colour in ((0.08, (40, 42, 46)), (0.0, (190, 215, 235))):
        near, far, low, high = np.add(SCREEN, (-margin, margin, -margin, margin))
        colours[(x < 1e-6) & (y > near) & (y < far) & (z > low) & (z < high)] = colour
    return Image.fromarray(colours)


def picture(time: float) -> Image.Image:
    image = room().copy()
    people = [((0.0, 5 + 1.1 * math.sin(1.3 * time), 1.1), "#7a3b8f")]
    for (x, y), radius, seconds, coat in WALKERS:
        turn = 2 * math.pi * time / seconds
        people.append(((x + radius * math.cos(turn), y + radius * math.sin(turn), 0.0), coat))
    for feet, coat in sorted(people, key=lambda person: -math.dist(person[0], EYE)):
        _draw_person(ImageDraw.Draw(image), np.array(feet), coat, stride=0.05 * math.sin(6 * time))
    return image


def _draw_person(pen: ImageDraw.ImageDraw, feet: Floats, coat: str, stride: float) -> None:
    """Each limb runs between two pairs of an offset to the side and a height, and has a thickness and a colour."""
    limbs = [
        *(((side * (0.11 + stride), 0.06), (side * 0.08, 0.88), 0.15, "#2b3040") for side in (-1, 1)),
        *(((side * 0.27, 0.85), (side * 0.19, 1.38), 0.1, coat) for side in (-1, 1)),
        ((0, 0.98), (0, 1.3), 0.36, coat),
        ((0, 1.63), (0, 1.64), 0.2, "#2a2220"),
        ((0, 1.55), (0, 1.58), 0.17, "#d2a07c"),
    ]
    for start, end, thickness, colour in limbs:
        along = np.linspace(start, end, 16)
        points = feet + along[:, :1] * _RIGHT + along[:, 1:] * (0, 0, 1)
        radii = FOCAL * thickness / 2 / np.linalg.norm(points - EYE, axis=1)
        for centre, radius in zip(project(points).tolist(), radii.tolist(), strict=True):
            pen.circle(centre, radius, colour)
