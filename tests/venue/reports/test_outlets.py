"""Pages, files, the API and the command."""

import base64
import csv
import io
import json

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from tests.support import ROOT
from tests.venue.reports.scenes import TOUR, at, visit, walk
from venue.places.models import Floor, Token, Venue
from venue.reports.clips import add_paths
from venue.reports.kinds import KINDS
from venue.reports.terms import TERMS

PAGES, API = "/v/museum/reports/", "/api/v1/venues/museum/reports/"
FORMULA = '=SUM(1,"2")'


@pytest.fixture
def curator(client, member, floor):
    client.force_login(member("curator"))
    return client


def command(*arguments):
    out = io.StringIO()
    call_command("report", *arguments, "--venue", "museum", stdout=out, stderr=io.StringIO())
    return out.getvalue()


@pytest.mark.parametrize("kind", KINDS)
def test_every_report_has_a_page_a_workbook_a_csv_and_json(curator, floor, kind):
    address = PAGES + ("" if kind == "overview" else f"{kind}/")
    assert "There is no history yet" in curator.get(address).text
    visit(floor, 5, language="fr")
    assert "History runs from" in curator.get(address, {"to": "2020-01-01"}).text
    assert "Definitions" in curator.get(address, {"language": "fr", "compare": "week"}).text
    answer = curator.get(API + kind).json()
    assert answer == json.loads(command(kind, "--format", "json"))
    book = openpyxl.load_workbook(io.BytesIO(curator.get(address, {"format": "xlsx"}).content))
    for key, rows in answer["tables"].items():
        assert list(book[key].values)[1:] == [tuple(row.values()) for row in rows]
        text = curator.get(API + kind, {"format": "csv", "table": key}).content.decode("utf-8-sig")
        assert len(list(csv.DictReader(io.StringIO(text)))) == len(rows)


def test_the_command_counts_what_is_waiting_and_prints_csv(floor):
    add_paths(floor, walk(TOUR, start=at(floor.venue)))
    header, west, _ = command("zones", "--format", "csv").splitlines()
    assert header.startswith("zone,visits,mean_dwell_s,")
    assert west.startswith("west,1,20.0,")


@pytest.mark.parametrize(
    ("period", "visits"),
    [
        (["--from", "2024-05-14", "--to", "2024-05-14"], 1),
        (["--from", "2024-05-14T09:00", "--to", "2024-05-14T02:00Z"], 1),
        (["--from", "1715612400", "--to", "1715698800"], 1),
        (["--to", "2024-05-14T00:00"], 0),
        (["--from", "2024-05-15"], 0),
    ],
)
def test_the_command_takes_days_times_and_epoch_seconds(floor, period, visits):
    visit(floor)
    assert command("zones", *period).splitlines()[1].startswith(f"west,{visits},")


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["zones", "--from", "soon"], "Give a day such as"),
        (["zones", "--to", "9999-12-31"], "Give a day such as"),
        (["zones", "--from", "2024-05-15", "--to", "2024-05-01"], "ends before it begins"),
        (["zones", "--floor", "Roof"], "The floors are: Ground floor"),
        (["zones", "--where", "hat=red"], "no attribute “hat”"),
        (["zones", "--age-group", "baby"], "age_group"),
        (["zones", "--table", "chairs"], "It has: zones, occupancy, dwell"),
        (["zones", "--format", "xlsx"], "--out"),
        (["paths"], "No paths are stored"),
        (["paths", "--language", "fr"], "Paths are everyone's"),
    ],
)
def test_the_command_says_what_is_wrong(floor, arguments, complaint):
    with pytest.raises(CommandError, match=complaint):
        command(*arguments)


def test_names_stay_text_in_spreadsheets(floor, tmp_path):
    floor.zones.filter(key="west").update(name=FORMULA)
    floor.zones.filter(key="east").update(name="007\x0b")
    visit(floor)
    assert list(csv.reader(io.StringIO(command("zones"))))[1][0] == "'" + FORMULA
    command("zones", "--out", str(tmp_path / "zones.xlsx"))
    sheet = openpyxl.load_workbook(tmp_path / "zones.xlsx")["zones"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(FORMULA, "s"), ("007", "s")]


@pytest.mark.parametrize(
    "asked",
    [
        *({"from": day} for day in ("yesterday", "0001-01-01", "2024-02-30")),
        {"from": "1990-01-01", "to": "2024-01-01"},
        *({"language": tag} for tag in ("<b>", "\x00", "x" * 500)),
        {"floor": "9" * 30},
        {"attribute-hat": "red"},
    ],
)
def test_a_bad_address_gets_a_reason(curator, asked):
    page = curator.get(PAGES, asked)
    assert page.status_code == 400
    assert "errorlist" in page.text or "notice error" in page.text
    assert curator.get(API + "zones", asked).status_code in (400, 422)


def test_the_api_takes_a_readers_password_and_no_device_token(client, member, venue):
    def status(role, password="open sesame"):
        user = member(role)
        user.set_password("open sesame")
        user.save()
        secret = base64.b64encode(f"{user.username}:{password}".encode()).decode()
        return client.get(API + "zones", headers={"Authorization": f"Basic {secret}"}).status_code

    assert (status("curator"), status("desk"), status("operator", "guess")) == (200, 403, 401)
    assert client.get(API + "zones", headers={"Authorization": f"Bearer {Token.issue(venue, 'a')}"}).status_code == 401


def test_no_venue_sees_anothers_history(curator):
    theirs = Floor.objects.create(venue=Venue.objects.create(slug="other"), name="Theirs", bounds=[0, 0, 12, 8])
    visit(theirs)
    assert curator.get(API + "overview").json()["figures"]["visitors"] == 0
    assert curator.get(API + "overview", {"floor": theirs.pk}).status_code == 400
    assert curator.get("/api/v1/venues/other/reports/overview").status_code == 404
    for part in "frames", "paths":
        assert curator.get(f"{PAGES}playback/{theirs.pk}/{part}/", {"start": 0}).status_code == 404


def test_downloading_paths_is_audited(curator, venue, floor):
    visit(floor, language="fr")
    lines = curator.get(f"{PAGES}playback/{floor.pk}/paths/", {"start": at(venue)}).text.splitlines()
    assert lines[1:4] == ["# frame 0: 2024-05-14T10:00:00.000+09:00", "# id frame x/m y/m z/m", "1 0 1.0 7.0 0"]
    assert venue.audit_entries.filter(action="Downloaded paths").count() == 1


def test_the_reference_has_every_definition():
    reference = (ROOT / "docs/reference/reports.md").read_text()
    missing = [key for key, term in TERMS.items() if term.definition and f"| {term.definition} |" not in reference]
    assert not missing
