"""Backups of real servers under traffic, restored into servers that are running."""

import httpx
import pytest

from tests.services.commands import dosen
from tests.services.ordeals import map_moves, new_traffic, patient_deployment
from tests.services.traffic import Viewer
from tests.support import PATIENCE, wait_for


def uploads(deployment):
    return {path.name: path.read_bytes() for path in deployment.folder.glob("uploads/*/*")}


def send_again(traffic, deployment):
    route = f"{deployment.address}/api/v1/venues/{traffic.slug}/observations"
    with httpx.Client(headers={"Authorization": f"Bearer {traffic.token}"}, trust_env=False, timeout=PATIENCE) as http:
        for body in traffic.acknowledged:
            wait_for(lambda body=body: http.post(route, content=body).is_success, "a batch to be taken")


@pytest.mark.timeout(900)
def test_a_venue_moves_from_embedded_to_a_cluster_and_back(tmp_path, monkeypatch):
    # However long the move takes, neither side may take the silence for the end of the day.
    monkeypatch.setenv("DOSEN_QUIET_AFTER", "86400")
    with patient_deployment() as embedded, patient_deployment(workers=1) as cluster:
        with new_traffic(embedded, backlog=20) as traffic, Viewer(traffic) as viewer:
            map_moves(viewer)
            [floor] = traffic.floors
            acknowledged = len(embedded.clerk("logged", floor))
            dosen(embedded, "backup", tmp_path / "embedded.zip")
            map_moves(viewer)

        assert "restart any server" in dosen(cluster, "restore", tmp_path / "embedded.zip")
        assert len(cluster.clerk("logged", floor)) >= acknowledged > 0
        assert uploads(cluster) == uploads(embedded) != {}
        assert (cluster.folder / "secret-key").read_text() == (embedded.folder / "secret-key").read_text()

        # The devices send again what they have, with their old token, and the venue's history is as if it never moved.
        cluster.clerk("lend", traffic.slug, traffic.loans)
        send_again(traffic, cluster)
        history = embedded.clerk("finish", floor)
        assert history["paths"]
        assert cluster.clerk("finish", floor) == history

        with new_traffic(cluster, backlog=5) as newer, Viewer(newer) as viewer:
            map_moves(viewer)
            dosen(cluster, "backup", tmp_path / "cluster.zip")
            map_moves(viewer)
        assert "PostgreSQL answers" in dosen(cluster, "doctor")

        # Each goes back in time under its own running engine, which takes the floor up from there.
        for deployment in (cluster, embedded):
            dosen(deployment, "restore", tmp_path / "cluster.zip", "--replace")
            assert deployment.clerk("finish", floor) == history
            send_again(newer, deployment)
            last = deployment.clerk("logged", newer.floors[0]).span()[1]
            wait_for(lambda d=deployment, last=last: d.clerk("clock_of", newer.floors[0]) > last - 1, "fusion to go on")
