"""The ways in: the first run, signing in, and the choice of venue."""

from typing import Any

from django.contrib import auth
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.views import LoginView
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import NoReverseMatch, reverse

from venue.accounts import first_run
from venue.accounts.access import role_of
from venue.config.navigation import sections
from venue.places.models import Venue

PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(**context, first_run=first_run.pending())


def first_administrator(request: HttpRequest, key: str) -> HttpResponse:
    form: Any = UserCreationForm(request.POST or None)
    with transaction.atomic():
        if not first_run.opens(key):
            return render(request, "accounts/spent_link.html", status=404)
        if not form.is_valid():
            return render(request, "accounts/first_run.html", {"form": form})
        form.instance.is_superuser = True
        auth.login(request, form.save(), PASSWORD_BACKEND)
    return redirect("accounts:home")


@login_required
def home(request: HttpRequest) -> HttpResponse:
    choices = _choices(request.user)
    if len(choices) == 1 and choices[0]["sections"]:
        return redirect(choices[0]["sections"][0]["url"])
    if not choices and request.user.is_superuser:
        try:
            return redirect(reverse("places:new-venue"))
        except NoReverseMatch:
            pass
    return venues(request)


@login_required
def venues(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/venues.html", {"choices": _choices(request.user)})


def _choices(user: Any) -> list[dict[str, Any]]:
    roles = ((venue, role_of(user, venue)) for venue in Venue.objects.order_by("name"))
    return [{"venue": venue, "role": role, "sections": sections(venue, role)} for venue, role in roles if role]
