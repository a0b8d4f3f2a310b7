from django.contrib.auth.views import LogoutView
from django.urls import path

from venue.accounts.views import entrance

app_name = "accounts"
urlpatterns = [
    path("", entrance.home, name="home"),
    path("venues/", entrance.venues, name="venues"),
    path("first-run/<slug:key>/", entrance.first_administrator, name="first-run"),
    path("sign-in/", entrance.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(next_page="accounts:sign-in"), name="sign-out"),
]
