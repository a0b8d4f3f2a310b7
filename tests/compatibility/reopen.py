"""Opens a kept database or backup in a process of its own, as an upgraded server would, and prints what it holds."""

import gzip
import json
import os
import sys
from pathlib import Path

import django
from django.core.management import call_command


def use_store(folder):
    os.environ.update(
        DOSEN_DATA=str(folder), DATABASE_URL="", REDIS_URL="", DJANGO_SETTINGS_MODULE="venue.config.settings"
    )


def contents():
    """Read through the product's own functions, so that every stored format is decoded."""
    from venue.fusion import log
    from venue.fusion.engines import stored_engine
    from venue.guidance.models import Variant
    from venue.places.layouts import layout_of
    from venue.places.models import Floor
    from venue.reports.clips import stored_paths
    from venue.visitors.models import Holding

    floor = Floor.objects.get()
    holdings = Holding.objects.order_by("tag__code")
    return {
        "members": [[member.user.username, member.role] for member in floor.venue.memberships.all()],
        "zones": [zone.id for zone in layout_of(floor).zones],
        "visitors": [[held.tag.code, held.visitor.language, held.visitor.age_group] for held in holdings],
        "variants": Variant.objects.count(),
        "observations": len(log.read(floor)),
        "path_points": len(stored_paths(floor)),
        "has_engine": stored_engine(floor) is not None,
    }


def main(kept, data):
    use_store(data)
    django.setup()
    if kept.suffix == ".zip":
        call_command("restore", kept, stdout=sys.stderr)
    else:
        (data / "dosen.sqlite3").write_bytes(gzip.decompress(kept.read_bytes()))
        call_command("migrate", verbosity=0)
    from venue.fusion.now import fuse_now
    from venue.places.models import Floor

    before = contents()
    fuse_now(Floor.objects.get(), finish=True)
    print(json.dumps([before, contents()]))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
