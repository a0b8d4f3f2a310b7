from itertools import product

import numpy as np
import pytest

from tracking.frames import Holder
from tracking.layout import Camera, Layout, Reader
from tracking.methods.proximity_dp import ProximityDp
from tracking.methods.proximity_dp.cheapest import cheapest_path
from tracking.observations import Detections, Observations, Reads

LAYOUT = Layout(
    bounds=(0, 0, 10, 4),
    cameras=(Camera(id="cam"),),
    readers=(Reader(id="west", kind="active", x=0, y=2), Reader(id="east", kind="active", x=10, y=2)),
)
TIMES = np.arange(51) / 5


def sought(holder, strong=(), image_cost=None):
    """The tag's x over time, when a short person stands in the west and a tall one in the east."""
    fuser = ProximityDp(LAYOUT)
    fuser.image_cost = image_cost
    fuser.set_holders({"A": holder})
    people = Detections.from_rows((time, "cam", x, 2, height) for time in TIMES for x, height in ((1, 1.3), (9, 1.8)))
    fuser.observe(Observations(people, Reads.from_rows([*((time, "west", "A", -70) for time in TIMES), *strong])))
    assert not any(frame.named.any() for frame in fuser.advance(10))
    assert fuser.settled() == []
    return np.array([frame.position[0, 0] for frame in fuser.settled(finish=True)])


@pytest.mark.parametrize("cells_kept", [1, 14, 18, 1000])
@pytest.mark.parametrize("steps", [1, 4, 5])
def test_the_path_is_the_cheapest_of_all_however_little_is_kept(steps, cells_kept):
    costs = np.random.default_rng(steps).random((steps, 3, 2))
    cells = list(product(range(3), range(2)))
    paths = [path for path in product(cells, repeat=steps) if (np.abs(np.diff(path, axis=0)) <= 1).all()]
    best = min(paths, key=lambda path: sum(costs[step][cell] for step, cell in enumerate(path)))

    assert list(map(tuple, cheapest_path(costs.__getitem__, steps, 1, cells_kept).tolist())) == list(best)


@pytest.mark.parametrize(("reader", "x"), [("west", 1), ("east", 9)])
def test_one_strong_read_decides_the_whole_path_and_weak_ones_nothing(reader, x):
    assert sought(Holder("a"), [(8, reader, "A", -50)]) == pytest.approx(np.full(51, x), abs=0.21)


@pytest.mark.parametrize(("height", "x"), [(1.3, 1), (1.8, 9)])
def test_the_registered_height_decides_where_the_radio_does_not(height, x):
    assert sought(Holder("a", height=height)) == pytest.approx(np.full(51, x))


def test_another_image_cost_is_told_where_the_radio_put_the_tag():
    anchors = []

    def image_cost(search):
        anchors.extend(np.column_stack([search.times, search.anchors])[np.isfinite(search.anchors[:, 0])].tolist())
        return lambda step: 2.0 * (np.hypot(search.x[:, None] - 5, search.y - 2) > 0.1)

    assert sought(Holder("a"), [(8, "east", "A", -50)], image_cost) == pytest.approx(np.full(51, 5))
    assert anchors == [[8, 10, 2]]
