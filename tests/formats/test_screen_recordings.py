"""What screen recorders and video calls write: colors tagged only in the container, long stills, any size."""

import os
import struct
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
import pytest

from support.files import RED, write
from support.programs import ffmpeg, frames, make_video, probe, rehue, streams, timestamps
from support.scenes import PATCHES, patch_colors, patches
from support.viewer import delta_e, worst

X265 = "-c:v libx265 -x265-params log-level=none"
STILLS = 0, 0.04, 0.08, 0.12, 12, 12.04, 25, 25.04, 25.08, 39
"""When each frame of a recording appears. Each is a lighter gray, and the last stays until `END`."""
END = 45


def shade(index):
    return 20 + 22 * index


def recording(name, codec="libx264", *, sound=False, times=STILLS, **options):
    with av.open(name, "w") as output:
        video = output.add_stream(codec, 25, options, width=64, height=48, time_base=Fraction(1, 1000))
        if sound:
            tone = output.add_stream("mp2", 32000, layout="mono", bit_rate=32000)
            silence = av.AudioFrame.from_ndarray(np.zeros((1, 32000 * END), np.int16), "s16", "mono")
            silence.sample_rate, silence.pts = 32000, 0
        packets = []
        for index, time in enumerate(times):
            frame = av.VideoFrame.from_ndarray(np.full((48, 64, 3), shade(index), np.uint8))
            frame.pts, frame.time_base = round(1000 * time), Fraction(1, 1000)
            packets += video.encode(frame)
        packets += video.encode(None)
        for packet in packets:
            packet.duration = 1000 * END - packet.pts if packet.pts == round(1000 * times[-1]) else 40
        packets += tone.encode(silence) + tone.encode(None) if sound else []
        output.mux(sorted(packets, key=lambda each: each.dts * each.time_base))
    return Path(name)


def shades_shown(path, moments):
    starts = timestamps(path)
    return frames(path)[np.searchsorted(starts - starts[0], moments) - 1].mean(axis=(1, 2, 3))


@pytest.mark.parametrize(
    ("name", "codec", "range"),
    [
        ("in.webm", "-c:v libvpx -b:v 2M", "tv"), ("in.webm", "-c:v libvpx -b:v 2M", "pc"),
        ("in.webm", "-c:v libvpx-vp9", "pc"), ("in.mkv", X265, "pc"), ("in.mp4", X265, "tv"),
        ("in.mkv", "-c:v mjpeg -q:v 2 -strict -1", "pc"),
    ],
)  # fmt: skip
def test_the_container_tells_the_colors_where_the_codec_does_not(copy, name, codec, range):
    scale = f"-vf scale=out_color_matrix=bt709:out_range={range} -pix_fmt yuv420p"
    planes = make_video("planes.yuv", scale, [patches()] * 2)
    ffmpeg(f"-s 128x96 -i {planes} {codec} {'-color_range pc' * ('mjpeg' in codec)} plain.mkv")
    ffmpeg(
        f"-i plain.mkv -c copy -colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range {range} {name}"
    )
    copy(name, "out.mp4")
    assert delta_e(patch_colors(frames("out.mp4")[-1]), PATCHES).max() < 3


def test_a_codec_s_own_tag_beats_the_container_s(copy):
    make_video("plain.mkv", "-vf scale=out_color_matrix=bt709 -colorspace bt709 -pix_fmt yuv420p")
    ffmpeg("-i plain.mkv -c copy -colorspace smpte170m in.mkv")
    copy("in.mkv", "out.mp4")
    assert delta_e(patch_colors(frames("out.mp4")[0]), PATCHES).max() < 3


@pytest.mark.parametrize(
    ("source", "target", "codec"),
    [
        *(("in.mp4", f"out.{suffix}", None) for suffix in ("mp4", "mkv", "webm", "ts", "avi", "gif")),
        ("in.mp4", "out.mp4", "libx265"), ("in.mkv", "out.mov", None),
    ],
)  # fmt: skip
def test_long_stills_keep_their_time(copy, source, target, codec):
    copy(recording(source, bf="0"), target, codec)
    with av.open(target) as written:
        assert written.duration / av.time_base == pytest.approx(END, abs=0.3)
    assert float(probe(target)["format"]["duration"]) == pytest.approx(END, abs=0.3)
    assert worst(shades_shown(target, np.add(STILLS, 0.02)), [shade(index) for index in range(len(STILLS))]) < 5
    assert np.diff(timestamps(target)).max() < (0.3 if target in ("out.ts", "out.avi") else 14)


def test_stills_that_were_stored_with_b_frames(copy):
    uneven = "-vf settb=1/1000,setpts=N*40+gte(N\\,5)*20000 -fps_mode passthrough -enc_time_base 1/1000"
    copy(make_video("in.mp4", f"{uneven} -pix_fmt yuv420p", [patches()] * 7), "out.mp4")
    assert streams("in.mp4", "video")[0]["has_b_frames"]
    assert float(probe("out.mp4")["format"]["duration"]) == pytest.approx(20.28, abs=0.11)


def test_stills_in_avi_with_b_frames(copy):
    uneven = "-vf setpts=N+gte(N\\,5)*100 -fps_mode passthrough -c:v libx264 -pix_fmt yuv420p"
    copy(make_video("in.avi", uneven, [patches()] * 12), "out.mp4")
    assert np.diff(timestamps("out.mp4")) == pytest.approx([0.1] * 4 + [10.1] + [0.1] * 6, abs=0.01)


def test_a_last_still_that_only_the_duration_tells_of_is_no_damage(copy):
    data = make_video("in.webm", "-c:v libvpx -write_crc32 0").read_bytes()
    copy(write("in.webm", data.replace(struct.pack(">d", 400), struct.pack(">d", 9000))), "out.mp4")
    assert float(probe("out.mp4")["format"]["duration"]) == pytest.approx(9)


@pytest.mark.parametrize("target", ["out.mkv", "out.ts"])
def test_sound_lies_beside_its_picture_in_the_file(copy, target):
    copy(recording("in.mkv", sound=True, bf="0"), target)
    times = np.array([float(each["pts_time"]) for each in probe(target, "-show_packets")["packets"]])
    assert (np.maximum.accumulate(times) - times).max() < 1


def test_a_clock_of_milliseconds_is_not_taken_for_the_rate(copy):
    jitter = "-vf settb=1/1000,setpts=N*33+mod(N*N*7\\,23) -fps_mode passthrough -enc_time_base 1/1000 -r 1000"
    copy(make_video("in.webm", f"{jitter} -c:v libvpx -s 320x240", [patches()] * 12), "out.mp4")
    assert streams("in.webm", "video")[0]["r_frame_rate"] == "1000/1" and streams("out.mp4", "video")[0]["level"] < 30


def test_two_frames_in_hevc_whatever_the_memory_held():
    source = make_video("in.mkv", "-c:v ffv1 -pix_fmt yuv420p10le", [patches()] * 2)
    rehue("convert", source, "out.mkv", "--method", "none", env=os.environ | {"MALLOC_PERTURB_": "170"})
    assert timestamps("out.mkv").tolist() == [0, 0.1]


def test_a_burst_too_fast_for_a_gif_ends_on_its_last_frame(copy):
    said = copy(recording("in.mkv", times=np.arange(10) * 0.003, bf="0"), "out.gif")
    assert "at most 50 frames" in said and worst(frames("out.gif")[-1], shade(9)) < 3


@pytest.mark.parametrize(
    ("source", "options", "size", "target", "format"),
    [
        ("in.gif", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse", (129, 97), "out.mp4", "yuv420p"),
        ("in.mkv", "-c:v ffv1 -pix_fmt yuv444p", (129, 96), "out.mov", "yuv420p"),
        ("in.mkv", "-c:v ffv1 -pix_fmt yuv420p10le", (128, 97), "out.mkv", "yuv420p10le"),
    ],
)
def test_an_odd_size_gains_a_pixel_like_its_neighbor(copy, source, options, target, format, size):
    said = copy(make_video(source, options, [patches(*size)] * 2), target)
    assert "padded from {}x{}".format(*size) in said and streams(target, "video")[0]["pix_fmt"] == format
    expected = np.pad(frames(source)[0], [(0, size[1] % 2), (0, size[0] % 2), (0, 0)], "edge")
    errors = delta_e(frames(target)[0], expected)
    assert max(errors.mean(), errors[-1].mean(), errors[:, -1].mean()) < 3


@pytest.mark.parametrize(
    ("parts", "codec", "whole"),
    [
        ([(90, 160, 1), (160, 90, 1)], "libvpx", (90, 160)),
        ([(32, 24, 1), (161, 91, 1), (60, 60, 1)], "libvpx-vp9", (162, 92)),
        ([(96, 96, 2), (192, 96, 1), (128, 96, 1)], "libx264", (192, 96)),
        ([(64, 48, 1), (96, 96, 2)], "libx264", (96, 96)),
    ],
)
def test_a_change_of_size_keeps_a_square_square(copy, parts, codec, whole):
    suffix = "ts" if codec == "libx264" else "webm"
    for index, (width, height, pixel_aspect) in enumerate(parts):
        picture, side = np.full((height, width, 3), 255, np.uint8), min(width, height) // 4 * 2
        picture[2 : 2 + side, 2 : 2 + side // pixel_aspect] = RED
        make_video(f"{index}.{suffix}", f"-vf setsar={pixel_aspect} -c:v {codec} -pix_fmt yuv420p", [picture] * 2)
    Path("list").write_text("".join(f"file {index}.{suffix}\n" for index in range(len(parts))))
    ffmpeg(f"-f concat -i list -c copy in.{suffix}")
    assert "Its size changes" in copy(f"in.{suffix}", "out.mp4")
    assert frames("out.mp4").shape == (2 * len(parts), *whole[::-1], 3)
    for frame in frames("out.mp4", "scale=iw*sar:ih"):
        red = delta_e(frame, RED) < 20
        assert red.any(axis=0).sum() == pytest.approx(red.any(axis=1).sum(), abs=4) and red.sum() > 400


@pytest.mark.parametrize("name", ["in.mp4", "in.mkv"])
def test_the_moving_track_beats_a_larger_still_that_is_the_default(copy, name):
    still = "-f lavfi -i color=s=256x192:r=2:d=1 -map 1 -map 0 -disposition:v:0 default -disposition:v:1 0"
    said = copy(make_video(name, f"{still} -pix_fmt yuv420p", [patches()] * 10), "out.mp4")
    assert "Video track 0" in said and frames("out.mp4").shape == (10, 96, 128, 3)
