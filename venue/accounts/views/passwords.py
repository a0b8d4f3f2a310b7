"""Changing one's password, and setting one from a link."""

from typing import Any

from django.contrib.auth.views import PasswordChangeView, PasswordResetConfirmView
from django.contrib.messages.views import SuccessMessageMixin
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from venue.accounts.views.entrance import PASSWORD_BACKEND


class ChangePassword(SuccessMessageMixin, PasswordChangeView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("accounts:home")
    success_message = _("Your password is changed, and you are signed out everywhere else.")


class SetPassword(PasswordResetConfirmView):
    template_name = "accounts/password.html"
    success_url = reverse_lazy("accounts:home")
    post_reset_login = True
    post_reset_login_backend = PASSWORD_BACKEND

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not self.validlink:
            return render(self.request, "accounts/spent_link.html", status=404)
        return super().render_to_response(context, **options)
