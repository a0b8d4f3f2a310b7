import datetime

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from venue.accounts import tasks
from venue.places.models import Venue

PEOPLE, AUDIT = "/v/museum/setup/people/", "/v/museum/setup/audit/"


@pytest.fixture(autouse=True)
def administrator(client, member):
    client.force_login(user := member())
    return user


@pytest.fixture
def annex(db):
    return Venue.objects.create(slug="annex", name="Annex", languages=["en"])


def test_a_new_member_chooses_a_password_from_a_link(client, venue):
    link = client.post(PEOPLE, {"username": "newcomer", "role": "curator"}).context["link"]
    assert not User.objects.get(username="newcomer").has_usable_password()
    newcomer = Client()
    newcomer.post(newcomer.get(link).url, {"new_password1": "seven quiet rooms", "new_password2": "seven quiet rooms"})
    assert [(c["venue"], c["role"]) for c in newcomer.get("/venues/").context["choices"]] == [(venue, "curator")]
    assert link not in client.get(PEOPLE).text + client.get(AUDIT).text


def test_an_account_is_added_only_by_someone_who_knows_it(client, annex, administrator):
    User.objects.create_user("guide").memberships.create(venue=annex, role="desk")
    assert "another venue has this username" in client.post(PEOPLE, {"username": "Guide", "role": "desk"}).text
    administrator.memberships.create(venue=annex, role="administrator")
    assert client.post(PEOPLE, {"username": "Guide", "role": "desk"}).status_code == 302
    assert "a member already" in client.post(PEOPLE, {"username": "guide", "role": "desk"}).text
    assert User.objects.get(username__iexact="guide").memberships.count() == 2


def test_no_password_link_opens_more_than_its_maker_may_open(client, member, annex):
    clerk, curator = member("desk"), member("curator")
    links = [f"{PEOPLE}{user.memberships.get().pk}/link/" for user in (clerk, curator)]
    assert [client.post(link).status_code for link in links] == [200, 200]
    clerk.memberships.create(venue=annex, role="desk")
    User.objects.filter(pk=curator.pk).update(is_superuser=True)
    assert [client.post(link).status_code for link in links] == [403, 403]


def test_a_role_changes_and_an_account_goes_with_its_last_venue(client, member, annex):
    clerk, curator = member("desk").memberships.get(), member("curator").memberships.get()
    curator.user.memberships.create(venue=annex, role="curator")
    for role in ("operator", "owner"):
        client.post(f"{PEOPLE}{clerk.pk}/role/", {"role": role})
    assert clerk.user.memberships.get().role == "operator"
    for membership in (clerk, curator):
        client.post(f"{PEOPLE}{membership.pk}/remove/")
    assert set(User.objects.values_list("username", flat=True)) == {"the-administrator", "the-curator"}
    assert curator.user.memberships.get().venue == annex
    actions = [entry.action for entry in client.get(AUDIT).context["page"]]
    assert actions == ["Removed a member", "Removed a member", "Changed a role"]


def test_an_administrator_cannot_lock_themselves_out(client, administrator):
    own = administrator.memberships.get()
    assert client.post(f"{PEOPLE}{own.pk}/remove/").status_code == 404
    assert client.post(f"{PEOPLE}{own.pk}/role/", {"role": "desk"}).status_code == 404


def test_the_audit_log_is_searched_in_the_readers_language_and_expires(client, venue, settings):
    for days, action in ((settings.AUDIT_DAYS + 1, "Changed a role"), (settings.AUDIT_DAYS - 1, "Added a member")):
        when = timezone.now() - datetime.timedelta(days=days)
        venue.audit_entries.create(time=when, username="someone", action=action, subject="<b>")
    page = client.get(AUDIT, {"q": "追加"}, headers={"Accept-Language": "ja"})
    assert [entry.action for entry in page.context["page"]] == ["Added a member"]
    assert "&lt;b&gt;" in page.text
    tasks.expire()
    assert venue.audit_entries.get().action == "Added a member"
