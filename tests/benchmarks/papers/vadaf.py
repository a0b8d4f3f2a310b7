"""Success against the tracking likelihood PT: two people cross at right angles, with the paper's own sensor model."""

import numpy as np

from tests.benchmarks.papers.results import ENGINE, METHOD, PAPER, VARIANT, Result, percent
from tests.benchmarks.papers.running import fuse, misses
from tracking.frames import TICK, Holder
from tracking.layout import Camera, Layout, Reader
from tracking.methods import create
from tracking.methods.kalman import Gaussians, Motion
from tracking.methods.tracker import WALKING
from tracking.methods.vadaf import RANDOM_WALK, identity_prior, likelihood
from tracking.observations import Detections, Fixes, Observations
from tracking.simulation import Run
from tracking.truth import Truth

SECONDS, CAMERA_SIGMA, TAG_SIGMA = 15, 0.5, 0.7
STEPS = np.arange(10 * SECONDS + 1)
STEPS_A_FRAME, STEPS_A_FIX, STEPS_A_TICK = 3, 10, 2
TIMES = STEPS / 10
PATHS = np.array([[(time, SECONDS / 2), (SECONDS / 2, SECONDS - time)] for time in TIMES])
LIKELIHOODS = np.arange(11) / 10
PUBLISHED = 0.36
# Whole fusers take their trials side by side, each on a square of floor of its own.
ACROSS, SPACING, PERIOD = 5, 30, 30


def run(trials=1000):
    random = np.random.default_rng(4)
    seen, fixed = (PATHS + random.normal(0, sigma, (trials, *PATHS.shape)) for sigma in (CAMERA_SIGMA, TAG_SIGMA))
    always, but_the_crossing = np.ones(len(STEPS)), np.abs(TIMES - SECONDS / 2) > 0.35
    variants = {
        "`vadaf`": (RANDOM_WALK, always, METHOD),
        "`vadaf`, PT 0 at the crossing": (RANDOM_WALK, but_the_crossing, METHOD | {"linestyle": ":", "marker": ""}),
        "half the diffusion": (Motion(diffusion=RANDOM_WALK.diffusion / 2), always, VARIANT),
        "with velocity, PT 0 at the crossing": (WALKING, but_the_crossing, VARIANT | {"color": "#009e73"}),
    }
    success = {
        name: np.array([_success(_filtered(seen, fixed, motion, pt * when)) for pt in LIKELIHOODS])
        for name, (motion, when, _) in variants.items()
    }
    staged = _staged(seen, fixed)
    shape = (trials, -1, 2)
    ours = _success(misses(fuse(create("vadaf", staged.layout), staged)[0], staged.truth).reshape(shape))
    live, final = (
        _success(misses(frames, staged.truth).reshape(shape))
        for frames in fuse(create("fusion", staged.layout), staged)
    )
    shown = (0, 2, 4, 6, 8, 9, 10)
    curves = [
        ["Success at PT", *(f"{LIKELIHOODS[i]:g}" for i in shown)],
        ["Paper", percent(PUBLISHED), *[""] * (len(shown) - 1)],
        *([name, *(percent(curve[i]) for i in shown)] for name, curve in success.items()),
    ]
    whole = [
        ["From anonymous detections", "Success"],
        ["`vadaf` with our tracker, PT 0.9", percent(ours)],
        ["Default engine, live", percent(live)],
        ["Default engine, with hindsight", percent(final)],
    ]

    def plot(axes):
        axes.plot([0], [100 * PUBLISHED], label="Paper", **PAPER)
        for name, (*_, style) in variants.items():
            axes.plot(LIKELIHOODS, 100 * success[name], label=name.replace("`", ""), **style)
        axes.axhline(100 * final, label="Default engine, with hindsight", **ENGINE)
        axes.axhline(100 * live, label="Default engine, live", linestyle="--", **ENGINE)
        axes.set(xlabel="Tracking likelihood PT", ylabel="Successful trials (%)", ylim=(0, 102))
        axes.legend(frameon=False, loc="lower center", ncols=2, fontsize=8)

    return Result([curves, whole], plot)


def _success(miss):
    """From [trial, tick, person] errors: both tags stay within 1.5 m of their holders for 90% of the last 5 s."""
    return float(((miss[:, -round(5 / TICK) :] <= 1.5).mean(axis=1) >= 0.9).all(axis=1).mean())


def _filtered(seen, fixed, motion, followed):
    """As in the paper, the camera knows which of its detections follows which, and trusts that by `followed[step]`."""
    people = Gaussians.around(fixed[:, 0], TAG_SIGMA, motion)
    association, errors = np.full((len(seen), 2, 2), 0.5), []
    for step in STEPS[1:]:
        people = people.predicted(0.1, motion)
        if step % STEPS_A_FIX == 0:
            people = people.updated(fixed[:, step], TAG_SIGMA, np.eye(2))
        if step % STEPS_A_FRAME == 0:
            association = identity_prior(association, followed[step])
            association = association * likelihood(people, seen[:, step], CAMERA_SIGMA)
            association /= association.sum(axis=2, keepdims=True)
            people = people.updated(seen[:, step], CAMERA_SIGMA, association)
        if step % STEPS_A_TICK == 0:
            errors.append(np.linalg.norm(people.position - PATHS[step], axis=2))
    return np.stack(errors, axis=1)


def _staged(seen, fixed):
    trial, step, person = np.indices(seen.shape[:3])
    time = np.round(trial // ACROSS**2 * PERIOD + TIMES[step], 1)
    corner = SPACING * np.stack([trial % ACROSS, trial // ACROSS % ACROSS], axis=3)
    tag = np.char.add("T", (2 * trial + person).astype(str)).astype(object)

    def columns(points, every):
        due = step % every == 0
        return time[due], tag[due], *(points + corner)[due].T

    times, _, x, y = columns(seen, STEPS_A_FRAME)
    detections = Detections(times, ["camera"] * len(times), x, y).in_order()
    times, tags, x, y = columns(fixed, STEPS_A_FIX)
    fixes = Fixes(times, ["uwb"] * len(times), tags, x, y).in_order()
    times, tags, x, y = columns(PATHS, STEPS_A_TICK)
    layout = Layout(
        bounds=(-3, -3, ACROSS * SPACING, ACROSS * SPACING),
        cameras=(Camera(id="camera", fps=10 / STEPS_A_FRAME, sigma=CAMERA_SIGMA),),
        readers=(Reader(id="uwb", kind="uwb", rate=10 / STEPS_A_FIX, sigma=TAG_SIGMA),),
    )
    holders = {name: Holder(name) for name in tags}
    return Run(layout, Observations(detections, fixes=fixes), Truth(times, tags, x, y, tags), holders)
