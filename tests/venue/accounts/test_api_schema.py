"""Schemathesis makes requests, sound and unsound, from the API's own description. They go straight to the app."""

import base64

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from hypothesis import given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.venue.accounts import matrix

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("method", "route"), matrix.API)
def test_an_operation_answers_anything_as_it_says_it_will(ours, member, method, route):
    user = member()
    user.set_password("seven quiet rooms")
    user.save()
    secret = ours.secrets.get(min(matrix.API[method, route]))
    basic = base64.b64encode(b"the-administrator:seven quiet rooms").decode()
    operation = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())[route][method]
    sound, unsound = (operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode)
    statuses = set()

    @settings(max_examples=30)
    @given(sound | unsound)
    def ask(case):
        known = {"venue": "museum", "source": ours.source.key}
        case.path_parameters = {name: known.get(name, value) for name, value in case.path_parameters.items()}
        response = case.call(headers={"Authorization": f"Bearer {secret}" if secret else f"Basic {basic}"})
        case.validate_response(response, checks=CHECKS)
        statuses.add(response.status_code)

    ask()
    assert statuses - {401, 403, 404}
