import datetime
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone

from venue.places.models import Venue
from venue.visitors import holdings, upkeep
from venue.visitors.models import Group, Holding, Visitor

DAY, HOUR = upkeep.DAY, datetime.timedelta(hours=1)


def at(text, zone="Asia/Tokyo"):
    return datetime.datetime.fromisoformat(text).replace(tzinfo=ZoneInfo(zone)).astimezone(datetime.UTC)


@pytest.mark.parametrize(
    ("zone", "opens", "closes", "now", "night"),
    [
        ("Asia/Tokyo", 9, 18, "2031-03-04 12:00", "2031-03-04 01:30"),
        ("Asia/Tokyo", 9, 18, "2031-03-04 01:00", "2031-03-03 01:30"),
        ("Asia/Tokyo", 18, 2, "2031-03-04 01:00", "2031-03-03 10:00"),
        ("Asia/Tokyo", 0, 0, "2031-03-04 01:00", "2031-03-03 01:00"),
        ("Europe/Paris", 9, 18, "2031-03-30 08:00", "2031-03-30 01:30"),
    ],
)
def test_the_night_is_the_middle_of_the_closed_hours(zone, opens, closes, now, night):
    venue = Venue(timezone=zone, opens=datetime.time(opens), closes=datetime.time(closes))
    assert upkeep.last_night(venue, at(now, zone)) == at(night, zone)


def test_tags_left_out_come_back_overnight_but_a_late_guest_keeps_theirs(venue, lend, tags):
    lend(1, 2)
    tags[1].holdings.update(changed=at("2031-03-03 10:00"))
    tags[2].holdings.update(changed=at("2031-03-03 23:00"))

    def out_at(time):
        upkeep.return_forgotten_tags(venue, at(time))
        return sorted(Holding.objects.filter(end=None).values_list("tag__number", flat=True))

    assert [out_at(f"2031-03-04 {hour}:00") for hour in ("01", "02", "06")] == [["001", "002"], ["002"], []]
    assert venue.audit_entries.count() == 2


def test_a_visitor_is_forgotten_in_stages(venue, lend, tags):
    lend(1, group_name="Sato")
    Visitor.objects.update(booking="B1")
    holdings.take_back(tags[1])

    def kept_after(days):
        upkeep.forget(venue, timezone.now() + days * DAY)
        return Holding.objects.count(), list(Visitor.objects.values_list("booking", flat=True)), Group.objects.count()

    assert [kept_after(days) for days in (6, 8, 30, 32)] == [(1, ["B1"], 1), (0, [""], 1), (0, [""], 1), (0, [], 0)]


def test_erased_rows_and_missed_bookings_go_but_those_inside_or_to_come_stay(venue, lend):
    lend(1, 2)
    inside, erased = Visitor.objects.order_by("id")
    holdings.erase(erased)
    now = timezone.now()
    to_come = venue.visitors.create(booking="later", expected=(now + 90 * DAY).date())
    venue.visitors.create(booking="missed", expected=(now - 3 * DAY).date())
    upkeep.forget(venue, now)
    assert set(Visitor.objects.all()) == {inside, erased, to_come}
    for later in (2 * HOUR, 60 * DAY):
        upkeep.forget(venue, now + later)
        assert set(Visitor.objects.all()) == {inside, to_come}
