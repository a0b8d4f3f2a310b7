"""Reports for programs. A device's token only posts observations, so reading takes a user."""

from datetime import date
from typing import Any, Literal

from django.contrib.auth import authenticate
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from ninja import Field, Query, Router, Schema
from ninja.errors import HttpError
from ninja.security import HttpBasicAuth, django_auth

from venue.accounts.access import admit
from venue.reports import exports
from venue.reports.kinds import make
from venue.reports.query import READERS, QueryForm
from venue.reports.views.pages import download


class Password(HttpBasicAuth):
    def authenticate(self, request: HttpRequest, username: str, password: str) -> Any:
        return authenticate(request, username=username, password=password)


class Asked(Schema):
    """The parameters of a report's page. A venue's own attribute is `attribute-KEY`."""

    first: date | None = Field(None, alias="from", description="By default, the first day of history.")
    last: date | None = Field(None, alias="to", description="Included. By default, the last day of history.")
    compare: Literal["previous", "week", "year"] | None = None
    floor: int | None = None
    language: str | None = None
    age_group: Literal["child", "teen", "adult", "senior"] | None = None
    format: Literal["json", "csv", "xlsx"] = "json"
    table: str | None = Field(None, description="Which table a CSV holds. By default, the first.")


class Answer(Schema):
    """A value is null where there is nothing to measure, or too few visitors to show."""

    first_day: date
    last_day: date
    figures: dict[str, int | float | None]
    tables: dict[str, list[dict[str, Any]]]
    notes: list[str]


class Refusal(Schema):
    detail: Any


router = Router(tags=["reports"], auth=[Password(), django_auth])


@router.get(
    "/venues/{slug:venue}/reports/{report}",
    response={200: Answer, frozenset({400, 401, 403, 404, 422}): Refusal},
    openapi_extra={
        "responses": {200: {"content": {kind.split(";")[0]: {} for kind in exports.CONTENT_TYPES.values()}}}
    },
)
def read_report(
    request: HttpRequest,
    venue: str,
    report: Literal["overview", "zones", "flow", "heat", "exhibits", "playback"],
    asked: Query[Asked],
) -> dict[str, Any] | HttpResponse:
    """For an operator, curator or administrator of the venue."""
    try:
        place, _ = admit(request.auth, venue, *READERS)  # type: ignore[attr-defined]
    except PermissionDenied as error:
        raise HttpError(403, "Reports are for operators, curators and administrators.") from error
    form = QueryForm(place, request.GET)
    if not form.is_valid():
        raise HttpError(400, form.complaint())
    made, scope = make(report, form.query())
    if asked.format == "json":
        return exports.as_json(made, scope.query)
    return download(made, scope.query, report, asked.format, asked.table)
