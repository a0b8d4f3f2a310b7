import datetime
import io

import pytest
from axes.models import AccessAttempt
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client

PASSWORD, NEW = "seven quiet rooms", "a longer way round"


@pytest.fixture
def clerk(member):
    user = member("desk")
    user.set_password(PASSWORD)
    user.save()
    return user


def attempt(password, name="the-desk", address="192.0.2.1", **fields):
    return Client(REMOTE_ADDR=address).post("/sign-in/", {"username": name, "password": password, **fields})


def lock_out():
    assert [attempt("wrong").status_code for _ in range(5)] == [200] * 4 + [429]


def test_five_wrong_passwords_lock_that_name_at_that_address_only(clerk):
    lock_out()
    refused = attempt(PASSWORD)
    assert refused.status_code == 429
    assert "password_link" in refused.text
    assert attempt(PASSWORD, name=" ｔｈｅ-desk").status_code == 429
    assert attempt(PASSWORD, address="192.0.2.2").status_code == 302
    assert attempt("wrong", name="colleague").status_code == 200


def test_a_lock_ends_after_a_quarter_of_an_hour(clerk):
    lock_out()
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - datetime.timedelta(minutes=16))
    assert attempt(PASSWORD).status_code == 302


def test_a_failed_attempt_stores_no_password(clerk):
    attempt("nearly seven quiet rooms")
    assert "quiet" not in str(list(AccessAttempt.objects.values()))


def test_signing_in_leads_to_no_other_site(clerk):
    assert attempt(PASSWORD, next="https://elsewhere.example/").url == "/"
    assert attempt(PASSWORD, next="/venues/").url == "/venues/"


def test_the_command_lets_a_locked_out_user_back_in_once(client, clerk):
    lock_out()
    call_command("password_link", "the-desk", address="http://testserver", stdout=(printed := io.StringIO()))
    link = printed.getvalue().strip()
    assert client.post(client.get(link).url, {"new_password1": NEW, "new_password2": NEW}).url == "/"
    assert attempt(NEW).status_code == 302
    assert Client().get(link).status_code == 404


def test_the_command_names_the_administrators_when_the_user_is_unknown(admin_user):
    with pytest.raises(CommandError, match="administrators: admin"):
        call_command("password_link", "nobody")


def test_a_new_password_ends_the_other_sessions_and_must_be_a_good_one(client, clerk):
    other = Client()
    for browser in (client, other):
        browser.force_login(clerk)

    def change(new):
        return client.post("/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new})

    assert [change(weak).status_code for weak in ("short", "password123", "90817263545", "the-desk-1")] == [200] * 4
    assert change(NEW).status_code == 302
    assert client.get("/venues/").status_code == 200
    assert other.get("/venues/").status_code == 302
