from fractions import Fraction
from itertools import accumulate, pairwise

from hypothesis import given
from hypothesis import strategies as st

from rehue.formats.video.timeline import MAX_REPEATS, Pacing, Timeline

TICK = Fraction(1, 100)


def test_two_short_recordings_that_were_joined_keep_their_pace():
    timeline = Timeline(Fraction(1, 1000))
    assert [timeline.place(stamp, 100) for stamp in (0, 100, 200) * 2] == [0, 100, 200, 300, 400, 500]


@given(st.lists(st.integers(1, 40) | st.integers(1, 3000), min_size=1, max_size=30), st.sampled_from([1, 2]))
def test_showings_fill_the_time_and_no_still_is_left_out_or_late(milliseconds, shortest):
    pacing, shown = Pacing(TICK, Fraction(25), shortest * TICK, Fraction(1, 4)), []
    spans = list(pairwise(Fraction(each, 1000) for each in accumulate(milliseconds, initial=0)))
    for start, end in spans:
        own = pacing.schedule(start, end, last=end == spans[-1][1])
        assert own or end - start < 5 * TICK
        assert not own or abs(own[0][0] - start) <= 2 * TICK
        shown += own
    assert all(time + duration == following for (time, duration), (following, _) in pairwise(shown))
    assert all(shortest * TICK <= duration < 0.3 for _, duration in shown)
    assert abs(sum(shown[-1]) - spans[-1][1]) <= 4 * TICK


def test_a_still_of_years_is_repeated_only_so_often():
    schedule = Pacing(TICK, Fraction(25), TICK, Fraction(1, 4)).schedule(Fraction(0), Fraction(10**9), last=True)
    assert len(schedule) <= MAX_REPEATS + 2 and sum(schedule[-1]) == 10**9
