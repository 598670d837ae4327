"""Carries every track but the picture to the output: copied where it fits, re-encoded or named where not."""

from __future__ import annotations

import io
from collections import Counter, defaultdict
from contextlib import suppress
from functools import partial
from itertools import islice

import av
from av.container import OutputContainer
from av.stream import AttachmentStream, Stream

from rehue.errors import Notify
from rehue.formats.video.carriers import PacketSink, Route, copied, encoded_audio, encoded_subtitles
from rehue.formats.video.containers import Container
from rehue.formats.video.log import summaries_of
from rehue.formats.video.metadata import MetadataCopier
from rehue.formats.video.reader import Packet, VideoReader, is_cover, open_container

COVER_TYPES = {"mjpeg": ("cover.jpg", "image/jpeg"), "png": ("cover.png", "image/png")}
NOTICEABLE_DELAY = 0.05  # seconds
PACKETS_SEARCHED, PACKETS_TRIED = 200, 4
MUX_ERRORS = av.FFmpegError, ValueError


class Tracks:
    def __init__(
        self,
        reader: VideoReader,
        metadata: MetadataCopier,
        output: OutputContainer,
        container: Container,
        notify: Notify,
    ):
        self._reader, self._output, self._container, self._notify = reader, output, container, notify
        self._metadata = metadata
        self._sinks: dict[Stream, PacketSink] = {}
        self._dropped: Counter[Stream] = Counter()
        if not (others := [stream for stream in reader.container.streams if stream is not reader.stream]):
            return
        with open_container(reader.source) as again:
            samples = defaultdict[int, list["Packet"]](list)
            with suppress(*MUX_ERRORS, IndexError):
                for packet in islice(again.demux(), PACKETS_SEARCHED):
                    if packet.size and not packet.is_discard and len(samples[packet.stream.index]) < PACKETS_TRIED:
                        samples[packet.stream.index].append(packet)
            for stream in others:
                if not self._add(stream, again.streams[stream.index], samples[stream.index]):
                    notify(f"{self._describe(stream)} was left out: Rehue cannot put it in {container.muxer} files.")

    @property
    def streams(self) -> list[Stream]:
        return list(self._sinks)

    def carry(self, packet: Packet) -> None:
        stream = packet.stream
        try:
            self._sinks[stream](packet)
        except MUX_ERRORS:  # a full disk shows again with the next frame
            self._dropped[stream] += 1

    def finish(self) -> None:
        for carry in self._sinks.values():
            with suppress(*MUX_ERRORS):
                carry(None)

    def report_losses(self) -> None:
        """Those that show only once the input is read."""
        for stream, count in self._dropped.items():
            self._notify(f"{self._describe(stream)} has gaps: {count} of its packets could not be carried.")
        for index, summary in summaries_of(self._reader.container).items():
            if index >= len(self._reader.container.streams):
                self._notify(f"Track {index} ({summary.codec}) was left out, since it begins late in the file.")

    def _add(self, stream: Stream, probe: Stream, samples: list[Packet]) -> bool:
        """Returns whether the output will have it. `probe` is the same stream, opened again for the samples."""
        codec, muxer = self._codec_of(stream), self._container.muxer
        if isinstance(stream, AttachmentStream):
            return self._attach(stream.name or "attachment", stream.mimetype or "application/octet-stream", stream.data)
        if is_cover(stream) and codec in COVER_TYPES and muxer == "matroska" and samples:
            name, mimetype = COVER_TYPES[codec]
            return self._attach(stream.metadata.get("filename", name), mimetype, bytes(samples[0]))
        # The muxer makes new timecode and chapter tracks from the tags and the chapters.
        if stream.type == "data" and (codec == "tmcd" or (codec == "text" and self._reader.container.chapters())):
            return True
        route = next((route for route in self._routes_for(stream) if self._works(route, probe, samples)), None)
        if not route:
            return False
        added, self._sinks[stream] = route(stream, self._output)
        self._metadata.copy(stream, added)
        if isinstance(stream, av.AudioStream) and isinstance(added, av.AudioStream):
            late = (stream.start_time or 0) * (stream.time_base or 0) - self._reader.start
            if muxer == "avi" and late > NOTICEABLE_DELAY:
                self._notify(f"{self._describe(stream)} starts {late:.2f} s late, which AVI cannot record. Use .mkv.")
            if added.channels < stream.channels:
                self._notify(f"{self._describe(stream)} was mixed down to stereo.")
        return True

    def _routes_for(self, stream: Stream) -> list[Route]:
        """The best comes first."""
        container, codec = self._container, self._codec_of(stream)
        encoded: list[Route] = []
        if stream.type == "audio" and stream.codec_context and container.audio:
            copies = container.copied_audio is None or codec in container.copied_audio
            encoded = [partial(encoded_audio, container.audio, stereo=each) for each in (False, True)]
        elif stream.type == "subtitle":
            copies = codec in container.copied_subtitles
            if container.subtitles and stream.codec_context and stream.codec_context.codec.text_sub:
                encoded = [partial(encoded_subtitles, container.subtitles)]
        elif stream.type == "data":  # such as a camera's telemetry; each family of containers labels it its own way
            copies = container.muxer in self._reader.container.format.name and bool(stream.name)
        else:
            copies = is_cover(stream) and codec in COVER_TYPES and container.muxer == "mp4"
        return [partial(copied, codec), *encoded] if copies else encoded

    def _works(self, route: Route, stream: Stream, samples: list[Packet]) -> bool:
        """A stream cannot be taken back out of the output, so it is tried in a scratch file."""
        carried = not samples
        try:
            with av.open(io.BytesIO(), "w", self._container.muxer) as trial:
                _, carry = route(stream, trial)
                trial.start_encoding()
                for sample in samples:
                    with suppress(*MUX_ERRORS):  # a recording may begin in the middle of a packet
                        carry(sample)
                        carried = True
                carry(None)
        except MUX_ERRORS:
            return False
        return carried

    def _attach(self, name: str, mimetype: str, data: bytes) -> bool:
        if fits := self._container.muxer == "matroska":
            self._output.add_attachment(name.encode(errors="replace").decode(), mimetype, data)
        return fits

    def _codec_of(self, stream: Stream) -> str:
        if stream.codec_context:
            return stream.codec_context.codec.canonical_name
        return self._reader.summaries[stream.index].codec

    def _describe(self, stream: Stream) -> str:
        kind = "Cover art" if is_cover(stream) else f"{stream.type.capitalize()} track {stream.index}"
        title = stream.metadata.get("title") or stream.metadata.get("filename")
        labels = self._codec_of(stream), stream.language, title
        return f"{kind} ({', '.join(label for label in labels if label and label != 'und')})"
