"""No track or tag stops a video. Each is kept or named, and the output shows and plays what the input did."""

import struct
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
import pytest

from rehue.formats.identify import identify
from rehue.sources.sound import Soundtrack
from support.files import box, display_p3, flat, with_box, write
from support.programs import ffmpeg, frames, make_video, probe, streams
from support.scenes import patches
from support.viewer import delta_e, worst

TONE = "-f lavfi -i sine=d=0.4"
TO_THE_CODEC = b"trak", b"mdia", b"minf", b"stbl", b"stsd", b"avc1"


def codecs(path):
    return [stream["codec_name"] for stream in probe(path)["streams"]]


def sound(path):
    return np.frombuffer(ffmpeg(f"-i {path} -ac 1 -ar 8000 -f s16le -"), np.int16)


def remuxed(source, target, extend=lambda output: None, change=lambda packet: packet):
    """For what the ffmpeg command refuses to make."""
    with av.open(source) as given, av.open(target, "w") as output:
        copies = [output.add_stream_from_template(stream, opaque=True) for stream in given.streams]
        first = extend(output) or []
        output.mux(first)
        for packet in given.demux():
            if packet.size:
                index, changed = packet.stream.index, change(packet)
                changed.pts, changed.dts, changed.time_base = packet.pts, packet.dts, packet.time_base
                changed.stream, changed.is_keyframe = copies[index], packet.is_keyframe
                output.mux(changed)
    return target


def test_sound_without_a_decoder_is_named_and_the_other_track_is_heard(copy):
    data = make_video("in.mov", f"{TONE} -map 0 -map 1 -map 1 -c:a:0 alac -c:a:1 aac").read_bytes()
    source = write("in.mov", data.replace(b"alac", b"apac"))
    assert "Audio track 1 (apac) was left out" in copy(source, "out.mp4") and codecs("out.mp4") == ["h264", "aac"]
    assert Soundtrack(identify(source)).take(4800, 0).max() > 1000


def test_sound_that_is_noise_to_its_decoder_is_copied_or_named(copy):
    def spoil(packet):
        return av.Packet(b"\x55" * 99) if packet.stream.type == "audio" else packet

    source = remuxed(str(make_video("whole.mkv", f"{TONE} -c:a aac")), "in.mkv", change=spoil)
    assert not copy(source, "out.mkv") and codecs("out.mkv") == ["h264", "aac"]
    assert "Audio track 1 (aac) was left out" in copy(source, "out.avi") and len(frames("out.avi")) == 4


def test_a_subtitle_that_is_not_text_leaves_a_named_gap(copy):
    Path("in.srt").write_text("1\n00:00:00,000 --> 00:00:00,100\nGood\n\n2\n00:00:00,200 --> 00:00:00,300\nBad!\n")
    write(
        "in.mkv",
        make_video("in.mkv", "-i in.srt -c:s copy -write_crc32 0").read_bytes().replace(b"Bad!", b"\xff\xfe\xfd!"),
    )
    assert "1 of its packets" in copy("in.mkv", "out.mp4") and b"Good" in ffmpeg("-i out.mp4 -f srt -")


def test_a_broadcast_that_begins_anywhere_and_changes_its_sound(copy):
    options = "-f lavfi -i sine=d=1 -c:v mpeg2video -g 5 -c:a ac3 -ac"
    parts = [make_video(f"{count}.ts", f"{options} {count}", [patches()] * 10).read_bytes() for count in (2, 6)]
    write("in.ts", parts[0][188 * 25 :] + parts[1])
    assert "left out" not in copy("in.ts", "out.webm")
    assert len(frames("out.webm")) == 15 and len(sound("out.webm")) > 1.5 * 8000


def test_teletext_data_and_a_silent_track_of_a_broadcast(copy):
    def extend(output):
        output.add_stream("mp2")
        for stream in (output.add_mux_stream("dvb_teletext"), output.add_data_stream("klv")):
            packet = av.Packet(b"\x10" + bytes(138))
            packet.stream, packet.pts, packet.dts, packet.time_base = stream, 15, 15, Fraction(1, 10)
            yield packet

    source = remuxed(str(make_video("plain.ts", "-c:v libx264 -bf 0")), "in.ts", lambda output: list(extend(output)))
    copy(source, "out.ts")
    assert {"dvb_teletext", "klv"} < set(codecs("out.ts"))
    said = copy(source, "out.mp4")
    assert "dvb_teletext" in said and "klv" in said and len(frames("out.mp4")) == 4


def test_closed_captions_stay_in_their_frames(copy):
    def caption(packet):
        payload = b"\xb5\x00\x31GA94\x03\x41\xff\xfc\xc8\xe9\xff"
        data = bytes(packet)
        return av.Packet(data[:6] + b"\0\0\1\6\4" + bytes([len(payload)]) + payload + b"\x80" + data[6:])

    source = remuxed(str(make_video("plain.ts", "-c:v libx264 -qp 0 -pix_fmt yuv420p")), "in.ts", change=caption)
    assert not copy(source, "out.mp4") and Path("out.mp4").read_bytes().count(b"GA94\x03\x41\0\xfc\xc8\xe9") == 4
    assert delta_e(frames("out.mp4"), frames(source)).mean() < 1
    assert "closed captions" in copy(source, "out.webm")


@pytest.mark.parametrize("name", ["out.mp4", "out.mkv", "out.ts", "out.avi", "out.webm"])
def test_what_was_trimmed_stays_away(copy, name):
    Path("in.srt").write_text("1\n00:00:00,100 --> 00:00:00,300\nCut\n\n2\n00:00:01,000 --> 00:00:01,400\nShown\n")
    early_tone = "-f lavfi -i aevalsrc=lt(t\\,0.9)*sin(6000*t):d=2 -i in.srt -c:s mov_text"
    data = bytearray(make_video("in.mp4", f"{early_tone} -bf 0 -g 99", [flat()] * 20).read_bytes())
    at = 0
    for ticks_a_second in (10240, 44100, 10**6):  # each track plays half a second, from 1.0 s on
        at = data.index(b"elst", at) + 12
        struct.pack_into(">II", data, at, 500, ticks_a_second)
    copy(write("in.mp4", data), name)
    assert len(frames(name)) == 5 and np.abs(sound(name)).max() < 30 and len(sound(name)) < 0.6 * 8000
    if streams(name, "subtitle"):
        cues = ffmpeg(f"-i {name} -f srt -")
        assert b"Shown" in cues and b"Cut" not in cues


def test_sound_that_was_cut_from_the_middle_stays_away(copy):
    tone = "-f lavfi -i aevalsrc=between(t\\,0.6\\,1.4)*sin(6000*t):d=2"
    data = make_video("in.mp4", f"{tone} -bf 0 -g 99 -use_editlist 0", [flat()] * 20).read_bytes()
    for ticks in (44100, 10240):
        edits = box(b"edts", box(b"elst", struct.pack(">QIIIIII", 2, 500, 0, 1 << 16, 400, ticks * 16 // 10, 1 << 16)))
        at = (data.rindex if ticks == 44100 else data.index)(b"trak") - 4
        size = int.from_bytes(data[at : at + 4])
        data = data[:at] + box(b"trak", data[at + 8 : at + size] + edits) + data[at + size :]
    at = data.rindex(b"moov") - 4
    copy(write("in.mp4", data[:at] + box(b"moov", data[at + 8 :])), "out.mp4")
    assert len(frames("out.mp4")) == 9 and np.abs(sound("out.mp4")).max() < 30


@pytest.mark.parametrize(("shift", "left"), [(-16, 16), (-15, 17)])
def test_a_container_s_crop_comes_before_its_rotation(copy, shift, left):
    data = make_video("in.mov", "-qp 0 -pix_fmt yuv420p").read_bytes()
    data = with_box(data, box(b"clap", struct.pack(">8i", 64, 1, 48, 1, shift, 1, 10, 1)), *TO_THE_CODEC)
    at, turn = data.index(b"tkhd") + 44, np.array([0, 1 << 16, 0, -1 << 16, 0, 0, 0, 0, 1 << 30], ">i4").tobytes()
    copy(write("in.mov", data[:at] + turn + data[at + 36 :]), "out.mp4")
    assert delta_e(frames("out.mp4")[0], np.rot90(patches()[34:82, left : left + 64], -1)).mean() < 3


def test_matroska_s_crop(copy):
    data = make_video("in.mkv", "-vf setsar=0 -write_crc32 0").read_bytes()
    copy(write("in.mkv", data.replace(b"\x54\xb2\x81\x04", b"\x54\xaa\x81\x10")), "out.mp4")  # to PixelCropBottom
    assert delta_e(frames("out.mp4")[0], patches()[:-16]).mean() < 3


def test_a_video_s_profile(copy):
    data = make_video("in.mov", "-qp 0", [flat((180, 80, 60))]).read_bytes()
    copy(write("in.mov", with_box(data, box(b"colr", b"prof" + display_p3()), *TO_THE_CODEC)), "out.mp4")
    assert worst(frames("out.mp4"), (194, 72, 53)) <= 4


def test_a_phone_s_keys_are_kept_with_their_types_beside_the_usual_tags(copy):
    rate = box(b"data", struct.pack(">IIf", 23, 0, 240))
    keys = box(b"keys", struct.pack(">Q", 1) + box(b"mdta", b"com.android.capture.fps"))
    meta = box(b"meta", box(b"hdlr", bytes(8) + b"mdta" + bytes(14)) + keys + box(b"ilst", box(b"\0\0\0\1", rate)))
    packet = box(b"uuid", bytes.fromhex("be7acfcb97a942e89c71999491e3afac") + b"<x:xmpmeta/>")
    tags = "-metadata title=Lake -metadata location=+10.0000+020.0000/ -metadata creation_time=2022-05-04T10:11:12Z"
    source = write("in.mp4", with_box(make_video("in.mp4", f"{TONE} {tags}").read_bytes(), meta) + packet)
    assert not copy(source, "out.mp4") and len(frames("out.mp4")) == 4
    assert all(part in Path("out.mp4").read_bytes() for part in (meta, packet, b"\xa9nam"))
    given, written = (probe(path)["format"]["tags"] | {"encoder": ""} for path in (source, "out.mp4"))
    assert written == given
    assert not copy(source, "out.mkv")
    said = copy(source, "out.avi")
    assert "'com.android.capture.fps'" in said and "'location'" in said and "'title'" not in said


def test_odd_tags_and_side_data_are_kept_or_named(copy):
    make_video(
        "in.mkv", "-metadata:s:v stereo_mode=left_right -metadata title=Caf# -metadata timecode=soon -write_crc32 0"
    )
    source = write("in.mkv", Path("in.mkv").read_bytes().replace(b"Caf#", b"Caf\xe9"))
    assert not copy(source, "out.mkv") and b"Caf\xe9" in Path("out.mkv").read_bytes()
    assert "3D layout" in copy(source, "out.mp4")
    make_video("in.mp4", "-movflags use_metadata_tags -metadata stereo_mode=sideways -metadata title=Lake")
    assert "'stereo_mode'" in copy("in.mp4", "out.mkv") and probe("out.mkv")["format"]["tags"]["title"] == "Lake"


def test_the_default_track_is_the_picture_even_after_a_preview(copy):
    make_video("in.mkv", "-map 0 -map 0 -s:v:0 32x24 -disposition:v:0 0 -disposition:v:1 default")
    assert "Video track 0" in copy("in.mkv", "out.mp4") and frames("out.mp4").shape == (4, 96, 128, 3)


@pytest.mark.parametrize(
    ("extra", "place", "named"),
    [
        (box(b"LENS", b"LW123") + box(b"GPMF", bytes(range(99))), [b"udta"], "'LENS', the extra box 'GPMF'."),
        (box(b"\xa9fpt", b"\0\2\0\0-3"), [b"udta"], "box '©fpt'."),
        (box(b"uuid", bytes(range(40))), [b"udta"], "'uuid'"),
        (box(b"gps ", bytes(range(40))), [], "'gps '"),
        (box(b"udta", box(b"TAGS", b"PENTAX")), [b"trak"], "'TAGS'"),
        (box(b"sefd", b"Samsung"), None, "'sefd'"),
        (bytes(range(200, 255)), None, "data at the end of the file"),
    ],
)
def test_a_maker_s_own_boxes_are_named(copy, extra, place, named):
    data = make_video("in.mp4").read_bytes()
    source = write("in.mp4", data + extra if place is None else with_box(data, extra, *place))
    assert named in copy(source, "out.mp4") and len(frames("out.mp4")) == 4


def test_a_maker_s_chunk_in_avi_is_named(copy):
    assert "box" not in copy(make_video("in.avi", f"{TONE} -metadata title=Lake"), "out.mkv")
    data = Path("in.avi").read_bytes() + b"LIST\x08\0\0\0ncdt1234"
    assert "'ncdt'" in copy(write("in.avi", b"RIFF" + (len(data) - 8).to_bytes(4, "little") + data[8:]), "out.mkv")


@pytest.mark.parametrize(
    ("name", "flags"),
    [("in.mov", "faststart"), ("in.mp4", "frag_keyframe+empty_moov"), ("in.mp4", "use_metadata_tags")],
)
def test_no_box_that_is_read_is_called_lost(copy, name, flags):
    tags = "-metadata title=Lake -metadata:s:v title=View -metadata location=+10.0+020.0/ -metadata date=2020"
    assert "box" not in copy(make_video(name, f"{TONE} -c:v libx264 -c:a aac {tags} -movflags {flags}"), "out.mkv")
