"""What lies around a picture's pixels is kept and true, or named."""

import os
import struct
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import tifffile
from PIL import Image, IptcImagePlugin

from support.files import RED, box, chunk, encoded, exif, flat, heic, jpeg, png, write, xmp
from support.programs import read
from support.scenes import patches
from support.viewer import worst

DATE, CAPTION = "2022:05:04 10:11:12", b"\x1c\x02\x78\x00\x05Lake!"
IPTC = 0xED, b"Photoshop 3.0\0" + b"8BIM\x04\x04\0\0" + struct.pack(">I", len(CAPTION)) + CAPTION


def directory(order, *entries, following=0):
    table = b"".join(struct.pack(f"{order}HHII", *entry) for entry in entries)
    return struct.pack(f"{order}H", len(entries)) + table + struct.pack(f"{order}I", following)


def test_tags_survive_a_journey_through_every_format_that_holds_them(copy):
    tags = exif({271: "Maker"}, {0x9003: DATE}, place={1: "N", 2: (60.0, 10.0, 5.0)})
    for index, data in enumerate(
        [jpeg(exif=tags, xmp=xmp(), dpi=(300, 300)), heic(flat().astype("u2"), exif=tags, xmp=xmp())]
    ):
        source = write("in", data)
        for name in ("a.tif", "b.png", "c.tif", "d.webp", "e.jpg"):
            assert "Left out" not in copy(source, source := name)
            with Image.open(name) as image:
                found = image.getexif()
                assert (found[271], found.get_ifd(0x8769)[0x9003], found.get_ifd(0x8825)[2]) == (
                    "Maker",
                    DATE,
                    (60, 10, 5),
                )
                assert image.info["xmp"] == xmp()
                assert index or image.info.get("dpi", [found[282]] if name == "d.webp" else 0)[0] == pytest.approx(
                    300, abs=0.1
                )
    said = copy("e.jpg", "out.bmp")
    assert "EXIF" in said and "XMP" in said


def test_captions_comments_and_texts(copy):
    write("in.jpg", jpeg(IPTC, (0xFE, "Café".encode()), (0xE5, b"a maker's own"), (0xEB, b"JP signed")))
    assert copy("in.jpg", "out.jpg").endswith("the content credentials (C2PA).")
    assert b"a maker's own" in Path("out.jpg").read_bytes() and b"signed" not in Path("out.jpg").read_bytes()
    assert "the comment, the APP5 segment" in copy("out.jpg", "out.tif")
    copy("out.tif", "back.jpg")
    for name in ("out.jpg", "out.tif", "back.jpg"):
        assert IptcImagePlugin.getiptcinfo(Image.open(name)) == {(2, 120): b"Lake!"}
    assert "IPTC" in copy("in.jpg", "out.png") and Image.open("out.png").text == {"Comment": "Café"}
    copy("out.png", "out.gif")
    assert Image.open("out.gif").info["comment"] == "Café".encode()
    write("in.png", png(chunk(b"zTXt", b"Title\0\0" + zlib.compress(b"Lake")), color=(1, 2, 3), bits=16))
    assert not copy("in.png", "out.png") and Image.open("out.png").text == {"Title": "Lake"}
    assert "'Title'" in copy("in.png", "out.jpg")


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("name", ["out.jpg", "out.png", "out.webp", "out.tif"])
def test_a_maker_note_s_offsets_still_hold_and_the_old_thumbnail_goes(copy, order, name):
    lens = b"Prime 50mm\0\0"
    note = directory(order, (0x95, 2, len(lens), 318)) + lens
    head = (b"II*\0" if order == "<" else b"MM\0*") + struct.pack(f"{order}I", 8)
    block = (head + directory(order, (274, 4, 1, 6), (0x8769, 4, 1, 100), following=200)).ljust(100, b"\0")
    block = (block + directory(order, (0x927C, 7, len(note), 300))).ljust(200, b"\0")
    block = (block + directory(order, (513, 4, 1, 240), (514, 4, 1, 9))).ljust(240, b"\0") + b"thumbnail"
    assert not copy(write("in.jpg", jpeg(exif=b"Exif\0\0" + block.ljust(300, b"\0") + note)), name)
    with Image.open(name) as image:
        assert image.getexif().get_ifd(0x8769)[0x927C] == note and image.size == (16, 24)
        written = image.info.get("exif", Path(name).read_bytes()).removeprefix(b"Exif\0\0")
    assert written[318:330] == lens and b"thumbnail" not in written and worst(read(name), RED) <= 2


def test_what_is_kept_describes_the_output(copy):
    details = {0xA001: 65535, 0xA002: 24, 0xA003: 16, 0x9214: (6, 4, 8, 2)}
    face = '<mwg:Area area:x="0.25" area:y="0.1" area:w="0.2" area:h="0.1"/>'
    face += "<exif:PixelXDimension>24</exif:PixelXDimension>"
    tags = exif({274: 6, 282: 100.0, 283: 200.0}, details, {1: "R03"})
    copy(write("in.jpg", jpeg(exif=tags, xmp=xmp('tiff:Orientation="6"', face))), "out.jpg")
    with Image.open("out.jpg") as image:
        tags, packet = image.getexif(), ElementTree.fromstring(image.info["xmp"])
        assert image.info["dpi"] == (tags[282], tags[283]) == (200, 100) and 274 not in tags
    assert [tags.get_ifd(0x8769)[tag] for tag in details] == [1, 16, 24, (12, 6, 2, 8)]
    assert tags.get_ifd(0xA005) == {1: "R98"}
    area, width = description = packet[0][0]
    assert list(description.attrib.values()) == ["4"] and width.text == "16"
    assert list(area.attrib.values()) == ["0.9", "0.25", "0.1", "0.2"]


def test_a_motion_photo_s_claims_go_with_its_clip_and_gain_map(copy):
    packet = xmp('camera:MotionPhoto="1" hdrgm:Version="1.0"', "<container:Directory>items</container:Directory>")
    said = copy(write("in.jpg", jpeg(xmp=packet) + jpeg(xmp=packet) + box(b"ftyp", b"mp42")), "out.jpg")
    written = Image.open("out.jpg").info["xmp"]
    assert "clip" in said and "gain map" in said and ElementTree.fromstring(written)[0][0].attrib
    assert not any(word in written for word in (b"Motion", b"hdrgm", b"Directory"))


def test_no_malformed_or_oversized_extra_stops_a_picture(copy):
    head = b"Exif\0\0II*\0\x08\0\0\0"
    odd_types = head + directory("<", (274, 2, 2, 54), (282, 2, 3, 0x3237), (0x9003, 3, 1, 5), (0x8825, 4, 1, 9999))
    tifffile.imwrite(
        "odd.tif", flat(), extratags=[(274, "s", 0, "up"), (700, "H", 2, (1, 2)), (34377, "B", 5, b"wrong")]
    )
    for data, named in [
        (jpeg((0xE1, odd_types)), "EXIF"),
        (jpeg((0xE1, b"Exif\0\0nonsense")), "EXIF"),
        (jpeg((0xE0, b"JFIF\0"), (0xE2, b"MPF\0II"), (0xE2, b"ICC_PROFILE\0")), "profile"),
        (jpeg((0xED, IPTC[1][:-3])), "IPTC"),
        (jpeg(xmp=xmp('camera:MotionPhoto="1"')[:-9]), "XMP"),
        (png(chunk(b"tEXt", b"Title\0Lake")[:-1] + b"!"), "tEXt"),
        (png(chunk(b"pHYs", b"\1"), chunk(b"zTXt", b"a\0\0b"), chunk(b"tRNS", b"\0")), "pHYs"),
        (encoded("WEBP", lossless=True, exif=b"nonsense"), "EXIF"),
        (encoded("AVIF", quality=100, exif=exif({271: "Maker"})).replace(b"MM\0*", b"none"), "EXIF"),
        (Path("odd.tif").read_bytes(), "IPTC"),
    ]:
        for name in ("out.jpg", "out.png", "out.tif", "out.webp"):
            assert named in copy(write("in", data), name) and worst(read(name), RED) <= 3
    large = encoded("WEBP", exif=exif({270: "x" * 70_000, 271: "Maker"}), xmp=xmp(children="x" * 70_000))
    said = copy(write("in", large), "out.jpg")
    assert "EXIF data that is too large, XMP" in said and dict(Image.open("out.jpg").getexif()) == {271: "Maker"}


def test_each_page_of_a_tiff_keeps_its_own_tags_and_a_thumbnail_is_no_page(copy):
    with tifffile.TiffWriter("in.tif") as file:
        file.write(flat()[:4, :6], subfiletype=1, metadata=None)
        for name, dpi in (("first", 600), ("second", 200)):
            file.write(flat(dtype="u2"), description=name, resolution=(dpi, dpi), metadata=None)
    copy("in.tif", "out.tif")
    with tifffile.TiffFile("out.tif") as file:
        found = [(page.description, page.resolution, page.shape) for page in file.pages]
    assert found == [("first", (600, 600), (16, 24, 3)), ("second", (200, 200), (16, 24, 3))]


def test_a_pixel_s_shape(copy):
    source = write("in.png", png(chunk(b"pHYs", struct.pack(">IIB", 1, 2, 0))))
    assert "square" in copy(source, "out.webp") and Image.open("out.webp").size == (48, 16)
    for name in ("a.jpg", "b.tif", "c.png", "d.bmp"):
        copy(source, source := name)
    across, down = Image.open("d.bmp").info["dpi"]
    assert down / across == pytest.approx(2, rel=0.01) and Image.open("c.png").info["aspect"] == (1, 2)


@pytest.mark.parametrize(("repeats", "plays"), [(None, 1), (0, 0), (2, 3)])
def test_an_animation_plays_as_often_in_every_format(copy, repeats, plays):
    later = [Image.fromarray(flat((0, 0, blue))) for blue in (50, 250)]
    write(
        "in.gif", encoded("GIF", save_all=True, append_images=later, duration=[0, 30, 200], loop=repeats, comment="Hi")
    )
    for source, name, loop in (
        ("in.gif", "a.webp", plays),
        ("a.webp", "b.png", plays),
        ("b.png", "c.gif", repeats),
        ("in.gif", "d.gif", repeats),
    ):
        copy(source, name)
        with Image.open(name) as image:
            assert image.info.get("loop") == loop and (name != "d.gif" or image.info["comment"] == b"Hi")
            assert [(image.seek(index), image.load(), image.info["duration"])[2] for index in range(3)] == [
                100,
                30,
                200,
            ]
    assert ("looping" in copy("in.gif", "out.mp4")) == (plays != 1)


def test_the_still_of_an_animated_png_is_no_frame_of_it(copy):
    later = [Image.fromarray(flat((0, 0, blue))) for blue in (50, 250)]
    write("in.png", encoded("PNG", save_all=True, append_images=later, default_image=True, duration=100))
    assert "still" in copy("in.png", "out.webp")
    assert Image.open("out.webp").n_frames == 2 and worst(read("out.webp"), (0, 0, 50)) == 0


def test_an_avif_that_plays_once_and_rests_for_an_hour(copy):
    later = [Image.fromarray(flat((0, 0, 250)))]
    data = encoded("AVIF", save_all=True, append_images=later, duration=[50, 3_600_000])
    at = data.index(b"elst") + 7  # the flag that repeats the edit list
    copy(write("in.avif", data[:at] + b"\0" + data[at + 1 :]), "out.gif")
    assert "loop" not in Image.open("out.gif").info
    copy(write("in.avif", data), "out.png")
    assert Image.open("out.png").info["loop"] == 0


def test_an_avif_s_crop(copy):
    data = bytearray(encoded("AVIF", patches(), quality=100, subsampling="4:4:4", icc_profile=bytes(28)))
    at = data.index(b"colrprof")
    data[at : at + 36] = b"clap" + struct.pack(">8i", 64, 1, 48, 1, -32, 1, 24, 1)
    links = data.index(b"ipma") + 15
    data[links : links + data[links - 1]] = bytes(
        each | 0x80 * (each == 4) for each in data[links : links + data[links - 1]]
    )
    copy(write("in.avif", data), "out.png")
    assert worst(read("out.png"), patches()[48:, :64]) <= 3


def test_the_file_s_date_is_kept(copy):
    os.utime(write("in.png", png()), (0, 1_651_665_600))
    copy("in.png", "out.jpg")
    assert Path("out.jpg").stat().st_mtime == 1_651_665_600


def test_a_phone_s_heic_of_tiles_is_set_upright_once(copy):
    picture = patches(192, 128) * np.uint16(257)
    data = heic(picture, exif=exif({274: 6, 271: "Maker"}), tile_size=64)
    assert b"grid" in data and b"irot" in data
    copy(write("in.heic", data), "out.tif")
    result = tifffile.imread("out.tif")
    assert np.median(np.abs(result / 257 - np.rot90(picture, -1) / 257)) < 1 and result.dtype == np.uint16
    assert Image.open("out.tif").getexif().get(274) is None and Image.open("out.tif").getexif()[271] == "Maker"


def test_a_maker_s_own_data_around_a_picture_is_named(copy):
    for data, named in [
        (png() + b"SEFT", "data at the end of the file"),
        (encoded("GIF") + b"SEFT", "data at the end of the file"),
        (encoded("WEBP") + b"PSAI\2\0\0\0ab", "'PSAI'"),
        (encoded("AVIF") + box(b"sefd", b"Samsung"), "'sefd'"),
    ]:
        assert named in copy(write("in", data), "out.png")
