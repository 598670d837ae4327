"""Recognizes the kinds of file that Rehue does not read, to name them and say what to do instead."""

import re
from pathlib import Path

from rehue.errors import RehueError

EXPORT = "Export it as PNG, TIFF or JPEG first."
PAGES = "Export its pages as pictures, or read it under Rehue's overlay."
RAW = "a camera raw file", "Develop it in a photo program, and export it as JPEG or TIFF."
# Most raw files begin as any TIFF does.
RAW_SUFFIXES = (
    ".3fr .arw .cr2 .cr3 .crw .dcr .dng .erf .fff .gpr .iiq .kdc .mef .mos .nef .nrw .orf .pef .raf .rw2 .rwl .sr2 "
    ".srf .srw .x3f"
)
MARKUP = rb"(\xef\xbb\xbf)?\s*(?=<).*?(?i:%s)"
SIGNATURES = {
    rb"(?![\x00\x1a]|RIFF).{0,1024}%PDF-\d": ("a PDF document", PAGES),
    rb"%!|\xc5\xd0\xd3\xc6": ("a PostScript or EPS drawing", EXPORT),
    MARKUP % rb"<html|<!doctype html": ("an HTML page", PAGES),
    MARKUP % rb"<svg|<!doctype svg": ("an SVG drawing", EXPORT),
    rb"PK\x03\x04.*(word/|ppt/|xl/|Content_Types|opendocument)|\xd0\xcf\x11\xe0|\{\\rtf": ("an office document", PAGES),
    rb"PK\x03\x04.*epub|AT&TFORM": ("an EPUB or DjVu book", PAGES),
    rb"PK\x03\x04.*(krita|openraster)": ("a Krita or OpenRaster drawing", EXPORT),
    rb"PK\x03\x04|Rar!|7z\xbc\xaf|\x1f\x8b\x08|.{257}ustar": ("a ZIP or other archive", "Unpack it first."),
    rb"8BPS": ("a Photoshop (PSD) document", EXPORT),
    rb"gimp xcf": ("a GIMP (XCF) document", EXPORT),
    rb"\x01\0\0\0.{36} EMF|\xd7\xcd\xc6\x9a": ("a Windows metafile (EMF or WMF)", EXPORT),
    rb"RIFF....CDR|AC10\d\d|\s*0\s+SECTION": ("a CorelDRAW or CAD drawing", EXPORT),
    rb"\xff\x0a|\0\0\0\x0cJXL ": ("a JPEG XL picture", EXPORT),
    rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  ": ("a JPEG 2000 picture", EXPORT),
    rb"II\xbc": ("a JPEG XR picture", EXPORT),
    rb"v/1\x01": ("an OpenEXR picture", EXPORT),
    rb"#\?(RADIANCE|RGBE)": ("a Radiance HDR picture", EXPORT),
    rb"\0\0[\x01\x02]\0[^\0]\0...\0|icns": ("an icon (ICO or ICNS)", EXPORT),
    rb"P[1-7Ff]\s+[#\dW]": ("a Netpbm (PPM, PGM or PBM) picture", EXPORT),
    rb"qoif": ("a QOI picture", EXPORT),
    rb"DDS \x7c": ("a DDS texture", EXPORT),
    rb".{128}DICM": ("a DICOM scan", EXPORT),
    rb"\x89PNG.{8}CgBI": ("an iOS app's private kind of PNG", EXPORT),
    rb"II\*\0....CR|....ftypcrx |II.{4}HEAPCCDR|FUJIFILMCCD|IIR[OS]|MMOR|IIU\0|\0MRM|FOVb": RAW,
    rb"(\xef\xbb\xbf)?#EXTM3U|ffconcat": ("a playlist, not a video", "Give the files that it lists."),
}
SUFFIXES = dict.fromkeys(RAW_SUFFIXES.split(), RAW) | {
    ".tga": ("a Targa (TGA) picture", EXPORT),
    ".pcx": ("a PCX picture", EXPORT),
    ".svgz": ("an SVG drawing", EXPORT),
    **dict.fromkeys((".braw", ".r3d", ".crm"), ("a camera's raw video", "Export it as ProRes or H.264 first.")),
}


class UnsupportedError(RehueError):
    """The file may well be sound, but it is of a kind that Rehue does not read."""

    def __init__(self, path: Path, kind: str, advice: str = EXPORT):
        super().__init__(f"{path} is {kind}, which Rehue does not read. {advice}")
        self.kind = kind


def refuse_unsupported(path: Path, head: bytes) -> None:
    if path.suffix.lower() in SUFFIXES:
        raise UnsupportedError(path, *SUFFIXES[path.suffix.lower()])
    for signature, words in SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            raise UnsupportedError(path, *words)
