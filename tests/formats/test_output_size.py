"""An output is about as large as its input: palettes stay, and an animation stores only what changed."""

import io
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from PIL import Image, ImageDraw, ImageSequence

from rehue.formats.picture import gif
from rehue.formats.picture.palette import indexed, packed
from support.files import write
from support.programs import ffmpeg, frames, make_picture, make_video, read, rehue
from support.scenes import GREEN, RED, photo
from support.viewer import delta_e, seen, worst


def growth(source, target):
    return Path(target).stat().st_size / Path(source).stat().st_size


def pages_of(file):
    with Image.open(file) as image:
        return np.array([page.convert("RGBA") for page in ImageSequence.Iterator(image)])


def terminal_session():
    """Lines appear in ever new colors."""
    page = Image.new("RGB", (160, 200), (24, 24, 24))
    for line in range(16):
        color = [RED, GREEN, (220, 220, 220), (190, 90 + 6 * line, 30)][line % 4]
        for column, word in enumerate(["check", f"{line * 7919}", "has", "passed"]):
            ImageDraw.Draw(page).text((2 + 40 * column, 12 * line), word, fill=color)
            yield np.array(page)


@pytest.fixture
def session():
    return make_video("in.gif", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none", [*terminal_session()])


@pytest.mark.parametrize("method", ["adaptive", "pca"])
def test_a_gif_does_not_grow_though_the_method_follows_its_colors(session, method):
    rehue("convert", session, "out.gif", "--method", method)
    written = frames("out.gif")
    assert growth(session, "out.gif") < 2 and len(written) == 64
    assert delta_e(written[-1], frames(session)[-1]).max() > 10


@pytest.mark.parametrize("target", ["out.gif", "out.png", "out.webp"])
def test_every_pixel_of_a_gif_is_right(simulate, session, target):
    simulate(session, target)
    given, written = pages_of(session), pages_of(target)
    pairs = np.unique(np.stack([packed(given), packed(written)], axis=-1).view(np.uint64))  # most pixels are alike
    before, after = pairs.view(np.uint8).reshape(-1, 2, 4).swapaxes(0, 1)
    assert worst(after[:, :3], seen(before)) <= 1 and growth(session, target) < 2


def test_a_gif_with_a_palette_for_each_part_keeps_all_its_colors(copy):
    page, pages = np.zeros((64, 64, 3), np.uint8), []
    for part in range(4):
        page[16 * part :][:16] = np.random.default_rng(part).integers(0, 256, (16, 8, 3)).repeat(8, axis=1)
        pages.append(np.dstack([page, np.full((64, 64), 255, np.uint8)]))
    copy(write("in.gif", gif.encode(pages, [100] * 4, 0)), "out.gif")
    assert np.array_equal(frames("out.gif"), np.array(pages)[..., :3])


COLORS = np.array([(0, 0, 0, 0), (0, 0, 0, 255), (*RED, 255), (*GREEN, 255), (255, 255, 255, 255)], np.uint8)


@given(arrays(np.uint8, st.tuples(st.integers(1, 5), st.integers(1, 6), st.integers(1, 6)), elements=st.integers(0, 4)))
def test_any_animation_decodes_to_what_was_encoded(indices):
    pages = COLORS[indices]
    decoded = pages_of(io.BytesIO(gif.encode(pages, [50] * len(pages), 0)))
    assert np.array_equal(decoded * (decoded[..., 3:] > 0), pages)


def test_ffmpeg_too_sees_pixels_turn_transparent():
    pages = COLORS[np.random.default_rng(0).integers(0, 5, (6, 8, 8))]
    pages[0] = COLORS[2]
    write("in.gif", gif.encode(pages, [50] * 6, 0))
    decoded = np.frombuffer(ffmpeg("-i in.gif -fps_mode passthrough -pix_fmt rgba -f rawvideo -"), np.uint8)
    decoded = decoded.reshape(pages.shape)
    assert np.array_equal(decoded * (decoded[..., 3:] > 0), pages)


def test_a_reduced_palette_keeps_flat_areas_and_small_marks_and_is_as_good_as_pillow_s():
    pixels = np.dstack([photo("coffee")[:200, :200], np.full((200, 200), 255, np.uint8)])
    pixels[:40], pixels[99:101, 99:101], pixels[-1, -1] = (241, 242, 243, 255), (0, 90, 255, 255), 0
    reduced = indexed(packed(pixels))
    result, pillow = reduced.rgba[reduced.indices], Image.fromarray(pixels[..., :3]).quantize().convert("RGB")
    assert not reduced.exact and all(np.array_equal(result[at], pixels[at]) for at in ((0, 0), (99, 99), (-1, -1)))
    assert delta_e(result[..., :3], pixels[..., :3]).mean() < 1.1 * delta_e(pillow, pixels[..., :3]).mean()


@pytest.mark.parametrize(
    ("suffix", "colors", "options"),
    [
        ("png", 256, {"optimize": True}), ("png", 16, {"transparency": bytes([0, 99])}), ("gif", 256, {}),
        ("bmp", 256, {}), ("tif", 64, {"compression": "tiff_lzw"}),
        ("png", "1", {}), ("bmp", "1", {}), ("tif", "1", {}),
    ],
)  # fmt: skip
def test_a_palette_picture_stays_one(simulate, suffix, colors, options):
    image, source, target = Image.fromarray(photo("coffee")[:150, :203]), f"in.{suffix}", f"out.{suffix}"
    (image.convert("1") if colors == "1" else image.quantize(colors)).save(source, **options)
    simulate(source, target)
    given, written = read(source, "RGBA"), read(target, "RGBA")
    assert Image.open(target).mode in ("P", "1") and growth(source, target) < 1.2
    assert worst(written[..., :3], seen(given[..., :3])) <= 1 and np.array_equal(written[..., 3], given[..., 3])


def test_a_palette_picture_stays_one_with_patterns():
    Image.fromarray(photo("coffee")[:150, :200]).quantize().save("in.png")
    Image.open("in.png").convert("RGB").save("full.png")
    for name in ("in", "full"):
        rehue("convert", f"{name}.png", f"{name}-out.png", "--method", "none", "--patterns")
    assert Image.open("in-out.png").mode == "P" and not Image.open("full-out.png").getcolors(256)
    assert delta_e(read("in-out.png"), read("full-out.png")).mean() < 1


@pytest.mark.parametrize("name", ["in.jpg", "in.webp"])
def test_a_picture_that_was_compressed_hard_does_not_triple(copy, name):
    target = name.replace("in", "out")
    copy(make_picture(name, photo("coffee"), quality=40), target)
    assert growth(name, target) < 2.5 and delta_e(read(target), read(name)).mean() < 2


def test_growth_beyond_three_times_is_told(copy):
    source = make_picture("in.jpg", photo("coffee"))
    assert not copy(source, "out.jpg", size=True)
    said = copy(source, "out.bmp", size=True)
    assert f"is {growth(source, 'out.bmp'):.1f} times as large" in said
    assert "--crf" in copy(make_video("in.mp4", "-crf 45", [photo("coffee")[:200, :200]]), "out.mkv", "ffv1", size=True)


def test_a_picture_of_any_shape_is_taken_and_a_format_that_cannot_hold_it_says_so():
    page = np.tile(photo("coffee")[:, :8], (200, 1, 1))[:70_000]
    rehue("convert", make_picture("in.png", page), "out.png", "--method", "simulate")
    assert len(page) == 70_000 and worst(read("out.png"), seen(page)) <= 1
    for name in ("out.jpg", "out.gif", "out.webp"):
        assert "Use .png" in rehue("convert", "in.png", name, "--method", "none", expect=2).stderr
