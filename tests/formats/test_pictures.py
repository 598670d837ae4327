import itertools
from pathlib import Path

import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps

from support.files import display_p3
from support.programs import ffmpeg, make_picture, make_video, read, rehue, streams
from support.scenes import PATCHES, patch_colors, patches, photo
from support.viewer import delta_e, seen, worst


def convert(source, target="out.png", method="simulate"):
    return rehue("convert", source, target, "--method", method, "--overwrite").stderr


def read_deep(path, format="rgba64le"):
    return np.frombuffer(ffmpeg(f"-i {path} -pix_fmt {format} -f rawvideo -"), np.uint16)


def with_chunks_of(template, path):
    """Put the extra chunks of a PNG that Pillow wrote into one that it cannot write."""
    extra, own = template.read_bytes(), Path(path).read_bytes()
    Path(path).write_bytes(own[:33] + extra[33 : extra.index(b"IDAT") - 4] + own[33:])


@pytest.mark.parametrize("suffix", ["png", "JPG", "jpeg", "webp", "Tif", "tiff", "bmp", "gif"])
def test_formats(simulate, suffix):
    simulate(make_picture(f"in.{suffix}", quality=98), f"out.{suffix}")
    assert Image.open(f"out.{suffix}").format == Image.open(f"in.{suffix}").format
    assert delta_e(patch_colors(read(f"out.{suffix}")), seen(PATCHES)).max() < 2


@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientations(orientation):
    exif = Image.Exif()
    exif.update({0x0112: orientation, 0x010F: "Maker"})
    expected = np.asarray(ImageOps.exif_transpose(Image.open(make_picture("in.png", exif=exif))))
    Path("in").mkdir()
    make_picture("in/photo.jpg", exif=exif, quality=100, subsampling=0)
    make_picture("in/scan.tif", exif=exif)
    cv2.imwrite("in/deep.png", patches()[..., ::-1] * np.uint16(257))
    with_chunks_of(Path("in.png"), "in/deep.png")
    Image.fromarray(patches()[..., 1] * np.uint16(257)).save("in/deep.tif", exif=exif)
    convert("in", "out", "none")
    for name in ("photo.jpg", "scan.tif", "deep.png"):
        assert worst(np.asarray(ImageOps.exif_transpose(Image.open(f"out/{name}"))), expected) <= 12
    assert np.array_equal(np.asarray(Image.open("out/deep.tif")) // 257, expected[..., 1])
    assert dict(Image.open("out/photo.jpg").getexif()) == {0x010F: "Maker"}


@pytest.mark.parametrize("suffix", ["png", "webp", "tif"])
def test_alpha_is_kept_exactly(simulate, suffix):
    alpha = np.random.default_rng(0).integers(0, 256, (96, 128), np.uint8)
    simulate(make_picture("in.png", np.dstack([patches(), alpha])), f"out.{suffix}")
    result = read(f"out.{suffix}", "RGBA")
    assert np.array_equal(result[..., 3], alpha) and worst(result[..., :3], seen(patches())) <= 1


def test_a_format_without_alpha_says_so(copy):
    assert "transparency" in copy(make_picture("in.png", np.zeros((8, 8, 4), np.uint8)), "out.jpg")
    assert read("out.jpg").min() == 255


@pytest.mark.parametrize(
    ("suffix", "format"), [*itertools.product(["png", "tif"], ["rgb48", "rgba64", "gray16"]), ("png", "ya16")]
)
def test_sixteen_bits_stay_sixteen_bits(copy, suffix, format):
    noise = np.random.default_rng(0).integers(0, 65536, 32 * 32 * 4, np.uint16)
    order = "be" if suffix == "png" else "le"
    ffmpeg(
        f"-f rawvideo -pix_fmt {format}le -s 32x32 -i - -frames:v 1 -pix_fmt {format}{order} in.{suffix}",
        feed=noise.tobytes(),
    )
    copy(f"in.{suffix}", f"out.{suffix}")
    if format == "ya16":
        assert np.array_equal(read_deep(f"out.{suffix}").reshape(-1, 4)[:, 2:].ravel(), noise[: 32 * 32 * 2])
    else:
        assert np.array_equal(read_deep(f"out.{suffix}", f"{format}le"), read_deep(f"in.{suffix}", f"{format}le"))
        assert streams(f"out.{suffix}", "video")[0]["pix_fmt"].startswith(format)


@pytest.mark.parametrize(
    ("mode", "suffix"), [("P", "png"), ("L", "png"), ("LA", "png"), ("1", "png"), ("CMYK", "jpg"), ("CMYK", "tif")]
)
def test_palette_gray_and_cmyk(simulate, mode, suffix):
    Image.fromarray(patches()).convert(mode).save(f"in.{suffix}")
    simulate(f"in.{suffix}", "out.png")
    assert worst(read("out.png"), seen(read(f"in.{suffix}"))) <= 1


@pytest.mark.parametrize("deep", [False, True])
def test_display_p3_is_honored(copy, deep):
    p3, srgb = (180, 80, 60), (194, 72, 53)
    make_picture("in.png", np.full((8, 8, 3), p3, np.uint8), icc_profile=display_p3())
    if deep:
        cv2.imwrite("deep.png", np.full((8, 8, 3), p3[::-1], np.uint16) * np.uint16(257))
        with_chunks_of(Path("in.png"), "deep.png")
    copy("deep.png" if deep else "in.png", "out.png")
    assert worst(read("out.png"), srgb) <= 1.5 and "icc_profile" not in Image.open("out.png").info


def test_a_broken_profile_is_passed_over_with_a_notice():
    assert "profile" in convert(make_picture("in.png", icc_profile=b"nonsense"), method="none")
    assert np.array_equal(read("out.png"), patches())


@pytest.mark.parametrize("suffix", ["webp", "png", "tif"])
def test_every_page_or_frame_is_kept(suffix):
    second = Image.fromarray(patches()[::-1])
    make_picture(f"in.{suffix}", save_all=True, append_images=[second], duration=200, lossless=True)
    convert(f"in.{suffix}", f"out.{suffix}")
    with Image.open(f"out.{suffix}") as result:
        result.seek(1)
        assert result.n_frames == 2 and worst(result.convert("RGB"), seen(second)) <= 1
    assert "2 frames" in rehue("convert", f"in.{suffix}", "out.jpg", expect=2).stderr


@pytest.mark.parametrize("name", ["a b: [c] 100%d", "concat:x|y", "pipe:0", "[bold]Ωμέγα 色"])
def test_a_name_is_only_ever_a_name(name):
    for source in (make_picture(f"{name}.png"), make_video(f"{name}.mp4")):
        assert f"{name}2" in convert(source, f"{name}2{source.suffix}")
    assert len(list(Path().iterdir())) == 4


def test_a_picture_wider_than_any_texture():
    picture = np.tile(photo("coffee")[:8], (1, 30, 1))
    convert(make_picture("in.png", picture))
    assert picture.shape[1] > 16384 and worst(read("out.png"), seen(picture)) <= 1


def test_a_folder_is_mirrored_past_a_bad_file_and_resumes():
    Path("in/deep/er").mkdir(parents=True)
    Path("in/bad.png").write_text("not a picture")
    Path("in/notes.txt").write_text("notes")
    make_picture("in/deep/er/a.PNG")
    make_video("in/deep/b.mpg", rate=25)
    said = rehue("convert", "in", "in/out", expect=1).stderr
    assert "bad.png" in said and "2 converted, 0 skipped as already done, 1 failed" in said
    outputs = {path: path.stat().st_mtime_ns for path in Path("in/out").rglob("*") if path.is_file()}
    assert set(map(Path.as_posix, outputs)) == {"in/out/deep/er/a.PNG", "in/out/deep/b.mpg.mp4"}
    make_picture("in/bad.png")
    assert "1 converted, 2 skipped" in rehue("convert", "in", "in/out").stderr
    assert outputs == {path: path.stat().st_mtime_ns for path in outputs}
    assert "input folder" in rehue("convert", "in", "in", "--overwrite", expect=2).stderr


def test_a_sixteen_bit_gray_keeps_its_transparent_level(copy):
    Image.fromarray(np.array([[5140, 9000]], np.uint16)).save("in.png", transparency=5140)
    copy("in.png", "out.png")
    assert read_deep("out.png").tolist() == [5140, 5140, 5140, 0, 9000, 9000, 9000, 65535]


def test_avif_is_read_and_an_animated_gif_may_become_webp():
    convert(make_picture("in.avif", quality=95))
    assert delta_e(patch_colors(read("out.png")), seen(PATCHES)).max() < 3
    convert(make_picture("in.gif", save_all=True, append_images=[Image.fromarray(patches()[::-1])]), "out.webp")
    assert Image.open("out.webp").n_frames == 2
    assert "JPEG holds one. Use .png, .webp" in rehue("convert", "in.gif", "out.jpg", expect=2).stderr


def test_two_files_never_share_an_output():
    Path("in").mkdir()
    make_picture("in/a.avif")
    make_picture("in/a.avif.png", patches()[::-1])
    said = rehue("convert", "in", "out", "--method", "none", expect=1).stderr
    assert "same output" in said and "1 converted, 0 skipped as already done, 1 failed" in said
    assert np.array_equal(read("out/a.avif.png"), patches()[::-1])


def test_an_encoder_s_flag_is_not_silently_ignored_for_a_picture():
    Path("in").mkdir()
    assert "ignored" in rehue("convert", make_picture("in/a.png"), "out.jpg", "--crf", 5).stderr
    assert "ignored" not in rehue("convert", "in", "out", "--crf", 5).stderr
