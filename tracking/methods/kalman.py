"""Gaussians over position and velocity whose spread is the same in every direction. Any leading axes are kept."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from tracking.observations import Flags, Floats, Ints


@dataclass(frozen=True)
class Motion:
    """How fast position (m²/s) and velocity (m²/s³) diffuse, and the variance of a newcomer's velocity."""

    diffusion: float = 0.0
    agility: float = 0.0
    pace: float = 0.0


@dataclass(frozen=True, eq=False)
class Gaussians:
    """The last axis of `spread` is the position's variance, its covariance with velocity, and velocity's variance."""

    position: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    velocity: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    spread: Floats = field(default_factory=lambda: np.zeros((0, 3)))

    @classmethod
    def around(cls, points: Floats, sigma: float, motion: Motion) -> Self:
        return cls(points, np.zeros_like(points), np.tile((sigma**2, 0, motion.pace), (*points.shape[:-1], 1)))

    @property
    def variance(self) -> Floats:
        return self.spread[..., 0]

    def __getitem__(self, which: Ints | Flags) -> "Gaussians":
        return Gaussians(self.position[which], self.velocity[which], self.spread[which])

    def __add__(self, more: "Gaussians") -> "Gaussians":
        pairs = (self.position, more.position), (self.velocity, more.velocity), (self.spread, more.spread)
        return Gaussians(*map(np.vstack, pairs))

    def predicted(self, dt: float, motion: Motion) -> "Gaussians":
        carried = self.spread @ np.array([[1, 0, 0], [2 * dt, 1, 0], [dt**2, dt, 1]])
        noise = motion.agility * np.array([dt**3 / 3, dt**2 / 2, dt]) + (motion.diffusion * dt, 0, 0)
        return Gaussians(self.position + dt * self.velocity, self.velocity, carried + noise)

    def updated(self, points: Floats, sigma: float, weight: Floats) -> "Gaussians":
        """By each point's likelihood, raised to the power `weight[point, gaussian]`."""
        total = weight.sum(axis=-2)[..., None]
        surprise = weight.swapaxes(-1, -2) @ points - total * self.position
        gain = self.spread[..., :2] / (total * self.spread[..., :1] + sigma**2)
        spread = self.spread - total * gain[..., [0, 0, 1]] * self.spread[..., [0, 1, 1]]
        return Gaussians(self.position + gain[..., :1] * surprise, self.velocity + gain[..., 1:] * surprise, spread)

    def squared_distances(self, points: Floats) -> Floats:
        """[point, gaussian]."""
        return np.asarray(((points[..., None, :] - self.position[..., None, :, :]) ** 2).sum(axis=-1))
