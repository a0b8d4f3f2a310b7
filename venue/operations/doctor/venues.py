"""What is stored: an administrator, the venues' devices and floors, and their uploads."""

from collections.abc import Iterator

from django.apps import apps
from django.conf import settings
from django.core.files.storage import default_storage
from django.db.models import FileField

from ingest.models import default
from venue.accounts import first_run
from venue.fusion import health
from venue.hardware import detectors
from venue.operations.doctor.findings import Finding
from venue.places.models import Venue

MOST_LAG = 30.0


def installation() -> Iterator[Finding]:
    if first_run.pending():
        yield Finding("warning", "There is no administrator yet.", "Open the link that `dosen serve` prints.")
    if workers := health.workers():
        yield Finding("ok", f"Processes that are fusing: {len(workers)}.")
    elif settings.CLUSTER:
        yield Finding("fault", "No worker is fusing.", "Start `dosen serve`, and `dosen worker` for each core.")
    else:
        yield Finding("warning", "The server is not running.", "Start `dosen serve`.")


def uploads() -> Iterator[Finding]:
    names = (
        name
        for model in apps.get_models()
        for field in model._meta.get_fields()
        if isinstance(field, FileField)
        for name in model._base_manager.values_list(field.name, flat=True)
    )
    if missing := [name for name in names if name and not default_storage.exists(name)]:
        cure = f"Every server needs the same {settings.MEDIA_ROOT}. Mount it, or restore a backup."
        yield Finding("fault", f"Uploads are missing: {len(missing)}, such as {missing[0]}.", cure)


def venues() -> Iterator[Finding]:
    for venue in Venue.objects.order_by("slug"):
        yield from list(_venue(venue)) or [Finding("ok", f"{venue.slug}: devices report and fusion keeps up.")]


def _venue(venue: Venue) -> Iterator[Finding]:
    devices = health.devices(venue)
    if not devices:
        yield Finding("warning", f"{venue.slug} has no camera or reader.", "Follow the checklist in Set-up.")
    if not venue.tags.exists():
        yield Finding("warning", f"{venue.slug} has no tags, so it names nobody.", "Add them in Front desk, Tag stock.")
    if lacking := [use.source.key for use in detectors.uses(venue) if use.detector == "subtraction"]:
        text = f"{venue.slug} uses background subtraction for {', '.join(lacking[:10])}. {default.COST_WITHOUT}"
        yield Finding("warning", text, "Run `dosen model fetch` on the machine that runs `dosen ingest`.")
    ailing = {
        "down": [key for key, status in devices.items() if status.state == "down"],
        "never heard": [key for key, status in devices.items() if status.state == "never"],
        "with warnings": [key for key, status in devices.items() if status.warnings],
        "that report but are on no floor": list(health.strangers(venue)),
    }
    for state, keys in ailing.items():
        if keys:
            listed = ", ".join(sorted(keys)[:10])
            yield Finding("warning", f"{venue.slug} has devices {state}: {listed}.", "The Devices page says why.")
    for floor in venue.floors.all():
        status, where = health.progress(floor), f"{venue.slug}, {floor.name}"
        if status.error:
            yield Finding("fault", f"{where}: fusion fails with {status.error}", "The worker's log has the details.")
        elif status.lag > MOST_LAG:
            yield Finding("warning", f"{where}: fusion is {status.lag:.0f} s behind.", "If that grows, add workers.")
