"""Each way to declare color or transparency. The right values come from colour-science."""

import struct
import zlib

import colour
import numpy as np
import pytest
import tifffile
from PIL import Image

from support.files import RED, chunk, display_p3, encoded, exif, flat, heic, jpeg, png, write
from support.programs import ffmpeg, frames, make_video, read, streams
from support.viewer import worst


def in_srgb(space, gamma=None, color=RED):
    signal = np.divide(color, 255)
    linear = signal**gamma if gamma else colour.cctf_decoding(signal)
    return 255 * colour.cctf_encoding(np.clip(colour.RGB_to_RGB(linear, space, "sRGB", "Bradford"), 0, 1))


P3, ADOBE, LINEAR = in_srgb("Display P3"), in_srgb("Adobe RGB (1998)", 563 / 256), in_srgb("sRGB", 1)
P3_POINTS = 0.3127, 0.329, 0.68, 0.32, 0.265, 0.69, 0.15, 0.06
P3_CHUNK = chunk(b"cHRM", struct.pack(">8I", *(round(each * 1e5) for each in P3_POINTS)))
LINEAR_CHUNK, PROFILE_CHUNK = (
    chunk(b"gAMA", (10**5).to_bytes(4)),
    chunk(b"iCCP", b"P3\0\0" + zlib.compress(display_p3())),
)


def bmp(space, endpoints=bytes(48), profile=b""):
    pixels = flat()[..., ::-1].tobytes()
    header = struct.pack(
        "<IiiHHI36x4s48s4xII4x", 124, 24, 16, 1, 24, 0, space, endpoints, 124 + len(pixels), len(profile)
    )
    return b"BM" + struct.pack("<I4xI", 138 + len(pixels), 138) + header + pixels + profile


def calibrated(space, gamma):
    xyz = colour.RGB_COLOURSPACES[space].matrix_RGB_to_XYZ.T.ravel()
    return struct.pack("<9i3I", *(round(each * 2**30) for each in xyz), *[round(gamma * 2**16)] * 3)


def gif_with_profile():
    data, profile = encoded("GIF"), display_p3()
    parts = (profile[at : at + 255] for at in range(0, len(profile), 255))
    return data[:-1] + b"!\xff\x0bICCRGBG1012" + b"".join(bytes([len(each)]) + each for each in parts) + b"\0;"


def avif_with_codes(primaries, transfer):
    data = encoded("AVIF", quality=100, subsampling="4:4:4")
    at = data.index(b"nclx") + 4
    return data[:at] + struct.pack(">HH", primaries, transfer) + data[at + 4 :]


DECLARED = {
    "cICP": (lambda: png(chunk(b"cICP", bytes([12, 13, 0, 1]))), P3),
    "cICP, 16 bits": (
        lambda: png(chunk(b"cICP", bytes([9, 13, 0, 1])), color=np.multiply(RED, 257), bits=16),
        in_srgb("ITU-R BT.2020"),
    ),
    "cICP, narrow range": (lambda: png(chunk(b"cICP", bytes([1, 13, 0, 0]))), np.subtract(RED, 16) * 255 / 219),
    "cICP before iCCP": (lambda: png(PROFILE_CHUNK, chunk(b"cICP", bytes([1, 8, 0, 1]))), LINEAR),
    "unknown cICP": (lambda: png(chunk(b"cICP", bytes([99, 99, 0, 1])), PROFILE_CHUNK), P3),
    "iCCP before gAMA": (lambda: png(LINEAR_CHUNK, PROFILE_CHUNK), P3),
    "sRGB before gAMA": (lambda: png(LINEAR_CHUNK, P3_CHUNK, chunk(b"sRGB", b"\0")), RED),
    "gAMA": (lambda: png(LINEAR_CHUNK), LINEAR),
    "gAMA, gray": (lambda: png(LINEAR_CHUNK, color=[60]), LINEAR[1]),
    "gAMA of sRGB": (lambda: png(chunk(b"gAMA", (45455).to_bytes(4)), color=(9, 20, 40)), (9, 20, 40)),
    "cHRM": (lambda: png(P3_CHUNK), P3),
    "cHRM and gAMA": (lambda: png(P3_CHUNK, LINEAR_CHUNK), in_srgb("Display P3", 1)),
    "impossible cHRM": (lambda: png(chunk(b"cHRM", bytes(32))), RED),
    "a camera's Adobe RGB": (lambda: jpeg(exif=exif({}, {0xA001: 65535}, {1: "R03"})), ADOBE),
    "a profile before EXIF": (lambda: jpeg(exif=exif({}, {0xA001: 65535}, {1: "R03"}), icc_profile=display_p3()), P3),
    "JPEG without YCbCr": (lambda: encoded("JPEG", keep_rgb=True, quality=98), RED),
    "TIFF's primaries": (lambda: encoded("TIFF", tiffinfo={318: P3_POINTS[:2], 319: P3_POINTS[2:]}), P3),
    "TIFF's curve": (lambda: encoded("TIFF", tiffinfo={301: tuple(range(0, 65536, 257))}), LINEAR),
    "TIFF's profile": (lambda: encoded("TIFF", icc_profile=display_p3()), P3),
    "WebP's profile": (lambda: encoded("WEBP", lossless=True, icc_profile=display_p3()), P3),
    "BMP's profile": (lambda: bmp(b"DEBM", profile=display_p3()), P3),
    "BMP's primaries": (lambda: bmp(bytes(4), calibrated("Adobe RGB (1998)", 563 / 256)), ADOBE),
    "GIF's profile": (gif_with_profile, P3),
    "AVIF's codes": (lambda: avif_with_codes(12, 13), P3),
    "HEIC's profile": (lambda: heic(flat(), icc_profile=display_p3()), P3),
    "HEIC's codes, 10 bits": (
        lambda: heic(flat().astype("u2") * 257, color_primaries=12, transfer_characteristics=13),
        P3,
    ),
}


def test_pictures(copy):
    errors = {}
    for name, (build, expected) in DECLARED.items():
        copy(write("in", build()), "out.bmp")
        errors[name] = worst(read("out.bmp"), expected)
    assert not {name: error for name, error in errors.items() if error > 2}


def test_hdr_pictures_are_tone_mapped(copy):
    level = round(255 * colour.models.eotf_inverse_ST2084(203 * 0.18))
    deep = flat([level * 257] * 3, "u2")
    for data in (png(chunk(b"cICP", bytes([9, 16, 0, 1])), color=[level] * 3), heic(deep, transfer_characteristics=16)):
        assert "tone-mapped" in copy(write("in", data), "out.bmp")
        assert worst(read("out.bmp"), 255 * colour.cctf_encoding(0.18)) <= 2


@pytest.mark.parametrize(("bits", "color"), [(1, [1]), (2, [1]), (4, [7]), (8, [9]), (8, RED), (16, (1, 2, 300))])
def test_png_s_transparent_color_at_every_depth(copy, bits, color):
    for key, alpha in ((color, 0), ([0] * len(color), 255)):
        copy(write("in.png", png(chunk(b"tRNS", np.array(key, ">u2").tobytes()), color=color, bits=bits)), "out.webp")
        assert worst(read("out.webp", "RGBA")[..., 3], alpha) == 0


def test_tiff_s_samples_in_every_layout(copy):
    rgba = np.random.default_rng(0).integers(0, 65536, (20, 40, 4), np.uint16)
    rgba[..., 3] |= 0x8000
    rgb, gray, gray_alpha = rgba[..., :3], rgba[..., :1], rgba[..., [0, 0, 0, 3]]
    premultiplied = np.dstack([np.rint(rgb * (rgba[..., 3:] / 65535)), rgba[..., 3]]).astype("u2")
    packed = {"compression": "zlib", "predictor": True}
    for samples, options, expected in [
        (rgb, {"byteorder": ">", **packed}, rgb),
        (rgb, {"bigtiff": True, "tile": (16, 16), **packed}, rgb),
        (rgb.transpose(2, 0, 1), {"planarconfig": "separate", "rowsperstrip": 7, **packed}, rgb),
        (premultiplied, {"extrasamples": [1]}, rgba),
        (rgba, {"extrasamples": [0]}, rgb),
        (rgba[..., [0, 3]], {"photometric": "minisblack", "extrasamples": [2]}, gray_alpha),
        (~gray[..., 0], {"photometric": "miniswhite"}, gray),
        (gray[..., 0] * np.uint32(65537), {"photometric": "minisblack"}, gray),
        (rgb / np.float32(65535), {"extratags": [(341, "f", 3, (1, 1, 1))], "compression": "zlib"}, rgb),
    ]:
        tifffile.imwrite("in.tif", samples, **{"photometric": "rgb"} | options)
        copy("in.tif", "out.tif")
        result = np.atleast_3d(tifffile.imread("out.tif"))
        assert result.shape == expected.shape and worst(result, expected) <= 2, options


def test_tiff_s_other_color_models(copy):
    tifffile.imwrite("in.tif", flat((55, 195, 215, 0, 99)), photometric="separated", extrasamples=[2])
    copy("in.tif", "out.png")
    assert worst(read("out.png", "RGBA"), (*RED, 99)) == 0
    d50 = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"]["D50"]
    lab = colour.XYZ_to_Lab(colour.sRGB_to_XYZ(np.divide(RED, 255), d50, "Bradford"), d50)
    for bits in (8, 16):
        tifffile.imwrite(
            "in.tif", flat(np.rint(lab * [2.55, 1, 1] * 2 ** (bits - 8)), f"u{bits // 8}"), photometric="cielab"
        )
        copy("in.tif", "out.png")
        assert worst(read("out.png"), RED) <= 3
    Image.fromarray(flat()[..., 0] / np.float32(255)).save("in.tif", compression="tiff_lzw", tiffinfo={317: 3})
    copy("in.tif", "out.bmp")
    assert worst(read("out.bmp"), RED[0]) == 0


@pytest.mark.parametrize(
    ("tags", "expected"),
    [("-color_primaries smpte432 -color_trc iec61966-2-1", P3), ("-color_primaries bt709 -color_trc linear", LINEAR)],
)
def test_video_s_primaries_and_curves(copy, tags, expected):
    source = make_video("in.mp4", f"-pix_fmt yuv420p -qp 0 -colorspace smpte170m {tags}", [flat()])
    assert "converted to BT.709" in copy(source, "out.mp4")
    assert worst(frames("out.mp4"), expected) <= 4 and streams("out.mp4", "video")[0]["color_primaries"] == "bt709"


def test_video_in_ycgco(copy):
    red, green, blue = RED
    codes = (red + 2 * green + blue) // 4, 128 + (2 * green - red - blue) // 4, 128 + (red - blue) // 2
    options = "-f rawvideo -pix_fmt yuv444p -s 24x16 -i - -colorspace ycgco -color_range pc -c:v ffv1 in.mkv"
    ffmpeg(options, feed=flat(codes).transpose(2, 0, 1).tobytes())
    copy("in.mkv", "out.mp4")
    assert worst(frames("out.mp4"), RED) <= 4


def test_transparency_that_begins_after_the_first_frame(copy):
    pages = np.array([flat((*RED, 255)), flat((*RED, 0))])
    ffmpeg("-f rawvideo -pix_fmt rgba -s 24x16 -i - -c:v qtrle in.mov", feed=pages.tobytes())
    indexed = [Image.fromarray(np.tile(np.uint8(np.arange(24) < edge), (16, 1))) for edge in (0, 9)]
    for page in indexed:
        page.putpalette(bytes([*RED, 0, 0, 0]))
    indexed[0].save("in.gif", save_all=True, append_images=indexed[1:], transparency=1, disposal=2, optimize=False)
    for source in ("in.mov", "in.gif"):
        copy(source, "out.mkv", "ffv1")
        assert ffmpeg("-i out.mkv -fps_mode passthrough -pix_fmt rgba -f rawvideo -")[3 :: 4 * 24 * 16] == b"\xff\0"
