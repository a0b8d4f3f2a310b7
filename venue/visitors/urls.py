from django.urls import include, path

from venue.visitors.views import attributes, bookings, desk, finding, tags, visits

app_name = "visitors"
pages = [
    path("", desk.page, name="desk"),
    path("scan/", desk.scan, name="scan"),
    path("hand-out/", desk.hand_out, name="hand-out"),
    path("open-booking/", desk.open_booking, name="open-booking"),
    path("check-in/", desk.check_in, name="check-in"),
    path("correct/", desk.correct, name="correct"),
    path("take-back/", desk.take_back, name="take-back"),
    path("undo-return/", desk.undo_return, name="undo-return"),
    path("readers/<int:reader>/", desk.on_reader, name="on-reader"),
    path("find/", finding.search, name="search"),
    path("find/visitors/<int:visitor>/", finding.visitor_page, name="visitor"),
    path("find/visitors/<int:visitor>/replace-tag/", visits.replace_tag, name="replace-tag"),
    path("find/visitors/<int:visitor>/erase/", visits.erase, name="erase"),
    path("find/groups/<int:group>/", finding.group_page, name="group"),
    path("find/groups/<int:group>/return/", visits.return_group, name="return-group"),
    path("bookings/", bookings.overview, name="bookings"),
    path("bookings/import/", bookings.upload, name="import-bookings"),
    path("bookings/<int:visitor>/cancel/", bookings.cancel, name="cancel-booking"),
    path("tags/", tags.overview, name="tags"),
    path("tags/add/", tags.add, name="add-tag"),
    path("tags/import/", tags.upload, name="import-tags"),
    path("tags/<int:tag>/remove/", tags.remove, name="remove-tag"),
    path("attributes/", attributes.edit, name="attributes"),
    path("attributes/<int:attribute>/", attributes.edit, name="attribute"),
    path("attributes/<int:attribute>/remove/", attributes.remove, name="remove-attribute"),
]
urlpatterns = [path("v/<slug:venue>/desk/", include(pages))]
