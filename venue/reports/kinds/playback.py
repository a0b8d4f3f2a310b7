"""How full a floor was, as a guide to the moments worth playing back."""

from django.utils.translation import gettext as _

from tracking.flows.tallies import SLOT_SECONDS
from venue.reports.scope import Scope
from venue.reports.sheets import Report, Sheet


def build(scope: Scope) -> Report:
    buckets = scope.timeline.finest
    peaks, down = buckets.peaks(scope.crowd.slot, scope.crowd.peak).tolist(), scope.timeline.outage_seconds(buckets)
    rows = [
        {"id": place, "time": label, "start": edge * SLOT_SECONDS, "peak_occupancy": peak, "outage_s": seconds}
        for place, label, edge, peak, seconds in zip(
            buckets.places, buckets.labels, buckets.edges[:-1].tolist(), peaks, down, strict=True
        )
    ]
    sheet = Sheet(
        key="crowd",
        title=_("People on the floor"),
        columns=["time", "peak_occupancy", "outage_s"],
        rows=rows,
        compared=["peak_occupancy"],
        chart={"kind": "lines", "label": "time", "value": "peak_occupancy"},
        wide=True,
    )
    return Report({}, [sheet])
