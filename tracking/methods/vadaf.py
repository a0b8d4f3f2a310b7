"""After Yamagami and Tanigawa, "Mobile Target Tracking Based on Sensor Fusion of Camera and Radio Tag".

Each UWB tag has a Gaussian over its position. A fix updates its own tag; a camera's detection updates every tag, by
its association value. The paper leaves the motion model open and estimates position alone, so people random-walk here.
It has no untagged people either: here "nobody with a tag" is one more object that a detection may belong to.

The two functions take any leading axes, so that a thousand trials can run at once.
"""

from dataclasses import dataclass, field

import numpy as np

from tracking.frames import TICK, Frame
from tracking.methods.base import Method, among
from tracking.methods.kalman import Gaussians, Motion
from tracking.methods.naming import Name, anonymous, decided
from tracking.methods.tracker import camera_frames
from tracking.observations import Floats, Ints, Names, Observations

RANDOM_WALK = Motion(diffusion=0.3)  # a step of 0.3 m between the paper's frames, which are 0.3 s apart
UNTAGGED_DENSITY = 0.002  # per m²
PATIENCE = 3.0


def identity_prior(previous: Floats, followed: Floats | float) -> Floats:
    """Equation 7: the [detection, object] association one frame earlier, trusted by the tracking likelihood PT."""
    return followed * previous + (1 - followed) / previous.shape[-1]


def likelihood(objects: Gaussians, points: Floats, sigma: float) -> Floats:
    """The [detection, object] position term of equation 2."""
    spread = objects.variance[..., None, :] + sigma**2
    return np.asarray(np.exp(-np.minimum(objects.squared_distances(points) / (2 * spread), 500)) / (2 * np.pi * spread))


@dataclass(eq=False)
class Vadaf(Method):
    """`followed` is PT. `association[track]` has a value for each of `tags`, and a last one for "untagged"."""

    followed: float = 0.9
    time: float = 0.0
    tags: Names = field(default_factory=lambda: np.zeros(0, object))
    ids: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    objects: Gaussians = field(default_factory=Gaussians)
    expires: Floats = field(default_factory=lambda: np.zeros(0))
    association: dict[int, Floats] = field(default_factory=dict)

    def _busy(self) -> bool:
        return super()._busy() or len(self.tags) > 0

    def _forget(self, tags: set[str]) -> None:
        kept = ~among(self.tags, tags)
        for name in ("tags", "ids", "objects", "expires"):
            setattr(self, name, getattr(self, name)[kept])
        self.association = {
            track: np.append(values[:-1][kept], values[-1] + values[:-1][~kept].sum())
            for track, values in self.association.items()
        }

    def _step(self, tick: int, seen: Observations) -> Frame:
        fixes = sorted(set(seen.fixes.rows()), reverse=True)
        for time, points, sigma in camera_frames(seen.detections, self.layout):
            while fixes and fixes[-1][0] <= time:
                self._locate(*fixes.pop())
            self._see(time, points, sigma)
        while fixes:
            self._locate(*fixes.pop())
        if lost := set(self.tags[np.round(self.expires - tick * TICK, 4) < 0]):
            self._forget(lost)
        tracks = self.tracker.frame(tick, self.layout)
        self.association = {track: self.association[track] for track in self.tracker.ids.tolist()}
        return self._show(tick, tracks)

    def _predict(self, time: float) -> None:
        self.objects = self.objects.predicted(max(time - self.time, 0), RANDOM_WALK)
        self.time = max(time, self.time) if len(self.tags) else time

    def _locate(self, time: float, reader: str, tag: str, x: float, y: float) -> None:
        self._predict(time)
        system = next(system for system in self.layout.readers if system.id == reader)
        point = np.array([[x, y]])
        if (own := self.tags == tag).any():
            self.objects = self.objects.updated(point, system.sigma, 1.0 * own[None])
        else:
            self.tags = np.append(self.tags, np.array([tag], object))
            self.ids, self.expires = np.append(self.ids, self.tracker.new_id()), np.append(self.expires, 0)
            self.objects += Gaussians.around(point, system.sigma, RANDOM_WALK)
            self.association = {track: np.insert(values, -1, 0) for track, values in self.association.items()}
        self.expires[self.tags == tag] = time + PATIENCE + 1 / system.rate

    def _see(self, time: float, points: Floats, sigma: float) -> None:
        self._predict(time)
        tracks = self.tracker.see(time, points, sigma).tolist()
        unknown = np.full(len(self.tags) + 1, 1 / (len(self.tags) + 1))
        weight = identity_prior(np.array([self.association.get(track, unknown) for track in tracks]), self.followed)
        weight[:, :-1] *= likelihood(self.objects, points, sigma)
        weight[:, -1] = UNTAGGED_DENSITY * np.maximum(weight[:, -1], 1e-12)
        weight /= weight.sum(axis=1, keepdims=True)
        self.objects = self.objects.updated(points, sigma, weight[:, :-1])
        self.association.update((track, values) for track, values in zip(tracks, weight, strict=True) if track)

    def _show(self, tick: int, tracks: Frame) -> Frame:
        """A row for each tag, and one for each camera track that belongs to none."""
        shares = np.reshape([self.association[track] for track in tracks.track.tolist()], (-1, len(self.tags) + 1))
        untagged, watched = shares[:, -1] > 0.5, shares[:, :-1].T
        velocity = watched @ tracks.velocity / np.maximum(watched.sum(axis=1, keepdims=True), 1)
        frame = anonymous(
            tick,
            np.append(self.ids, tracks.track[untagged]),
            np.vstack([self.objects.position, tracks.position[untagged]]),
            np.vstack([velocity, tracks.velocity[untagged]]),
            np.append(watched @ tracks.seen > 0.3, tracks.seen[untagged]),
        )
        return decided(frame, [*(Name(tag, self.holders[tag]) for tag in self.tags), *[None] * untagged.sum()])
