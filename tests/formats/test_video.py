"""Files are made by the ffmpeg command, and read back by it."""

import os
import sys
from pathlib import Path

import colour
import numpy as np
import pytest
from PIL import Image

from rehue import Recolorer
from rehue.catalog import METHODS
from support.programs import ffmpeg, frames, make_picture, make_video, probe, rehue, streams, timestamps
from support.scenes import PATCHES, patch_colors, patches, photo
from support.viewer import delta_e, seen, worst

TONE = "-f lavfi -i sine=440:d=1"
LOSSLESS = "-c:v libx264 -qp 0 -pix_fmt yuv420p"
X265 = "-c:v libx265 -x265-params log-level=none"
MATRIX_TAGS = {"bt601": "smpte170m", "bt709": "bt709", "bt2020": "bt2020nc"}


def tagged(matrix, range="tv"):
    scale = f"scale=out_color_matrix={matrix}:out_range={range}:flags=accurate_rnd"
    return f"-vf {scale} -colorspace {MATRIX_TAGS[matrix]} -color_range {range}"


def assert_right_colors(path, expected=PATCHES):
    for frame in frames(path):
        assert delta_e(patch_colors(frame), seen(expected)).max() < 3


def test_timestamps_and_sound_are_kept_exactly():
    rehue("convert", source := make_video("in.mp4", f"{TONE} {LOSSLESS}", [patches()] * 10), "out.mp4")
    assert np.array_equal(timestamps("out.mp4"), timestamps(source))
    assert len({ffmpeg(f"-i {path} -vn -c copy -f md5 -") for path in (source, "out.mp4")}) == 1


@pytest.mark.parametrize("method", METHODS)
def test_every_method_keeps_all_frames_and_matches_the_api(method):
    source = make_video("in.mp4", f"{LOSSLESS} {tagged('bt709')}", [photo("astronaut")[:256, 100:420]] * 3)
    rehue("convert", source, "out.mp4", "--method", method, "--crf", 0)
    first, _, _ = frames("out.mp4")
    assert delta_e(first, Recolorer(method=method).recolor(frames(source)[0])).mean() < 1.5


@pytest.mark.parametrize(
    ("matrix", "range", "format"),
    [
        ("bt601", "tv", "yuv420p"), ("bt709", "pc", "yuv420p"), ("bt2020", "tv", "yuv420p"),
        ("bt601", "pc", "yuv444p"), ("bt709", "tv", "yuv444p"), ("bt2020", "pc", "yuv444p"),
    ],
)  # fmt: skip
def test_matrices_and_ranges(simulate, matrix, range, format):
    simulate(make_video("in.mkv", f"-c:v ffv1 -pix_fmt {format} {tagged(matrix, range)}"))
    assert_right_colors("out.mp4")
    written = streams("out.mp4", "video")[0]
    assert (written["color_space"], written["color_range"]) == (MATRIX_TAGS[matrix], range)


@pytest.mark.parametrize(("size", "matrix"), [((1024, 576), "bt601"), ((128, 578), "bt709"), ((1280, 96), "bt709")])
def test_untagged_video_goes_by_its_size(simulate, size, matrix):
    make_video("in.y4m", f"-vf scale=out_color_matrix={matrix} -pix_fmt yuv420p", [patches(*size)])
    ffmpeg("-i in.y4m in.mp4")
    assert "color_space" not in streams("in.mp4", "video")[0]
    simulate("in.mp4")
    assert_right_colors("out.mp4")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("in.mp4", f"{X265} -pix_fmt yuv420p"),
        ("in.webm", "-c:v libvpx-vp9 -pix_fmt yuv420p"),
        ("in.mkv", "-c:v libaom-av1 -cpu-used 8 -pix_fmt yuv420p"),
        ("in.mov", "-c:v prores_ks -pix_fmt yuv422p10le"),
        ("in.avi", "-c:v mjpeg -q:v 2 -pix_fmt yuvj422p"),
        ("in.avi", "-c:v libx264 -pix_fmt yuv420p"),
        ("in.mkv", "-c:v libx264rgb -qp 0"),
        ("in.h264", "-pix_fmt yuv420p"),
        ("in.ts", "-c:v mpeg2video -q:v 2"),
    ],
)
def test_input_codecs(simulate, name, options):
    simulate(make_video(name, options))
    assert_right_colors("out.mp4")
    written = probe("out.mp4", "-show_frames")["frames"]
    assert np.diff([float(each["pts_time"]) for each in written]) == pytest.approx([0.1] * 3, abs=0.002)
    assert written[0]["pix_fmt"] in ("yuv420p", "yuvj420p", "yuv420p10le")


@pytest.mark.parametrize(
    ("name", "codec", "expected"),
    [
        ("out.MOV", None, "h264"), ("out.mkv", None, "h264"), ("out.webm", None, "vp9"), ("out.avi", None, "h264"),
        ("out.ts", None, "h264"), ("out.gif", None, "gif"), ("out.mp4", "libx265", "hevc"),
        ("out.mkv", "libsvtav1", "av1"),
        ("out.mov", "prores_ks", "prores"), ("out.avi", "mjpeg", "mjpeg"), ("out.mp4", "mpeg4", "mpeg4"),
    ],
)  # fmt: skip
def test_output_codecs(name, codec, expected):
    source, flags = make_video("in.mp4", f"{LOSSLESS} {tagged('bt709')}"), ["--codec", codec] if codec else []
    said = rehue("convert", source, name, "--method", "simulate", *flags).stderr
    assert len([line for line in said.splitlines() if "times as large" not in line]) == 1
    assert streams(name, "video")[0]["codec_name"] == expected and len(frames(name)) == 4
    assert_right_colors(name)


@pytest.mark.skipif(sys.platform != "linux", reason="only there does SVT-AV1 raise it, for root")
def test_an_encoder_does_not_leave_the_caller_at_real_time_priority(copy):
    copy(make_video("in.mp4"), "out.mkv", "libsvtav1")
    assert os.sched_getscheduler(0) == os.SCHED_OTHER


@pytest.mark.parametrize(("name", "advice"), [("out.webm", "Use .mkv"), ("out.mkv", "Use another codec")])
def test_a_codec_that_the_container_cannot_hold_is_refused(name, advice):
    assert advice in rehue("convert", make_video("in.mp4"), name, "--codec", "apng", expect=2).stderr


def test_ffv1_is_lossless_rgb():
    source = make_video("in.mkv", "-c:v ffv1", [photo("coffee")])
    rehue("convert", source, "out.mkv", "--codec", "ffv1", "--method", "none")
    assert np.array_equal(frames("out.mkv")[0], photo("coffee"))


def test_gray_video(simulate):
    simulate(make_video("in.mkv", "-c:v ffv1 -pix_fmt gray"))
    assert_right_colors("out.mp4", patch_colors(frames("in.mkv")[0]))


@pytest.mark.parametrize(
    ("size", "name", "codec"),
    [((321, 241), "out.mp4", "libx264"), ((321, 241), "out.webm", None), ((130, 98), "out.mp4", None)],
)
def test_awkward_sizes_are_kept(simulate, size, name, codec):
    simulate(make_video("in.mkv", "-c:v ffv1 -pix_fmt yuv420p", [patches(*size)] * 2), name, codec)
    assert frames(name).shape[2:0:-1] == size
    assert delta_e(patch_colors(frames(name)[0]), seen(PATCHES)).max() < 3


def test_an_animated_gif_keeps_its_timing_loop_and_transparency(simulate):
    pages = [Image.fromarray(np.dstack([patches(), np.full((96, 128), 255, np.uint8)])).copy() for _ in range(3)]
    for index, page in enumerate(pages):
        page.paste((0, 0, 0, 0), (0, 0, 4 + index, 4))
    pages[0].save("in.gif", save_all=True, append_images=pages[1:], duration=[100, 300, 200], loop=3, disposal=2)
    simulate("in.gif", "out.gif")
    assert_right_colors("out.gif")
    with Image.open("out.gif") as result:
        assert result.info["loop"] == 3 and result.convert("RGBA").getpixel((0, 0))[3] == 0
        assert [result.seek(index) or result.info["duration"] for index in range(3)] == [100, 300, 200]


@pytest.mark.parametrize(
    ("format", "name", "more"),
    [("yuv420p10le", "out.mp4", ["--crf", 0]), ("yuv422p10le", "out.mkv", ["--codec", "ffv1"])],
)
def test_ten_bits_stay_ten_bits(format, name, more):
    ffmpeg(f"-f lavfi -i nullsrc=s=256x64:d=0.1,format={format},geq=300+X:480:600 -c:v ffv1 in.mkv")
    rehue("convert", "in.mkv", name, "--method", "simulate", *more)
    assert "10" in streams(name, "video")[0]["pix_fmt"]
    luma = np.frombuffer(ffmpeg(f"-i {name} -frames:v 1 -pix_fmt yuv444p10le -f rawvideo -"), np.uint16)[:256]
    assert len(set(luma)) > 180  # 8 bits would leave 64


# colour-science computes both branches of HLG's curve for every value, and then picks one.
@pytest.mark.filterwarnings("ignore:invalid value:RuntimeWarning:colour.models.rgb.transfer_functions.arib_std_b67")
@pytest.mark.parametrize("transfer", ["smpte2084", "arib-std-b67"])
def test_hdr_is_tone_mapped_and_not_washed_out(transfer):
    nits = 203 * colour.RGB_to_RGB(colour.cctf_decoding(patches() / 255), "sRGB", "ITU-R BT.2020")
    encode = colour.models.eotf_inverse_ST2084 if transfer == "smpte2084" else colour.models.eotf_inverse_BT2100_HLG
    codes = (encode(nits) * 65535).astype("<u2")
    options = f"{tagged('bt2020')} -color_primaries bt2020 -color_trc {transfer} -pix_fmt yuv420p10le {X265}"
    ffmpeg(f"-f rawvideo -pix_fmt rgb48le -s 128x96 -i - {options} in.mp4", feed=codes.tobytes())
    assert "tone-mapped" in rehue("convert", "in.mp4", "out.mp4", "--method", "none").stderr
    written = streams("out.mp4", "video")[0]
    assert {written[f"color_{tag}"] for tag in ("space", "transfer", "primaries")} == {"bt709"}
    error = delta_e(patch_colors(frames("out.mp4")[0]), PATCHES)
    assert np.median(error) < 2 and error.max() < 7  # highlights make room for brighter ones


@pytest.mark.parametrize(
    "corner", [(0, 1, -1, 0), (0, -1, 1, 0), (-1, 0, 0, -1), (-1, 0, 0, 1), (1, 0, 0, -1), (0, 1, 1, 0), (0, -1, -1, 0)]
)
def test_rotations_and_flips_come_out_upright(copy, corner):
    data = make_video("in.mp4", LOSSLESS).read_bytes()
    a, b, c, d = corner
    start = data.index(b"tkhd") + 44
    matrix = np.array([a << 16, b << 16, 0, c << 16, d << 16, 0, 0, 0, 1 << 30], ">i4").tobytes()
    Path("in.mp4").write_bytes(data[:start] + matrix + data[start + 36 :])
    copy("in.mp4")
    # The matrix sends (x, y) to (ax + cy, bx + dy).
    expected = patches()[::d, ::a] if a else patches().transpose(1, 0, 2)[::b, ::c]
    assert delta_e(frames("out.mp4")[0], expected).mean() < 3


@pytest.mark.parametrize("name", ["out.mp4", "out.mkv", "out.webm"])
def test_non_square_pixels_keep_the_picture_s_shape(simulate, name):
    simulate(make_video("in.mp4", f"{LOSSLESS} -vf setsar=3/2"), name)
    assert streams(name, "video")[0]["display_aspect_ratio"] == "2:1"


@pytest.mark.parametrize("name", ["in.mp4", "in.mkv", "in.ts"])
@pytest.mark.parametrize(("field", "top_first"), [("tff", 1), ("bff", 0)])
def test_interlacing_flags_survive(simulate, name, field, top_first):
    simulate(make_video(name, f"-c:v libx264 -pix_fmt yuv420p -vf setfield={field} -flags +ildct+ilme"))
    first = probe("out.mp4", "-show_frames")["frames"][0]
    assert (first["interlaced_frame"], first["top_field_first"]) == (1, top_first)


def test_a_size_change_is_scaled_to_the_largest_size(simulate):
    parts = [make_video(f"{width}.ts", LOSSLESS, [patches(width, 3 * width // 4)] * 4) for width in (128, 256)]
    Path("in.ts").write_bytes(b"".join(part.read_bytes() for part in parts))
    simulate("in.ts")
    assert frames("out.mp4").shape == (8, 192, 256, 3)
    assert np.diff(timestamps("out.mp4")) == pytest.approx([0.1] * 7, abs=0.002)
    assert_right_colors("out.mp4")


@pytest.mark.parametrize("name", ["out.mp4", "out.mkv", "out.webm"])
def test_variable_rate_and_a_late_start_keep_their_timestamps(simulate, name):
    uneven = "-vf settb=1/1000,setpts=500+N*N*7+N*20 -fps_mode passthrough -enc_time_base 1/1000"
    simulate(make_video("in.mp4", f"{TONE} {uneven} -pix_fmt yuv420p", [patches()] * 9), name)
    assert len(set(np.diff(timestamps("in.mp4")).round(3))) == 8
    assert worst(timestamps(name), timestamps("in.mp4")) <= 0.002


@pytest.mark.parametrize("name", ["out.mp4", "out.mkv", "out.webm"])
def test_late_sound_stays_in_step(simulate, name):
    def onset(path):
        samples = np.frombuffer(
            ffmpeg(f"-copyts -i {path} -af aresample=8000:async=1:min_hard_comp=0.001:first_pts=0 -ac 1 -f s16le -"),
            np.int16,
        )
        return np.argmax(np.abs(samples) > 1000) / 8000 - timestamps(path)[0]

    simulate(make_video("in.mkv", f"-itsoffset 0.3 {TONE} -c:a pcm_s16le", [patches()] * 15), name)
    assert onset(name) == pytest.approx(0.3, abs=0.012)


def rich_video(name):
    Path("in.srt").write_text("1\n00:00:00,100 --> 00:00:00,300\nHéllo\n\n2\n00:00:00,500 --> 00:00:00,900\nBye\n")
    Path("meta.txt").write_text(";FFMETADATA1\ntitle=Film\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=10\ntitle=Opening\n")
    cover = make_picture("cover.jpg")
    inputs = f"{TONE} {TONE} -i in.srt -i meta.txt"
    labels = "-map_metadata 4 -metadata:s:a:0 language=fin -metadata:s:a:1 language=deu -metadata:s:s language=fra"
    if name.endswith("mkv"):
        rest = f"-c:a:0 aac -c:a:1 libvorbis -ac:a:1 6 -attach {cover} "
        rest += "-metadata:s:t mimetype=image/jpeg -metadata:s:a:1 title=Notes"
    else:
        inputs, rest = f"{inputs} -i {cover}", "-map 5 -c:v:1 copy -disposition:v:1 attached_pic -c:s mov_text"
    return make_video(name, f"{inputs} -map 0 -map 1 -map 2 -map 3 {labels} {rest}", [patches()] * 10)


@pytest.mark.parametrize("target", ["out.mkv", "out.mp4", "out.webm"])
@pytest.mark.parametrize("source", ["in.mkv", "in.mp4"])
def test_tracks_chapters_covers_and_labels_are_kept(simulate, source, target):
    said = simulate(rich_video(source), target)
    found = probe(target)
    assert found["format"]["tags"]["title"] == "Film"
    assert [chapter["tags"]["title"] for chapter in found["chapters"]] == ["Opening"]
    tracks = streams(target, "audio") + streams(target, "subtitle")
    assert [track["tags"]["language"] for track in tracks] == ["fin", "deu", "fra"]
    subtitles = ffmpeg(f"-copyts -i {target} -f srt -").decode()
    assert "Héllo" in subtitles and "Bye" in subtitles and "<font" not in subtitles
    if source == "in.mkv":
        second = streams(target, "audio")[1]
        assert "Notes" in second["tags"].values() and second["channels"] == 6
    covers = sum(each["disposition"]["attached_pic"] for each in found["streams"])
    assert (covers, "Cover art" in said) == ((0, True) if target == "out.webm" else (1, False))


def test_what_cannot_be_carried_is_named(simulate):
    said = simulate(rich_video("in.mkv"), "out.gif")
    assert all(part in said for part in ("chapters", "Audio track 2 (vorbis, deu, Notes)", "Subtitle track 3"))


@pytest.mark.parametrize("name", ["out.mp4", "out.avi"])
def test_a_broadcast_clock_starts_at_zero(simulate, name):
    simulate(make_video("in.ts", f"{TONE} -output_ts_offset 3600", [patches()] * 25, rate=25), name)
    assert float(probe(name)["format"]["duration"]) < 1.2 and len(frames(name)) == 25


def test_a_fast_video_keeps_its_length_as_a_gif(simulate):
    assert "50 frames" in simulate(make_video("in.mp4", pictures=[patches()] * 120, rate=120), "out.gif")
    assert float(probe("out.gif")["format"]["duration"]) == pytest.approx(1, abs=0.03)


def test_webm_keeps_its_transparency(simulate):
    make_picture("in.png", np.dstack([patches(), np.full((96, 128), 100, np.uint8)]))
    ffmpeg("-i in.png -c:v libvpx-vp9 -pix_fmt yuva420p in.webm")
    simulate("in.webm", "out.webm")
    pixels = np.frombuffer(ffmpeg("-c:v libvpx-vp9 -i out.webm -pix_fmt rgba -f rawvideo -"), np.uint8)
    assert worst(pixels[3::4], 100) <= 2


@pytest.mark.parametrize(("size", "name"), [((8, 8), "out.mp4"), ((128, 96), "out.webm"), ((321, 241), "out.webm")])
def test_the_default_codec_has_ten_bits_at_any_size(simulate, size, name):
    simulate(make_video("in.mkv", "-c:v ffv1 -pix_fmt yuv420p10le", [patches(*size)]), name)
    written = streams(name, "video")[0]
    assert (written["width"], written["height"], written["pix_fmt"]) == (*size, "yuv420p10le")


def test_a_video_wider_than_any_texture(simulate):
    pictures = [patches(16392, 16), patches(16392, 16)[::-1], patches(16392, 16)]
    simulate(make_video("in.mkv", "-c:v ffv1", pictures), "out.mkv", "ffv1")
    assert worst(frames("out.mkv"), seen(pictures)) <= 1
