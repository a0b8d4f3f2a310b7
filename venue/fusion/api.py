"""The observation API's route. A server answers it through `shortcut`, with the same `intake`."""

import orjson
from django.http import HttpRequest, HttpResponse
from ninja import Router

from ingest.batches import MAX_BYTES
from venue.fusion import intake
from venue.fusion.auth import TokenAuth
from venue.fusion.schemas import BATCH, EXAMPLE, Acknowledgement, Refusal

router = Router(tags=["observations"])
_MEANINGS = {
    200: "Committed, now or earlier. Items that were left out are counted, and cost the others nothing.",
    400: "The batch as a whole cannot be read. Do not send it again.",
    401: "The token is missing, revoked, or of another venue.",
    413: "The batch is too large. Split it.",
    429: "Too many batches a second. Send it again after `Retry-After`.",
    503: "Not known to be stored. Send it again after `Retry-After`.",
}


@router.post(
    "/venues/{venue}/observations",
    auth=TokenAuth(),
    response={status: Acknowledgement if status == 200 else Refusal for status in _MEANINGS},
    operation_id="post_observations",
    url_name="observations",
    summary="Post observations",
    openapi_extra={
        "requestBody": {"required": True, "content": {"application/json": {"schema": BATCH, "example": EXAMPLE}}},
        "responses": {status: {"description": meaning} for status, meaning in _MEANINGS.items()},
    },
)
def post_observations(request: HttpRequest, venue: str) -> HttpResponse:
    """Stores a batch of what cameras and readers saw, and answers once it is committed.

    Send a batch every 0.2 s, in order of time, and repeat it with the same `batch` until it is answered with anything
    but 429 or 5xx. A floor's clock follows its observations, so send `until` and `alive` even when nobody is there.
    """
    answer = intake.answer(venue, request.headers["Authorization"], request.read(MAX_BYTES + 1))
    return HttpResponse(orjson.dumps(answer.body), status=answer.status, headers=answer.headers)
