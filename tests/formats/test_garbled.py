"""Whatever Rehue parses itself gives a clear error or a warning when it is cut or garbled, in bounded memory."""

import io
import struct
import tracemalloc
import zlib
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from unittest.mock import Mock

import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from rehue.errors import RehueError, quietly
from rehue.formats.identify import identify
from rehue.formats.picture.reader import read_picture
from rehue.formats.picture.writer import write_picture
from rehue.formats.video.quicktime import add_tags
from rehue.formats.video.structure import is_complete, vendor_boxes
from support.files import box, chunk, display_p3, encoded, exif, flat, heic, jpeg, png, write, xmp

TAGS = exif(
    {271: "Maker", 274: 6, 282: 72.0, 283: 96.0}, {0x927C: b"a maker note", 0x9214: (3, 4)}, {1: "R03"}, {1: "N"}
)
PACKET = xmp('tiff:Orientation="6"', '<mwg:Area area:x="0.2" area:y="0.1"/>')
EXTRAS = {"exif": TAGS, "xmp": PACKET}
ANIMATION = {"save_all": True, "append_images": [Image.new("RGB", (24, 16))], "loop": 2, "duration": 50}
TEXTS = chunk(b"zTXt", b"Title\0\0" + zlib.compress(b"Lake")), chunk(b"iTXt", b"XML:com.adobe.xmp" + bytes(5) + PACKET)
BUILDERS = {
    "JPEG": lambda: jpeg((0xED, b"Photoshop 3.0\x008BIM\4\4\0\0\0\0\0\2ab"), icc_profile=display_p3(), **EXTRAS),
    "progressive JPEG": lambda: jpeg(progressive=True)[:-2],
    "PNG": lambda: png(*TEXTS, chunk(b"eXIf", TAGS[6:]), chunk(b"gAMA", b"\0\1\0\0"), color=(1, 2, 3), bits=16),
    "animated PNG": lambda: encoded("PNG", **ANIMATION),
    "GIF": lambda: encoded("GIF", comment="Hi", **ANIMATION),
    "BMP": lambda: encoded("BMP", flat()[:2, :2]),
    "TIFF": lambda: encoded("TIFF", flat()[:2, :2], exif=TAGS),
    "deep TIFF": lambda: encoded("TIFF", flat(dtype="u2")[..., 0], compression="tiff_lzw", tiffinfo={317: 2}),
    "tiled TIFF": lambda: tiff(flat(dtype="u2"), tile=(16, 16), compression="zlib", predictor=True),
    "planar TIFF": lambda: tiff(flat(dtype="f4")[:3, :2], planarconfig="separate", bigtiff=True),
    "WebP": lambda: encoded("WEBP", **EXTRAS, **ANIMATION),
    "AVIF": lambda: encoded("AVIF", **EXTRAS),
    "animated AVIF": lambda: encoded("AVIF", **ANIMATION),
    "HEIC": lambda: heic(flat(), **EXTRAS),
}
PLACES = st.integers(0, 2**16)
GARBLINGS = st.lists(
    st.tuples(PLACES, st.sampled_from([b"\0" * 4, b"\xff" * 4]) | st.binary(min_size=1, max_size=2)), max_size=5
)


def tiff(samples, **options):
    tifffile.imwrite(buffer := io.BytesIO(), samples, photometric="rgb", **options)
    return buffer.getvalue()


@cache
def sample(name):
    return BUILDERS[name]()


def spoiled(whole, garblings, cut):
    data = bytearray(whole)
    for place, garbage in garblings:
        data[place % len(whole) : place % len(whole) + len(garbage)] = garbage
    return data if cut is None else data[: cut % len(whole)]


@pytest.fixture(autouse=True)
def small_limit(monkeypatch):
    """A garbled size may be valid and large."""
    monkeypatch.setattr("rehue.formats.limits.MAX_PIXELS", 100_000)


@contextmanager
def bounded_memory():
    """Around Rehue's code alone, since tracing slows Hypothesis down severalfold."""
    tracemalloc.start()
    try:
        yield
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 100e6


@pytest.mark.parametrize("name", BUILDERS)
@given(GARBLINGS, st.none() | st.none() | PLACES, st.sampled_from(["JPEG", "PNG", "TIFF", "WEBP", "GIF", "BMP"]))
def test_pictures(name, garblings, cut, format):
    path = write("in", spoiled(sample(name), garblings, cut))
    with bounded_memory(), suppress(RehueError):
        source = identify(path)
        if source.format not in ("VIDEO", None):
            write_picture(read_picture(source, quietly), Path("out"), format, quietly)
            Image.open("out", formats=[format]).load()


def with_tag(data, tag, type, count, value):
    """In a little-endian TIFF, in place of what the tag held."""
    at = next(at for at in range(10, len(data), 12) if data[at : at + 2] == tag.to_bytes(2, "little"))
    return data[:at] + struct.pack("<HHII", tag, type, count, value) + data[at + 12 :]


@pytest.mark.parametrize(
    ("build", "named"),
    [
        (lambda: with_tag(tiff(flat(dtype="u2")), 256, 4, 1, 0), "layout"),
        (lambda: with_tag(tiff(flat(dtype="u2")), 273, 11, 1, 0x7FC00000), "layout"),
        (lambda: with_tag(tiff(flat(dtype="u2")), 277, 3, 1, 1), "too few channels"),
        (lambda: with_tag(tiff(flat()), 279, 3, 2, 1), "cut short"),
        (lambda: with_tag(sample("tiled TIFF"), 322, 4, 1, 2**32 - 1), "layout"),
        (lambda: with_tag(tiff(flat(dtype="f4")), 258, 3, 1, 8), "rare kind"),
        (lambda: sample("GIF")[:-1] + b",\0\0\0\0\xff\xff\xff\xff\0\2\0;", "too large"),
    ],
)
def test_rare_garblings(build, named):
    path = write("in", build())
    with bounded_memory(), pytest.raises(RehueError, match=named):
        read_picture(identify(path), quietly)


@pytest.mark.parametrize("bug", [TypeError, ValueError, IndexError, KeyError, ZeroDivisionError])
@pytest.mark.parametrize("place", ["png._AncillaryChunks.finish", "reader.upright", "reader._applied"])
def test_a_bug_is_not_blamed_on_the_file(monkeypatch, bug, place):
    monkeypatch.setattr(f"rehue.formats.picture.{place}", Mock(side_effect=bug))
    with pytest.raises(bug) as raised:
        read_picture(identify(write("ok.png", png())), quietly)
    assert raised.type is bug


@pytest.mark.parametrize(
    "whole",
    [
        box(b"ftyp", b"isom") + box(b"moov", box(b"trak", box(b"udta", box(b"name", b"a")))) + box(b"mdat", bytes(9)),
        b"RIFF\x1c\0\0\0AVI LIST\x10\0\0\0hdrlLIST\4\0\0\0strl",
        b"\x1aE\xdf\xa3\x81\0\x18S\x80g\x01" + (9).to_bytes(7) + bytes(9),
    ],
    ids=["MP4", "AVI", "Matroska"],
)
@given(garblings=GARBLINGS, cut=PLACES)
def test_a_video_s_structure(whole, garblings, cut):
    assert is_complete(write("in", whole)) and not list(vendor_boxes(Path("in")))
    assert not is_complete(write("in", whole[: 4 + cut % (len(whole) - 4)]))
    garbled = write("in", spoiled(whole, garblings, None))
    with bounded_memory():
        assert is_complete(garbled) in (True, False) and all(name.isprintable() for name in vendor_boxes(garbled))


@given(GARBLINGS, st.none() | PLACES)
def test_a_movie_s_keys(garblings, cut):
    keys = box(b"keys", struct.pack(">Q", 1) + box(b"mdta", b"key"))
    values = box(b"ilst", box(b"\0\0\0\1", box(b"data", b"1")))
    movie = box(b"ftyp", b"qt  ") + box(b"moov", box(b"meta", keys + values))
    with bounded_memory():
        add_tags(write("out", box(b"moov", bytes(8))), {"key": "1"}, write("in", spoiled(movie, garblings, cut)))
    assert b"mdtakey" in Path("out").read_bytes()
