"""One real server over SQLite, under traffic."""

from dataclasses import replace

import httpx
import pytest

from tests.services import faults
from tests.services.ordeals import map_moves, new_traffic, ordeal, patient_deployment
from tests.services.traffic import Viewer
from tests.support import PATIENCE, wait_for
from tracking.observations import Observations

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def deployment():
    with patient_deployment() as running:
        yield running


def test_a_killed_server_goes_on_where_it_was(deployment, recorder):
    with ordeal(deployment, recorder) as (traffic, _), faults.server_killed(deployment):
        wait_for(lambda: "unreachable" in traffic.refusals, "the sender to notice")


def test_a_full_disk_acknowledges_nothing_and_loses_nothing(deployment, recorder):
    with ordeal(deployment, recorder) as (traffic, _), faults.disk_full(deployment):
        wait_for(lambda: 503 in traffic.refusals, "a batch to be refused")


def test_a_camera_whose_clock_jumps_an_hour_stays_on_the_map(deployment):
    def jumping(seconds):
        def rewrite(batch):
            seen = batch.observations
            return replace(batch, observations=Observations(seen.detections.shifted(seconds), seen.reads, seen.fixes))

        return rewrite

    def warned():
        return "jumped" in deployment.clerk("device", traffic.slug, "0~cam")[1]

    with new_traffic(deployment, backlog=10) as traffic, Viewer(traffic) as viewer:
        map_moves(viewer)
        for seconds in (3600, 0, -3600):
            traffic.rewrite = jumping(seconds)
            wait_for(lambda seconds=seconds: warned() == bool(seconds), "the camera's health to tell")
            map_moves(viewer)
            wait_for(lambda: any(viewer.frames[-1]["seen"]), "the camera to count")
    assert deployment.clerk("logged", traffic.floors[0]).span()[1] < traffic.start + 1800


def test_the_server_refuses_what_is_too_large_and_announces_the_first_run(deployment):
    traffic = new_traffic(deployment)
    route = f"{deployment.address}/api/v1/venues/{traffic.slug}/observations"
    with httpx.Client(headers={"Authorization": f"Bearer {traffic.token}"}, trust_env=False, timeout=PATIENCE) as http:
        assert http.post(route, content=bytes(9 << 20)).status_code == 413
        assert http.post(route, content=iter([bytes(1 << 20)] * 9)).status_code == 413
        assert http.post(route, json={"batch": "1"}, headers={"Authorization": "Bearer x"}).status_code == 401
        assert http.post(route, json={"batch": "1"}).json()["accepted"] == 0
        assert http.get(route).status_code == 405
    assert f"Create the first administrator at {deployment.address}/" in deployment.log()


def test_a_server_that_is_asked_to_stop_gives_up_its_floors(deployment):
    with new_traffic(deployment, backlog=10) as traffic, Viewer(traffic) as viewer:
        map_moves(viewer)
    deployment.server.terminate()
    deployment.server.wait()
    try:
        assert deployment.clerk("at_rest", traffic.floors[0])
    finally:
        deployment.start_server()
