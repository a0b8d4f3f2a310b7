"""A camera with a known pose and lens. None of its wide lenses follows the model that Dosen fits."""

from dataclasses import dataclass

import numpy as np

# From the angle off the axis to the distance from the picture's centre, in focal lengths.
PROJECTIONS = {
    "pinhole": np.tan,
    "equidistant": lambda angle: angle,
    "equisolid": lambda angle: 2 * np.sin(angle / 2),
    "polynomial": lambda angle: np.tan(angle) * (1 - 0.28 * np.tan(angle) ** 2 + 0.07 * np.tan(angle) ** 4),
}


@dataclass
class Optics:
    """It hangs 3.5 m above `place`, and looks along +y and down by `tilt` degrees."""

    lens: str = "equidistant"
    focal: float = 700.0
    tilt: float = 45.0
    size: tuple = (1280, 720)
    place: tuple = (0.0, 0.0)

    def pixels(self, floor, height=0.0):
        x, y = (np.reshape(floor, (-1, 2)) - self.place).T
        cos, sin = np.cos(np.radians(self.tilt)), np.sin(np.radians(self.tilt))
        depth, down = y * cos + (3.5 - height) * sin, (3.5 - height) * cos - y * sin
        aside = np.maximum(np.hypot(x, down), 1e-12)
        radius = np.where(depth > 0, PROJECTIONS[self.lens](np.arctan2(aside, depth)), np.nan)
        return np.divide(self.size, 2) + np.column_stack([x, down]) * (self.focal * radius / aside)[:, None]

    def spots(self, count, seed=0):
        """Places in view within 8 m, spread over the picture as an installer is asked to."""
        floor = np.random.default_rng(seed).uniform(-8, 8, (max(600, 20 * count), 2)) + self.place
        pixels = self.pixels(floor)
        seen = ((pixels > 0) & (pixels < self.size)).all(axis=1)
        floor, pixels, chosen = floor[seen], pixels[seen], [0]
        while len(chosen) < count:
            chosen.append(np.linalg.norm(pixels[:, None] - pixels[chosen], axis=2).min(axis=1).argmax())
        return floor[chosen]

    def pairs(self, count, seed=0, pixel_error=0.0, plan_error=0.0):
        floor, noise = self.spots(count, seed), np.random.default_rng(seed).normal(size=(2, count, 2))
        return np.stack([self.pixels(floor) + pixel_error * noise[0], floor + plan_error * noise[1]], axis=1)
