"""What FFmpeg does not tell of a file's structure: whether all of it is there, and which parts it passed over."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from rehue.formats.boxes import box_at, boxes, chunks, unknown_boxes
from rehue.formats.video.quicktime import XMP_UUID

EBML, SEGMENT = b"\x1aE\xdf\xa3", b"\x18S\x80g"
IN_FILE = b"ftyp,moov,mdat,moof,mfra,sidx,ssix,styp,prft,pdin,pnot,PICT"
IN_MOVIE = b"mvhd,trak,mvex,udta,meta,iods"
IN_TRACK = b"tkhd,tref,trgr,edts,mdia,udta,meta,tapt,load,txas"
IN_TRACKS_USER_DATA = b"name,titl,meta,hnti,hinf,tsel,kind"
IN_AVI = b"hdrl,INFO,movi,idx1,indx,avih,strl,odml,strh,strf,strn,vprp,ISMP"


def is_complete(path: Path) -> bool:
    """True if the file declares its own size, and has it."""
    data, at = _mapped(path), 0
    if data[:4] == EBML:
        segment = _end_of_element(data, 0)
        return data[segment : segment + 4] == SEGMENT and _end_of_element(data, segment) <= len(data)
    if bytes(data[:4]) == b"RIFF":
        while bytes(data[at : at + 4]) == b"RIFF":
            at += 8 + int.from_bytes(data[at + 4 : at + 8], "little")
        return at <= len(data)
    whole = False
    for kind, content in boxes(data):
        if kind == b"moof":  # nothing tells how many fragments follow
            return False
        size, header = int.from_bytes(data[at : at + 4]), 8
        if size == 1:
            size, header = int.from_bytes(data[at + 8 : at + 16]), 16
        if kind == b"mdat":
            whole = size == header + len(content)
        at += size
    return whole


def vendor_boxes(path: Path) -> Iterator[str]:
    """All but those in a movie's user data, which FFmpeg can list."""
    data = _mapped(path)
    if bytes(data[:4]) == b"RIFF":
        form = next(chunks(data))[1]
        header = next((content for kind, content in chunks(form) if kind == b"hdrl"), form[:0])
        for level in (form, header, *(content for kind, content in chunks(header) if kind == b"strl")):
            yield from unknown_boxes(chunks(level), IN_AVI)
        return
    movie = box_at(data, b"moov")
    levels = [(data, IN_FILE), (movie, IN_MOVIE)] if movie else []
    for track in (content for kind, content in boxes(movie) if kind == b"trak"):
        levels += [(track, IN_TRACK), (box_at(track, b"udta"), IN_TRACKS_USER_DATA)]
    for level, known in levels:
        yield from unknown_boxes((box for box in boxes(level) if box[1][:16] != XMP_UUID), known)
    yield from unknown_boxes((box for box in boxes(box_at(movie, b"udta")) if box[0] == b"uuid"), b"")


def _mapped(path: Path) -> memoryview:
    return np.memmap(path, mode="r").data


def _end_of_element(data: memoryview, at: int) -> int:
    """Of one with a 4-byte ID. Its size has as many bytes as leading zeros, plus one; all ones mean unknown."""
    length = 9 - int.from_bytes(data[at + 4 : at + 5]).bit_length()
    start, unknown = at + 4 + length, 2 ** (7 * length) - 1
    size = int.from_bytes(data[at + 4 : start]) & unknown
    return len(data) + 1 if size == unknown else start + size
