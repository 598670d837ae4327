"""Converts files and folders on a thread, for a window. Each output gets a new name, so nothing is ever replaced."""

import threading
from contextlib import suppress
from pathlib import Path

from rehue import log
from rehue.errors import RehueError, message_for
from rehue.files import is_folder, unused_name
from rehue.formats.identify import identify
from rehue.formats.video.encoding import Request
from rehue.gpu.headless import headless
from rehue.jobs.convert import Canceled, Converter, SalvagedError
from rehue.jobs.folders import convert_into, count_media, output_name
from rehue.pipeline import Pipeline
from rehue.settings import Settings

STEM_SUFFIX = "-rehued"


class Batch:
    """Its attributes may be read at any time."""

    def __init__(self, sources: list[Path], folder: Path | None, settings: Settings):
        """With no folder, each output goes beside its source."""
        self.current, self.begun = sources[0].name, 0
        self.total: int | None = None
        """What `begun` counts up to, once the folders have been searched."""
        self.share = 0.0
        """Of the current file."""
        self.outputs: list[Path] = []
        self.notices: list[str] = []
        self.canceled = self.failed = False
        self._folder = folder
        self._thread = threading.Thread(target=self._run, args=(sources, settings), name="rehue-batch")
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def cancel(self) -> None:
        self.canceled = True

    def close(self) -> None:
        self.cancel()
        self._thread.join()

    def _run(self, sources: list[Path], settings: Settings) -> None:
        try:
            with headless() as gpu, suppress(Canceled):
                self.total = sum(
                    count_media(each, self._folder_for(each)) if is_folder(each) else 1 for each in sources
                )
                converter = Converter(
                    Pipeline(gpu, settings), Request(), False, self.notices.append, lambda _: self._advance
                )
                for source in sources:
                    try:
                        convert = self._convert_folder if is_folder(source) else self._convert_file
                        convert(converter, source.absolute())
                    except Exception as error:  # whatever one file does, the rest are converted
                        self._fail(error)
        except Exception as error:
            self._fail(error)

    def _fail(self, error: Exception) -> None:
        log.exception(error)
        self.failed = True
        self.notices.append(str(error) if isinstance(error, RehueError) else f"{self.current}: {message_for(error)}")

    def _convert_file(self, converter: Converter, source: Path) -> None:
        self._begin(source)
        found = identify(source)
        target = unused_name(self._folder or source.parent, source.stem + STEM_SUFFIX, Path(output_name(found)).suffix)
        try:
            converter.convert(found, target)
        except SalvagedError as error:
            self._fail(error)
        self.outputs.append(target)

    def _folder_for(self, source: Path) -> Path:
        return unused_name(self._folder or source.absolute().parent, source.absolute().name + STEM_SUFFIX, "")

    def _convert_folder(self, converter: Converter, source: Path) -> None:
        target = self._folder_for(source)
        try:
            tally = convert_into(converter, [source], target, log.exception, self._begin)
            self.failed |= bool(tally.failed)
            self.notices.append(f"{source.name}: {tally}")
        finally:
            if is_folder(target):
                self.outputs.append(target)

    def _begin(self, path: Path) -> None:
        self.current, self.begun = path.name, self.begun + 1
        self._advance(0, None)

    def _advance(self, done: int, expected: int | None) -> None:
        if self.canceled:
            raise Canceled
        self.share = min(done / expected, 1) if expected else 0
