from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from venue.accounts import members
from venue.accounts.access import VenueRequest, role_of
from venue.accounts.models import Membership, Role


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.DESK)


class MemberForm(RoleForm):
    username = UsernameField(label=_("Username"), max_length=150, validators=[UnicodeUsernameValidator()])
    field_order = ["username", "role"]

    def __init__(self, request: VenueRequest, data: QueryDict | None) -> None:
        super().__init__(data)
        self.request = request
        self.user: User | None = None

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        self.user = User.objects.filter(username__iexact=name).first()
        if self.user and role_of(self.user, self.request.venue):
            raise forms.ValidationError(gettext("This person is a member already."))
        if self.user and not members.may_add(self.request.user, self.user):
            raise forms.ValidationError(gettext("Someone at another venue has this username. Choose another."))
        return name

    def save(self) -> Membership:
        user = self.user or User.objects.create_user(self.cleaned_data["username"])
        return Membership.objects.create(user=user, venue=self.request.venue, role=self.cleaned_data["role"])
