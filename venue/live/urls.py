from django.urls import path

from venue.live import views

app_name = "live"
urlpatterns = [
    path("v/<slug:venue>/map/", views.live_map, name="map"),
    path("v/<slug:venue>/map/<int:floor>/", views.live_map, name="floor"),
    path("v/<slug:venue>/map/<int:floor>/plan/", views.plan, name="plan"),
    path("v/<slug:venue>/map/<int:floor>/people/<int:track>/", views.person, name="person"),
    path("demo/<slug:key>/", views.enter, name="enter"),
]
