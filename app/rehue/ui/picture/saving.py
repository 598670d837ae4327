"""The snapshot and the recording of a window's picture, with their buttons."""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from rehue.errors import Notify
from rehue.ui.picture.stage import Stage
from rehue.ui.toolkit import buttons, icons, imgui, labels
from rehue.ui.toolkit.notices import Notices

if TYPE_CHECKING:
    from rehue.jobs.recording import Recording  # it loads FFmpeg, which the overlay seldom needs

KEYS = {"P": "Save a snapshot", "R": "Record"}


class Saving:
    """No failure here may close the window."""

    def __init__(self, stage: Stage, notices: Notices):
        self._stage, self._notices = stage, notices
        self._recording: Recording | None = None
        self._worker = ThreadPoolExecutor(1, "rehue-snapshot")
        self._snapshots: deque[Future[Path]] = deque()
        self._unrecorded = False

    @property
    def status(self) -> str:
        return f"Recording {labels.clock_text(self._recording.seconds)}" if self._recording else ""

    def press(self, key: str) -> None:
        if key == "p":
            self._take_snapshot()
        elif key == "r":
            self._toggle_recording()

    def update(self, *, changed: bool) -> None:
        self._report_snapshots()
        self._unrecorded |= changed
        if self._recording and self._recording.failed:
            self._stop_recording()
        elif self._recording and self._stage.frame and self._recording.wants_frame(changed=self._unrecorded):
            self._recording.add(self._stage.result())
            self._unrecorded = False

    def draw(self) -> None:
        if buttons.icon_button(icons.CAMERA, "Save a snapshot", "P"):
            self._take_snapshot()
        imgui.same_line()
        if buttons.icon_button(
            icons.STOP if self._recording else icons.RECORD, "Record", "R", on=bool(self._recording)
        ):
            self._toggle_recording()

    def close(self, say: Notify) -> None:
        """The window is going, so what is still to tell goes to `say`."""
        self._notices = Notices(say)
        self._stop_recording()
        self._worker.shutdown()
        self._report_snapshots()

    def _take_snapshot(self) -> None:
        from rehue.jobs.recording import save_snapshot

        if self._stage.frame:
            self._snapshots.append(self._worker.submit(save_snapshot, self._stage.result()))

    def _toggle_recording(self) -> None:
        from rehue.jobs.recording import Recording

        if self._recording:
            self._stop_recording()
        elif self._stage.frame:
            with self._notices.showing_errors():
                self._recording, self._unrecorded = Recording(self._stage.frame.size), True

    def _report_snapshots(self) -> None:
        while self._snapshots and self._snapshots[0].done():
            with self._notices.showing_errors():
                self._notices.confirm(f"Saved {self._snapshots.popleft().result()}")

    def _stop_recording(self) -> None:
        recording, self._recording = self._recording, None
        if recording:
            with self._notices.showing_errors():
                recording.close()
                self._notices.confirm(f"Saved {recording.path}")
