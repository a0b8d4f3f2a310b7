"""The accuracy gate: seeded simulations, with floors a little under what the engine reaches."""

import pytest

from tests.tracking.engine.running import fuse
from tracking.metrics import score
from tracking.simulation import museum, row_of_rooms, simulate, small_room

SCENES = {
    "museum": (museum, 150),
    "rooms": (lambda: row_of_rooms(36), 150),
    "passive": (lambda: small_room("passive"), 400),
    "active": (lambda: small_room("active"), 400),
    "uwb": (lambda: small_room("uwb"), 400),
}
# Live precision and recall, then final precision, recall and IDF1.
FLOORS = {
    "museum": (0.91, 0.78, 0.95, 0.94, 0.9),
    "rooms": (0.94, 0.83, 0.96, 0.95, 0.92),
    "passive": (0.98, 0.95, 0.985, 0.98, 0.88),
    "active": (0.98, 0.95, 0.985, 0.98, 0.88),
    "uwb": (0.98, 0.96, 0.985, 0.98, 0.88),
}


@pytest.mark.parametrize("name", SCENES)
def test_the_engine_keeps_its_accuracy(name):
    scene, seconds = SCENES[name]
    run = simulate(scene(), seconds, seed=3)
    fused = fuse(run)
    live, final = score(fused.live, run.truth), score(fused.final, run.truth)
    reached = (live.precision, live.recall, final.precision, final.recall, final.idf1)
    assert all(figure >= floor for figure, floor in zip(reached, FLOORS[name], strict=True)), (reached, live)
    assert live.calibration_error < 0.08
    assert live.count_error < 0.1
    assert all(len(set(frame.tag[frame.named])) == frame.named.sum() for frame in fused.live + fused.final)
