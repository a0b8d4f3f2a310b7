from django.contrib.auth.models import User

from venue.accounts import first_run

NEWCOMER = {"username": "first", "password1": "seven quiet rooms", "password2": "seven quiet rooms"}


def test_the_first_run_link_creates_one_administrator_and_then_dies(client, db):
    link = first_run.link("http://testserver/")
    assert client.post(link, NEWCOMER).url == "/"
    assert client.session["_auth_user_id"] == str(User.objects.get(is_superuser=True).pk)
    assert first_run.link("http://testserver") is None
    assert client.post(link, {**NEWCOMER, "username": "second"}).status_code == 404
    assert User.objects.count() == 1


def test_a_wrong_first_run_link_creates_nobody(client, db):
    assert client.post(f"/first-run/{'0' * 32}/", NEWCOMER).status_code == 404
    assert "link that the server printed" in client.get("/", follow=True).text
    assert not User.objects.exists()
