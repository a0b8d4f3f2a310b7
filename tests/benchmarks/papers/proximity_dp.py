"""Error with and without proximity and height: three or five people walk between poster boards for 33 s."""

from dataclasses import replace

import numpy as np

from tests.benchmarks.papers.results import ENGINE, METHOD, VARIANT, Result, percent
from tests.benchmarks.papers.running import fuse, misses
from tracking.frames import Holder
from tracking.layout import Camera, Layout, Reader
from tracking.methods import create
from tracking.methods.proximity_dp import NearestDetection, ProximityDp
from tracking.simulation import Scene, stage, wander

CASTS, SECONDS, PERIOD = (3, 3, 3, 5), 33, 120
ROOM = Layout(
    bounds=(0, 0, 9, 7),
    walls=tuple(((x, 2.3), (x, 4.7)) for x in (2.25, 4.5, 6.75)),
    cameras=(Camera(id="camera", sigma=0.15),),
    readers=tuple(Reader(id=f"{x}-{y}", kind="active", x=x, y=y) for x in (1.5, 4.5, 7.5) for y in (1.2, 5.8)),
)
SCENE = Scene(name="Poster boards", layout=ROOM, mounts={"camera": (4.5, -4)})


def run(repeats=5):
    random, visits = np.random.default_rng(2), []
    for film, cast in enumerate(CASTS * repeats):
        for place in random.permutation(6)[:cast]:
            holder = Holder(f"{film}-{place}", height=round(random.normal(1.69, 0.09), 2))
            origin, start = (1 + 1.4 * place, 1.0), PERIOD * film
            visits.append(wander(ROOM, holder, origin, start, start + SECONDS, seed=len(visits), speed=0.7))
    measured = stage(SCENE, visits)
    unmeasured = replace(measured, holders={tag: Holder(holder.key) for tag, holder in measured.holders.items()})
    starts = {visit.holder.key: visit.at([visit.start])[0] for visit in visits}
    variants = {
        "`proximity-dp`, image only": (
            _told(ProximityDp(ROOM, proximity=False), measured, starts),
            unmeasured,
            VARIANT,
        ),
        "with proximity": (_told(ProximityDp(ROOM), measured, starts), unmeasured, METHOD),
        "with proximity and height": (_told(ProximityDp(ROOM), measured, starts), measured, METHOD),
        "the same, not told the start": (ProximityDp(ROOM), measured, METHOD),
        "Default engine, not told the start": (create("fusion", ROOM), measured, ENGINE),
    }
    table = [["", "Mean error", "Worst person", "People under 1 m", "Time with an answer"]]
    table.append(["Paper, with proximity", "", "under 1 m", "100%", "100%"])
    errors, truth = {}, measured.truth
    for name, (fuser, staged, _) in variants.items():
        miss = misses(fuse(fuser, staged)[1], truth)
        answered = ~np.isnan(miss)
        errors[name] = each = np.array(
            [miss[answered & (truth.tag == tag)].mean() for tag in sorted(set(truth.tag[answered]))]
        )
        under = (each < 1).sum() / len(visits)
        table.append([name, f"{each.mean():.2f} m", f"{each.max():.2f} m", percent(under), percent(answered.mean())])

    def plot(axes):
        for row, (each, (*_, style)) in enumerate(zip(errors.values(), variants.values(), strict=True)):
            axes.plot(each, row + np.linspace(-0.25, 0.25, len(each)), ".", color=style["color"], markersize=4)
        axes.axvline(1, color="#555555", linestyle=":")
        axes.set_yticks(range(len(errors)), [name.replace("`", "") for name in errors])
        axes.set(xlabel="Mean error of each person (m); dotted: the paper's worst", xlim=(0, None))
        axes.invert_yaxis()

    return Result([table], plot)


def _told(method, staged, starts):
    """Simulated people have no colours. In place of the paper's histogram, the search is told where they start."""
    nearest = NearestDetection(staged.observations.detections)

    def image_cost(search):
        cost, (x, y) = nearest(search), starts[search.holder.key]
        return lambda step: cost(step) if step else 1000 * np.hypot(search.x[:, None] - x, search.y - y)

    method.image_cost = image_cost
    return method
