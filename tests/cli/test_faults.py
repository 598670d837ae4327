"""Each fault gives one clear message, leaves no stray file, and damages nothing."""

import os
import resource
import signal
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest

from support.programs import REHUE, eventually, ffmpeg, frames, make_picture, make_video, probe, read, rehue
from support.scenes import PATCHES, pan, patch_colors, patches, photo
from support.viewer import delta_e, seen, worst


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refuses(words, named, expect=1, **options):
    before = contents()
    said = rehue(*words.split(), expect=expect, **options).stderr
    assert named in said and len(said.splitlines()) <= 2, said
    assert contents() == before


@pytest.fixture
def video():
    Path("out.mp4").write_text("an earlier output")
    return make_video("in.mp4", "-pix_fmt yuv420p -movflags +faststart -g 10", pan(photo("motorcycle"), 40))


@pytest.mark.parametrize(
    ("words", "named", "code"),
    [
        ("missing.mp4 new.mp4", "does not exist", 1),
        ("in.mp4 out.mp4", "--overwrite", 1),
        ("in.mp4 ./in.mp4 --overwrite", "input itself", 1),
        ("in.mp4 nowhere/new.mp4", "folder does not exist", 1),
        ("in.mp4 in.mp4/new.mp4", "Cannot write", 1),
        ("in.mp4 new.xyz", ".mkv", 2),
        ("in.mp4 new.png", ".mkv", 2),
        ("in.mp4 out.mp4 --overwrite --codec h265x", "no video encoder", 2),
        ("in.mp4 out.mp4 --overwrite --codec aac", "no video encoder", 2),
        ("in.mp4 new.webm --codec libx264", "cannot hold", 2),
        ("in.mp4 out.mp4 --overwrite --preset warp", "--preset warp", 2),
        ("in.mp4 new.mkv --codec ffv1 --crf 3", "no --crf", 2),
        ("in.mp4 new.mp4 --crf nan", "crf", 2),
        ("in.mp4 new.mp4 --crf 60", "0 to 51", 2),
        ("in.mp4 new.mp4 --severity nan", "0 to 1", 2),
        ("in.mp4 new.mp4 --strength inf", "0 to 1", 2),
        ("in.mp4 new.mp4 --method magic", "adaptive, fixed", 2),
        ("in.mp4", "OUT", 2),
    ],
)
def test_a_bad_request(video, words, named, code):
    refuses(f"convert {words}", named, code)


def test_a_wrong_crf_stops_a_folder_before_its_first_file():
    Path("in").mkdir()
    make_picture("in/a.png")
    make_video("in/b.mp4")
    refuses("convert in out --crf 70", "0 to 63", 2)


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
def test_the_input_under_another_name_is_not_overwritten(video, link):
    link(Path("other.mp4"), video)
    refuses("convert in.mp4 other.mp4 --overwrite", "input itself")


def test_bad_inputs(video):
    Path("empty.mp4").touch()
    Path("text.mp4").write_text("Dear reader,\n" * 200)
    Path("list.mp4").write_text("ffconcat version 1.0\nfile in.mp4\n")
    Path("cut.png").write_bytes(make_picture("whole.png", photo("coffee")).read_bytes()[:9000])
    ffmpeg("-f lavfi -i sine=d=0.2 -i whole.png -map 0 -map 1 -c:v copy sound.mp3")
    os.mkfifo("pipe.mp4")
    for name, named in {
        "empty.mp4": "empty",
        "text.mp4": "not a video",
        "list.mp4": "not a video",
        "sound.mp3": "sound only",
        "pipe.mp4": "regular file",
    }.items():
        refuses(f"convert {name} out.mp4 --overwrite", named)
    refuses("convert cut.png new.png", "damaged")


def test_input_past_the_limit_is_refused_from_its_header():
    data = make_picture("small.png").read_bytes()
    header = b"IHDR" + struct.pack(">II", 30000, 30000) + data[24:29]
    Path("huge.png").write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    Path("huge.y4m").write_bytes(b"YUV4MPEG2 W40000 H16 F25:1 Ip A1:1 C420\nFRAME\n" + bytes(100))
    refuses("convert huge.png out.png", "200 megapixels. Scale it down to 14142x14142")
    refuses("convert huge.y4m out.mp4", "32768 pixels a side")


@pytest.mark.parametrize("words", ["in.mp4 out.mp4", "in.png out.png", "in.png out.tif", "in.png out.jpg"])
def test_a_disk_that_fills_up(video, words):
    make_picture("in.png", photo("coffee"))
    refuses(
        f"convert {words} --overwrite --method simulate",
        "Cannot write",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
        env=os.environ | {"MESA_SHADER_CACHE_DISABLE": "true"},
    )


@pytest.mark.parametrize(
    ("number", "code", "named"),
    [(signal.SIGINT, 130, "Interrupted"), (signal.SIGTERM, 143, "Terminated"), (signal.SIGKILL, -9, "")],
)
def test_a_signal_leaves_the_earlier_output_whole(video, number, code, named):
    ffmpeg("-stream_loop 200 -i in.mp4 -c copy long.mp4")
    before = contents()
    process = subprocess.Popen(
        [REHUE, "convert", "long.mp4", "out.mp4", "--overwrite"], stderr=subprocess.PIPE, text=True
    )
    eventually(lambda: any(path.stat().st_size for path in Path().glob(".*.part")))
    process.send_signal(number)
    said = process.communicate()[1]
    assert process.returncode == code and named in said and "Traceback" not in said
    assert contents().items() >= before.items() if number == signal.SIGKILL else contents() == before


@pytest.mark.parametrize("suffix", ["mp4", "mkv"])
def test_a_truncated_video_yields_what_it_has(video, suffix):
    ffmpeg(f"-i in.mp4 -c copy -movflags +faststart whole.{suffix}")
    data = Path(f"whole.{suffix}").read_bytes()
    Path(f"cut.{suffix}").write_bytes(data[: len(data) * 6 // 10])
    said = rehue("convert", f"cut.{suffix}", "new.mp4", expect=1).stderr
    assert "are missing" in said and f"The {len(frames('new.mp4'))} frames" in said
    assert 15 < len(frames("new.mp4")) < 30


def test_an_avi_cut_between_two_frames_is_noticed(video):
    ffmpeg("-i in.mp4 -c:v mpeg4 whole.avi")
    twentieth = probe("whole.avi", "-show_packets")["packets"][20]
    Path("cut.avi").write_bytes(Path("whole.avi").read_bytes()[: int(twentieth["pos"]) - 8])
    assert "2.0 s of 4.0 s are missing" in rehue("convert", "cut.avi", "new.mp4", expect=1).stderr


def test_damage_in_the_middle_is_reported(video):
    data = bytearray(video.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 600] = np.random.default_rng(0).bytes(600)
    video.write_bytes(data)
    assert "damaged" in rehue("convert", video, "new.mp4", expect=1).stderr
    assert len(frames("new.mp4")) >= 36


def test_a_clip_that_was_cut_without_encoding_is_not_called_damaged(video):
    ffmpeg("-ss 1.25 -i in.mp4 -t 1.5 -c copy cut.mp4")
    rehue("convert", "cut.mp4", "new.mp4")
    assert len(frames("new.mp4")) == len(frames("cut.mp4"))


def test_no_opengl(video, make_desktop):
    make_desktop(without=["GLX"])  # with no display named, glcontext would try :0, which may be anyone's
    refuses("convert in.mp4 new.mp4", "libegl1", env=os.environ | {"__EGL_VENDOR_LIBRARY_FILENAMES": "/missing.json"})


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("view demo", "no display"),
        ("overlay", "no display"),
        ("calibrate", "no display"),
        ("view screen", "no display"),
        ("view camera:97", "not found"),
        ("view missing.mp4", "does not exist"),
    ],
)
def test_no_display_and_no_camera(words, named):
    refuses(words, named)


def test_a_traceback_comes_only_with_debug():
    assert "Traceback" in subprocess.run([REHUE, "convert", "a", "b", "--debug"], capture_output=True, text=True).stderr


def test_a_video_that_fails_midway_does_not_spoil_the_next_files():
    Path("in").mkdir()
    make_video("in/a.mov", pictures=[patches()] * 120)  # MOV refuses VP9 only with the first packet
    make_video("in/b.mkv", "-c:v libx264 -qp 0 -pix_fmt yuv420p", [patches()[::-1], patches()])
    make_picture("in/c.png")
    said = rehue("convert", "in", "out", "--codec", "libvpx-vp9", "--method", "simulate", expect=1).stderr
    assert "2 converted" in said and "1 failed" in said
    assert delta_e([patch_colors(each) for each in frames("out/b.mkv")], seen([PATCHES[::-1], PATCHES])).max() < 3
    assert worst(read("out/c.png"), seen(patches())) <= 1
