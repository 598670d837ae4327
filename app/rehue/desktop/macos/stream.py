"""One display's pixels, from ScreenCaptureKit, with a content filter that excludes our windows."""

import math
import queue
import sys
import threading
import time
from collections.abc import Collection
from typing import Any

assert sys.platform == "darwin"

import AppKit
import CoreMedia
import numpy as np
import objc
import Quartz
import ScreenCaptureKit

from rehue.desktop.base import Patch
from rehue.desktop.macos import ANSWER_SECONDS
from rehue.desktop.mosaic import Feed
from rehue.errors import RehueError
from rehue.regions import COUNTLESS_BOXES, Monitor, Region, merged

HIGHEST_RATE = 60
RECHECK_SECONDS = 3.0
"""This long after a part was read, the whole frame is: nothing promises the rectangles of a frame that was dropped."""

Answers = queue.SimpleQueue[tuple[Any, Any]]
"""What a completion handler was given: a result and an error."""


class Stream(Feed):
    may_black_out_video = True  # nothing tells when it does

    def __init__(self, monitor: Monitor, news: threading.Event, left_out: Collection[int]):
        self._monitor, self._news, self._left_out = monitor, news, left_out
        self._stream: Any = None
        self._area: Region | None = None
        self._whole = Region(0, 0, 0, 0)

    def take(self, area: Region) -> list[Patch]:
        if area != self._area:
            self.close()
            self._start(area)
        inbox = self._receiver.inbox
        if inbox.failure:
            raise RehueError(f"macOS stopped sharing the screen: {inbox.failure}.")
        sample, boxes = inbox.take()
        return _read(sample, boxes, self._whole) if boxes else []

    def close(self) -> None:
        stream, self._stream, self._area = self._stream, None, None
        if stream:
            stream.stopCaptureWithCompletionHandler_(lambda _error: None)

    def _start(self, area: Region) -> None:
        kit, monitor, content = ScreenCaptureKit, self._monitor, _shareable_content()
        ours = [each for each in content.windows() if each.windowID() in self._left_out]
        if not (display := {str(each.displayID()): each for each in content.displays()}.get(monitor.name)):
            raise RehueError("A display is asleep or changing, and cannot be captured just now.")
        self._whole = area._replace(x=0, y=0).scaled(monitor.scale)
        setup = kit.SCStreamConfiguration.alloc().init()
        setup.setSourceRect_(
            Quartz.CGRectMake(area.x - monitor.region.x, area.y - monitor.region.y, area.width, area.height)
        )
        setup.setWidth_(self._whole.width)
        setup.setHeight_(self._whole.height)
        setup.setPixelFormat_(Quartz.kCVPixelFormatType_32BGRA)
        setup.setColorSpaceName_(Quartz.kCGColorSpaceSRGB)  # or it would be the display's own
        setup.setShowsCursor_(False)
        setup.setMinimumFrameInterval_(CoreMedia.CMTimeMake(1, HIGHEST_RATE))
        shown = kit.SCContentFilter.alloc().initWithDisplay_excludingApplications_exceptingWindows_(display, [], ours)
        self._receiver = receiver = Receiver.alloc().init()
        # Apple does not say where a cropped stream's dirty rectangles count from, so that is compared as a whole.
        receiver.inbox = Inbox(self._whole, self._news, trusts_boxes=area == monitor.region)
        stream = kit.SCStream.alloc().initWithFilter_configuration_delegate_(shown, setup, receiver)
        added, error = stream.addStreamOutput_type_sampleHandlerQueue_error_(
            receiver, kit.SCStreamOutputTypeScreen, None, None
        )
        if not added:
            raise RehueError(f"macOS will not share the screen: {error.localizedDescription()}.")
        self._stream, answers = stream, Answers()
        stream.startCaptureWithCompletionHandler_(lambda error: answers.put((None, error)))
        _wait_for(answers)
        self._area = area


class Inbox:
    """The newest frame, and all that has changed since one was last taken. Frames that nobody takes cost no copy."""

    failure: str | None = None

    def __init__(self, whole: Region, news: threading.Event, *, trusts_boxes: bool):
        self._whole, self._news, self._trusts_boxes = whole, news, trusts_boxes
        self._lock = threading.Lock()
        self._sample: Any = None
        self._boxes = [whole]
        self._trusted_since = math.inf

    def put(self, sample: Any, boxes: list[Region] | None) -> None:
        with self._lock:
            self._sample = sample
            self._boxes += boxes if boxes and self._trusts_boxes else [self._whole]
            if len(self._boxes) > COUNTLESS_BOXES:
                self._boxes = merged(self._boxes)
        self._news.set()

    def take(self) -> tuple[Any, list[Region]]:
        with self._lock:
            if self._sample is None:
                return None, []
            now, boxes, self._boxes = time.monotonic(), self._boxes, []
            if self._whole in boxes or now - self._trusted_since > RECHECK_SECONDS:
                boxes, self._trusted_since = [self._whole], math.inf
            elif boxes:
                self._trusted_since = min(self._trusted_since, now)
            return self._sample, merged(boxes)


class Receiver(AppKit.NSObject):  # type: ignore[misc]
    """A stream's output and delegate. ScreenCaptureKit calls it on a queue of its own."""

    __pyobjc_protocols__ = [objc.protocolNamed("SCStreamOutput"), objc.protocolNamed("SCStreamDelegate")]  # noqa: RUF012
    inbox: Inbox

    def stream_didOutputSampleBuffer_ofType_(self, stream: Any, sample: Any, kind: int) -> None:  # noqa: N802
        if CoreMedia.CMSampleBufferGetImageBuffer(sample) is not None:  # else the screen is idle
            self.inbox.put(sample, _dirty_boxes(sample))

    def stream_didStopWithError_(self, stream: Any, error: Any) -> None:  # noqa: N802
        self.inbox.failure = str(error.localizedDescription())


def _dirty_boxes(sample: Any) -> list[Region] | None:
    """In pixels. None if the frame does not tell."""
    try:
        [facts] = CoreMedia.CMSampleBufferGetSampleAttachmentsArray(sample, False)
        return [region_of(each).grown(1, 1) for each in facts[ScreenCaptureKit.SCStreamFrameInfoDirtyRects]]
    except (LookupError, TypeError, ValueError):
        return None


def region_of(rectangle: Any) -> Region:
    """From a CGRect in the form of a dictionary."""
    return Region(*(round(rectangle[key]) for key in ("X", "Y", "Width", "Height")))


def _read(sample: Any, boxes: list[Region], whole: Region) -> list[Patch]:
    image = CoreMedia.CMSampleBufferGetImageBuffer(sample)
    if (Quartz.CVPixelBufferGetWidth(image), Quartz.CVPixelBufferGetHeight(image)) != whole.size:
        raise RehueError("A display is changing, and cannot be captured just now.")
    Quartz.CVPixelBufferLockBaseAddress(image, Quartz.kCVPixelBufferLock_ReadOnly)
    try:
        data = Quartz.CVPixelBufferGetBaseAddress(image).as_buffer(
            whole.height * Quartz.CVPixelBufferGetBytesPerRow(image)
        )
        rows = np.frombuffer(data, np.uint8).reshape(whole.height, -1, 4)
        return [Patch(part, rows[part.slices_within(whole)].copy()) for box in boxes if (part := box.overlap(whole))]
    finally:
        Quartz.CVPixelBufferUnlockBaseAddress(image, Quartz.kCVPixelBufferLock_ReadOnly)


def _wait_for(answers: Answers) -> Any:
    try:
        result, error = answers.get(timeout=ANSWER_SECONDS)
    except queue.Empty:
        raise RehueError("macOS did not answer a request to capture the screen. Try again.") from None
    if error is not None:
        raise RehueError(f"macOS will not share the screen: {error.localizedDescription()}.")
    return result


def _shareable_content() -> Any:
    answers, content = Answers(), ScreenCaptureKit.SCShareableContent
    content.getShareableContentExcludingDesktopWindows_onScreenWindowsOnly_completionHandler_(
        False, False, lambda result, error: answers.put((result, error))
    )
    return _wait_for(answers)
