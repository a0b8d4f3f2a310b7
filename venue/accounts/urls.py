from django.contrib.auth.views import LogoutView
from django.urls import path

from venue.accounts.views import audit, entrance, members, passwords

app_name = "accounts"
urlpatterns = [
    path("", entrance.home, name="home"),
    path("venues/", entrance.venues, name="venues"),
    path("first-run/<slug:key>/", entrance.first_administrator, name="first-run"),
    path("sign-in/", entrance.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(next_page="accounts:sign-in"), name="sign-out"),
    path("password/", passwords.ChangePassword.as_view(), name="password"),
    path("password/<slug:uidb64>/<slug:token>/", passwords.SetPassword.as_view(), name="set-password"),
    path("v/<slug:venue>/setup/people/", members.overview, name="members"),
    path("v/<slug:venue>/setup/people/<int:member>/role/", members.change_role, name="change-role"),
    path("v/<slug:venue>/setup/people/<int:member>/remove/", members.remove, name="remove-member"),
    path("v/<slug:venue>/setup/people/<int:member>/link/", members.new_link, name="password-link"),
    path("v/<slug:venue>/setup/audit/", audit.entries, name="audit"),
]
