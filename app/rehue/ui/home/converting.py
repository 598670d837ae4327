"""A conversion's progress, and how it ended."""

from pathlib import Path

from rehue.desktop.program import show_folder
from rehue.jobs.batch import Batch
from rehue.ui.controls.state import Controls
from rehue.ui.toolkit import buttons, icons, labels, layout
from rehue.ui.toolkit.notices import Notice

MAX_NOTICES = 50


class Converting:
    def __init__(self, controls: Controls):
        self._controls = controls
        self._folder: Path | None = None
        self._batch: Batch | None = None

    @property
    def place(self) -> str:
        return f"to {self._folder}" if self._folder else "beside the originals, which stay as they are"

    @property
    def shown(self) -> object:
        return (batch := self._batch) and (batch.running, batch.begun, batch.total, batch.share)

    def save_in(self, folders: list[Path]) -> None:
        self._folder = folders[0]

    def start(self, sources: list[Path]) -> None:
        if self._batch and self._batch.running:
            self._controls.notices.complain("A conversion is under way. Wait for it, or cancel it.")
        else:
            self._batch = Batch(sources, self._folder, self._controls.settings)

    def close(self) -> None:
        if self._batch:
            self._batch.close()

    def draw(self) -> None:
        if (batch := self._batch) and batch.running:
            with layout.card("converting"):
                labels.strong(progress_of(batch))
                labels.text(batch.current)
                labels.progress((max(batch.begun, 1) - 1 + batch.share) / (batch.total or 1))
                if buttons.button("Cancel"):
                    batch.cancel()
        elif batch:
            with labels.banner(*outcome_of(batch), name="outcome"):
                for notice in batch.notices[-MAX_NOTICES:]:
                    labels.hint(notice)
                if batch.outputs and buttons.button("Show the folder", icons.FOLDER):
                    with self._controls.notices.showing_errors():
                        show_folder(batch.outputs[0].parent)


def progress_of(batch: Batch) -> str:
    return f"Converting {max(batch.begun, 1)} of {batch.total}" if batch.total else "Looking for files"


def outcome_of(batch: Batch) -> Notice:
    if not batch.outputs:
        return (
            Notice("info", "Canceled. Nothing was changed.")
            if batch.canceled
            else Notice("failure", "Nothing was converted.")
        )
    first, *others = batch.outputs
    saved = f"Saved {first.name}{f' and {len(others)} more' if others else ''} in {first.parent}"
    if batch.failed:
        return Notice("failure", f"Not all went well. {saved}")
    return Notice("info", f"Canceled part way. {saved}") if batch.canceled else Notice("success", f"Done. {saved}")
