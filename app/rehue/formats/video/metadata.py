"""A video's tags, chapters and side data. Muxers drop such things in silence, so the output is read back."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import av
from av.container import OutputContainer
from av.stream import Stream

from rehue.formats.identify import Input
from rehue.formats.picture import gif
from rehue.formats.video import quicktime
from rehue.formats.video.containers import Container
from rehue.formats.video.log import summaries_of
from rehue.formats.video.reader import VideoReader, open_container
from rehue.formats.video.structure import vendor_boxes

# These describe the old encoding, not the content.
STALE_TAGS = (
    "encoder", "duration", "bps", "number_of_", "_statistics", "major_brand", "minor_version", "compatible_",
    "vendor_id", "alpha_mode", "rotate",
)  # fmt: skip
# Each container has its own habits with these.
PER_CONTAINER_TAGS = "handler_name", "creation_time", "filename", "mimetype", "name"
TRIAL_CODECS = {"webm": "vp8", "gif": "gif"}  # codecs that need no header
IGNORED_BOXES = "free", "skip", "hnti", "hinf", "WLOC", "LOOP", "SelO", "AllF"  # padding, hints and a player's state
SIDE_DATA = {"spherical": "the 360° projection", "stereo 3d": "the 3D layout", "dovi": "the Dolby Vision data"}


class MetadataCopier:
    def __init__(self, reader: VideoReader, video: Stream, output: OutputContainer, container: Container):
        self._reader, self._container = reader, container
        self._tags, self._track_tags = _without_stale(reader.container.metadata), list[tuple[str, str]]()
        self._lost = [*_vendor_data_in(reader)]
        output.metadata.update(self._accepted(self._tags))
        self.copy(reader.stream, video)
        if chapters := _valid_chapters(reader.container.chapters()):
            if container.chapters:
                output.set_chapters(chapters)
            else:
                self._lost.append("the chapters")

    def copy(self, source: Stream, target: Stream) -> None:
        tags = _without_stale(source.metadata)
        # MP4 calls a track's title its name.
        if title := tags.pop("name", None) or tags.get("title"):
            tags["handler_name"] = tags.setdefault("title", title)
        self._track_tags += [(key, value) for key, value in tags.items() if key.lower() not in PER_CONTAINER_TAGS]
        target.metadata.update(self._accepted(tags))
        target.disposition = source.disposition

    def finish(self, path: Path) -> list[str]:
        """Adds to the finished output what its muxer could not. Returns the names of what is lost even so."""
        reader, muxer = self._reader, self._container.muxer
        if reader.first_frame.rotation % 90:
            self._lost.append(f"the tilt of {reader.first_frame.rotation}°")
        if animation := reader.source.animation:
            if muxer == "gif":
                animation.update_for_output(reader.info.size)
                path.write_bytes(gif.attach(path.read_bytes(), animation))
                return animation.lost
            self._lost += animation.losses(muxer, ("comment", "density"))
            if animation.plays != 1:
                self._lost.append("the looping")
        side_data = _side_data_of(reader.summaries[reader.stream.index].side_data)
        tags = {key: value for key, value in [*self._track_tags, *self._tags.items()] if value != "und"}
        if tags or side_data:
            with open_container(Input(path, "VIDEO")) as written:
                side_data -= _side_data_of(summaries_of(written)[0].side_data)
                found = [written.metadata, *(stream.metadata for stream in written.streams)]
            values, keys = {value for each in found for value in each.values()}, set(map(str.lower, found[0]))
            tags = {key: value for key, value in tags.items() if value not in values and key.lower() not in keys}
        if muxer in ("mp4", "mov") and (own := {key: tags.pop(key) for key in self._tags if key in tags}):
            quicktime.add_tags(path, own, reader.source.path)
        return [*self._lost, *sorted(side_data), *(f"the tag {key[:80]!r}" for key in tags)]

    def _accepted(self, tags: dict[str, str]) -> dict[str, str]:
        """Without those that would make the muxer fail."""
        try:
            with av.open(io.BytesIO(), "w", self._container.muxer, metadata_errors="surrogateescape") as trial:
                stream = trial.add_mux_stream(
                    TRIAL_CODECS.get(trial.format.name, "mpeg4"), self._reader.info.rate, width=16, height=16
                )
                trial.metadata.update(tags)
                stream.metadata.update(tags)
                trial.start_encoding()
        except (av.FFmpegError, ValueError):
            if len(tags) <= 1:
                return {}
            items = list(tags.items())
            return self._accepted(dict(items[::2])) | self._accepted(dict(items[1::2]))
        return tags


def _vendor_data_in(reader: VideoReader) -> Iterator[str]:
    """It is not copied: such a box may point into the old file, or hold a preview in the old colors."""
    if "mov" in reader.container.format.name:
        with open_container(reader.source, export_all="1") as listed:
            unread = [key for key in listed.metadata if key not in reader.container.metadata]
        # FFmpeg writes a byte that is not ASCII as a number, and repeats a text with its language.
        names = (re.sub(r"-[a-z]{3}$", "", key).replace("[169]", "©") for key in unread)
        yield from (f"the extra box {name!r}" for name in names if name not in IGNORED_BOXES)
    yield from vendor_boxes(reader.path)
    in_frame = reader.first_frame.side_data  # by number, since PyAV 18.1 cannot list its values
    if any(bytes(in_frame[number])[16:20] == b"MDPM" for number in range(len(in_frame))):  # AVCHD's
        yield "the camera's data in each frame"


def _without_stale(metadata: dict[str, str]) -> dict[str, str]:
    return {key: value for key, value in metadata.items() if value and not key.lower().startswith(STALE_TAGS)}


def _side_data_of(found: dict[str, str]) -> set[str]:
    return {name for key, name in SIDE_DATA.items() for each in found if key in each and found[each][:2] != "2D"}


def _valid_chapters(chapters: list[Any]) -> list[Any]:
    """Muxers refuse one that starts before zero or ends before it starts."""
    for number, chapter in enumerate(chapters, 1):
        chapter["id"], chapter["start"] = number, max(chapter["start"], 0)
        chapter["end"] = max(chapter["end"], chapter["start"])
    return chapters
