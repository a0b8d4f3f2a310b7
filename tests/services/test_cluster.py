"""A real server, two Celery workers, Redis and PostgreSQL, under traffic."""

import contextlib
import socket
from collections import Counter

import orjson
import pytest
import redis
from asgiref.sync import async_to_sync
from celery import Celery
from channels_redis.pubsub import RedisPubSubChannelLayer
from websockets.exceptions import ConnectionClosed

from tests.services import faults
from tests.services.ordeals import map_moves, new_traffic, ordeal, patient_deployment
from tests.services.traffic import Viewer, open_map
from tests.support import PATIENCE, wait_for
from venue.live.stages import group_of

pytestmark = pytest.mark.django_db


@pytest.fixture(scope="module")
def cluster():
    with patient_deployment(workers=2) as running:
        yield running


@pytest.fixture
def deployment(cluster):
    wait_for(lambda: len(cluster.living_workers()) == 2, "two workers")
    return cluster


def test_batches_and_tasks_that_come_twice_count_once(deployment, recorder):
    with ordeal(deployment, recorder) as (traffic, viewer):
        traffic.copies = 2
        with Celery(broker=deployment.redis.url, set_as_current=False) as sender:
            for _ in range(4):
                sender.send_task("fusion.fuse", task_id="the-same")
        with redis.from_url(deployment.redis.url) as store:
            wait_for(lambda: not store.llen("celery"), "the tasks to be taken")
        map_moves(viewer)
        pids = [name.split("-")[-2] for name in deployment.clerk("workers")]
        assert len(pids) == len(set(pids))


def test_the_floor_of_a_worker_killed_in_mid_step_passes_to_another(deployment, recorder):
    with ordeal(deployment, recorder) as (_, viewer), faults.worker_killed(deployment):
        map_moves(viewer)


def test_a_worker_that_froze_in_mid_step_cannot_commit_when_it_wakes(deployment, recorder):
    with ordeal(deployment, recorder) as (_, viewer):
        with faults.worker_frozen(deployment) as worker:
            map_moves(viewer)
        wait_for(lambda: worker in deployment.living_workers(), "the worker to rejoin")


def test_history_goes_on_without_redis_and_the_map_returns_with_it(deployment, recorder):
    with ordeal(deployment, recorder) as (traffic, _), faults.redis_lost(deployment):
        lost = traffic.reached
        wait_for(lambda: deployment.clerk("clock_of", traffic.floors[0]) > lost + 1, "fusion to go on")


def test_postgresql_and_the_server_may_crash(deployment, recorder):
    with ordeal(deployment, recorder) as (traffic, viewer):
        with faults.postgres_crashed(deployment):
            wait_for(lambda: 503 in traffic.refusals, "a batch to be refused")
        map_moves(viewer)
        with faults.server_killed(deployment):
            wait_for(lambda: "unreachable" in traffic.refusals, "the sender to notice")


def test_a_full_disk_under_postgresql_acknowledges_nothing_and_loses_nothing(deployment, recorder):
    with ordeal(deployment, recorder) as (traffic, _), faults.postgres_disk_full(deployment):
        wait_for(lambda: 503 in traffic.refusals, "a batch to be refused")


def test_workers_share_the_floors_and_one_that_stops_hands_over(deployment):
    def holders():
        return Counter(deployment.clerk("holders"))

    def evenly_shared():
        shares = holders()
        return len(shares) == 2 and "" not in shares and max(shares.values()) - min(shares.values()) <= 1

    with new_traffic(deployment, floors=4) as traffic, Viewer(traffic, 3) as viewer:
        map_moves(viewer)
        wait_for(evenly_shared, "even shares")
        leaving = wait_for(deployment.living_workers)[0]
        leaving.terminate()
        try:
            assert leaving.wait() == 0
            wait_for(lambda: len(now := holders()) == 1 and "" not in now, "one worker to have every floor")
            map_moves(viewer)
        finally:
            deployment.start_worker()


def test_a_browser_that_stops_reading_holds_up_nobody_and_gathers_no_backlog(deployment):
    quiet, last = new_traffic(deployment), 60
    layer = RedisPubSubChannelLayer(hosts=[deployment.redis.url])

    def reaches(viewer, number):
        # Large enough that a few fill the network's buffers.
        text = orjson.dumps({"type": "frame", "time": number, "padding": "x" * 400_000}).decode()
        async_to_sync(layer.group_send)(group_of(quiet.floors[0]), {"type": "frame", "text": text})
        return viewer.shows(number)

    with socket.socket() as narrow, new_traffic(deployment) as traffic, Viewer(traffic) as live:
        narrow.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
        narrow.connect(("127.0.0.1", deployment.port))
        with open_map(quiet, sock=narrow, max_queue=1, ping_interval=None) as stuck, Viewer(quiet, keep=False) as eager:
            for number in range(1, last + 1):
                wait_for(lambda number=number: reaches(eager, number), "the other map")
            map_moves(live)
            times = []
            # A server may also close a socket that answers no ping.
            with contextlib.suppress(ConnectionClosed):
                while last not in times:
                    message = orjson.loads(stuck.recv(PATIENCE))
                    if message["type"] == "frame":
                        times.append(message["time"])
                    else:
                        reaches(eager, last)
    assert len(set(times)) < last
