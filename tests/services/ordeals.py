"""Traffic through a deployment, held against the same traffic through an undisturbed one."""

import uuid
from contextlib import contextmanager

import orjson

from tests.services import clerk
from tests.services.deployments import Deployment
from tests.services.traffic import Traffic, Viewer
from tests.support import wait_for
from tracking.simulation import small_room
from venue.fusion import intake
from venue.live.encoding import State, encode, nobody

# The traffic starts this far back, so that people have names and cues by the time that anything goes wrong.
BACKLOG = 30


def patient_deployment(workers=0):
    return Deployment(workers, "tests.services.patient")


def new_traffic(deployment, **options):
    return Traffic(deployment, f"v{uuid.uuid4().hex[:8]}", small_room("uwb"), people=6, **options)


def map_moves(viewer):
    """Until the map shows something that the server has yet to acknowledge."""
    traffic = viewer.traffic
    goal = max(traffic.reached + 0.5, traffic.start + traffic.backlog)
    wait_for(lambda: viewer.shows(goal), "the map to move on")


@contextmanager
def ordeal(deployment, recorder):
    """Break things in the block. Afterwards the map must move, and nothing may show that anything happened."""
    try:
        with new_traffic(deployment, backlog=BACKLOG) as traffic, Viewer(traffic) as viewer:
            map_moves(viewer)
            yield traffic, viewer
            map_moves(viewer)
            viewer.stop()
    finally:
        print(deployment.log()[-5000:])
    stored = deployment.clerk("finish", traffic.floors[0])

    (twin,), token, _ = clerk.furnish(traffic.slug, traffic.scene.layout, 1)
    clerk.lend(traffic.slug, traffic.loans)
    for body in traffic.acknowledged:
        assert intake.answer(traffic.slug, f"Bearer {token}", body).status == 200
    undisturbed = clerk.finish(twin)
    assert undisturbed["cues"] and any(tag for *_, tag in undisturbed["paths"])
    for part in undisturbed:
        assert stored[part] == undisturbed[part], part

    frames = {frame.time: frame for step in recorder.steps for frame in step.frames}
    assert State.NAMED in {state for shown in viewer.frames for state in shown["state"]}
    for shown in viewer.frames:
        expected = frames[shown["time"]] if shown["time"] in frames else nobody(shown["time"])
        assert shown == orjson.loads(encode(expected, behind=shown["behind"]))
