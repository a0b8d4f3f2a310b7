"""How zones are used, and how full they get."""

import numpy as np
import shapely
from django.utils.translation import gettext as _

from tracking.flows.paths import SECOND
from tracking.flows.table import Table
from tracking.flows.tallies import SLOT_SECONDS
from venue.places.models import Zone
from venue.reports.kinds.parts import filled, median_of, spread
from venue.reports.scope import Scope
from venue.reports.sheets import Report, Row, Sheet, ratio, row_of, seconds
from venue.reports.wording import band


def build(scope: Scope) -> Report:
    zones = scope.drawn(Zone.objects.all())
    dwell, occupancy = (
        scope.total("dwell", "shape", "bin", of=["visits", "ticks", "people"]),
        scope.everyone("occupancy"),
    )
    dwell, occupancy = dwell[np.isin(dwell.shape, list(zones))], occupancy[np.isin(occupancy.shape, list(zones))]
    people = filled(dwell.total("shape"), "shape", list(zones)).people
    hidden = dict(zip(zones, scope.hidden(people, with_total=True), strict=True))
    visits, busiest = int(dwell.visits.sum()), int(people.max(initial=0))
    figures = {
        "visits": scope.figure(visits, busiest),
        "mean_dwell_s": scope.figure(seconds(dwell.ticks.sum(), visits), busiest),
        "median_dwell_s": scope.figure(median_of(dwell, "visits"), busiest),
        "over_capacity_s": seconds(occupancy.over.sum()),
    }
    summary, distribution, series = [], [], []
    for pk, zone in zones.items():
        its_dwell, its_occupancy = dwell[dwell.shape == pk], occupancy[occupancy.shape == pk]
        summary.append(_summary(scope, zone, its_dwell, its_occupancy, hidden[pk]))
        distribution += [] if hidden[pk] else _distribution(scope, zone, filled(its_dwell, "bin", spread(dwell.bin)))
        series += _series(scope, zone, its_occupancy)
    empty = "" if zones else _("There are no zones yet. An administrator draws them under Set-up.")
    return Report(
        figures,
        [
            Sheet(
                key="zones",
                title=_("Visits and dwell"),
                columns=[
                    *("zone", "visits", "mean_dwell_s", "median_dwell_s", "people"),
                    *("mean_occupancy", "peak_occupancy", "capacity", "over_capacity_s", "floor"),
                ],
                rows=summary,
                compared=["visits", "mean_dwell_s"],
                empty=empty,
                wide=True,
            ),
            Sheet(
                key="occupancy",
                title=_("Occupancy over time"),
                columns=[
                    "time",
                    "zone",
                    "peak_occupancy",
                    "mean_occupancy",
                    "density_per_m2",
                    "over_capacity_s",
                    "outage_s",
                ],
                rows=series,
                compared=["peak_occupancy"],
                chart={"kind": "lines", "label": "time", "value": "peak_occupancy", "series": "zone"},
                wide=True,
            ),
            Sheet(
                key="dwell",
                title=_("How long visits last"),
                columns=["zone", "duration", "visits", "share"],
                rows=distribution,
                compared=["share"],
                chart={"kind": "matrix", "down": "zone", "across": "duration", "value": "share"},
                wide=True,
            ),
        ],
    )


def _summary(scope: Scope, zone: Zone, dwell: Table, occupancy: Table, hidden: bool) -> Row:
    everyone = {
        "id": zone.pk,
        "zone": zone.name,
        "floor": zone.floor.name,
        "mean_occupancy": ratio(occupancy.ticks.sum(), len(scope.timeline.occupied) * SLOT_SECONDS * SECOND, 2),
        "peak_occupancy": int(occupancy.peak.max(initial=0)),
        "capacity": zone.capacity,
        "over_capacity_s": seconds(occupancy.over.sum()),
    }
    visits = int(dwell.visits.sum())
    return row_of(
        everyone,
        hidden,
        visits=visits,
        mean_dwell_s=seconds(dwell.ticks.sum(), visits),
        median_dwell_s=median_of(dwell, "visits"),
        people=int(dwell.people.sum()),
    )


def _distribution(scope: Scope, zone: Zone, dwell: Table) -> list[Row]:
    hidden = scope.hidden(np.where(dwell.visits > 0, dwell.people.clip(min=1), 0), with_total=True)
    return [
        row_of(
            {"id": (zone.pk, edge), "zone": zone.name, "duration": band(edge)},
            withheld,
            visits=visits,
            share=ratio(visits, dwell.visits.sum()),
        )
        for (edge, visits), withheld in zip(dwell.rows("bin", "visits"), hidden, strict=True)
    ]


def _series(scope: Scope, zone: Zone, occupancy: Table) -> list[Row]:
    timeline, slots = scope.timeline, occupancy.slot
    buckets, area = timeline.finest, shapely.Polygon(zone.polygon).area
    means = buckets.sums(slots, occupancy.ticks) / (buckets.sums(timeline.occupied).clip(min=1) * SLOT_SECONDS * SECOND)
    peaks, over = buckets.peaks(slots, occupancy.peak).tolist(), buckets.sums(slots, occupancy.over).tolist()
    down = timeline.outage_seconds(buckets)
    return [
        {
            "id": (zone.pk, buckets.places[at]),
            "time": buckets.labels[at],
            "zone": zone.name,
            "peak_occupancy": peaks[at],
            "mean_occupancy": round(mean, 2),
            "density_per_m2": ratio(mean, area),
            "over_capacity_s": seconds(over[at]),
            "outage_s": down[at],
        }
        for at, mean in enumerate(means.tolist())
    ]
