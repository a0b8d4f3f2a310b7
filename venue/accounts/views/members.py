"""The people of a venue and their roles."""

from django.contrib import messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from venue.accounts import audit, members
from venue.accounts.access import VenueRequest, allow
from venue.accounts.forms import MemberForm, RoleForm
from venue.accounts.models import Membership, Role


@allow()
@never_cache
def overview(request: VenueRequest) -> HttpResponse:
    form = MemberForm(request, request.POST or None)
    with transaction.atomic():
        if not form.is_valid():
            return _page(request, form)
        added = form.save()
        audit.record(request, gettext_noop("Added a member"), f"{added.user}: {added.role}")
    if form.user is None:
        return _page(request, MemberForm(request, None), link_for=added.user)
    messages.success(request, gettext("%(name)s signs in with the password they have.") % {"name": added.user})
    return redirect("accounts:members", request.venue.slug)


@allow()
@require_POST
def change_role(request: VenueRequest, member: int) -> HttpResponse:
    membership, form = _colleague(request, member), RoleForm(request.POST)
    if form.is_valid():
        membership.role = form.cleaned_data["role"]
        membership.save()
        audit.record(request, gettext_noop("Changed a role"), f"{membership.user}: {membership.role}")
        messages.success(request, gettext("The role is changed."))
    else:
        messages.error(request, gettext("Choose one of the roles in the list."))
    return redirect("accounts:members", request.venue.slug)


@allow()
@require_POST
def remove(request: VenueRequest, member: int) -> HttpResponse:
    membership = _colleague(request, member)
    name = membership.user.username
    members.remove(membership)
    audit.record(request, gettext_noop("Removed a member"), name)
    messages.success(request, gettext("%(name)s can no longer open this venue.") % {"name": name})
    return redirect("accounts:members", request.venue.slug)


@allow()
@require_POST
@never_cache
def new_link(request: VenueRequest, member: int) -> HttpResponse:
    user = _colleague(request, member).user
    if not members.may_reset(request.user, user):
        raise PermissionDenied
    audit.record(request, gettext_noop("Made a password link"), user)
    return _page(request, MemberForm(request, None), link_for=user)


def _colleague(request: VenueRequest, member: int) -> Membership:
    """Nobody changes their own membership, so a venue never loses its last administrator."""
    return get_object_or_404(request.venue.memberships.exclude(user__username=request.user.get_username()), pk=member)


def _page(request: VenueRequest, form: MemberForm, link_for: User | None = None) -> HttpResponse:
    memberships = request.venue.memberships.filter(user__is_superuser=False).select_related("user")
    context = {
        "form": form,
        "roles": Role.choices,
        "superusers": User.objects.filter(is_superuser=True).order_by("username"),
        "rows": [(row, members.may_reset(request.user, row.user)) for row in memberships.order_by("user__username")],
        "link_for": link_for,
        "link": link_for and request.build_absolute_uri(members.password_link(link_for)),
    }
    return render(request, "accounts/members.html", context)
