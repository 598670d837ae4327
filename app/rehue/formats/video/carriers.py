"""The ways to take a track's packets to an output. Each adds a stream, and gives that and its `PacketSink`."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import cast

import av
from av.container import OutputContainer
from av.stream import Stream
from av.subtitles.stream import SubtitleStream
from av.subtitles.subtitle import AssSubtitle, SubtitleSet

from rehue.formats.video.reader import Packet
from rehue.formats.video.resampler import Resampler
from rehue.formats.video.timeline import Timeline

PacketSink = Callable[["Packet | None"], None]
"""Takes a stream's packets, then None."""
Route = Callable[[Stream, OutputContainer], tuple[Stream, PacketSink]]
LAYOUTS = {1: "mono", 2: "stereo", 3: "3.0", 4: "quad", 5: "5.0", 6: "5.1", 7: "6.1", 8: "7.1"}
CHANNEL_BIT_RATE = 96_000
LONGEST_PRIMING = 0.1  # seconds that an encoder puts before the sound; more than that is a trim


def copied(codec: str, stream: Stream, output: OutputContainer) -> tuple[Stream, PacketSink]:
    if stream.type == "subtitle" and not stream.codec_context:  # teletext, for one
        copy = output.add_mux_stream(codec, time_base=stream.time_base)
    else:
        copy = output.add_stream_from_template(stream, opaque=True)
    timeline = Timeline(Fraction(stream.time_base or 1))
    has_edit_list = output.format.name in ("mp4", "mov")
    priming = True  # a trimmed packet is kept only before the first sound, where it primes the decoder

    def carry(packet: Packet | None) -> None:
        nonlocal priming
        if packet is None:
            return
        if stream.type == "subtitle":  # these may overlap
            if not _survives_trim(packet):
                return
        else:
            start = (packet.pts or 0) * packet.time_base
            priming &= packet.is_discard and start < 0 and (has_edit_list or start > -LONGEST_PRIMING)
            if packet.is_discard and not priming:
                return
            packet.pts = packet.dts = timeline.place(packet.pts, packet.duration or 0)
        packet.stream = copy
        output.mux(packet)

    return copy, carry


def encoded_audio(
    codec: str, stream: Stream, output: OutputContainer, *, stereo: bool = False
) -> tuple[Stream, PacketSink]:
    assert isinstance(stream, av.AudioStream)
    rates = av.Codec(codec, "w").audio_rates
    rate = stream.rate if stream.rate and (not rates or stream.rate in rates) else 48000
    layout = "stereo" if stereo else LAYOUTS.get(stream.channels, "stereo")
    bit_rate = min(CHANNEL_BIT_RATE, 4 * rate) * av.AudioLayout(layout).nb_channels
    encoded = cast(av.AudioStream, output.add_stream(codec, rate, layout=layout, bit_rate=bit_rate))
    timeline = Timeline(Fraction(1, rate))
    resampler = Resampler(encoded.format.name, layout, rate)

    def encode(frame: av.AudioFrame | None) -> None:
        for new in encoded.encode(frame):
            new.pts = new.dts = timeline.place(new.pts, new.duration or 0)
            output.mux(new)

    def carry(packet: Packet | None) -> None:
        for decoded in stream.decode(packet):
            for frame in resampler.resample(decoded):
                encode(frame)
        if packet is None:
            for last in (*resampler.flush(), None):
                encode(last)

    return encoded, carry


def encoded_subtitles(codec: str, stream: Stream, output: OutputContainer) -> tuple[Stream, PacketSink]:
    assert isinstance(stream, SubtitleStream)
    stream.codec_context.open(strict=False)
    encoded = cast(SubtitleStream, output.add_stream(codec, time_base=Fraction(1, 1000)))
    encoded.codec_context.subtitle_header = stream.codec_context.subtitle_header

    def carry(packet: Packet | None) -> None:
        if packet is None or not _survives_trim(packet):
            return
        for cue in stream.decode(packet):
            if isinstance(cue, AssSubtitle) and cue.dialogue:
                new = encoded.codec_context.encode_subtitle(SubtitleSet.create(cue.ass, 0, 0))
                new.stream, new.time_base = encoded, packet.time_base
                new.pts, new.dts, new.duration = packet.pts, packet.pts, packet.duration
                output.mux(new)

    return encoded, carry


def _survives_trim(cue: Packet) -> bool:
    """A cue that began before the trim is changed to begin at zero."""
    if cue.pts is None or cue.pts >= 0:
        return not cue.is_discard
    cue.duration, cue.pts, cue.dts = max(cue.pts + (cue.duration or 0), 0), 0, 0
    return bool(cue.duration)
