import io
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connections

from venue.operations.backups import rows, writing
from venue.places.models import Venue
from venue.visitors import holdings
from venue.visitors.models import Holding

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def backup(floor, member, client, settings, tmp_path):
    settings.DATA_DIR, settings.MEDIA_ROOT = tmp_path, tmp_path / "uploads"
    floor.plan.save("plan.png", ContentFile(b"a plan"))
    visitor = floor.venue.visitors.create(language="ja", age_group="adult", extra={"tour": "見どころ"})
    holdings.issue(floor.venue.tags.create(code="E2AA"), visitor)
    client.force_login(member())
    call_command("backup", tmp_path, stdout=(printed := io.StringIO()))
    return tmp_path / printed.getvalue().strip()


def restore(path, *options):
    call_command("restore", path, *options, stdout=io.StringIO())


def rewritten(backup, name, change):
    with zipfile.ZipFile(backup) as old, zipfile.ZipFile(backup.with_name("changed.zip"), "w") as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member == name else old.read(member))
    return new.filename


def test_restoring_brings_back_rows_uploads_and_the_key_and_ends_sessions(backup, floor, client, settings, tmp_path):
    held = list(Holding.objects.values("id", "start", "changed", "visitor__extra", "visitor__created"))
    assert backup.stat().st_mode & 0o077 == 0
    Holding.objects.all().delete()
    floor.plan.delete()
    floor.plan.save("newer.png", ContentFile(b"another"))
    newer = Venue.objects.create(slug="newer")
    restore(backup, "--replace")
    assert list(Holding.objects.values("id", "start", "changed", "visitor__extra", "visitor__created")) == held
    assert {path.name: path.read_bytes() for path in settings.MEDIA_ROOT.glob("*/*")} == {"plan.png": b"a plan"}
    assert (tmp_path / "secret-key").read_text() == settings.SECRET_KEY
    assert client.get("/venues/").status_code == 302
    assert Venue.objects.create(slug="newer").pk > newer.pk


def test_a_refused_restore_changes_nothing(backup, settings, tmp_path):
    def manifest(**changes):
        return rewritten(backup, "manifest.json", lambda text: json.dumps(json.loads(text) | changes))

    def written(content):
        (tmp_path / "other").write_bytes(content)
        return tmp_path / "other"

    Venue.objects.create(slug="newer")
    (settings.MEDIA_ROOT / "plans/plan.png").write_bytes(b"changed since")
    with pytest.raises(CommandError, match="Add --replace"):
        restore(backup)
    cases = [
        ("No such file", lambda: tmp_path / "absent.zip"),
        ("damaged or no backup", lambda: written(backup.read_bytes()[:-200])),
        ("not a backup of Dosen", lambda: rewritten(backup, "manifest.json", lambda text: "[]")),
        ("rows of visitors_tag are missing", lambda: rewritten(backup, "tables/visitors_tag", lambda data: data[:-1])),
        ("newer Dosen", lambda: manifest(format=2)),
        ("newer Dosen", lambda: manifest(migrations=[["places", "9999_future"]])),
        ("older Dosen", lambda: manifest(migrations=[["places", "0001_initial"]])),
    ]
    for words, make in cases:
        with pytest.raises(CommandError, match=words):
            restore(make(), "--replace")
        assert Venue.objects.count() == 2
        assert (settings.MEDIA_ROOT / "plans/plan.png").read_bytes() == b"changed since"


def test_a_backup_overwrites_nothing_and_explains_a_missing_folder(backup, tmp_path):
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", backup)
    with pytest.raises(CommandError, match="Cannot write in"):
        call_command("backup", tmp_path / "absent/backup.zip")


def test_a_backup_holds_no_writer_up_and_is_of_one_moment(venue, settings, tmp_path, monkeypatch):
    settings.MEDIA_ROOT, dump = tmp_path / "uploads", rows.dump

    def write(code):
        venue.tags.create(code=code)
        connections.close_all()

    def interrupted(model, file):
        with ThreadPoolExecutor(1) as server:
            server.submit(write, model._meta.db_table).result()
        return dump(model, file)

    monkeypatch.setattr(rows, "dump", interrupted)
    manifest = writing.write_backup(tmp_path / "backup.zip")
    assert (manifest.rows["places_venue"], manifest.rows["visitors_tag"]) == (1, 0)
    assert venue.tags.count() > 30
