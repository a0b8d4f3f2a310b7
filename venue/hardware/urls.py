from django.urls import include, path

from venue.hardware import detector_views, views

app_name = "hardware"
_pages = [
    path("", views.sources, name="sources"),
    path("new/", views.choose, name="choose"),
    path("new/<slug:kind>/", views.add, name="add"),
    path("<int:pk>/", views.edit, name="edit"),
    path("<int:pk>/remove/", views.remove, name="remove"),
    path("<int:pk>/password/", views.password, name="password"),
]
_detector = [
    path("", detector_views.detector, name="detector"),
    path("fetch/", detector_views.fetch, name="fetch-model"),
    path("upload/", detector_views.upload, name="upload-model"),
]
urlpatterns = [
    path("v/<slug:venue>/setup/connections/", include(_pages)),
    path("v/<slug:venue>/setup/detector/", include(_detector)),
]
