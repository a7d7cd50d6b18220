"""From windows to events, and the scores of events."""

import math
from dataclasses import replace

import numpy as np
import pytest

from epilib.evaluation.detection import Detections, EventScores, score_events
from epilib.io import Event


def spans(pattern, window=1, step=1, **vote):
    flags = np.array([mark == "#" for mark in pattern])
    found = Detections(flags, window, step, len(flags) * step + window, **vote)
    return [(event.onset, event.end) for event in found.events]


def test_the_vote_drops_blips_and_closes_gaps():
    pattern = "..#...###.###...."
    assert spans(pattern, smoothing=0) == [(2, 3), (6, 9), (10, 13)]
    assert spans(pattern, smoothing=2) == [(6, 13)]
    assert spans(pattern, smoothing=2, threshold=0.9) == [(7, 8), (11, 12)]
    assert spans("....") == []


def test_a_window_speaks_for_its_centre_and_the_outer_ones_for_their_ends():
    assert spans("..##..", 8, 2, smoothing=0) == [(7, 11)]
    assert spans("#....#", 8, 2, smoothing=0) == [(0, 5), (13, 18)]


def test_scores_follow_szcore():
    reference = [Event(1000, 40), Event(3000, 40), Event(5000, 40)]
    detected = [Event(975, 5), Event(3020, 30), Event(4000, 10), Event(4050, 10), Event(6000, 1)]
    scores = score_events(reference, detected, duration=7200)
    assert scores == EventScores(3, 2, 2, 7200, 120, 56, 20, 7200 - 3 * 130)
    assert (scores.sensitivity, scores.precision, scores.f1) == pytest.approx(
        (200 / 3, 50, 400 / 7)
    )
    assert scores.false_alarms_per_day == (scores + scores).false_alarms_per_day == 24


def test_a_short_clip_gives_no_rate_and_no_events_give_no_percentage():
    assert math.isnan(score_events([], [Event(5, 5)], duration=600).false_alarms_per_day)
    assert math.isnan(score_events([], [], duration=600).f1)


def test_nested_unordered_and_late_events():
    with pytest.warns(UserWarning, match="at 900 s is not scored"):
        scores = score_events(
            [Event(110, 5), Event(100, 200), Event(900, 5)], [Event(290, 5)], duration=600
        )
    assert (scores.seizures, scores.found, scores.annotated) == (1, 1, 200)


def test_a_tied_vote_loses():
    assert spans("#.....", smoothing=2) == []  # the first window has one neighbour
    assert spans("..##..", smoothing=4, threshold=0.5) == []
    assert spans("...##...", smoothing=4, threshold=0.4) == []
    assert spans("...##...", smoothing=4, threshold=0.39) == [(2, 6)]


def test_by_default_one_long_window_is_no_event():
    assert spans("#..#...#", 23.6, 5.9) == spans("...#...", 23.6, 23.6) == []
    assert len(spans("...#...", 23.6, 5.9, smoothing=10)) == len(spans("..##...", 23.6, 5.9)) == 1
    assert Detections(np.zeros(3, bool), 1, 1, 3).smoothing == 10


def test_each_channel_votes_by_itself_and_is_named():
    rows = {"a": "###.....#..#...", "b": ".####....#..#..", "c": "..........#...."}
    evidence = np.array([[0.9 * (mark == "#") for mark in row] for row in rows.values()])
    found = Detections(None, 1, 1, 15, 2, channels=tuple(rows), evidence=evidence)
    assert [(e.onset, e.end, e.channels) for e in found.events] == [(0, 5, ("a", "b"))]
    assert found.flags.sum() == 10
    assert [e.channels for e in replace(found, smoothing=0).events] == [("a", "b"), ("a", "b", "c")]
    strict = replace(found, threshold=0.95)
    assert (strict.events, strict.flags.any()) == ([], False)


def test_precision_and_f1_need_an_hour_clear_of_seizures():
    short, enough = (
        score_events([Event(100, 10)], [Event(0, 200)], duration=100 + quiet)
        for quiet in (3599, 3600)
    )
    assert np.isnan([short.precision, short.f1, short.false_alarms_per_day]).all()
    assert (short.sensitivity, enough.precision, enough.f1, (short + short).f1) == (100,) * 4


def test_time_in_alarm_and_delays_take_no_margins():
    reference = [Event(onset, 40) for onset in (1000, 2000, 3000, 4000, 5000)]
    detected = [Event(995, 5), Event(1990, 20), Event(3004, 2), Event(3020, 8), Event(4030, 20)]
    scores = score_events(reference, [*detected, Event(5040, 5)], duration=6200)
    assert scores.delays == pytest.approx([math.nan, 0, 4, 30, math.nan], nan_ok=True)
    assert (scores.found, scores.overlapped, scores.median_delay) == (5, 3, 4)
    assert (scores.seizure_time_in_alarm, scores.other_time_in_alarm) == (15, 0.5)
    assert (scores + scores).overlapped == 6
    assert math.isnan(EventScores().median_delay)
