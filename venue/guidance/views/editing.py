"""Adding, changing and deleting an exhibit's variants and rules."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.guidance import news, screens
from venue.guidance.forms.rules import RuleForm
from venue.guidance.forms.variants import VariantForm
from venue.guidance.models import Rule, Variant
from venue.guidance.shelf import Shelf
from venue.guidance.views.lookup import exhibit_of


@allow(Role.CURATOR)
def variant(request: VenueRequest, exhibit: int, key: int | None = None) -> HttpResponse:
    owner = exhibit_of(request, exhibit)
    if key is None:
        one = Variant(exhibit=owner, **{name: request.GET.get(name, "") for name in ("language", "age_group")})
    else:
        one = get_object_or_404(owner.variants, pk=key)
    shelf = Shelf(owner, request.venue.languages)
    source = shelf.choose(shelf.default or "", one.traits, one.topic)
    context = {"source": None if source == one else source, "picture": screens.media_url(one.image)}
    actions = gettext_noop("Saved content"), gettext_noop("Deleted content")
    return _edit(request, one, VariantForm, "guidance/variant.html", actions, context)


@allow(Role.CURATOR)
def rule(request: VenueRequest, exhibit: int, key: int | None = None) -> HttpResponse:
    owner = exhibit_of(request, exhibit)
    one = Rule(exhibit=owner) if key is None else get_object_or_404(owner.rules, pk=key)
    actions = gettext_noop("Saved a guidance rule"), gettext_noop("Deleted a guidance rule")
    return _edit(request, one, RuleForm, "guidance/rule.html", actions, {})


def _edit(
    request: VenueRequest,
    one: Variant | Rule,
    form_class: Any,
    template: str,
    actions: tuple[str, str],
    context: dict[str, Any],
) -> HttpResponse:
    posted = request.method == "POST"
    form = form_class(*((request.POST, request.FILES) if posted else ()), instance=one)
    deleting = "delete" in request.POST and one.pk is not None
    if not (deleting or form.is_valid()):
        return render(request, template, {"form": form, "exhibit": one.exhibit, **context})
    if not deleting:
        # A large video is copied now, not while the database is locked.
        for file in (getattr(one, name, None) for name in request.FILES if name in Variant.MEDIA):
            if file:
                file.save(file.name, file.file, save=False)
    with transaction.atomic():
        (one.delete if deleting else one.save)()
        news.content_changed(one.exhibit)
        audit.record(request, actions[deleting], f"{one.exhibit}: {one}")
    messages.success(request, (_("“%s” was deleted.") if deleting else _("“%s” was saved.")) % one)
    return redirect("guidance:exhibit", request.venue.slug, one.exhibit_id)
