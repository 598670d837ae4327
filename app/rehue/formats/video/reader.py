"""Opens a video file and decodes it, for `convert` and `view` alike. It goes on past damage, and counts it."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import Any, Self, TypeAlias, cast

import av
from av.container import InputContainer
from av.stream import Disposition, Stream

from rehue.errors import RehueError, cause_of
from rehue.formats.identify import MOTION_JPEG_SUFFIXES, Input
from rehue.formats.limits import MAX_PIXELS, check_video_size
from rehue.formats.unsupported import UnsupportedError
from rehue.formats.video.color_tags import ColorTags, complete_tags
from rehue.formats.video.info import VideoInfo, has_transparency
from rehue.formats.video.log import summaries_of
from rehue.formats.video.structure import is_complete
from rehue.formats.video.timeline import Timeline

# No playlists, scripts or image sequences: those would open other files, or the network.
# Sound formats are listed so that such a file is recognized for what it is.
DEMUXERS = (
    "mov,matroska,avi,mpegts,mpeg,flv,asf,wtv,rm,ogg,gif,mxf,nut,dv,ivf,obu,h264,hevc,m4v,mpegvideo,"
    "yuv4mpegpipe,wav,mp3,flac,aac,aiff,ac3"
)
# These find a JPEG inside any document, so they are only for files that `identify` took for video.
JPEG_DEMUXERS = ",mjpeg,jpeg_pipe"
EXTENSIONS = (
    ".mp4", ".m4v", ".mov", ".qt", ".3gp", ".3g2", ".mkv", ".webm", ".avi", ".divx", ".ts", ".mts", ".m2ts", ".m2t",
    ".tod", ".trp", ".tp", ".mpg", ".mpeg", ".m2v", ".vob", ".flv", ".f4v", ".wmv", ".asf", ".wtv", ".dvr-ms", ".rm",
    ".rmvb", ".ogv", ".ogm", ".mxf", ".dv", ".y4m", ".h264", ".264", ".h265", ".hevc", *MOTION_JPEG_SUFFIXES,
)  # fmt: skip
ALPHA_DECODERS = {"vp8": "libvpx", "vp9": "libvpx-vp9"}
BROADCASTS = "mpegts", "mpeg"
TIME_SLACK, DURATION_SLACK = 1e-6, 0.25  # seconds
PACKETS_COUNTED, MAX_STILLS = 1000, 8
Packet: TypeAlias = "av.Packet[Any]"


def open_container(source: Input, **options: str) -> InputContainer:
    demuxers = DEMUXERS + JPEG_DEMUXERS if source.format == "VIDEO" else DEMUXERS
    try:
        return av.open(
            f"file:{source.path.absolute()}",
            options={"max_pixels": str(MAX_PIXELS)},  # opening decodes a little
            container_options={
                "protocol_whitelist": "file",
                "format_whitelist": demuxers,
                "export_xmp": "1",
                **options,
            },
            metadata_errors="surrogateescape",  # a tag that is not UTF-8 keeps its bytes
        )
    except av.FFmpegError as error:
        doubt = f", or is damaged ({cause_of(error)})" if source.format else ""
        raise RehueError(
            f"{source.path} is not a video or picture that Rehue can read{doubt}. "
            "If it opens in another program, export it from there as MP4 or PNG."
        ) from error


def is_cover(stream: Stream) -> bool:
    return bool(stream.disposition & Disposition.attached_pic)


class VideoReader:
    def __init__(self, source: Input):
        self.source, self.path = source, source.path
        self.frames_read = self.damaged_packets = 0
        self._end = self._video_end = 0.0
        # The first frame knows more than the header does. Not every format can seek back, so open twice.
        with open_container(source) as probe:
            self._index = self._main_stream(probe).index
            self._bind_stream(probe)
            first = next(chain.from_iterable(map(self.decode, self._packets(probe, [self.stream]))), None)
            if first is None:
                raise RehueError(f"{self.path} has no frame that can be decoded. Check that it plays elsewhere.")
            self.first_frame, self.summaries = first, summaries_of(probe)
            self.info = VideoInfo.of(self.stream, first, self.summaries[self.stream.index], source.animation)
            self.start = float((first.pts or 0) * self.info.time_base)
        self.damaged_packets = 0
        self._open()
        self.duration = (self.container.duration or 0) / av.time_base
        if self.container.format.name == "avi":  # FFmpeg shortens a cut file's duration, but not its frame count
            self.duration = max(self.duration, float(self.stream.frames * self.info.time_base))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.container.close()

    @property
    def length(self) -> float:
        """In seconds. Matroska counts its `duration` from zero, even if the first frame comes much later."""
        from_zero = "matroska" in self.container.format.name and self.start < self.duration
        return self.duration - self.start if from_zero else self.duration

    @property
    def missing_seconds(self) -> float:
        """After reading to the end: how much shorter the file is than its header says."""
        missing = self._unread_seconds
        return missing if missing > 3 / self.info.rate and not is_complete(self.path) else 0.0

    @property
    def last_frame_end(self) -> float:
        """After reading to the end. Of a last frame that stays long, some files tell only by their duration."""
        return self.duration if self._unread_seconds and is_complete(self.path) else self._video_end

    @property
    def _unread_seconds(self) -> float:
        declared = any(name in self.container.format.name for name in ("mov", "matroska", "avi"))
        missing = self.duration - self._end
        return missing if declared and missing > DURATION_SLACK else 0.0

    def video_packets(self) -> Iterator[Packet]:
        return (each for each in self._packets(self.container, [*self.container.streams]) if each.stream is self.stream)

    def read(self, others: Sequence[Stream] = ()) -> Iterator[av.VideoFrame | Packet]:
        """Frames with rising timestamps, and between them the packets of the other given streams."""
        timeline, lag = Timeline(self.info.time_base), 0
        usual_duration = max(1, round(1 / (self.info.rate * self.info.time_base)))
        stamped_in_decode_order = self.container.format.name == "avi" and self.stream.codec_context.has_b_frames
        for packet in self._packets(self.container, list(self.container.streams)):
            if packet.stream is not self.stream:
                if packet.size and packet.stream in others:
                    yield packet
                continue
            for frame in self.decode(packet):
                frame.duration = frame.duration or usual_duration
                stamp = frame.pts
                if stamped_in_decode_order:  # a frame is due when the packet that lets it out is, less a set lag
                    lag = lag if self.frames_read else (frame.dts or 0) - (frame.pts or 0)
                    stamp = None if frame.dts is None else frame.dts - lag
                frame.pts = timeline.place(stamp, frame.duration)
                frame.time_base = self.info.time_base
                self.frames_read += 1
                yield frame

    def frames_from(self, seconds: float) -> Iterator[av.VideoFrame]:
        """The frame that is on screen at this time, and all after it."""
        # Formats without an index land anywhere near the time, so earlier ones are tried in turn.
        for back in (0, 1, 5, 30, math.inf):
            from_start = self._seek(seconds - back)
            frames = (item for item in self.read() if isinstance(item, av.VideoFrame))
            current = next(frames, None)
            if from_start or (current and current.time <= seconds + TIME_SLACK):
                break
        for frame in frames:
            if current and frame.time > seconds + TIME_SLACK:
                yield current
            current = frame
        if current:
            yield current

    def any_frame_has_transparency(self) -> bool:
        """This may decode them all. Reading then starts anew."""
        found = any(map(has_transparency, self.frames_from(self.start)))
        self.rewind()
        return found

    def rewind(self) -> None:
        self._seek(self.start)
        self.damaged_packets = 0

    def wait_for_decoder(self) -> None:
        """Its threads finish what they have, which is thrown away."""
        self._decoder.flush_buffers()

    def _seek(self, seconds: float) -> bool:
        """Returns whether reading now starts at the very beginning."""
        self.frames_read = 0
        if seconds > self.start:
            with suppress(av.FFmpegError):
                self.container.seek(int(seconds / self.info.time_base), stream=self.stream)
                return False
        self.container.close()
        self._open()
        return True

    def _open(self) -> None:
        self.container = open_container(self.source)
        self._bind_stream(self.container)
        self._decoder.thread_type = "AUTO"

    def _bind_stream(self, container: InputContainer) -> None:
        self.stream = cast(av.VideoStream, container.streams[self._index])
        self._decoder = header = self.stream.codec_context
        self._declared = ColorTags(header.colorspace, header.color_range, header.color_primaries, header.color_trc)
        # FFmpeg's own VP8 and VP9 decoders drop the alpha channel.
        if "alpha_mode" in map(str.lower, self.stream.metadata) and self._decoder.name in ALPHA_DECODERS:
            self._decoder = av.Codec(ALPHA_DECODERS[self._decoder.name]).create("video")

    def _main_stream(self, container: InputContainer) -> av.VideoStream:
        streams = [stream for stream in container.streams.video if not is_cover(stream)]
        if not streams:
            raise UnsupportedError(self.path, "a file with sound only", "Give a video or picture file.")
        if not (streams := [stream for stream in streams if stream.codec_context]):
            raise RehueError(f"{self.path} uses a video codec that Rehue cannot decode. Convert it to H.264 first.")
        if len(streams) > 1:  # a preview, a depth track or a motion photo's still may come first
            streams = self._moving(streams)
        main = max(streams, key=lambda each: (each.disposition & Disposition.default, each.width * each.height))
        check_video_size(self.path, (main.width, main.height))
        return main

    def _moving(self, streams: list[av.VideoStream]) -> list[av.VideoStream]:
        counts = Counter[int]()
        with open_container(self.source) as again, suppress(av.FFmpegError, IndexError):
            counts.update(each.stream.index for each in islice(again.demux(), PACKETS_COUNTED) if each.size)
        frames = {stream: stream.frames or counts[stream.index] for stream in streams}
        return [each for each in streams if frames[each] > min(max(frames.values()) / 2, MAX_STILLS)] or streams

    def _packets(self, container: InputContainer, streams: list[Stream]) -> Iterator[Packet]:
        """Ends with empty packets, which flush the decoders."""
        before_keyframe = container.format.name in BROADCASTS
        try:
            for packet in container.demux(streams):
                # A recording begins wherever it was switched on, with frames that depend on earlier ones.
                if before_keyframe and packet.stream is self.stream:
                    if packet.size and not packet.is_keyframe:
                        continue
                    before_keyframe = False
                if container.format.name == "mpegts":
                    packet.is_corrupt = False  # it is set where two intact recordings are joined, too
                self.damaged_packets += packet.is_corrupt
                if (stamp := packet.dts if packet.pts is None else packet.pts) is not None:
                    end = float((stamp + (packet.duration or 0)) * packet.time_base)
                    self._end = max(self._end, end)
                    if packet.stream is self.stream and not packet.is_discard:
                        self._video_end = max(self._video_end, end)
                yield packet
        except IndexError:
            return  # PyAV has flushed the streams that it knows, and stumbles on one that began later
        except av.FFmpegError:
            self.damaged_packets += 1
            flush: Packet = av.Packet()
            flush.stream = self.stream
            yield flush

    def decode(self, packet: Packet) -> list[av.VideoFrame]:
        try:
            frames = self._decoder.decode(packet)
        except av.FFmpegError:
            self.damaged_packets += not packet.is_corrupt
            return []
        for frame in frames:
            complete_tags(frame, self._declared, self._decoder.codec.canonical_name)
        return frames
