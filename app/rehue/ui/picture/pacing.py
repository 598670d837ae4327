"""When a live picture is analyzed: soon after it changes, and no more often than it needs."""

import math
from collections.abc import Sequence

from rehue.frames import RgbFrame
from rehue.sources.base import Change
from rehue.ui.picture.film import Film
from rehue.ui.picture.novelty import Novelty

ANALYSIS_SECONDS = 1 / 30
"""Between two analyses of a frame that has stopped changing, or changes only in part."""
STREAM_SECONDS = 0.15
"""While frames come this often, the map moves along with them. Between them, that would cost a drawing of its own."""
FILM_SECONDS = 1.0
"""A film on a part of the screen counts as new this often. Other news has priority for as long."""
FILM_STEP_SECONDS = 0.25
"""Such a film moves the map so slowly that steps this far apart do not show."""


class Pacing:
    def __init__(self) -> None:
        self._novelty, self._film = Novelty(), Film()
        self._analyzed_at = self._streamed_at = self._news_at = self._film_seen_at = -math.inf
        self._is_streaming = self._is_film_unseen = self._is_put_off = False

    def note_whole_frame(self, now: float) -> None:
        self._novelty.forget()
        self._is_streaming, self._streamed_at = now - self._streamed_at < STREAM_SECONDS, now
        self._news_at = now

    def note_changes(self, frame: RgbFrame, changes: Sequence[Change], now: float) -> bool:
        """Returns whether they are news. The frame already holds them."""
        others = self._film.changes_beside(frame, changes, now)
        if len(others) < len(changes):
            self._is_streaming, self._streamed_at, self._is_film_unseen = True, now, True
        if is_news := self._novelty.is_news(frame, others, now):
            self._news_at = now
        return is_news

    def has_late_news(self, now: float) -> bool:
        """True once when a color is gone for good, and when a film has moved on or stopped."""
        is_film_due = now - self._film_seen_at > FILM_SECONDS or not self._film.is_playing(now)
        if self._is_film_unseen and is_film_due:
            self._is_film_unseen, self._film_seen_at = False, now
            return True
        return self._novelty.has_lost_color(now)

    def only_film_changes(self, now: float) -> bool:
        return self._film.is_playing(now) and now - self._news_at > FILM_SECONDS

    def seconds_to_analysis(self, now: float) -> float:
        """If no frame comes first."""
        after_stream = self._streamed_at + STREAM_SECONDS if self._is_streaming else 0
        return max(self._analyzed_at + ANALYSIS_SECONDS, after_stream, now) - now

    def starts_analysis(self, now: float, damage: Sequence[object] | None) -> bool:
        """Call it on each turn that is not settled. `damage` is what is about to be drawn, or None for everything."""
        step = FILM_STEP_SECONDS if self.only_film_changes(now) else ANALYSIS_SECONDS
        with_stream = self._streamed_at == now and now - self._analyzed_at >= step
        is_due = damage is None or with_stream or not self.seconds_to_analysis(now)
        # A small change is shown at once, with the map as it is. But a run of them must not starve analysis.
        self._is_put_off = is_due and bool(damage) and not (with_stream or self._is_put_off)
        if starts := is_due and not self._is_put_off:
            self._analyzed_at = now
        return starts
