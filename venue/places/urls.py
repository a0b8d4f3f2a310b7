from django.urls import URLPattern, URLResolver, include, path

from venue.places.views import calibration, check, devices, editor, floors, survey, tokens, venues

floor = [
    path("", editor.editor, name="editor"),
    path("layout/", editor.save, name="save"),
    path("plan/", editor.set_plan, name="set-plan"),
    path("import/", editor.import_layout, name="import"),
    path("venue.json", floors.export, name="export"),
    path("delete/", floors.delete, name="delete-floor"),
    path("cameras/<int:camera>/", calibration.calibration, name="calibration"),
    path("cameras/<int:camera>/preview/", calibration.preview, name="preview"),
    path("cameras/<int:camera>/still/", calibration.still, name="still"),
    path("cameras/<int:camera>/check/", check.check, name="check"),
    path("survey/", survey.survey, name="survey"),
    path("survey/heat/", survey.heat_maps, name="heat"),
    path("survey/<int:survey>/progress/", survey.progress, name="survey-progress"),
    path("survey/<int:survey>/end/", survey.end, name="end-survey"),
]
setup: list[URLPattern | URLResolver] = [
    path("", venues.checklist, name="setup"),
    path("venue/", venues.settings, name="venue"),
    path("floors/", floors.floors, name="floors"),
    path("floors/<int:floor>/", include(floor)),
    path("tokens/", tokens.tokens, name="tokens"),
    path("tokens/<int:token>/revoke/", tokens.revoke, name="revoke-token"),
]

app_name = "places"
urlpatterns = [
    path("venues/new/", venues.new_venue, name="new-venue"),
    path("v/<slug:venue>/setup/", include(setup)),
    path("v/<slug:venue>/devices/", devices.devices, name="devices"),
    path("v/<slug:venue>/devices/health/", devices.refresh, name="device-health"),
    path("v/<slug:venue>/plans/<int:floor>/", floors.plan, name="plan"),
]
