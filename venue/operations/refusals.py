"""The pages for a request that cannot be answered."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    cure = gettext(
        "The request was malformed or too large, or it used a host name that the server does not know. "
        "An administrator adds host names to DOSEN_HOSTS."
    )
    return _refuse(request, 400, gettext("The request was refused"), cure)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    cure = gettext("Ask an administrator of the venue for another role.")
    return _refuse(request, 403, gettext("Your role does not allow this"), cure)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    cure = gettext("Nothing was changed. Go back, reload the page and try again. Cookies must be allowed.")
    return _refuse(request, 403, gettext("The form has expired"), cure)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    cure = gettext("It was deleted, the address is wrong, or it belongs to a venue that you are not a member of.")
    return _refuse(request, 404, gettext("There is no such page"), cure)


def failure(request: HttpRequest) -> HttpResponse:
    cure = gettext("Try again. If it keeps failing, an administrator should run “dosen doctor” and read the log.")
    return _refuse(request, 500, gettext("The server failed"), cure)


def _refuse(request: HttpRequest, status: int, cause: str, cure: str) -> HttpResponse:
    if request.get_preferred_type(["text/html", "application/json"]) == "application/json":
        return JsonResponse({"error": f"{cause}: {cure}"}, status=status)
    # Without the request, which would have the template ask the database, and that may be what failed.
    return HttpResponse(render_to_string("operations/refusal.html", {"cause": cause, "cure": cure}), status=status)
