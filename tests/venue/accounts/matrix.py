"""Who may use each route. A route that is missing here fails the tests."""

OPERATOR, DESK, CURATOR = "operator", "desk", "curator"


def _routes(app, names, *roles):
    return {f"{app}:{name}": {"administrator", *roles} for name in names.split()}


PAGES = {
    **_routes("accounts", "members change-role remove-member password-link audit"),
    **_routes("places", "setup venue floors editor save set-plan import export delete-floor tokens revoke-token"),
    **_routes("places", "calibration preview still check survey heat survey-progress end-survey"),
    **_routes("places", "devices device-health", OPERATOR),
    **_routes("places", "plan", OPERATOR, DESK, CURATOR),
    **_routes("hardware", "sources choose add edit remove password detector fetch-model upload-model"),
    **_routes("visitors", "desk scan hand-out open-booking check-in correct take-back undo-return", OPERATOR, DESK),
    **_routes("visitors", "on-reader search visitor replace-tag erase group return-group", OPERATOR, DESK),
    **_routes("visitors", "bookings import-bookings cancel-booking", OPERATOR, DESK),
    **_routes("visitors", "tags add-tag import-tags remove-tag attributes attribute remove-attribute", OPERATOR),
    **_routes("live", "map floor plan person", OPERATOR),
    **_routes("guidance", "outputs output"),
    **_routes("guidance", "exhibits exhibit preview new-variant variant new-rule rule", CURATOR),
    **_routes("guidance", "displays revoke why watch", OPERATOR, CURATOR),
    **_routes("reports", "overview zones flow heat exhibits playback frames paths", OPERATOR, CURATOR),
}
SOCKETS = {
    "ws/v/<slug:venue>/floors/<int:floor>/": {"administrator", OPERATOR},
    "ws/v/<slug:venue>/exhibits/<int:exhibit>/": {"administrator", OPERATOR, CURATOR},
}
# By method and path: roles, "token" for an ingest token, "device" for one that only posts, and "webhook" for that
# connection's password.
API = {
    ("post", "/api/v1/venues/{venue}/observations"): {"token", "device"},
    ("get", "/api/v1/venues/{venue}/sources"): {"token"},
    ("put", "/api/v1/venues/{venue}/links"): {"token"},
    ("post", "/api/v1/venues/{venue}/webhooks/{source}"): {"token", "device", "webhook"},
    ("get", "/api/v1/venues/{venue}/reports/{report}"): {"administrator", OPERATOR, CURATOR},
}

SIGNED_IN = {"accounts:home", "accounts:venues", "accounts:password"}
SUPERUSER = {"places:new-venue"}
# Opened by a key in the address, a header or the socket's first message, which their own tests try.
KEYED = {
    *("accounts:first-run", "accounts:set-password", "live:enter", "guidance:media", "operations:metrics"),
    "ws/display/",
}
PUBLIC = {
    *("accounts:sign-in", "accounts:sign-out", "set-language", "translations", "guidance:display", "guidance:worker"),
    *("operations:alive", "operations:ready", "api:openapi-json", "api:openapi-view", "api:api-root"),
}
