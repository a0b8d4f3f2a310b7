"""From boxes to the floor, where a box is not the whole person."""

import numpy as np
import pytest

from tests.tracking.engine.filming import SIZE, Pinhole

CAMERA = Pinhole("cam", (5, -1, 3.5), target=(5, 5, 0.4))


def placed(box):
    return CAMERA.detections([0], [box])


def box_at(x, y, height=1.7):
    return CAMERA.boxes(np.array([(x, y)]), height)[0]


@pytest.mark.parametrize("height", [1.0, 1.3, 1.9])
def test_a_whole_box_stands_on_its_lower_edge(height):
    seen = placed([*box_at(4, 5, height), 0.8])
    assert (seen.x[0], seen.y[0], seen.height[0], seen.score[0]) == pytest.approx((4, 5, height, 0.8))
    assert np.isnan(seen.sigma[0])


def test_a_box_that_the_pictures_lower_edge_cuts_is_placed_by_its_head():
    left, top, width, tall = box_at(5, 0.8)
    assert top + tall > SIZE[1] + 100
    seen = placed([left, top, width, SIZE[1] - top])
    assert (seen.x[0], seen.y[0]) == pytest.approx((5, 0.8), abs=0.15)
    assert np.isnan(seen.height[0])
    assert 0.1 < seen.sigma[0] < 0.5


def test_a_head_and_shoulders_above_a_counter_are_placed_by_the_head():
    left, top, width, tall = box_at(5, 5)
    seen = placed([left, top, width, tall / 4])
    assert (seen.x[0], seen.y[0]) == pytest.approx((5, 5), abs=0.4)


def test_an_arm_at_the_pictures_side_is_nobody():
    _, top, width, tall = box_at(5, 5)
    assert [len(placed([0, top, share * width, tall])) for share in (0.3, 1.0)] == [0, 1]
