"""The snapshot and the recording of a window's picture, with their buttons."""

from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from rehue.errors import RehueError
from rehue.media.recording import Recording, save_snapshot
from rehue.ui import widgets
from rehue.ui.controls import Controls
from rehue.ui.stage import Stage
from rehue.ui.toolkit import imgui
from rehue.ui.transport import clock_text

KEYS = {"P": "Save a snapshot", "R": "Record"}


class Saving:
    def __init__(self, stage: Stage, controls: Controls):
        self._stage, self._controls = stage, controls
        self._recording: Recording | None = None
        self._worker = ThreadPoolExecutor(1, "rehue-snapshot")
        self._snapshots: list[Future[Path]] = []
        self._unrecorded = False

    @property
    def status(self) -> str:
        return f"Recording {clock_text(self._recording.seconds)}" if self._recording else ""

    def press(self, key: str) -> None:
        if key == "p" and self._stage.frame:
            self._snapshots.append(self._worker.submit(save_snapshot, self._stage.result()))
        elif key == "r" and self._recording:
            self._stop()
        elif key == "r" and self._stage.frame:
            self._recording, self._unrecorded = Recording(self._stage.frame.size), True

    def update(self, *, changed: bool) -> None:
        self._unrecorded |= changed
        try:
            if self._snapshots and self._snapshots[0].done():
                self._controls.tell(f"Saved {self._snapshots.pop(0).result()}")
        except RehueError as error:
            self._controls.tell(str(error))
        try:
            if self._recording and self._stage.frame and self._recording.wants_frame(changed=self._unrecorded):
                self._recording.add(self._stage.result())
                self._unrecorded = False
        except RehueError as error:
            self._stop()
            self._controls.tell(str(error))

    def draw(self) -> None:
        if imgui.collapsing_header("Save"):
            if widgets.wide_button("Save a snapshot"):
                self.press("p")
            if widgets.wide_button(f"{'Stop recording' if self._recording else 'Record'}###record"):
                self.press("r")

    def close(self) -> None:
        self._stop()
        self._worker.shutdown()

    def _stop(self) -> None:
        recording, self._recording = self._recording, None
        if recording:
            try:
                recording.close()
                self._controls.tell(f"Saved {recording.path}")
            except RehueError as error:
                self._controls.tell(str(error))
