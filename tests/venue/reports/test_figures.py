"""What each report says about people whose walks are known."""

from datetime import date, timedelta

import pytest

from tests.venue.reports.scenes import DAY, TOUR, at, column, report, visit, walk
from venue.fusion.models import Outage
from venue.guidance.models import Miss, Serving
from venue.places.models import Floor
from venue.reports import counting, rollups
from venue.reports.clips import add_paths
from venue.reports.demo import fill_history
from venue.reports.kinds import KINDS


def test_overview(venue, floor):
    visit(floor, 6, language="fr", age_group="child")
    visit(floor, 2, hour=12.5)
    answer = report(venue, "overview")
    tables = answer["tables"]
    assert answer["figures"] == {
        **{"visitors": 8, "peak_occupancy": 6, "tagged_share": 0.75},
        **{"mean_length_s": 30, "median_length_s": 30},
    }
    assert column(tables["hours"], "hour", "visitors") == {"10:00": 6, "11:00": 0, "12:00": 2}
    assert column(tables["language"], "group", "visitors") == {"French": 6, "Unknown": 2}
    assert column(tables["age_group"], "group", "share") == {"Child": 0.75, "Unknown": 0.25}
    assert {row["weekday"] for row in tables["week"]} == {"Tue"}


def test_zones(venue, floor):
    floor.zones.filter(key="east").update(capacity=2)
    visit(floor, 4)
    west, east = report(venue, "zones")["tables"]["zones"]
    assert (west["visits"], west["mean_dwell_s"], west["peak_occupancy"], west["over_capacity_s"]) == (4, 20, 4, 0)
    # The third arrives at 22 s, and the second leaves at 31 s.
    assert (east["mean_dwell_s"], east["over_capacity_s"]) == (10, 9)


def test_flow(venue, floor):
    visit(floor, 3)
    visit(floor, 1, route=[*TOUR, (40, 1, 5)])
    tables = report(venue, "flow")["tables"]
    assert {(row["origin"], row["destination"]): row["moves"] for row in tables["moves"]} == {
        **{("Arriving", "west"): 4, ("west", "east"): 4, ("east", "west"): 1},
        **{("east", "Leaving"): 3, ("west", "Leaving"): 1},
    }
    assert column(tables["routes"], "route", "share") == {"west → east": 0.75, "west → east → west": 0.25}
    assert column(tables["steps"], "step", "people") == {1: 4, 2: 1}
    assert [(row["inward"], row["outward"]) for row in tables["lines"]] == [(4, 1)]


def test_heat(venue, floor):
    visit(floor, 2)
    cells = report(venue, "heat")["tables"]["cells"]
    stop = max(cells, key=lambda cell: cell["standing_s"])
    assert (stop["x"], stop["y"], stop["people"]) == (2.25, 2.25, 2)
    assert sum(cell["presence_s"] for cell in cells) == pytest.approx(60)
    assert sum(cell["east_m"] for cell in cells) == pytest.approx(20, abs=1)


def test_exhibits(venue, floor):
    vase, start = floor.exhibits.get(), at(venue)
    for n in range(5):
        Serving.objects.create(exhibit=vase, language="fr", start=start + n, end=start + n + 10)
    for language, people in {"ko": 6, "de": 5, "is": 2}.items():
        Miss.objects.bulk_create(Miss(exhibit=vase, language=language, time=start + 9) for _ in range(people))
        visit(floor, people + 2, language=language)
    visit(floor, 5, language="fr")
    visit(floor, 3, language="sw", route=[(0, 1, 4), (10, 11, 4)])
    answer = report(venue, "exhibits")
    tables, row = answer["tables"], answer["tables"]["exhibits"][0]
    assert (row["passed"], row["stopped"], row["mean_holding_s"]) == (27, 24, pytest.approx(12.6, abs=0.3))
    assert [(row["language"], row["servings"], row["served_s"]) for row in tables["served"]] == [("French", 5, 50)]
    assert [(row["language"], row["unserved"]) for row in tables["translate"]] == [("Korean", 6), ("German", 5)]
    assert answer["figures"]["unserved"] == 11
    assert column(report(venue, "exhibits", language="de")["tables"]["lacking"], "language", "unserved") == {
        "German": 5
    }


def test_filters_combine_and_reach_the_venues_own_attributes(venue, floor):
    venue.attributes.create(key="floor", name="Ticket", values=["day", "member"])
    for people, language, ticket in (5, "fr", "day"), (6, "fr", "member"), (7, "ja", "member"):
        visit(floor, people, language=language, extra={"floor": ticket})
    visit(floor, 1)

    def visits(**filters):
        return report(venue, "zones", **filters)["tables"]["zones"][0]["visits"]

    member = {"attribute-floor": "member"}
    assert (visits(), visits(language="FR"), visits(**member), visits(language="fr", **member)) == (19, 11, 13, 6)
    tickets = report(venue, "overview")["tables"]["attribute-floor"]
    assert column(tickets, "group", "visitors") == {"member": 13, "day": 5, "Unknown": 1}


def test_a_tag_holder_on_two_floors_is_one_visitor(venue, floor):
    upstairs = Floor.objects.create(venue=venue, name="Upstairs", bounds=[0, 0, 12, 8])
    upstairs.zones.create(key="attic", name="Attic", polygon=[[0, 0], [12, 0], [12, 8], [0, 8]])
    (visitor,) = visit(floor, language="fr")
    add_paths(upstairs, walk(TOUR, start=at(venue) + 60, visitor=visitor.pk))
    visit(floor, 1)
    visit(upstairs, 2)
    counts = [report(venue, "overview", floor=pk)["figures"]["visitors"] for pk in (None, floor.pk, upstairs.pk)]
    assert counts == [4, 2, 3]
    assert column(report(venue, "flow")["tables"]["routes"], "route", "people")["west → east → Attic"] == 1


@pytest.mark.parametrize(("day", "hours"), [(date(2024, 3, 31), 23), (date(2024, 10, 27), 25)])
def test_days_are_the_venues_own_when_the_clocks_change(venue, floor, day, hours):
    venue.timezone = "Europe/Paris"
    venue.save()
    for hour in -0.1, 0.1, hours - 0.1, hours + 0.1:
        visit(floor, day=day, hour=hour)
    assert [row["visitors"] for row in report(venue, "overview")["tables"]["days"]] == [1, 2, 1]
    by_hour = report(venue, "overview", day)["tables"]["hours"]
    assert [row["hour"] for row in by_hour if row["visitors"]] == ["00:00", "23:00"]
    assert len(report(venue, "playback", day)["tables"]["crowd"]) == hours * 12 - 2


def test_any_period_is_the_sum_of_its_days_even_after_one_changes(venue, floor):
    people = {0: 1, 1: 2, 5: 3, 17: 4, 70: 5, 300: 6}
    for offset, count in people.items():
        for _ in range(count):
            add_paths(floor, walk(TOUR, start=at(venue, DAY + timedelta(offset))))
    counting.count(venue)
    assert set(venue.rollups.values_list("span", flat=True)) == {1, *rollups.SPANS}
    visit(floor, 10, day=DAY + timedelta(5))
    people[5] += 10
    for first, last in (-400, 400), (0, 299), (1, 70), (2, 16), (6, 16), (5, 5):
        answer = report(venue, "zones", DAY + timedelta(first), DAY + timedelta(last))
        assert answer["figures"]["visits"] == 2 * sum(n for offset, n in people.items() if first <= offset <= last)


@pytest.mark.parametrize(("compare", "earlier"), [("previous", 2), ("week", 3), ("year", None)])
def test_comparison(venue, floor, compare, earlier):
    for days_before, people in (0, 1), (1, 2), (7, 3):
        visit(floor, people, day=DAY - timedelta(days_before))
    answer = report(venue, "overview", DAY, compare=compare)
    assert answer["figures"].get("visitors_earlier") == answer["tables"]["days"][0].get("visitors_earlier") == earlier
    assert bool(answer["notes"]) == (earlier is None)


def test_a_comparison_says_when_history_begins_within_the_earlier_period(venue, floor):
    visit(floor)
    visit(floor, day=DAY + timedelta(1))
    answer = report(venue, "overview", DAY + timedelta(1), DAY + timedelta(2), compare="previous")
    assert answer["notes"][0].startswith("History begins on 2024-05-14")


def test_outages_are_marked_once_and_not_at_night(venue, floor):
    visit(floor)
    for device, start, end in ("cam1", 11, 12), ("ant1", 11.5, 12.25), ("cam2", 1, 5):
        Outage.objects.create(floor=floor, device=device, start=at(venue, hour=start), end=at(venue, hour=end))
    answer = report(venue, "overview")
    assert answer["tables"]["days"][0]["outage_s"] == 4500
    assert column(answer["tables"]["outages"], "device", "outage_s") == {"cam1": 3600, "ant1": 2700}
    assert "down 2 times" in answer["notes"][0]
    marked = [row["time"] for row in report(venue, "playback")["tables"]["crowd"] if row["outage_s"]]
    assert (marked[0], marked[-1]) == ("2024-05-14T11:00+09:00", "2024-05-14T12:10+09:00")


@pytest.mark.parametrize("kind", KINDS)
def test_reports_outlive_changes_to_the_venue(venue, floor, kind):
    visit(floor, 5, language="fr", hour=0.5)
    floor.zones.filter(key="east").delete()
    floor.lines.all().delete()
    venue.timezone = "America/Lima"
    assert any(report(venue, kind, compare="previous")["tables"].values())
    floor.delete()
    assert report(venue, kind, date(2199, 1, 1), language="fr")["last_day"] == date(2199, 1, 1)


def test_the_demo_has_past_days_and_yesterdays_paths_and_fills_once(venue, floor, monkeypatch):
    monkeypatch.setattr("venue.reports.demo.crowds.USUAL_VISITORS", 60)
    monkeypatch.setattr("venue.reports.demo.DISTINCT_WALKS", 8)
    fill_history(venue, days=3, now=at(venue, hour=12))
    fill_history(venue, days=3, now=at(venue, hour=12))
    saturday, sunday, monday, today = (row["visitors"] for row in report(venue, "overview")["tables"]["days"])
    assert min(saturday, sunday) > monday > today > 0
    assert saturday < 130
    assert all(at(venue, hour=-24) <= clip.start < at(venue, hour=0) for clip in floor.clips.all())
    assert floor.clips.exists()
