"""The JSON that the desk's page is answered with."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpResponseBase, JsonResponse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.places.models import Venue
from venue.visitors import bookings
from venue.visitors.counter import Refusal
from venue.visitors.declarations import describe, form_values
from venue.visitors.models import Holding, Tag, Visitor

at_the_desk = allow(Role.OPERATOR, Role.DESK)


def desk_action(action: Callable[[VenueRequest], dict[str, Any]]) -> Callable[..., HttpResponseBase]:
    """A POST that answers with JSON and the desk's new totals, or with the words of its Refusal."""

    @wraps(action)
    def view(request: VenueRequest) -> JsonResponse:
        try:
            return JsonResponse({**action(request), "totals": totals(request.venue)})
        except Refusal as refusal:
            return JsonResponse({"error": str(refusal)}, status=409)

    return at_the_desk(require_POST(view))


def chosen(request: VenueRequest, name: str, among: Any) -> list[Any]:
    """The rows whose ids were posted as `name`."""
    try:
        return list(forms.ModelMultipleChoiceField(among.order_by("pk")).clean(request.POST.getlist(name)))
    except forms.ValidationError:
        raise Refusal(gettext("That was changed or deleted elsewhere. Press Clear and scan again.")) from None


def checked(form: forms.Form) -> None:
    for name, errors in form.errors.items():
        raise Refusal(f"{form[name].label}: {errors[0]}")


def totals(venue: Venue) -> dict[str, Any]:
    due = bookings.waiting(venue).filter(expected=bookings.today(venue))
    return {
        "out": Holding.objects.filter(tag__venue=venue, end=None).count(),
        "stock": venue.tags.count(),
        "booked": list(due.order_by("booking").values("booking").annotate(people=Count("id"))[:30]),
    }


def tag_answer(tag: Tag) -> dict[str, Any]:
    return {"id": tag.pk, "label": tag.label}


def loans_answer(loans: Sequence[Holding]) -> dict[str, Any]:
    """Holdings that began together, with one declaration."""
    visitor = Visitor.objects.select_related("group").get(pk=loans[0].visitor_id)
    return {
        "holdings": [loan.pk for loan in loans],
        "tags": [tag_answer(loan.tag) for loan in loans],
        "description": describe(visitor),
        "values": form_values(visitor),
        "group": visitor.group and {"id": visitor.group.pk, "name": visitor.group.name},
    }
