"""Prometheus metrics. Those of venues are read from the database, so any one server of a cluster gives them all."""

import shutil
from collections.abc import Iterator

from django.conf import settings
from prometheus_client import CollectorRegistry, Counter, Metric, ProcessCollector
from prometheus_client.core import GaugeMetricFamily as Gauge
from prometheus_client.registry import Collector

from venue.fusion import health
from venue.operations import probes
from venue.places.models import Floor, Venue
from venue.visitors.models import Holding


class Installation(Collector):
    def collect(self) -> Iterator[Metric]:
        yield Gauge(
            "dosen_disk_free_bytes", "Free space in the data folder.", shutil.disk_usage(settings.DATA_DIR).free
        )
        if settings.CLUSTER:
            yield Gauge("dosen_redis_up", "Whether Redis answers.", not probes.redis_fault())
        yield Gauge("dosen_database_up", "Whether the database answers.", reachable := not probes.database_fault())
        if reachable:
            yield Gauge("dosen_workers", "Processes that are fusing.", len(health.workers()))
            yield from _floors()
            yield from _devices()
            yield from _tags()


def _floors() -> list[Gauge]:
    labels = ["venue", "floor"]
    lag = Gauge("dosen_fusion_lag_seconds", "How long the oldest unfused batch has waited.", labels=labels)
    waiting = Gauge("dosen_fusion_waiting_batches", "Batches that are stored and not fused yet.", labels=labels)
    failing = Gauge("dosen_fusion_failing", "Whether the floor's last step failed.", labels=labels)
    for floor in Floor.objects.select_related("venue"):
        status, which = health.progress(floor), [floor.venue.slug, str(floor.pk)]
        lag.add_metric(which, status.lag)
        waiting.add_metric(which, status.waiting)
        failing.add_metric(which, bool(status.error))
    return [lag, waiting, failing]


def _devices() -> list[Gauge]:
    labels = ["venue", "device"]
    state = Gauge("dosen_device_state", "1, labelled ok, silent, starting, down or never.", labels=[*labels, "state"])
    rate = Gauge("dosen_device_observations_per_second", "The device's recent rate.", labels=labels)
    offset = Gauge("dosen_device_clock_offset_seconds", "The device's time less the server's.", labels=labels)
    rejected = Gauge("dosen_device_rejected_items", "Items that were rejected lately.", labels=[*labels, "reason"])
    for venue in Venue.objects.all():
        for key, status in health.devices(venue).items():
            state.add_metric([venue.slug, key, status.state], 1)
            rate.add_metric([venue.slug, key], status.rate)
            offset.add_metric([venue.slug, key], status.clock_offset)
            for reason, count in status.rejected.items():
                rejected.add_metric([venue.slug, key, reason], count)
    return [state, rate, offset, rejected]


def _tags() -> list[Gauge]:
    stock = Gauge("dosen_tags", "Tags in stock.", labels=["venue"])
    out = Gauge("dosen_tags_out", "Tags that visitors hold now.", labels=["venue"])
    for venue in Venue.objects.all():
        stock.add_metric([venue.slug], venue.tags.count())
        out.add_metric([venue.slug], Holding.objects.filter(tag__venue=venue, end=None).count())
    return [stock, out]


REGISTRY = CollectorRegistry()
REGISTRY.register(Installation())
ProcessCollector(registry=REGISTRY)
RESPONSES = Counter("dosen_http_responses", "This server's responses.", ["status"], registry=REGISTRY)
