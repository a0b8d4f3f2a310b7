"""Stored sources as `ingest` knows them."""

from ingest.relay.setup import Setup
from ingest.sources import SourceSpec
from venue.places.layouts import layout_of
from venue.places.models import Source, Venue


def spec_of(source: Source) -> SourceSpec:
    return SourceSpec(
        key=source.key,
        transport=source.transport,
        adapter=source.adapter,
        address=source.address,
        devices=source.devices,
        options=source.options,
    )


def setup_of(venue: Venue) -> Setup:
    sources = tuple(map(spec_of, venue.sources.exclude(transport="webhook")))
    used = {key for source in sources for key in source.devices.values()}
    floors = venue.floors.filter(cameras__key__in=used).distinct()
    return Setup(sources, tuple(camera for floor in floors for camera in layout_of(floor).cameras if camera.id in used))
