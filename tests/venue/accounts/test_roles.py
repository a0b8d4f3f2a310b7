"""Every page and API operation, for every role and for another venue."""

import pytest
from django.test import Client
from django.urls import get_resolver, reverse

from tests.venue.accounts import matrix
from venue.accounts.models import Role
from venue.config.api import api
from venue.config.parts import app_modules

# What a parameter names, where its own name does not say.
NAMED = {"floor_id": "floor", "pk": "source", ("visitors:cancel-booking", "visitor"): "booked"}
NAMED |= {(f"guidance:{kind}", "key"): kind for kind in ("variant", "rule", "output")}
NAMED |= {("guidance:revoke", "key"): "display"}
QUERIES = {"places:heat": {"reader": "ant1"}}
FIXED = {"kind": "impinj-webhook", "track": 1}


def discover(patterns, app="", inherited=()):
    """Each route's name and parameters."""
    for pattern in patterns:
        parameters = [*inherited, *(name for name in pattern.pattern.regex.groupindex if name != "venue")]
        if hasattr(pattern, "url_patterns"):
            yield from discover(pattern.url_patterns, pattern.namespace or app, parameters)
        else:
            yield f"{app}:{pattern.name}".lstrip(":"), parameters


ROUTES = dict(discover(get_resolver().url_patterns))


def address(name, things, **instead):
    def value(parameter):
        owner = instead.get(parameter, things)
        kind = NAMED.get((name, parameter)) or NAMED.get(parameter, parameter)
        return FIXED.get(parameter) or getattr(owner, kind).pk

    return reverse(name, kwargs={"venue": things.venue.slug, **{part: value(part) for part in ROUTES[name]}})


def signed_in(user):
    browser = Client()
    browser.force_login(user)
    return browser


def test_every_route_socket_and_operation_has_its_rule():
    operations = {(method, path) for path, methods in api.get_openapi_schema()["paths"].items() for method in methods}
    assert operations == matrix.API.keys()
    sockets = {str(route.pattern) for module in app_modules("sockets") for route in module.routes}
    pages = {name for name in ROUTES if not name.startswith("api:")}
    ruled = {*matrix.PAGES, *matrix.SOCKETS, *matrix.SIGNED_IN, *matrix.SUPERUSER, *matrix.KEYED, *matrix.PUBLIC}
    assert pages | sockets == {name for name in ruled if not name.startswith("api:")}
    assert len([name for name in ROUTES if name.startswith("api:") and name not in ruled]) == len(
        {p for _, p in operations}
    )


@pytest.mark.parametrize("role", Role.values)
def test_a_role_opens_its_pages_and_no_others(ours, theirs, member, role):
    browser, wrong = signed_in(member(role)), {}
    for name, roles in matrix.PAGES.items():
        page = browser.get(address(name, ours), QUERIES.get(name))
        if role in roles:
            right = page.status_code in (200, 302, 400, 405) and "/sign-in/" not in page.get("Location", "")
            right = right and (page.streaming or b"theirthing" not in page.content.lower())
        else:
            right = page.status_code == browser.post(address(name, ours)).status_code == 403
        if not right:
            wrong[name] = page.status_code
    assert not wrong
    for name in matrix.SUPERUSER:
        assert browser.get(reverse(name)).status_code == browser.post(reverse(name)).status_code == 403


def test_strangers_must_sign_in_and_other_venues_staff_find_nothing(client, ours, outsider):
    browser = signed_in(outsider)
    for name in matrix.PAGES:
        path = address(name, ours)
        assert client.get(path).url.startswith("/sign-in/") and client.post(path).url.startswith("/sign-in/"), name
        assert browser.get(path).status_code == browser.post(path).status_code == 404, name
    for name in matrix.SIGNED_IN | matrix.SUPERUSER:
        assert client.get(reverse(name)).url.startswith("/sign-in/")
    assert "Museum" not in browser.get("/venues/").text


def test_another_venues_things_and_uploads_are_not_reached_through_our_own(ours, theirs, member):
    browser = signed_in(member())
    for name in matrix.PAGES:
        ids = [parameter for parameter in ROUTES[name] if parameter not in FIXED]
        for foreign in [*([one] for one in ids), *([ids] if len(ids) > 1 else [])]:
            path = address(name, ours, **dict.fromkeys(foreign, theirs))
            answers = [browser.get(path, QUERIES.get(name)), browser.post(path, {"discard": "yes"})]
            if foreign == ["survey"]:
                # A survey that is not under way on this floor is said to be over, whoever's it is.
                assert name != "places:survey-progress" or answers[0].json() == {"over": True}
                assert theirs.floor.surveys.filter(end=None).exists()
            else:
                assert {answer.status_code for answer in answers} - {405} == {404}, (name, foreign)
    for prefix in ("/", "/uploads/", "/media/", "/static/", "/display/media/"):
        assert browser.get(prefix + theirs.floor.plan.name).status_code == 404


def test_another_venues_ids_are_refused_in_what_the_desk_posts(ours, theirs, member):
    browser, declared = signed_in(member()), {"language": "en", "age_group": "adult"}
    posts = [
        ("hand-out", {"tag": theirs.tag.pk}),
        ("hand-out", {"tag": ours.tag.pk, "group": theirs.group.pk}),
        ("check-in", {"tag": ours.tag.pk, "visitor": theirs.booked.pk}),
        ("open-booking", {"text": "theirthing"}),
        *((action, {"holding": theirs.holding.pk}) for action in ("correct", "take-back", "undo-return")),
    ]
    for action, fields in posts:
        assert browser.post(f"/v/museum/desk/{action}/", declared | fields).status_code == 409, action
    assert "unknown" in browser.post("/v/museum/desk/scan/", {"text": "theirthing"}).json()
    assert not any(
        browser.get("/v/museum/desk/find/", {"q": "theirthing"}).context[key] for key in ("visits", "groups")
    )


def test_no_page_takes_a_post_without_its_csrf_token(ours, member):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(member())
    paths = [address(name, ours) for name in matrix.PAGES] + [reverse(name) for name in matrix.SIGNED_IN]
    assert [path for path in paths if "The form has expired" not in browser.post(path).text] == []


def test_each_api_operation_admits_its_callers_and_no_others(ours, theirs, member, outsider):
    callers = {role: signed_in(member(role)) for role in Role.values} | {"outsider": signed_in(outsider), "": Client()}
    for whose, things in (("", ours), ("their ", theirs)):
        for kind, secret in things.secrets.items():
            callers[whose + kind] = Client(headers={"Authorization": f"Bearer {secret}"})
    for (method, route), allowed in matrix.API.items():
        path = route.format(venue="museum", source=ours.source.key, report="zones")
        body = '{"batch": "1"}' if path.endswith("observations") else "{}"
        answers = {who: c.generic(method, path, body, "application/json").status_code for who, c in callers.items()}
        assert {who for who, status in answers.items() if status not in (401, 403, 404)} == allowed, route
        assert all(answers[who] < 300 for who in allowed), route
