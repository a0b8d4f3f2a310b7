import math

import numpy as np
import pytest

from tracking.frames import TICK, Frame
from tracking.metrics import score
from tracking.truth import Truth

TICKS = range(100)
TRUTH = Truth.from_rows(
    (tick * TICK, person, x, 0, tag)
    for tick in TICKS
    for person, x, tag in (("ann", 0, "A"), ("bo", 5, "B"), ("cy", 5.6, ""))
)


def frame(tick, *rows):
    """Each row is (track, x, candidate, probability); it is named from 0.9."""
    track, x, candidate, probability = (np.array(column) for column in zip(*rows, strict=True))
    position = np.column_stack([x, np.zeros(len(x))])
    return Frame(
        time=tick * TICK,
        track=track,
        position=position,
        velocity=0 * position,
        seen=np.ones(len(x), bool),
        candidate=candidate.astype(object),
        probability=probability,
        named=probability >= 0.9,
    )


def test_a_perfect_answer():
    figures = score([frame(tick, (1, 0.1, "A", 1), (2, 5.1, "B", 1), (3, 5.6, "", 0)) for tick in TICKS], TRUTH)

    assert (figures.precision, figures.recall, figures.followed, figures.named_in_10s, figures.idf1) == (1,) * 5
    assert (figures.guess_1s, figures.guess_6s, figures.guess_8s) == (1,) * 3
    assert (figures.error_m, figures.calibration_error, figures.count_error) == pytest.approx((0.1, 0, 0))


def test_a_tag_on_the_holders_neighbour_is_wrong_though_near():
    figures = score([frame(tick, (1, 0, "A", 1), (3, 5.6, "B", 1)) for tick in TICKS], TRUTH)

    assert (figures.precision, figures.recall, figures.followed, figures.calibration_error) == (0.5, 0.5, 1, 0.5)
    assert (figures.error_m, figures.count_error, figures.idf1) == pytest.approx((0.3, 1 / 3, 0.8))


def test_a_withheld_guess_costs_recall_and_a_new_track_number_idf1():
    frames = [frame(tick, (1, 0, "A", 0.75) if tick < 60 else (2, 0, "A", 1.0)) for tick in TICKS]

    figures = score(frames, TRUTH)

    assert (figures.precision, figures.recall, figures.named_in_10s, figures.guess_6s) == (1, 0.2, 0, 0.5)
    assert (figures.calibration_error, figures.idf1) == pytest.approx((0.6 * 0.25, 2 * 60 / 400))


def test_a_tag_shown_twice_counts_once_and_an_absent_one_never():
    figures = score([frame(tick, (1, 0, "A", 1), (2, 0.1, "A", 1), (3, 5, "Z", 1)) for tick in TICKS], TRUTH)

    assert (figures.precision, figures.recall) == (1 / 3, 0.5)


def test_rows_just_after_the_floor_empties_are_not_scored():
    figures = score([frame(tick, (1, 0, "A", 1)) for tick in range(140)], TRUTH)

    assert figures.precision == 100 / 125


def test_figures_with_nothing_to_measure_are_nan():
    figures = score([], TRUTH)

    assert math.isnan(figures.precision)
    assert (figures.recall, figures.count_error) == (0, 1)
    assert math.isnan(score([], Truth.from_rows()).recall)
