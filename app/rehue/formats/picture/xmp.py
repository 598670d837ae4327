"""Updates an XMP packet to describe the output. One that makes no claim about the pixels is left as it is."""

import re
from typing import Any
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from rehue.formats.picture.orientation import TRANSPOSING, upright_point
from rehue.frames import Size

# Each is matched against a property's namespace and name, joined.
STALE = re.compile(
    r"/hdr-gain-map/|/HDRGainMap/|/photos/1.0/container/|/photos/dd/1.0/|/camera/(MotionPhoto|MicroVideo)"
    r"|/tiff/1.0/(Orientation|WhitePoint|PrimaryChrom|Transfer)|/exif/1.0/(ColorSpace|Gamma)"
    r"|/photoshop/1.0/(ICCProfile|ColorMode)|/xap/1.0/Thumbnails|/xmp/note/HasExtendedXMP|purl.org/dc/.*/format$"
)
SIDES = re.compile(r"/tiff/1.0/ImageWidth|PixelXDimension"), re.compile(r"/tiff/1.0/ImageLength|PixelYDimension")
AREA, DIMENSIONS = "http://ns.adobe.com/xmp/sType/Area#", "http://ns.adobe.com/xap/1.0/sType/Dimensions#"
LARGEST_PACKET = 2**24


def orientation_of(packet: bytes) -> int:
    match = re.search(rb"tiff:Orientation(?:=[\"']|>)(\d)", packet)
    return int(match[1]) if match else 1


def updated(packet: bytes, size: Size, orientation: int, lost: list[str]) -> bytes:
    if not packet:
        return packet
    try:
        if b"<!DOCTYPE" in packet or len(packet) > LARGEST_PACKET:
            raise ValueError
        document: Any = minidom.parseString(packet.strip(b"\0 \r\n"))
        before = document.toxml()
        for element in document.getElementsByTagName("*"):
            _update_element(element, size, orientation)
        after = document.toxml()
    except (ExpatError, ValueError, LookupError, RecursionError):
        if re.search(rb"Orientation|MotionPhoto|MicroVideo|hdrgm", packet):  # these would mislead, and cannot be cut
            lost.append("malformed XMP data")
            return b""
        return packet
    return packet if after == before else after.removeprefix('<?xml version="1.0" ?>').encode()


def _update_element(element: Any, size: Size, orientation: int) -> None:
    """RDF lets a property be an attribute or a child."""
    texts = {}
    for node in [*element.attributes.values(), *(child for child in element.childNodes if child.localName)]:
        name, is_attribute = f"{node.namespaceURI}{node.localName}", isinstance(node, minidom.Attr)
        if STALE.search(node.value if node.prefix == "xmlns" else name):
            (element.removeAttributeNode if is_attribute else element.removeChild)(node)
        elif text := node if is_attribute else node.firstChild:
            texts[name] = text
    for name, text in texts.items():
        for pattern, side in zip(SIDES, size, strict=True):
            if pattern.search(name):
                text.nodeValue = str(side)
    # The regions of faces refer to the picture as it was stored.
    if orientation > 1 and (x := texts.get(AREA + "x")) and (y := texts.get(AREA + "y")):
        point = upright_point(float(x.nodeValue or ""), float(y.nodeValue or ""), (1, 1), orientation)
        x.nodeValue, y.nodeValue = (f"{each:.6g}" for each in point)
    for namespace in (AREA, DIMENSIONS) if orientation in TRANSPOSING else ():
        if (width := texts.get(namespace + "w")) and (height := texts.get(namespace + "h")):
            width.nodeValue, height.nodeValue = height.nodeValue, width.nodeValue
