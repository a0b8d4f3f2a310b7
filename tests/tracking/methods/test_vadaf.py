import numpy as np
import pytest

from tracking.frames import Holder
from tracking.layout import Camera, Layout, Reader
from tracking.methods.kalman import Gaussians
from tracking.methods.vadaf import RANDOM_WALK, Vadaf, identity_prior
from tracking.observations import Detections, Fixes, Observations

LAYOUT = Layout(bounds=(0, 0, 9, 9), cameras=(Camera(id="cam"),), readers=(Reader(id="uwb", kind="uwb", rate=1),))


def test_the_prior_mixes_the_last_association_with_ignorance():
    assert identity_prior(np.array([[1.0, 0]]), 0.6) == pytest.approx(np.array([[0.8, 0.2]]))


def test_an_observation_pulls_each_object_by_its_association_value():
    objects = Gaussians.around(np.zeros((3, 2)), 1, RANDOM_WALK)

    updated = objects.updated(np.array([[3.0, 0]]), 1, np.array([[1, 0.5, 0]]))

    assert updated.position[:, 0] == pytest.approx((1.5, 1, 0))
    assert updated.variance == pytest.approx((1 / 2, 2 / 3, 1))


def test_the_camera_sharpens_a_fix_an_untagged_person_stays_apart_and_fixes_carry_on_alone():
    fuser = Vadaf(LAYOUT)
    fuser.set_holders({"A": Holder("a")})
    people = Detections.from_rows((step / 10, "cam", x, 2) for step in range(50) for x in (2, 6))
    fuser.observe(Observations(people, fixes=Fixes.from_rows((time, "uwb", "A", 2.5, 2) for time in range(12))))

    watched, blind = fuser.advance(4.8)[-1], fuser.advance(11)[-1]

    assert watched.tag.tolist() == ["A", ""]
    assert watched.position[:, 0] == pytest.approx((2, 6), abs=0.02)
    assert (blind.tag.tolist(), blind.seen.tolist()) == (["A"], [False])
    assert blind.position[0, 0] == pytest.approx(2.5, abs=0.02)
