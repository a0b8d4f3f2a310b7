import pytest

from tests.benchmarks.papers import proximity_dp, vadaf
from tests.benchmarks.papers.results import rewrite


def test_a_table_is_rewritten_between_its_markers_only(tmp_path):
    page = tmp_path / "methods.md"
    page.write_text("before\n<!-- vadaf -->\nold\n<!-- /vadaf -->\nafter\n")

    rewrite(page, "vadaf", r"new \1")

    assert page.read_text() == "before\n<!-- vadaf -->\nnew \\1\n<!-- /vadaf -->\nafter\n"
    with pytest.raises(SystemExit, match="needs one pair"):
        rewrite(page, "hypotheses", "")


def test_trusting_the_cameras_continuity_fully_gets_every_crossing_right():
    curves, _ = vadaf.run(trials=25).tables
    _, without, *_, trusting = curves[2]

    assert float(without[:-1]) < 95
    assert trusting == "100.0%"


def test_proximity_at_least_halves_the_error_of_the_image_alone():
    (table,) = proximity_dp.run(repeats=1).tables
    alone, with_proximity = (float(row[1].removesuffix(" m")) for row in table[2:4])

    assert with_proximity < min(alone / 2, 1)
