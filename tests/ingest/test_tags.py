import base64
from contextlib import suppress

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ingest.tags import TagError, from_base64, normalise

EPC = "E2808F85CF5357A77D7AF34F"


@pytest.mark.parametrize(
    "written",
    [
        EPC.lower(),
        f" {EPC}\r\n",
        f"0x{EPC}",
        "E280 8F85 CF53 57A7 7D7A F34F",
        "e2:80:8f:85:cf:53:57:a7:7d:7a:f3:4f",
        "E280-8F85-CF53-57A7-7D7A-F34F",
        "Ｅ２８０8F85CF5357A77D7AF34F",
        "4oCPhc9TV6d9evNP",
    ],
)
def test_a_tag_is_the_same_however_it_is_written(written):
    assert normalise(written) == EPC


@pytest.mark.parametrize(
    ("written", "code"),
    [("visitor-badge-07", "VISITOR-BADGE-07"), ("tag-1", "TAG-1"), ("10001.0", "10001"), ("301E23", "301E23")],
)
def test_a_name_is_not_taken_for_an_encoding(written, code):
    assert normalise(written) == code


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("3.01E+23", "rounded"),
        ("3,01E+23", "rounded"),
        ("3e+23", "rounded"),
        (" ", "empty"),
        ("A" * 129, "long"),
        ("=1+1", "characters"),
        ("#N/A", "characters"),
        ("a\x1b[0m", "characters"),
    ],
)
def test_what_is_no_tag_is_refused_with_its_cause(written, cause):
    with pytest.raises(TagError) as refusal:
        normalise(written)
    assert refusal.value.cause == cause


def test_a_field_known_to_be_base64_is_decoded_even_where_it_looks_like_hex():
    assert from_base64("AAAAAAAAAAAAAAAB") == "000000000000000000000001"


@given(st.binary(min_size=11, max_size=11))
def test_every_epc_in_base64url_is_its_hex(rest):
    epc = b"\xe2" + rest
    assert normalise(base64.urlsafe_b64encode(epc).decode()) == epc.hex().upper()


@given(st.text() | st.from_regex(r"[\w :.-]{14,24}", fullmatch=True))
@example("aaab-badge-00007")
@example("ßbcdefghijklmn1")
def test_normalising_twice_changes_nothing(text):
    code = None
    with suppress(TagError):
        code = normalise(text)
    assert code is None or normalise(code) == code
